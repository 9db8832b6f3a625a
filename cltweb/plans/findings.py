"""What the editor draws: a plan's records, and its verdicts storey by storey, as JSON data."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.language import capitalised, say
from acoustics.plan.found import Found
from acoustics.plan.notes import TITLES
from acoustics.plan.records import ROLES, STANDS_IN, Role
from cltweb.plans import judging
from cltweb.projects.changes import as_data
from cltweb.projects.models import Project
from cltweb.sharing.comments import open_comments

Data = dict[str, Any]
MAX_NOTES_OF_A_KIND = 100
_LEVELS = ("error", "warning", "unjudged")


def records(design: Design) -> dict[str, dict[str, Data]]:
    """By section and key, as `changes.snapshot` gives them."""
    if design.floorplan is None:
        return {"floorplan": {}, "storeys": {}, "plan_rooms": {}}
    plan = as_data(design.floorplan)
    storeys = plan.pop("storeys")
    rooms = {
        key: room | {"storey": storey_key}
        for storey_key, storey in storeys.items()
        for key, room in storey.pop("rooms").items()
    }
    return {"floorplan": {"": plan}, "storeys": storeys, "plan_rooms": rooms}


def _title(found: Found, key: str) -> str:
    """Without the storey, under which it is listed."""

    def named(room_key: str) -> str:
        room = found.located[room_key]
        return ", ".join(filter(None, (capitalised(room.noun), room.record.dwelling)))

    if facade := found.facades.get(key):
        return f"{named(facade.room or '')}: {facade.name.rpartition(': ')[2]}"
    pair = found.pairs[key]
    words = (
        _("%(first)s over %(second)s") if pair.arrangement == "stacked" else _("%(first)s beside %(second)s")
    )
    return words % {"first": named(pair.source), "second": named(pair.receiver)}


def _storeys(found: Found) -> dict[str, Data]:
    """A floor belongs to the storey that stands on it. Rooms go by the ids under which they are stored."""
    storeys: dict[str, Data] = defaultdict(lambda: {"walls": [], "floors": [], "roofs": []})
    for wall in found.walls:
        room = found.located[wall.room]
        storeys[room.storey]["walls"].append(
            {
                "room": room.own,
                "line": [[round(value, 3) for value in point] for point in (wall.start, wall.end)],
                "gap": round(wall.gap_m, 3) if wall.other else None,
                "role": wall.role,
                "buildup": wall.buildup,
                "judged": wall.facade or wall.pair,
                "also": wall.pair if wall.facade else None,
            }
        )
    for slab in found.slabs:
        room = found.located[slab.upper or slab.lower]
        storeys[room.storey]["floors" if slab.upper else "roofs"].append(
            {
                "room": room.own,
                "rings": [[[round(x, 3), round(y, 3)] for x, y in ring] for ring in slab.rings],
                "role": slab.role,
                "buildup": slab.buildup,
                "judged": slab.pair or slab.facade,
            }
        )
    return storeys


def _notes(found: Found) -> list[Data]:
    """In groups of one kind, errors first."""
    groups = defaultdict(list)
    for note in sorted(found.notes, key=lambda note: _LEVELS.index(note.level)):
        groups[note.level, note.kind].append(note)

    def place(key: str) -> tuple[str | None, str]:
        room = found.located.get(key)  # one whose outline is of no use stands nowhere
        return (room.storey, room.own) if room else (None, key)

    return [
        {
            "level": level,
            "kind": kind,
            "title": say(TITLES[kind]),
            "count": len(notes),
            "notes": [
                {"text": note.text, "rooms": [place(key) for key in note.rooms]}
                for note in notes[:MAX_NOTES_OF_A_KIND]
            ],
        }
        for (level, kind), notes in groups.items()
    ]


def _roles(design: Design) -> Data:
    """Each role's build-up, or that of the role which stands in for it."""
    chosen = design.floorplan.elements if design.floorplan else {}

    def taken(role: Role) -> str | None:
        return chosen.get(role) or (taken(STANDS_IN[role]) if role in STANDS_IN else None)

    return {role: taken(role) for role in ROLES}


def comments(project: Project) -> dict[str, int]:
    """How many are open on each pair and façade."""
    threads = open_comments(project).items()
    return {key: len(thread) for (section, key), thread in threads if section in ("pairs", "facades")}


def findings(project: Project, design: Design) -> Data:
    """A pair and a façade never have the same id."""
    results = judging.results(project.pk, design).items()
    return {
        "judged": {
            key: one._asdict() | {"title": _title(design.found, key)} for (_section, key), one in results
        },
        "storeys": _storeys(design.found),
        "notes": _notes(design.found),
        "roles": _roles(design),
        "buildups": {
            key: {"title": design.title("buildups", key), "thickness_m": buildup.thickness_mm / 1000}
            for key, buildup in design.buildups.items()
        },
    }
