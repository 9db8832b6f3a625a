import json
from pathlib import Path

import numpy as np
import pytest

from acoustics.bands import BANDS, RATED
from acoustics.ratings import iic, rate, stc, weighted
from acoustics.schema import InputError

CASES = json.loads((Path(__file__).parents[1] / "data/worked-examples.json").read_bytes())["ratings"]
# The reference curve of ISO 717-1, table 3, from 100 to 3150 Hz.
REFERENCE = np.array([33, 36, 39, 42, 45, 48, 51, 52, 53, 54, 55, 56, 56, 56, 56, 56])


def spectrum(case):
    levels, first = np.full(len(BANDS), np.nan), BANDS.index(case["first_band_Hz"])
    levels[first : first + len(case["values_dB"])] = case["values_dB"]
    return levels


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"][:50])
def test_the_worked_examples_are_rated_exactly(case):
    if "STC" in case["expected"]:  # its bands start at 125 Hz, too high for ISO 717
        found = {"STC": stc(spectrum(case))}
    else:
        found = rate(spectrum(case), "airborne" if case["quantity"] == "R" else "impact")
        found["Rw"] = found["Lnw"] = found["weighted"]
    assert {name: found[name] for name in case["expected"]} == case["expected"]


def test_a_batch_is_rated_as_by_shifting_the_curve_step_by_step():
    tenths = np.random.default_rng(1).integers(200, 700, (300, len(BANDS)))
    expected = [
        max(
            rating
            for rating in range(100)
            if np.maximum(10 * (REFERENCE + rating - 52) - row, 0).sum() <= 320
        )
        for row in tenths[:, RATED]
    ]
    assert weighted(tenths / 10, "airborne").tolist() == expected


def test_the_8_db_rule_decides_the_iic_of_a_flat_spectrum():
    # By hand: at 3150 Hz the contour lies 18 dB under its value at 500 Hz, which must so be 60 - 8 + 18.
    assert iic(np.full(len(BANDS), 60.0)) == 110 - 70


def test_a_term_whose_bands_are_missing_is_unknown():
    assert np.isnan(rate(spectrum(CASES[1]), "impact")["CI50_2500"])


@pytest.mark.parametrize("level", [np.nan, np.inf])
def test_a_missing_or_infinite_band_is_named(level):
    levels = spectrum(CASES[0])
    levels[BANDS.index(400)] = level
    with pytest.raises(InputError, match="400"):
        rate(levels, "airborne")
