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


def _with_values(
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
    for override in record.overrides:
        if not is_here(override) or not (everywhere or override.storey == room.storey):
            kept.append(override)
        elif any(getattr(override, field) is not None for field in _VALUES if field not in values):
            kept.append(dataclasses.replace(override, **cleared))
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
        return lambda override: override.part == part and other.is_called(override.towards)

    if part == "wall":
        plan = _with_values(plan, receiver, towards(source), values, everywhere)
    return _with_values(
        plan, source, towards(receiver), values, everywhere, {"part": part, "towards": receiver.own}
    )


def with_facade(plan: FloorPlan, found: Found, key: str, buildup: str | None, everywhere: bool) -> FloorPlan:
    room = found.located[found.facades[key].room or ""]
    middles = [_middle(wall.start, wall.end) for wall in found.walls if wall.facade == key]
    edges = {room.outline.nearest_edge(point): point for point in middles}

    def is_here(override: Override) -> bool:
        if not edges:
            return override.part == "roof"
        at_edge = override.at_m is not None and room.outline.nearest_edge(override.at_m) in edges
        return override.part == "wall" and override.towards is None and at_edge

    places = [{"part": "wall", "at_m": _rounded(point)} for point in edges.values()] or [{"part": "roof"}]
    return _with_values(plan, room, is_here, {"buildup": buildup}, everywhere, *places)


def _middle(start: XY, end: XY) -> XY:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def with_joint(
    plan: FloorPlan, found: Found, joint: Joint, detail: Detail | None, everywhere: bool
) -> FloorPlan:
    for member in (joint, *joint.others):
        place = {"part": member.part, "towards": member.towards, "at_m": _rounded(member.at_m)}
        plan = _with_values(
            plan, found.located[member.room], _is_at(member), {"detail": detail}, everywhere, place
        )
    return plan


def _is_at(joint: Joint) -> Callable[[Override], bool]:
    held = joint.override
    return lambda override: (
        held is not None
        and (override.part, override.towards, override.at_m) == (held.part, held.towards, held.at_m)
    )
