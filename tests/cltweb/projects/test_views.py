import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from acoustics.design.file import to_document
from cltweb.projects import example, store
from cltweb.projects.models import Project
from tests.helpers import saved


def upload(client, team, content):
    file = SimpleUploadedFile("house.json", content)
    return client.post(reverse("projects:import"), {"team": team.pk, "file": file})


def record_address(project, action, section, key):
    return reverse(f"projects:{action}-record", args=[project.pk, section, project.record_id(section, key)])


def test_a_new_user_gets_a_copy_of_the_example(member):
    team = member("Newcomer", None).welcome()
    assert saved(team.projects.get()) == example.design()


def test_a_new_project_has_its_country(owner_client, team):
    fields = {"team": team.pk, "name": "Row", "country": "FI", "building": "terraced"}
    owner_client.post(reverse("projects:new"), fields)
    design = saved(Project.objects.get())
    assert (design.name, design.country, design.building) == ("Row", "FI", "terraced")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_export_imports_as_the_same_design(owner_client, project, team, encoding):
    exported = owner_client.get(reverse("projects:export", args=[project.pk])).getvalue().decode()
    upload(owner_client, team, exported.encode(encoding))
    assert saved(Project.objects.exclude(pk=project.pk).get()) == saved(project)


def test_a_faulty_import_names_the_place_and_makes_no_project(owner_client, team):
    document = to_document(example.design())
    document["buildups"]["floor"]["layers"][1] = {"material": "clt", "thickness_mm": -5}
    response = upload(owner_client, team, json.dumps(document).encode())
    assert "buildups.floor.layers[1].thickness_mm: must be more than 0" in response.text
    assert not Project.objects.exists()


def test_the_name_of_a_download_cannot_break_its_header(owner_client, project, owner):
    store.edit(project, owner, lambda design: design.changed(name='a"\r\nX: ../Łódź'))
    header = owner_client.get(reverse("projects:export", args=[project.pk]))["Content-Disposition"]
    assert header == "attachment; filename*=utf-8''a%20X%20..%20%C5%81%C3%B3d%C5%BA.json"


def test_a_duplicate_is_independent(owner_client, project, team, owner):
    owner_client.post(reverse("projects:duplicate", args=[project.pk]), {"team": team.pk, "name": "Copy"})
    copy = Project.objects.get(name="Copy")
    store.edit(copy, owner, lambda design: design.with_record("facades", "north", None))
    assert saved(copy).pairs == saved(project).pairs
    assert "north" in saved(project).facades


def test_a_deleted_project_is_out_of_reach_until_it_is_restored(owner_client, project):
    export = reverse("projects:export", args=[project.pk])
    owner_client.post(reverse("projects:delete", args=[project.pk]))
    assert owner_client.get(export).status_code == 404
    owner_client.post(reverse("projects:restore", args=[project.pk]))
    assert owner_client.get(export).status_code == 200
    assert saved(project) == example.design()


@pytest.mark.parametrize(
    ("query", "found"), [("", True), ("GRAZ austria", True), ("studio", True), ("linz", False)]
)
def test_the_list_is_searched_by_name_team_and_country(owner_client, project, query, found):
    assert (str(project.pk) in owner_client.get(reverse("projects:list"), {"q": query}).text) is found


def test_a_buildup_in_use_is_not_deleted_and_the_message_says_by_what(owner_client, project):
    response = owner_client.post(record_address(project, "delete", "buildups", "floor"), follow=True)
    assert "Living room, first floor → Living room, ground floor" in str(
        next(iter(response.context["messages"]))
    )
    assert saved(project) == example.design()


def test_a_record_can_be_duplicated_and_the_copy_deleted(owner_client, project):
    owner_client.post(record_address(project, "duplicate", "buildups", "floor"))
    assert (
        saved(project).buildups["separating-floor-copy"].layers == example.design().buildups["floor"].layers
    )
    owner_client.post(record_address(project, "delete", "buildups", "separating-floor-copy"))
    assert saved(project) == example.design()
