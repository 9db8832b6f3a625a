"""How far pairs fall short of their limits, each in a state of its own.

The judge says whether a pair passes. What is added here only guides the search where it does not.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from acoustics.bands import BANDS, Array
from acoustics.building import trust
from acoustics.building.batches import Rows
from acoustics.building.doors import door_insulations, opening_insulation
from acoustics.building.geometry import possible_layouts
from acoustics.building.path_batch import PathBatch
from acoustics.building.path_energies import OpeningEnergies
from acoustics.building.transmission import buildup_keys
from acoustics.design import pair_checks
from acoustics.design.alike import Alike
from acoustics.design.judgement import Judgement
from acoustics.design.limit_tests import LimitTest, chance_of_both, judge_doors, judge_pairs
from acoustics.ratings import Sound, unrounded, weighted_unrounded
from acoustics.requirements.descriptors import Rating, ratings_of
from acoustics.requirements.verdicts import chance_of, is_unlikely
from acoustics.search.aims import roles
from acoustics.search.project.paths import PathTables, SearchedPair
from acoustics.search.project.space import BESIDE, DECIDING, UNRATED_DB, Space, Vectors
from acoustics.search.project.versions import SYMMETRICAL

# To guide the search: a chance that is too low by one counts as this many decibels.
_DB_PER_CHANCE = 10.0
# Likewise: the step from nearly passing to passing counts as this much.
_WORTH_OF_A_PASS_DB = 1.0


class _Aim(NamedTuple):
    """A limit on the pairs as they are or `uncovered`, and the column in which its shortfall counts."""

    test: LimitTest
    uncovered: bool
    column: int


@dataclass(frozen=True, eq=False)
class _Item:
    """A pair as it is judged now, and the axis of each opening that can change, by its index."""

    searched: SearchedPair
    judged: Judgement
    opening_axes: Mapping[int, int]

    def tests(self) -> Iterator[tuple[int, LimitTest]]:
        """Each with its column."""
        yield from ((DECIDING, test) for test in self.judged.tests)
        if "beside" in roles(self.judged.design):
            yield from ((BESIDE, test) for test in self.judged.tests_of("beside"))


class _Doors(NamedTuple):
    """The openings of some pairs, and how their doors stand against their own limits."""

    energies: OpeningEnergies
    shortfall: Array  # by pair and column
    chance: Array


def _smooth(rating: Rating, paths: PathBatch) -> Array:
    """A rating with its fraction of a decibel, signed so that more is better."""
    spectra = np.nan_to_num(paths.rated(rating.quantity).spectra)
    if rating.term and not rating.is_class:
        return rating.sign * unrounded(spectra, rating.sound, rating.term) + 0.5
    return rating.sign * weighted_unrounded(spectra, rating.sound)


def _fraction(paths: PathBatch, descriptor: str, values: Array) -> Array:
    """How near each whole value is to the next better one."""
    ratings = ratings_of(descriptor)
    smooth = np.max([_smooth(rating, paths) for rating in ratings], axis=0)
    return np.clip(smooth - ratings[0].sign * values, 0, 0.99)


class Pairs:
    """Like pairs with the same variables are one item. `keys` has its pairs, and `axes` what it rests on."""

    work_per_item, work_per_batch = 1, 80

    def __init__(self, space: Space, groups: Sequence[Alike]) -> None:
        self._space, self._criteria = space, space.design.criteria
        self.keys: list[list[str]] = []
        self.axes: list[list[int]] = []
        self._items: list[_Item] = []
        for group in groups:
            assert isinstance(group.judged, Judgement)
            if group.judged.tests_of(*roles(space.design)):
                self._add_items(group.keys, group.judged)
        self._other_ends = self._add_other_ends()
        searched = [item.searched for item in self._items]
        self.tables = PathTables(space, searched, uncertain=bool(self._criteria.least_chance))
        self._may_turn = np.array([pair.may_turn for pair in searched], dtype=bool)
        self._doors_of = functools.cache(self._fit_doors)
        self._aims = self._gather_aims()
        self._fixed_chance = np.array([self._chance_of_unmodelled(item) for item in self._items])
        self._tightened_dB = np.zeros(len(self._items))

    def _add_items(self, keys: Sequence[str], judged: Judgement) -> None:
        keys_by_variables: dict[object, list[str]] = {}
        for key in keys:
            searched = self._searched(key, judged)
            openings = self._space.variables.of_openings("pairs", key)
            same = (
                searched.junction_axes,
                searched.may_turn,
                searched.flanks_may_turn,
                tuple(openings.items()),
            )
            if same not in keys_by_variables:
                self.keys.append(keys_by_variables.setdefault(same, []))
                buildups = sorted(self._space.axis_of[used] for used in buildup_keys(searched.pair))
                self.axes.append([*buildups, *dict.fromkeys([*searched.junction_axes, *openings.values()])])
                self._items.append(_Item(searched, judged, openings))
            keys_by_variables[same].append(key)

    def _add_other_ends(self) -> dict[int, list[int]]:
        """A typed pair's larger room may run on at either end. The other ends are items that nobody sees."""
        design, other_ends = self._space.design, defaultdict(list)
        for number, item in enumerate(self._items[:]):
            if item.searched.key not in design.pairs:
                continue
            for sizes in possible_layouts(item.searched.pair, design.rooms):
                if sizes != item.searched.sizes:
                    other_ends[number].append(len(self._items))
                    self._items.append(replace(item, searched=replace(item.searched, sizes=sizes)))
        return other_ends

    def _searched(self, key: str, judged: Judgement) -> SearchedPair:
        design, variables, sizes = self._space.design, self._space.variables, judged.result.layout
        pair = design.whole.pairs[key]
        if key in design.pairs:
            axes = variables.of_flanks(key, pair, sizes)
            junctions = tuple(axes[index] for index in range(len(pair.flanks)))
            return SearchedPair(key, pair, sizes, junctions, False, ((False, False),) * len(junctions))
        joints = design.found.joints[key]
        junctions = tuple(variables.of_joint(key, index, joint) for index, joint in enumerate(joints))
        flanks_may_turn = []
        for flank, joint in zip(pair.flanks, joints, strict=True):
            outside = joint.kind.endswith("external")
            source, receiver = flank.buildup, flank.effective_receiver_buildup
            flanks_may_turn.append(
                (self._is_inner_wall(source, outside), self._is_inner_wall(receiver, outside))
            )
        rooms = design.found.located[pair.source], design.found.located[pair.receiver]
        is_fixed = any(override.faces for room in rooms for override in room.overrides)
        may_turn = not is_fixed and self._is_inner_wall(pair.separating, any(room.outdoors for room in rooms))
        return SearchedPair(key, pair, sizes, junctions, may_turn, tuple(flanks_may_turn))

    def _is_inner_wall(self, buildup: str, at_the_facade: bool) -> bool:
        """Whether a build-up can stand either way round in this place."""
        design = self._space.design
        outer = design.floorplan.elements.get("external_wall") if design.floorplan else None
        return design.buildups[buildup].use == "wall" and not (at_the_facade and buildup == outer)

    def _gather_aims(self) -> dict[_Aim, np.ndarray]:
        """Each with a flag for each item that it holds for."""
        aims: dict[_Aim, np.ndarray] = defaultdict(lambda: np.zeros(len(self._items), dtype=bool))
        for number, item in enumerate(self._items):
            result = item.judged.result
            for column, test in item.tests():
                if test.limit.part == "door" or not pair_checks.is_modelled(result, test):
                    continue
                test = LimitTest(test.demand._replace(stand_in=False), test.reading).for_area(result.area_m2)
                aims[_Aim(test, False, column)][number] = True
                if test.discounts_coverings and result.has_soft_covering:
                    aims[_Aim(test, True, column)][number] = True
        return aims

    def _chance_of_unmodelled(self, item: _Item) -> float:
        """That of a stated impact level, which no change moves; NaN for a pair that never gets a chance."""
        result = item.judged.result
        if any(trust.obstacles(replace(result.pair, openings=()), result.layout, result.buildups)):
            return np.nan
        tests = [test for test in item.judged.tests if not pair_checks.is_modelled(result, test)]
        checks = [check for test in tests for check in pair_checks.checks(result, [test], self._criteria)]
        return min((check.chance or 1 for check in checks), default=1)

    def tighten(self, item: int, by_dB: float) -> None:
        self._tightened_dB[item] += by_dB

    def similarity(self, item: int) -> object:
        """Items for which this is equal tend to need the same changes."""
        pair = self._items[item].searched.pair
        return pair.separating, bool(pair.openings)

    def _fit_doors(self, number: int, values: tuple[int, ...]) -> _Doors:
        """One item's openings, with these values of their variables."""
        item = self._items[number]
        openings = list(item.judged.result.pair.openings)
        for (index, axis), value in zip(item.opening_axes.items(), values, strict=True):
            openings[index] = self._space.variables[axis].values[value]
        shortfall, chance = np.zeros((1, 2)), np.ones(1)
        if not all(map(opening_insulation, openings)):
            shortfall[0, DECIDING] = UNRATED_DB
        doors = door_insulations(list(dict.fromkeys(openings)))
        for column, test in item.tests():
            if test.limit.part == "door":
                verdicts = judge_doors(test, doors, self._criteria).verdicts
                shortfall[0, column] += verdicts.lacking_dB.sum()
                if column == DECIDING:
                    chance = np.fmin.reduce(verdicts.chance, initial=chance[0], keepdims=True)
        return _Doors(OpeningEnergies.of([openings], [item.judged.result.area_m2]), shortfall, chance)

    def _doors(self, items: Rows, vectors: Vectors) -> _Doors:
        count = len(items)
        energies = OpeningEnergies(
            np.ones(count), np.zeros((count, len(BANDS))), np.zeros((count, len(BANDS)))
        )
        doors = _Doors(energies, np.zeros((count, 2)), np.ones(count))
        for row, number in enumerate(items.tolist()):
            item = self._items[number]
            if item.searched.pair.openings:
                own = self._doors_of(number, tuple(vectors[row, list(item.opening_axes.values())].tolist()))
                energies.wall_share[row] = own.energies.wall_share[0]
                energies.airborne[row], energies.vents[row] = own.energies.airborne[0], own.energies.vents[0]
                doors.shortfall[row], doors.chance[row] = own.shortfall[0], own.chance[0]
        return doors

    def shortfalls(self, items: Rows, vectors: Vectors) -> Array:
        """For each item in the state beside it, two columns: zero where it passes, and else about in dB.

        The worst counts of the ends at which a room may run on, and of both ways round for a changed wall.
        """
        trials = [(row, item, 0) for row, item in enumerate(items.tolist())]
        for row, item in enumerate(items.tolist()):
            if item in self._other_ends and (vectors[row] != self._space.start).any():
                trials += [(row, other, 0) for other in self._other_ends[item]]
        versions = vectors[np.arange(len(items)), self.tables.separating_axis[items]]
        lopsided = self.tables.versions().weaker_face[versions] != SYMMETRICAL
        both_ways = self._may_turn[items] & lopsided & (versions >= self._space.fixed)
        trials += [(row, items[row], 1) for row in np.flatnonzero(both_ways).tolist()]
        rows, tried, turned = np.array(trials).T
        worst = np.zeros((len(items), 2))
        np.maximum.at(worst, rows, self._shortfalls(tried, vectors[rows], turned))
        return worst

    def _shortfalls(self, items: Rows, vectors: Vectors, turned: Rows) -> Array:
        doors = self._doors(items, vectors)
        batch = functools.cache(functools.partial(self.tables.batch, items, vectors, turned, doors.energies))
        shortfall, fixed_chance = doors.shortfall, self._fixed_chance[items]
        tightened = self._tightened_dB[items] if self._tightened_dB.any() else None
        fractions: dict[object, Array] = {}
        # Each chance has two rows: as the judge finds it, and a smooth guide that is a little lower.
        chances: list[tuple[Sound, Array]] = [
            ("airborne", doors.chance[None]),
            ("impact", fixed_chance[None]),
        ]
        for (test, uncovered, column), holds in self._aims.items():
            if not (applies := holds[items]).any():
                continue
            values, verdicts, _ = judge_pairs(test, batch(uncovered), self._criteria, tightened_dB=tightened)
            heard = test.view(batch(uncovered))
            key = heard, test.limit.descriptor, test.reading
            if key not in fractions:
                fractions[key] = _fraction(heard, test.limit.descriptor, values.value)
            lacking = verdicts.lacking_dB
            shortfall[:, column] += np.where(applies & (lacking > 0), np.ceil(lacking) - fractions[key], 0)
            if values.sigma_dB is None:
                continue
            guide = chance_of(verdicts.surplus_dB + fractions[key] - 1, values.sigma_dB)
            chance = np.where(applies, [verdicts.chance, guide], 1)
            if column == DECIDING:
                chances.append((test.limit.sound, chance))
            else:
                shortfall[:, column] += self._lack_of_chance(np.where(np.isnan(fixed_chance), np.nan, chance))
        if self._criteria.least_chance:
            shortfall[:, DECIDING] += self._lack_of_chance(chance_of_both(chances))
        return np.where(shortfall > 0, shortfall + _WORTH_OF_A_PASS_DB, 0)

    def _lack_of_chance(self, chances: Array) -> Array:
        least, exact, guide = self._criteria.least_chance or 0, chances[0], chances[-1]
        return np.where(is_unlikely(exact, least), _DB_PER_CHANCE * (least - guide), 0)
