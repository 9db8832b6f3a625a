"""What an import changes in a design's plan, in words."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from acoustics.design.design import Design
from acoustics.ifc.reimport import stored_rooms
from acoustics.language import mark, say
from acoustics.plan.records import FloorPlan, PlanRoom
from acoustics.uses import NOUNS

_PARTS = {
    "wall": mark("has other layers in its walls: {buildups}"),
    "floor": mark("has other layers in its floor: {buildups}"),
    "roof": mark("has other layers in its roof: {buildups}"),
}


class Difference(NamedTuple):
    name: str
    change: str


def area_of(room: PlanRoom) -> float:
    return shapely.Polygon(room.outline_m).area


def _buildups_of(room: PlanRoom, part: str) -> set[tuple[str | None, str]]:
    return {
        (override.towards, override.buildup)
        for override in room.overrides
        if override.part == part and override.buildup
    }


def _changed_fields(old: PlanRoom, new: PlanRoom) -> Iterator[str]:
    if old.name != new.name:
        yield say("was called “{name}”", name=old.name)
    if old.outline_m != new.outline_m:
        before, after = (round(area_of(room), 1) for room in (old, new))
        size = say("has {new:.1f} m² instead of {old:.1f}", new=after, old=before)
        yield say("has another outline") if before == after else size
    if old.height_m != new.height_m:
        yield say("is {new:.2f} m high instead of {old:.2f}", new=new.height_m, old=old.height_m)
    if old.level_m != new.level_m:
        yield say("lies at {new:.2f} m instead of {old:.2f}", new=new.level_m, old=old.level_m)
    if old.use != new.use:
        yield say("is used as “{new}” instead of “{old}”", new=say(NOUNS[new.use]), old=say(NOUNS[old.use]))
    if old.dwelling != new.dwelling:
        yield say("belongs to “{name}”", name=new.dwelling) if new.dwelling else say("belongs to no dwelling")
    if len(old.openings) != len(new.openings):
        yield say(
            "has {new} doors and windows instead of {old}", new=len(new.openings), old=len(old.openings)
        )
    elif set(old.openings) != set(new.openings):
        yield say("has doors or windows of another size or place")


def _changed_buildups(old: PlanRoom, new: PlanRoom, design: Design) -> Iterator[str]:
    for part, words in _PARTS.items():
        if keys := sorted({key for _, key in _buildups_of(new, part) - _buildups_of(old, part)}):
            names = (say("“{name}”", name=design.title("buildups", key)) for key in keys)
            yield say(words, buildups=say(" and ").join(names))


def _changes(old: PlanRoom, new: PlanRoom, design: Design) -> list[str]:
    return [*_changed_fields(old, new), *_changed_buildups(old, new, design)]


def _lost_repeats(old: FloorPlan, new: FloorPlan) -> Iterator[Difference]:
    for key, storey in old.storeys.items():
        if storey.repeats and (key not in new.storeys or not new.storeys[key].repeats):
            yield Difference(storey.name or key, say("no longer repeats another storey"))


def between(old: Design, new: Design) -> list[Difference]:
    """The rooms that are new, removed or changed, and the storeys that no longer repeat."""
    before, after = stored_rooms(old.floorplan), stored_rooms(new.floorplan)
    found = [Difference(room.name or key, say("is new")) for key, room in after.items() if key not in before]
    found += [
        Difference(room.name or key, say("is removed")) for key, room in before.items() if key not in after
    ]
    for key, room in after.items():
        if key in before and (changes := _changes(before[key], room, new)):
            found.append(Difference(room.name or key, "; ".join(changes)))
    return [*found, *_lost_repeats(old.floorplan or FloorPlan(), new.floorplan or FloorPlan())]
