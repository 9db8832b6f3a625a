from django.urls import reverse

from acoustics.bands import BANDS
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
