import html
import re

import pytest
from django.urls import reverse

from acoustics.bands import BANDS
from acoustics.design.tested import tested_buildups as library
from acoustics.elements.buildup import Buildup, Reference
from acoustics.schema import Spectrum, dump
from cltweb.catalogue import models
from cltweb.library.nearest import nearest
from tests.designs import layer
from tests.helpers import figures, post_live, saved


def test_the_library_is_filtered_by_family_and_setting(client, catalogue):
    page = client.get(reverse("library:list"), {"family": "double-clt", "setting": "laboratory"}).text
    assert page.count("Start from this") == 4  # Ljunggren's table 4


def test_a_design_starts_from_a_test_but_not_from_a_mere_bound(client, catalogue):
    def start(key):
        return client.get(reverse("buildups:try"), {"tested": key}).context["result"].R

    assert (start("se-wall-clips").weighted, start("se-wall-clips").basis) == (51, "measured")
    assert start("se-floor-visible").basis == "predicted"


def test_the_nearest_test_comes_with_its_differences():
    first = nearest(Buildup(use="wall", layers=(layer("clt", 120),)), library())[0]
    assert (first.key, first.differences) == ("se-wall-bare", ["100 mm CLT for your 120 mm CLT"])


@pytest.mark.parametrize("place", [1, 2])
def test_an_extra_board_is_the_only_difference_on_either_side_of_a_like_one(place):
    tested = library()["se-floor-visible"]
    layers = (*tested.layers[:place], layer("eps-board", 50), *tested.layers[place:])
    first = nearest(Buildup(use="floor", layers=layers), library())[0]
    assert (first.key, first.differences) == ("se-floor-visible", ["no EPS board"])


def test_the_accuracy_page_plots_predicted_against_measured(client, catalogue):
    points = figures(client.get(reverse("library:accuracy")))[0].data[-1]
    assert 34 in points.x  # the guide's bare wall
    assert len(points.x) == len(points.y) > 15


def test_the_accuracy_page_draws_a_spectrum_from_the_catalogue_with_its_prediction(client, catalogue):
    reference = Reference(R=Spectrum.of(dict.fromkeys(BANDS, 33)), source="A laboratory")
    own = Buildup(name="Own panel", use="wall", layers=(layer("clt", 100),), reference=reference)
    models.TestedEntry.objects.create(key="own", data=dump(own))
    predicted, measured = figures(client.get(reverse("library:accuracy")))[-1].data
    assert (predicted.name, len(predicted.y), set(measured.y)) == ("Predicted", 21, {33})


def test_a_spectrum_is_shown_before_it_is_saved(owner_client, project):
    address = project.record_url("buildups", "party", "buildups:measurements")
    text = "Hz;first;second\n" + "\n".join(f"{band};40,0;{'≥ ' * (band == 5000)}64,4" for band in BANDS)
    preview = owner_client.post(address, {"path": "measured.R", "text": text}).text
    assert "several columns" in preview
    assert "5000 Hz are marked ≥" in preview
    assert saved(project).buildups["party"].measured is None
    post_live(owner_client, address, action=html.unescape(re.findall(r'data-action="([^"]+)"', preview)[1]))
    assert saved(project).buildups["party"].measured.R.levels == (64.4,) * 21
