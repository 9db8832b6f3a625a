"""The flanks of two rooms above one another: the walls round the floor that they share."""

import itertools
import math
from collections.abc import Iterator

from acoustics.building.offsets import CLEAR_M
from acoustics.building.rooms import Shape, Through
from acoustics.plan.choices import WALL_KINDS, Choices
from acoustics.plan.details import Kind
from acoustics.plan.flanks import FlankConstruction, FlankSegment, length_m, of_one_side, offset_of
from acoustics.plan.found import Joint
from acoustics.plan.outlines import ALIKE, SLIVER_M, TINY_M, Line, Shared, edges_of
from acoustics.plan.survey import Piece, Stack

# The walls stand on a slab, be it whole or cut over them, unless they run through.
_THROUGH: dict[str, Through] = {"slab": "separating", "none": "separating", "wall": "flank"}

_Behind = list[tuple[float, float, Piece]]


def rectangle(shared: Shared) -> tuple[float, float]:
    """The sides of a rectangle with the same area and, if there is one, the same perimeter."""
    half = shared.perimeter / 2
    long = max((half + math.sqrt(max(half**2 - 4 * shared.area, 0))) / 2, math.sqrt(shared.area))
    long = long if long - shared.area / long > 0.02 else math.sqrt(shared.area)
    return length_m(long), length_m(shared.area / long)


def _behind(edge: Line, pieces: list[Piece]) -> _Behind:
    """A room's walls on an edge or not far outside it, each with the part of the edge that it covers."""
    found = []
    for piece in pieces:
        if edge.cosine(piece.line) > ALIKE:
            low, high = max(edge.along(piece.line.start), 0), min(edge.along(piece.line.end), edge.length)
            if (
                high - low > TINY_M
                and -SLIVER_M < _offset(edge, (low + high) / 2, piece) < CLEAR_M - 0.005 - TINY_M
            ):
                found.append((low, high, piece))
    return found


def _offset(edge: Line, along: float, piece: Piece) -> float:
    return -piece.line.out(edge.at(along)) / edge.cosine(piece.line)


def _nearest(edge: Line, along: float, behind: _Behind) -> tuple[float, Piece | None]:
    found = [(_offset(edge, along, piece), piece) for low, high, piece in behind if low <= along <= high]
    return min(found, key=lambda entry: entry[0], default=(CLEAR_M, None))


def _segments(choices: Choices, edge: Line, stack: Stack, walls: list[list[Piece]]) -> Iterator[FlankSegment]:
    behind = [_behind(edge, pieces) for pieces in walls]
    steps = sorted({0.0, edge.length, *(end for some in behind for span in some for end in span[:2])})
    for low, high in itertools.pairwise(steps):
        if high - low < TINY_M:
            continue
        (up, above), (down, below) = (_nearest(edge, (low + high) / 2, some) for some in behind)
        offset = offset_of(up, down)
        own = below if offset > 0 else above
        own = own or min(walls[0], key=lambda piece: piece.line.distance(edge.at((low + high) / 2)))
        source, receiver = choices.wall(above or own), choices.wall(below or own)
        kinds = {WALL_KINDS[source.role], WALL_KINDS[receiver.role]}
        kind: Kind = (
            "slab-party" if "party" in kinds else "slab-inner" if "inner" in kinds else "slab-external"
        )
        line = edge.part(low, high)
        place = Joint(
            kind,
            own.room.key,
            "foot" if own.room is stack.upper else "head",
            own.other.own if own.other else None,
            line.middle,
        )
        for length, detail, joint in choices.along(line, stack.upper.level, place):
            shape: Shape = "T" if kind == "slab-external" else "X"
            cut = detail.through == "none" and shape == "X"
            through = _THROUGH.get(detail.through)
            yield FlankSegment(
                length,
                FlankConstruction("wall", source, receiver, shape, through, detail.bearing, offset, cut),
                joint,
            )


def stacked_segments(choices: Choices, stack: Stack) -> list[FlankSegment]:
    upper, lower = stack.upper, stack.lower
    walls = [choices.survey.pieces(upper, upper.level), choices.survey.pieces(lower, lower.top)]
    return [
        part
        for ring in stack.shared.rings
        for edge in edges_of(ring)
        for part in of_one_side(list(_segments(choices, edge, stack, walls)))
    ]
