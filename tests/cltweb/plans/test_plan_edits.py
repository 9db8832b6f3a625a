"""What the editor is sent, and what becomes of the changes that it sends."""

import dataclasses

import pytest
from django.urls import reverse

from acoustics import Design, evaluate
from cltweb.projects import changes, example, store
from tests.helpers import saved

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]
WINDOW = {"at_m": [5, 11], "area_m2": 1}


def address(project, route):
    return reverse(f"plans:{route}", args=[project.pk])


@pytest.fixture
def send(owner_client, project):
    """Sends changes to records as the block first had them. A change is (section, key, fields or None)."""

    def send_(*proposed, **more):
        listed = []
        for section, key, fields in proposed:
            before = changes.snapshot(example.block(), section, key)
            after = None if fields is None else (before or {}) | fields
            listed.append({"section": section, "key": key, "before": before, "after": after})
        return owner_client.post(address(project, "change"), {"changes": listed} | more, "application/json")

    return send_


def bath(project):
    return saved(project).floorplan.storeys["ground"].rooms.get("a-bath")


def test_every_found_pair_and_facade_is_drawn_with_its_own_verdict(owner_client, project):
    found = owner_client.get(address(project, "state")).json()["found"]
    results = evaluate(example.block())
    expected = {key: one.verdict for key, one in (results.pairs | results.facades).items()}
    assert {key: one["verdict"] for key, one in found["judged"].items()} == expected
    parts = [part for storey in found["storeys"].values() for view in storey.values() for part in view]
    assert {part.get(name) for part in parts for name in ("judged", "also")} - {None} == expected.keys()


def test_verdicts_that_are_kept_between_edits_are_those_of_a_fresh_judgement(
    owner_client, owner, project, send
):
    def shown():
        judged = owner_client.get(address(project, "state")).json()["found"]["judged"]
        results = evaluate(saved(project))
        fresh = {key: (one.verdict, one.surplus_dB) for key, one in (results.pairs | results.facades).items()}
        assert {key: (one["verdict"], one["surplus"]) for key, one in judged.items()} == fresh
        return fresh

    def bare_party_walls(design):
        return design.with_record("buildups", "party", design.buildups["internal"])

    steps = [
        lambda: send(("plan_rooms", "a-living", {"volume_m3": 20})),
        lambda: send(("plan_rooms", "a-child", {"openings": [{"at_m": [2, 11], "area_m2": 6, "Rw": 20}]})),
        lambda: send(("plan_rooms", "b-bedroom", {"guessed": True})),
        lambda: store.edit(project, owner, bare_party_walls),
        lambda: store.edit(project, owner, lambda design: design.changed(country="DE")),
    ]
    last = shown()
    for step in steps:
        step()
        before, last = last, shown()
        assert last != before


def test_the_records_are_those_that_the_history_keeps(owner_client, project):
    records = owner_client.get(address(project, "state")).json()["records"]
    sent = {(section, key): data for section, own in records.items() for key, data in own.items()}
    made = changes.between(example.block().changed(floorplan=None), example.block())
    assert sent == {(change["section"], change["key"]): change["after"] for change in made}


def test_a_browser_that_is_up_to_date_gets_nothing(owner_client, project):
    assert owner_client.get(address(project, "state"), {"version": project.version}).json() == {}


def test_a_change_is_saved_judged_and_noted_in_the_history(send, project):
    reply = send(("plan_rooms", "a-bath", {"outline_m": SQUARE}), summary="Moved a wall").json()
    assert bath(project).outline_m == tuple(map(tuple, SQUARE))
    assert (reply["found"]["notes"][0]["level"], reply["found"]["notes"][0]["kind"]) == ("error", "overlap")
    assert (project.revisions.first().summary, reply["version"]) == ("Moved a wall", 2)


def test_the_first_room_makes_the_plan(owner_client, team, owner):
    empty = store.create(team, owner, Design())
    listed = [
        {"section": "storeys", "key": "ground", "after": {"level_m": 0, "height_m": 2.6}},
        {"section": "plan_rooms", "key": "one", "after": {"storey": "ground", "outline_m": SQUARE}},
    ]
    owner_client.post(address(empty, "change"), {"changes": listed}, "application/json")
    assert saved(empty).found.rooms["one"].volume_m3 == pytest.approx(4 * 4 * 2.6)


@pytest.mark.parametrize("fields", [{"name": "WC"}, {"openings": [WINDOW]}, {"outline_m": SQUARE}, None])
def test_a_change_sent_twice_is_made_once(send, project, fields):
    assert [send(("plan_rooms", "a-bath", fields)).json()["version"] for _ in range(2)] == [2, 2]


def test_changes_to_different_things_of_one_room_are_both_kept(send, project):
    send(("plan_rooms", "a-bath", {"name": "WC"}))
    send(("plan_rooms", "a-bath", {"outline_m": SQUARE}))
    assert (bath(project).name, bath(project).outline_m[1]) == ("WC", (4, 0))


@pytest.mark.parametrize(
    ("theirs", "mine"),
    [
        ({"name": "WC"}, {"name": "Shower"}),
        ({"outline_m": SQUARE}, {"openings": [WINDOW]}),
        ({"openings": [WINDOW]}, {"outline_m": SQUARE}),
        (None, {"name": "Shower"}),
        ({"name": "WC"}, None),
    ],
)
def test_a_clash_saves_nothing_until_the_user_insists(send, project, theirs, mine):
    send(("plan_rooms", "a-bath", theirs))
    before = saved(project)
    both = ("plan_rooms", "a-hall", {"name": "Lobby"}), ("plan_rooms", "a-bath", mine)
    reply = send(*both)
    assert (reply.status_code, saved(project)) == (409, before)
    assert "was changed meanwhile" in reply.json()["conflict"]

    send(*both, insist=True)
    first = changes.snapshot(example.block(), "plan_rooms", "a-bath")
    wanted = changes.up_to_date("plan_rooms", "a-bath", mine and first | mine)
    assert changes.snapshot(saved(project), "plan_rooms", "a-bath") == wanted


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("plan_rooms", "a-bath", {"height_m": -1}), "Height"),
        (("plan_rooms", "a-bath", {"outline_m": SQUARE[:2]}), "three different corners"),
        (("plan_rooms", "a-bath", {"storey": "attic"}), "without its storey"),
        (("plan_rooms", "a-bath", {"storey": ["ground"]}), "is required"),
        (("plan_rooms", "a-bath", {"storey": "first"}), "no rooms of its own"),
        (("storeys", "ground", None), "without its storey"),
        (("floorplan", "", {"elements": {"party_wall": "paper"}}), "paper"),
        (("floorplan", "other", {}), "for the plan itself"),
        (("buildups", "floor", None), "not 'buildups'"),
    ],
)
def test_an_unusable_change_is_refused_in_words(send, project, change, words):
    before = saved(project)
    reply = send(change)
    assert (reply.status_code, saved(project)) == (400, before)
    assert words in " ".join(reply.json()["problems"])


def test_a_detached_storey_has_the_same_rooms_as_its_own(owner_client, project):
    proposed = owner_client.post(address(project, "detach"), {"storey": "second"}).json()
    assert saved(project).floorplan.storeys["second"].repeats == "ground"
    owner_client.post(address(project, "change"), proposed, "application/json")
    design = saved(project)
    assert len(design.floorplan.storeys["second"].rooms) == len(design.floorplan.storeys["ground"].rooms)
    assert design.found.pairs.keys() == example.block().found.pairs.keys()


def test_a_role_is_offered_only_what_can_fill_it(owner_client, project):
    page = owner_client.get(address(project, "buildups"), {"role": "party_wall"}).text
    assert 'data-do="buildup:party"' in page
    assert 'data-do="template:wall-double"' in page
    assert "buildup:floor" not in page
    assert "template:floor" not in page
    key = owner_client.post(address(project, "buildups"), {"template": "wall-studs"}).json()["key"]
    assert saved(project).buildups[key].name == "Stud wall"


def test_why_names_the_rooms_as_text_and_leads_to_the_pair(owner_client, owner, project):
    room = dataclasses.replace(example.block().floorplan.storeys["ground"].rooms["a-living"], name="<i>Den")
    store.edit(
        project, owner, lambda old: old.changed(floorplan=old.floorplan.with_room("ground", "a-living", room))
    )
    page = owner_client.get(address(project, "why"), {"key": "a-living|b-living"}).text
    assert "&lt;i&gt;Den" in page
    assert "<i>" not in page
    assert project.record_url("pairs", "a-living|b-living") in page
    assert "no longer" in owner_client.get(address(project, "why"), {"key": "gone"}).text
