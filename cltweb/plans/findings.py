"""What the editor draws: a plan's records, and its verdicts storey by storey, as JSON data."""

from collections import defaultdict
from typing import Any

from acoustics.design.design import Design
from acoustics.design.kinds import all_kinds
from acoustics.language import say
from acoustics.plan.found import Found
from acoustics.plan.notes import TITLES
from acoustics.plan.outlines import Ring
from acoustics.plan.records import ROLES, STANDS_IN, Role
from cltweb.plans import judging
from cltweb.projects.changes import as_data
from cltweb.projects.models import Project
from cltweb.sharing.comments import open_comments
from cltweb.verdicts.markers import markers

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


def _rounded(ring: Ring) -> list[list[float]]:
    return [[round(x, 3), round(y, 3)] for x, y in ring]


def _storeys(design: Design) -> dict[str, Data]:
    """A floor belongs to the storey that stands on it. Rooms go by the ids under which they are stored."""
    found = design.found
    storeys: dict[str, Data] = defaultdict(lambda: {"walls": [], "floors": [], "roofs": [], "markers": []})
    for wall in found.walls:
        room = found.located[wall.room]
        storeys[room.storey]["walls"].append(
            {
                "room": room.own,
                "line": _rounded((wall.start, wall.end)),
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
                "rings": [_rounded(ring) for ring in slab.rings],
                "role": slab.role,
                "buildup": slab.buildup,
                "judged": slab.pair or slab.facade,
            }
        )
    for marker in markers(design):
        storeys[marker.room.storey]["markers"].append(
            {
                "room": marker.room.own,
                "rings": [_rounded(marker.ring)],
                "title": say(marker.kind.noun),
                "judged": marker.key,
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
    """How many are open on each subject."""
    threads = open_comments(project).items()
    return {key: len(thread) for (section, key), thread in threads if section in all_kinds()}


def findings(project: Project, design: Design) -> Data:
    """No two found subjects have the same id."""
    results, kinds, whole = judging.results(project.pk, design).items(), all_kinds(), design.whole
    return {
        "judged": {
            key: result._asdict() | {"title": kinds[name].title_in_storey(whole, key)}
            for (name, key), result in results
        },
        "storeys": _storeys(design),
        "notes": _notes(design.found),
        "roles": _roles(design),
        "buildups": {
            key: {"title": design.title("buildups", key), "thickness_m": buildup.thickness_mm / 1000}
            for key, buildup in design.buildups.items()
        },
    }
