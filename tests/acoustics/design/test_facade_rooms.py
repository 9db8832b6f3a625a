"""Façades of one room together, façades that follow their room, and a data sheet's octaves."""

import numpy as np
import pytest

from acoustics.bands import BANDS, OCTAVES, decibels, energy
from acoustics.building.facade import Opening
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document
from acoustics.design.results import to_json
from acoustics.ratings import rate, rate_octaves
from acoustics.schema import InputError, Spectrum, dump, parse

ROOM = {"length_m": 5, "width_m": 2.5, "height_m": 2.5}  # 0.32 V = 10 m², so D2m,nT = R' at S = 10 m²
LEVELS = {"outdoor_dB": 64, "indoor_dB": 30}  # asks 37 dB


def plain(Rw=45, **fields):
    """10 m² whose wall and window both have this Rw, and a Ctr of −5 dB."""
    window = {"area_m2": 2, "Rw": Rw, "Ctr": -5}
    return {"area_m2": 10, "wall_Rw": Rw, "wall_Ctr": -5, "openings": [window]} | fields


def results(room=None, **facades):
    facades = {key: {"room": "r"} | facade for key, facade in facades.items()}
    document = {"format": "cltweb-design/1", "rooms": {"r": ROOM | (room or {})}, "facades": facades}
    return evaluate(from_document(document))


def test_two_like_facades_let_in_3_dB_more_than_one():
    assert results(a=plain(**LEVELS)).facade("a").verdict == "pass"
    for found in results(a=plain(**LEVELS), b=plain(**LEVELS)).facades.values():
        assert (found.result.value, found.verdict) == (pytest.approx(36.99, abs=0.01), "fail")
        assert "together with the room’s other façades" in found.headline


def test_the_resulting_index_stays_per_facade():
    found = results(a=plain(required_dB=43), b=plain(20)).facade("a")
    assert (found.result.value, found.verdict) == (pytest.approx(45), "pass")


def test_a_side_that_is_10_dB_quieter_adds_a_tenth():
    found = results(a=plain(**LEVELS), b=plain(outdoor_dB=54, indoor_dB=30)).facades
    # 40 − 10 lg 1.1 = 39.59 dB
    assert [(one.result.required_dB, one.surplus_dB) for one in found.values()] == [(37, 2.5), (27, 2.5)]
    # 10 × 10^−3.7 − 8.8 × 10^−4 is left for 4 m² of window: 35.55 dB, and 10 dB less on the quiet side.
    needs = [one.result.sizing().opening_rating for one in found.values()]
    assert needs == pytest.approx([35.55, 25.55], abs=0.01)


def test_the_lowest_indoor_target_holds_for_the_whole_room():
    found = results(a=plain(**LEVELS), b=plain(outdoor_dB=64, indoor_dB=45)).facade("b")
    assert (found.result.required_dB, found.verdict) == (37, "fail")


def test_a_facade_without_a_requirement_counts_as_loud_as_the_loudest():
    found = results(a=plain(required_dB=43, descriptor="D2m,nT,w"), b=plain()).facades
    assert [(one.verdict, one.surplus_dB) for one in found.values()] == [("fail", -1.1)] * 2


@pytest.mark.parametrize(
    ("other", "why"),
    [
        (plain(70), "the traffic level is missing at “r (b)”"),
        (plain(70, openings=[{"area_m2": 1}], **LEVELS), "a rating is missing at “r (b)”"),
        (plain(70, wall_Ctr=None, **LEVELS), "a Ctr is missing at “r (b)”"),
        (plain(70, guessed=True, **LEVELS), "the wall is a guess at “r (b)”"),
        (plain(70, levels_guessed=True, **LEVELS), "the noise levels are a guess at “r (b)”"),
    ],
)
def test_what_is_unknown_about_one_facade_keeps_the_other_from_passing(other, why):
    found = results(a=plain(70, **LEVELS), b=other).facade("a")
    assert (found.verdict, found.headline, found.chance) == ("unknown", f"No verdict yet: {why}.", None)


def test_an_unrated_window_does_not_hide_that_the_rest_already_fails():
    found = results(a=plain(30, **LEVELS), b=plain(70, openings=[{"area_m2": 1}], **LEVELS))
    assert found.facade("b").verdict == "fail"
    assert found.facade("b").headline.endswith("The wall of “r (a)” is the weak part.")


def test_a_room_of_unlikely_size_passes_no_level_difference():
    found = results({"volume_m3": 312}, a=plain(**LEVELS), b=plain(required_dB=30)).facades
    assert found["a"].verdict == "unknown"
    assert any("312 m³ does not fit" in warning for warning in found["a"].result.warnings)
    assert results({"volume_m3": 312}, a=plain(required_dB=30)).facade("a").verdict == "pass"


def test_an_area_that_the_room_cannot_have_gives_no_pass():
    assert results(a=plain(area_m2=125, required_dB=30)).facade("a").verdict == "unknown"


@pytest.mark.parametrize(("along", "area"), [("length", 12.5), ("width", 6.25), ("ceiling", 12.5)])
def test_a_facade_without_an_area_follows_its_room(along, area):
    assert to_json(results(a=plain(area_m2=None, along=along)))["facades"]["a"]["area_m2"] == area


def test_a_room_that_shrinks_below_its_windows_opens_and_gives_no_pass():
    found = results({"length_m": 0.5}, a=plain(area_m2=None, required_dB=30)).facade("a")
    assert (found.verdict, found.result.facade.openings[0].area_m2) == ("unknown", 2)
    assert "the openings are larger than the room’s 1.25 m²" in found.headline


def test_a_facade_needs_an_area_or_a_room():
    with pytest.raises(InputError, match=r"facades\.a\.area_m2: is required, unless"):
        results(a=plain(area_m2=None, room=None))


@pytest.mark.parametrize(
    ("fields", "ending"),
    [
        # (10 × 10^−4 − 2 × 10^−4.5) / 8 is 39.3 dB, and 2 dB go to flanking.
        ({"required_dB": 40}, "it needs Rw ≥ 42 dB."),
        # (10 × 10^−4 − 2 × 10^−4) / 8 is 40 dB.
        ({"required_dB": 40, "descriptor": "R'res,w + Ctr"}, "Ctr ≥ 42 dB (Rw 47 dB with a Ctr of −5 dB)."),
        # 55 + 10 lg 0.8 is 54.03 dB.
        ({"required_dB": 55}, "it needs Rw ≥ 57 dB even with perfect windows."),
    ],
)
def test_the_headline_says_what_a_weak_wall_needs(fields, ending):
    headline = results(a=plain(wall_Rw=35, flanking_dB=2, **fields)).facade("a").headline
    assert "The wall is the weak part" in headline
    assert headline.endswith(ending)


def test_a_weak_window_is_not_blamed_on_the_wall():
    assert "wall" not in results(a=plain(30, wall_Rw=50, required_dB=40)).facade("a").headline


def test_a_pass_with_less_than_the_least_chance_is_tight():
    design = results(a=plain(required_dB=43)).design  # 2 dB to spare at σ = 2 dB: Φ(1) = 84 %
    assert evaluate(design.changed(least_chance=0.8)).facade("a").verdict == "pass"
    found = evaluate(design.changed(least_chance=0.9)).facade("a")
    assert found.verdict == "tight"
    assert "the chance of passing is 84" in found.headline


SHEET = {"125": 24, "250": 22, "500": 30, "1000": 37, "2000": 39, "4000": 35}


def test_a_window_in_octaves_is_rated_by_them_and_written_back_as_given():
    # The curve at 33 dB lies 4 + 3 dB above it, and at 34 dB 5 + 4 dB; at 35 dB it is 6 + 5 + 1 dB.
    found = results(a=plain(openings=[{"area_m2": 10, "R": SHEET}])).facade("a")
    assert found.result.Rw_resulting == pytest.approx(34)
    opening = found.result.facade.openings[0]
    assert isinstance(opening.spectrum, Spectrum)
    assert dump(opening)["R"] == SHEET
    assert parse(Opening, dump(opening)) == opening


def test_spread_octaves_never_insulate_better_than_the_octaves():
    rng = np.random.default_rng(3)
    for _ in range(100):
        levels = np.round(np.clip(rng.uniform(15, 35) + np.cumsum(rng.uniform(-6, 12, 6)), 5, 90), 1)
        given = dict(zip((*OCTAVES, 4000)[: rng.integers(5, 7)], levels.tolist(), strict=False))
        thirds = Opening(kind="vent", Dne=given).spectrum.array
        ours, theirs = rate(thirds, "airborne"), rate_octaves(levels[:5], "airborne")
        for term in ("", "C", "Ctr"):
            assert ours["weighted"] + ours.get(term, 0) <= theirs["weighted"] + theirs.get(term, 0)
        for band, level in given.items():
            at = BANDS.index(band)
            assert level - 3 < -decibels(energy(-thirds[at - 1 : at + 2]).mean()) <= level + 1e-6


@pytest.mark.parametrize(
    ("change", "message"),
    [({"500": None}, "no value at 500 Hz; in octaves"), ({"500": "x"}, "the 500 Hz band must be a number")],
)
def test_faulty_octaves_are_refused_by_band(change, message):
    with pytest.raises(InputError, match=message):
        parse(Opening, {"area_m2": 1, "R": SHEET | change})
