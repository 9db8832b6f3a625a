"""Who touches whom in a plan, and what lies behind each piece of a room's walls."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import shapely

from acoustics.plan import outlines
from acoustics.plan.located import Located
from acoustics.plan.outlines import SLIVER_M, TINY_M, WALL_M, Line, Shared, Stretch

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


_Span = tuple[Stretch, Contact | None]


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
        near = trees[high].query(trees[low].geometries, "dwithin", CORNER_M + TINY_M)
        for first, second in sorted(near.T.tolist()):
            if low != high or first < second:
                room, other = levels[low][first], levels[high][second]
                yield (room, other) if order[room] < order[other] else (other, room)


def _hidden(contact: Contact, rivals: list[Contact]) -> Iterator[tuple[float, float]]:
    """The shares of a contact's length, from its start, at which another room is nearer, such as a duct."""
    own = contact.stretch
    for rival in rivals:
        if (
            rival.stretch.edge == own.edge
            and rival.gap < contact.gap - SLIVER_M / 2
            and rival.other.level < contact.other.level + SLIVER_M
            and rival.other.top > contact.other.top - SLIVER_M
        ):
            yield (rival.stretch.start - own.start) / own.length, (rival.stretch.end - own.start) / own.length


def _seen(room: Located, contact: Contact, contacts: Mapping[Located, list[Contact]]) -> Iterator[Contact]:
    """The parts of a contact that neither of its rooms finds hidden."""
    own, other, opposite, gap, height = contact
    back = _hidden(Contact(opposite, room, own, gap, height), contacts[other])
    hidden = [*_hidden(contact, contacts[room]), *((1 - end, 1 - start) for start, end in back)]
    if not any(start < 1 and end > 0 for start, end in hidden):
        yield contact
        return
    reached = 0.0
    for start, end in [*sorted(hidden), (1.0, 1.0)]:
        start = min(start, 1)
        if (start - reached) * own.length > SLIVER_M + TINY_M:
            part = Stretch(own.edge, own.start + reached * own.length, own.start + start * own.length)
            ends = opposite.end - start * opposite.length, opposite.end - reached * opposite.length
            yield Contact(part, other, Stretch(opposite.edge, *ends), gap, height)
        reached = max(reached, end)


class Survey:
    """Which rooms touch which, side by side and above one another.

    `beside` and `stacks` are what can become pairs. `near` rooms share too little for that.
    """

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
        self.contacts = {
            room: [part for contact in found for part in _seen(room, contact, self.contacts)]
            for room, found in self.contacts.items()
        }
        for first, second in walled:
            area = sum(contact.stretch.length * contact.height for contact in self.between(first, second))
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
        return _open(room, [(stack.upper, stack.shared) for stack in self.above[room]])

    def ground(self, room: Located) -> Shared:
        """The part of a room that has no room indoors below it."""
        return _open(room, [(stack.lower, stack.shared) for stack in self.below[room]])


def _open(room: Located, others: list[tuple[Located, Shared]]) -> Shared:
    """Less than the least area of a pair counts as none."""
    indoors = [(other.outline, shared.area) for other, shared in others if not other.outdoors]
    if room.outline.area - sum(area for _, area in indoors) < LEAST_AREA_M2 - TINY_M:
        return outlines.NOTHING
    rest = outlines.uncovered(room.outline, tuple(outline for outline, _ in indoors))
    return rest if rest.area >= LEAST_AREA_M2 - TINY_M else outlines.NOTHING


def _bands(room: Located, contacts: list[Contact]) -> list[Band]:
    """A band as thin as a floor belongs to those above and below it."""
    steps = {
        z
        for contact in contacts
        for z in (contact.other.level, contact.other.top)
        if room.level < z < room.top
    }
    spans = list(itertools.pairwise(sorted({room.level, room.top, *steps})))
    thick = [span for span in spans if span[1] - span[0] > FLOOR_M + TINY_M]
    thick = thick or [max(spans, key=lambda span: round(span[1] - span[0], 3))]
    scale, bands = room.height / sum(high - low for low, high in thick), []
    for low, high in thick:
        middle = (low + high) / 2
        there = [contact for contact in contacts if contact.other.level < middle < contact.other.top]
        bands.append(Band(middle, (high - low) * scale, _pieces(room, there)))
    return bands


def _pieces(room: Located, contacts: list[Contact]) -> list[Piece]:
    """The whole outline in order. What stands opposite a cross wall counts to the wall beside it."""
    edges = room.outline.edges
    spans: list[_Span] = []
    for index, edge in enumerate(edges):
        own = sorted(
            (contact for contact in contacts if contact.stretch.edge == index),
            key=lambda contact: contact.stretch,
        )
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


def _along(edge: int, length: float, contacts: list[Contact]) -> list[_Span]:
    spans: list[_Span] = []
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


def _without_nooks(spans: list[_Span]) -> list[_Span]:
    """Short edges round a column or a wall's end are no façade: each half counts to the wall beside it."""
    first = next((index for index, (_, contact) in enumerate(spans) if contact), None)
    if first is None or all(contact for _, contact in spans):
        return spans
    turned = spans[first:] + spans[:first]
    runs = [list(run) for _, run in itertools.groupby(turned, lambda span: span[1] is None)]
    mended: list[_Span] = []
    for index, run in enumerate(runs):
        half = sum(stretch.length for stretch, _ in run) / 2
        if run[0][1] or 2 * half > WALL_M + TINY_M:
            mended += run
            continue
        before, after = runs[index - 1][-1][1], runs[(index + 1) % len(runs)][0][1]
        for stretch, _ in run:
            middle = stretch.start + min(max(half, 0), stretch.length)
            halves = (stretch._replace(end=middle), before), (stretch._replace(start=middle), after)
            mended += [span for span in halves if span[0].length > TINY_M]
            half -= stretch.length
    return sorted(mended, key=lambda span: span[0])
