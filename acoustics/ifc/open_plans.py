"""Spaces with no wall or floor between them, joined into one room."""

import dataclasses
from collections import defaultdict

import shapely
from shapely.geometry.base import BaseGeometry

from acoustics.ifc import dwellings, probes, uses
from acoustics.ifc.model import Fabric
from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import grown, polygons
from acoustics.ifc.spaces import RoomDraft, survey_of, why_no_room
from acoustics.language import mark
from acoustics.plan.located import Located
from acoustics.plan.survey import Contact, Survey
from acoustics.uses import COMMON

# Assumed: spaces this close touch. Across a wider gap with nothing in it, a wall is missing from the model.
TOUCHING_M = 0.06
# Assumed: floors and ceilings that differ by less belong to one room.
_STEP_M, _CEILING_STEP_M = 0.35, 1.2


def has_walls(fabric: Fabric, room: Located) -> bool:
    """Whether the model has walls here at all, so that a missing one means something."""
    edges = [edge for edge in room.outline.edges if edge.length > 0.5]
    return any(probes.wall(fabric, edge, room.level, room.height, None).bare < 0.5 for edge in edges)


def probe_contact(
    fabric: Fabric, room: Located, contact: Contact, drafts: dict[str, RoomDraft]
) -> probes.ProbeResult:
    """Probe the stretch of wall along which a room touches another."""
    edge, start, end = contact.stretch
    line, level = room.outline.edges[edge].part(start, end), max(room.level, contact.other.level)
    sloped = drafts[room.key].sloped or drafts[contact.other.key].sloped
    return probes.wall(fabric, line, level, contact.height, contact.gap, sloped=sloped)


@dataclasses.dataclass
class _Border:
    """The border of two rooms. `bridges` fill its open stretches in plan, to unite the outlines."""

    area: float = 0.0
    open_area: float = 0.0
    bridges: list[BaseGeometry] = dataclasses.field(default_factory=list)


def _borders(survey: Survey, fabric: Fabric, drafts: dict[str, RoomDraft]) -> dict[tuple[str, str], _Border]:
    found: dict[tuple[str, str], _Border] = defaultdict(_Border)
    for first, second in survey.beside:
        border = found[first.key, second.key]
        for contact in survey.between(first, second):
            result = probe_contact(fabric, first, contact, drafts)
            share = result.open if contact.gap <= TOUCHING_M or result.stacks else result.void
            border.area += (area := contact.stretch.length * contact.height)
            border.open_area += area * share
            if share > 0.3:
                line = first.outline.edges[contact.stretch.edge].part(*contact.stretch[1:])
                ends = (
                    (0, -0.01),
                    (line.length, -0.01),
                    (line.length, contact.gap + 0.01),
                    (0, contact.gap + 0.01),
                )
                border.bridges.append(shapely.Polygon([line.at(*end) for end in ends]))
        if border.open_area and not (has_walls(fabric, first) or has_walls(fabric, second)):
            border.open_area = 0.0
    return found


def _may_join(first: RoomDraft, second: RoomDraft) -> bool:
    """Whether two rooms may be one.

    Never across the front door of a flat, where a door or wall is only missing from the model.
    """
    flats = {dwellings.stated(room) for room in (first, second)} - {""}
    return (
        len(flats) < 2
        and first.outdoors == second.outdoors
        and (first.use in COMMON) == (second.use in COMMON)
    )


def _joined(rooms: list[RoomDraft], shape: shapely.Polygon) -> RoomDraft:
    """One room of several, with the id of the largest."""
    rooms = sorted(rooms, key=lambda room: (-round(room.shape.area, 2), room.key))
    volume = sum(room.shape.area * room.mean_height for room in rooms)
    return dataclasses.replace(
        rooms[0],
        shape=shape,
        mean_height=volume / shape.area,
        labels=[label for room in rooms for label in room.labels],
        guids=[guid for room in rooms for guid in room.guids],
        use=uses.of_open_plan([room.use for room in rooms]),
        sloped=any(room.sloped for room in rooms),
    )


def _side_by_side(first: RoomDraft, second: RoomDraft, bridges: list[BaseGeometry]) -> RoomDraft | None:
    if abs(first.level - second.level) > _STEP_M or abs(first.top - second.top) > _CEILING_STEP_M:
        return None
    whole = shapely.union_all([first.shape, second.shape, *bridges])
    shapes = polygons(grown(grown(whole, 0.01), -0.01).simplify(0.003))
    if len(shapes) != 1:
        return None
    joined = _joined([first, second], shapes[0])
    joined.height = min(first.top, second.top) - joined.level
    return None if why_no_room(joined) else joined


def _is_mostly_open(borders: list[_Border]) -> bool:
    return sum(border.open_area for border in borders) > sum(border.area for border in borders) / 2


def _merge_beside(drafts: list[RoomDraft], fabric: Fabric) -> list[RoomDraft]:
    """The rooms, with neighbours joined where most of the border between them is open."""
    rooms = {draft.key: draft for draft in drafts}
    borders = _borders(survey_of(drafts), fabric, rooms)
    for keys in sorted(borders, key=lambda keys: -round(borders[keys].open_area, 2)):
        first, second = rooms[keys[0]], rooms[keys[1]]
        if not borders[keys].open_area or first is second or not _may_join(first, second):
            continue
        between = [border for (a, b), border in borders.items() if {rooms[a], rooms[b]} == {first, second}]
        bridges = [bridge for border in between for bridge in border.bridges]
        if _is_mostly_open(between) and (joined := _side_by_side(first, second, bridges)):
            rooms = {key: joined if room in (first, second) else room for key, room in rooms.items()}
    return list(dict.fromkeys(rooms.values()))


def _merge_stacked(drafts: list[RoomDraft], fabric: Fabric) -> list[RoomDraft]:
    """Stair wells and voids that are drawn storey by storey."""
    rooms = {draft.key: draft for draft in drafts}
    for upper, lower, shared in sorted(survey_of(drafts).stacks, key=lambda stack: stack.lower.level):
        first, second = rooms[lower.key], rooms[upper.key]
        if shared.area < 0.8 * max(first.shape.area, second.shape.area) or not _may_join(first, second):
            continue
        common = polygons(first.shape.intersection(second.shape))[0]
        if probes.floor(fabric, common, upper.level, lower.top).bare <= 0.5:
            continue
        around = grown(common, 1.5).difference(grown(common, 0.5))
        if probes.floor(fabric, around, upper.level, lower.top).bare == 1:
            continue  # the model has no slab on this storey
        joined = _joined([first, second], common)
        joined.level, joined.height = first.level, second.top - first.level
        if not why_no_room(joined):
            rooms = {key: joined if room in (first, second) else room for key, room in rooms.items()}
    return list(dict.fromkeys(rooms.values()))


def merged(drafts: list[RoomDraft], fabric: Fabric, remarks: list[Remark]) -> list[RoomDraft]:
    """The rooms, with those that no wall or floor parts joined into one."""
    rooms = _merge_stacked(_merge_beside(drafts, fabric), fabric)
    why = mark("Joined into one room, as no wall or floor parts them")
    remarks.extend(room.remark(why, left_out=False) for room in rooms if len(room.labels) > 1)
    return rooms
