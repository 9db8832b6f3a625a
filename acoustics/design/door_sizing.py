"""The Rw that a pair's doors need. The pair is judged with every rating at once, and the least is taken."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import energy
from acoustics.building import trust
from acoustics.building.batches import take
from acoustics.building.doors import given_rating, is_door, opening_insulation, rated_insulation
from acoustics.building.flanking import PairResult
from acoustics.building.opening import Opening
from acoustics.building.path_batch import PathBatch
from acoustics.building.path_energies import OpeningEnergies
from acoustics.design.judged import Need
from acoustics.design.limit_tests import LimitTest, chance_of_both, judge_doors, judge_pairs
from acoustics.design.pair_checks import versions_for
from acoustics.ratings import Quantity, Sound
from acoustics.requirements.verdicts import Criteria, Verdicts, is_unlikely

RATINGS = range(10, 71)
# Assumed: nobody makes a better door or window than this, not even as two in a row.
BEST_PRODUCT_DB = 60

Mask = NDArray[np.bool_]  # by rating


class DoorRatings(NamedTuple):
    """The least Rw for all of a pair's doors alike. Either is None where no door can do it."""

    bare: int | None  # just meets the airborne limits, with what the rule wants in hand
    safe: int | None  # the pair passes, or where no door does that, the limits with the doors in them do
    for_the_chance: bool  # the margin alone would ask for less


@functools.lru_cache(maxsize=64)
def _doors_of_every_rating(Ctr: float | None) -> list[Quantity | None]:
    return [rated_insulation(rating, Ctr) for rating in RATINGS]


@functools.lru_cache(maxsize=64)
def _doors_like(door: Opening) -> list[Quantity | None]:
    """With the shape of this one's spectrum."""
    own, given = opening_insulation(door), given_rating(door)
    if own is None or given is None or not door.spectrum:
        return _doors_of_every_rating(door.Ctr)
    return [
        Quantity.of(own.spectrum + rating - given, "airborne", own.basis, own.sigma_dB) for rating in RATINGS
    ]


def _least(enough: Mask) -> int | None:
    return RATINGS[int(enough.argmax())] if enough.any() else None


def sizes_the_door(test: LimitTest) -> bool:
    """Whether a limit is about the door, or about the airborne sound through the wall with it."""
    return test.limit.sound == "airborne" and test.limit.part != "wall"


def _with_weaker_kept(door: Opening, versions: list[Quantity | None]) -> list[Quantity | None]:
    own, given = opening_insulation(door), given_rating(door) or 0
    return [own if given < rating else other for rating, other in zip(RATINGS, versions, strict=True)]


class _Products:
    """A pair with one range of products for its doors: each door's version for each of `RATINGS`."""

    def __init__(
        self, result: PairResult, doors: Sequence[Opening], versions: list[list[Quantity | None]]
    ) -> None:
        self.versions = versions
        present = take(result.batch.openings, np.full(len(RATINGS), result.row))
        through = present.vents
        for door, own in zip(doors, versions, strict=True):
            spectra = np.array([version.spectrum for version in own if version])
            through = through + door.total_area_m2 / result.area_m2 * energy(-spectra)
        self._openings: OpeningEnergies = replace(present, airborne=through)
        self._batches: dict[PairResult, PathBatch] = {}

    def batch(self, pair: PairResult, uncertain: bool) -> PathBatch:
        if pair not in self._batches:
            paths = pair.batch if uncertain else pair.batch.without_uncertainty
            self._batches[pair] = paths.with_each(pair.row, self._openings)
        return self._batches[pair]


class _Trials:
    """A pair with its doors at each of `RATINGS`.

    A rating must do for a door that is known by it alone, with any Ctr that was typed, and also for one
    with the shape of any spectrum that was given.
    With `keep_weaker`, a door stays as it is wherever the rating is above its own.
    """

    def __init__(self, result: PairResult, uncertain: bool, keep_weaker: bool) -> None:
        self._result, self._uncertain = result, uncertain
        doors = [opening for opening in result.pair.openings if is_door(opening)]
        ranges = [[_doors_of_every_rating(door.Ctr) for door in doors]]
        if any(door.spectrum for door in doors):
            ranges.append([_doors_like(door) for door in doors])
        if keep_weaker:
            ranges = [list(map(_with_weaker_kept, doors, versions)) for versions in ranges]
        self._products = [_Products(result, doors, versions) for versions in ranges]

    def verdicts(self, test: LimitTest, project: Criteria, at_worst: bool = False) -> list[Verdicts]:
        """Of each door against its own limit, or of each version of the pair against another."""
        test = test.for_area(self._result.area_m2)
        if test.limit.part == "door":
            doors = [versions for products in self._products for versions in products.versions]
            return [judge_doors(test, versions, project).verdicts for versions in doors]
        pairs = [pair.at_worst if at_worst else pair for pair in versions_for(self._result, test)]
        batches = [products.batch(pair, self._uncertain) for products in self._products for pair in pairs]
        return [judge_pairs(test, batch, project).verdicts for batch in batches]

    def has_unknown_value(self, tests: Sequence[LimitTest]) -> bool:
        """Whether the value for any of these tests is unknown, whatever the rating."""
        return any(
            np.isnan(own.surplus_dB).all() for test in tests for own in self.verdicts(test, Criteria())
        )

    def passes(self, tests: Sequence[LimitTest], project: Criteria) -> Mask:
        """Where each of these tests is passed, as if nothing else about the pair were in doubt."""
        passes = np.ones(len(RATINGS), dtype=bool)
        for test in tests:
            for verdicts in self.verdicts(test, project):
                passes &= verdicts.passes
        return passes

    def holds_at_worst(self, tests: Sequence[LimitTest]) -> Mask:
        """Where no test fails on the least favourable reading of a wall that is known only by its test."""
        holds = np.ones(len(RATINGS), dtype=bool)
        if not self._result.is_opaque:
            return holds
        for test in tests:
            for verdicts in self.verdicts(test, Criteria(), at_worst=True):
                holds &= ~verdicts.fails
        return holds

    def pair_passes(self, tests: Sequence[LimitTest], project: Criteria) -> Mask:
        """Where all tests are passed, and the least chance holds for them together too."""
        passes = self.passes(tests, project) & self.holds_at_worst(tests)
        if not project.least_chance:
            return passes
        chances: list[tuple[Sound, NDArray]] = [
            (test.limit.sound, verdicts.chance) for test in tests for verdicts in self.verdicts(test, project)
        ]
        return passes & ~is_unlikely(chance_of_both(chances), project.least_chance)


class DoorSizing:
    """For a pair with doors, and its binding tests. Some of those must be ones that `sizes_the_door`."""

    def __init__(self, result: PairResult, tests: Sequence[LimitTest], project: Criteria) -> None:
        self._result, self._tests, self._project = result, tests, project
        self._door_tests = [test for test in tests if sizes_the_door(test)]
        self._trials = _Trials(result, bool(project.least_chance), keep_weaker=False)

    @property
    def ratings(self) -> DoorRatings | None:
        """None where the result with the doors cannot be computed."""
        if self._trials.has_unknown_value(self._door_tests):
            return None
        bare = _least(self._trials.passes(self._door_tests, Criteria()))
        if not self._project.least_chance:
            return DoorRatings(bare, self._safe_Rw, for_the_chance=False)
        by_margin = _least(self._trials.passes(self._door_tests, Criteria(self._project.margin_dB)))
        return DoorRatings(bare, self._safe_Rw, for_the_chance=self._safe_Rw != by_margin)

    @cached_property
    def _passing_Rw(self) -> int | None:
        """With which the whole pair passes. It is not worth an unheard-of door to mend its impact sound."""
        rating = _least(self._trials.pair_passes(self._tests, self._project))
        if rating is not None and rating > max(BEST_PRODUCT_DB, self._airborne_Rw or 0):
            return None
        return rating

    @cached_property
    def _airborne_Rw(self) -> int | None:
        passes = self._trials.passes(self._door_tests, self._project)
        return _least(passes & self._trials.holds_at_worst(self._door_tests)) or _least(passes)

    @property
    def _safe_Rw(self) -> int | None:
        return self._passing_Rw or self._airborne_Rw

    @property
    def _has_other_obstacles(self) -> bool:
        """Whether something besides the doors keeps their limits from a verdict."""
        result = self._result
        return (
            any(trust.obstacles_besides_doors(result.pair, result.layout, result.buildups))
            or self._trials.has_unknown_value(self._door_tests)
            or not self._trials.holds_at_worst(self._door_tests).any()
        )

    @cached_property
    def need(self) -> Need:
        """What all the doors alike must have."""
        ratings = self.ratings
        if ratings and ratings.bare is None:
            return Need("none")
        if self._has_other_obstacles:
            return Need("unknown")
        if self._safe_Rw is None:
            return Need("none")
        return Need("enough" if self._passing_Rw else "not alone", self._safe_Rw)

    def needs(self, passes_now: bool) -> dict[Opening, Need]:
        """What each door must have. In a pair that passes, none is asked for more than it has."""
        doors = [opening for opening in self._result.pair.openings if is_door(opening)]
        if passes_now and any((given_rating(door) or 0) < (self._passing_Rw or np.inf) for door in doors):
            return self._needs_as_designed(doors)
        return dict.fromkeys(doors, self.need)

    def _needs_as_designed(self, doors: list[Opening]) -> dict[Opening, Need]:
        """The weaker doors stay, and the others are sized beside them."""
        trials = _Trials(self._result, bool(self._project.least_chance), keep_weaker=True)
        rating = _least(trials.pair_passes(self._tests, self._project)) or np.inf
        needs = {}
        for door in doors:
            if door.spectrum and (given_rating(door) or 0) < rating:
                needs[door] = Need("as given")
            else:
                needs[door] = Need("enough", min(given_rating(door) or 0, rating))
        return needs
