"""A junction as a small SVG: which panel runs through, and where the elastic strips lie.

It is laid out along the flank (u, from the source room to the receiving room) and along the
separating element (v, into the rooms), and then turned as the building stands.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple, Self

from acoustics.building.rooms import Bearing, Flank, Pair, Position, RunsOn, Shape, Through
from cltweb.ui.drawings import INK, TIMBER

SEPARATING, STRIP, ROOM = "#cfae72", "#c2410c", "#eef4f6"
UNSTATED = (
    f'<circle r="10" fill="#fff" stroke="{INK}"/><text y="4.5" text-anchor="middle" font-size="13" '
    f'font-family="Inter, sans-serif" fill="{INK}">?</text>'
)

_REACH, _HALF, _STRIP, _CUT = 31, 5, 4, 1.5


class Junction(NamedTuple):
    """All of a flank's junction that its drawings show."""

    stacked: bool
    position: Position
    shape: Shape
    through: Through | None
    bearing: Bearing
    runs_on: RunsOn
    jointed: bool

    @classmethod
    def of(cls, pair: Pair, flank: Flank, runs_on: RunsOn) -> Self:
        stacked = pair.arrangement == "stacked"
        return cls(
            stacked, flank.position, flank.junction, flank.through, flank.bearing, runs_on, flank.jointed
        )

    @property
    def is_tee(self) -> bool:
        """Whether the separating element ends at the flank."""
        return self.shape == "T" and self.runs_on == "neither"

    @property
    def is_unstated(self) -> bool:
        """Whether nobody has said which panel runs through."""
        return self.through is None and self.runs_on == "neither"

    @property
    def separating_runs_through(self) -> bool:
        return self.runs_on != "neither" or self.through == "separating"

    @property
    def strip_above(self) -> bool:
        return self.bearing in ("above", "both")

    @property
    def strip_below(self) -> bool:
        return self.bearing in ("below", "both")

    def strips_on_flank(self) -> tuple[bool, bool]:
        """Whether a flank that runs through has a strip on the rooms' side, and whether on the far side."""
        if self.position == "floor":
            return self.strip_above, self.strip_below
        if self.position == "ceiling":
            return self.strip_below, self.strip_above
        return self.strip_above or self.strip_below, False


class _Box(NamedTuple):
    u_start: float
    u_end: float
    v_start: float
    v_end: float
    fill: str


def _separating_through(shape: Shape) -> _Box:
    return _Box(-_HALF, _HALF, -_REACH if shape == "X" else -_HALF, _REACH, SEPARATING)


def _strip_beside_separating(side: int) -> _Box:
    """A strip on the source room's side, which is -1, or on the receiving room's, which is 1."""
    return _Box(side * _HALF, side * (_HALF + _STRIP), -_HALF - 2, _HALF + 2, STRIP)


def _half_flank(side: int, *, strip: bool) -> Iterator[_Box]:
    yield _Box(side * _HALF, side * _REACH, -_HALF, _HALF, TIMBER)
    if strip:
        yield _strip_beside_separating(side)


def _flank_in_line(shape: Shape, *, cut: bool, near: bool = False, far: bool = False) -> Iterator[_Box]:
    """A flank that passes the separating element, with a strip on its `near` or `far` side."""
    for side, strip in ((1, near), (-1, far)):
        if side == 1 or shape == "X":
            yield _Box(-_HALF, _HALF, side * _HALF, side * _REACH, SEPARATING)
        if strip:
            yield _Box(-_HALF - 2, _HALF + 2, side * _HALF, side * (_HALF + _STRIP), STRIP)
    if cut:
        yield _Box(-_REACH, -_CUT, -_HALF, _HALF, TIMBER)
        yield _Box(_CUT, _REACH, -_HALF, _HALF, TIMBER)
    else:
        yield _Box(-_REACH, _REACH, -_HALF, _HALF, TIMBER)


def _rooms(junction: Junction) -> Iterator[_Box]:
    for side, room in ((-1, "source"), (1, "receiver")):
        yield _Box(0, side * _REACH, -_REACH if room == junction.runs_on else 0, _REACH, ROOM)


def _one_sided_flank(junction: Junction) -> Iterator[_Box]:
    """Where one room runs on past the flank, only the other room has it."""
    side = 1 if junction.runs_on == "source" else -1
    if junction.stacked:
        strip = junction.strip_below if side == 1 else junction.strip_above
    else:
        strip = junction.strip_above or junction.strip_below
    yield _separating_through("X")
    yield from _half_flank(side, strip=strip)


def _panels_and_strips(junction: Junction) -> Iterator[_Box]:
    above, below = junction.strip_above, junction.strip_below
    if junction.runs_on != "neither":
        yield from _one_sided_flank(junction)
    elif junction.through == "separating":
        yield _separating_through(junction.shape)
        yield from _half_flank(-1, strip=above if junction.position == "wall" else below)
        yield from _half_flank(1, strip=below)
    elif junction.stacked and junction.through == "none":
        yield from _flank_in_line(junction.shape, cut=True)
        if above:
            yield _strip_beside_separating(-1)
        if below:
            yield _strip_beside_separating(1)
    else:
        near, far = junction.strips_on_flank()
        yield from _flank_in_line(junction.shape, cut=junction.through == "none", near=near, far=far)


def _rect(box: _Box, junction: Junction) -> str:
    """A box, turned as the building stands."""
    u = sorted((box.u_start, box.u_end))
    v = sorted((-box.v_start, -box.v_end) if junction.position == "floor" else (box.v_start, box.v_end))
    (left, right), (top, bottom) = (v, u) if junction.stacked else (u, v)
    stroke = "none" if box.fill in (ROOM, STRIP) else INK
    return (
        f'<rect x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" '
        f'fill="{box.fill}" stroke="{stroke}"/>'
    )


@functools.cache
def _svg(junction: Junction) -> str:
    parts = [_rect(box, junction) for box in (*_rooms(junction), *_panels_and_strips(junction))]
    if junction.is_unstated:
        parts.append(UNSTATED)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-32 -32 64 64" width="64" height="64" '
        f'stroke-width=".8" aria-hidden="true">{"".join(parts)}</svg>'
    )


def junction(pair: Pair, flank: Flank, runs_on: RunsOn = "neither") -> str:
    """A section through the junction, or a plan where two walls meet. It holds no text of the user's."""
    return _svg(Junction.of(pair, flank, runs_on))
