"""A model as plain data, in metres, and the elements that a ray passes through."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from acoustics.bands import Array
from acoustics.ifc.reading import Ply, Remark
from acoustics.ifc.solids import Solid

# A panel is a covering or plate, upright or flat. A void is an opening with nothing in it.
Kind = Literal["wall", "slab", "panel", "column", "door", "window", "glazing", "void"]
FILLERS: tuple[Kind, ...] = ("door", "window", "glazing")

# Assumed: no single element is thicker, and one that shows a ray less of its surface is met edge on.
_THICKEST_M, _LEAST_FACING = 1.25, 0.25


class LayerSet(NamedTuple):
    """An element's layers.

    `direction` runs from the first ply to the last. Plies without a thickness have 0.
    """

    plies: tuple[Ply, ...] = ()
    direction: Array | None = None


@dataclass(frozen=True, eq=False)
class Element:
    """A wall, slab, covering, column or opening, or one piece of it.

    The parts of one wall, roof or curtain wall share its `guid`. `host` is what an opening is cut into.
    """

    guid: str
    kind: Kind
    name: str
    solid: Solid
    layers: LayerSet = field(default_factory=LayerSet)
    host: Solid | None = None


@dataclass(frozen=True, eq=False)
class Space:
    """An IfcSpace.

    One without a `solid` is a prism. `groups` name its zones, and a property its `dwelling`.
    """

    guid: str
    name: str
    long_name: str
    footprint: BaseGeometry
    level: float
    top: float
    solid: Solid | None = None
    groups: tuple[str, ...] = ()
    dwelling: str = ""
    external: bool = False


class Level(NamedTuple):
    """A storey of the model."""

    guid: str
    name: str
    elevation: float


class Hit(NamedTuple):
    """The stretch of a ray that lies inside an element."""

    start: float
    end: float
    element: Element


@dataclass
class Model:
    """All that is taken from an IFC file, before rooms are made of it."""

    name: str = ""
    guid: str = ""
    levels: list[Level] = field(default_factory=list)
    spaces: list[Space] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    ignored: dict[str, int] = field(default_factory=dict)
    has_shapeless_spaces: bool = False


def _spans(crossings: list[float]) -> Iterator[tuple[float, float]]:
    start = 0
    for index in range(1, len(crossings) + 1):
        if index == len(crossings) or crossings[index] - crossings[start] > _THICKEST_M:
            if crossings[index - 1] - crossings[start] > 1e-4:
                yield crossings[start], crossings[index - 1]
            start = index


def _is_met(element: Element, direction: Array) -> bool:
    if element.kind in (("wall", "column") if direction[2] else ("slab",)):
        return False
    return element.kind not in ("wall", "panel") or element.solid.facing(direction) >= _LEAST_FACING


class Fabric:
    """The elements of a model, found by where they are."""

    def __init__(self, elements: list[Element]) -> None:
        self.elements = elements
        self._low = np.array([element.solid.low for element in elements]).reshape(-1, 3)
        self._high = np.array([element.solid.high for element in elements]).reshape(-1, 3)

    def within(self, low: Array, high: Array) -> list[Element]:
        near = ((self._low <= high) & (self._high >= low)).all(axis=1)
        return [self.elements[index] for index in np.flatnonzero(near)]

    def rays(self, origins: Array, direction: Array, start: float, end: float) -> list[list[Hit]]:
        """What each of parallel rays, level or upright, meets between two distances, nearest first."""
        ends = np.concatenate([origins + start * direction, origins + end * direction])
        found: list[list[Hit]] = [[] for _ in origins]
        for element in self.within(ends.min(axis=0), ends.max(axis=0)):
            if _is_met(element, direction):
                for hits, crossings in zip(found, element.solid.crossings(origins, direction), strict=True):
                    # An opening is often drawn far deeper than its wall.
                    is_opening = element.host is not None and crossings
                    spans = [(crossings[0], crossings[-1])] if is_opening else _spans(crossings)
                    hits += [Hit(low, high, element) for low, high in spans if high > start and low < end]
        return [sorted(hits, key=lambda hit: (round(hit.start, 4), -hit.end)) for hits in found]
