"""What the model has at a wall or floor: rays through it, and the layers of all that they meet."""

import math
from collections import defaultdict
from collections.abc import Hashable
from typing import Literal, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from acoustics.bands import Array
from acoustics.ifc.model import FILLERS, Element, Fabric, Hit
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


class ProbeResult(NamedTuple):
    """What the rays through one wall, floor or roof have met."""

    stacks: tuple[Stack, ...]  # the commonest first
    elements: tuple[str, ...]  # the GlobalIds of what those are made of
    bare: float  # the share of the rays that meet nothing
    void: float  # the share that pass through holes
    glazed: float  # the share that meet a door, a window or glazing
    depth_m: float = 0.0  # how far from the room's face the elements end

    @property
    def open(self) -> float:
        return self.bare + self.void


def _chain(hits: list[Hit], start: float, end: float, onwards: float) -> list[Hit]:
    """The elements between two distances, and those that adjoin them: beyond, across a gap of `onwards`."""
    built = [hit for hit in hits if hit.element.kind in _BUILT]
    kept = [hit for hit in built if hit.end > start - _TOUCH_M and hit.start < end + _TOUCH_M]
    if not kept:
        return []
    for hit in built:
        if -_TOUCH_M < hit.start - max(other.end for other in kept) <= onwards and hit not in kept:
            kept.append(hit)
    for hit in reversed(built):
        if abs(min(other.start for other in kept) - hit.end) <= _TOUCH_M and hit not in kept:
            kept.append(hit)
    return _without_nested(kept)


def _without_nested(hits: list[Hit]) -> list[Hit]:
    """The hits, nearest first, without those that lie half or more inside a thicker one."""
    apart: list[Hit] = []
    for hit in sorted(hits, key=lambda hit: round(hit.start - hit.end, 3)):
        overlaps = (min(hit.end, other.end) - max(hit.start, other.start) for other in apart)
        if all(overlap < (hit.end - hit.start) / 2 for overlap in overlaps):
            apart.append(hit)
    return sorted(apart, key=lambda hit: hit.start)


def _plies(hit: Hit, direction: Array, slope: float) -> tuple[list[Ply], list[Doubt]]:
    """An element's layers in the order in which the ray meets them."""
    element, measured_mm = hit.element, (hit.end - hit.start) * slope * 1000
    if len(element.layers.plies) < 2:
        return [_single_ply(element, measured_mm)], []
    plies, doubts = _sized_plies(element, measured_mm)
    known = element.layers.direction
    along = 0.0 if known is None else float(known @ direction)
    if abs(along) < 0.3:  # layers are usually listed from the outside or the top
        along = 1 if direction[2] else -1
        if plies != plies[::-1]:
            doubts.append("direction")
    return plies if along > 0 else plies[::-1], doubts


def _agrees(given_mm: float, measured_mm: float) -> bool:
    """Whether the thickness that the layers state is about that of the element's shape."""
    return abs(given_mm - measured_mm) <= max(0.2 * given_mm, 15)


def _single_ply(element: Element, measured_mm: float) -> Ply:
    """An element of one material or none as a layer. Its shape overrules a thickness that does not agree."""
    ply = element.layers.plies[0] if element.layers.plies else Ply("", 0)
    if ply.thickness_mm and _agrees(ply.thickness_mm, measured_mm):
        return Ply(ply.name or element.name, ply.thickness_mm)
    return Ply(ply.name or element.name, round(measured_mm / 5) * 5 or 1)


def _sized_plies(element: Element, measured_mm: float) -> tuple[list[Ply], list[Doubt]]:
    """An element's layers that have a thickness. If none has, they share that of its shape equally."""
    plies = list(element.layers.plies)
    given_mm = sum(ply.thickness_mm for ply in plies)
    doubts: list[Doubt] = []
    if not given_mm or (measured_mm < given_mm and not _agrees(given_mm, measured_mm)):
        doubts.append("thickness")
    if not given_mm:
        plies = [Ply(ply.name, round(measured_mm / len(plies)) or 1) for ply in plies]
    return [Ply(ply.name or element.name, ply.thickness_mm) for ply in plies if ply.thickness_mm > 0], doubts


def _stack(hits: list[Hit], direction: Array) -> Stack:
    plies: list[Ply] = []
    doubts: list[Doubt] = []
    for before, hit in zip([None, *hits], hits, strict=False):
        slope = abs(float(hit.element.solid.normal[2])) if direction[2] else 1.0
        slope = slope if slope > 0.2 else 1.0
        if before and (gap_mm := round((hit.start - before.end) * slope * 100 - 0.01) * 10) > 0:
            plies.append(Ply(GAP, gap_mm))
        own, doubted = _plies(hit, direction, slope)
        plies, doubts = plies + own, doubts + doubted
    types = tuple(dict.fromkeys(hit.element.name for hit in hits))
    return Stack(plies=tuple(plies), types=types, doubts=tuple(sorted(set(doubts))))


def _summary(
    rays: list[list[Hit]], chains: list[list[Hit]], direction: Array, counted: slice = slice(None)
) -> ProbeResult:
    """The result of all that the `rays` meet, and of the `chains` of elements along them.

    Only the `counted` rays tell whether it is open.
    """
    stacks, used = _notable_stacks(_telling_chains(rays, chains), direction)
    states = [_state(hits, chain) for hits, chain in zip(rays, chains, strict=True)][counted]
    return ProbeResult(
        stacks=stacks,
        elements=tuple(dict.fromkeys(hit.element.guid for chain in used for hit in chain)),
        bare=states.count("bare") / len(states),
        void=states.count("void") / len(states),
        glazed=sum(_meets(hits, *FILLERS) for hits in rays) / len(rays),
        depth_m=used[0][-1].end if used else 0.0,
    )


def _meets(hits: list[Hit], *kinds: str) -> bool:
    return any(hit.element.kind in kinds for hit in hits)


def _telling_chains(rays: list[list[Hit]], chains: list[list[Hit]]) -> list[list[Hit]]:
    """The chains that show the build-up: those clear of doors, windows and holes, if there are any."""
    clear = [
        chain
        for hits, chain in zip(rays, chains, strict=True)
        if chain and not _meets(hits, "void", *FILLERS)
    ]
    return clear or [chain for chain in chains if chain]


def _notable_stacks(chains: list[list[Hit]], direction: Array) -> tuple[tuple[Stack, ...], list[list[Hit]]]:
    """The commonest stack and any other with a notable share, and the chains that have one of them."""
    stacks = [_stack(chain, direction) for chain in chains]
    alike: dict[Hashable, list[Stack]] = defaultdict(list)
    for stack in stacks:
        alike[_signature(stack)].append(stack)
    groups = sorted(alike.values(), key=len, reverse=True)
    notable = groups[:1] + [group for group in groups[1:] if len(group) >= _NOTABLE * len(stacks)]
    thinnest = tuple(min(group, key=_thickness_mm) for group in notable)
    signatures = set(map(_signature, thinnest))
    return thinnest, [
        chain for chain, stack in zip(chains, stacks, strict=True) if _signature(stack) in signatures
    ]


def _signature(stack: Stack) -> Hashable:
    """A stack's layers without the depth of its gaps.

    Gaps that taper, as over a ceiling under a pitched roof, make no build-ups of their own.
    """
    return tuple(ply.name if ply.name == GAP else ply for ply in stack.plies)


def _thickness_mm(stack: Stack) -> float:
    return sum(ply.thickness_mm for ply in stack.plies)


def _state(hits: list[Hit], chain: list[Hit]) -> Literal["closed", "bare", "void"]:
    """Whether a ray is stopped, meets nothing, or passes through a hole."""
    if _meets(hits, "column", *FILLERS):
        return "closed"
    if not chain:
        return "bare"
    return "void" if _is_cut(chain, hits) else "closed"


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
) -> ProbeResult:
    """Probe the wall on the right of a line, to the room that is `gap` away or else to the open air."""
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
    return _summary(rays, chains, direction, slice(count) if sloped else slice(count, None))


def floor(fabric: Fabric, shape: BaseGeometry, level: float, below: float | None) -> ProbeResult:
    """Probe down from a floor to the top of the room `below`, or else to the ground."""
    gap = 0.3 if below is None else level - below
    rays = fabric.rays(at_height(spread(shape, 16), level), -UP, -0.4, gap + _REACH_M)
    chains = [_chain(hits, 0, gap, _TOUCH_M) for hits in rays]
    for index, (chain, hits) in enumerate(zip(chains, rays, strict=True)):
        # A suspended ceiling may hang below the top of the room.
        hung = [hit for hit in hits if chain and hit.element.kind == "panel" and hit.start >= chain[-1].end]
        if below is not None and hung and hung[0].start < level - below + _CEILING_M:
            chains[index] = [*chain, hung[0]]
    return _summary([[] for _ in rays], chains, -UP)


def roof(fabric: Fabric, shape: BaseGeometry, level: float, top: float) -> ProbeResult:
    """Probe down through whatever is first above a room."""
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
    return _summary([[] for _ in chains], chains, -UP)
