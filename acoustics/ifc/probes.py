"""What the model has at a wall or floor: rays through it, and the layers of all that they meet."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from acoustics.bands import Array
from acoustics.ifc.model import FILLERS, Fabric, Hit
from acoustics.ifc.reading import GAP, Doubt, Ply, Stack
from acoustics.ifc.solids import UP, at_height, spread
from acoustics.plan.outlines import Line

# Assumed: elements this close to a room's face, or to each other, touch. An outer skin or a suspended
# ceiling may stand further off, and no build-up reaches further than the last of these.
_TOUCH_M, _SKIN_M, _CEILING_M, _REACH_M = 0.03, 0.2, 1.0, 1.5
# A second build-up counts where it has this share of a wall or floor. Less is a lintel or a pipe's casing.
_NOTABLE = 0.25
_HEIGHTS = (0.13, 0.41, 0.67)
_BUILT = ("wall", "slab", "panel")


class Sounding(NamedTuple):
    """`stacks` with the commonest first. `bare` is the share with nothing there, and `void` that of holes.

    `depth_m` is how far from the room's face the elements end.
    """

    stacks: tuple[Stack, ...]
    elements: tuple[str, ...]
    bare: float
    void: float
    glazed: float
    depth_m: float = 0.0

    @property
    def open(self) -> float:
        return self.bare + self.void


def _chain(hits: list[Hit], start: float, end: float, onwards: float) -> list[Hit]:
    """The elements between two distances, and those that adjoin them. One inside another is left out."""
    built = [hit for hit in hits if hit.element.kind in _BUILT]
    kept = [hit for hit in built if hit.end > start - _TOUCH_M and hit.start < end + _TOUCH_M]
    for hit in built if kept else ():
        if -_TOUCH_M < hit.start - max(one.end for one in kept) <= onwards and hit not in kept:
            kept.append(hit)
    for hit in reversed(built) if kept else ():
        if abs(min(one.start for one in kept) - hit.end) <= _TOUCH_M and hit not in kept:
            kept.append(hit)
    apart: list[Hit] = []
    for hit in sorted(kept, key=lambda hit: round(hit.start - hit.end, 3)):
        if all(
            min(hit.end, one.end) - max(hit.start, one.start) < (hit.end - hit.start) / 2 for one in apart
        ):
            apart.append(hit)
    return sorted(apart, key=lambda hit: hit.start)


def _plies(hit: Hit, direction: Array, slope: float) -> tuple[list[Ply], list[Doubt]]:
    """An element's layers in the order in which the ray meets them."""
    element, measured = hit.element, (hit.end - hit.start) * slope * 1000
    plies, known = list(element.layers.plies), element.layers.direction
    given = sum(ply.thickness_mm for ply in plies)
    differs = abs(given - measured) > max(0.2 * given, 15)
    if len(plies) < 2:
        name = plies[0].name if plies else ""
        return [
            Ply(name or element.name, given if given and not differs else round(measured / 5) * 5 or 1)
        ], []
    doubts: list[Doubt] = ["thickness"] if not given or (differs and measured < given) else []
    if not given:
        plies = [Ply(ply.name, round(measured / len(plies)) or 1) for ply in plies]
    plies = [Ply(ply.name or element.name, ply.thickness_mm) for ply in plies if ply.thickness_mm > 0]
    along = 0.0 if known is None else float(known @ direction)
    if abs(along) < 0.3:  # layers are usually listed from the outside or the top
        along = 1 if direction[2] else -1
        doubts += ["direction"] if plies != plies[::-1] else []
    return plies if along > 0 else plies[::-1], doubts


def _stack(hits: list[Hit], direction: Array) -> Stack:
    plies: list[Ply] = []
    doubts: list[Doubt] = []
    for before, hit in zip([None, *hits], hits, strict=False):
        slope = abs(float(hit.element.solid.normal[2])) if direction[2] else 1.0
        slope = slope if slope > 0.2 else 1.0
        if before and (gap := round((hit.start - before.end) * slope * 100 - 0.01) * 10):
            plies += [Ply(GAP, gap)] * (gap > 0)
        own, doubted = _plies(hit, direction, slope)
        plies, doubts = plies + own, doubts + doubted
    types = tuple(dict.fromkeys(hit.element.name for hit in hits))
    return Stack(plies=tuple(plies), types=types, doubts=tuple(sorted(set(doubts))))


def _sounding(
    rays: list[list[Hit]], chains: list[list[Hit]], direction: Array, counted: slice = slice(None)
) -> Sounding:
    """Only the `counted` rays tell whether it is open."""
    kinds = [{hit.element.kind for hit in hits} for hits in rays]
    filled = [not own.isdisjoint(FILLERS) for own in kinds]
    plain = [
        c for c, own, full in zip(chains, kinds, filled, strict=True) if c and not full and "void" not in own
    ]
    built = plain or [chain for chain in chains if chain]
    stacks = [_stack(chain, direction) for chain in built]
    # Gaps that taper, as over a ceiling under a pitched roof, make no build-ups of their own.
    shapes = [tuple(ply.name if ply.name == GAP else ply for ply in one.plies) for one in stacks]
    common = Counter(shapes).most_common()
    notable = [
        shape for rank, (shape, count) in enumerate(common) if not rank or count >= _NOTABLE * len(shapes)
    ]
    alike = [[stack for stack, own in zip(stacks, shapes, strict=True) if own == shape] for shape in notable]
    used = [chain for chain, shape in zip(built, shapes, strict=True) if shape in notable]
    states = [
        "closed"
        if full or "column" in own
        else "bare"
        if not chain
        else "void"
        if _is_cut(chain, hits)
        else "closed"
        for chain, own, full, hits in zip(chains, kinds, filled, rays, strict=True)
    ][counted]
    return Sounding(
        tuple(min(some, key=lambda one: sum(ply.thickness_mm for ply in one.plies)) for some in alike),
        tuple(dict.fromkeys(hit.element.guid for chain in used for hit in chain)),
        states.count("bare") / len(states),
        states.count("void") / len(states),
        sum(filled) / len(filled),
        used[0][-1].end if used else 0.0,
    )


def _is_cut(chain: list[Hit], hits: list[Hit]) -> bool:
    """Whether an empty opening goes right through every element here. A niche does not."""
    voids = [hit for hit in hits if hit.element.kind == "void"]
    return all(
        any(
            void.element.host is hit.element.solid
            and void.start < hit.start + 0.02
            and void.end > hit.end - 0.02
            for void in voids
        )
        for hit in chain
    )


def wall(
    fabric: Fabric, line: Line, level: float, height: float, gap: float | None, *, sloped: bool = False
) -> Sounding:
    """Through the wall on the right of a line, to the room that is `gap` away or else to the open air."""
    count = min(max(math.ceil(line.length / 0.4), 2), 16)
    points = np.array([line.at(line.length * (index + 0.5) / count) for index in range(count)])
    origins = np.concatenate([at_height(points, level + share * min(height, 3.0)) for share in _HEIGHTS])
    direction, end = np.array([line.dy, -line.dx, 0.0]), _SKIN_M if gap is None else gap
    rays = fabric.rays(origins, direction, -0.4, _REACH_M)
    chains = [_chain(hits, 0, end, _SKIN_M if gap is None else _TOUCH_M) for hits in rays]
    ends = [max([end, *(hit.end for hit in chain)]) + 0.1 for chain in chains]
    rays = [
        [hit for hit in hits if hit.end > -0.1 and hit.start < far]
        for hits, far in zip(rays, ends, strict=True)
    ]
    # Under a pitched roof the upper rays may pass over the wall.
    return _sounding(rays, chains, direction, slice(count) if sloped else slice(count, None))


def floor(fabric: Fabric, shape: BaseGeometry, level: float, below: float | None) -> Sounding:
    """Down from a floor to the top of the room `below`, or else to the ground."""
    gap = 0.3 if below is None else level - below
    rays = fabric.rays(at_height(spread(shape, 16), level), -UP, -0.4, gap + _REACH_M)
    chains = [_chain(hits, 0, gap, _TOUCH_M) for hits in rays]
    for index, (chain, hits) in enumerate(zip(chains, rays, strict=True)):
        # A suspended ceiling may hang below the top of the room.
        hung = [hit for hit in hits if chain and hit.element.kind == "panel" and hit.start >= chain[-1].end]
        if below is not None and hung and hung[0].start < level - below + _CEILING_M:
            chains[index] = [*chain, hung[0]]
    return _sounding([[] for _ in rays], chains, -UP)


def roof(fabric: Fabric, shape: BaseGeometry, level: float, top: float) -> Sounding:
    """Down through whatever is first above a room. `glazed` is the share of windows in it."""
    start = min(level + 1.0, top - 0.1)
    chains = []
    for hits in fabric.rays(at_height(spread(shape, 16), 0), UP, start, top + 4):
        built = [hit for hit in hits if hit.element.kind in _BUILT and hit.start > start]
        chain = built[:1]
        # A ceiling belongs to the slab or roof above it, however far that is.
        slab = next((hit for hit in built if hit.element.kind == "slab"), None)
        if chain:
            chain = _chain(built, chain[0].start, (slab or chain[0]).end, 2 * _SKIN_M)
        chains.append([Hit(-hit.end, -hit.start, hit.element) for hit in reversed(chain)])
    return _sounding([[] for _ in chains], chains, -UP)
