"""The ratings that a room's windows need. The formula gives an estimate, and the judge has the last word.

Rw and Rw + Ctr are sized apart, each against the checks that are written in it. Outer doors count as windows.
"""

import math
from collections.abc import Mapping, Set
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from acoustics.building.envelope import Part
from acoustics.building.octaves import thirds_or_octaves
from acoustics.building.opening import Opening
from acoustics.design.facade_checks import FacadeCheck
from acoustics.design.facade_room import FacadeRoom
from acoustics.design.judged import Need
from acoustics.requirements.verdicts import Criteria, worst
from acoustics.schema import LEVEL_RANGE_DB

# It lets in next to nothing, so what fails with it fails with any window.
_PERFECT_DB = 100
# Assumed: a vent that is yet to be chosen is sized this far above the windows, and lets in as much as 1 m².
VENT_ABOVE_DB = 10

# By façade. None stands for a limit that no window can meet.
Ratings = dict[str, int | None]
# The ids of façades whose windows are sized together, because their sound adds.
_Unit = tuple[str, ...]


class _Scope(NamedTuple):
    """The ids of the façades whose openings are sized in another way than usual."""

    keep_weaker: Set[str] = frozenset()  # a window stays as it is wherever the rating is above its own
    better_vents: Set[str] = frozenset()  # a vent is sized, although it has a rating

    def sizes(self, key: str, opening: Opening, part: Part) -> bool:
        return opening.kind != "vent" or part.Rw is None or key in self.better_vents


def _shifted(window: Opening, by_dB: float) -> Opening:
    """A window with the shape of this one's spectrum. A band that was not measured stays so."""
    assert window.R
    levels = {
        band: level if int(band) in window.R.unmeasured else min(max(level + by_dB, 0.1), LEVEL_RANGE_DB[1])
        for band, level in window.R.mapping().items()
    }
    return replace(window, R=thirds_or_octaves(levels))


def _data_sheet_limit(checks: list[FacadeCheck]) -> int:
    """What is asked of each window's own data sheet. It takes no margin, and needs no search."""
    return max((math.ceil(check.required_dB or 0) for check in checks if not check.result), default=0)


class _Search:
    """The least ratings in one symbol. All the windows of a unit go up or down by the same `shift`.

    Without `criteria`, it is enough that each façade as a whole just meets its limits. A rating must do for
    windows that are known by it alone, and also for those with the shape of any spectrum that was given.
    """

    def __init__(self, room: FacadeRoom, traffic: bool, criteria: Criteria | None, scope: _Scope) -> None:
        self._room, self._traffic, self._scope = room, traffic, scope
        self._criteria, self._counts_data_sheets = criteria or Criteria(), criteria is not None
        checks = {key: self._checks(room, key) for key in room.results}
        self._estimates = {
            key: self._estimate(checks[key])
            for key in room.results
            if checks[key] and any(scope.sizes(key, *opening) for opening in room.openings(key))
        }
        self._floors = {key: _data_sheet_limit(own) for key, own in checks.items()}
        if any(check.with_others for own in checks.values() for check in own):
            self._units: list[_Unit] = [tuple(room.results)] if self._estimates else []
        else:
            self._units = [(key,) for key in self._estimates]
        self._hopeless: set[tuple[str, int]] = set()

    def _checks(self, room: FacadeRoom, key: str) -> list[FacadeCheck]:
        own = [check for check in room.checks(key) if check.result or self._counts_data_sheets]
        return [check for check in own if check.required_dB is not None and check.traffic == self._traffic]

    def _estimate(self, checks: list[FacadeCheck]) -> int:
        margin = self._criteria.margin_dB
        ratings = [check.result.needs("windows", margin) for check in checks if check.result]
        fallback = max(check.required_dB or 0 for check in checks)
        return math.ceil(max((rating for rating in ratings if rating is not None), default=fallback) - 1e-9)

    def _ratings(self, shifts: Mapping[_Unit, int]) -> dict[str, int]:
        return {
            key: min(max(self._estimates[key] + shift, self._floors[key], 0), _PERFECT_DB)
            for unit, shift in shifts.items()
            for key in unit
            if key in self._estimates
        }

    def _product(self, key: str, opening: Opening, part: Part, rating: int, same_shape: bool) -> Opening:
        """What takes an opening's place, where the windows have this rating."""
        given = part.rating(self._traffic) or 0
        if not self._scope.sizes(key, opening, part):
            return opening
        if opening.kind == "vent":
            return replace(opening, Dnew=rating + VENT_ABOVE_DB, Ctr=0, Dne=None)
        if key in self._scope.keep_weaker and given < rating:
            return opening
        if same_shape and opening.R:
            return _shifted(opening, rating - given)
        return replace(opening, Rw=rating, Ctr=0, R=None)

    def _trial(self, ratings: Mapping[str, int], same_shape: bool) -> FacadeRoom:
        openings = {
            key: tuple(
                self._product(key, *opening, rating, same_shape) for opening in self._room.openings(key)
            )
            for key, rating in ratings.items()
        }
        return replace(self._room, criteria=self._criteria).with_openings(openings)

    def _missed(self, ratings: Mapping[str, int]) -> set[tuple[str, int]]:
        """The checks that these ratings do not pass, each as its façade and its place among that one's."""
        trials = [self._trial(ratings, same_shape=False)]
        if any(opening.R for key in ratings for opening, _ in self._room.openings(key)):
            trials.append(self._trial(ratings, same_shape=True))
        return {
            (key, place)
            for trial in trials
            for key in trial.results
            for place, check in enumerate(self._checks(trial, key))
            if check.falls_short(self._criteria)
        }

    def _short_units(self, shifts: Mapping[_Unit, int]) -> set[_Unit]:
        short = {key for key, _ in self._missed(self._ratings(shifts)) - self._hopeless}
        return {unit for unit in self._units if not short.isdisjoint(unit)}

    def least(self) -> Ratings:
        """For each façade that has a check in this symbol and something to size."""
        shifts = dict.fromkeys(self._units, 0)
        if not shifts:
            return {}
        if self._short_units(shifts):
            self._hopeless = self._missed(dict.fromkeys(self._estimates, _PERFECT_DB))
            shifts = self._raised(shifts)
        lost = {key for key, _ in self._hopeless}
        # A unit that had to be raised is known to fall short with less.
        untried = {unit for unit, shift in shifts.items() if shift == 0 and not lost.issuperset(unit)}
        ratings = self._ratings(self._lowered(shifts, untried))
        return {key: None if key in lost else rating for key, rating in ratings.items()}

    def _raised(self, shifts: dict[_Unit, int]) -> dict[_Unit, int]:
        """Until every unit passes all that it can."""
        while short := self._short_units(shifts):
            shifts = shifts | {unit: shifts[unit] + 1 for unit in short}
        return shifts

    def _lowered(self, shifts: dict[_Unit, int], sinking: set[_Unit]) -> dict[_Unit, int]:
        """For as long as these units still pass."""
        while sinking := {unit for unit in sinking if self._can_sink(unit, shifts[unit])}:
            sinking -= self._short_units(shifts | {unit: shifts[unit] - 1 for unit in sinking})
            shifts = shifts | {unit: shifts[unit] - 1 for unit in sinking}
        return shifts

    def _can_sink(self, unit: _Unit, shift: int) -> bool:
        return self._ratings({unit: shift - 1}) != self._ratings({unit: shift})


class WindowSizing:
    """What the windows of one room's façades need. Ratings are by whether they have Ctr, then by façade."""

    def __init__(self, room: FacadeRoom) -> None:
        self._room = room

    def _least(self, criteria: Criteria | None, scope: _Scope) -> dict[bool, Ratings]:
        return {traffic: _Search(self._room, traffic, criteria, scope).least() for traffic in (False, True)}

    @cached_property
    def bare(self) -> dict[bool, Ratings]:
        """With which the façades just meet their limits. A limit on each window is left aside."""
        return self._least(None, _Scope())

    @cached_property
    def safe(self) -> dict[bool, Ratings]:
        """With which they pass every check. In a façade that passes now, a weaker window stays."""
        return self._least(self._room.criteria, _Scope(self._passing, self.better_vents))

    @cached_property
    def _passing(self) -> set[str]:
        room = self._room
        return {key for key in room.results if worst(check.verdict for check in room.checks(key)) == "pass"}

    @cached_property
    def better_vents(self) -> set[str]:
        """The façades that no window can make pass beside the room's present vents, which are then sized."""
        room = self._room
        if not any(result.side.of("vents") for result in room.results.values()):
            return set()
        best = self._with_perfect_openings
        return {
            key for key in room.results if any(check.falls_short(room.criteria) for check in best.checks(key))
        }

    def safe_ratings(self, key: str) -> dict[bool, int | None]:
        return {traffic: ratings[key] for traffic, ratings in self.safe.items() if key in ratings}

    def _stays(self, key: str, part: Part) -> bool:
        """Whether a window is weaker than the rating that was found, but its façade passes with it."""
        asked = self.safe_ratings(key).items()
        return key in self._passing and any((part.rating(traffic) or 0) < (dB or 0) for traffic, dB in asked)

    def keeps_a_weaker_window(self, key: str) -> bool:
        return any(self._stays(key, part) for part in self._room.results[key].windows)

    @cached_property
    def _with_perfect_openings(self) -> FacadeRoom:
        def perfect(opening: Opening, part: Part) -> Opening:
            if opening.kind != "vent":
                return replace(opening, Rw=_PERFECT_DB, Ctr=0, R=None)
            if part.Rw is None:
                return replace(opening, Dnew=_PERFECT_DB, Ctr=0)
            if part.Ctr is None:
                return replace(opening, Ctr=(part.rating(True) or 0) - part.Rw)
            return opening

        room = self._room
        return room.with_openings(
            {key: tuple(perfect(*opening) for opening in room.openings(key)) for key in room.results}
        )

    def needs(self, key: str) -> list[tuple[Opening, Need]]:
        """What each opening of one façade must have."""
        return [(opening, self._need(key, opening, part)) for opening, part in self._room.openings(key)]

    def _need(self, key: str, opening: Opening, part: Part) -> Need:
        if not self._room.checks(key):
            return Need("no-requirement")
        if not _Scope(better_vents=self.better_vents).sizes(key, opening, part):
            return self._need_of_rated_vent(key, part)
        if key in self._passing:
            return self._need_in_passing_facade(key, opening, part)
        ratings, at_best = self.safe_ratings(key), self._with_perfect_openings.checks(key)
        if None in ratings.values():
            return Need("none")
        if any(check.gaps or check.verdict == "unknown" for check in at_best):
            return Need("unknown")
        above = VENT_ABOVE_DB if opening.kind == "vent" else 0
        least = {traffic: (rating or 0) + above for traffic, rating in ratings.items()}
        return Need("enough", least.get(False), least.get(True))

    def _need_in_passing_facade(self, key: str, window: Opening, part: Part) -> Need:
        """It is never more than the window has."""
        if window.spectrum and self._stays(key, part):
            return Need("as given")
        ratings = self.safe_ratings(key).items()
        least = {traffic: min(rating or 0, part.rating(traffic) or 0) for traffic, rating in ratings}
        return Need("enough", least.get(False), least.get(True))

    def _need_of_rated_vent(self, key: str, vent: Part) -> Need:
        """The windows were sized beside it, with the assumed Ctr if it has none."""
        if vent.Ctr is None and any(check.traffic for check in self._room.checks(key)):
            return Need("enough", vent.Rw, vent.rating(traffic=True))
        return Need("as given")
