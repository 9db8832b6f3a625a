"""Plane geometry of outlines. Results are kept, as repeated storeys and edits ask for the same again."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

XY = tuple[float, float]
Ring = tuple[XY, ...]

# Edges that face each other across this much share a wall (design file).
WALL_M = 0.75
# Assumed: edges at a smaller angle than this run alike, and outlines may overlap by this much unnoticed.
ALIKE = math.cos(math.radians(20))
SLIVER_M = 0.05
# Lengths closer than this are equal, so that turning or moving a plan tips no comparison.
TINY_M = 1e-4
_STRAIGHT_M = 0.004
_KEPT = 8192


class Line(NamedTuple):
    """From (x, y) in the direction (dx, dy). A room lies on the left of its edges."""

    x: float
    y: float
    dx: float
    dy: float
    length: float

    @classmethod
    def between(cls, start: XY, end: XY) -> "Line":
        length = math.dist(start, end)
        return cls(*start, (end[0] - start[0]) / length, (end[1] - start[1]) / length, length)

    def at(self, along: float, out: float = 0.0) -> XY:
        return self.x + self.dx * along + self.dy * out, self.y + self.dy * along - self.dx * out

    def along(self, point: XY) -> float:
        return (point[0] - self.x) * self.dx + (point[1] - self.y) * self.dy

    def out(self, point: XY) -> float:
        """How far a point lies to the right."""
        return (point[0] - self.x) * self.dy - (point[1] - self.y) * self.dx

    def cosine(self, other: "Line") -> float:
        return self.dx * other.dx + self.dy * other.dy

    def turns_left(self, other: "Line") -> bool:
        return self.dx * other.dy > self.dy * other.dx

    def distance(self, point: XY) -> float:
        return math.dist(point, self.at(min(max(self.along(point), 0), self.length)))

    def part(self, start: float, end: float, out: float = 0.0) -> "Line":
        return Line(*self.at(start, out), self.dx, self.dy, end - start)

    @property
    def start(self) -> XY:
        return self.x, self.y

    @property
    def end(self) -> XY:
        return self.at(self.length)

    @property
    def middle(self) -> XY:
        return self.at(self.length / 2)

    @property
    def facing_deg(self) -> float:
        """Of its right side, clockwise from the top of the plan."""
        return math.degrees(math.atan2(self.dy, -self.dx)) % 360


def _corners(points: Sequence[XY]) -> Ring:
    """Without the points that repeat another or lie on a straight edge."""
    kept, index, unchanged = list(points), 0, 0
    while len(kept) > 2 and unchanged < len(kept):
        index %= len(kept)
        before, point, after = kept[index - 1], kept[index], kept[(index + 1) % len(kept)]
        first, second, chord = math.dist(before, point), math.dist(point, after), math.dist(before, after)
        nearly = first + second < chord + 2 * _STRAIGHT_M
        if first < _STRAIGHT_M or (
            nearly and chord and Line.between(before, after).distance(point) < _STRAIGHT_M
        ):
            del kept[index]
            unchanged = 0
        else:
            index, unchanged = index + 1, unchanged + 1
    return tuple(kept)


def _is_anticlockwise(ring: Ring) -> bool:
    x, y = ring[0]
    return sum((a - x) * (d - y) - (c - x) * (b - y) for (a, b), (c, d) in itertools.pairwise(ring)) > 0


def edges_of(ring: Ring) -> tuple[Line, ...]:
    return tuple(map(Line.between, ring, ring[1:] + ring[:1]))


class Outline:
    """A simple polygon, anticlockwise. `outline` makes one object for each list of corners."""

    def __init__(self, ring: Ring, given: Ring) -> None:
        # Each edge is known by the place of its first corner among those given, from 1.
        self.numbers = [given.index(corner) + 1 for corner in ring]
        self.ring, self.edges, self.polygon = ring, edges_of(ring), shapely.Polygon(ring)
        self.area: float = self.polygon.area
        self.bounds = (*map(min, *ring), *map(max, *ring))
        self.perimeter = sum(edge.length for edge in self.edges)

    @functools.cached_property
    def length(self) -> float:
        """Its extent along its longest edge, or across it if that is more."""
        longest = max(edge.length for edge in self.edges)
        return max(
            max(values) - min(values)
            for edge in self.edges
            if edge.length > longest - _STRAIGHT_M
            for values in (list(map(edge.along, self.ring)), list(map(edge.out, self.ring)))
        )

    @functools.cached_property
    def stubs(self) -> "tuple[Facing, ...]":
        """The two sides of each wall that juts into the room."""
        return facing(self, self) if len(self.ring) > 4 else ()

    @functools.cached_property
    def walled(self) -> shapely.Polygon:
        """With half of the thickest wall round it."""
        return self.polygon.buffer(WALL_M / 2 + TINY_M, join_style="mitre")

    def is_clear_of(self, other: "Outline") -> bool:
        """A quick test, which may miss."""
        a, b = self.bounds, other.bounds
        return a[0] >= b[2] or b[0] >= a[2] or a[1] >= b[3] or b[1] >= a[3]

    def nearest_edge(self, point: XY) -> int:
        return min(range(len(self.edges)), key=lambda index: self.edges[index].distance(point))


@functools.lru_cache(maxsize=_KEPT)
def outline(points: Ring) -> Outline | None:
    """None if it crosses itself or encloses nothing."""
    ring = _corners(points)
    if len(ring) < 3:
        return None
    made = Outline(ring if _is_anticlockwise(ring) else ring[::-1], points)
    return made if made.polygon.is_valid else None


class Stretch(NamedTuple):
    """Part of an outline's edge, in metres from the edge's start."""

    edge: int
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


class Facing(NamedTuple):
    """Two stretches with a wall between them. The start of each lies opposite the other's end."""

    own: Stretch
    other: Stretch
    gap: float


def _across(first: Line, second: Line) -> tuple[float, float, float, float, float] | None:
    """Where two opposed edges are a wall apart, measured on the line midway between their directions."""
    ends = first.out(second.start), first.out(second.end)
    if min(ends) > 2 * WALL_M or max(ends) < -WALL_M:
        return None
    size = math.hypot(first.dx - second.dx, first.dy - second.dy)
    axis = Line(first.x, first.y, (first.dx - second.dx) / size, (first.dy - second.dy) / size, 0)
    scale, far = axis.cosine(first), axis.along(second.start)
    low, high = max(0.0, far - second.length * scale), min(first.length * scale, far)
    if high - low < SLIVER_M + TINY_M:
        return None
    gaps = [axis.out(second.at((far - at) / scale)) - axis.out(first.at(at / scale)) for at in (low, high)]
    least, most = -SLIVER_M - TINY_M, WALL_M + TINY_M
    if max(gaps) < least or min(gaps) > most:
        return None
    within = [min(max(gap, least), most) for gap in gaps]
    if within != gaps:
        low, high = [low + (high - low) * (gap - gaps[0]) / (gaps[1] - gaps[0]) for gap in within]
    if high - low < SLIVER_M + TINY_M:
        return None
    return low / scale, high / scale, (far - high) / scale, (far - low) / scale, max(sum(within) / 2, 0)


@functools.lru_cache(maxsize=4 * _KEPT)
def facing(first: Outline, second: Outline) -> tuple[Facing, ...]:
    """Where the edges of two outlines, or of one, face each other across a wall."""
    return tuple(
        Facing(Stretch(i, found[0], found[1]), Stretch(j, found[2], found[3]), found[4])
        for i, own in enumerate(first.edges)
        for j, other in enumerate(second.edges)
        if own.dx * other.dx + own.dy * other.dy < -ALIKE and (found := _across(own, other))
    )


def rings_of(shape: shapely.Geometry) -> Iterator[Ring]:
    """With the area on the left of each."""
    for part in getattr(shape, "geoms", (shape,)):
        if isinstance(part, shapely.Polygon) and not part.is_empty:
            for index, boundary in enumerate(shapely.get_rings(part)):
                ring = _corners([(x, y) for x, y in shapely.get_coordinates(boundary)[:-1].tolist()])
                if len(ring) > 2:
                    yield ring if _is_anticlockwise(ring) == (index == 0) else ring[::-1]


class Shared(NamedTuple):
    area: float
    rings: tuple[Ring, ...]

    @property
    def perimeter(self) -> float:
        return sum(edge.length for ring in self.rings for edge in edges_of(ring))


NOTHING = Shared(0.0, ())


@functools.lru_cache(maxsize=_KEPT)
def shared(first: Outline, second: Outline) -> Shared:
    """The area that two outlines have in common, in plan."""
    if first is second:
        return Shared(first.area, (first.ring,))
    if first.is_clear_of(second):
        return NOTHING
    common = shapely.intersection(first.polygon, second.polygon, grid_size=TINY_M / 10)
    return Shared(common.area, tuple(rings_of(common)))


@functools.lru_cache(maxsize=_KEPT)
def overlap(first: Outline, second: Outline) -> bool:
    """Whether they have more than a sliver in common."""
    if first.is_clear_of(second):
        return False
    common = shapely.intersection(first.polygon, second.polygon)
    return common.area > 0 and not common.buffer(-SLIVER_M / 2 - TINY_M).is_empty


@functools.lru_cache(maxsize=_KEPT)
def uncovered(own: Outline, covers: tuple[Outline, ...]) -> Shared:
    """The part of an outline that lies under none of `covers`, nor under a wall between or beside them."""
    if not covers:
        return Shared(own.area, (own.ring,))
    rest: shapely.Geometry = own.polygon
    for cover in covers:
        rest = shapely.difference(rest, cover.walled)
    return Shared(float(shapely.area(rest)), tuple(rings_of(rest)))
