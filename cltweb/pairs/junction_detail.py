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
from acoustics.design.design import Design
from acoustics.elements.layer import Layer
from cltweb.pairs.junction_drawing import ROOM, STRIP, UNSTATED, Junction
from cltweb.ui import drawings
from cltweb.ui.hatches import rect
from cltweb.ui.structure import core

SIZE = 240
_FAR = SIZE  # beyond the edge of the drawing, wherever its middle is
_SHOWN_PER_THICKNESS, _LEAST_SHOWN_MM = 1.9, 640
_STRIP, _CUT, _EDGE_GAP = 5, 2, 2  # drawn larger than they are, to be seen
_UNKNOWN = (Layer(material="gypsum-board", thickness_mm=100),)  # stands for a build-up without layers


class _HalfFlank(NamedTuple):
    """A flank's layers in one room, and whether they are drawn in reverse."""

    layers: tuple[Layer, ...]
    turned: bool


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


# The flank in each room that has it, by side: -1 for the source room and 1 for the receiving room.
_Halves = dict[int, _Element]


def _element(layers: tuple[Layer, ...], scale: float, *, horizontal: bool, turned: bool = False) -> _Element:
    carrying = core(layers, horizontal=horizontal)
    if turned:
        layers, carrying = layers[::-1], range(len(layers) - carrying.stop, len(layers) - carrying.start)
    return _Element(layers, drawings.edges(layers, 0, scale), carrying, turned)


def _measured_from(element: _Element, origin: float) -> _Element:
    return element._replace(edges=[edge - origin for edge in element.edges])


def _nearer_leaf(flank: _Element) -> _Element:
    """The flank with a core of only the panel on the room's side, where two stand apart."""
    start = flank.core.stop - 1
    while start > flank.core.start and flank.layers[start - 1].kind == "structure":
        start -= 1
    if flank.layers[start].kind != "structure":
        return flank
    return flank._replace(core=range(start, flank.core.stop))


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


def _finish_end(layer: Layer, face: float, way: int) -> float:
    """Where a finish ends at a wall's face. A screed is kept off it."""
    return face + way * _EDGE_GAP if layer.kind == "screed" else face


def _rooms(separating: _Element, halves: _Halves) -> Iterator[str]:
    for side, face in ((-1, separating.edges[0]), (1, separating.edges[-1])):
        yield _box((face, side * _FAR), (halves[side].edges[-1] if side in halves else -_FAR, _FAR), ROOM)


def _separating_runs(
    junction: Junction, separating: _Element, at: int, halves: _Halves
) -> list[tuple[float, float]]:
    """The stretches of v over which one layer of the separating element is drawn."""
    behind = min(half.start for half in halves.values())
    if at in separating.core and junction.separating_runs_through:
        if junction.is_tee:
            return [(behind, _FAR)]
        if junction.jointed:
            return [(-_FAR, behind / 2 - _CUT), (behind / 2 + _CUT, _FAR)]
        return [(-_FAR, _FAR)]
    side = -1 if at < separating.core.start else 1
    is_finish = at not in separating.core
    if is_finish and side not in halves:
        return [(-_FAR, _FAR)]
    start, far_end = 0.0, behind
    if is_finish and junction.stacked:
        layer, faces = separating.layers[at], halves[side].edges
        start, far_end = _finish_end(layer, faces[-1], 1), _finish_end(layer, faces[0], -1)
    if junction.is_tee:
        return [(start, _FAR)]
    return [(start, _FAR), (-_FAR, far_end)]


def _separating(junction: Junction, separating: _Element, halves: _Halves, view: _View) -> Iterator[str]:
    for at in range(len(separating.layers)):
        for run in _separating_runs(junction, separating, at, halves):
            yield _piece(separating, at, run, view, along_u=False)


def _cut(separating: _Element) -> tuple[float, float]:
    """Where a flank that is cut ends and starts again: at the gap between two leaves, if there is one."""
    layers, inner = separating.layers, separating.core[1:-1]
    gap = [at for at in inner if layers[at].kind != "structure" and layers[inner[0] - 1].kind == "structure"]
    return (separating.edges[gap[0]], separating.edges[gap[-1] + 1]) if gap else (-_CUT, _CUT)


def _structure_face(separating: _Element, side: int) -> float:
    return separating.start if side < 0 else separating.end


def _flank_end(junction: Junction, separating: _Element, half: _Element, side: int, at: int) -> float | None:
    """The u at which one layer of a half flank ends, or None if it runs on into the other half."""
    if at >= half.core.stop or (at < half.core.start and not junction.is_tee):
        if junction.stacked:
            return _structure_face(separating, side)
        return _finish_end(half.layers[at], separating.edges[0 if side < 0 else -1], side)
    if at in half.core and junction.separating_runs_through:
        return _structure_face(separating, side)
    if at in half.core and junction.through == "none":
        source_end, receiver_end = _cut(separating)
        return source_end if side < 0 else receiver_end
    return None


def _flank(junction: Junction, separating: _Element, halves: _Halves, view: _View) -> Iterator[str]:
    # Halves that are alike are drawn in one piece, with no joint: the first runs all the way.
    joint = _FAR if halves.get(-1) == halves.get(1) else 0
    for side, half in halves.items():
        for at in range(len(half.layers)):
            end = _flank_end(junction, separating, half, side, at)
            yield _piece(half, at, (side * _FAR, joint if end is None else end), view, along_u=True)


def _strips_on_separating(junction: Junction, separating: _Element, halves: _Halves) -> Iterator[str]:
    """The strips between the separating element's faces and the halves that end at them."""
    above, below = junction.strip_above, junction.strip_below
    if junction.runs_on != "neither" and not junction.stacked:
        has_strip = {-1: above or below, 1: above or below}
    else:
        has_strip = {-1: above if junction.position == "wall" else below, 1: below}
    for side, half in halves.items():
        if has_strip[side]:
            face = _structure_face(separating, side)
            yield _box((face, face + side * _STRIP), (half.start - 1, 1), STRIP)


def _strips(junction: Junction, separating: _Element, halves: _Halves) -> Iterator[str]:
    if junction.separating_runs_through or (junction.stacked and junction.through == "none"):
        yield from _strips_on_separating(junction, separating, halves)
        return
    near, far = junction.strips_on_flank()
    across = separating.start - 1, separating.end + 1
    if near:
        yield _box(across, (0, _STRIP), STRIP)
    if far:
        behind = min(half.start for half in halves.values())
        yield _box(across, (behind - _STRIP, behind), STRIP)


def _scale(*stacks: tuple[Layer, ...]) -> float:
    thickest = max(sum(layer.total_thickness_mm for layer in layers) for layers in stacks)
    return SIZE / max(_SHOWN_PER_THICKNESS * thickest, _LEAST_SHOWN_MM)


def _halves(junction: Junction, source: _HalfFlank, receiver: _HalfFlank, scale: float) -> _Halves:
    halves = {}
    for side, room, flank in ((-1, "source", source), (1, "receiver", receiver)):
        if room == junction.runs_on:
            continue
        half = _element(flank.layers, scale, horizontal=junction.position != "wall", turned=flank.turned)
        if junction.is_tee:
            half = _nearer_leaf(half)
        halves[side] = _measured_from(half, half.end)
    return halves


@functools.lru_cache(maxsize=256)
def _svg(junction: Junction, between: tuple[Layer, ...], source: _HalfFlank, receiver: _HalfFlank) -> str:
    scale = _scale(between, source.layers, receiver.layers)
    separating = _element(between, scale, horizontal=junction.stacked)
    separating = _measured_from(separating, (separating.start + separating.end) / 2)
    halves = _halves(junction, source, receiver, scale)
    back = min(half.edges[0] for half in halves.values())
    front = max(half.edges[-1] for half in halves.values())
    u = (separating.edges[0] + separating.edges[-1]) / 2
    v = min(back + SIZE / 2 - 20, front + 40) if junction.is_tee else (back + front) / 2
    view = _View(scale, u, v)
    parts = [
        *_rooms(separating, halves),
        *_flank(junction, separating, halves, view),
        *_separating(junction, separating, halves, view),
        *_strips(junction, separating, halves),
    ]
    way = -1 if junction.position == "floor" else 1
    matrix = f"0 1 1 0 {-v:.1f} {-u:.1f}" if junction.stacked else f"1 0 0 {way} {-u:.1f} {-way * v:.1f}"
    mark = ""
    if junction.is_unstated:
        x, y = (back / 2 - v, -u) if junction.stacked else (-u, way * (back / 2 - v))
        mark = f'<g transform="translate({x:.1f} {y:.1f}) scale(1.5)">{UNSTATED}</g>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-SIZE // 2} {-SIZE // 2} {SIZE} {SIZE}" '
        f'width="{SIZE}" height="{SIZE}" aria-hidden="true">'
        f'<g transform="matrix({matrix})">{"".join(parts)}</g>{mark}</svg>'
    )


def detail(design: Design, result: PairResult, index: int) -> str:
    """A flank's junction in section, or in plan where two walls meet. It holds no text of the user's."""
    pair, flank = result.pair, result.pair.flanks[index]

    def half_flank(key: str, flip: bool) -> _HalfFlank:
        return _HalfFlank(design.buildups[key].layers or _UNKNOWN, (flank.position == "floor") != flip)

    receiver_flip = flank.flip if flank.receiver_flip is None else flank.receiver_flip
    return _svg(
        Junction.of(pair, flank, result.layout.spans[index].runs_on),
        design.buildups[pair.separating].layers or _UNKNOWN,
        half_flank(flank.buildup, flank.flip),
        half_flank(flank.effective_receiver_buildup, receiver_flip),
    )
