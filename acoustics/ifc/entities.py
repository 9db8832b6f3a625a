"""The spaces and elements of an IFC file, each meshed singly, so that a bad one costs only itself."""

import dataclasses
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell.util import element as elements
from ifcopenshell.util import placement, unit
from shapely.geometry.base import BaseGeometry

from acoustics.ifc.layer_sets import layer_set, text
from acoustics.ifc.model import Element, Kind, LayerSet, Level, Model, Space
from acoustics.ifc.reading import BROKEN, Remark
from acoustics.ifc.solids import Solid
from acoustics.language import mark, say
from acoustics.schema import InputError

# The share that is done, and the number of the entity that is next.
Progress = Callable[[float, int], None]

_KINDS: dict[str, Kind] = {
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcCovering": "panel",
    "IfcPlate": "panel",
    "IfcColumn": "column",
    "IfcDoor": "door",
    "IfcWindow": "window",
    "IfcCurtainWall": "glazing",
}
_NOT_BODIES = {
    "axis",
    "box",
    "footprint",
    "annotation",
    "clearance",
    "profile",
    "reference",
    "cog",
    "lighting",
}
_DWELLING = re.compile(
    r"(apartment|appartement|dwelling|flat|unit|wohnung|wohneinheit|nutzungseinheit|top|logement|woning)"
    r"s?[ _.-]*(n[or]\.?|number|nummer|num[eé]ro|name|id)?",
    re.IGNORECASE,
)
# Assumed, for a space that has only an outline. It is then fitted to the slabs.
_USUAL_HEIGHT_M = 2.5
# What ifcopenshell raises on an entity whose attributes are missing or of the wrong type.
_DAMAGE = (RuntimeError, AttributeError, TypeError, ValueError, IndexError, AssertionError)
# By whether it is a space.
_SHAPELESS = {
    True: mark("A space that has no shape in the model"),
    False: mark("An element that has no shape in the model"),
}
_DAMAGED = {
    True: mark("A space that is damaged, or its shape could not be worked out"),
    False: mark("An element that is damaged, or its shape could not be worked out"),
}


def _kind(entity: Any) -> Kind | None:
    return next((kind for name, kind in _KINDS.items() if entity.is_a(name)), None)


def _shapes(entity: Any) -> list[tuple[str, Any]]:
    shapes = entity.Representation.Representations if entity.Representation else ()
    return [(text(shape.RepresentationIdentifier).lower(), shape) for shape in shapes]


def _body(entity: Any) -> Any:
    found = [(name != "body", shape) for name, shape in _shapes(entity) if name not in _NOT_BODIES]
    return min(found, key=lambda entry: entry[0])[1] if found else None


def _parts(entity: Any) -> list[Any]:
    """The parts of an element, without studs, mullions and fixings."""
    parts = [part for relation in entity.IsDecomposedBy for part in relation.RelatedObjects]
    return [part for part in parts if _kind(part) or part.is_a("IfcBuildingElementPart")]


def _name(entity: Any) -> str:
    """The name of an element's type, without Revit's family before it and its number behind it."""
    of_type = elements.get_type(entity)
    name = text(of_type and of_type.Name) or text(entity.ObjectType) or text(entity.Name)
    return re.sub(r":\d+$", "", name).rpartition(":")[2].strip() or entity.is_a().removeprefix("Ifc")


def _dwelling(space: Any) -> str:
    for values in elements.get_psets(space, psets_only=True).values():
        for key, value in values.items():
            if _DWELLING.fullmatch(key) and type(value) in (str, int) and text(str(value)):
                return text(str(value))
    return ""


def _groups(space: Any) -> tuple[str, ...]:
    zones = [getattr(relation, "RelatingGroup", None) for relation in space.HasAssignments]
    zones += [relation.RelatingStructure for relation in getattr(space, "ReferencedInStructures", ())]
    zones += [relation.RelatingObject for relation in space.Decomposes]
    return tuple(
        text(zone.Name) or text(zone.GlobalId)
        for zone in zones
        if zone and any(map(zone.is_a, ("IfcZone", "IfcSpatialZone", "IfcSpace")))
    )


def _settings(*, cut: bool, curves: bool = False) -> Any:
    settings: Any = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", not cut)
    settings.set("mesher-linear-deflection", 0.02)
    if curves:
        settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    return settings


class _Reader:
    def __init__(self, file: Any, progress: Progress, skipped: Collection[int]) -> None:
        self.file, self.progress, self.skipped = file, progress, skipped
        self.metres = unit.calculate_unit_scale(file)
        self.model = Model()
        self.settings = {cut: _settings(cut=cut) for cut in (False, True)}
        self.solids: dict[int, Solid] = {}
        self.seen: set[int] = set()
        self.share = 0.0

    def _mesh(self, entity: Any, shape: Any, settings: Any) -> Any:
        if entity.id() in self.skipped:
            raise ValueError("it stopped the reader before")
        self.progress(self.share, entity.id())
        return ifcopenshell.geom.create_shape(settings, entity, shape)

    def solid(self, entity: Any, *, cut: bool = False) -> Solid | None:
        """Walls are left whole, which is faster and shows their layers beside a door too."""
        if entity.id() not in self.solids and (body := _body(entity)):
            shape = self._mesh(entity, body, self.settings[cut])
            corners = np.reshape(shape.geometry.verts, (-1, 3))
            if shape.geometry.faces and np.abs(corners).max() < 1e8:
                self.solids[entity.id()] = Solid(corners[np.reshape(shape.geometry.faces, (-1, 3))])
        return self.solids.get(entity.id())

    def _prism(self, space: Any) -> tuple[BaseGeometry, float, float] | None:
        shapes = dict(_shapes(space))
        if "footprint" not in shapes:
            return None
        shape = self._mesh(space, shapes["footprint"], _settings(cut=False, curves=True))
        corners = np.reshape(shape.geometry.verts, (-1, 3)).round(4)
        lines = shapely.linestrings(corners[np.reshape(shape.geometry.edges, (-1, 2)), :2])
        height = shapes["box"].Items[0].ZDim * self.metres if "box" in shapes else _USUAL_HEIGHT_M
        level = float(corners[:, 2].min())
        return shapely.build_area(shapely.union_all(lines)), level, level + height

    def add_space(self, entity: Any) -> bool:
        solid = self.solid(entity)
        shape = (solid.footprint, float(solid.low[2]), float(solid.high[2])) if solid else self._prism(entity)
        if shape is None:
            return False
        where = getattr(entity, "InteriorOrExteriorSpace", None) or getattr(entity, "PredefinedType", None)
        names = text(entity.GlobalId)[:64] or f"#{entity.id()}", text(entity.Name), text(entity.LongName)
        space = Space(*names, *shape, solid, _groups(entity), _dwelling(entity), where == "EXTERNAL")
        self.model.spaces.append(space)
        return True

    def _filler(self, entity: Any, kind: Kind) -> Iterator[Element]:
        """A door or window is as large as its opening, unless it shares that with others."""
        self.seen.add(entity.id())
        opening = next((relation.RelatingOpeningElement for relation in entity.FillsVoids), None)
        cut = [relation.RelatingBuildingElement for relation in opening.VoidsElements] if opening else []
        host = self.solids.get(cut[0].id()) if cut else None
        solid = self.solid(opening) if host and opening and len(opening.HasFillings) == 1 else None
        if solid := solid or self.solid(entity):
            yield Element(text(entity.GlobalId), kind, _name(entity), solid, host=host)

    def _pieces(self, entity: Any, kind: Kind, whole: Any) -> Iterator[Element]:
        if kind in ("door", "window"):
            yield from self._filler(entity, kind)
            return
        self.seen.add(entity.id())
        guid, name = text(whole.GlobalId), _name(whole)
        if not (solid := self.solid(entity, cut=kind == "slab")):
            yield from self._pieces_of_parts(entity, kind, whole)
            return
        self.seen.update(part.id() for part in _parts(entity) if _kind(part) not in ("door", "window"))
        layers = LayerSet() if kind == "glazing" else layer_set(entity, _body(entity), self.metres)
        if not layers.plies and entity != whole and entity.is_a("IfcSlab"):
            layers = LayerSet(layer_set(whole, _body(entity), self.metres).plies)
        yield Element(guid, kind, name, solid, layers)
        if kind in ("wall", "panel"):
            yield from self._voids(entity, solid)

    def _pieces_of_parts(self, entity: Any, kind: Kind, whole: Any) -> Iterator[Element]:
        """For an entity without a shape of its own. Its parts are of its kind, but for doors and windows."""
        for part in _parts(entity):
            if part.id() not in self.seen:
                own = _kind(part)
                yield from self._pieces(part, own if own and own in ("door", "window") else kind, whole)

    def _voids(self, entity: Any, solid: Solid) -> Iterator[Element]:
        """The openings in an element that nothing fills."""
        for relation in entity.HasOpenings:
            opening = relation.RelatedOpeningElement
            if not getattr(opening, "HasFillings", None) and (void := self.solid(opening)):
                yield Element(text(opening.GlobalId), "void", "Opening", void, host=solid)

    def add_element(self, entity: Any) -> bool:
        if entity.id() in self.seen or not (kind := _kind(entity)):
            return True
        before = len(self.model.elements)
        self.model.elements.extend(self._pieces(entity, kind, entity))
        return len(self.model.elements) > before

    def _try(self, add: Callable[[Any], bool], entity: Any) -> bool:
        is_space = entity.is_a("IfcSpace")
        try:
            why = "" if add(entity) else _SHAPELESS[is_space]
        except (*_DAMAGE, shapely.errors.GEOSException):
            why = _DAMAGED[is_space]
        if why:
            name = text(entity.Name) or entity.is_a()
            self.model.remarks.append(Remark(why, name, text(entity.GlobalId)))
        return not why

    def add_level(self, storey: Any) -> bool:
        placed = storey.ObjectPlacement and placement.get_local_placement(storey.ObjectPlacement)[2, 3]
        elevation = float(placed or storey.Elevation or 0) * self.metres
        self.model.levels.append(Level(text(storey.GlobalId)[:64], text(storey.Name), elevation))
        return True

    def read(self) -> Model:
        everything = self.file.by_type("IfcElement")
        # Wholes come before their parts, and walls before the doors in them.
        wanted = sorted(
            filter(_kind, everything), key=lambda e: (_kind(e) in ("door", "window"), bool(e.Decomposes))
        )
        spaces = self.file.by_type("IfcSpace")
        for storey in self.file.by_type("IfcBuildingStorey"):
            self._try(self.add_level, storey)
        for index, entity in enumerate([*spaces, *wanted]):
            self.share = index / (len(spaces) + len(wanted))
            self._try(self.add_space if index < len(spaces) else self.add_element, entity)
        others = (element for element in everything if element.id() not in self.seen and not _kind(element))
        ignored = Counter(element.is_a() for element in others if not element.is_a("IfcFeatureElement"))
        project = self.file.by_type("IfcProject")[0]
        return dataclasses.replace(
            self.model,
            name=text(project.LongName) or text(project.Name),
            guid=text(project.GlobalId),
            ignored=dict(ignored.most_common()),
            has_shapeless_spaces=len(self.model.spaces) < len(spaces),
        )


def load(path: Path, progress: Progress, skipped: Collection[int] = ()) -> Model:
    """The model in an IFC file. `skipped` are the numbers of entities that must not be meshed."""
    damaged = InputError(say("The file is damaged: it holds no readable IFC project. Export it again."))
    try:
        ifcopenshell.get_log()  # which empties it
        file: Any = ifcopenshell.open(path)
        lost = dict.fromkeys(re.findall(r"reference (#\d+) used by .* not found", ifcopenshell.get_log()))
        if not file.by_type("IfcProject"):
            raise damaged
        reader = _Reader(file, progress, skipped)
    except (ifcopenshell.Error, OSError, *_DAMAGE):
        raise damaged from None
    if lost:
        named = " ".join(list(lost)[:5])
        reader.model.remarks.append(Remark(BROKEN, f"{named} …" if len(lost) > 5 else named))
    return reader.read()
