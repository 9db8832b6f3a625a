"""Overrides set and taken back, by the pair, façade or junction that they are for.

`everywhere` means on all the storeys that repeat the place, and not only on its own.
"""

import dataclasses
from collections.abc import Callable
from typing import Any

from acoustics.plan.details import Detail
from acoustics.plan.found import Found, Joint
from acoustics.plan.located import Located
from acoustics.plan.outlines import XY
from acoustics.plan.records import FloorPlan, Override
from acoustics.schema import parse

_VALUES = ("buildup", "faces", "detail", "conditions", "stated_Lnw", "stated_CI")


def repeats_of(plan: FloorPlan, room: Located) -> int:
    """On how many storeys the room stands."""
    model = plan.storeys[room.storey].repeats or room.storey
    return sum((storey.repeats or key) == model for key, storey in plan.storeys.items())


def _rounded(point: XY) -> XY:
    return round(point[0], 3), round(point[1], 3)


def _put(
    plan: FloorPlan,
    room: Located,
    is_here: Callable[[Override], bool],
    values: dict[str, Any],
    everywhere: bool,
    *places: dict[str, Any],
) -> FloorPlan:
    """Clear the fields of `values` in the overrides that are here, and set them anew at each of `places`."""
    record = plan.storeys[plan.storeys[room.storey].repeats or room.storey].rooms[room.own]
    everywhere = everywhere or repeats_of(plan, room) == 1
    cleared: dict[str, Any] = dict.fromkeys(values)
    kept = []
    for one in record.overrides:
        if not is_here(one) or not (everywhere or one.storey == room.storey):
            kept.append(one)
        elif any(getattr(one, field) is not None for field in _VALUES if field not in values):
            kept.append(dataclasses.replace(one, **cleared))
    if any(value is not None for value in values.values()):
        scope = {"storey": None if everywhere else room.storey}
        kept += dict.fromkeys(parse(Override, place | scope | values) for place in places)
    return plan.with_room(room.storey, room.own, parse(type(record), vars(record) | {"overrides": kept}))


def with_pair(plan: FloorPlan, found: Found, key: str, values: dict[str, Any], everywhere: bool) -> FloorPlan:
    """`values` are fields of an `Override` in the pair's source room; None takes one back."""
    pair = found.pairs[key]
    source, receiver = found.located[pair.source], found.located[pair.receiver]
    part = "floor" if pair.arrangement == "stacked" else "wall"

    def towards(other: Located) -> Callable[[Override], bool]:
        return lambda one: one.part == part and other.is_called(one.towards)

    if part == "wall":
        plan = _put(plan, receiver, towards(source), values, everywhere)
    return _put(plan, source, towards(receiver), values, everywhere, {"part": part, "towards": receiver.own})


def with_facade(plan: FloorPlan, found: Found, key: str, buildup: str | None, everywhere: bool) -> FloorPlan:
    room = found.located[found.facades[key].room or ""]
    middles = [_middle(wall.start, wall.end) for wall in found.walls if wall.facade == key]
    edges = {room.outline.nearest_edge(point): point for point in middles}

    def is_here(one: Override) -> bool:
        if not edges:
            return one.part == "roof"
        at_edge = one.at_m is not None and room.outline.nearest_edge(one.at_m) in edges
        return one.part == "wall" and one.towards is None and at_edge

    places = [{"part": "wall", "at_m": _rounded(point)} for point in edges.values()] or [{"part": "roof"}]
    return _put(plan, room, is_here, {"buildup": buildup}, everywhere, *places)


def _middle(start: XY, end: XY) -> XY:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def with_joint(
    plan: FloorPlan, found: Found, joint: Joint, detail: Detail | None, everywhere: bool
) -> FloorPlan:
    for one in (joint, *joint.others):
        place = {"part": one.part, "towards": one.towards, "at_m": _rounded(one.at_m)}
        plan = _put(plan, found.located[one.room], _is_at(one), {"detail": detail}, everywhere, place)
    return plan


def _is_at(joint: Joint) -> Callable[[Override], bool]:
    held = joint.override
    return lambda one: (
        held is not None and (one.part, one.towards, one.at_m) == (held.part, held.towards, held.at_m)
    )
