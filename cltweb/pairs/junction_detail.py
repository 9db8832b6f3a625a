"""A junction to scale as SVG, with the layers of its real build-ups and its elastic strips.

As in `junction_drawing`, u runs along the flank from the source room to the receiving room, and v along the
separating element into the rooms. Both are in pixels, from the middle of the separating element's structure
and from the room's side of the flank's. It shows the principle: walls' linings run to the structure, floors'
finishes stop at the walls, and a floor bears on the nearer leaf of a double wall.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from acoustics.building.flanking import PairResult
from acoustics.building.rooms import Bearing, Position, RunsOn, Shape, Through
from acoustics.design.design import Design
from acoustics.elements.layer import Layer
from cltweb.pairs.junction_drawing import ROOM, STRIP, UNSTATED
from cltweb.ui import drawings
from cltweb.ui.hatches import rect
from cltweb.ui.structure import core

SIZE = 240
_FAR = SIZE  # beyond the edge of the drawing, wherever its middle is
_SHOWN_PER_THICKNESS, _LEAST_SHOWN_MM = 1.9, 640
_STRIP, _CUT, _EDGE_GAP = 5, 2, 2  # drawn larger than they are, to be seen
_UNKNOWN = (Layer(material="gypsum-board", thickness_mm=100),)  # stands for a build-up without layers


class _Joint(NamedTuple):
    stacked: bool
    position: Position
    shape: Shape
    through: Through | None
    bearing: Bearing
    runs_on: RunsOn
    jointed: bool


class _View(NamedTuple):
    """Pixels per millimetre, and the middle of the drawing."""

    scale: float
    u: float
    v: float


class _Element(NamedTuple):
    """Layers in rising u or v, with the `edges` of each there, and those that meet the other element."""

    layers: tuple[Layer, ...]
    edges: list[float]
    core: range
    reversed: bool

    @property
    def start(self) -> float:
        return self.edges[self.core.start]

    @property
    def end(self) -> float:
        return self.edges[self.core.stop]


def _element(layers: tuple[Layer, ...], scale: float, *, horizontal: bool, turned: bool = False) -> _Element:
    carrying = core(layers, horizontal=horizontal)
    if turned:
        layers, carrying = layers[::-1], range(len(layers) - carrying.stop, len(layers) - carrying.start)
    return _Element(layers, drawings.edges(layers, 0, scale), carrying, turned)


def _from(element: _Element, origin: float) -> _Element:
    return element._replace(edges=[edge - origin for edge in element.edges])


def _nearer_leaf(flank: _Element) -> _Element:
    """Of two panels that stand apart, only the one on the room's side."""
    start = flank.core.stop - 1
    while start > flank.core.start and flank.layers[start - 1].kind == "structure":
        start -= 1
    return (
        flank._replace(core=range(start, flank.core.stop))
        if flank.layers[start].kind == "structure"
        else flank
    )


def _piece(element: _Element, at: int, run: tuple[float, float], view: _View, *, along_u: bool) -> str:
    """One layer over a stretch of its element."""
    start, end = sorted(run)
    if element.layers[at].connection == "none":  # studs and joists would crowd into a shorter stretch
        middle = view.u if along_u else view.v
        start, end = max(start, middle - SIZE / 2 - 1), min(end, middle + SIZE / 2 + 1)
    if end - start < 1:
        return ""
    hatch, _edges = drawings.stack(element.layers[at : at + 1], 0, round(end - start), view.scale)
    way, across = (-1, element.edges[at + 1]) if element.reversed else (1, element.edges[at])
    matrix = f"1 0 0 {way} {start:.1f} {across:.1f}" if along_u else f"0 1 {way} 0 {across:.1f} {start:.1f}"
    return f'<g transform="matrix({matrix})">{hatch}</g>'


def _box(u: tuple[float, float], v: tuple[float, float], fill: str) -> str:
    return rect(min(u), min(v), abs(u[1] - u[0]), abs(v[1] - v[0]), fill)


def _stop(layer: Layer, face: float, way: int) -> float:
    """Where a finish ends at a wall's face. A screed is kept off it."""
    return face + way * _EDGE_GAP * (layer.kind == "screed")


def _rooms(separating: _Element, halves: dict[int, _Element]) -> Iterator[str]:
    for side, face in ((-1, separating.edges[0]), (1, separating.edges[-1])):
        yield _box((face, side * _FAR), (halves[side].edges[-1] if side in halves else -_FAR, _FAR), ROOM)


def _separating(joint: _Joint, own: _Element, halves: dict[int, _Element], view: _View) -> Iterator[str]:
    behind = min(half.start for half in halves.values())
    crosses = joint.shape == "X" or joint.runs_on != "neither"
    runs: list[tuple[float, float]]
    for at, layer in enumerate(own.layers):
        side = -1 if at < own.core.start else 1
        if at in own.core and _runs_through(joint):
            runs = [(-_FAR if crosses else behind, _FAR)]
            if crosses and joint.jointed:
                runs = [(-_FAR, behind / 2 - _CUT), (behind / 2 + _CUT, _FAR)]
        elif at not in own.core and side not in halves:
            runs = [(-_FAR, _FAR)]
        elif at not in own.core and joint.stacked:
            edges = halves[side].edges
            runs = [(_stop(layer, edges[-1], 1), _FAR)] + [(-_FAR, _stop(layer, edges[0], -1))] * crosses
        else:
            runs = [(0, _FAR)] + [(-_FAR, behind)] * crosses
        yield from (_piece(own, at, run, view, along_u=False) for run in runs)


def _cut(separating: _Element) -> tuple[float, float]:
    """Where a flank that is cut ends and starts again: at the gap between two leaves, if there is one."""
    layers, inner = separating.layers, separating.core[1:-1]
    gap = [at for at in inner if layers[at].kind != "structure" and layers[inner[0] - 1].kind == "structure"]
    return (separating.edges[gap[0]], separating.edges[gap[-1] + 1]) if gap else (-_CUT, _CUT)


def _flank(joint: _Joint, separating: _Element, halves: dict[int, _Element], view: _View) -> Iterator[str]:
    crosses = joint.shape == "X" or joint.runs_on != "neither"
    alike = halves.get(-1) == halves.get(1)
    for side, half in halves.items():
        structure = separating.start if side < 0 else separating.end
        for at, layer in enumerate(half.layers):
            if at >= half.core.stop or (at < half.core.start and crosses):
                face = separating.edges[0 if side < 0 else -1]
                end = structure if joint.stacked else _stop(layer, face, side)
            elif at in half.core and _runs_through(joint):
                end = structure
            elif at in half.core and joint.through == "none":
                end = _cut(separating)[side > 0]
            elif alike:  # in one piece, with no joint drawn
                end = _FAR if side < 0 else side * _FAR
            else:
                end = 0
            yield _piece(half, at, (side * _FAR, end), view, along_u=True)


def _runs_through(joint: _Joint) -> bool:
    return joint.runs_on != "neither" or joint.through == "separating"


def _strips(joint: _Joint, separating: _Element, halves: dict[int, _Element]) -> Iterator[str]:
    above, below = joint.bearing in ("above", "both"), joint.bearing in ("below", "both")
    if _runs_through(joint) or (joint.stacked and joint.through == "none"):
        sides = {-1: above if joint.position == "wall" else below, 1: below}
        if joint.runs_on != "neither" and not joint.stacked:
            sides = dict.fromkeys(sides, above or below)
        for side, half in halves.items():
            face = separating.start if side < 0 else separating.end
            if sides[side]:
                yield _box((face, face + side * _STRIP), (half.start - 1, 1), STRIP)
        return
    near, far = {"floor": (above, below), "ceiling": (below, above), "wall": (above or below, False)}[
        joint.position
    ]
    across, behind = (separating.start - 1, separating.end + 1), min(half.start for half in halves.values())
    yield _box(across, (0, _STRIP), STRIP) * near + _box(across, (behind - _STRIP, behind), STRIP) * far


@functools.lru_cache(maxsize=256)
def _drawn(joint: _Joint, between: tuple[Layer, ...], *flanks: tuple[tuple[Layer, ...], bool]) -> str:
    thickest = max(sum(one.total_thickness_mm for one in layers) for layers in (between, *dict(flanks)))
    scale = SIZE / max(_SHOWN_PER_THICKNESS * thickest, _LEAST_SHOWN_MM)
    separating = _element(between, scale, horizontal=joint.stacked)
    separating = _from(separating, (separating.start + separating.end) / 2)
    halves = {}
    for side, room, (layers, turned) in zip((-1, 1), ("source", "receiver"), flanks, strict=True):
        half = _element(layers, scale, horizontal=joint.position != "wall", turned=turned)
        if joint.shape == "T" and joint.runs_on == "neither":
            half = _nearer_leaf(half)
        if room != joint.runs_on:
            halves[side] = _from(half, half.end)
    back, front = min(h.edges[0] for h in halves.values()), max(h.edges[-1] for h in halves.values())
    is_tee = joint.shape == "T" and joint.runs_on == "neither"
    u = (separating.edges[0] + separating.edges[-1]) / 2
    v = min(back + SIZE / 2 - 20, front + 40) if is_tee else (back + front) / 2
    parts = [
        *_rooms(separating, halves),
        *_flank(joint, separating, halves, _View(scale, u, v)),
        *_separating(joint, separating, halves, _View(scale, u, v)),
        *_strips(joint, separating, halves),
    ]
    way = -1 if joint.position == "floor" else 1
    matrix = f"0 1 1 0 {-v:.1f} {-u:.1f}" if joint.stacked else f"1 0 0 {way} {-u:.1f} {-way * v:.1f}"
    mark = ""
    if joint.through is None and joint.runs_on == "neither":
        x, y = (back / 2 - v, -u) if joint.stacked else (-u, way * (back / 2 - v))
        mark = f'<g transform="translate({x:.1f} {y:.1f}) scale(1.5)">{UNSTATED}</g>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-SIZE // 2} {-SIZE // 2} {SIZE} {SIZE}" '
        f'width="{SIZE}" height="{SIZE}" aria-hidden="true">'
        f'<g transform="matrix({matrix})">{"".join(parts)}</g>{mark}</svg>'
    )


def detail(design: Design, result: PairResult, index: int) -> str:
    """A flank's junction in section, or in plan where two walls meet. It holds no text of the user's."""
    pair, flank = result.pair, result.pair.flanks[index]
    joint = _Joint(
        pair.arrangement == "stacked",
        flank.position,
        flank.junction,
        flank.through,
        flank.bearing,
        result.layout.spans[index].runs_on,
        flank.jointed,
    )
    flips = flank.flip, flank.flip if flank.receiver_flip is None else flank.receiver_flip
    halves = (
        (design.buildups[key].layers or _UNKNOWN, (flank.position == "floor") != flip)
        for key, flip in zip((flank.buildup, flank.receiver_buildup or flank.buildup), flips, strict=True)
    )
    return _drawn(joint, design.buildups[pair.separating].layers or _UNKNOWN, *halves)
