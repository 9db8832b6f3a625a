"""A pair of rooms against the rules that apply to it: the leading set, own targets and the 2013 table."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

from acoustics.building.flanking import PairResult
from acoustics.building.rooms import Pair
from acoustics.design import batch_checks, pair_checks, pair_words
from acoustics.design.batch_checks import Test
from acoustics.design.demands import (
    SOUNDS,
    Demand,
    Setting,
    beside_known_door,
    demands_of,
    known_demands,
    of_targets,
    reading_of,
    setting_of,
)
from acoustics.design.design import Design
from acoustics.language import mark, say, worded
from acoustics.ratings import Sound
from acoustics.requirements import sets
from acoustics.requirements.descriptors import READ_AS, ratings_of
from acoustics.requirements.limits import Building, Limit, RequirementSet
from acoustics.requirements.verdicts import Check, Verdict, with_chance, worst

Role = Literal["leading", "targets", "beside"]


def _national_set(design: Design) -> RequirementSet | None:
    """The country's newest known rule that covers this type of building."""
    return _rule_of(design.country or "", design.building)


@cache
def _rule_of(country: str, building: Building) -> RequirementSet | None:
    current = sets.CURRENT.get(country)
    return current if current and current.covers(building) else sets.TABLE_2013.get(country)


def _deciding_sets(design: Design) -> list[RequirementSet]:
    """A chosen set replaces the country's rule only if it is that country's and leaves out none of its
    tests.
    """
    chosen, national = design.requirement_set, _national_set(design)
    if chosen is None or not chosen.covers(design.building):
        return [national] if national else []
    if national is None:
        return [chosen]
    # Results list sets by id, and an edited or older copy of a built-in set keeps its id.
    if chosen.id == national.id and chosen != national:
        chosen = replace(chosen, id=f"{chosen.id}-chosen")
    whole = chosen.covers(design.building) >= national.covers(design.building)
    return [chosen] if chosen.country == design.country and whole else [chosen, national]


def leading_set(design: Design) -> RequirementSet | None:
    """The project's choice, or else its country's newest known rule, if that covers this type of building."""
    return next(iter(_deciding_sets(design)), None)


def rules(design: Design) -> list[tuple[Role, RequirementSet]]:
    """The leading sets and own targets decide a verdict. The rules that they replace are shown beside."""
    found: list[tuple[Role, RequirementSet]] = [("leading", rule) for rule in _deciding_sets(design)]
    if design.targets:
        own = RequirementSet(
            id="targets", name=mark("Own targets"), date=mark("this project"), limits=design.targets
        )
        found.append(("targets", own))
    for replaced in (_national_set(design), sets.TABLE_2013.get(design.country or "")):
        if replaced and all(replaced.id != rule.id for _, rule in found):
            found.append(("beside", replaced))
    return found


def facade_sets(design: Design) -> list[RequirementSet]:
    """The sets whose limits for façades decide: the chosen one and the country's own."""
    national = sets.CURRENT.get(design.country or "")
    return list(dict.fromkeys(filter(None, (design.requirement_set, national))))


def _setting(design: Design, pair: Pair) -> Setting:
    return setting_of(design.building, pair, design.rooms[pair.source], design.rooms[pair.receiver])


def limits_for(rule: RequirementSet, design: Design, pair: Pair) -> list[Limit]:
    """A rule's limits for a pair, in either direction, with the stand-ins."""
    return list(dict.fromkeys(demand.limit for demand in demands_of(rule, _setting(design, pair))))


def caveats(design: Design) -> list[str]:
    """What a reader must know about the rule before relying on a verdict."""
    deciding, country = _deciding_sets(design), design.country or ""
    if not deciding:
        return [say("No country is chosen, so no legal requirement applies.")]
    found = [rule._doubt for rule in deciding if rule.unconfirmed]
    found += [say(rule.note) for rule in deciding if rule.note]
    current = sets.CURRENT.get(country)
    for rule in dict.fromkeys(filter(None, (design.requirement_set, current))):
        if not rule.covers(design.building):
            said = (
                mark("{rule} ({date}) is newer, but its limits for this type of building are not included.")
                if rule == current
                else mark(
                    "{rule} ({date}) is chosen, but its limits for this type of building are not included."
                )
            )
            found.append(say(said, rule=say(rule.name), date=say(rule.date)))
    if country in sets.NOT_INCLUDED:
        found.append(
            say(
                "A newer rule exists ({rule}) but is not included. Check it before relying on this verdict.",
                rule=say(sets.NOT_INCLUDED[country]),
            )
        )
    elif sets.TABLE_2013.get(country) in deciding and not current and country not in sets.UNCHANGED:
        found.append(say("Whether this country has changed its rule since 2013 has not been checked."))
    written = dict.fromkeys(limit.descriptor for rule in deciding for limit in rule.limits)
    return found + [
        say("The table’s “{printed}” is read as {read}.", printed=key, read=READ_AS[key])
        for key in written
        if key in READ_AS
    ]


@dataclass(frozen=True)
class Ruling:
    role: Role
    rule: RequirementSet
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def of(self, sound: Sound) -> Check | None:
        """The worst check of that sound."""
        own = (check for check in self.checks if check.sound == sound)
        return min(own, key=pair_checks.severity, default=None)


@dataclass(frozen=True, eq=False)
class Judgement:
    """What a pair's results mean for the design."""

    design: Design
    rules: list[tuple[Role, RequirementSet]]
    result: PairResult
    # Internal: what a pair that was found in the floor plan rests on.
    remarks: tuple[str, ...] = ()

    @cached_property
    def setting(self) -> Setting:
        """Internal: the uses, the door and the conditions that decide which limits hold."""
        return _setting(self.design, self.result.pair)

    @property
    def _is_plain(self) -> bool:
        small = reading_of(self.rules[0][1]).small_area_m2
        return self.setting.is_plain and self.result.area_m2 >= small

    @cached_property
    def _demanded(self) -> list[tuple[Role, RequirementSet, tuple[Demand, ...]]]:
        """A replaced rule decides again where the chosen set has only a stand-in.

        Else it is shown only for the plain pairs that the 2013 table was written for.
        """
        national = _national_set(self.design)
        known = () if national is None else known_demands(demands_of(national, self.setting))
        found: list[tuple[Role, RequirementSet, tuple[Demand, ...]]] = []
        for role, rule in self.rules:
            demands = demands_of(rule, self.setting)
            if role == "targets":
                demands = of_targets(demands, self.setting)
            elif role == "leading" and rule is not national and self.setting.case.door:
                demands = beside_known_door(demands, known)
            elif role == "beside" and not self._is_plain:
                unsettled = rule is national and any(demand.stand_in for demand in found[0][2])
                role, demands = ("leading", known) if unsettled else (role, ())
            found.append((role, rule, demands))
        return found

    def _ruling(self, role: Role, rule: RequirementSet, demands: tuple[Demand, ...]) -> Ruling:
        reading = reading_of(rule)
        found = pair_checks.checks(
            self.result, demands, reading, self.design.margin_dB, self.design.least_chance
        )
        # A comparison takes a build-up without layers as the design file says: as one bare leaf.
        return Ruling(
            role,
            rule,
            found if role == "beside" else pair_checks.unless_opaque(found, self.result, demands, reading),
        )

    @cached_property
    def _deciding(self) -> list[Ruling]:
        return [self._ruling(*entry) for entry in self._demanded if entry[0] != "beside"]

    @cached_property
    def rulings(self) -> list[Ruling]:
        """Those that decide, then those beside them."""
        return self._deciding + [self._ruling(*entry) for entry in self._demanded if entry[0] == "beside"]

    @cached_property
    def countries(self) -> dict[str, Ruling]:
        """Against each row of the 2013 table."""
        return {
            code: self._ruling("beside", rule, demands_of(rule, self.setting))
            for code, rule in sets.TABLE_2013.items()
        }

    def _tests(self, *roles: Role) -> list[Test]:
        return [
            Test(demand, reading_of(rule))
            for role, rule, demands in self._demanded
            for demand in demands
            if role in roles and not demand.limit.advisory
        ]

    @cached_property
    def tests(self) -> list[Test]:
        """Internal: each binding limit in each of its directions."""
        return self._tests("leading", "targets")

    @cached_property
    def binding(self) -> list[tuple[Ruling, Check]]:
        """The checks that decide the verdict, the worst first."""
        found = [(one, check) for one in self._deciding for check in one.checks if not check.limit.advisory]
        return sorted(found, key=lambda entry: pair_checks.severity(entry[1]))

    @property
    def compared(self) -> list[Ruling]:
        """The replaced rules, where they ask for something else than the binding ones."""
        binding = {(check.requirement, check.verdict) for _, check in self.binding}
        return [
            ruling
            for ruling in self.rulings
            if ruling.role == "beside"
            and not {(one.requirement, one.verdict) for one in ruling.checks} <= binding
        ]

    def deciding(self, sound: Sound) -> Check | None:
        """The worst binding check of one sound."""
        return next((check for _, check in self.binding if check.sound == sound), None)

    def rooms_of(self, check: Check) -> tuple[str, str]:
        """The ids of the room where the sound is made and of that where it is heard."""
        pair = self.result.pair
        return (pair.receiver, pair.source) if check.reverse else (pair.source, pair.receiver)

    def direction(self, check: Check) -> str:
        return pair_words.direction(self, check)

    def heard(self, sound: Sound) -> PairResult:
        """The result that decides one sound: in its worse direction, without coverings that do not count."""
        if (check := self.deciding(sound)) is None:
            return self.result
        result = self.result._without(doors=False, coverings=check.uncovered)
        # Where the limit's descriptor is the same both ways, DnT and L'nT are worse in the smaller room.
        smaller = result.layout.source.volume < result.layout.receiver.volume
        return result.reverse if (smaller if check.either_way else check.reverse) else result

    @cached_property
    def verdict(self) -> Verdict:
        """The worst of the limits'. The least chance holds for both tests together too."""
        return with_chance(
            worst(check.verdict for _, check in self.binding), self.chance, self.design.least_chance
        )

    @property
    def surplus_dB(self) -> float | None:
        """By how much the nearest limit is met; below zero, missed."""
        return self.binding[0][1].surplus_dB if self.binding and self.verdict != "unknown" else None

    @cached_property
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
        """The answer in a sentence or two."""
        return pair_words.headline(self)

    @property
    def basis(self) -> str:
        """The uses and the direction that decide the verdict, as a sentence."""
        return pair_words.basis(self)

    @worded
    def notes(self) -> tuple[str, ...]:
        """How the rule was applied to this pair: stand-ins, and what is not modelled or not counted."""
        return tuple(pair_words.notes(self))

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes + self.remarks + self.result.warnings

    @cached_property
    def door_needs(self) -> tuple[int | None, int | None] | None:
        """The Rw that the doors need, without and with the project's margin; None where no limit asks."""
        tests = [
            t for t in self.tests if t.demand.limit.sound == "airborne" and t.demand.limit.part != "wall"
        ]
        blind = any(
            check.value is None and check.limit.part == "whole" and check.sound == "airborne"
            for _, check in self.binding
        )
        if not self.setting.case.door or not tests or blind:
            return None
        bare, safe = (
            batch_checks.least_door_Rw(self.result, tests, margin) for margin in (0, self.design.margin_dB)
        )
        return bare, safe

    @property
    def door_advice(self) -> str:
        return pair_words.door_advice(self)

    @property
    def weakest(self) -> str:
        """Where most of the sound that decides the verdict goes."""
        check = next((check for _, check in self.binding if check.value is not None), None)
        if check and (check.limit.part == "door" or not ratings_of(check.symbol)[0].on_site):
            return ""
        return self.heard(check.sound).weakest(check.sound) if check else self.result.weakest("airborne")
