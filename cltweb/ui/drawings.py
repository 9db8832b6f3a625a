"""Section drawings: a build-up to scale as SVG, with the usual hatches and no text but numbers."""

import itertools
import math
from collections.abc import Sequence

from acoustics.elements.layer import Layer
from cltweb.ui import frames
from cltweb.ui.hatches import INK, TIMBER, path, shear_keys, sheet
from cltweb.ui.numbers import short

__all__ = ["INK", "TIMBER", "section"]

_LINES = "#8a9399"
_WIDEST_BAY_MM = 1600  # a wider one would leave the layers too small to read
_MEMBER_SHARE = 0.24  # of the width that one joist may take, so that two have room between them


def _spread(wanted: list[float], gap: float) -> list[float]:
    """Positions as near to the wanted ones as a least distance allows, none above the first gap."""
    placed: list[float] = []
    for position in wanted:
        placed.append(max(position, placed[-1] + gap if placed else gap / 2))
    return placed


def _spacing(frame: Layer, y: float, width: float, scale: float) -> str:
    """The dimension between two members, with the sign of a break where they are drawn closer than that."""
    first, second = frames.places(frame, width, scale)[:2]
    middle, line = (first + second) / 2, f"H{second:.1f}"
    if frames.bay_mm(frame) * scale > width + 0.5:
        line = f"H{middle - 5:.1f}l2.5 -4l5 8l2.5 -4{line}"
    ticks = "".join(f"M{x:.1f} {y - 3:.1f}v6" for x in (first, second))
    words = f"{short(frame.spacing_mm or 0, 4)} mm"
    return path(f"M{first:.1f} {y:.1f}{line}{ticks}", _LINES) + (
        f'<text x="{middle:.1f}" y="{y + 14:.1f}" text-anchor="middle">{words}</text>'
    )


def section(
    layers: Sequence[Layer],
    *,
    width: int = 200,
    height: int = 300,
    scale: float | None = None,
    labels: bool = True,
    whole_bay: bool = False,
) -> str:
    """The layers from top to bottom, at `scale` pixels per millimetre or else as large as fits `height`.

    With `labels`, each layer has its number, the whole its thickness, and the deepest frame its spacing.
    Joists and studs are drawn closer together where their spacing does not fit. With `whole_bay` it does:
    the drawing is smaller, or at a given `scale` wider. Layers too thin to see are drawn one pixel thick.
    The drawing holds no text of the user's, so it is safe to show as it is.
    """
    total = sum(layer.total_thickness_mm for layer in layers) or 1
    margin, left, right = (8, 20, 32) if labels else (1, 1, 1)
    spaced = [layer for layer in layers if layer.connection != "none" and layer.spacing_mm]
    frame = max(spaced, key=lambda layer: layer.thickness_mm, default=None)
    bay = min(frames.bay_mm(frame), _WIDEST_BAY_MM) if frame and whole_bay else 1
    width = max(width, math.ceil(bay * (scale or 0)) + left + right)
    inner, y = width - left - right, float(margin)
    widest = max((layer.width_mm or 1 for layer in layers), default=1)
    scale = scale or min((height - 2 * margin) / total, inner / bay, _MEMBER_SHARE * inner / widest, 1.0)
    parts, joints, middles = [], [], []
    for layer, following in itertools.zip_longest(layers, layers[1:]):
        depth, start = max(layer.thickness_mm * scale, 1), y
        for _ in range(layer.count):
            parts.append(
                frames.cavity(layer, y, depth, inner, scale)
                if layer.is_cavity
                else sheet(layer, y, depth, inner)
            )
            y += depth
        middles.append((start + y) / 2)
        if layer.bonded and following:
            joints.append(shear_keys(y, min(depth, following.thickness_mm * scale) / 2, inner))
    parts += joints
    bottom = y + margin
    if labels and frame and len(frames.places(frame, inner, scale)) > 1:
        parts.append(_spacing(frame, y + 8, inner, scale))
        bottom += 19
    if labels and layers:
        places = _spread(middles, 13)
        bottom = max(bottom, places[-1] + margin)
        for number, (middle, place) in enumerate(zip(middles, places, strict=True), 1):
            parts.append(path(f"M{inner} {middle:.1f}h4L{inner + 12} {place:.1f}h2", _LINES))
            parts.append(f'<text x="{inner + 17}" y="{place + 3.6:.1f}">{number}</text>')
        parts.append(path(f"M-6 {margin}V{y:.1f}M-9 {margin}h6M-9 {y:.1f}h6", _LINES))
        centre = max((margin + y) / 2, 24)
        bottom = max(bottom, 48)
        parts.append(
            f'<text transform="translate(-10 {centre:.1f}) rotate(-90)" text-anchor="middle">'
            f"{short(total, 4)} mm</text>"
        )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-left} 0 {width} {bottom:.0f}" width="{width}" '
        f'height="{bottom:.0f}" role="img" aria-label="Section, {short(total, 4)} mm thick" font-size="10.5" '
        f'font-family="Inter, sans-serif" fill="#59636c">{"".join(parts)}</svg>'
    )
