"""A design's verdicts as the report and the workbook arrange them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _

from acoustics.design.alike import Alike
from acoustics.design.design import Design, Section
from acoustics.design.evaluate import evaluate
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import Judgement
from acoustics.language import say
from acoustics.plan.records import PlanRoom
from acoustics.requirements.verdicts import Verdict
from acoustics.uses import NOUNS
from cltweb.ui.languages import label_of
from cltweb.verdicts import groups
from cltweb.verdicts.groups import Group

# With more typed pairs and façades than this, they are grouped as those of a floor plan are.
MAX_TYPED_APART = 30

Place = tuple[Section, str]


def some_of(names: Sequence[str], most: int) -> str:
    listed = "; ".join(names[:most])
    if len(names) <= most:
        return listed
    return _("%(names)s; and %(count)d more") % {"names": listed, "count": len(names) - most}


def has_stand_in(judged: Judgement | FacadeJudgement) -> bool:
    return isinstance(judged, Judgement) and any(check.stand_in for _ruling, check in judged.binding)


def has_junction_stand_in(judged: Judgement | FacadeJudgement) -> bool:
    if isinstance(judged, FacadeJudgement):
        return False
    flanks = enumerate(judged.result.pair.flanks)
    return any(not flank.K_dB and not judged.result.junction_source(index) for index, flank in flanks)


def lacks_a_rule(judged: Judgement | FacadeJudgement) -> bool:
    """Whether it is a façade that only the project's own requirement judges."""
    if isinstance(judged, Judgement) or not judged.checks:
        return False
    return not any(check.rule and check.result for check in judged.checks)


def room_name(room: PlanRoom) -> str:
    return room.name or label_of(NOUNS[room.use])


def warnings_of(judged: Judgement | FacadeJudgement) -> Sequence[str]:
    return judged.warnings if isinstance(judged, Judgement) else judged.result.warnings


class Findings:
    def __init__(self, design: Design) -> None:
        self.plan, self.found = design.floorplan, design.found
        self.results = evaluate(design)
        self.design = self.results.design
        # Each typed pair and façade is a group of its own here.
        self.apart = groups.worst_first(design)

    def _is_typed(self, group: Group) -> bool:
        return group.key not in getattr(self.found, group.section)

    def _typed_kind(self, group: Group) -> tuple[str, str | None]:
        design = self.design
        if group.section == "facades":
            return _("Façades"), design.facades[group.key].wall
        pair = design.pairs[group.key]
        first, second = (say(NOUNS[design.rooms[key].use]) for key in (pair.source, pair.receiver))
        stacked = pair.arrangement == "stacked"
        words = (
            _("Stacked: %(first)s and %(second)s") if stacked else _("Adjoining: %(first)s and %(second)s")
        )
        return words % {"first": first, "second": second}, pair.separating

    @cached_property
    def groups(self) -> list[Group]:
        """From the worst down."""
        if sum(map(self._is_typed, self.apart)) <= MAX_TYPED_APART:
            return self.apart
        gathered: dict[Hashable, list[Group]] = defaultdict(list)
        for group in self.apart:
            kind = self._typed_kind(group) if self._is_typed(group) else (group.section, group.key)
            gathered[kind, group.judged.verdict].append(group)
        return [like[0] if len(like) == 1 else self._merged(like) for like in gathered.values()]

    def _merged(self, like: list[Group]) -> Group:
        title, buildup = self._typed_kind(like[0])
        members = tuple(member for group in like for member in group.members)
        element = self.design.title("buildups", buildup) if buildup else ""
        return replace(like[0], title=title, members=members, element=element)

    @cached_property
    def judged_groups(self) -> list[Group]:
        return [group for group in self.groups if group.judged.verdict != "no-requirement"]

    @cached_property
    def alike(self) -> dict[Place, Alike]:
        """Every pair and façade, from the worst group down."""
        return {(group.section, key): alike for group in self.groups for key, alike in group.members}

    def verdict(self, pair: str | None, facade: str | None) -> Verdict:
        """Of a wall or slab of the plan."""
        alike = self.alike.get(("pairs", pair) if pair else ("facades", facade or ""))
        return alike.judged.verdict if alike else "no-requirement"

    def judged(self, section: Section) -> Iterator[tuple[str, Alike]]:
        """Those that have a requirement."""
        for (own, key), alike in self.alike.items():
            if own == section and alike.judged.verdict != "no-requirement":
                yield key, alike

    def rooms_of(self, section: Section, key: str) -> list[str]:
        if section == "pairs":
            return [self.design.pairs[key].source, self.design.pairs[key].receiver]
        return list(filter(None, [self.design.facades[key].room]))

    def storey_title(self, key: str) -> str:
        return (self.plan and self.plan.storeys[key].name.strip()) or key

    def storeys_of(self, place: Place) -> list[str]:
        rooms = filter(None, map(self.found.located.get, self.rooms_of(*place)))
        return list(dict.fromkeys(room.storey for room in rooms))

    def dwellings_of(self, place: Place) -> list[str]:
        names = (self.design.rooms[key].dwelling.strip() for key in self.rooms_of(*place))
        return list(dict.fromkeys(filter(None, names)))

    def rooms_in_short(self, keys: Iterable[str]) -> list[str]:
        """Their titles, with a room that is repeated on several storeys named once."""
        repeats: dict[str, list[str]] = defaultdict(list)
        for key in sorted(set(keys), key=self._room_order.__getitem__):
            repeats[self.found.located[key].own if key in self.found.located else key].append(key)
        return [self._repeated(like) for like in repeats.values()]

    @cached_property
    def _room_order(self) -> dict[str, int]:
        return {key: number for number, key in enumerate(self.design.rooms)}

    def _repeated(self, keys: list[str]) -> str:
        if len(keys) == 1 or not self.plan:
            return self.design.title("rooms", keys[0])
        record = self.found.located[keys[0]].record
        room = ", ".join(filter(None, (room_name(record), record.dwelling)))
        if len(keys) == len(self.plan.storeys):
            return _("%(room)s (every storey)") % {"room": room}
        return f"{room} ({', '.join(self.storey_title(self.found.located[key].storey) for key in keys)})"
