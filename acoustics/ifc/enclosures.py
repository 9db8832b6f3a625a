"""Rooms where the model has no spaces: the holes in the plan of its walls."""

import hashlib
import statistics
from collections.abc import Iterator

import numpy as np
import shapely

from acoustics.ifc.model import Element, Fabric, Model
from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import UP, at_height, grown, polygons, spread
from acoustics.ifc.spaces import Draft, fit, unfit
from acoustics.language import mark, say

# Assumed: the height of the cut, the joints between walls that are closed, and the least size of a room.
_CUT_M, _JOINT_M = 1.2, 0.06
_LEAST_M2, _NARROWEST_M, _LOWEST_M = 1.0, 0.7, 1.6
# An area without a space is listed from this size on. Smaller ones are shafts.
_NOTABLE_M2 = 3.0


def _levels(model: Model) -> list[float]:
    """The heights on which walls stand, and those of the storeys, as walls may run through several."""
    walls = [one.solid for one in model.elements if one.kind == "wall"]
    bases = [float(wall.low[2]) for wall in walls if wall.high[2] - wall.low[2] > _LOWEST_M]
    found: list[float] = []
    for level in sorted([*bases, *(one.elevation for one in model.levels)]):
        if not found or level - found[-1] > 0.5:
            found.append(level)
    return found


def _holes(walls: list[Element]) -> Iterator[shapely.Polygon]:
    solid = shapely.union_all([grown(one.solid.footprint, _JOINT_M) for one in walls])
    for part in polygons(solid):
        for ring in part.interiors:
            for hole in polygons(shapely.Polygon(ring).difference(solid))[:1]:
                shape = polygons(grown(hole, _JOINT_M).simplify(0.003))[0]
                if shape.area >= _LEAST_M2 and not grown(shape, -_NARROWEST_M / 2).is_empty:
                    yield shape


def _between_slabs(shape: shapely.Polygon, walls: list[Element], cut: float, fabric: Fabric) -> Draft | None:
    """None where it is open to the sky, as a yard or a roof within its parapet is."""
    around = [one for one in walls if one.kind == "wall" and one.solid.footprint.dwithin(shape, 0.02)]
    if not around:
        return None
    level = statistics.median(float(one.solid.low[2]) for one in around)
    top = statistics.median(float(one.solid.high[2]) for one in around)
    rays = fabric.rays(at_height(spread(shape), 0), UP, cut - 2 * _CUT_M, cut + 6)
    slabs = [[hit for hit in hits if hit.element.kind in ("slab", "panel")] for hits in rays]
    floors = [max(under) for hits in slabs if (under := [hit.end for hit in hits if hit.end < cut])]
    ceilings = [min(over) for hits in slabs if (over := [hit.start for hit in hits if hit.end >= cut])]
    if len(floors) > len(rays) / 2:
        level = statistics.median_low(floors)
    if len(ceilings) > len(rays) / 2:
        top = max(ceilings)
    elif top - level < 2.2:
        return None
    digest = hashlib.sha256(" ".join(sorted({one.guid for one in around})).encode()).hexdigest()[:12]
    draft = Draft(f"walls-{digest}", shape, level, top - level, top - level)
    if top - level < _LOWEST_M:
        return None
    fit(draft, fabric)
    return None if draft.height < _LOWEST_M or unfit(draft) else draft


def _covers(rooms: list[Draft], draft: Draft) -> float:
    there = [one.shape for one in rooms if min(one.top, draft.top) - max(one.level, draft.level) > 0.5]
    return sum(draft.shape.intersection(one).area for one in there) / draft.shape.area


def from_walls(model: Model, fabric: Fabric, rooms: list[Draft]) -> list[Draft]:
    """On a storey that has its spaces, what they leave free is only listed."""
    found: list[Draft] = []
    listed: list[Draft] = []
    named = [
        Draft("", part, one.level, one.top - one.level, 0)
        for one in model.spaces
        for part in polygons(one.footprint)
    ]
    for level in _levels(model):
        cut = level + _CUT_M
        walls = fabric.within(np.array([-np.inf, -np.inf, cut]), np.array([np.inf, np.inf, cut]))
        walls = [one for one in walls if one.kind != "slab" and not (one.host and one.kind != "door")]
        walls = [
            one
            for one in walls
            if one.solid.facing(UP) < 0.5 and (one.kind != "door" or not one.host or _is_shallow(one))
        ]
        spaces = shapely.union_all([one.shape for one in rooms if one.level < cut < one.top])
        for shape in _holes(walls):
            if shape.intersection(spaces).area > 0.1 * shape.area:
                continue
            draft = _between_slabs(shape, walls, cut, fabric)
            if draft is None or _covers([*named, *found, *listed], draft) > 0.1:
                continue
            is_beside_spaces = any(one.level < draft.level + _CUT_M < one.top for one in rooms)
            (listed if is_beside_spaces and not model.has_shapeless_spaces else found).append(draft)
    for draft in (one for one in listed if one.shape.area >= _NOTABLE_M2):
        name = say("{area:.1f} m² at a level of {level:.2f} m", area=draft.shape.area, level=draft.level)
        model.remarks.append(
            Remark(mark("An area within walls that has no space. Its walls count as outer walls"), name)
        )
    found.sort(key=lambda one: (round(one.level), -round(one.shape.centroid.y), one.shape.centroid.x))
    keys: set[str] = set()
    for number, draft in enumerate(found, 1):
        draft.key += f"-{number}" * (draft.key in keys)
        keys.add(draft.key)
        draft.labels = [("", say("Room {number}", number=number))]
        model.remarks.append(
            draft.remark(mark("Found between the walls, as it has no space"), left_out=False)
        )
    return found


def _is_shallow(door: Element) -> bool:
    """Whether a door's opening is no deeper than its wall, so that it closes the plan without a bump."""
    assert door.host is not None
    normal = door.host.normal
    return bool(np.ptp(door.solid.corners @ normal) <= np.ptp(door.host.corners @ normal) + 0.01)
