"""Reasons to doubt a prediction: warnings, and the assumed values on which it rests."""

from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element


def warnings_of(buildup: Buildup, element: Element) -> tuple[str, ...]:
    return ("This build-up lies outside the tested ones.",) if element.extrapolation > 0 else ()


def assumptions_of(buildup: Buildup) -> tuple[str, ...]:
    key = "dynamic_stiffness_MN_m3"
    return tuple(
        f"{layer.label}: s' = {layer.properties()[key]:.3g} MN/m³ is assumed."
        for layer in buildup.layers
        if layer.kind == "resilient" and layer.origin(key) == "assumed"
    )
