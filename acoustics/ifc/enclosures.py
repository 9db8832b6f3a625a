"""Rooms where the model has no spaces: the holes in the plan of its walls."""

import hashlib
import statistics
from collections.abc import Iterator

import numpy as np
import shapely

from acoustics.ifc.model import Element, Fabric, Model
from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import UP, at_height, grown, polygons, spread
from acoustics.ifc.spaces import RoomDraft, fit_between_slabs, slab_hits, why_no_room
from acoustics.language import mark, say

# Assumed: the height of the cut, the joints between walls that are closed, and the least size of a room.
_CUT_M, _JOINT_M = 1.2, 0.06
_LEAST_M2, _NARROWEST_M, _LOWEST_M = 1.0, 0.7, 1.6
# An area without a space is listed from this size on. Smaller ones are shafts.
_NOTABLE_M2 = 3.0


def _levels(model: Model) -> list[float]:
    """The heights on which walls stand, and those of the storeys, as walls may run through several."""
    walls = [element.solid for element in model.elements if element.kind == "wall"]
    bases = [float(wall.low[2]) for wall in walls if wall.high[2] - wall.low[2] > _LOWEST_M]
    found: list[float] = []
    for level in sorted([*bases, *(storey.elevation for storey in model.levels)]):
        if not found or level - found[-1] > 0.5:
            found.append(level)
    return found


def _holes(walls: list[Element]) -> Iterator[shapely.Polygon]:
    solid = shapely.union_all([grown(wall.solid.footprint, _JOINT_M) for wall in walls])
    for part in polygons(solid):
        for ring in part.interiors:
            for hole in polygons(shapely.Polygon(ring).difference(solid))[:1]:
                shape = polygons(grown(hole, _JOINT_M).simplify(0.003))[0]
                if shape.area >= _LEAST_M2 and not grown(shape, -_NARROWEST_M / 2).is_empty:
                    yield shape


def _between_slabs(
    shape: shapely.Polygon, walls: list[Element], cut: float, fabric: Fabric
) -> RoomDraft | None:
    """The room in a hole of the plan of the walls, if it can be one."""
    around = [wall for wall in walls if wall.kind == "wall" and wall.solid.footprint.dwithin(shape, 0.02)]
    if not around or not (extent := _floor_and_ceiling(shape, around, cut, fabric)):
        return None
    level, top = extent
    if top - level < _LOWEST_M:
        return None
    digest = hashlib.sha256(" ".join(sorted({wall.guid for wall in around})).encode()).hexdigest()[:12]
    draft = RoomDraft(f"walls-{digest}", shape, level, top - level, top - level)
    fit_between_slabs(draft, fabric)
    return None if draft.height < _LOWEST_M or why_no_room(draft) else draft


def _floor_and_ceiling(
    shape: shapely.Polygon, around: list[Element], cut: float, fabric: Fabric
) -> tuple[float, float] | None:
    """The heights of the slabs under and over most of an area, or else of its walls' feet and heads.

    None where it is open to the sky, as a yard or a roof within its parapet is.
    """
    level = statistics.median(float(wall.solid.low[2]) for wall in around)
    top = statistics.median(float(wall.solid.high[2]) for wall in around)
    rays = fabric.rays(at_height(spread(shape), 0), UP, cut - 2 * _CUT_M, cut + 6)
    floors, ceilings = [], []
    for slabs in map(slab_hits, rays):
        if under := [hit.end for hit in slabs if hit.end < cut]:
            floors.append(max(under))
        if over := [hit.start for hit in slabs if hit.end >= cut]:
            ceilings.append(min(over))
    if len(floors) > len(rays) / 2:
        level = statistics.median_low(floors)
    if len(ceilings) > len(rays) / 2:
        return level, max(ceilings)
    return None if top - level < 2.2 else (level, top)


def _covered_share(rooms: list[RoomDraft], draft: RoomDraft) -> float:
    """The share of a draft's area that these rooms take."""
    shapes = [room.shape for room in rooms if min(room.top, draft.top) - max(room.level, draft.level) > 0.5]
    return sum(draft.shape.intersection(shape).area for shape in shapes) / draft.shape.area


def from_walls(model: Model, fabric: Fabric, rooms: list[RoomDraft]) -> list[RoomDraft]:
    """The rooms that walls enclose where the model has no space.

    On a storey that has its spaces, what they leave free is only listed among the remarks.
    """
    found: list[RoomDraft] = []
    listed: list[RoomDraft] = []
    spaces = [
        RoomDraft("", polygon, space.level, space.top - space.level, 0)
        for space in model.spaces
        for polygon in polygons(space.footprint)
    ]
    for level in _levels(model):
        for draft in _enclosed(fabric, level + _CUT_M, rooms):
            if _covered_share([*spaces, *found, *listed], draft) > 0.1:
                continue
            is_beside_spaces = any(room.level < draft.level + _CUT_M < room.top for room in rooms)
            if is_beside_spaces and not model.has_shapeless_spaces:
                listed.append(draft)
            else:
                found.append(draft)
    model.remarks.extend(_remark_on_free_area(draft) for draft in listed if draft.shape.area >= _NOTABLE_M2)
    _number(found)
    why = mark("Found between the walls, as it has no space")
    model.remarks.extend(draft.remark(why, left_out=False) for draft in found)
    return found


def _enclosed(fabric: Fabric, cut: float, rooms: list[RoomDraft]) -> Iterator[RoomDraft]:
    """What the walls at this height enclose, where none of the `rooms` is."""
    elements = fabric.within(np.array([-np.inf, -np.inf, cut]), np.array([np.inf, np.inf, cut]))
    walls = [element for element in elements if _closes_plan(element)]
    taken = shapely.union_all([room.shape for room in rooms if room.level < cut < room.top])
    for shape in _holes(walls):
        if shape.intersection(taken).area > 0.1 * shape.area:
            continue
        if draft := _between_slabs(shape, walls, cut, fabric):
            yield draft


def _closes_plan(element: Element) -> bool:
    """Whether an element stands upright and is no opening in a wall, unless that of a shallow door."""
    if element.kind == "slab" or (element.host and element.kind != "door"):
        return False
    return element.solid.facing(UP) < 0.5 and (not element.host or _is_shallow(element))


def _remark_on_free_area(draft: RoomDraft) -> Remark:
    name = say("{area:.1f} m² at a level of {level:.2f} m", area=draft.shape.area, level=draft.level)
    return Remark(mark("An area within walls that has no space. Its walls count as outer walls"), name)


def _number(rooms: list[RoomDraft]) -> None:
    """Sort the rooms by storey and as a plan is read, and give each a name and an id of its own."""
    rooms.sort(key=lambda room: (round(room.level), -round(room.shape.centroid.y), room.shape.centroid.x))
    keys: set[str] = set()
    for number, room in enumerate(rooms, 1):
        if room.key in keys:
            room.key += f"-{number}"
        keys.add(room.key)
        room.labels = [("", say("Room {number}", number=number))]


def _is_shallow(door: Element) -> bool:
    """Whether a door's opening is no deeper than its wall, so that it closes the plan without a bump."""
    assert door.host is not None
    normal = door.host.normal
    return bool(np.ptp(door.solid.corners @ normal) <= np.ptp(door.host.corners @ normal) + 0.01)
