"""The recorded calibration belongs to today's model, and the fit finds what it should."""

import dataclasses

import pytest

from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.constants import CALIBRATION, Constants
from acoustics.elements.predict import predict_layers
from acoustics.elements.uncertainty import FAMILIES
from acoustics.holdout import is_set_aside
from acoustics.ratings import weighted_unrounded
from scripts.fit import fit
from tests.designs import CLT


def test_every_constant_and_family_is_recorded():
    assert set(CALIBRATION["constants"]) == {field.name for field in dataclasses.fields(Constants)}
    assert [set(CALIBRATION[key]) for key in ("sigma_R_dB", "sigma_Ln_dB", "ranges")] == [set(FAMILIES)] * 3


def test_the_rule_sets_a_quarter_aside():
    # The SHA-256 of "abc" begins with 0xba = 186, and that of "c" with 0x2e = 46; that of "d" with 0x18 = 24.
    assert [is_set_aside(name) for name in ("abc", "c", "d")] == [False, False, True]
    assert sum(is_set_aside(f"series-{number}") for number in range(2000)) == pytest.approx(500, abs=60)


def test_a_measurement_sets_the_level_more_than_a_calculation():
    def panel(kind, Rw):
        return Buildup(
            use="wall", layers=(CLT,), reference=Reference(ratings={"Rw": Rw}, group=kind, kind=kind)
        )

    def fitted(measured, calculated):
        constants = fit([panel("measured", measured), panel("calculated", calculated)])
        return weighted_unrounded(predict_layers([CLT], "wall", constants).R, "airborne")

    assert fitted(37, 33) > fitted(33, 37) + 0.1
