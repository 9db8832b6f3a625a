"""All of a design's verdicts, with the like pairs and façades of its floor plan in groups."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from acoustics.design.alike import Alike, judge_all
from acoustics.design.design import Design, Section
from acoustics.design.evaluate import evaluate
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import Judgement
from acoustics.language import capitalised, say
from acoustics.plan.found import Note
from acoustics.plan.notes import TITLES
from acoustics.requirements.verdicts import WORST_FIRST, Verdict
from acoustics.uses import NOUNS, USES
from cltweb.verdicts.rows import Row

_MEMBERS_LISTED, _USES_SHOWN = 40, 8


@dataclass(frozen=True)
class Group(Row):
    """`key` and `judged` are those of the worst of its `members`, which are listed from the worst down."""

    design: Design
    members: tuple[tuple[str, Alike], ...]
    element: str

    @property
    def keys(self) -> list[str]:
        return [key for key, _alike in self.members]

    @property
    def listed(self) -> list[tuple[str, str, Judgement | FacadeJudgement]]:
        some = self.members[:_MEMBERS_LISTED]
        return [(key, self.design.title(self.section, key), alike.judged) for key, alike in some]

    @property
    def unlisted(self) -> int:
        return max(len(self.members) - _MEMBERS_LISTED, 0)

    @property
    def doubtful(self) -> bool:
        alike = {id(alike): alike.judged for _key, alike in self.members}.values()
        return self.judged.verdict in ("pass", "tight") and any(judged.result.doubts for judged in alike)


def _kind(design: Design, section: Section, key: str) -> tuple[str, str | None]:
    """What like ones have in common, in words; and their build-up."""
    found = design.found
    if section == "facades":
        facade = found.facades[key]
        noun = say(NOUNS[found.rooms[facade.room or ""].use])
        words = _("%(room)s, roof") if key in found.roofs else _("%(room)s, outer wall")
        return words % {"room": noun}, facade.wall
    pair = found.pairs[key]
    uses = [found.rooms[room].use for room in (pair.source, pair.receiver)]
    if pair.arrangement == "stacked":
        words = _("%(first)s over %(second)s")
    else:
        uses.sort(key=USES.index)
        words = (
            _("%(first)s beside %(second)s, with a door")
            if pair.openings
            else _("%(first)s beside %(second)s")
        )
    return words % {"first": say(NOUNS[uses[0]]), "second": say(NOUNS[uses[1]])}, pair.separating


def worst_first(design: Design, only: Collection[tuple[Section, str]] | None = None) -> list[Group]:
    """A typed pair or façade is a group of its own. Found ones are alike in uses, build-up and verdict."""
    gathered: dict[Hashable, list[tuple[str, Alike]]] = {}
    for alike in sorted(judge_all(design, only), key=lambda alike: alike.severity):
        for key in alike.keys:
            is_found = key in getattr(design.found, alike.section)
            kind = _kind(design, alike.section, key) if is_found else key
            gathered.setdefault((alike.section, kind, alike.judged.verdict), []).append((key, alike))
    results, groups = evaluate(design), []
    # Words name the rooms, so each group's first is judged under its own names.
    firsts = [members[0] for members in gathered.values()]
    own = results.some_pairs(
        key for key, alike in firsts if alike.section == "pairs" and key != alike.keys[0]
    )
    for members in gathered.values():
        key, alike = members[0]
        section, title, element = alike.section, design.title(alike.section, key), None
        judged = (
            alike.judged if key == alike.keys[0] else own[key] if section == "pairs" else results.facade(key)
        )
        if len(members) > 1:
            title, element = _kind(design, section, key)
        named = design.title("buildups", element) if element else ""
        groups.append(Group(section, key, capitalised(title), judged, design, tuple(members), named))
    return groups


def used_in(design: Design, key: str) -> dict[str, Any]:
    """What verdicts/used_in.html shows of the pairs and façades that use a build-up."""
    found = worst_first(design, set(design.users("buildups", key)))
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
