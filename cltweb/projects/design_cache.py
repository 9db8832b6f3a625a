"""The designs that this process has lately seen, so that an edit need not read a whole project again."""

import threading
from collections import OrderedDict
from typing import Any, NamedTuple, TypedDict
from uuid import UUID

from acoustics.design.design import SECTIONS, Design
from cltweb.projects import changes
from cltweb.projects.changes import Change
from cltweb.projects.models import Project

# A typed pair with its flanks takes about 3 kB, and a room of a plan with all that is found for it 30 kB.
_MAX_RECORDS, _MAX_PROJECTS, _RECORDS_IN_A_PLAN_ROOM = 30_000, 512, 10
# A smaller design is read again about as quickly as it is brought up to date.
_RECORDS_IN_A_LARGE_DESIGN = 100
_EDITS_IN_THE_TRAIL, _CHANGES_IN_A_SMALL_EDIT = 12, 12

# One edit in `Project.trail`: its stamps, and the section, key and data of each record after it.
TrailStep = TypedDict("TrailStep", {"from": str, "to": str, "records": list[list[Any]]})


class _Entry(NamedTuple):
    stamp: str
    design: Design
    size: int


_entries: OrderedDict[UUID, _Entry] = OrderedDict()
_lock = threading.Lock()


def _stamp(project: Project) -> str:
    """The version with its time, since the number alone comes again after a rollback or a restore."""
    return f"{project.version} {project.changed.timestamp()}"


def _size(design: Design) -> int:
    planned = design.floorplan.room_count if design.floorplan else 0
    return _RECORDS_IN_A_PLAN_ROOM * planned + sum(len(getattr(design, section)) for section in SECTIONS)


def keep(project: Project, design: Design) -> None:
    """Cache the design at the project's version, and drop the longest cached if there are too many."""
    with _lock:
        _entries.pop(project.pk, None)
        _entries[project.pk] = _Entry(_stamp(project), design, _size(design))
        size = sum(entry.size for entry in _entries.values())
        while _entries and (size > _MAX_RECORDS or len(_entries) > _MAX_PROJECTS):
            size -= _entries.popitem(last=False)[1].size


def design_of(project: Project) -> Design | None:
    """The design at the project's version, if it is cached or its `trail` leads there from one that is."""
    entry = _entries.get(project.pk)
    if entry is None or entry.stamp == _stamp(project):
        return entry.design if entry else None
    stamps = [step["from"] for step in project.trail]
    if entry.stamp not in stamps or project.trail[-1]["to"] != _stamp(project):
        return None
    steps = project.trail[stamps.index(entry.stamp) :]
    design = changes.put(entry.design, [tuple(record) for step in steps for record in step["records"]])
    keep(project, design)
    return design


def trail_after(before: Project, project: Project, design: Design, made: list[Change]) -> list[TrailStep]:
    """The last few edits of a large design, by which other processes catch up.

    Only edits of existing records count, as adding or removing change changes the order in the tables.
    """
    is_small = len(made) <= _CHANGES_IN_A_SMALL_EDIT and all(
        change["before"] and change["after"] for change in made
    )
    if not is_small or _size(design) < _RECORDS_IN_A_LARGE_DESIGN:
        return []
    earlier = before.trail if before.trail and before.trail[-1]["to"] == _stamp(before) else []
    records = [[change["section"], change["key"], change["after"]] for change in made]
    step: TrailStep = {"from": _stamp(before), "to": _stamp(project), "records": records}
    return [*earlier, step][-_EDITS_IN_THE_TRAIL:]
