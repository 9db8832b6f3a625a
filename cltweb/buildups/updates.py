"""Where the catalogue has moved on from a build-up's own copies of its materials."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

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
    """None unless the catalogue would change a value that the build-up uses."""
    current = {material.id: material for material in catalogue}
    changed: list[tuple[Layer, Layer]] = []

    def updated(layer: Layer) -> Layer:
        if layer.is_cavity:
            inner: dict[str, Any] = {
                key: updated(part) for key in ("fill", "interlayer") if (part := getattr(layer, key))
            }
            return dataclasses.replace(layer, **inner)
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
