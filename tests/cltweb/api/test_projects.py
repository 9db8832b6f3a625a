import json

import pytest
from django.utils import timezone

from acoustics.design.file import to_document
from cltweb.accounts.models import Membership, Role, Team
from cltweb.projects import example, store, views
from cltweb.projects.models import Project
from tests.helpers import saved

JSON = "application/json"


def address(project):
    return f"/api/v1/projects/{project.pk}"


def put(api, project, document, etag):
    return api.put(address(project), document, JSON, headers={"If-Match": etag})


def test_a_design_file_becomes_a_project_and_comes_back_the_same(api, team):
    document = to_document(example.design())
    created = api.post("/api/v1/projects", document, JSON)
    assert (created.status_code, created.json()["team"]) == (201, str(team.pk))
    read = api.get(created["Location"])
    assert (read.json(), read["ETag"]) == (document, created["ETag"])
    assert api.get("/api/v1/projects").json() == [created.json()]


def test_a_file_in_utf_16_sent_without_its_content_type_is_read(api):
    body = json.dumps({"format": "cltweb-design/1", "name": "Łódź"}, ensure_ascii=False).encode("utf-16")
    assert api.post("/api/v1/projects", body, "application/x-www-form-urlencoded").json()["name"] == "Łódź"


def test_someone_in_several_teams_must_say_which(api, owner):
    other = owner.found_team("Annex")
    empty = {"format": "cltweb-design/1"}
    assert api.post("/api/v1/projects", empty, JSON).json()["errors"][0]["path"] == ["team"]
    assert api.post(f"/api/v1/projects?team={other.pk}", empty, JSON).json()["team"] == str(other.pk)


def test_teams_are_listed_with_the_role(api, owner, team):
    Team.objects.create(name="Strangers")
    Membership.objects.create(team=Team.objects.create(name="Annex"), user=owner, role=Role.VIEWER)
    found = [(each["name"], each["role"]) for each in api.get("/api/v1/teams").json()]
    assert found == [("Annex", "viewer"), ("Studio", "owner")]


def test_a_write_changes_only_what_differs_and_is_in_the_history(api, project, owner):
    read = api.get(address(project))
    document = read.json()
    document["buildups"]["floor"]["layers"][1]["thickness_mm"] = 80
    written = put(api, project, document, read["ETag"])
    assert (written.json()["version"], written["ETag"]) == (2, '"2"')
    assert saved(project).buildups["floor"].layers[1].thickness_mm == 80
    revision = project.revisions.first()
    assert (revision.user, [change["key"] for change in revision.changes]) == (owner, ["floor"])


def test_the_weak_etag_of_a_compressed_reply_serves_too(api, project):
    etag = api.get(address(project), headers={"Accept-Encoding": "gzip"})["ETag"]
    assert etag == 'W/"1"'
    assert put(api, project, {"format": "cltweb-design/1"}, etag).status_code == 200


@pytest.mark.parametrize(("etag", "status"), [('"1"', 412), ("*", 412), ("", 428)])
def test_a_write_never_overwrites_an_edit_that_it_has_not_seen(api, project, owner, etag, status):
    document = api.get(address(project)).json()
    store.edit(project, owner, lambda design: design.changed(name="Renamed meanwhile"))
    assert put(api, project, document, etag).status_code == status
    assert saved(project).name == "Renamed meanwhile"


def test_a_bad_design_is_refused_with_its_path_and_changes_nothing(api, project):
    document = api.get(address(project)).json()
    document["rooms"]["upper"]["height_m"] = "tall"
    response = put(api, project, document, '"1"')
    assert response.status_code == 422
    assert response.json()["errors"] == [
        {"path": ["rooms", "upper", "height_m"], "message": "must be a number, not 'tall'"}
    ]
    assert Project.objects.get().version == 1


def test_a_deleted_project_is_out_of_reach(api, project, owner):
    store.set_deleted(project, owner, timezone.now())
    assert (api.get(address(project)).status_code, api.get("/api/v1/projects").json()) == (404, [])


def test_new_projects_share_their_limit_with_the_pages(api, owner_client):
    for _ in range(views.MAX_NEW_PROJECTS_AN_HOUR):
        assert api.post("/api/v1/projects", "", JSON).status_code == 422
    assert api.post("/api/v1/projects", "", JSON).status_code == 429
    assert owner_client.post("/projects/new/").status_code == 429
