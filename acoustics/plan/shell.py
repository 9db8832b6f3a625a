"""A room's façades: its outer walls by direction and build-up, and its roof."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from acoustics.building.facade import Facade
from acoustics.building.opening import MAX_OPENINGS, Opening
from acoustics.elements.assess import assess
from acoustics.facade_terms import PERIODS
from acoustics.language import mark, say
from acoustics.plan.choices import Choice, Choices
from acoustics.plan.located import Located
from acoustics.plan.outlines import Line
from acoustics.plan.records import FloorPlan, PlanOpening, Side, joined_key
from acoustics.plan.survey import Piece, Survey
from acoustics.uses import HABITABLE

# Assumed: walls within this angle are one façade, and a side's noise holds this far round from its direction.
_ONE_DIRECTION, _SIDE_DEG = math.cos(math.radians(5)), 50.0
# Assumed: the share of glass in the longest wall of a room that is lived in, until its windows are drawn.
UNDRAWN_WINDOW_SHARE = 0.3
_COMPASS = (
    mark("north"),
    mark("north-east"),
    mark("east"),
    mark("south-east"),
    mark("south"),
    mark("south-west"),
    mark("west"),
    mark("north-west"),
)


class PlacedOpening(NamedTuple):
    """An opening and the piece of wall that it is in."""

    opening: PlanOpening
    piece: Piece


def placed_openings(survey: Survey, room: Located) -> list[PlacedOpening]:
    """A room's openings, each with its piece of wall.

    In a room of several storeys, an opening is in the lowest wall there that has a room behind it.
    """
    found = []
    for opening in room.record.openings:
        nearest = [
            min(band.pieces, key=lambda piece: piece.line.distance(opening.at_m))
            for band in survey.bands(room)
        ]
        outside = opening.kind != "door"
        found.append(
            PlacedOpening(opening, next((piece for piece in nearest if piece.outer == outside), nearest[0]))
        )
    return found


@dataclass
class Face:
    """The pieces of outer wall that make one façade. A roof has none."""

    key: str
    choice: Choice
    line: Line | None
    area: float = 0.0
    pieces: list[Piece] = field(default_factory=list)
    openings: list[Opening] = field(default_factory=list)


def loudness(side: Side) -> tuple[float, float]:
    levels = [side.outdoor_dB, *map(side.noise.level, PERIODS)]
    return max(level or 0 for level in levels), side.required_dB or 0


def side_of(plan: FloorPlan, line: Line | None) -> Side | None:
    """The loudest of the sides that a wall faces. A roof faces all."""
    return max(
        (
            side
            for side in plan.sides.values()
            if line is None or abs((side.facing_deg - line.facing_deg + 180) % 360 - 180) <= _SIDE_DEG
        ),
        key=loudness,
        default=None,
    )


def _walls(choices: Choices, room: Located) -> list[Face]:
    faces: list[Face] = []
    for band in choices.survey.bands(room):
        for piece in (piece for piece in band.pieces if piece.outer):
            choice = choices.wall(piece)
            alike = (
                face
                for face in faces
                if face.choice.buildup == choice.buildup
                and face.line
                and face.line.cosine(piece.line) > _ONE_DIRECTION
            )
            if (face := next(alike, None)) is None:
                key = joined_key(room.key, f"wall-{room.outline.numbers[piece.stretch.edge]}", by="|")
                face = Face(key, choice, piece.line)
                faces.append(face)
            face.area += piece.line.length * band.height
            face.pieces.append(piece)
    return faces


def faces_of(choices: Choices, room: Located, openings: list[PlacedOpening]) -> list[Face]:
    """A room's outer faces. `openings` are those in its outer walls, whichever room lists them."""
    faces = _walls(choices, room)
    for opening, _ in openings if faces else ():
        nearest = min(faces, key=lambda face: min(piece.line.distance(opening.at_m) for piece in face.pieces))
        nearest.openings.append(opening.unplaced())
    if faces and room.record.use in HABITABLE and all(placed.opening.kind == "vent" for placed in openings):
        longest = max(faces, key=lambda face: round(face.area, 3))
        area = max(round(UNDRAWN_WINDOW_SHARE * longest.area, 2), 0.01)
        longest.openings.append(Opening(name=say("Window, not drawn yet"), area_m2=area))
    if area := choices.survey.roof(room).area:
        faces.append(Face(joined_key(room.key, "roof", by="|"), choices.roof(room), None, area))
    return faces


def facades(choices: Choices, room: Located, faces: list[Face]) -> Iterator[tuple[Face, Facade]]:
    for face in faces:
        if (key := face.choice.buildup) is None:
            continue
        side, wall = side_of(choices.plan, face.line), choices.buildups[key]
        fields: dict[str, Any] = {"wall": key}
        if wall.use == "floor":
            fields = {"wall_Rw": assess(wall).R.weighted, "guessed": True}
        if side:
            fields |= {"noise": side.noise} | (side.requirement if room.record.use in HABITABLE else {})
        where = (
            mark("roof") if face.line is None else _COMPASS[round(face.line.facing_deg / 45) % len(_COMPASS)]
        )
        glazed = sum(opening.total_area_m2 for opening in face.openings)
        area = min(max(round(face.area, 3), glazed, 0.01), 40_000)
        if len(face.openings) > MAX_OPENINGS or glazed > area:
            face.openings, fields["guessed"] = [], True
        name = f"{room.title[:180]}: {say(where)}"
        yield face, Facade(name=name, room=room.key, area_m2=area, openings=tuple(face.openings), **fields)
