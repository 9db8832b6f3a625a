"""A design's verdicts as the report and the workbook arrange them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from django.utils.translation import gettext as _

from acoustics.design.alike import Alike, Subject
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds
from acoustics.plan.records import PlanRoom
from acoustics.requirements.verdicts import Verdict
from acoustics.uses import NOUNS
from cltweb.ui.languages import label_of
from cltweb.verdicts import groups
from cltweb.verdicts.groups import Group

# With more typed subjects than this, they are grouped as those of a floor plan are.
MAX_TYPED_APART = 30


def some_of(names: Sequence[str], most: int) -> str:
    listed = "; ".join(names[:most])
    if len(names) <= most:
        return listed
    return _("%(names)s; and %(count)d more") % {"names": listed, "count": len(names) - most}


def room_name(room: PlanRoom) -> str:
    return room.name or label_of(NOUNS[room.use])


class Findings:
    """`design` is the whole one. In `apart`, each typed subject is a group of its own."""

    def __init__(self, design: Design) -> None:
        self.plan, self.found = design.floorplan, design.found
        self.results = evaluate(design)
        self.design = self.results.design
        self.apart = groups.worst_first(design)

    @cached_property
    def groups(self) -> list[Group]:
        """From the worst down."""
        if sum(not group.is_found for group in self.apart) <= MAX_TYPED_APART:
            return self.apart
        gathered: dict[Hashable, list[Group]] = defaultdict(list)
        for group in self.apart:
            name = group.key if group.is_found else group.kind.group_name(self.design, group.key)
            gathered[group.kind.name, name, group.judged.verdict].append(group)
        return [like[0] if len(like) == 1 else self._merged(like) for like in gathered.values()]

    def _merged(self, like: list[Group]) -> Group:
        members = [member for group in like for member in group.members]
        return groups.group_of(self.design, members, like[0].judged)

    @cached_property
    def judged_groups(self) -> list[Group]:
        return [group for group in self.groups if group.judged.verdict != "no-requirement"]

    @cached_property
    def alike(self) -> dict[Subject, Alike]:
        """Every subject, from the worst group down."""
        return {(group.kind.name, key): alike for group in self.groups for key, alike in group.members}

    def in_order(self) -> Iterator[tuple[Kind, str, Alike]]:
        """Every subject, in the order of the design."""
        for name, kind in all_kinds().items():
            yield from ((kind, key, self.alike[name, key]) for key in kind.keys(self.design))

    @cached_property
    def required(self) -> list[tuple[str, Alike]]:
        """The subjects that have a requirement, each with its id, from the worst group down."""
        return [member for group in self.judged_groups for member in group.members]

    @cached_property
    def found_verdicts(self) -> dict[str | None, Verdict]:
        """Of the subjects in the floor plan, by id."""
        return {key: group.judged.verdict for group in self.groups if group.is_found for key in group.keys}

    def rooms_of(self, subject: Subject) -> Sequence[str]:
        name, key = subject
        return all_kinds()[name].rooms(self.design, key)

    def storey_title(self, key: str) -> str:
        return (self.plan and self.plan.storeys[key].name.strip()) or key

    def storeys_of(self, subject: Subject) -> list[str]:
        rooms = filter(None, map(self.found.located.get, self.rooms_of(subject)))
        return list(dict.fromkeys(room.storey for room in rooms))

    def dwellings_of(self, subject: Subject) -> list[str]:
        names = (self.design.rooms[key].dwelling.strip() for key in self.rooms_of(subject))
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
