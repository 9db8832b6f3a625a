"""Guesses, doors, arrangements and believable numbers on the pages of pairs."""

import dataclasses
import re

import pytest
from django.urls import reverse

from acoustics.building.defaults import default_flanks
from cltweb.projects import example, store
from cltweb.reports import pdf
from cltweb.sharing import history
from tests.cltweb.reports.test_pdf import DAY, page_of, pages
from tests.helpers import figures, post_live, saved


def text(response):
    return " ".join(re.sub(r"<[^>]+>", "", response.text).replace("&lt;", "<").replace("&gt;", ">").split())


@pytest.fixture
def new_pair(owner_client, project):
    data = {"arrangement": "stacked", "source": "next-door", "receiver": "lower", "floor": "floor"}
    return owner_client.post(reverse("pairs:new", args=[project.pk]), data).url


def test_a_new_pairs_flanks_are_guesses_until_chosen_or_confirmed(owner_client, project, new_pair):
    def guessed():
        return [flank.guessed for flank in saved(project).pairs["pair"].flanks]

    assert guessed() == [True] * 4
    assert "are guesses" in text(owner_client.get(new_pair))
    post_live(owner_client, new_pair, {"choice:flanks.2.buildup": "party", "text:flanks.3.name": "Hall wall"})
    assert guessed() == [True, True, False, True]
    post_live(owner_client, new_pair, action="remove:flanks.0")
    assert guessed() == [True, False, True]
    assert "guess" not in text(post_live(owner_client, new_pair, action="confirm:"))


@pytest.mark.parametrize(
    ("keys", "inner"),
    [(("party", "internal", "external", "floor"), "internal"), (("party", "external", "floor"), "external")],
)
def test_the_party_wall_is_not_taken_for_an_inner_wall(keys, inner):
    buildups = {key: example.design().buildups[key] for key in keys}
    assert [flank.buildup for flank in default_flanks("stacked", "floor", buildups)[2:]] == [inner] * 2


def test_a_single_wall_that_separates_two_flats_is_not_taken_for_one_either(owner_client, owner, project):
    design = saved(project)
    pair = dataclasses.replace(design.pairs["horizontal"], separating="internal")
    store.edit(project, owner, lambda old: old.with_record("pairs", "horizontal", pair))
    data = {"arrangement": "stacked", "source": "next-door", "receiver": "lower", "floor": "floor"}
    owner_client.post(reverse("pairs:new", args=[project.pk]), data)
    assert {flank.buildup for flank in saved(project).pairs["pair"].flanks} == {"external"}


def test_a_pair_can_be_rearranged_and_the_history_brings_it_back(owner_client, owner, project):
    address, before = project.record_url("pairs", "horizontal"), saved(project).pairs["horizontal"]
    post_live(owner_client, address, {"choice:arrangement": "stacked"})
    pair = saved(project).pairs["horizontal"]
    assert (pair.arrangement, pair.separating, pair.area_m2) == ("stacked", "floor", None)
    assert [(flank.position, flank.guessed) for flank in pair.flanks] == [("wall", True)] * 4
    history.undo(project, owner, project.revisions.first())
    assert saved(project).pairs["horizontal"] == before


def test_a_door_is_stored_and_one_larger_than_its_wall_is_refused(owner_client, project):
    address = project.record_url("pairs", "horizontal")
    assert "The door needs" in text(post_live(owner_client, address, action="door:"))
    reply = post_live(
        owner_client, address, {"number:openings.0.Rw": "37", "number:openings.0.area_m2": "20"}
    )
    assert "larger than the wall" in text(reply)
    assert [(door.area_m2, door.Rw) for door in saved(project).pairs["horizontal"].openings] == [(2, 37)]


def test_only_the_conditions_that_matter_to_a_pair_are_offered(owner_client, owner, project):
    address = project.record_url("pairs", "horizontal")
    assert "On the lowest storey" not in text(owner_client.get(address))
    store.edit(project, owner, lambda old: old.changed(country="DE", building="terraced"))
    assert "R′w ≥ 62 dB" in text(owner_client.get(address))
    assert "R′w ≥ 59 dB" in text(post_live(owner_client, address, {"flag:conditions.lowest_storey": "on"}))


def test_the_list_shows_the_descriptor_of_the_verdict(owner_client, owner, project):
    store.edit(project, owner, lambda old: old.changed(country="DE"))
    table = text(owner_client.get(reverse("pairs:list", args=[project.pk])))
    assert ("R′w" in table, "DnT,w" in table) == (True, False)


def test_no_page_or_report_shows_a_level_that_no_test_could_find(owner_client, project):
    response = owner_client.get(project.record_url("pairs", "horizontal"))
    assert "L′nT,w ≤ 48 dB" in text(response)
    assert "< 30 dB > +18 dB" in text(response)
    drawn = [
        y
        for chart in figures(response)
        for trace in chart.data
        if (trace.name or "").startswith("All paths, L")
        for y in trace.y
    ]
    assert min(level for level in drawn if level is not None) >= 15
    found = pages(pdf.report(example.design(), DAY, appendix=True))
    page = page_of(found, "Pair of rooms Living room, first floor → Bedroom")
    assert "beyond what a test can find" in page
    assert not re.search(r"−\d+\.\d", page)


def test_an_entry_of_an_earlier_releases_history_can_be_undone(owner, project):
    store.add(project, owner, "rooms", dataclasses.replace(example.design().rooms["upper"], name="Attic"))
    entry = project.revisions.first()
    for field in ("use", "dwelling"):
        del entry.changes[0]["after"][field]
    assert history.undo(project, owner, entry)
    assert "attic" not in saved(project).rooms


def test_a_new_project_starts_with_a_least_chance_and_a_stored_one_has_none(owner_client, team, project):
    owner_client.post(
        reverse("projects:new"), {"name": "New", "country": "US", "building": "flats", "team": team.pk}
    )
    assert [saved(one).least_chance for one in (team.projects.get(name="New"), project)] == [0.8, None]
