"""Spaces with no wall or floor between them, joined into one room."""

import dataclasses
from collections import defaultdict

import shapely
from shapely.geometry.base import BaseGeometry

from acoustics.ifc import dwellings, probes, uses
from acoustics.ifc.model import Fabric
from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import grown, polygons
from acoustics.ifc.spaces import Draft, survey_of, unfit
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


def sound(fabric: Fabric, room: Located, contact: Contact, drafts: dict[str, Draft]) -> probes.Sounding:
    edge, start, end = contact.stretch
    line, level = room.outline.edges[edge].part(start, end), max(room.level, contact.other.level)
    sloped = drafts[room.key].sloped or drafts[contact.other.key].sloped
    return probes.wall(fabric, line, level, contact.height, contact.gap, sloped=sloped)


@dataclasses.dataclass
class _Border:
    area: float = 0.0
    open_area: float = 0.0
    bridges: list[BaseGeometry] = dataclasses.field(default_factory=list)


def _borders(survey: Survey, fabric: Fabric, drafts: dict[str, Draft]) -> dict[tuple[str, str], _Border]:
    found: dict[tuple[str, str], _Border] = defaultdict(_Border)
    for first, second in survey.beside:
        border = found[first.key, second.key]
        for contact in survey.between(first, second):
            sounding = sound(fabric, first, contact, drafts)
            share = sounding.void + sounding.bare * (contact.gap <= TOUCHING_M or bool(sounding.stacks))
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


def _may_join(first: Draft, second: Draft) -> bool:
    """Never across the front door of a flat, where a door or wall is only missing from the model."""
    flats = {dwellings.stated(one) for one in (first, second)} - {""}
    return (
        len(flats) < 2
        and first.outdoors == second.outdoors
        and (first.use in COMMON) == (second.use in COMMON)
    )


def _joined(parts: list[Draft], shape: shapely.Polygon) -> Draft:
    """It has the id of its largest space."""
    parts = sorted(parts, key=lambda one: (-round(one.shape.area, 2), one.key))
    volume = sum(one.shape.area * one.mean_height for one in parts)
    return dataclasses.replace(
        parts[0],
        shape=shape,
        mean_height=volume / shape.area,
        labels=[label for one in parts for label in one.labels],
        guids=[guid for one in parts for guid in one.guids],
        use=uses.of_open_plan([one.use for one in parts]),
        sloped=any(one.sloped for one in parts),
    )


def _side_by_side(first: Draft, second: Draft, bridges: list[BaseGeometry]) -> Draft | None:
    if abs(first.level - second.level) > _STEP_M or abs(first.top - second.top) > _CEILING_STEP_M:
        return None
    whole = shapely.union_all([first.shape, second.shape, *bridges])
    shapes = polygons(grown(grown(whole, 0.01), -0.01).simplify(0.003))
    if len(shapes) != 1:
        return None
    joined = _joined([first, second], shapes[0])
    joined.height = min(first.top, second.top) - joined.level
    return None if unfit(joined) else joined


def _merge_beside(drafts: list[Draft], fabric: Fabric) -> list[Draft]:
    rooms = {draft.key: draft for draft in drafts}
    borders = _borders(survey_of(drafts), fabric, rooms)
    for (one, other), border in sorted(borders.items(), key=lambda item: -round(item[1].open_area, 2)):
        first, second = rooms[one], rooms[other]
        if not border.open_area or first is second or not _may_join(first, second):
            continue
        between = [each for (a, b), each in borders.items() if {rooms[a], rooms[b]} == {first, second}]
        if sum(each.open_area for each in between) <= sum(each.area for each in between) / 2:
            continue
        if joined := _side_by_side(first, second, [bridge for each in between for bridge in each.bridges]):
            rooms = {key: joined if room in (first, second) else room for key, room in rooms.items()}
    return list(dict.fromkeys(rooms.values()))


def _merge_stacked(drafts: list[Draft], fabric: Fabric) -> list[Draft]:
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
        if not unfit(joined):
            rooms = {key: joined if room in (first, second) else room for key, room in rooms.items()}
    return list(dict.fromkeys(rooms.values()))


def merged(drafts: list[Draft], fabric: Fabric, remarks: list[Remark]) -> list[Draft]:
    rooms = _merge_stacked(_merge_beside(drafts, fabric), fabric)
    why = mark("Joined into one room, as no wall or floor parts them")
    remarks.extend(room.remark(why, left_out=False) for room in rooms if len(room.labels) > 1)
    return rooms
