"""Where a plan shows the verdicts that belong to no wall, floor or roof: as a small square in their room."""

from collections import Counter
from typing import NamedTuple

import shapely

from acoustics.design.design import Design
from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds
from acoustics.plan.located import Located
from acoustics.plan.outlines import XY, Ring

_HALF_SIDE_M, _FROM_THE_WALL_M, _APART_M = 0.2, 0.55, 1.1


class Marker(NamedTuple):
    kind: Kind
    key: str
    room: Located
    at: XY

    @property
    def ring(self) -> Ring:
        x, y = self.at
        corners = (-1, -1), (1, -1), (1, 1), (-1, 1)
        return tuple((x + _HALF_SIDE_M * across, y + _HALF_SIDE_M * up) for across, up in corners)


def _place(room: Located, number: int) -> XY:
    """A room's markers follow its walls, which leaves the middle to its name."""
    inner = room.outline.polygon.buffer(-_FROM_THE_WALL_M, join_style="mitre")
    if inner.is_empty:
        point = room.outline.polygon.representative_point()
    else:
        track = shapely.get_parts(inner)[0].exterior
        point = track.interpolate(number * _APART_M % track.length)
    return point.x, point.y


def markers(design: Design) -> list[Marker]:
    whole, found = design.whole, design.found
    drawn = {key for part in found.drawn for key in (part.pair, part.facade)}
    placed, counts = [], Counter[str]()
    for kind in all_kinds().values():
        for key in kind.keys(whole):
            if key not in drawn and kind.is_found(whole, key):
                room = found.located[kind.rooms(whole, key)[0]]
                placed.append(Marker(kind, key, room, _place(room, counts[room.key])))
                counts[room.key] += 1
    return placed
