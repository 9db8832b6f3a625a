"""A façade against its required values."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from acoustics.building.facade_insulation import FacadeResult
from acoustics.building.opening import Opening
from acoustics.design import facade_words
from acoustics.design.design import Design
from acoustics.design.facade_checks import FacadeCheck, own_check
from acoustics.design.facade_room import UNLIKELY_ROOM, FacadeRoom
from acoustics.design.judged import CheckRow, Figure, Judged, Need
from acoustics.design.window_sizing import WindowSizing
from acoustics.language import say
from acoustics.ratings import Quantity
from acoustics.requirements.verdicts import WORST_FIRST, Criteria, Verdict


@dataclass(frozen=True, eq=False)
class FacadeJudgement(Judged):
    """`result` is against the façade's own requirement. `further` are the rules' and the room's checks.

    `room_sizing` is that of all its room's façades, among which it has the id `key`.
    """

    result: FacadeResult
    margin_dB: float
    further: tuple[FacadeCheck, ...] = ()
    least_chance: float | None = None
    room_sizing: WindowSizing | None = field(default=None, repr=False)
    key: str = ""

    @property
    def criteria(self) -> Criteria:
        return Criteria(self.margin_dB, self.least_chance)

    @cached_property
    def checks(self) -> list[FacadeCheck]:
        return [*own_check(self.result, self.criteria), *self.further]

    @cached_property
    def _worst_first(self) -> list[FacadeCheck]:
        # A window's data sheet needs no margin, so its surplus says little unless it fails.
        return sorted(
            self.checks,
            key=lambda check: (
                WORST_FIRST.index(check.verdict),
                check.result is None,
                check.required_dB is None,
                (check.result.surplus_dB if check.result else None) or 0,
            ),
        )

    @property
    def deciding(self) -> FacadeCheck | None:
        return next(iter(self._worst_first), None)

    @cached_property
    def _sized(self) -> list[FacadeResult]:
        return [check.result for check in self._worst_first if check.result and check.result.sizing()]

    @cached_property
    def leading(self) -> FacadeResult:
        """The result against the requirement that asks the most of the windows, or else the nearest one."""

        def asked_of_windows(result: FacadeResult) -> float:
            return math.inf if result.required_opening_Rw is None else result.required_opening_Rw

        return max(self._sized, key=asked_of_windows, default=self.result)

    @property
    def difference(self) -> FacadeResult:
        """The result whose D2m,nT to show: one that weighs the room's façades as a requirement does."""
        asked = (check.result for check in self.checks if check.descriptor.startswith("D2m"))
        return next(filter(None, asked), self.result)

    @property
    def verdict(self) -> Verdict:
        return self.deciding.verdict if self.deciding else "no-requirement"

    @property
    def spare(self) -> Figure:
        return Figure(self.deciding.surplus_dB if self.deciding else None, decimals=1)

    @property
    def chance(self) -> float | None:
        """The least of the checks', which all rest on the same parts."""
        if self.deciding is None or self.deciding.chance is None:
            return None
        return min(check.chance for check in self.checks if check.chance is not None)

    @cached_property
    def sizing(self) -> WindowSizing:
        """A judgement that was made outside a design is sized against its own requirement."""
        return self.room_sizing or WindowSizing(FacadeRoom({self.key: self.result}, self.criteria))

    @cached_property
    def opening_needs(self) -> list[tuple[Opening, Need]]:
        return self.sizing.needs(self.key)

    def max_opening_area_m2(self, margin_dB: float = 0) -> float | None:
        areas = [sizing.max_opening_area_m2 for result in self._sized if (sizing := result.sizing(margin_dB))]
        return None if None in areas else min((area or 0.0 for area in areas), default=None)

    @property
    def rows(self) -> list[CheckRow]:
        if self.checks:
            return [check.row for check in self.checks]
        unasked = FacadeCheck(self.result.descriptor, None, self.result.value, "no-requirement")
        return [replace(unasked.row, standing="background")]

    @property
    def readings(self) -> list[str]:
        limits = (check.limit for check in self.checks if check.limit and check.limit.descriptor)
        return list(dict.fromkeys(say(limit.note) for limit in limits if limit.note))

    @property
    def window_symbol(self) -> str:
        return facade_words.symbol(self.leading.traffic)

    @property
    def requirement(self) -> str:
        return self.deciding.requirement if self.deciding else f"{self.result.descriptor} ≥ 0 dB"

    @property
    def headline(self) -> str:
        return facade_words.headline(self)

    @property
    def advice(self) -> list[str]:
        """The window that is needed and the area that the given one may have, or why there is none."""
        return facade_words.advice(self)

    @property
    def obstacle(self) -> str:
        gaps = self.deciding.gaps if self.deciding else ()
        return say("No verdict yet: {reason}.", reason="; ".join(gaps))

    @property
    def warnings(self) -> Sequence[str]:
        return self.result.warnings

    @property
    def doubts(self) -> Sequence[str]:
        return self.result.doubts

    @property
    def lacks_a_rule(self) -> bool:
        return bool(self.checks) and not any(check.rule and check.result for check in self.checks)

    @property
    def quantities(self) -> list[tuple[str, dict[str, Quantity | None]]]:
        return [(say("Façade"), {"R'": self.result.R_apparent, "D2m,nT": self.difference.D2mnT})]

    @property
    def stated_values(self) -> list[str]:
        return facade_words.stated_values(self.result.facade)


def _no_pass_notes(room: FacadeRoom, key: str) -> list[str]:
    """Why a façade cannot pass, beyond the missing ratings that its result words itself."""
    further, own = room.checked.further[key], room.checked.own[key]
    own_gaps = own.gaps if own.required_dB is not None else []
    gaps = dict.fromkeys([*own_gaps, *(gap for check in further for gap in check.gaps)])
    gaps.pop(say("a rating is missing"), None)
    if own.assumes_Ctr:
        gaps.pop(say("a Ctr is missing"), None)
    if not gaps:
        return []
    notes = [say("No pass is given: {reasons}.", reasons="; ".join(gaps))]
    if room.room and say(UNLIKELY_ROOM) in gaps:
        notes += [say("The room: {why}.", why=why) for why in room.room.unlikely_sizes.values()]
    return notes


def judge_room(room: FacadeRoom) -> dict[str, FacadeJudgement]:
    """Each of a room's façades. Where their sound adds, the doubts of one are those of all."""
    checked, sizing, judged = room.checked, WindowSizing(room), {}
    all_doubts = tuple(dict.fromkeys(doubt for result in room.results.values() for doubt in result.doubts))
    shared_notes = dict.fromkeys(checked.notes)
    for key, own in checked.own.items():
        further = tuple(checked.further[key])
        together = any(check.with_others for check in further) or (
            own.required_dB is not None and own.with_others
        )
        result = replace(
            own,
            doubts=all_doubts if together else own.doubts,
            notes=(*_no_pass_notes(room, key), *shared_notes),
        )
        judged[key] = FacadeJudgement(
            result, room.criteria.margin_dB, further, room.criteria.least_chance, sizing, key
        )
    return judged


def judge_each_facade(design: Design, keys: Iterable[str]) -> Iterator[tuple[str, FacadeJudgement]]:
    """Some façades of a `Design.whole`. Those of one room are judged at once, and wait for their turn."""
    waiting: dict[str, FacadeJudgement] = {}
    for key in keys:
        if key not in waiting:
            waiting |= judge_room(FacadeRoom.around(design, key))
        yield key, waiting.pop(key)
