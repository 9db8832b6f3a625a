"""The flanks of two rooms side by side: floor, ceiling, and the walls at the ends of their common wall."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

from acoustics.building.offsets import CLEAR_M, FLUSH_M
from acoustics.building.rooms import Shape, Through
from acoustics.plan.choices import WALL_KINDS, Choice, Choices
from acoustics.plan.details import Kind
from acoustics.plan.flanks import FlankConstruction, FlankSegment, of_one_side, offset_of
from acoustics.plan.found import Joint
from acoustics.plan.located import Located
from acoustics.plan.outlines import ALIKE, TINY_M, WALL_M, XY, Line, Stretch
from acoustics.plan.survey import CORNER_M, CROSS_WALL_M, FLOOR_M, Contact, Piece

_SLAB_THROUGH: dict[str, Through] = {"slab": "flank", "wall": "separating", "none": "none"}
_OUTWARDS = ("inner", "party", "external")
_WALLS_MEET: dict[frozenset[str], Kind] = {
    frozenset({"inner"}): "inner-inner",
    frozenset({"party"}): "party-party",
    frozenset({"external"}): "party-external",
    frozenset({"inner", "party"}): "inner-party",
    frozenset({"inner", "external"}): "inner-external",
    frozenset({"party", "external"}): "party-external",
}


def _centre_line(room: Located, contact: Contact) -> Line:
    edge, start, end = contact.stretch
    return room.outline.edges[edge].part(start, end, contact.gap / 2)


def _has_wall_along(choices: Choices, line: Line, gap: float, rooms: set[Located], level: float) -> bool:
    """Whether a wall of these rooms, which lie above or below, follows the whole line."""
    spans = sorted(
        sorted((line.along(piece.line.start), line.along(piece.line.end)))
        for room in rooms
        if not room.outdoors
        for piece in choices.survey.pieces(room, level)
        if abs(line.cosine(piece.line)) > ALIKE
        and abs(piece.line.out(line.middle)) <= gap / 2 + FLUSH_M + TINY_M
    )
    reached, bare = 0.0, 0.0
    for low, high in spans:
        low, high = min(low, line.length), min(high, line.length)
        bare, reached = bare + max(low - reached, 0), max(reached, high)
    return bare + line.length - reached <= min(WALL_M, line.length / 2) + TINY_M


def _slab(
    choices: Choices, source: Located, contact: Contact, wall: Choice, position: Literal["floor", "ceiling"]
) -> Iterator[FlankSegment]:
    receiver, survey, line = contact.other, choices.survey, _centre_line(source, contact)
    both, is_floor = (source, receiver), position == "floor"
    if is_floor:
        level, offset = max(source.level, receiver.level), 0.0
        beyond = {stack.lower for room in both for stack in survey.below[room]}
        first, second = map(choices.floor_of, both)
    else:
        level = min(source.top, receiver.top)
        offset = offset_of(source.top - level, receiver.top - level)
        beyond = {stack.upper for room in both for stack in survey.above[room]}
        first, second = map(choices.ceiling_of, both)
    walled = _has_wall_along(choices, line, contact.gap, beyond, level)
    which = "inner" if wall.role == "inner_wall" else "party"
    kind = cast(Kind, f"slab-{which}" if beyond else "base" if is_floor else f"roof-{which}")
    owner = max(both, key=lambda room: room.level) if is_floor else min(both, key=lambda room: room.top)
    other = receiver if owner is source else source
    place = Joint(kind, owner.key, "foot" if is_floor else "head", other.own, line.middle)
    for length, detail, joint in choices.along(line, level, place):
        through = _SLAB_THROUGH.get(detail.through)
        if is_floor and beyond and not walled and not joint.override:
            through = "flank"  # nothing carries a joint here
        yield FlankSegment(
            length,
            FlankConstruction(
                position, first, second, "X" if walled else "T", through, detail.bearing, offset
            ),
            joint,
        )
        if is_floor and abs(drop := receiver.level - source.level) > FLOOR_M:
            # The wall carries on down the deeper room, as in a stair well.
            make = FlankConstruction(
                "wall", wall, wall, "T", "separating", "none", math.copysign(CLEAR_M, drop)
            )
            yield FlankSegment(length, make, joint)


class _Corner(NamedTuple):
    """Where a room turns away from the common wall: how far past its end, and with which wall."""

    past: float
    piece: Piece


def _corner(pieces: list[Piece], room: Located, stretch: Stretch, step: int) -> _Corner:
    """From the end of a stretch on along the outline, or with a step of -1 from its start back."""
    edges = room.outline.edges
    own, index = edges[stretch.edge], stretch.edge
    past = own.length - stretch.end if step > 0 else stretch.start
    for _ in edges:
        index = (index + step) % len(edges)
        if own.cosine(edges[index]) > ALIKE:
            past += edges[index].length
        elif (
            edges[index].length > FLUSH_M + TINY_M or own.cosine(edges[(index + step) % len(edges)]) <= ALIKE
        ):
            break  # and not just a step in the wall, or a column
    if not (own.turns_left(edges[index]) if step > 0 else edges[index].turns_left(own)):
        past = CLEAR_M  # the room widens here, and no wall of it meets this end
    beyond = [piece for piece in pieces if piece.stretch.edge == index][::step]
    return _Corner(
        past, next((piece for piece in beyond if piece.line.length > CROSS_WALL_M + TINY_M), beyond[0])
    )


def _free_ends(source: Located, contacts: list[Contact]) -> list[tuple[XY, Contact, int]]:
    """The ends of a common wall, which may go round corners: each with its contact and its direction."""
    lines = {contact: _centre_line(source, contact) for contact in contacts}
    links = sorted(
        (round(math.dist(lines[first].end, lines[second].start), 3), n, m)
        for n, first in enumerate(contacts)
        for m, second in enumerate(contacts)
        if n != m
    )
    ends, starts = set(range(len(contacts))), set(range(len(contacts)))
    for distance, n, m in links:
        turns = contacts[n].stretch.edge != contacts[m].stretch.edge or distance < CROSS_WALL_M
        turns = turns or contacts[n].opposite.edge != contacts[m].opposite.edge
        if distance <= CORNER_M + TINY_M and turns and n in ends and m in starts and len(ends) > 1:
            ends.remove(n)
            starts.remove(m)
    return [(lines[contacts[n]].end, contacts[n], 1) for n in sorted(ends)] + [
        (lines[contacts[n]].start, contacts[n], -1) for n in sorted(starts)
    ]


def _end(
    choices: Choices, source: Located, wall: Choice, point: XY, contact: Contact, step: int
) -> FlankSegment:
    receiver = contact.other
    level = max(source.level, receiver.level) + contact.height / 2
    near = _corner(choices.survey.pieces(source, level), source, contact.stretch, step)
    far = _corner(choices.survey.pieces(receiver, level), receiver, contact.opposite, -step)
    offset = offset_of(near.past, far.past)
    first, second = choices.wall(near.piece), choices.wall(far.piece)
    met = [WALL_KINDS[choice.role] for choice in (first, second)]
    met = met if abs(offset) < CLEAR_M else [met[offset > 0]]
    separating = WALL_KINDS[wall.role]
    kind = _WALLS_MEET[frozenset({separating, max(met, key=_OUTWARDS.index)})]
    detail, joint = choices.at_end(point, level, Joint(kind, source.key, "end", receiver.own, point))
    through: Through | None = None
    if detail.through == "none":
        through = "none"
    elif detail.through in met:
        through = "flank"
    elif detail.through == separating:
        through = "separating"
    behind = [None if corner.piece.outer else corner.piece.other for corner in (near, far)]
    shape: Shape = "T" if behind[0] is behind[1] or abs(offset) >= CLEAR_M else "X"
    make = FlankConstruction("wall", first, second, shape, through, detail.bearing, offset)
    return FlankSegment(min(source.height, receiver.height), make, joint)


def beside_segments(
    choices: Choices, source: Located, contacts: list[Contact], wall: Choice
) -> list[FlankSegment]:
    floors = [part for contact in contacts for part in _slab(choices, source, contact, wall, "floor")]
    ceilings = [part for contact in contacts for part in _slab(choices, source, contact, wall, "ceiling")]
    ends = [_end(choices, source, wall, *end) for end in _free_ends(source, contacts)]
    return [*of_one_side(floors), *of_one_side(ceilings), *ends]
