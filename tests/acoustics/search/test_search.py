import dataclasses
import itertools

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.building.rooms import JunctionValues
from acoustics.design.evaluate import evaluate
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured
from acoustics.requirements.limits import Limit
from acoustics.schema import InputError, parse
from acoustics.search import front, space
from acoustics.search.moves import Freedom
from acoustics.search.options import for_buildup, for_pair, limits_to_meet
from tests.designs import FAILING, FLOOR, GYPSUM, cavity, two_rooms

BUDGET = 8000
FLOATING = FAILING["screed without ballast"]


def surplus(design):
    rulings = evaluate(design).pair("pair").rulings
    return min(check.surplus_dB for ruling in rulings for check in ruling.checks)


def scored_surpluses(outcome):
    """What the search itself worked out for each option, found on its front by the option's costs."""
    rows = outcome.front.values
    costs = rows[:, [front.CHANGES, front.THICKNESS, front.MASS]].tolist()
    scores = dict(zip(map(tuple, costs), rows[:, front.SURPLUS].tolist(), strict=True))
    return [scores.get((len(one.changes), one.thickness_mm, one.mass_kg_m2)) for one in outcome.options]


@pytest.mark.parametrize("name", FAILING)
def test_every_option_gives_exactly_its_promised_result_on_its_own(name):
    """An option's `surplus_dB` comes from `evaluate`, so only its score shows an error of the search."""
    outcome = for_pair(FAILING[name], "pair", budget=BUDGET)
    scores = scored_surpluses(outcome)
    assert any(score is not None for score in scores)
    for option, score in zip(outcome.options, scores, strict=True):
        judged = evaluate(option.design).pair("pair")
        checks = [check for ruling in judged.rulings for check in ruling.checks]
        assert min(check.surplus_dB for check in checks) == option.surplus_dB
        # A score is less what a rule asks for beyond the project's margin, as DIN 4109 does for impact sound.
        beyond_margins = min(check.surplus_dB - check.margin_dB for check in checks)
        # An option near the model's data is offered even where a far one has pushed it off the front.
        assert score in (beyond_margins + option.design.margin_dB, None)
        assert judged.verdict == "pass"
    assert len({option.changes for option in outcome.options}) == len(outcome.options)


# The reference curves of ISO 717-1 and -2 from 100 to 3150 Hz, less their value at 500 Hz.
AIRBORNE_CURVE = np.array([33, 36, 39, 42, 45, 48, 51, 52, 53, 54, 55, 56, 56, 56, 56, 56]) - 52
IMPACT_CURVE = np.array([62, 62, 62, 62, 62, 62, 61, 60, 59, 58, 57, 54, 51, 48, 45, 42]) - 60


def rated_by_hand(spectrum, curve, sign):
    """The best position of the curve at which the unfavourable deviations sum to at most 32.0 dB."""
    levels = spectrum[BANDS.index(100) : BANDS.index(4000)].round(1)
    allowed = [at for at in range(120) if np.maximum(sign * (curve + at - levels), 0).sum().round(1) <= 32]
    return max(allowed) if sign > 0 else min(allowed)


@pytest.mark.parametrize(("name", "area_m2"), [("bare wall", 5 * 2.6), ("bare floor", 5 * 4)])
def test_an_options_promise_is_what_iso_12354_gives_by_hand(name, area_m2):
    """The flanks are tested at R = 42 dB, with Kij = 15 dB straight on and no path round the corner."""
    design, volume_m3 = FAILING[name], 5 * 4 * 2.6
    pair = design.pairs["pair"]
    buildups, flanks = {"between": design.buildups["between"]}, []
    measured = {"R": dict.fromkeys(map(str, BANDS), 42), "bare": True}
    for flank in pair.flanks:
        use = design.buildups[flank.buildup].use
        buildups[use] = parse(Buildup, {"use": use, "measured": measured})
        flanks.append(dataclasses.replace(flank, buildup=use, K_dB=JunctionValues(Ff=15, Fd=150, Df=150)))
    is_floor = pair.arrangement == "stacked"
    targets = [Limit(descriptor="DnT,w", limit_dB=52)]
    if is_floor:
        targets.append(Limit(descriptor="L'nT,w", limit_dB=50))
    design = design.changed(
        country=None,
        targets=tuple(targets),
        buildups=buildups,
        pairs={"pair": dataclasses.replace(pair, flanks=tuple(flanks))},
    )
    perimeter_m = 2 * (5 + area_m2 / 5)
    over_flanks = 10 ** (-(42 + 15) / 10) * perimeter_m / area_m2

    def surplus_by_hand(option):
        alone = assess(option.design.buildups["between"])
        R_apparent = -10 * np.log10(10 ** (-alone.R.spectrum / 10) + over_flanks)
        DnT = R_apparent + 10 * np.log10(0.32 * volume_m3 / area_m2)
        surpluses = [rated_by_hand(DnT, AIRBORNE_CURVE, 1) - 52]
        if is_floor:
            LnT = alone.Ln.spectrum - 10 * np.log10(0.032 * volume_m3)
            surpluses.append(50 - rated_by_hand(LnT, IMPACT_CURVE, -1))
        return min(surpluses)

    outcome = for_pair(design, "pair", budget=BUDGET)
    by_hand = [surplus_by_hand(option) for option in outcome.options]
    assert [option.surplus_dB for option in outcome.options] == by_hand
    assert scored_surpluses(outcome) == by_hand
    assert min(by_hand) >= design.margin_dB


def test_the_promise_holds_with_measurements_unlike_flanks_and_own_targets():
    design = FAILING["bare wall"]
    pair = design.pairs["pair"]
    floor, ceiling, outer, inner = pair.flanks
    flanks = (
        dataclasses.replace(floor, through="flank"),
        dataclasses.replace(ceiling, K_dB=JunctionValues(Ff=20)),
        dataclasses.replace(outer, receiver_buildup="inner"),
        dataclasses.replace(inner, buildup="between"),
    )
    tested = dataclasses.replace(design.buildups["between"], measured=Measured(Rw=33))
    design = design.with_record("buildups", "between", tested).changed(
        pairs={"pair": dataclasses.replace(pair, flanks=flanks, in_situ_correction=True)},
        targets=(Limit(descriptor="DnT,w + Ctr", limit_dB=42),),
    )
    options = for_pair(design, "pair", budget=BUDGET).options
    assert options
    assert [surplus(option.design) for option in options] == [option.surplus_dB for option in options]


def test_on_a_small_space_the_front_is_that_of_brute_force():
    design = FAILING["bare wall"]
    freedom = Freedom(locked=frozenset({("between", 0), *(("slab", i) for i in range(4))}))
    visible = {("between", "first"), ("slab", "last"), ("inner", "last"), ("outer", "last")}
    freedom = dataclasses.replace(freedom, visible=frozenset(visible))
    small = space.of_pair(design, design.pairs["pair"], limits_to_meet(design, "pair"), freedom, saving=False)
    points = set()
    for candidate in itertools.product(*(range(len(axis)) for axis in small.axes)):
        variant = small.variant(candidate)
        changed = variant.applied_to(design, "pair")
        added = [
            round(
                sum(
                    getattr(b, size) - getattr(design.buildups[k], size) for k, b in changed.buildups.items()
                ),
                4,
            )
            for size in ("thickness_mm", "mass_kg_m2")
        ]
        points.add((len(variant.changes), *added, -surplus(changed)))
    unbeaten = {
        p
        for p in points
        if not any(q != p and all(a <= b for a, b in zip(q, p, strict=True)) for q in points)
    }
    found = front.front(front.explore(small, 2)).values
    assert len(unbeaten) > 3
    assert {(c, t, m, -s) for c, t, m, s, _ in found.tolist()} == unbeaten


def test_locks_visible_timber_and_caps_are_kept():
    freedom = Freedom(
        locked=frozenset({("between", 1)}), visible=frozenset({("between", "last")}), max_thickness_mm=380
    )
    outcome = for_pair(FLOATING, "pair", freedom, BUDGET)
    assert outcome.options
    for option in outcome.options:
        floor = option.design.buildups["between"]
        assert floor.layers[1] == FLOATING.buildups["between"].layers[1]
        assert (floor.layers[-1].material, floor.thickness_mm <= 380) == ("clt", True)


def test_a_pair_with_room_to_spare_is_told_what_can_go_but_keeps_its_panel():
    design = two_rooms("floor", [*FLOOR, cavity(100, "resilient-hangers", 80), GYPSUM], "RS")
    outcome = for_pair(design, "pair")
    assert outcome.saving
    assert all(
        option.mass_kg_m2 < 0 and FLOOR[-1] in option.design.buildups["between"].layers
        for option in outcome.options
    )
    allowed = for_pair(design, "pair", Freedom(thinner_panel=True))
    assert min(o.thickness_mm for o in allowed.options) < min(o.thickness_mm for o in outcome.options)


def test_where_nothing_passes_the_nearest_is_given():
    design = FLOATING.changed(targets=(Limit(descriptor="DnT,w", limit_dB=100),))
    outcome = for_pair(design, "pair", budget=BUDGET)
    assert outcome.options == []
    assert surplus(design) < outcome.nearest.surplus_dB < 0


def test_a_pair_with_missing_flanks_is_promised_nothing():
    bare = FLOATING.with_record("pairs", "pair", dataclasses.replace(FLOATING.pairs["pair"], flanks=()))
    with pytest.raises(InputError, match="flanks are missing"):
        for_pair(bare, "pair")


def test_a_buildup_alone_is_brought_to_its_targets():
    results = [assess(o.design.buildups["between"]) for o in for_buildup(FLOATING, "between", 70, 45).options]
    assert results
    assert all(result.R.weighted >= 70 and result.Ln.weighted <= 45 for result in results)


@pytest.mark.parametrize("name", ["bare floor", "empty double wall"])
def test_the_options_reach_the_least_chance(name):
    design = FAILING[name].changed(least_chance=0.9)
    options = for_pair(design, "pair", budget=BUDGET).options
    assert options
    assert min(round(evaluate(option.design).pair("pair").chance, 2) for option in options) >= 0.9
