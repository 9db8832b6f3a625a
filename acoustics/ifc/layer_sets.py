"""An element's layers and their direction, in each of the ways that exporters write them."""

import re
from typing import Any

import numpy as np
from ifcopenshell.util import element as elements
from ifcopenshell.util import placement

from acoustics.bands import Array
from acoustics.ifc.model import LayerSet
from acoustics.ifc.reading import Ply

_AXES = {"AXIS1": 0, "AXIS2": 1, "AXIS3": 2}


def text(value: object) -> str:
    """An attribute as one line that a name can hold."""
    if not isinstance(value, str):
        return ""
    return " ".join(re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", value).split())[:120]


def _extrusion_axes(items: Any) -> Array | None:
    """How the first extruded solid among these is turned within its element."""
    for item in items:
        while item.is_a("IfcBooleanResult"):
            item = item.FirstOperand
        if item.is_a("IfcMappedItem"):
            inner = _extrusion_axes(item.MappingSource.MappedRepresentation.Items)
            if inner is not None:
                return placement.get_mappeditem_transformation(item)[:3, :3] @ inner
        elif item.is_a("IfcExtrudedAreaSolid"):
            return placement.get_axis2placement(item.Position)[:3, :3] if item.Position else np.eye(3)
    return None


def _direction(entity: Any, usage: Any, body: Any) -> Array | None:
    axis = _AXES.get(usage.LayerSetDirection)
    own = _extrusion_axes(body.Items) if axis == 2 else np.eye(3)
    if axis is None or own is None:
        return None
    axes = placement.get_local_placement(entity.ObjectPlacement)[:3, :3] @ own
    return axes[:, axis] * (-1 if usage.DirectionSense == "NEGATIVE" else 1)


def _widths(entity: Any) -> dict[str, list[float]]:
    """Those of an element's constituents by name, which the Reference View lists among the quantities."""
    found: dict[str, list[float]] = {}
    for relation in entity.IsDefinedBy:
        quantities = getattr(getattr(relation, "RelatingPropertyDefinition", None), "Quantities", None)
        for group in quantities or ():
            for quantity in getattr(group, "HasQuantities", ()):
                if quantity.is_a("IfcQuantityLength"):
                    found.setdefault(text(group.Name), []).append(quantity.LengthValue)
    return found


def _name(part: Any) -> str:
    return text(part.Material and part.Material.Name) or text(getattr(part, "Name", None))


def _constituents(entity: Any, parts: Any, to_mm: float) -> tuple[Ply, ...]:
    widths, plies = _widths(entity), []
    for part in parts:
        own = widths.get(text(part.Name)) or widths.get(_name(part)) or [0]
        plies.append(Ply(_name(part), round((own.pop(0) if len(own) > 1 else own[0]) * to_mm, 1)))
    return tuple(plies)


def layer_set(entity: Any, body: Any, metres: float) -> LayerSet:
    """An element's layers. `metres` is the length of the model's unit."""
    material, direction = elements.get_material(entity), None
    if material is None:
        return LayerSet()
    if material.is_a("IfcMaterialLayerSetUsage"):
        material, direction = material.ForLayerSet, _direction(entity, material, body)
    if material.is_a("IfcMaterialLayerSet"):
        layers = material.MaterialLayers
        plies = (Ply(_name(layer), round((layer.LayerThickness or 0) * metres * 1000, 1)) for layer in layers)
        return LayerSet(tuple(plies), direction)
    if material.is_a("IfcMaterialConstituentSet"):
        return LayerSet(_constituents(entity, material.MaterialConstituents or (), metres * 1000))
    return LayerSet(tuple(Ply(text(listed.Name), 0) for listed in elements.get_materials(entity)))
