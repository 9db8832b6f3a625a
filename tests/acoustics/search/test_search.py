import dataclasses
import itertools

import pytest

from acoustics.building.rooms import JunctionValues
from acoustics.design.evaluate import evaluate
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Measured
from acoustics.requirements.limits import Limit
from acoustics.schema import InputError
from acoustics.search import front, space
from acoustics.search.moves import Freedom
from acoustics.search.options import for_buildup, for_pair, limits_to_meet
from tests.designs import FAILING, FLOOR, GYPSUM, cavity, two_rooms

BUDGET = 8000
FLOATING = FAILING["screed without ballast"]


def surplus(design):
    rulings = evaluate(design).pair("pair").rulings
    return min(check.surplus_dB for ruling in rulings for check in ruling.checks)


@pytest.mark.parametrize("name", FAILING)
def test_every_option_gives_exactly_its_promised_result_on_its_own(name):
    outcome = for_pair(FAILING[name], "pair", budget=BUDGET)
    assert outcome.options
    for option in outcome.options:
        assert surplus(option.design) == option.surplus_dB
        assert evaluate(option.design).pair("pair").verdict == "pass"
    assert len({option.changes for option in outcome.options}) == len(outcome.options)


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
