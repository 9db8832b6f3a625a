"""One pair against one rule: a check for each limit, in the worse direction."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from acoustics.building.doors import door_insulations
from acoustics.building.flanking import PairResult
from acoustics.design.limit_tests import LimitTest, judge_doors, judge_pairs
from acoustics.requirements.limit_values import LimitResults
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


class _Outcome(NamedTuple):
    """One door or one version of a pair against a test: a row of some results."""

    test: LimitTest
    results: LimitResults
    row: int
    uncovered: bool = False

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first. An advisory limit has no verdict, so its surplus alone counts."""
        rank, surplus = self.results.verdicts.severity(self.row)
        return 0 if self.test.limit.advisory else rank, surplus

    def check(self, either_way: bool = False) -> Check:
        limit, reverse, stand_in = self.test.demand
        return self.results.check(
            limit,
            self.row,
            reverse=reverse,
            either_way=either_way,
            stand_in=stand_in,
            uncovered=self.uncovered,
        )


def _outcomes(
    result: PairResult, test: LimitTest, project: Criteria, at_worst: bool = False
) -> list[_Outcome]:
    """One for each door, or else for each version of the pair."""
    test = test.for_area(result.area_m2)
    if test.limit.part == "door":
        doors = door_insulations(result.pair.openings)
        results = judge_doors(test, doors, project)
        return [_Outcome(test, results, row) for row in range(len(doors))]
    outcomes = []
    for version in versions_for(result, test):
        paths = version.at_worst.batch if at_worst else version.batch
        results = judge_pairs(test, paths, project, trusted=result.is_trusted)
        outcomes.append(_Outcome(test, results, result.row, uncovered=version is not result))
    return outcomes


def _worst(outcomes: list[_Outcome]) -> Check:
    if len(outcomes) == 1:
        return outcomes[0].check()
    severities = [outcome.severity for outcome in outcomes]
    lowest = min(severities)
    worst = [outcome for outcome, own in zip(outcomes, severities, strict=True) if own == lowest]
    directions = {outcome.test.demand.reverse for outcome in worst}
    return worst[0].check(either_way=len(directions) > 1)


def checks(result: PairResult, tests: Sequence[LimitTest], project: Criteria) -> tuple[Check, ...]:
    """One check for each limit: the worst of its directions, versions and doors."""
    by_limit: dict[Limit, list[_Outcome]] = {}
    for test in tests:
        if outcomes := _outcomes(result, test, project):
            by_limit.setdefault(test.limit, []).extend(outcomes)
    return tuple(map(_worst, by_limit.values()))


def unless_opaque(
    found: Sequence[Check], result: PairResult, tests: Sequence[LimitTest]
) -> tuple[Check, ...]:
    """A limit that is met on a separating element of unknown structure must also be met at its worst."""
    if not result.is_opaque:
        return tuple(found)
    at_worst = (outcome for test in tests for outcome in _outcomes(result, test, Criteria(), at_worst=True))
    missed = {check.limit for check in map(_Outcome.check, at_worst) if check.verdict == "fail"}
    return tuple(
        replace(check, verdict="unknown", chance=None)
        if check.limit in missed and check.verdict != "fail"
        else check
        for check in found
    )
