"""What the sizing asks of doors and windows passes, and 1 dB less does not.

Each expectation is a fresh evaluation of the design with other products in it, or a hand calculation.
"""

import random
from dataclasses import replace

import pytest

from acoustics import BANDS, Facade, Opening, evaluate, from_document, load_design, to_document, to_json
from acoustics.building.doors import given_ratings
from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judged import Need
from tests.random_designs import random_design

ROOM = {"length_m": 5, "width_m": 4, "height_m": 2.5}
WEAK_VENT = {"kind": "vent", "Dnew": 33, "Ctr": -1}


def fitted(opening, need, less_dB=0):
    """The worst product that has what is asked."""
    if need.outcome == "as given":
        return opening
    plain = need.traffic + 30 if need.plain is None else need.plain
    Ctr = opening.Ctr if need.traffic is None else need.traffic - plain
    if Ctr is not None and Ctr > 0:
        plain, Ctr = need.traffic, 0
    if opening.kind == "vent":
        return replace(opening, Dnew=plain - less_dB, Ctr=Ctr)
    return replace(opening, Rw=plain - less_dB, Ctr=Ctr, R=None)


def with_needs(design, section, less_dB=0):
    judged = getattr(evaluate(design), section)
    records = {
        key: replace(record, openings=tuple(fitted(*entry, less_dB) for entry in judged[key].opening_needs))
        for key, record in getattr(design, section).items()
    }
    return getattr(evaluate(design.changed(**{section: records})), section)


def door_design(seed):
    dice, document = random.Random(seed), random_design(seed, "side-by-side")
    lining = [{"material": "cavity", "thickness_mm": 75}, {"material": "gypsum-board", "thickness_mm": 25}]
    document["buildups"]["party"]["layers"] += lining
    for flank in document["pairs"]["pair"]["flanks"]:
        flank |= {"through": "none", "bearing": "both"}
    document["rooms"]["a"]["use"], document["rooms"]["b"]["use"] = "corridor", dice.choice(["hall", "living"])
    document["pairs"]["pair"]["openings"] = [
        {"kind": "door", "area_m2": 2, "Rw": dice.randint(30, 58), "Ctr": dice.choice([None, None, -9])}
        for _ in range(dice.choice([1, 1, 2]))
    ]
    settings = {"least_chance": dice.choice([None, 0.8, 0.9]), "margin_dB": dice.choice([0, 2, 3])}
    return from_document(document | settings | {"building": "flats"})


def window_design(seed):
    dice = random.Random(seed)
    by_level = dice.random() < 0.5
    facades = {}
    for number in range(dice.choice([1, 2, 3])):
        spectrum = {str(band): dice.randint(27, 31) + 1.1 * place for place, band in enumerate(BANDS)}
        products = [{"Rw": dice.randint(32, 48), "Ctr": -dice.randint(2, 7)} for _ in range(4)]
        openings = [{"area_m2": dice.choice([1, 2.5])} | dice.choice([*products, {"R": spectrum}, {}])]
        openings += [{"area_m2": 1.5} | products[0]] * dice.choice([0, 1])
        openings += dice.choice([[], [], [], [{"kind": "vent"}], [{"kind": "vent", "Dnew": 55}], [WEAK_VENT]])
        asked = {"outdoor_dB": dice.randint(52, 66), "indoor_dB": 30} if by_level else {}
        facades[f"side {number}"] = {"room": "room", "area_m2": 10, "wall_Rw": 56, "wall_Ctr": -5} | (
            asked or {"required_dB": dice.randint(33, 43)}
        )
        facades[f"side {number}"]["openings"] = openings
    return from_document(
        {
            "format": "cltweb-design/1",
            "least_chance": dice.choice([None, 0.95]),
            "margin_dB": dice.choice([0, 2, 3]),
            "rooms": {"room": ROOM},
            "facades": facades,
        }
    )


def test_a_pair_passes_with_the_doors_that_it_is_asked_for_and_not_with_less():
    sized = 0
    for seed in range(50):
        design = door_design(seed)
        if {need.outcome for _, need in evaluate(design).pair("pair").opening_needs} == {"enough"}:
            sized += 1
            assert with_needs(design, "pairs")["pair"].verdict == "pass", seed
            assert with_needs(design, "pairs", less_dB=1)["pair"].verdict != "pass", seed
    assert sized >= 10


def test_facades_pass_with_the_windows_that_they_are_asked_for_and_not_with_less():
    for seed in range(60):
        design = window_design(seed)
        assert {judged.verdict for judged in with_needs(design, "facades").values()} == {"pass"}, seed
        needs = [need for judged in evaluate(design).facades.values() for _, need in judged.opening_needs]
        # A window with a spectrum may be asked for more than one that is known by its rating alone needs.
        has_spectrum = any(opening.R for facade in design.facades.values() for opening in facade.openings)
        if all(need.outcome == "enough" for need in needs) and not has_spectrum:
            assert "pass" not in {judged.verdict for judged in with_needs(design, "facades", 1).values()}, (
                seed
            )


def test_what_passes_is_never_asked_for_more_than_it_has():
    passing = [evaluate(door_design(seed)).pair("pair") for seed in range(50)]
    passing += [judged for seed in range(120) for judged in evaluate(window_design(seed)).facades.values()]
    needs = [entry for judged in passing if judged.verdict == "pass" for entry in judged.opening_needs]
    rated = [(opening, need) for opening, need in needs if opening.Rw is not None]
    assert len(rated) > 60
    for opening, need in rated:
        assert (need.plain or 0) <= opening.Rw
        assert need.traffic is None or need.traffic <= opening.Rw + opening.Ctr


def facade_of(*windows, **settings):
    facade = {"area_m2": 10, "wall_Rw": 60, "required_dB": 40, "openings": list(windows)}
    return evaluate(from_document({"format": "cltweb-design/1", "facades": {"f": facade}} | settings)).facade(
        "f"
    )


def test_a_weaker_window_stays_where_a_better_one_makes_up_for_it():
    # 40 + 2 dB allow 10·10^−4.2 m² and the wall takes 6·10^−6, which leaves 6.25·10^−4: 38.06 dB for 4 m².
    # With 1 m² at 36 dB, the other 3 m² need −10 lg((6.25 − 2.51)·10^−4 / 3) = 39.04 dB.
    judged = facade_of({"area_m2": 1, "Rw": 36}, {"area_m2": 3, "Rw": 44})
    assert judged.verdict == "pass"
    assert [need for _, need in judged.opening_needs] == [Need("enough", 36), Need("enough", 40)]
    assert judged.advice[0].startswith("The windows pass as they are.")


def test_windows_are_sized_for_the_least_chance():
    # σ is 2 dB, so a chance of 0.985, which shows as 99 %, takes 2.17 σ = 4.34 dB, and so a surplus of 4.4:
    # −10 lg((10·10^−4.44 − 6·10^−6) / 4) = 40.5 dB. The limit alone takes 36.05 dB.
    judged = facade_of({"area_m2": 4, "Rw": 30}, least_chance=0.99)
    assert [need for _, need in judged.opening_needs] == [Need("enough", 41)]
    assert judged.advice[0] == "The windows need Rw ≥ 37 dB, or 41 dB with the margin and the least chance."


def test_a_vent_that_no_window_makes_up_for_is_sized_with_the_windows():
    # The vent counts as 1 m² of window, so 5 m² may let in 6.25·10^−4 m²: 39.03 dB.
    judged = facade_of({"area_m2": 4, "Rw": 45}, WEAK_VENT)
    assert [need for _, need in judged.opening_needs] == [Need("enough", 40), Need("enough", 50)]
    assert "Dn,e,w ≥ 50 dB and Rw ≥ 40 dB to pass" in judged.advice[-1]


def with_dip(level):
    """A steep spectrum, whose Ctr is far worse than that of the assumed shape."""
    return {str(band): level + min(5 * (place - 8), 4) for place, band in enumerate(BANDS)}


def test_a_door_with_a_poor_spectrum_is_asked_for_what_one_of_its_shape_needs():
    def judged(level):
        document = to_document(door_design(1).changed(country=None, least_chance=None))
        document["pairs"]["pair"]["openings"] = [{"kind": "door", "area_m2": 2, "R": with_dip(level)}]
        targets = [{"descriptor": "Rw + Ctr", "limit_dB": 30, "part": "door", "source": "corridor"}]
        return evaluate(from_document(document | {"targets": targets, "margin_dB": 2})).pair("pair")

    ((door, need),) = judged(40).opening_needs
    Rw, Ctr = given_ratings(door)
    assert Ctr < -7
    assert need == Need("enough", 30 + 2 - Ctr)
    assert [judged(40 + need.plain - Rw - less).verdict for less in (0, 1)] == ["pass", "tight"]


def test_a_window_in_octaves_that_passes_has_what_it_must_have():
    dice = random.Random(0)
    for _ in range(40):
        octaves = {str(band): dice.randint(34, 46) for band in (125, 250, 500, 1000, 2000)}
        judged = facade_of({"area_m2": 4, "R": octaves})
        ((window, need),) = judged.opening_needs
        if need.outcome == "enough":
            assert (given_ratings(window)[0] >= need.plain) == (judged.verdict == "pass"), octaves


def test_page_and_schedule_give_a_doors_rating_also_where_the_rest_fails():
    outcomes = set()
    for seed in range(50):
        judged = evaluate(door_design(seed)).pair("pair")
        for _, need in judged.opening_needs if judged.verdict != "pass" else ():
            outcomes.add(need.outcome)
            assert need.plain == (judged.door_needs or (None, None))[1], seed
    assert {"enough", "not alone"} <= outcomes


def test_a_facade_that_is_judged_outside_a_design_is_sized_too():
    facade = Facade(area_m2=10, wall_Rw=60, required_dB=40, openings=(Opening(area_m2=4, Rw=30),))
    advice = FacadeJudgement(FacadeResult(facade, None, None), margin_dB=2).advice
    assert advice[0] == "The windows need Rw ≥ 37 dB, or 39 dB with the margin."


@pytest.mark.parametrize("least_chance", [None, 0.9])
def test_the_blocks_page_results_and_schedule_ask_for_one_door_that_passes(least_chance):
    block = load_design("acoustics/data/block.json").changed(least_chance=least_chance).whole
    keys = [key for key, pair in block.pairs.items() if pair.openings][:3]
    design = block.changed(pairs={key: block.pairs[key] for key in keys}, facades={})
    results, asked, less = evaluate(design), with_needs(design, "pairs"), with_needs(design, "pairs", 1)
    for key, data in to_json(results)["pairs"].items():
        ((_, need),) = results.pair(key).opening_needs
        assert data["required_opening_Rw_with_margin"] == need.plain
        assert f"or {need.plain} dB with the margin" in data["summary"]
        assert (asked[key].verdict, less[key].verdict) == ("pass", "tight")
