import re

import pytest
from django.urls import reverse

from acoustics.bands import BANDS
from cltweb.projects import store
from tests.helpers import figures, post_live, saved


def test_a_new_facade_tells_the_window_that_it_needs(owner_client, project):
    address = owner_client.post(reverse("facades:list", args=[project.pk])).url
    post_live(owner_client, address, action="wall")
    fields = {
        "number:area_m2": "10",
        "number:wall_Rw": "43",
        "number:required_dB": "38",
        "number:openings.0.area_m2": "3",
    }
    assert "≥ 34 dB" in post_live(owner_client, address, fields).text  # the guide's formula gives 33.9


def test_the_chart_shows_the_value_against_the_area_with_the_limit(owner_client, project):
    curve, designed, limit, _margin = figures(owner_client.get(project.record_url("facades", "north")))[
        0
    ].data
    assert (curve.y[-1], designed.x, limit.y) == (36, (4.2,), (38, 38))


def test_a_window_larger_than_its_wall_is_refused_at_its_field(owner_client, project):
    reply = post_live(
        owner_client, project.record_url("facades", "north"), {"number:openings.0.area_m2": "40"}
    )
    assert "larger than the façade" in reply.text
    assert saved(project).facades["north"].openings[0].area_m2 == 4.2


def test_a_pasted_spectrum_switches_to_bands(owner_client, project):
    pasted = {"pasted-openings.0": "\n".join(f"{band}\t35,5" for band in BANDS)}
    assert (
        "by band"
        in post_live(owner_client, project.record_url("facades", "north"), pasted, "spectrum:openings.0").text
    )
    assert saved(project).facades["north"].openings[0].R.levels == (35.5,) * 21


def test_a_data_sheets_octaves_are_pasted_and_kept_as_octaves(owner_client, project):
    pasted = {"pasted-openings.0": "Hz\t125\t250\t500\t1000\t2000\t4000\nR\t24\t22\t30\t37\t39\t35"}
    reply = post_live(owner_client, project.record_url("facades", "north"), pasted, "spectrum:openings.0")
    assert "In octaves, rated 34" in reply.text
    assert list(saved(project).facades["north"].openings[0].R.mapping().values()) == [24, 22, 30, 37, 39, 35]


def test_a_new_facade_follows_its_room_and_passes_only_once_its_wall_is_confirmed(owner_client, project):
    address = owner_client.post(reverse("facades:list", args=[project.pk])).url
    reply = post_live(owner_client, address, {"number:required_dB": "25", "number:openings.0.Rw": "40"})
    assert "No verdict yet: the wall is a guess." in reply.text
    assert "Meets" in post_live(owner_client, address, action="confirm:wall").text
    new = list(saved(project).facades.values())[-1]
    assert (new.room, new.area_m2, new.guessed) == ("lower", None, False)


def test_starting_values_are_guesses_until_they_are_typed_over(owner_client, project):
    address = project.record_url("facades", "north")

    def guesses(fields=None, action=""):
        post_live(owner_client, address, fields, action)
        facade = saved(project).facades["north"]
        return facade.guessed, facade.levels_guessed

    assert guesses(action="wall") == (True, False)
    assert guesses(action="levels") == (True, True)
    assert guesses({"number:wall_Rw": "48", "number:outdoor_dB": "62"}) == (False, True)
    assert guesses({"number:indoor_dB": "28"}) == (False, False)


def test_the_page_asks_for_the_levels_that_the_rule_needs(owner_client, owner, project):
    store.edit(project, owner, lambda design: design.changed(country="DK"))
    address = project.record_url("facades", "north")
    page = owner_client.get(address).text
    assert 'name="number:noise.den_dB"' in page
    assert "noise.night_dB" not in page
    assert "≥ 40 dB" in post_live(owner_client, address, {"number:noise.den_dB": "70"}).text
    assert saved(project).facades["north"].noise.den_dB == 70


FALLING = [62, 63, 64, 65, 64, 63, 62, 60, 58, 55, 52, 48, 44, 40, 35, 30]


@pytest.mark.parametrize(
    ("heading", "levels"),
    [("Hz\tLn", FALLING), ("Hz\tLZeq", FALLING), ("Hz\tLZeq", FALLING[::-1]), ("", FALLING)],
)
def test_an_impact_spectrum_or_a_sound_level_is_not_taken_as_a_window(owner_client, project, heading, levels):
    rows = [f"{band}\t{level}" for band, level in zip(BANDS[3:19], levels, strict=True)]
    pasted = {"pasted-openings.0": "\n".join([heading, *rows])}
    reply = post_live(owner_client, project.record_url("facades", "north"), pasted, "spectrum:openings.0")
    assert re.search("not (like )?R", reply.text)
    assert saved(project).facades["north"].openings[0].Rw == 36


@pytest.mark.parametrize("heading", ["", "Hz\tDn,e\n"])
def test_a_vents_octaves_are_pasted(owner_client, project, heading):
    address = project.record_url("facades", "north")
    post_live(owner_client, address, action="add:vent")
    pasted = {"pasted-openings.1": heading + "125\t38\n250\t35\n500\t34\n1000\t40\n2000\t44"}
    post_live(owner_client, address, pasted, "spectrum:openings.1")
    assert saved(project).facades["north"].openings[1].Dne.mapping()["500"] == 34
