"""A junction as a small SVG: which panel runs through, and where the elastic strips lie.

It is laid out along the flank (u, from the source room to the receiving room) and along the
separating element (v, into the rooms), and then turned as the building stands.
"""

import functools
from collections.abc import Iterator

from acoustics.building.rooms import Arrangement, Bearing, Flank, Pair, Position, RunsOn, Shape, Through
from cltweb.ui.drawings import INK, TIMBER

SEPARATING, STRIP, ROOM = "#cfae72", "#c2410c", "#eef4f6"
UNSTATED = (
    f'<circle r="10" fill="#fff" stroke="{INK}"/><text y="4.5" text-anchor="middle" font-size="13" '
    f'font-family="Inter, sans-serif" fill="{INK}">?</text>'
)

_REACH, _HALF, _STRIP, _CUT = 31, 5, 4, 1.5

Box = tuple[float, float, float, float, str]  # u from and to, v from and to, fill


def _flank_interrupted(shape: Shape, source: bool, receiver: bool) -> Iterator[Box]:
    yield -_HALF, _HALF, -_REACH if shape == "X" else -_HALF, _REACH, SEPARATING
    for side, strip in ((-1, source), (1, receiver)):
        yield side * _HALF, side * _REACH, -_HALF, _HALF, TIMBER
        if strip:
            yield side * _HALF, side * (_HALF + _STRIP), -_HALF - 2, _HALF + 2, STRIP


def _flank_in_line(shape: Shape, cut: bool, near: bool, far: bool) -> Iterator[Box]:
    for side, strip in ((1, near), (-1, far)):
        if side == 1 or shape == "X":
            yield -_HALF, _HALF, side * _HALF, side * _REACH, SEPARATING
        if strip:
            yield -_HALF - 2, _HALF + 2, side * _HALF, side * (_HALF + _STRIP), STRIP
    for start, end in ((-_REACH, -_CUT), (_CUT, _REACH)) if cut else ((-_REACH, _REACH),):
        yield start, end, -_HALF, _HALF, TIMBER


def _boxes(
    stacked: bool,
    position: Position,
    shape: Shape,
    through: Through | None,
    bearing: Bearing,
    runs_on: RunsOn,
) -> Iterator[Box]:
    above, below = bearing in ("above", "both"), bearing in ("below", "both")
    for side, room in ((-1, "source"), (1, "receiver")):
        yield 0, side * _REACH, -_REACH if room == runs_on else 0, _REACH, ROOM
    if runs_on != "neither":
        side = 1 if runs_on == "source" else -1
        strip = (below if side == 1 else above) if stacked else above or below
        yield from (
            box
            for box in _flank_interrupted("X", strip, strip)
            if box[0] != -side * _HALF or box[4] == SEPARATING
        )
    elif through == "separating":
        yield from _flank_interrupted(shape, above if position == "wall" else below, below)
    elif stacked and through == "none":
        yield from _flank_in_line(shape, True, False, False)
        yield from (box for box in _flank_interrupted(shape, above, below) if box[4] == STRIP)
    else:
        near, far = {"floor": (above, below), "ceiling": (below, above), "wall": (above or below, False)}[
            position
        ]
        yield from _flank_in_line(shape, through == "none", near, far)


@functools.cache
def _drawn(
    arrangement: Arrangement,
    position: Position,
    shape: Shape,
    through: Through | None,
    bearing: Bearing,
    runs_on: RunsOn,
) -> str:
    stacked, parts = arrangement == "stacked", []
    for *u, v_start, v_end, fill in _boxes(stacked, position, shape, through, bearing, runs_on):
        v = [-v_start, -v_end] if position == "floor" else [v_start, v_end]
        (left, right), (top, bottom) = (sorted(v), sorted(u)) if stacked else (sorted(u), sorted(v))
        stroke = "none" if fill in (ROOM, STRIP) else INK
        parts.append(
            f'<rect x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" '
            f'fill="{fill}" stroke="{stroke}"/>'
        )
    if through is None and runs_on == "neither":
        parts.append(UNSTATED)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-32 -32 64 64" width="64" height="64" '
        f'stroke-width=".8" aria-hidden="true">{"".join(parts)}</svg>'
    )


def junction(pair: Pair, flank: Flank, runs_on: RunsOn = "neither") -> str:
    """A section through the junction, or a plan where two walls meet. It holds no text of the user's."""
    return _drawn(pair.arrangement, flank.position, flank.junction, flank.through, flank.bearing, runs_on)
