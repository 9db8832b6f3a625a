"""One pair against one rule: a check for each limit, in the worse direction."""

from collections.abc import Sequence
from dataclasses import replace

from acoustics.building.doors import door_insulations
from acoustics.building.flanking import PairResult
from acoustics.design.limit_tests import LimitTest, judge_doors, judge_pairs
from acoustics.requirements.limits import Limit
from acoustics.requirements.verdicts import Check, Criteria


def is_modelled(result: PairResult, test: LimitTest) -> bool:
    """Whether the sound that a limit is about can be predicted at all."""
    heard = result.reverse if test.demand.reverse else result
    return test.limit.sound == "airborne" or not heard.impact_is_unmodelled


def versions_for(result: PairResult, test: LimitTest) -> list[PairResult]:
    """The versions of a pair that must meet a limit. A covering that does not count must do no harm."""
    if test.discounts_coverings and result.has_soft_covering:
        return [result.without_coverings, result]
    return [result]


def _every_check(
    result: PairResult, test: LimitTest, project: Criteria, at_worst: bool = False
) -> list[Check]:
    """A check for each door, or else for each version of the pair."""
    test = test.for_area(result.area_m2)
    limit, reverse, stand_in = test.demand
    if limit.part == "door":
        doors = door_insulations(result.pair.openings)
        results = judge_doors(test, doors, project)
        return [results.check(limit, row, reverse=reverse, stand_in=stand_in) for row in range(len(doors))]
    checks = []
    for version in versions_for(result, test):
        paths = version.at_worst.batch if at_worst else version.batch
        results = judge_pairs(test, paths, project, trusted=not result.obstacles)
        uncovered = version is not result
        checks.append(
            results.check(limit, result.row, reverse=reverse, stand_in=stand_in, uncovered=uncovered)
        )
    return checks


def _worst(checks: list[Check]) -> Check:
    if len(checks) == 1:
        return checks[0]
    severities = [check.severity for check in checks]
    lowest = min(severities)
    first, *equals = (check for check, own in zip(checks, severities, strict=True) if own == lowest)
    if any(other.reverse != first.reverse for other in equals):
        return replace(first, either_way=True)
    return first


def checks(result: PairResult, tests: Sequence[LimitTest], project: Criteria) -> tuple[Check, ...]:
    """One check for each limit: the worst of its directions, versions and doors."""
    by_limit: dict[Limit, list[Check]] = {}
    for test in tests:
        if own := _every_check(result, test, project):
            by_limit.setdefault(test.limit, []).extend(own)
    return tuple(map(_worst, by_limit.values()))


def unless_opaque(
    found: Sequence[Check], result: PairResult, tests: Sequence[LimitTest]
) -> tuple[Check, ...]:
    """A limit that is met on a separating element of unknown structure must also be met at its worst."""
    if not result.is_opaque:
        return tuple(found)
    missed = {
        check.limit
        for test in tests
        for check in _every_check(result, test, Criteria(), at_worst=True)
        if check.verdict == "fail"
    }
    return tuple(
        replace(check, verdict="unknown", chance=None)
        if check.limit in missed and check.verdict != "fail"
        else check
        for check in found
    )
