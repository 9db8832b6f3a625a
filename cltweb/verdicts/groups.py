"""All of a design's verdicts, with the like subjects of its floor plan in groups."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from acoustics.design.alike import Alike, Subject, judge_all, users_of
from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.kind import GroupName
from acoustics.language import capitalised, say
from acoustics.plan.found import Note
from acoustics.plan.notes import TITLES
from acoustics.requirements.verdicts import WORST_FIRST, Verdict
from cltweb.verdicts.rows import Row, of_subjects

_MEMBERS_LISTED, _USES_SHOWN = 40, 8


@dataclass(frozen=True)
class Group(Row):
    """`key` and `judged` are those of the worst of its `members`, which are listed from the worst down.

    `design` is a `Design.whole`, and `element` names the build-up that the members have in common.
    """

    design: Design
    members: tuple[tuple[str, Alike], ...]
    element: str

    @property
    def keys(self) -> list[str]:
        return [key for key, _alike in self.members]

    @property
    def is_found(self) -> bool:
        return self.kind.is_found(self.design, self.key)

    @property
    def worst_title(self) -> str:
        return self.kind.title(self.design, self.key)

    @property
    def listed(self) -> list[Row]:
        some = self.members[:_MEMBERS_LISTED]
        return [Row(self.kind, key, self.kind.title(self.design, key), alike.judged) for key, alike in some]

    @property
    def unlisted(self) -> int:
        return max(len(self.members) - _MEMBERS_LISTED, 0)

    @property
    def doubtful(self) -> bool:
        distinct = {id(alike): alike.judged for _key, alike in self.members}
        return any(judged.is_doubtful for judged in distinct.values())


def group_of(design: Design, members: Sequence[tuple[str, Alike]], worst: Judged) -> Group:
    """One member goes by its own title, and several by what they have in common."""
    key, alike = members[0]
    name = (
        alike.kind.group_name(design, key) if len(members) > 1 else GroupName(alike.kind.title(design, key))
    )
    element = design.title("buildups", name.buildup) if name.buildup else ""
    return Group(alike.kind, key, capitalised(name.title), worst, design, tuple(members), element)


def worst_first(design: Design, only: Collection[Subject] | None = None) -> list[Group]:
    """A typed subject is a group of its own. Found ones are alike in their `group_name` and verdict."""
    whole = design.whole
    gathered: dict[Hashable, list[tuple[str, Alike]]] = {}
    for alike in sorted(judge_all(design, only), key=lambda alike: alike.judged.severity):
        kind, verdict = alike.kind, alike.judged.verdict
        for key in alike.keys:
            name = kind.group_name(whole, key) if kind.is_found(whole, key) else key
            gathered.setdefault((kind.name, name, verdict), []).append((key, alike))
    # Words name the rooms, so each group's first is judged under its own names.
    firsts = [members[0] for members in gathered.values()]
    renamed = [(alike.kind.name, key) for key, alike in firsts if key != alike.keys[0]]
    own = {row.subject: row.judged for row in of_subjects(whole, renamed)}
    return [
        group_of(whole, members, own.get((alike.kind.name, key), alike.judged))
        for members, (key, alike) in zip(gathered.values(), firsts, strict=True)
    ]


def used_in(design: Design, key: str) -> dict[str, Any]:
    """What verdicts/used_in.html shows of the subjects that use a build-up."""
    found = worst_first(design, set(users_of(design, [key])))
    more = sum(len(group.members) for group in found[_USES_SHOWN:])
    return {"design": design, "rows": found[:_USES_SHOWN], "more": more}


def counted(groups: Iterable[Group]) -> list[tuple[Verdict, int]]:
    counts: Counter[Verdict] = Counter()
    for group in groups:
        counts[group.judged.verdict] += len(group.members)
    return [(verdict, counts[verdict]) for verdict in WORST_FIRST if counts[verdict]]


def notes_by_kind(design: Design, *levels: str) -> list[tuple[str, list[Note]]]:
    """The floor plan's notes of these levels, under their titles."""
    kinds: dict[str, list[Note]] = {kind: [] for kind in TITLES}
    for note in design.found.notes:
        if note.level in levels:
            kinds[note.kind].append(note)
    return [(say(TITLES[kind]), notes) for kind, notes in kinds.items() if notes]
