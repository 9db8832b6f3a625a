"""A pair against one rule: each limit on the quantities that the rule means, in the worse direction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from acoustics.bands import BANDS, decibels, energy
from acoustics.building import trust
from acoustics.building.doors import is_door, opening_insulation, opening_transmission
from acoustics.building.flanking import PairResult
from acoustics.design.demands import Demand, as_read, judge_door, margin_of
from acoustics.elements.assess import assess
from acoustics.elements.published import guide
from acoustics.ratings import Quantity
from acoustics.requirements.limits import Limit
from acoustics.requirements.reading import Reading
from acoustics.requirements.verdicts import WORST_FIRST, Check, judge, with_chance

# Assumed: the standard deviation of a level that someone else has worked out or measured.
_STATED_SIGMA_DB = 2.0


@dataclass(frozen=True)
class _Site:
    """A pair's quantities in one direction, under the names of `descriptors`."""

    result: PairResult
    complete: bool

    def __getattr__(self, name: str) -> Quantity | None:
        result = self.result
        if name in ("R", "Ln"):
            return None if name == "Ln" and is_unmodelled(result) else _laboratory(result, name)
        if name in ("Ln_apparent", "LnT") and is_unmodelled(result):
            return _stated(result, name)
        return getattr(result, name)


def is_unmodelled(result: PairResult) -> bool:
    """Whether the steps are on a stair's flights, or in the lower of two stacked rooms."""
    source = result.layout.receiver if result.is_reverse else result.layout.source
    return source.use == "stair" or (result.is_reverse and result.pair.arrangement == "stacked")


def _laboratory(result: PairResult, name: str) -> Quantity | None:
    own: Quantity | None = getattr(assess(result._buildups[result.pair.separating]), name)
    doors = result._batch._pairs[result._index].openings  # only the vents, for the wall alone
    if name == "Ln" or own is None or not doors:
        return own
    left, through = opening_transmission(doors, result.area_m2)
    together = -decibels(left * energy(-own.spectrum) + through)
    return Quantity.of(together, "airborne", "predicted", own.sigma_dB)


def _stated(result: PairResult, name: str) -> Quantity | None:
    if (level := result.pair.stated_Lnw) is None:
        return None
    if name == "LnT":
        receiver = result.layout.source if result.is_reverse else result.layout.receiver
        level = float(guide.standardised_impact_level(np.asarray(level), receiver.volume))
    term = None if result.pair.stated_CI is None else math.ceil(result.pair.stated_CI)
    ratings = {"weighted": math.ceil(level - 1e-9), "CI": term, "CI50_2500": term, "IIC": None}
    return Quantity("impact", np.full(len(BANDS), np.nan), ratings, "measured", _STATED_SIGMA_DB)


def _views(result: PairResult, demand: Demand, reading: Reading, at_worst: bool) -> list[PairResult]:
    """The results on which a demand is checked. A covering that does not count must not make things worse."""
    without_doors = demand.limit.part == "wall"
    found = [result._without(doors=without_doors, coverings=False)]
    if demand.limit.sound == "impact" and not reading.soft_coverings_count and result._has_soft_covering:
        found.insert(0, result._without(doors=without_doors, coverings=True))
    if at_worst:
        found = [one._at_worst or one for one in found]
    return [one.reverse for one in found] if demand.reverse else found


def severity(check: Check) -> tuple[int, float]:
    """Sorts the worst first."""
    return WORST_FIRST.index(check.verdict), check.surplus_dB or 0


def _of_demand(
    result: PairResult, demand: Demand, reading: Reading, project_dB: float, at_worst: bool = False
) -> list[Check]:
    limit = as_read(demand.limit, reading, result.area_m2)
    margin = margin_of(limit, reading, project_dB)
    if limit.part == "door":
        doors = [opening_insulation(one) for one in result.pair.openings if is_door(one)]
        found = [(judge_door(limit, door, margin), False) for door in doors]
    else:
        volume = (result.layout.source if demand.reverse else result.layout.receiver).volume
        found = [
            (
                judge(limit, _Site(view, not result.obstacles), margin, reading, volume),
                view._buildups is not result._buildups,
            )
            for view in _views(result, demand, reading, at_worst)
        ]
    return [
        replace(check, reverse=demand.reverse, stand_in=demand.stand_in, uncovered=uncovered)
        if demand.reverse or demand.stand_in or uncovered
        else check
        for check, uncovered in found
    ]


def checks(
    result: PairResult,
    demands: Sequence[Demand],
    reading: Reading,
    project_dB: float,
    least_chance: float | None = None,
) -> tuple[Check, ...]:
    """One check for each limit: the worst of its directions and doors."""
    by_limit: dict[Limit, list[Check]] = {}
    for demand in demands:
        for check in _of_demand(result, demand, reading, project_dB):
            if (verdict := with_chance(check.verdict, check.chance, least_chance)) != check.verdict:
                check = replace(check, verdict=verdict)
            by_limit.setdefault(demand.limit, []).append(check)
    worst = []
    for found in by_limit.values():
        check = min(found, key=severity)
        alike = {one.reverse for one in found if severity(one) == severity(check)}
        worst.append(replace(check, either_way=True) if len(alike) > 1 else check)
    return tuple(worst)


def unless_opaque(
    found: Sequence[Check], result: PairResult, demands: Sequence[Demand], reading: Reading
) -> tuple[Check, ...]:
    """A limit that is met on a separating element of unknown structure must also be met at its worst."""
    if not trust.is_opaque(result._buildups[result.pair.separating]):
        return tuple(found)
    missed = {
        check.limit
        for demand in demands
        for check in _of_demand(result, demand, reading, 0, at_worst=True)
        if check.verdict == "fail"
    }
    return tuple(
        replace(check, verdict="unknown", chance=None)
        if check.limit in missed and check.verdict != "fail"
        else check
        for check in found
    )
