"""Doors, windows and glazing, each given to the wall of a room, with the size that it has there."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from acoustics.building.opening import MAX_OPENINGS
from acoustics.ifc.model import FILLERS, Element
from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import UP
from acoustics.language import mark
from acoustics.plan.located import Located
from acoustics.plan.outlines import ALIKE, WALL_M, Line
from acoustics.plan.records import PlanOpening
from acoustics.plan.survey import Survey

# Assumed: less than this of an opening, in width or height, only grazes a room.
_GRAZING_M = 0.15


class WallOpening(NamedTuple):
    """An opening in a room's edge, from `start` to `end` along it."""

    guid: str
    name: str
    is_door: bool
    edge: Line
    start: float
    end: float
    area: float

    def record(self) -> PlanOpening:
        x, y = self.edge.at((self.start + self.end) / 2)
        return PlanOpening(
            name=self.name,
            kind="door" if self.is_door else "window",
            area_m2=max(round(self.area, 2), 0.01),
            at_m=(round(x, 3), round(y, 3)),
            width_m=min(max(round(self.end - self.start, 3), 0.1), 200.0),
        )


class _Fit(NamedTuple):
    """An opening as it would lie in one room's wall, how far out from that, and on which side."""

    room: Located
    opening: WallOpening
    distance: float
    side: bool


def _is_in_roof(element: Element) -> bool:
    return (element.host or element.solid).facing(UP) > 0.4 and element.kind != "door"


def _fits(element: Element, room: Located) -> list[_Fit]:
    solid, found = element.solid, []
    height = min(solid.high[2], room.top) - max(solid.low[2], room.level)
    whole = solid.high[2] - solid.low[2]
    if height < min(_GRAZING_M, whole / 2) or (element.kind != "glazing" and height < whole / 4):
        return []
    # A straight wall tells which way its opening faces. An opening may be deeper than it is wide.
    host = element.host if element.host and element.host.facing(element.host.normal) > 0.55 else None
    normal = (host or solid).normal
    for edge in room.outline.edges:
        outwards = np.array([edge.dy, -edge.dx, 0.0])
        if abs(cosine := float(normal @ outwards)) < ALIKE and (host or not element.host):
            continue
        corners = solid.corners[:, :2] - edge.start
        along, out = corners @ (edge.dx, edge.dy), corners @ outwards[:2]
        if host:
            out = (host.corners[:, :2] - edge.start) @ outwards[:2]
        start, end = max(float(along.min()), 0), min(float(along.max()), edge.length)
        distance = float(out.min() + out.max()) / 2
        if end - start >= min(_GRAZING_M, np.ptp(along) * 0.9) and out.min() <= WALL_M and distance > -0.2:
            opening = WallOpening(
                element.guid, element.name, element.kind == "door", edge, start, end, (end - start) * height
            )
            found.append(_Fit(room, opening, distance, cosine > 0))
    return found


def _nearest(fits: list[_Fit]) -> list[_Fit]:
    """Those on one side of the wall, since an opening between two rooms is listed in one."""
    sides = []
    for side in (True, False):
        own = [fit for fit in fits if fit.side == side]
        sides.append([fit for fit in own if fit.distance < min(other.distance for other in own) + 0.25])
    return max(
        sides,
        key=lambda own: round(sum(fit.opening.area * (0.1 if fit.room.outdoors else 1) for fit in own), 1),
    )


def _joined(panes: list[WallOpening]) -> WallOpening:
    start, end = min(pane.start for pane in panes), max(pane.end for pane in panes)
    return panes[0]._replace(start=start, end=end, area=sum(pane.area for pane in panes))


def merge_panes(openings: list[WallOpening]) -> list[WallOpening]:
    """The panes of a curtain wall as one; and all in each wall as one, where a room has too many."""
    groups: dict[object, list[WallOpening]] = defaultdict(list)
    for opening in openings:
        groups[opening.guid, opening.edge].append(opening)
    if len(groups) > MAX_OPENINGS:
        groups.clear()
        for opening in openings:
            groups[opening.is_door, round(opening.edge.facing_deg / 20)].append(opening)
    return [_joined(group) for group in groups.values()]


def _rooms_under(window: Element, box: shapely.Polygon, near: list[Located]) -> set[str]:
    """The ids of the topmost rooms under a roof window, whose outline in plan is `box`."""
    under = [
        room for room in near if room.level < window.solid.low[2] and room.outline.polygon.intersects(box)
    ]
    top = max((room.level for room in under), default=math.inf)
    return {room.key for room in under if room.level > top - 1}


def assign_to_walls(
    survey: Survey, elements: list[Element], remarks: list[Remark]
) -> tuple[dict[str, list[WallOpening]], set[str]]:
    """Each room's openings, and the rooms that have a window in their roof."""
    tree = shapely.STRtree([room.outline.polygon for room in survey.rooms])
    found: dict[str, list[WallOpening]] = defaultdict(list)
    with_roof_window: set[str] = set()
    lost: dict[str, Remark | None] = {}  # by GlobalId, None once any piece of it is in a wall
    for element in elements:
        if element.kind not in FILLERS:
            continue
        box = shapely.box(*element.solid.low[:2], *element.solid.high[:2])
        near = [survey.rooms[index] for index in sorted(tree.query(box, "dwithin", WALL_M).tolist())]
        if _is_in_roof(element):
            with_roof_window |= _rooms_under(element, box, near)
            why = mark("A window in a roof, which a plan cannot hold. Nothing passes on that roof")
            lost[element.guid] = Remark(why, element.name, element.guid)
        elif fits := _nearest([fit for room in near for fit in _fits(element, room)]):
            for fit in fits:
                found[fit.room.key].append(fit.opening)
            lost[element.guid] = None
        else:
            why = mark("A door or window in no room’s wall")
            lost.setdefault(element.guid, Remark(why, element.name, element.guid))
    remarks.extend(filter(None, lost.values()))
    return found, with_roof_window
