import io
import re
import threading
import zipfile

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from acoustics.design.design import Design
from acoustics.ifc import process
from acoustics.schema import dump, parse
from cltweb.accounts.models import Membership, Role, Team
from cltweb.imports import jobs
from cltweb.imports.models import ModelImport
from cltweb.imports.sizes import takes_a_model
from cltweb.projects import store
from cltweb.projects.models import Project
from tests.helpers import saved
from tests.ifc_models import flats, guid, reading_of

HTMX = {"HX-Request": "true"}
BESIDE = "|".join(sorted((guid("Top 1"), guid("Top 2"))))
START = {
    "targets": [{"descriptor": "R'w", "limit_dB": 42}],
    "buildups": {
        "mine": {"name": "Mine", "use": "wall", "layers": [{"material": "concrete", "thickness_mm": 250}]}
    },
}


@pytest.fixture
def project(team, owner):
    return store.create(team, owner, parse(Design, START))


@pytest.fixture
def waiting(tmp_path):
    """A model that has been read, and waits for its review. Gives the review's address."""

    def make(project, model):
        return project.imports.create(
            file_name="a.ifc", reading=dump(reading_of(model, tmp_path))
        ).get_absolute_url()

    return make


def all_ticks(client, address):
    return dict.fromkeys(re.findall(r'name="([^"]+)" value="1" data-confirms', client.get(address).text), "1")


def wall(project):
    design = saved(project)
    return design.buildups[design.found.pairs[BESIDE].separating]


def card_of(response, name):
    return next(card for card in response.context["cards"] if card["name"].startswith(name))


def upload(client, project, data):
    return client.post(
        reverse("imports:upload", args=[project.pk]), {"file": SimpleUploadedFile("a.ifc", data)}
    )


def wait_for_the_reader():
    for thread in threading.enumerate():
        if thread.name.startswith("import-"):
            thread.join()


def test_an_import_is_one_entry_of_the_history_and_a_guess_until_confirmed(owner_client, project, waiting):
    address = waiting(project, flats())
    assert owner_client.post(address)["Location"] == reverse("plans:edit", args=[project.pk])
    assert (project.revisions.count(), project.revisions.first().summary) == (2, "Imported the model “a.ifc”")
    assert wall(project).guessed
    assert all(room.guessed for room in saved(project).found.rooms.values())
    owner_client.post(address, all_ticks(owner_client, address))
    assert not wall(project).guessed
    assert not any(room.guessed for room in saved(project).found.rooms.values())
    assert (
        "Imported the model “a.ifc”" in owner_client.get(reverse("sharing:history", args=[project.pk])).text
    )


def test_choices_are_kept_as_a_draft_and_change_nothing_until_applied(owner_client, project, waiting):
    address, room = waiting(project, flats()), guid("Top 1")
    posted = {f"use:{room}": "bedroom", f"dwelling:{room}": " <b>A\0 ", f"use:{guid('Top 2')}": "nonsense"}
    assert "<b>A" not in owner_client.post(address, posted, headers=HTMX).text
    assert (saved(project).floorplan, 'value="&lt;b&gt;A"' in owner_client.get(address).text) == (None, True)
    owner_client.post(address)
    rooms = saved(project).found.rooms
    assert (rooms[room].use, rooms[room].dwelling, rooms[guid("Top 2")].use) == ("bedroom", "<b>A", "living")


def test_a_team_chooses_a_material_and_a_direction_once(owner_client, owner, project, waiting):
    model = flats(party=[("0815", 280), ("Gipskarton", 20)])
    address = waiting(project, model)
    page = owner_client.get(address)
    card, unknown = card_of(page, "Party"), page.context["materials"][0]
    assert (card["can_be_confirmed"], unknown.name, unknown.chosen) == (False, "0815", "")
    owner_client.post(address, {f"confirmed:{card['key']}": "1"})
    assert wall(project).guessed
    owner_client.post(
        address,
        {
            f"material:{unknown.key}": "concrete",
            f"turned:{card['key']}": "1",
            f"confirmed:{card['key']}": "1",
        },
    )
    chosen = wall(project)
    assert ([layer.material for layer in chosen.layers], chosen.guessed) == (
        ["gypsum-board", "concrete"],
        False,
    )

    other = Team.objects.create(name="Others")
    Membership.objects.create(team=other, user=owner, role=Role.OWNER)
    for team in (project.team, other):
        following = store.create(team, owner, Design())
        owner_client.post(waiting(following, model))
        assert (wall(following) == chosen, wall(following).guessed) == (team != other, team == other)


def test_an_own_buildup_replaces_an_assembly_here_and_in_the_teams_next_project(
    owner_client, owner, project, waiting
):
    address = waiting(project, flats())
    page = owner_client.get(address)
    owner_client.post(address, {f"own:{card_of(page, name)['key']}": "mine" for name in ("Party", "Finish")})
    assert {pair.separating == "mine" for pair in saved(project).found.pairs.values()} == {True, False}
    following = store.create(project.team, owner, Design())
    owner_client.post(waiting(following, flats()))
    assert wall(following) == wall(project) == saved(project).buildups["mine"]


def test_what_was_picked_for_a_missing_wall_is_not_assumed_for_the_next_model(
    owner_client, owner, project, waiting
):
    address = waiting(project, flats(party=None))
    owner_client.post(
        address, {f"own:{card_of(owner_client.get(address), 'Not in the model')['key']}": "mine"}
    )
    following = store.create(project.team, owner, Design())
    owner_client.post(waiting(following, flats(party=None)))
    assert (wall(project).name, wall(following).guessed) == ("Mine", True)


def test_a_second_import_shows_what_differs_and_keeps_comments(owner_client, owner, project, waiting):
    address = waiting(project, flats())
    owner_client.post(address, all_ticks(owner_client, address))
    project.comments.create(section="pairs", key=BESIDE, user=owner, text="Ask the engineer")
    address = waiting(project, flats(width=5))
    assert "<strong>Top 2 Wohnen</strong> has 20.0 m² instead of 16.0" in owner_client.get(address).text
    owner_client.post(address)
    assert (project.revisions.count(), wall(project).guessed) == (3, False)
    assert "Ask the engineer" in owner_client.get(project.record_url("pairs", BESIDE)).text


def test_failing_pairs_are_exported_and_else_the_page_says_why_not(owner_client, project, waiting):
    address = reverse("imports:bcf", args=[project.pk])
    assert "was not imported here" in owner_client.get(address, follow=True).text
    owner_client.post(waiting(project, flats(party=[("CLT", 60)])))
    response = owner_client.get(address)
    names = zipfile.ZipFile(io.BytesIO(response.getvalue())).namelist()
    assert (sum(name.endswith("markup.bcf") for name in names), response.filename) == (
        2,
        "untitled-project.bcf",
    )


@pytest.mark.django_db(transaction=True)
def test_a_truncated_file_is_refused_in_the_background_and_leaves_nothing(owner_client, project):
    address = upload(owner_client, project, flats().file.to_string().encode()[:-2000])["Location"]
    wait_for_the_reader()
    assert owner_client.get(address, headers=HTMX)["HX-Refresh"] == "true"
    assert "cut short: its end is missing" in owner_client.get(address).text
    assert (saved(project), project.revisions.count()) == (parse(Design, START), 1)
    assert not [path for path in (settings.DATA_DIR / "imports").iterdir() if path.is_dir()]


@pytest.mark.django_db(transaction=True)
def test_while_a_model_is_read_the_project_can_be_edited_and_the_import_cancelled(
    owner_client, owner, project, monkeypatch
):
    started, go_on, ended = threading.Event(), threading.Event(), []

    def slow(path, progress, scratch):
        progress("shapes", 0.4)
        started.set()
        go_on.wait()
        progress("rooms", 0.8)
        ended.append(path)

    monkeypatch.setattr(jobs, "read_model", slow)
    monkeypatch.setattr(jobs, "MAX_UNDER_WAY", 1)
    data = flats().file.to_string().encode()
    address = upload(owner_client, project, data)["Location"]
    try:
        assert started.wait(60)
        assert 'value="40"' in owner_client.get(address, headers=HTMX).text
        assert store.edit(project, owner, lambda design: design.changed(name="Meanwhile"))
        assert "busy with 1 models" in upload(owner_client, project, data).text
        owner_client.post(f"{address}discard/")
    finally:
        go_on.set()
        wait_for_the_reader()
    assert (ended, ModelImport.objects.count()) == ([], 0)


def test_an_import_that_a_restart_cut_short_says_so_and_its_file_goes(owner_client, project):
    model_import = project.imports.create(file_name="a.ifc", step="shapes")
    (folder := settings.DATA_DIR / "imports" / str(model_import.pk)).mkdir(parents=True)
    assert "restarted" in owner_client.get(model_import.get_absolute_url()).text
    assert (jobs.sweep(), folder.exists()) == (0, False)


@pytest.mark.django_db(transaction=True)
def test_a_file_that_has_lost_some_of_its_lines_is_read_and_called_damaged(owner_client, project, waiting):
    assert "The file is damaged" not in owner_client.get(waiting(project, flats())).text
    upload(owner_client, project, re.sub(r"#\d+=IFCWINDOW.*\n", "", flats().file.to_string()).encode())
    wait_for_the_reader()
    page = owner_client.get(project.imports.get().get_absolute_url())
    assert re.search(r'role="alert">The file is damaged', page.text)


def test_what_is_no_model_starts_no_project(owner_client, team):
    form = {
        "team": team.pk,
        "country": "AT",
        "building": "flats",
        "file": SimpleUploadedFile("a.ifc", b"%PDF"),
    }
    assert "not an IFC file" in owner_client.post(reverse("imports:new"), form).text
    assert not Project.objects.exists()


def test_without_the_extra_the_pages_say_how_to_add_it(owner_client, project, monkeypatch):
    monkeypatch.setattr(process, "is_installed", lambda: False)
    for response in (
        owner_client.get(reverse("imports:new")),
        upload(owner_client, project, b"ISO-10303-21"),
    ):
        assert "cltweb[ifc]" in response.text


def test_only_a_model_may_be_larger_than_other_requests_and_only_with_a_session(
    owner_client, project, settings
):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    assert takes_a_model(reverse("imports:new"))
    assert upload(owner_client, project, b"x" * 2**21).status_code == 200
    address = reverse("imports:upload", args=[project.pk])
    assert "at most 500 MB" in owner_client.post(address, CONTENT_LENGTH=str(501 * 2**20)).text
    assert owner_client.post(reverse("projects:new"), CONTENT_LENGTH=str(2**21)).status_code == 413
    owner_client.cookies.clear()
    assert upload(owner_client, project, b"x" * 2**21).status_code == 413
