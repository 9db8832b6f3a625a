"""Pairs and façades that follow from a floor plan: their pages, exceptions, and the junction details."""

import json
from dataclasses import replace

import pytest
from django.urls import reverse

from acoustics import Detail, evaluate, from_document, to_json
from acoustics.plan.located import detached
from cltweb.cli import main
from cltweb.projects import example, store
from tests import plans
from tests.helpers import saved

WALL, FLOOR = "a-living@first|b-living@first", "a-living@first|a-living"


@pytest.fixture
def project(team, owner):
    return store.create(team, owner, example.block())


def post(client, project, key, name="pairs:override", section="pairs", **fields):
    return client.post(project.record_url(section, key, name), fields, follow=True)


def walls(design):
    return [design.found.pairs[f"a-living{at}|b-living{at}"].separating for at in ("", "@first", "@second")]


def test_the_overview_groups_like_pairs_and_lists_what_is_not_judged(owner_client, project):
    page = owner_client.get(project.get_absolute_url()).text
    assert page.index("Hall beside corridor, with a door</a>, 12 times") < page.index("Bedroom over bedroom")
    assert "Flights and landings of stairs" in page
    assert "Diagonal neighbours" in page


def test_a_found_pair_has_the_page_of_a_typed_one_but_saves_no_form(owner_client, project):
    address = project.record_url("pairs", WALL)
    page = owner_client.get(address).text
    assert "Voices and music" in page
    assert "Party wall at the façade" in page
    assert owner_client.post(address, {"state": "{}"}).status_code == 400


def test_a_wall_gets_its_own_buildup_here_or_on_all_storeys_and_back(owner_client, project):
    post(owner_client, project, WALL, what="element", buildup="internal", scope="here")
    assert walls(saved(project)) == ["party", "internal", "party"]
    flanks = saved(project).found.pairs["a-living@second|a-living@first"].flanks
    assert ("party", "internal") in [(flank.buildup, flank.receiver_buildup) for flank in flanks]
    post(owner_client, project, WALL, what="element", buildup="internal", scope="all")
    assert walls(saved(project)) == ["internal"] * 3
    post(owner_client, project, WALL, what="element", scope="reset")
    assert saved(project) == example.block()


def test_a_floor_cannot_be_made_a_wall(owner_client, project):
    page = post(owner_client, project, WALL, what="element", buildup="floor", scope="all").text
    assert "is a floor, but a wall is needed" in page
    assert saved(project) == example.block()


def junction(project, key, index, **fields):
    joint = saved(project).found.joints[key][index]
    place = f"{joint.kind} {joint.room} {joint.part} {joint.towards}"
    return {"what": "junction", "flank": index, "place": place} | fields


def strips(design):
    return {
        (key, flank.position)
        for key, pair in design.found.pairs.items()
        for flank in pair.flanks
        if flank.bearing != "none"
    }


def test_an_exception_holds_for_every_pair_at_that_junction_and_no_other(owner_client, project):
    post(
        owner_client,
        project,
        WALL,
        **junction(project, WALL, 0, through="none", bearing="both", scope="here"),
    )
    assert strips(saved(project)) == {
        (WALL, "floor"),
        ("a-living|b-living", "ceiling"),
        (FLOOR, "wall"),
        ("b-living@first|b-living", "wall"),
    }
    post(
        owner_client,
        project,
        FLOOR,
        **junction(project, FLOOR, -1, scope="reset")
        | {"flank": len(saved(project).found.joints[FLOOR]) - 1},
    )
    assert saved(project) == example.block()


def test_an_exception_and_a_comment_survive_edits_of_the_plan(owner_client, owner, project):
    post(owner_client, project, WALL, what="element", buildup="internal", scope="here")
    post(
        owner_client,
        project,
        WALL,
        **junction(project, WALL, 0, through="none", bearing="both", scope="here"),
    )
    project.comments.create(section="pairs", key=WALL, user=owner, text="Ask the joiner")
    before = strips(saved(project))

    def deepen_and_detach(design):
        plan = design.floorplan
        for key in ("a-living", "b-living"):
            room = plan.storeys["ground"].rooms[key]
            plan = plan.with_room(
                "ground", key, replace(room, outline_m=[(x, y or -1.5) for x, y in room.outline_m])
            )
        return design.changed(floorplan=detached(plan, "first"))

    store.edit(project, owner, deepen_and_detach)
    design = saved(project)
    assert walls(design) == ["party", "internal", "party"]
    assert strips(design) == before
    assert design.found.pairs[WALL].flanks[0].length_m == 6.1
    assert "Ask the joiner" in owner_client.get(project.record_url("pairs", WALL)).text


def test_a_junction_that_has_changed_meanwhile_is_not_overridden(owner_client, project):
    fields = junction(project, WALL, 0, through="none", bearing="both", scope="here") | {"flank": 2}
    assert "has just changed the plan" in post(owner_client, project, WALL, **fields).text
    assert saved(project) == example.block()


def test_a_stated_level_takes_a_decimal_comma_and_a_wrong_one_is_named(owner_client, project):
    post(owner_client, project, WALL, stated_Lnw="47,5", scope="all")
    assert saved(project).found.pairs[WALL].stated_Lnw == 47.5
    assert "must be at most 100" in post(owner_client, project, WALL, stated_Lnw="475", scope="all").text


def test_a_facade_gets_its_own_wall(owner_client, project):
    key = "a-living|wall-1"
    page = post(
        owner_client, project, key, "pairs:override-facade", "facades", buildup="party", scope="here"
    ).text
    assert "Remove the exception" in page
    facades = saved(project).found.facades
    assert [facades[k].wall for k in (key, "a-living|wall-4", "a-living@first|wall-1")] == [
        "party",
        "external",
        "external",
    ]


@pytest.mark.parametrize("key", [WALL, "b-living@first|b-living", "b-hall|landing"])
def test_a_typed_copy_has_the_results_of_the_found_pair(owner_client, project, key):
    assert "no longer follows the plan" in post(owner_client, project, key, "pairs:make-typed").text
    design = saved(project)
    [typed] = design.pairs
    pairs = to_json(evaluate(design))["pairs"]
    assert [pairs[typed][name] for name in ("DnT", "LnT", "verdict")] == [
        pairs[key][name] for name in ("DnT", "LnT", "verdict")
    ]


def test_a_detail_holds_for_its_kind_and_a_wrong_one_is_refused(owner_client, project):
    address = reverse("pairs:details", args=[project.pk])
    owner_client.post(address, {"kind": "slab-external", "choice": "bearing:above"})
    owner_client.post(address, {"kind": "slab-external", "choice": "through:wall"})
    assert (
        "Not saved"
        in owner_client.post(address, {"kind": "base", "choice": "through:party"}, follow=True).text
    )
    design = saved(project)
    assert design.floorplan.details == {"slab-external": Detail(through="wall", bearing="above")}
    assert {(f.buildup, f.through, f.bearing) for f in design.found.pairs[FLOOR].flanks} == {
        ("external", "flank", "above"),
        ("internal", "separating", "none"),
        ("party", "separating", "none"),
    }


def test_calc_writes_the_same_json_and_refuses_a_plan_with_errors(tmp_path, capsys):
    file, rooms = tmp_path / "plan.json", {"a": plans.room("A", plans.box(0, 0, 5, 4))}
    good = plans.document(rooms | {"b": plans.room("B", plans.box(5.3, 0, 9, 4))})
    file.write_text(json.dumps(good))
    assert main(["calc", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == json.loads(
        json.dumps(to_json(evaluate(from_document(good))))
    )
    file.write_text(json.dumps(plans.document(rooms | {"b": plans.room("B", plans.box(4, 0, 9, 4))})))
    assert main(["calc", str(file)]) == 2
    assert "(a) and “Living room, B” (b) overlap" in capsys.readouterr().err
