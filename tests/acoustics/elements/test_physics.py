"""The model against the laws and observations that its parts come from."""

import dataclasses
import math

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.design.tested import tested_buildups as library
from acoustics.elements.buildup import Buildup
from acoustics.elements.constants import Constants
from acoustics.elements.explain import chain_of, marks_of
from acoustics.elements.predict import predict_layers
from acoustics.ratings import weighted_unrounded
from tests.designs import CLT, GYPSUM, cavity, layer


def at(band, spectrum):
    return spectrum[BANDS.index(band)]


def test_rigid_weightless_studs_gain_what_sharp_gives():
    # Sharp: 10 lg(b fc) + 20 lg(m1 / (m1 + m2)) − 18 over the mass law. By hand fc is 2656 Hz.
    only_studs = Constants(
        stud_isolation=1, stud_impedance=0, span_stiffness=1, air_stiffness=0.01, fill_attenuation=50
    )
    studs = dataclasses.replace(cavity(200, "studs", 200), spacing_mm=600)
    wall = predict_layers([GYPSUM, studs, GYPSUM], "wall", only_studs).R
    as_one = predict_layers([dataclasses.replace(GYPSUM, count=2, youngs_modulus_GPa=0.1)], "wall").R
    assert at(500, wall - as_one) == pytest.approx(10 * math.log10(0.6 * 2656) - 6 - 18, abs=1)


def test_studs_raise_the_resonance_and_do_not_fill_its_dip():
    # Desarnaulds and Fecelier, 4.4: wall B0 dips deeply near 80 Hz, though its air alone resonates at 40 Hz.
    wall = library()["df-B0"]
    (resonance,) = (mark.low_Hz for mark in marks_of(wall) if mark.kind == "resonance")
    as_one = predict_layers([dataclasses.replace(wall.layers[0], count=2)], "wall").R
    assert 56 < resonance < 90
    assert (predict_layers(wall.layers, "wall").R - as_one)[: BANDS.index(100)].min() < -5


def test_a_wet_screed_gains_30_lg_f_as_in_iso_12354():
    only_the_layer = Constants(layer_coupling=0.01, edge_isolation=1e6)
    soft = layer("mineral-wool-impact-board", 30, dynamic_stiffness_MN_m3=10)
    gain = predict_layers([layer("cement-screed", 60), soft, CLT], "floor", only_the_layer).first.delta_R
    assert at(4000, gain) - at(1000, gain) == pytest.approx(30 * math.log10(4), abs=1)


def test_an_impact_board_is_softer_under_a_light_load_but_never_softer_than_its_air():
    def stiffness(cover):
        board = layer("mineral-wool-impact-board", 30, dynamic_stiffness_MN_m3=40)
        return chain_of(Buildup(use="floor", layers=(cover, board, layer("clt", 240)))).gaps[1].stiffness

    # The guide, 3.4: the air among fibres has s' = 0.111 / d, here 3.7 MN/m³.
    assert 3.5e6 < stiffness(layer("laminate", 8)) < stiffness(layer("cement-screed", 60)) / 4


def test_battens_are_screwed_through_a_board_but_not_through_a_slab():
    def screwed(cover):
        layers = (layer("decking", 26), cavity(40, "battens"), cover, layer("eps-board", 200), CLT)
        return chain_of(Buildup(use="roof", layers=layers)).plan.is_screwed(2)

    assert (screwed(layer("osb", 18)), screwed(layer("paving-slab", 40))) == (True, False)


def test_twice_the_foam_in_a_stud_gains_little():
    # Desarnaulds and Fecelier, 3.2: 20 and 40 mm gave the same Dv.
    thin, thick = (predict_layers(library()[key].layers, "wall").R for key in ("df-B1", "df-B2"))
    assert abs(np.diff(weighted_unrounded(np.array([thin, thick]), "airborne"))[0]) < 2


def test_no_build_up_insulates_better_than_a_laboratory_can_show():
    side = [layer("concrete", 200), cavity(200, fill=200)]
    R = predict_layers([*side, *side, CLT], "wall", Constants(laboratory_limit=80)).R
    assert (at(500, R), at(2000, R)) == pytest.approx((80, 86), abs=0.2)
