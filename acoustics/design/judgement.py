"""A pair of rooms against the rules that apply to it: the leading set, own targets and the 2013 table."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from acoustics.building.flanking import PairResult
from acoustics.building.rooms import Pair
from acoustics.design.design import Design
from acoustics.ratings import Sound
from acoustics.requirements import sets
from acoustics.requirements.descriptors import READ_AS
from acoustics.requirements.limits import Limit, RequirementSet
from acoustics.requirements.verdicts import WORST_FIRST, Check, Verdict, judge, worst

SOUNDS: tuple[Sound, ...] = ("airborne", "impact")
Role = Literal["leading", "targets", "beside"]


def _national_set(design: Design) -> RequirementSet | None:
    """The country's newest known rule that covers this type of building."""
    current = sets.CURRENT.get(design.country or "")
    return (
        current if current and current.covers(design.building) else sets.TABLE_2013.get(design.country or "")
    )


def _deciding_sets(design: Design) -> list[RequirementSet]:
    """A chosen set replaces the country's rule only if it is that country's and leaves out none of its
    tests.
    """
    chosen, national = design.requirement_set, _national_set(design)
    if chosen is None or not chosen.covers(design.building):
        return [national] if national else []
    if national is None:
        return [chosen]
    if chosen.country == design.country and chosen.covers(design.building) >= national.covers(
        design.building
    ):
        return [chosen]
    # Results list sets by id, and an edited copy of a built-in set keeps its id.
    return [replace(chosen, id=f"{chosen.id}-chosen") if chosen.id == national.id else chosen, national]


def leading_set(design: Design) -> RequirementSet | None:
    """The project's choice, or else its country's newest known rule, if that covers this type of building."""
    return next(iter(_deciding_sets(design)), None)


def rules(design: Design) -> list[tuple[Role, RequirementSet]]:
    """The leading sets and own targets decide a verdict. The rules that they replace are shown beside."""
    found: list[tuple[Role, RequirementSet]] = [("leading", rule) for rule in _deciding_sets(design)]
    if design.targets:
        own = RequirementSet(id="targets", name="Own targets", date="this project", limits=design.targets)
        found.append(("targets", own))
    for replaced in (_national_set(design), sets.TABLE_2013.get(design.country or "")):
        if replaced and all(replaced.id != rule.id for _, rule in found):
            found.append(("beside", replaced))
    return found


def limits_for(rule: RequirementSet, design: Design, pair: Pair) -> list[Limit]:
    element: Literal["floor", "wall"] = "floor" if pair.arrangement == "stacked" else "wall"
    return [limit for limit in rule.limits if limit.applies(design.building, element, pair.same_dwelling)]


def caveats(design: Design) -> list[str]:
    """What a reader must know about the rule before relying on a verdict."""
    deciding, country = _deciding_sets(design), design.country or ""
    if not deciding:
        return ["No country is chosen, so no legal requirement applies."]
    found = [rule.note for rule in deciding if rule.note]
    current = sets.CURRENT.get(country)
    for rule in dict.fromkeys(filter(None, (design.requirement_set, current))):
        if not rule.covers(design.building):
            standing = "is newer, but" if rule == current else "is chosen, but"
            found.append(
                f"{rule.name} ({rule.date}) {standing} its limits for this type of building are not included."
            )
    if sets.TABLE_2013.get(country) in deciding:
        if country in sets.NOT_INCLUDED:
            found.append(
                f"A newer rule exists ({sets.NOT_INCLUDED[country]}) but is not included. "
                "Check it before relying on this verdict."
            )
        elif not current and country not in sets.UNCHANGED:
            found.append("Whether this country has changed its rule since 2013 has not been checked.")
    written = dict.fromkeys(limit.descriptor for rule in deciding for limit in rule.limits)
    return found + [f"The table’s “{key}” is read as {READ_AS[key]}." for key in written if key in READ_AS]


@dataclass(frozen=True)
class Ruling:
    role: Role
    rule: RequirementSet
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def of(self, sound: Sound) -> Check | None:
        return next((check for check in self.checks if check.sound == sound), None)


@dataclass(frozen=True, eq=False)
class Judgement:
    """What a pair's results mean for the design."""

    design: Design
    rules: list[tuple[Role, RequirementSet]]
    result: PairResult

    def _ruling(self, role: Role, rule: RequirementSet) -> Ruling:
        limits = limits_for(rule, self.design, self.result.pair)
        return Ruling(role, rule, tuple(judge(limit, self.result, self.design.margin_dB) for limit in limits))

    @cached_property
    def rulings(self) -> list[Ruling]:
        return [self._ruling(role, rule) for role, rule in self.rules]

    @cached_property
    def countries(self) -> dict[str, Ruling]:
        """Against each row of the 2013 table."""
        return {code: self._ruling("beside", rule) for code, rule in sets.TABLE_2013.items()}

    @cached_property
    def binding(self) -> list[tuple[Ruling, Check]]:
        """The checks that decide the verdict, the worst first."""
        found = [
            (ruling, check)
            for ruling in self.rulings
            for check in ruling.checks
            if ruling.role != "beside" and not check.limit.advisory
        ]
        return sorted(
            found, key=lambda entry: (WORST_FIRST.index(entry[1].verdict), entry[1].surplus_dB or 0)
        )

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for _, check in self.binding)

    @property
    def surplus_dB(self) -> float | None:
        """By how much the nearest limit is met; below zero, missed."""
        return self.binding[0][1].surplus_dB if self.binding and self.verdict != "unknown" else None

    @property
    def chance(self) -> float | None:
        """Of passing both tests, taken as independent, which errs on the low side."""
        checks = [check for _, check in self.binding]
        if not checks or any(check.chance is None for check in checks):
            return None
        return math.prod(
            min((c.chance or 0 for c in checks if c.sound == sound), default=1) for sound in SOUNDS
        )

    @property
    def headline(self) -> str:
        """The answer in one sentence."""
        if not self.binding:
            if self.result.pair.same_dwelling:
                return "These rooms are in one dwelling, so no legal requirement applies."
            return (
                "No requirement is set for this pair." if self.rules else "Choose a country to get a verdict."
            )
        ruling, check = self.binding[0]
        whose = "your target" if ruling.role == "targets" else f"{ruling.rule.name}’s"
        what = f"{whose} {check.requirement}"
        if ruling.role == "leading" and ruling.rule.date != sets.TABLE_DATE:
            what = f"{check.requirement} ({ruling.rule.name})"
        if check.surplus_dB is None:
            return f"No verdict: {check.symbol} cannot be computed from what is given."
        if check.verdict == "unknown":
            return "No verdict yet: flanks are missing, so the result is too good."
        if check.verdict == "fail":
            return f"Misses {what} by {-check.surplus_dB:g} dB."
        spare = f"{check.surplus_dB:g} dB" if check.surplus_dB else "nothing"
        if check.verdict == "tight":
            return f"Meets {what} with {spare} to spare, inside the {self.design.margin_dB:g} dB margin."
        return f"Meets every limit; the nearest is {what}, with {spare} to spare."

    @property
    def weakest(self) -> str:
        """Where most of the sound that decides the verdict goes."""
        return self.result.weakest(self.binding[0][1].sound if self.binding else "airborne")
