"""What must hold of any ordinary pair of rooms."""

import copy
import random

import numpy as np
import pytest

from acoustics.bands import to_mapping
from acoustics.design import pair_checks
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document
from acoustics.elements.assess import assess
from acoustics.ratings import weighted_unrounded
from acoustics.search import space
from acoustics.search.moves import Freedom
from tests.random_designs import judged, layer, random_design

SEEDS = range(40)


def checks(judgement):
    """Every check of every rule and country, without its direction."""
    rulings = [*judgement.rulings, *judgement.countries.values()]
    return [sorted((c.requirement, c.value or 0, c.verdict) for c in ruling.checks) for ruling in rulings]


def levels(judgement):
    """DnT,w and L'nT,w in both directions, unrounded; NaN where there is none."""
    found = [
        getattr(one, name) for one in (judgement.result, judgement.result.reverse) for name in ("DnT", "LnT")
    ]
    return np.array([weighted_unrounded(one.spectrum, one.sound) if one else np.nan for one in found])


def swapped(document):
    """The same building, described from the other room."""
    document = copy.deepcopy(document)
    pair = document["pairs"]["pair"]
    pair["source"], pair["receiver"] = pair["receiver"], pair["source"]
    document["buildups"]["party"]["layers"].reverse()
    for flank in pair["flanks"]:
        flank["buildup"], flank["receiver_buildup"] = (
            flank["receiver_buildup"] or flank["buildup"],
            flank["buildup"],
        )
        if (flank["position"], flank["through"]) == ("wall", "separating"):
            flank["bearing"] = {"above": "below", "below": "above"}.get(flank["bearing"], flank["bearing"])
    return document


@pytest.mark.parametrize("seed", SEEDS)
def test_swapping_two_rooms_side_by_side_changes_no_verdict(seed):
    document = random_design(seed, "side-by-side")
    one, other = judged(document), judged(swapped(document))
    assert levels(one) == pytest.approx(levels(other)[[2, 3, 0, 1]], abs=0.1, nan_ok=True)
    assert checks(one) == checks(other)


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_no_small_change_of_a_rooms_size_makes_a_result_jump(seed):
    document = random_design(seed)
    rooms, size = document["rooms"], ("length_m", "width_m", "height_m")[seed % 3]
    found = []
    for offset in np.arange(-0.2, 2.3, 0.05):
        rooms["a"][size] = rooms["b"][size] + offset
        found.append(levels(judged(document)))
    assert np.nanmax(np.abs(np.diff(found, axis=0))) < 1


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_no_small_change_of_a_screed_makes_a_result_jump(seed):
    document = random_design(seed, "stacked")
    document["rooms"]["a"]["use"] = "living"
    screed = next(one for one in document["buildups"]["floor"]["layers"] if "screed" in one["material"])
    found = []
    for thickness in 15 * 1.04 ** np.arange(40):
        screed["thickness_mm"] = thickness
        found.append(levels(judged(document)))
    assert np.nanmax(np.abs(np.diff(found, axis=0))) < 1


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_two_materials_with_the_same_properties_in_the_same_place_give_the_same_result(seed):
    dice = random.Random(seed)
    slab = {
        "density_kg_m3": dice.uniform(1200, 2400),
        "youngs_modulus_GPa": dice.uniform(5, 30),
        "loss_factor": 0.02,
    }
    bed = {"density_kg_m3": 120, "dynamic_stiffness_MN_m3": dice.uniform(6, 30), "loss_factor": 0.15}
    found = []
    for screed, board in [
        ("cement-screed", "mineral-wool-impact-board"),
        ("concrete", "wood-fibre-impact-board"),
        ("dry-screed", "mineral-wool-board"),
        ("mastic-asphalt", "hemp-board"),
    ]:
        document = random_design(seed)
        top = [layer(screed, 50, **slab), layer(board, 30, **bed)]
        document["buildups"]["floor"]["layers"] = [*top, layer("clt", 160)]
        found.append(levels(judged(document)))
    assert np.array(found[1:]) == pytest.approx(np.array(found[:1] * 3), abs=0.1, nan_ok=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_flank_in_two_changes_nothing(seed):
    document, index = random_design(seed), seed % 4
    whole, flanks = judged(document), document["pairs"]["pair"]["flanks"]
    length = whole.result.layout.spans[index].length
    flanks[index : index + 1] = [flanks[index] | {"length_m": length * share} for share in (0.3, 0.7)]
    assert levels(judged(document)) == pytest.approx(levels(whole), abs=0.05, nan_ok=True)
    assert judged(document).verdict == whole.verdict


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_flanks_changes_nothing(seed):
    document = random_design(seed)
    before = levels(judged(document))
    document["pairs"]["pair"]["flanks"].reverse()
    assert levels(judged(document)) == pytest.approx(before, abs=0.05, nan_ok=True)


def by_its_test(document, key):
    """A build-up's own prediction as its only data."""
    result = assess(from_document(document).buildups[key])
    spectra = {name: to_mapping(one.spectrum) for name, one in (("R", result.R), ("Ln", result.Ln)) if one}
    return {"use": document["buildups"][key]["use"], "measured": spectra}


def with_less(document):
    """Copies that each leave one thing out."""

    def fresh():
        less = copy.deepcopy(document)
        return less, less["pairs"]["pair"]

    for index in range(4):
        less, pair = fresh()
        del pair["flanks"][index]
        yield f"flank {index}", less
        less, pair = fresh()
        del pair["flanks"][index]["through"]
        yield f"what runs through flank {index}", less
    if document["pairs"]["pair"].get("openings"):
        less, pair = fresh()
        del pair["openings"][0]["Rw"]
        yield "the door's rating", less
    for key in ("outer", "floor", "other floor", "party"):
        less, _ = fresh()
        less["buildups"][key] = by_its_test(document, key)
        yield f"the layers of {key}", less


@pytest.mark.parametrize("seed", SEEDS)
def test_leaving_information_out_never_turns_a_fail_into_a_pass(seed):
    document = random_design(seed)
    # Targets that the pair misses by 1 dB, so that any flattery shows.
    result = judged(document).result
    for descriptor, quantity, sign in (("DnT,w", result.DnT, 1), ("L'nT,w", result.LnT, -1)):
        if quantity and 10 < quantity.weighted < 100:
            document |= {
                "country": None,
                "targets": [{"descriptor": descriptor, "limit_dB": quantity.weighted + sign}],
            }
            if judged(document).verdict == "fail":
                assert [what for what, less in with_less(document) if judged(less).verdict == "pass"] == []


@pytest.mark.parametrize("seed", SEEDS[:24])
def test_the_search_judges_its_candidates_as_the_pair_is_judged(seed):
    document = random_design(seed) | {"country": ["DE", "AT", "SE", "US", "FR", "NZ", "CH", "ES"][seed % 8]}
    document["rooms"]["a"]["use"] = "bedroom"
    document["rooms"]["b"]["use"] = document["rooms"]["b"]["use"].replace("corridor", "stair")
    if alike := seed < 16:
        document["rooms"]["a"] |= {size: document["rooms"]["b"][size] for size in ("length_m", "width_m")}
        document["pairs"]["pair"].pop("overlap_length_m", None)
    design, judgement = from_document(document), judged(document)
    tests = [test for test in judgement.tests if pair_checks.is_modelled(judgement.result, test)]
    locked = frozenset(
        (key, index) for key, one in design.buildups.items() for index in range(len(one.layers))
    )
    found = space.for_tests(design, design.pairs["pair"], tests, Freedom(locked=locked), saving=False)
    dice = random.Random(seed)
    for _ in range(4):
        candidate = [dice.randrange(len(axis)) for axis in found.axes]
        after = evaluate(found.variant(candidate).applied_to(design, "pair")).pair("pair")
        each = [pair_checks.checks(after.result, [test], design.criteria)[0] for test in tests]
        promised, least = (
            found.surplus(np.array([candidate]))[0],
            min(c.surplus_dB - c.margin_dB + 2 for c in each),
        )
        # Between unlike rooms, the search allows for both ends at which the larger may run on.
        assert promised == least if alike else promised <= least
