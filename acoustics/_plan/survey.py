"""Who touches whom in a plan, and what lies behind each piece of a room's walls."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import shapely

from acoustics._plan import outlines
from acoustics._plan.located import Located
from acoustics._plan.outlines import SLIVER_M, TINY_M, WALL_M, Line, Shared, Stretch

# Rooms at most this far above one another share a floor, and a pair shares at least this area (design file).
FLOOR_M, LEAST_AREA_M2 = 1.2, 1.0
# Assumed: rooms as near as this, in plan and in height, are neighbours even if they share nothing.
CORNER_M, _NEAR_ABOVE_M = WALL_M * math.sqrt(2), 2.0
# Assumed: this much of a wall beside a neighbour's stands opposite a cross wall, not in the open.
CROSS_WALL_M = 0.4
# More overlapping rooms than this are not looked into.
_MOST_OVERLAPS = 200


class Contact(NamedTuple):
    """A wall between a stretch of one room and the `opposite` one of an `other`, over this `height`."""

    stretch: Stretch
    other: Located
    opposite: Stretch
    gap: float
    height: float


class Piece(NamedTuple):
    """Part of a room's outline with one thing behind it: another room's edge, or the open air."""

    room: Located
    stretch: Stretch
    line: Line
    other: Located | None
    opposite_edge: int
    gap: float

    @property
    def outer(self) -> bool:
        return self.other is None or self.other.outdoors or self.room.outdoors


class Band(NamedTuple):
    """A room's outline at one height, in pieces. A stair well has a band for each storey beside it."""

    middle: float
    height: float
    pieces: list[Piece]


class Stack(NamedTuple):
    upper: Located
    lower: Located
    shared: Shared


def _neighbours(rooms: Iterable[Located]) -> Iterator[tuple[Located, Located]]:
    """Each two rooms that are near in plan and in height, in the order of the file."""
    order = {room: index for index, room in enumerate(rooms)}
    levels: dict[tuple[int, int], list[Located]] = defaultdict(list)
    for room in order:
        levels[math.floor(room.level), math.ceil(room.top)].append(room)
    trees = {key: shapely.STRtree([room.outline.polygon for room in some]) for key, some in levels.items()}
    for low, high in itertools.combinations_with_replacement(sorted(levels), 2):
        if high[0] - low[1] > _NEAR_ABOVE_M:
            continue
        for index, room in enumerate(levels[low]):
            for near in sorted(
                trees[high].query(room.outline.polygon, "dwithin", CORNER_M + TINY_M).tolist()
            ):
                if low != high or index < near:
                    other = levels[high][near]
                    yield (room, other) if order[room] < order[other] else (other, room)


def _unblocked(contact: Contact, rivals: list[Contact]) -> bool:
    """Whether no narrow room, such as a duct, stands between the two for most of the way."""
    own = contact.stretch
    hidden = sum(
        max(min(own.end, rival.stretch.end) - max(own.start, rival.stretch.start), 0)
        for rival in rivals
        if rival.stretch.edge == own.edge
        and rival.gap < contact.gap - 0.1
        and rival.other.level < contact.other.level + SLIVER_M
        and rival.other.top > contact.other.top - SLIVER_M
    )
    return hidden < own.length - CROSS_WALL_M or not hidden


class Survey:
    """`beside` and `stacks` are what can become pairs. `near` rooms share too little for that."""

    def __init__(self, rooms: Iterable[Located]) -> None:
        self.rooms = list(rooms)
        self.contacts: dict[Located, list[Contact]] = {room: [] for room in self.rooms}
        self.above: dict[Located, list[Stack]] = {room: [] for room in self.rooms}
        self.below: dict[Located, list[Stack]] = {room: [] for room in self.rooms}
        self.beside: list[tuple[Located, Located]] = []
        self.stacks: list[Stack] = []
        self.near: list[tuple[Located, Located]] = []
        self.overlaps: list[tuple[Located, Located]] = []
        self._bands: dict[Located, list[Band]] = {}
        walled = []
        for first, second in _neighbours(self.rooms):
            height = min(first.top, second.top) - max(first.level, second.level)
            if height <= 2 * SLIVER_M + TINY_M:
                self._stack(first, second, -height)
            elif not outlines.overlap(first.outline, second.outline):
                self._wall(first, second, height)
                walled.append((first, second))
            else:
                self.overlaps.append((first, second))
                if len(self.overlaps) == _MOST_OVERLAPS:
                    break
        for room, found in self.contacts.items():
            found += [Contact(f.own, room, f.other, f.gap, room.height) for f in room.outline.stubs]
            self.contacts[room] = [one for one in found if one.gap < 0.1 or _unblocked(one, found)]
        for first, second in walled:
            area = sum(one.stretch.length * one.height for one in self.between(first, second))
            (self.beside if area >= LEAST_AREA_M2 - TINY_M else self.near).append((first, second))

    def _wall(self, first: Located, second: Located, height: float) -> None:
        for own, other, gap in outlines.facing(first.outline, second.outline):
            self.contacts[first].append(Contact(own, second, other, gap, height))
            self.contacts[second].append(Contact(other, first, own, gap, height))

    def _stack(self, first: Located, second: Located, gap: float) -> None:
        upper, lower = (first, second) if first.level > second.level else (second, first)
        shared = outlines.shared(upper.outline, lower.outline)
        if gap <= FLOOR_M + TINY_M and shared.rings:
            stack = Stack(upper, lower, shared)
            self.above[lower].append(stack)
            self.below[upper].append(stack)
            if shared.area >= LEAST_AREA_M2 - TINY_M:
                self.stacks.append(stack)
                return
        if gap <= _NEAR_ABOVE_M:
            self.near.append((first, second))

    def between(self, room: Located, other: Located) -> list[Contact]:
        return [contact for contact in self.contacts[room] if contact.other is other]

    def bands(self, room: Located) -> list[Band]:
        if room not in self._bands:
            self._bands[room] = _bands(room, self.contacts[room])
        return self._bands[room]

    def pieces(self, room: Located, level: float) -> list[Piece]:
        """The room's outline at the height nearest to this level."""
        bands = self.bands(room)
        return (bands[0] if len(bands) == 1 else min(bands, key=lambda band: abs(band.middle - level))).pieces

    def roof(self, room: Located) -> Shared:
        """The part of a room that has no room indoors above it."""
        covers = tuple(stack.upper.outline for stack in self.above[room] if not stack.upper.outdoors)
        return outlines.uncovered(room.outline, covers)

    def ground(self, room: Located) -> Shared:
        """The part of a room that has no room indoors below it."""
        covers = tuple(stack.lower.outline for stack in self.below[room] if not stack.lower.outdoors)
        return outlines.uncovered(room.outline, covers)


def _bands(room: Located, contacts: list[Contact]) -> list[Band]:
    """A band as thin as a floor belongs to those above and below it."""
    steps = {z for one in contacts for z in (one.other.level, one.other.top) if room.level < z < room.top}
    spans = list(itertools.pairwise(sorted({room.level, room.top, *steps})))
    thick = [span for span in spans if span[1] - span[0] > FLOOR_M + TINY_M]
    thick = thick or [max(spans, key=lambda span: round(span[1] - span[0], 3))]
    scale, bands = room.height / sum(high - low for low, high in thick), []
    for low, high in thick:
        middle = (low + high) / 2
        there = [one for one in contacts if one.other.level < middle < one.other.top]
        bands.append(Band(middle, (high - low) * scale, _pieces(room, there)))
    return bands


def _pieces(room: Located, contacts: list[Contact]) -> list[Piece]:
    """The whole outline in order. What stands opposite a cross wall counts to the wall beside it."""
    edges = room.outline.edges
    spans: list[tuple[Stretch, Contact | None]] = []
    for index, edge in enumerate(edges):
        own = sorted((one for one in contacts if one.stretch.edge == index), key=lambda one: one.stretch)
        spans += _along(index, edge.length, own)
    return [
        Piece(
            room,
            stretch,
            edges[stretch.edge].part(stretch.start, stretch.end),
            *((contact.other, contact.opposite.edge, contact.gap) if contact else (None, 0, 0.0)),
        )
        for stretch, contact in _without_nooks(spans)
    ]


def _along(edge: int, length: float, contacts: list[Contact]) -> list[tuple[Stretch, Contact | None]]:
    spans: list[tuple[Stretch, Contact | None]] = []
    reached = 0.0
    for contact in contacts:
        start, end = max(contact.stretch.start, reached), min(contact.stretch.end, length)
        if end - start < TINY_M:
            continue
        if start - reached > (WALL_M if spans else CROSS_WALL_M) + TINY_M:
            spans.append((Stretch(edge, reached, start), None))
        elif spans:
            start = (reached + start) / 2
            spans[-1] = spans[-1][0]._replace(end=start), spans[-1][1]
        else:
            start = 0.0
        spans.append((Stretch(edge, start, end), contact))
        reached = end
    if spans and length - reached <= CROSS_WALL_M + TINY_M:
        return [*spans[:-1], (spans[-1][0]._replace(end=length), spans[-1][1])]
    return [*spans, (Stretch(edge, reached, length), None)]


def _without_nooks(spans: list[tuple[Stretch, Contact | None]]) -> list[tuple[Stretch, Contact | None]]:
    """Short edges round a column or a wall's end, between two walls with neighbours, are no façade."""
    first = next((index for index, (_, contact) in enumerate(spans) if contact), None)
    if first is None:
        return spans
    mended, last = [], spans[first][1]
    for shared, group in itertools.groupby(spans[first:] + spans[:first], lambda span: span[1] is not None):
        run = list(group)
        if shared:
            last = run[-1][1]
        elif sum(stretch.length for stretch, _ in run) <= WALL_M + TINY_M:
            run = [(stretch, last) for stretch, _ in run]
        mended += run
    return sorted(mended, key=lambda span: span[0])
