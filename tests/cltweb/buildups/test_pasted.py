import dataclasses
import html
import re

import pytest

from acoustics.bands import BANDS
from acoustics.elements.buildup import Measured, Reference
from acoustics.schema import Spectrum, parse
from cltweb.buildups.starting_points import from_tested
from cltweb.library.nearest import ratings_in_words
from cltweb.projects import example, store
from tests.certificates import AIRBORNE, ENGLISH_LNT, IMPACT, table
from tests.helpers import post_live, saved


def paste(client, project, key, text, path="auto", **sizes):
    address = project.record_url("buildups", key, "buildups:measurements")
    page = client.post(address, {"path": path, "text": text, **sizes}).text
    return address, page, list(map(html.unescape, re.findall(r'data-action="([^"]+)"', page)))


@pytest.mark.parametrize("path", ["auto", "measured.R"])
@pytest.mark.parametrize("heading", ["Ln", "L'n", "Trittschallpegel", ""])
def test_an_impact_spectrum_is_never_offered_as_R(owner_client, project, heading, path):
    text = f"Hz {heading}\n{table(IMPACT)}"
    assert paste(owner_client, project, "party", text, path)[2] == []
    assert all(
        action.startswith("use:measured.Ln:")
        for action in paste(owner_client, project, "floor", text, path)[2]
    )


def test_a_level_difference_is_offered_only_with_its_sizes(owner_client, project):
    text = "Hz DnT\n" + table(AIRBORNE)
    for sizes in ({}, {"volume_m3": "31,25"}, {"volume_m3": "big", "area_m2": "20"}):
        assert paste(owner_client, project, "party", text, **sizes)[2] == []
    address, _, (action,) = paste(owner_client, project, "party", text, volume_m3="31,25", area_m2="20")
    post_live(owner_client, address, action=action)
    measured = saved(project).buildups["party"].measured
    assert (measured.R.mapping()["500"], measured.source) == (29.6, "[R: from DnT on site, 31.25 m³, 20 m²]")
    post_live(
        owner_client, address, action=paste(owner_client, project, "party", "Hz R\n" + table(AIRBORNE))[2][0]
    )
    assert saved(project).buildups["party"].measured.source == ""


def test_of_a_certificates_columns_only_the_result_is_offered(owner_client, project):
    _, page, actions = paste(owner_client, project, "floor", ENGLISH_LNT)
    assert [action[:29] for action in actions] == ['use:measured.Ln:{"100": 55.0,']
    assert "Not offered: L2, T" in page


def test_an_astm_reference_is_listed_by_its_class_and_starts_a_design_by_its_rating():
    # By hand: the contour at 40 lies above a flat 40 dB by 1 + 2 + 3 + 6 · 4 = 30 dB.
    reference = parse(Reference, {"R": dict.fromkeys(BANDS[4:20], 40)})
    wall = dataclasses.replace(example.design().buildups["party"], reference=reference)
    assert ratings_in_words(wall).startswith("STC 40")
    wall = dataclasses.replace(wall, reference=dataclasses.replace(reference, ratings={"Rw": 40}))
    assert (from_tested(wall).measured.R, from_tested(wall).measured.Rw) == (None, 40)


@pytest.mark.parametrize("name", ["R", "Ln"])
@pytest.mark.parametrize("key", ["floor", "external", "party"])
def test_a_stored_design_with_zeros_in_the_rated_bands_opens(owner_client, team, owner, name, key):
    design = example.design()
    measured = Measured(**{name: Spectrum.of(dict.fromkeys(BANDS, 50) | {100: 0, 500: 0})})
    design = design.with_record("buildups", key, dataclasses.replace(design.buildups[key], measured=measured))
    project = store.create(team, owner, design)
    pages = [project.record_url(s, k) for s in ("buildups", "pairs", "facades") for k in getattr(design, s)]
    for address in (project.get_absolute_url(), *pages):
        assert owner_client.get(address).status_code == 200
    assert saved(project).buildups[key].measured == measured
