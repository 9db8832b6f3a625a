"""What an import changes in a design's plan, in words."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from acoustics._ifc.again import stored_rooms
from acoustics._plan.records import PlanRoom
from acoustics._uses import NOUNS
from acoustics.design.design import Design

_PARTS = {"wall": "walls", "floor": "floor", "roof": "roof"}


class Difference(NamedTuple):
    name: str
    change: str


def area_of(room: PlanRoom) -> float:
    return shapely.Polygon(room.outline_m).area


def _built(room: PlanRoom, part: str) -> set[tuple[str | None, str]]:
    return {(one.towards, one.buildup) for one in room.overrides if one.part == part and one.buildup}


def _changes(old: PlanRoom, new: PlanRoom, design: Design) -> Iterator[str]:
    if old.name != new.name:
        yield f"was called “{old.name}”"
    if old.outline_m != new.outline_m:
        before, after = (f"{area_of(room):.1f}" for room in (old, new))
        yield "has another outline" if before == after else f"has {after} m² instead of {before}"
    if old.height_m != new.height_m:
        yield f"is {new.height_m:.2f} m high instead of {old.height_m:.2f}"
    if old.level_m != new.level_m:
        yield f"lies at {new.level_m:.2f} m instead of {old.level_m:.2f}"
    if old.use != new.use:
        yield f"is used as “{NOUNS[new.use]}” instead of “{NOUNS[old.use]}”"
    if old.dwelling != new.dwelling:
        yield f"belongs to {f'“{new.dwelling}”' if new.dwelling else 'no dwelling'}"
    if len(old.openings) != len(new.openings):
        yield f"has {len(new.openings)} doors and windows instead of {len(old.openings)}"
    elif set(old.openings) != set(new.openings):
        yield "has doors or windows of another size or place"
    for part, noun in _PARTS.items():
        if keys := sorted({key for _, key in _built(new, part) - _built(old, part)}):
            yield f"has in its {noun} " + " and ".join(f"“{design.title('buildups', key)}”" for key in keys)


def between(old: Design, new: Design) -> list[Difference]:
    before, after = stored_rooms(old.floorplan), stored_rooms(new.floorplan)
    found = [Difference(room.name or key, "is new") for key, room in after.items() if key not in before]
    found += [Difference(room.name or key, "is removed") for key, room in before.items() if key not in after]
    for key, room in after.items():
        if key in before and (changes := list(_changes(before[key], room, new))):
            found.append(Difference(room.name or key, "; ".join(changes)))
    kept = new.floorplan.storeys if new.floorplan else {}
    for key, storey in (old.floorplan.storeys if old.floorplan else {}).items():
        if storey.repeats and (key not in kept or not kept[key].repeats):
            found.append(Difference(storey.name or key, "no longer repeats another storey"))
    return found
