"""What holds for any floor plan."""

import itertools
import random

import pytest
import shapely

from acoustics import evaluate, from_document, to_document
from acoustics.design.alike import judge_all
from cltweb.projects import example
from tests import plans

SEEDS = range(12)


def outcome(storeys):
    """By the two rooms: the area, and the ratings in each of them."""
    results, found = evaluate(plans.design(*storeys)), {}
    for judged in results.pairs.values():
        result, pair = judged.result, judged.result.pair
        for heard, one in ((pair.receiver, result), (pair.source, result.reverse)):
            levels = [float(q.spectrum[3:19].mean()) for q in (one.DnT, one.LnT) if q]
            found[frozenset((pair.source, pair.receiver)), heard] = [result.area_m2, *levels]
    for room, facades in itertools.groupby(results.design.facades.values(), lambda facade: facade.room):
        found[room] = sorted(facade.area_m2 for facade in facades)
    return found


def assert_same(first, second):
    assert first.keys() == second.keys()
    for key, values in first.items():
        assert values == pytest.approx(second[key], abs=0.03), key


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_moving_or_mirroring_a_plan_changes_no_result(seed):
    storeys, chance = plans.random_storeys(seed), random.Random(seed)
    far = plans.moved(storeys, chance.uniform(0, 360), (4.5e6, -5e6), chance.choice([1, -1]))
    assert_same(outcome(storeys), outcome(far))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_rooms_and_corners_changes_no_result(seed):
    storeys = plans.random_storeys(seed)

    def rewritten(corners):
        """From another corner, the other way round, closed, and with a point on an edge."""
        corners = (corners[2:] + corners[:2])[::-1]
        middle = [(a + b) / 2 for a, b in zip(*corners[:2], strict=True)]
        return [corners[0], middle, *corners[1:], corners[0]]

    others = [
        {key: one | {"outline_m": rewritten(one["outline_m"])} for key, one in reversed(rooms.items())}
        for rooms in storeys
    ]
    assert_same(outcome(storeys), outcome(others))


@pytest.mark.parametrize("seed", SEEDS)
def test_found_pairs_are_sound_typed_pairs_with_all_their_flanks(seed):
    design = plans.design(*plans.random_storeys(seed))
    assert not design.found.errors
    typed = evaluate(from_document(to_document(design.whole)))
    for key, judged in evaluate(design).pairs.items():
        assert not judged.result.obstacles, key
        assert judged.verdict == typed.pairs[key].verdict


@pytest.mark.parametrize("seed", SEEDS)
def test_rooms_of_two_dwellings_above_one_another_are_paired_with_their_whole_edge(seed):
    storeys = plans.random_storeys(seed)
    pairs = plans.design(*storeys).found.pairs
    for below, above in itertools.pairwise(storeys):
        for upper, lower in itertools.product(above, below):
            common = shapely.Polygon(above[upper]["outline_m"]) & shapely.Polygon(below[lower]["outline_m"])
            assert (f"{upper}|{lower}" in pairs) == (common.area >= 1)
            if pair := pairs.get(f"{upper}|{lower}"):
                edge = sum(part.length for part in shapely.get_parts(common) if part.area)
                assert pair.area_m2 == pytest.approx(common.area, abs=0.001)
                assert sum(flank.length_m for flank in pair.flanks) == pytest.approx(edge, abs=0.3)


def test_like_pairs_and_facades_have_the_verdict_that_each_has_alone():
    design = example.block()
    results, groups = evaluate(design), judge_all(design)
    assert len(groups) < (len(results.pairs) + len(results.facades)) / 2
    listed = [(group, key) for group in groups for key in group.keys]
    assert sorted(key for _, key in listed) == sorted([*results.pairs, *results.facades])
    for group, key in listed:
        alone = getattr(results, group.kind.name)[key]
        assert (alone.verdict, alone.surplus_dB) == (group.judged.verdict, group.judged.surplus_dB)
