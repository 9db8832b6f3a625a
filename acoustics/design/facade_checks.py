"""One required value against one façade."""

import math
from dataclasses import dataclass

from acoustics.building.facade_insulation import FacadeResult
from acoustics.language import numeral, say
from acoustics.requirements.facade_limits import FacadeLimit
from acoustics.requirements.limits import RequirementSet
from acoustics.requirements.verdicts import Verdict, chance_of, verdict_of, with_chance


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
        date = f", {say(self.rule.date)}" * (self.rule.date not in self.rule.name)
        formula = f": {self.limit.formula}" if self.limit and self.limit.levels else ""
        named = say(self.rule.name) + date
        return (say("{rule}, unconfirmed", rule=named) if self.rule.unconfirmed else named) + formula

    @property
    def may_rise(self) -> bool:
        """Whether what is missing may make the requirement stricter."""
        return self.required_dB is None or bool(
            self.result and self.result.demand and self.result.demand.gaps
        )

    @property
    def with_others(self) -> bool:
        return self.result is not None and self.result.with_others


def check_of(
    result: FacadeResult,
    margin_dB: float,
    least_chance: float | None,
    rule: RequirementSet | None = None,
    limit: FacadeLimit | None = None,
) -> FacadeCheck:
    verdict = (
        "fail" if result.is_hopeless else verdict_of(result.surplus_dB, margin_dB, trusted=not result.gaps)
    )
    surplus = None if verdict == "unknown" else result.surplus_dB
    # The value keeps its fraction, so it has no half decibel in hand.
    chance = None if surplus is None else chance_of(surplus - 0.5, result.sigma_dB)
    verdict = with_chance(verdict, chance, least_chance)
    figures = result.descriptor, result.required_dB, result.value, verdict, surplus, chance
    return FacadeCheck(*figures, tuple(result.gaps), result, rule, limit)


def window_check(result: FacadeResult, rule: RequirementSet, limit: FacadeLimit) -> FacadeCheck | None:
    """The worst window against the typed R'res,w. It compares a data sheet, so no margin is asked."""
    descriptor, typed = result.facade.requirement
    if descriptor != "R'res,w" or typed is None or not result.windows:
        return None
    required = round(typed - limit.minus_dB, 6)
    value = min((part.Rw for part in result.windows if part.Rw is not None), default=None)
    surplus = None if value is None else math.floor((value - required) * 10 + 1e-6) / 10
    gaps = (say("a rating is missing"),) * any(part.Rw is None for part in result.windows)
    verdict = verdict_of(surplus, 0, trusted=not gaps)
    surplus = None if verdict == "unknown" else surplus
    return FacadeCheck("Rw", required, value, verdict, surplus, gaps=gaps, rule=rule, limit=limit)
