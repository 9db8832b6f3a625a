"""Where the catalogue has moved on from a build-up's own copies of its materials."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.materials import Material
from acoustics.schema import InputError


@dataclass(frozen=True)
class Update:
    """A build-up with the catalogue's present values, and each of its layers that differs, old and new."""

    buildup: Buildup
    layers: list[tuple[Layer, Layer]]


def find(buildup: Buildup, catalogue: Iterable[Material]) -> Update | None:
    """The build-up's update, or None unless the catalogue would change a value that it uses."""
    current = {material.id: material for material in catalogue}
    changed: list[tuple[Layer, Layer]] = []

    def updated(layer: Layer) -> Layer:
        if layer.is_cavity:
            fill = layer.fill and updated(layer.fill)
            interlayer = layer.interlayer and updated(layer.interlayer)
            if fill is layer.fill and interlayer is layer.interlayer:
                return layer
            return dataclasses.replace(layer, fill=fill, interlayer=interlayer)
        material = current.get(layer.base.id, layer.base)
        if material == layer.base:
            return layer
        try:
            new = layer.made_of(material)
        except InputError:
            return layer
        if (new.material, new.properties()) == (layer.material, layer.properties()):
            return layer
        changed.append((layer, new))
        return new

    layers = tuple(map(updated, buildup.layers))
    return Update(buildup.with_layers(layers), changed) if changed else None
