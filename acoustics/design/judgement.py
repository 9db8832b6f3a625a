"""A pair of rooms against the rules that apply to it: the leading set, own targets and the 2013 table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from acoustics.building.doors import given_rating, is_door
from acoustics.building.flanking import BATCH, PairResult, evaluate_pairs
from acoustics.building.opening import Opening
from acoustics.design import pair_checks, pair_words
from acoustics.design.demands import (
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
from acoustics.design.door_sizing import DoorRatings, DoorSizing, sizes_the_door
from acoustics.design.judged import CheckRow, Figure, Judged, Need, Role
from acoustics.design.limit_tests import LimitTest, chance_of_both
from acoustics.design.rules import national_set, rules
from acoustics.language import say, worded
from acoustics.ratings import Quantity, Sound
from acoustics.requirements import sets
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.limits import RequirementSet
from acoustics.requirements.verdicts import Check, Verdict, with_chance, worst


@dataclass(frozen=True)
class Ruling:
    """A pair against one rule."""

    role: Role
    rule: RequirementSet
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def of(self, sound: Sound) -> Check | None:
        """The worst check of that sound."""
        own = (check for check in self.checks if check.sound == sound)
        return min(own, key=lambda check: check.severity, default=None)


class _RuleTests(NamedTuple):
    """What one rule asks of a pair."""

    role: Role
    rule: RequirementSet
    tests: list[LimitTest]


def _rule_tests(role: Role, rule: RequirementSet, demands: Iterable[Demand]) -> _RuleTests:
    reading = reading_of(rule)
    return _RuleTests(role, rule, [LimitTest(demand, reading) for demand in demands])


@lru_cache(maxsize=256)
def _table_tests(setting: Setting) -> dict[str, _RuleTests]:
    """What each country of the 2013 table asks."""
    return {
        code: _rule_tests("beside", rule, demands_of(rule, setting)) for code, rule in sets.TABLE_2013.items()
    }


@dataclass(frozen=True, eq=False)
class Judgement(Judged):
    """What a pair's results mean for the design."""

    design: Design
    rules: list[tuple[Role, RequirementSet]]
    result: PairResult
    # What a pair that was found in the floor plan rests on.
    remarks: tuple[str, ...] = ()

    @cached_property
    def setting(self) -> Setting:
        """The uses, the door and the conditions that decide which limits hold."""
        pair, rooms = self.result.pair, self.design.rooms
        return setting_of(self.design.building, pair, rooms[pair.source], rooms[pair.receiver])

    @property
    def _is_plain(self) -> bool:
        small = reading_of(self.rules[0][1]).small_area_m2
        return self.setting.is_plain and self.result.area_m2 >= small

    @cached_property
    def _asked(self) -> list[_RuleTests]:
        """What each rule asks. A replaced rule decides again where the chosen set has only a stand-in.

        Else it is shown only for the plain pairs that the 2013 table was written for.
        """
        national = national_set(self.design)
        known = () if national is None else known_demands(demands_of(national, self.setting))
        asked: list[_RuleTests] = []
        for role, rule in self.rules:
            demands = demands_of(rule, self.setting)
            if role == "targets":
                demands = of_targets(demands, self.setting)
            elif role == "leading" and rule is not national and self.setting.case.door:
                demands = beside_known_door(demands, known)
            elif role == "beside" and not self._is_plain:
                unsettled = rule is national and any(test.demand.stand_in for test in asked[0].tests)
                role, demands = ("leading", known) if unsettled else (role, ())
            asked.append(_rule_tests(role, rule, demands))
        return asked

    def _ruling(self, asked: _RuleTests) -> Ruling:
        checks = pair_checks.checks(self.result, asked.tests, self.design.criteria)
        # A comparison takes a build-up without layers as the design file says: as one bare leaf.
        if asked.role != "beside":
            checks = pair_checks.unless_opaque(checks, self.result, asked.tests)
        return Ruling(asked.role, asked.rule, checks)

    @cached_property
    def _deciding(self) -> list[Ruling]:
        return [self._ruling(asked) for asked in self._asked if asked.role != "beside"]

    @cached_property
    def rulings(self) -> list[Ruling]:
        """Those that decide, then those beside them."""
        return self._deciding + [self._ruling(asked) for asked in self._asked if asked.role == "beside"]

    @cached_property
    def countries(self) -> dict[str, Ruling]:
        """Against each row of the 2013 table."""
        return {code: self._ruling(asked) for code, asked in _table_tests(self.setting).items()}

    def tests_of(self, *roles: Role) -> list[LimitTest]:
        """Each limit of the rules in these roles, in each of its directions. Advisory ones are left out."""
        tests = (test for asked in self._asked if asked.role in roles for test in asked.tests)
        return [test for test in tests if not test.limit.advisory]

    @cached_property
    def tests(self) -> list[LimitTest]:
        """Those that decide the verdict."""
        return self.tests_of("leading", "targets")

    @cached_property
    def binding(self) -> list[tuple[Ruling, Check]]:
        """The checks that decide the verdict, the worst first."""
        found = [
            (ruling, check)
            for ruling in self._deciding
            for check in ruling.checks
            if not check.limit.advisory
        ]
        return sorted(found, key=lambda entry: entry[1].severity)

    @property
    def compared(self) -> list[Ruling]:
        """The replaced rules, where they ask for something else than the binding ones."""
        binding = {(check.requirement, check.verdict) for _, check in self.binding}
        return [
            ruling
            for ruling in self.rulings
            if ruling.role == "beside"
            and not {(check.requirement, check.verdict) for check in ruling.checks} <= binding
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
        result = self.result.without_coverings if check.uncovered else self.result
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

    @property
    def spare(self) -> Figure:
        return Figure(None) if self.surplus_dB is None else pair_words.figures(self.binding[0][1])[1]

    @cached_property
    def chance(self) -> float | None:
        """Of passing both the airborne and the impact test."""
        chances = [(check.sound, check.chance) for _, check in self.binding if check.chance is not None]
        if not chances or len(chances) < len(self.binding):
            return None
        return float(chance_of_both(chances))

    @property
    def rows(self) -> list[CheckRow]:
        return pair_words.rows(self)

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

    @property
    def doubts(self) -> tuple[str, ...]:
        return self.result.doubts

    @property
    def applied_rules(self) -> list[tuple[Role, RequirementSet]]:
        return self.rules

    @property
    def has_stand_in(self) -> bool:
        return any(check.stand_in for _, check in self.binding)

    @property
    def has_junction_stand_in(self) -> bool:
        flanks = enumerate(self.result.pair.flanks)
        return any(not flank.K_dB and not self.result.junction_source(index) for index, flank in flanks)

    @property
    def quantities(self) -> list[tuple[str, dict[str, Quantity | None]]]:
        there, back = self.result, self.result.reverse
        either_way = {"R'": there.R_apparent, "Dn": there.Dn}
        return [
            (say("Pair"), either_way | {"DnT": there.DnT, "L'n": there.Ln_apparent, "L'nT": there.LnT}),
            (say("Pair, in reverse"), {"DnT": back.DnT, "L'n": back.Ln_apparent, "L'nT": back.LnT}),
        ]

    @property
    def stated_values(self) -> list[str]:
        return pair_words.stated_values(self.result.pair)

    def _door_sizing(self) -> DoorSizing | None:
        """None without a door, or where no limit asks anything of it. It is too large to be kept."""
        if not self.setting.case.door or not any(map(sizes_the_door, self.tests)):
            return None
        return DoorSizing(self.result, self.tests, self.design.criteria)

    @cached_property
    def door_ratings(self) -> DoorRatings | None:
        """None where no limit asks anything of the doors, or the wall's result is unknown."""
        sizing = self._door_sizing()
        return sizing.ratings if sizing else None

    @property
    def door_needs(self) -> tuple[int | None, int | None] | None:
        """The Rw that all the doors need to meet the limits, and to pass."""
        return (self.door_ratings.bare, self.door_ratings.safe) if self.door_ratings else None

    @cached_property
    def opening_needs(self) -> list[tuple[Opening, Need]]:
        sizing = self._door_sizing()
        doors = sizing.needs(passes_now=self.verdict == "pass") if sizing else {}
        return [
            (
                opening,
                doors.get(opening, Need("no-requirement"))
                if is_door(opening)
                else self._vent_need(opening, doors),
            )
            for opening in self.result.pair.openings
        ]

    def _vent_need(self, vent: Opening, doors: dict[Opening, Need]) -> Need:
        """A vent between rooms is not sized. It will do if the airborne sound passes beside it."""
        airborne = self.deciding("airborne")
        if airborne is None:
            return Need("no-requirement")
        if given_rating(vent) is None:
            return Need("unknown")
        if airborne.verdict == "pass" or any(need.outcome == "enough" for need in doors.values()):
            return Need("as given")
        return Need("unknown" if airborne.verdict == "unknown" else "none")

    @property
    def advice(self) -> list[str]:
        return [self.door_advice] if self.door_needs else []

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


def judge_each_pair(design: Design, keys: Iterable[str]) -> Iterator[tuple[str, Judgement]]:
    """Some pairs of a `Design.whole`, a batch at a time."""
    applying, remarks, remaining = rules(design), design.found.remarks, iter(keys)
    while pairs := {key: design.pairs[key] for key in islice(remaining, BATCH)}:
        for key, result in evaluate_pairs(pairs, design.rooms, design.buildups).items():
            yield key, Judgement(design, applying, result, remarks.get(key, ()))
