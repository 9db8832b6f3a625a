"""One required value against one façade."""

import math
from dataclasses import dataclass

from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.judged import CheckRow, Figure
from acoustics.language import numeral, say
from acoustics.requirements.facade_limits import FacadeLimit
from acoustics.requirements.limits import RequirementSet
from acoustics.requirements.verdicts import Criteria, Verdict, Verdicts, judge_values


@dataclass(frozen=True, eq=False)
class FacadeCheck:
    """Without a `rule`, the value was typed. Only a check of the whole façade has a `result`."""

    descriptor: str
    required_dB: float | None
    value: float | None
    verdict: Verdict
    surplus_dB: float | None = None
    chance: float | None = None
    gaps: tuple[str, ...] = ()
    result: FacadeResult | None = None
    rule: RequirementSet | None = None
    limit: FacadeLimit | None = None

    @property
    def requirement(self) -> str:
        if self.required_dB is None:
            return say(self.descriptor)
        asked = f"{self.descriptor} ≥ {numeral(self.required_dB)} dB"
        return say("{limit} for each window", limit=asked) if self.descriptor == "Rw" else asked

    @property
    def source(self) -> str:
        """The rule, and how its limit follows from the noise."""
        if self.rule is None:
            return say("Own requirement")
        named = say(self.rule.name)
        if self.rule.date not in self.rule.name:
            named += f", {say(self.rule.date)}"
        if self.rule.unconfirmed:
            named = say("{rule}, unconfirmed", rule=named)
        if self.limit and self.limit.levels:
            named += f": {self.limit.formula}"
        return named

    @property
    def traffic(self) -> bool:
        """Whether its descriptor has Ctr."""
        return self.descriptor.endswith("Ctr")

    @property
    def may_rise(self) -> bool:
        """Whether what is missing may make the requirement stricter."""
        return self.required_dB is None or bool(
            self.result and self.result.demand and self.result.demand.gaps
        )

    @property
    def with_others(self) -> bool:
        return self.result is not None and self.result.with_others

    def falls_short(self, criteria: Criteria) -> bool:
        """Whether its value is known, and would not pass even if nothing were in doubt.

        `criteria` are those that it was judged by.
        """
        if self.value is None:
            return False
        if self.verdict == "unknown" and self.result:
            return not _judged(self.result, criteria, trusted=True).passes
        return self.verdict in ("fail", "tight")

    @property
    def row(self) -> CheckRow:
        requirement, descriptor = self.requirement, self.descriptor
        if self.with_others:
            requirement = say("{limit}, whole room", limit=requirement)
            descriptor += ", " + say("all the room’s façades")
        return CheckRow(
            source=self.source,
            requirement=requirement,
            descriptor=descriptor,
            limit=self.required_dB,
            value=Figure(self.value, decimals=1),
            surplus=Figure(self.surplus_dB, decimals=1),
            chance=self.chance,
            verdict=self.verdict,
            rule=self.rule,
        )


def _judged(result: FacadeResult, criteria: Criteria, *, trusted: bool) -> Verdicts:
    value = math.nan if result.value is None else result.value
    required = math.nan if result.required_dB is None else result.required_dB
    return judge_values(value, required, criteria, sigma_dB=result.sigma_dB, whole=False, trusted=trusted)


def check_of(
    result: FacadeResult,
    criteria: Criteria,
    rule: RequirementSet | None = None,
    limit: FacadeLimit | None = None,
) -> FacadeCheck:
    """A whole façade against the value that its result is for."""
    verdict, surplus, chance = _judged(result, criteria, trusted=not result.gaps).single()
    if result.is_hopeless:
        verdict = "fail"
    elif verdict == "unknown":
        surplus = chance = None
    figures = result.descriptor, result.required_dB, result.value, verdict, surplus, chance
    return FacadeCheck(*figures, tuple(result.gaps), result, rule, limit)


def own_check(result: FacadeResult, criteria: Criteria) -> list[FacadeCheck]:
    """The check against the value that was typed for a façade, if there is one."""
    return [] if result.required_dB is None else [check_of(result, criteria)]


def window_check(result: FacadeResult, rule: RequirementSet, limit: FacadeLimit) -> FacadeCheck | None:
    """The worst window against the typed R'res,w. It compares a data sheet, so no margin is asked."""
    descriptor, typed = result.facade.requirement
    if descriptor != "R'res,w" or typed is None or not result.windows:
        return None
    required = round(typed - limit.minus_dB, 6)
    ratings = [part.Rw for part in result.windows if part.Rw is not None]
    gaps = () if len(ratings) == len(result.windows) else (say("a rating is missing"),)
    judged = judge_values(min(ratings, default=math.nan), required, Criteria(), whole=False, trusted=not gaps)
    verdict, surplus, _ = judged.single()
    if verdict == "unknown":
        surplus = None
    value = min(ratings, default=None)
    return FacadeCheck("Rw", required, value, verdict, surplus, gaps=gaps, rule=rule, limit=limit)
