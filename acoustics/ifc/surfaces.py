"""Every wall, floor and roof of the rooms, with the stacks of layers that the model has there."""

import dataclasses
from collections import defaultdict

import shapely
from shapely.geometry.base import BaseGeometry

from acoustics.ifc import open_plans, probes
from acoustics.ifc.model import Fabric
from acoustics.ifc.openings import WallOpening
from acoustics.ifc.reading import Doubt, Remark, Stack, Surface
from acoustics.ifc.spaces import RoomDraft
from acoustics.language import mark, say
from acoustics.plan.located import Located
from acoustics.plan.outlines import WALL_M, XY, Line, Shared
from acoustics.plan.records import ElementPart
from acoustics.plan.survey import LEAST_AREA_M2, Survey

# Assumed: an edge this short is a reveal, a column or the end of a wall.
_NOOK_M = 0.6
OPEN_PASSAGE, EMPTY_OPENING = mark("Open passage"), mark("Opening with nothing in it")


def _area(shared: Shared) -> BaseGeometry:
    return shapely.build_area(
        shapely.multilinestrings([shapely.LineString([*r, r[0]]) for r in shared.rings])
    )


class SurfaceFinder:
    """Probes the rooms one by one, and collects their surfaces in `found`.

    `passages` are the gaps in walls. They become openings, so that no verdict takes them for wall.
    """

    def __init__(
        self, survey: Survey, fabric: Fabric, drafts: dict[str, RoomDraft], remarks: list[Remark]
    ) -> None:
        self.survey, self.fabric, self.drafts, self.remarks = survey, fabric, drafts, remarks
        self.found: list[Surface] = []
        self.stacks: dict[Stack, int] = {}
        self.passages: dict[str, list[WallOpening]] = defaultdict(list)
        self._done: set[frozenset[str]] = set()
        self._tree = shapely.STRtree([room.outline.polygon for room in survey.rooms])

    def _add(
        self,
        room: Located,
        part: ElementPart,
        other: Located | None,
        at: XY,
        area: float,
        result: probes.ProbeResult,
        lacking: Doubt = "missing",
    ) -> None:
        stacks = result.stacks or (Stack(doubts=("glazed" if result.glazed > 0.5 else lacking,)),)
        self.found.append(
            Surface(
                room=room.key,
                part=part,
                towards=other.key if other else None,
                edge=room.outline.nearest_edge(at) if part == "wall" else 0,
                at_m=(round(at[0], 3), round(at[1], 3)),
                area_m2=round(area, 2),
                stacks=tuple(self.stacks.setdefault(stack, len(self.stacks)) for stack in stacks),
                elements=result.elements,
                has_void=part == "floor" and other is not None and bool(result.stacks) and result.bare > 0.05,
            )
        )

    def _passage(self, room: Located, name: str, line: Line, share: float, height: float, other: str) -> None:
        if (area := share * line.length * height) >= LEAST_AREA_M2 / 2:
            spare = line.length * (1 - share) / 2
            opening = WallOpening(
                f"{name} {other}", say(name), bool(other), line, spare, line.length - spare, area
            )
            self.passages[room.key].append(opening)

    def _shared_walls(self, room: Located, other: Located) -> None:
        found = []
        for contact in self.survey.between(room, other):
            line = room.outline.edges[contact.stretch.edge].part(*contact.stretch[1:])
            found.append((contact, line, open_plans.probe_contact(self.fabric, room, contact, self.drafts)))
        built = any(result.stacks for _, line, result in found if line.length > _NOOK_M)
        for contact, line, result in found:
            touches = contact.gap <= open_plans.TOUCHING_M
            is_open = result.open > 0 and (
                bool(result.stacks) or (touches and open_plans.has_walls(self.fabric, room))
            )
            if is_open and other is not room:
                self._passage(room, OPEN_PASSAGE, line, result.open, contact.height, other.key)
            # The end of a wall, or a passage beside it, has the build-up of that wall.
            if not built or (line.length > _NOOK_M and (result.stacks or not is_open)):
                area = line.length * contact.height
                self._add(room, "wall", other, line.middle, area, result, "open" if is_open else "missing")

    def _outer_walls(self, room: Located) -> None:
        found, sloped = [], self.drafts[room.key].sloped
        for band in self.survey.bands(room):
            level = max(band.middle - band.height / 2, room.level)
            for line in (piece.line for piece in band.pieces if piece.other is None):
                result = probes.wall(self.fabric, line, level, band.height, None, sloped=sloped)
                found.append((line, band.height, result))
                if not room.outdoors:
                    self._passage(room, EMPTY_OPENING, line, result.void, band.height, "")
                self._remark_on_thick_wall(room, line, result.depth_m, band.middle)
        built = any(result.stacks for line, _, result in found if line.length > _NOOK_M)
        for line, height, result in found:
            if (result.stacks or not room.outdoors) and not (built and line.length <= _NOOK_M):
                self._add(room, "wall", None, line.middle, line.length * height, result)

    def _remark_on_thick_wall(self, room: Located, line: Line, depth: float, level: float) -> None:
        if depth < WALL_M - 0.05 or line.length < 1:
            return
        for index in self._tree.query(
            shapely.Point(line.at(line.length / 2, depth + 0.1)), "within"
        ).tolist():
            other = self.survey.rooms[index]
            both = frozenset((room.key, other.key))
            is_behind = other is not room and other.level < level < other.top
            if is_behind and both not in self._done and not self.survey.between(room, other):
                self._done.add(both)
                why = mark(
                    "A wall between two rooms that is over {thick} m thick. It counts as an outer wall"
                )
                self.remarks.append(Remark(why, f"{room.noun} | {other.noun}"))

    def _slabs(self, room: Located, *, has_roof_window: bool) -> None:
        for _, lower, shared in self.survey.below[room]:
            shape = _area(shared)
            result = probes.floor(self.fabric, shape, room.level, lower.top)
            self._add(room, "floor", lower, shared.rings[0][0], shared.area, result)
        ground, roof = self.survey.ground(room), self.survey.roof(room)
        if ground.rings and (ground.area >= LEAST_AREA_M2 or not self.survey.below[room]):
            result = probes.floor(self.fabric, _area(ground), room.level, None)
            self._add(room, "floor", None, ground.rings[0][0], ground.area, result)
        if roof.rings and not room.outdoors and (roof.area >= LEAST_AREA_M2 or not self.survey.above[room]):
            result = probes.roof(self.fabric, _area(roof), room.level, room.top)
            if has_roof_window:
                marked = (
                    dataclasses.replace(stack, doubts=(*stack.doubts, "roof-window"))
                    for stack in result.stacks
                )
                result = result._replace(stacks=tuple(marked))
            self._add(room, "roof", None, roof.rings[0][0], roof.area, result)

    def probe(self, room: Located, *, has_roof_window: bool) -> None:
        """Add a room's walls, floors and roof. A shared wall is listed for the room that comes first."""
        for other in dict.fromkeys(contact.other for contact in self.survey.contacts[room]):
            if (both := frozenset((room.key, other.key))) not in self._done:
                self._done.add(both)
                self._shared_walls(room, other)
        self._outer_walls(room)
        self._slabs(room, has_roof_window=has_roof_window)
