import json
from pathlib import Path

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.building.facade_insulation import composite, room_term
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document
from acoustics.ratings import rate_octaves
from acoustics.schema import InputError

EXAMPLES = json.loads((Path(__file__).parents[2] / "data/worked-examples.json").read_text("utf-8"))


def judged(openings, buildups=None, **facade):
    rooms = {"room": {"length_m": 5, "width_m": 2.5, "height_m": 2.5}}  # 0.32 V = 10
    facade = {"area_m2": 10, "room": "room", "openings": openings} | facade
    document = {
        "format": "cltweb-design/1",
        "rooms": rooms,
        "buildups": buildups or {},
        "facades": {"f": facade},
    }
    return evaluate(from_document(document)).facade("f")


@pytest.mark.parametrize("case", EXAMPLES["window_sizing"])
def test_the_window_that_a_wall_needs(case):
    found = judged(
        [{"area_m2": 10 * case["window_share"]}],
        wall_Rw=case["wall_Rw"],
        required_dB=case["required_Rw_resulting"],
    )
    assert found.result.required_opening_Rw == case["expected_window_Rw"]


def test_the_standards_facade_by_band():
    case = EXAMPLES["facade_by_band"]
    R = composite(case["area_m2"], [(e.get("area_m2", 10), e.get("R") or e["Dne"]) for e in case["elements"]])
    expected = case["expected"]
    assert R[:3] == pytest.approx(expected["R_apparent_125_to_500"], abs=0.06)
    ratings = rate_octaves(R, "airborne")
    assert (ratings["weighted"], ratings["Ctr"]) == (expected["Rw_apparent"], expected["Ctr"])
    assert (
        rate_octaves(R + room_term(case["volume_m3"], case["area_m2"]), "airborne")["weighted"]
        == expected["D2mnTw"]
    )


def test_the_largest_area_is_rounded_down_and_the_needed_rating_up():
    # (10^-3.5 − 10^-5) / (10^-3 − 10^-5) × 10 m² = 3.093 m²; with 2 m² the window needs 28.1 dB.
    found = judged([{"area_m2": 2, "Rw": 30}], wall_Rw=50, required_dB=35)
    assert found.result.sizing().max_opening_area_m2 == 3.0
    assert found.advice[0].startswith("The windows need Rw ≥ 29 dB")
    assert (found.result.Rw_resulting, found.verdict) == (pytest.approx(36.82, abs=0.01), "tight")


def test_the_impossible_case_fails_and_says_what_the_wall_needs():
    # 43 + 10 lg 0.8 = 42.03 dB
    found = judged([{"area_m2": 2}], wall_Rw=41, required_dB=43)
    assert found.verdict == "fail"
    assert "The wall needs Rw of at least 43 dB" in found.advice[0]


def test_a_vent_counts_as_ten_square_metres_and_flanking_weakens_the_wall():
    found = judged([{"kind": "vent", "Dnew": 40}], wall_Rw=42, flanking_dB=2)
    assert (found.result.Rw_resulting, found.verdict) == (pytest.approx(36.99, abs=0.01), "no-requirement")


def test_the_requirement_follows_from_the_noise_outdoors():
    found = judged(
        [{"area_m2": 5, "Rw": 45, "Ctr": -5}], wall_Rw=45, wall_Ctr=-5, outdoor_dB=65, indoor_dB=30
    )
    assert (found.requirement, found.surplus_dB) == ("D2m,nT,w + Ctr ≥ 38 dB", 2.0)


@pytest.mark.parametrize("opening", [{"area_m2": 1}, {"area_m2": 1, "Rw": 60}])
def test_a_missing_rating_or_ctr_gives_no_pass(opening):
    assert (
        judged([opening], wall_Rw=60, wall_Ctr=-3, required_dB=30, descriptor="R'res,w + Ctr").verdict
        == "unknown"
    )


def test_spectra_are_combined_by_band():
    wall = {"w": {"use": "external-wall", "measured": {"R": dict.fromkeys(map(str, BANDS), 50)}}}
    found = judged([{"area_m2": 1, "R": dict.fromkeys(map(str, BANDS), 30)}], wall, wall="w")
    assert found.result.R_apparent.spectrum == pytest.approx(np.full(21, 39.6))


def test_a_window_larger_than_its_wall_is_refused():
    with pytest.raises(InputError, match=r"facades\.f\.area_m2: the openings, 11 m², are larger"):
        judged([{"area_m2": 11}], wall_Rw=50)
