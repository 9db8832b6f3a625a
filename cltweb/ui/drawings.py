"""Section drawings: a build-up to scale as SVG, with the usual hatches and no text but numbers."""

import functools
import itertools
import math
from collections.abc import Sequence

from django.utils.translation import gettext as _

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from cltweb.ui import frames
from cltweb.ui.hatches import INK, TIMBER, path, shear_keys, sheet
from cltweb.ui.numbers import short

__all__ = [
    "INK",
    "LINES",
    "TIMBER",
    "edges",
    "fitting_scale",
    "section",
    "spacing",
    "stack",
    "swatch",
    "thickness",
    "thumbnail",
]

LINES = "#8a9399"
_WIDEST_BAY_MM = 1600  # a wider one would leave the layers too small to read
_THUMBNAIL_MM = 420  # what is thinner does not fill its thumbnail, so that most share one scale
_MEMBER_SHARE = 0.24  # of the width that one joist may take, so that two have room between them


def _spread(wanted: list[float], gap: float) -> list[float]:
    """Positions as near to the wanted ones as a least distance allows, none above the first gap."""
    placed: list[float] = []
    for position in wanted:
        placed.append(max(position, placed[-1] + gap if placed else gap / 2))
    return placed


def _deepest_frame(layers: Sequence[Layer]) -> Layer | None:
    spaced = [layer for layer in layers if layer.connection != "none" and layer.spacing_mm]
    return max(spaced, key=lambda layer: layer.thickness_mm, default=None)


def spacing(layers: Sequence[Layer], y: float, width: float, scale: float) -> str:
    """The dimension between two members of the deepest frame, broken where they are drawn closer."""
    frame = _deepest_frame(layers)
    if frame is None or len(centres := frames.member_centres(frame, width, scale)) < 2:
        return ""
    first, second = centres[:2]
    middle, line = (first + second) / 2, f"H{second:.1f}"
    if frames.bay_mm(frame) * scale > width + 0.5:
        line = f"H{middle - 5:.1f}l2.5 -4l5 8l2.5 -4{line}"
    ticks = "".join(f"M{x:.1f} {y - 3:.1f}v6" for x in (first, second))
    words = f"{short(frame.spacing_mm or 0, 4)} mm"
    return path(f"M{first:.1f} {y:.1f}{line}{ticks}", LINES) + (
        f'<text x="{middle:.1f}" y="{y + 14:.1f}" text-anchor="middle">{words}</text>'
    )


def thickness(layers: Sequence[Layer], top: float, bottom: float) -> str:
    """The dimension of the whole, to the left of it."""
    total, centre = sum(layer.total_thickness_mm for layer in layers), max((top + bottom) / 2, 24)
    return path(f"M-6 {top}V{bottom:.1f}M-9 {top}h6M-9 {bottom:.1f}h6", LINES) + (
        f'<text transform="translate(-10 {centre:.1f}) rotate(-90)" text-anchor="middle">'
        f"{short(total, 4)} mm</text>"
    )


def section_label(thickness_mm: float) -> str:
    return _("Section, %(thickness)s mm thick") % {"thickness": short(thickness_mm, 4)}


def fitting_scale(layers: Sequence[Layer], depth: float, width: float) -> float:
    """The most pixels per millimetre at which the layers fit `depth`, and two joists fit `width`."""
    total = sum(layer.total_thickness_mm for layer in layers) or 1
    widest = max((layer.width_mm or 1 for layer in layers), default=1)
    return min(depth / total, _MEMBER_SHARE * width / widest, 1.0)


def _depth(layer: Layer, scale: float) -> float:
    return max(layer.thickness_mm * scale, 1)


def edges(layers: Sequence[Layer], top: float, scale: float) -> list[float]:
    """Where each layer is drawn from, and where the last one ends."""
    return list(itertools.accumulate((_depth(layer, scale) * layer.count for layer in layers), initial=top))


def stack(layers: Sequence[Layer], top: float, width: float, scale: float) -> tuple[str, list[float]]:
    """The hatched layers from `top` down, and their `edges`."""
    parts, joints, starts = [], [], edges(layers, top, scale)
    for layer, following, start in zip(layers, [*layers[1:], None], starts, strict=False):
        depth = _depth(layer, scale)
        parts += [
            frames.cavity(layer, y, depth, width, scale) if layer.is_cavity else sheet(layer, y, depth, width)
            for y in (start + sheets * depth for sheets in range(layer.count))
        ]
        if layer.bonded and following:
            reach = min(depth, following.thickness_mm * scale) / 2
            joints.append(shear_keys(start + depth * layer.count, reach, width))
    return "".join(parts + joints), starts


def _picture(body: str, width: int, height: int) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" aria-hidden="true">{body}</svg>'
    )


def thumbnail(buildup: Buildup, width: int, height: int) -> str:
    """The layers alone, in the middle of a picture. A wall stands upright."""
    depth, length = (height - 2, width - 2) if buildup.horizontal else (width - 2, height - 2)
    scale = min(fitting_scale(buildup.layers, depth, length), depth / _THUMBNAIL_MM)
    hatches, ends = stack(buildup.layers, 0, length, scale)
    start = 1 + (depth - ends[-1]) / 2
    transform = f"translate(1 {start:.1f})" if buildup.horizontal else f"matrix(0 1 1 0 {start:.1f} 1)"
    return _picture(f'<g transform="{transform}">{hatches}</g>', width, height)


@functools.cache
def swatch(*layers: Layer) -> str:
    """A small sample of the hatch of a material, or of a few layers."""
    scale = 26 / sum(layer.total_thickness_mm for layer in layers)
    return _picture(f'<g transform="translate(1 1)">{stack(layers, 0, 38, scale)[0]}</g>', 40, 28)


def _annotations(
    layers: Sequence[Layer], layer_edges: list[float], width: int, scale: float, margin: int
) -> tuple[str, float]:
    """A section's dimensions and layer numbers, and the height that the drawing needs with them."""
    end = layer_edges[-1]
    parts, bottom = [], end + margin
    if dimension := spacing(layers, end + 8, width, scale):
        parts.append(dimension)
        bottom += 19
    middles = [(top + base) / 2 for top, base in itertools.pairwise(layer_edges)]
    label_ys = _spread(middles, 13)
    for number, (middle, y) in enumerate(zip(middles, label_ys, strict=True), 1):
        parts.append(path(f"M{width} {middle:.1f}h4L{width + 12} {y:.1f}h2", LINES))
        parts.append(f'<text x="{width + 17}" y="{y + 3.6:.1f}">{number}</text>')
    parts.append(thickness(layers, margin, end))
    return "".join(parts), max(bottom, label_ys[-1] + margin, 48)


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
    frame = _deepest_frame(layers)
    bay = min(frames.bay_mm(frame), _WIDEST_BAY_MM) if frame and whole_bay else 1
    width = max(width, math.ceil(bay * (scale or 0)) + left + right)
    inner = width - left - right
    scale = scale or min(fitting_scale(layers, height - 2 * margin, inner), inner / bay)
    hatches, ends = stack(layers, margin, inner, scale)
    annotations, bottom = "", ends[-1] + margin
    if labels and layers:
        annotations, bottom = _annotations(layers, ends, inner, scale, margin)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-left} 0 {width} {bottom:.0f}" width="{width}" '
        f'height="{bottom:.0f}" role="img" aria-label="{section_label(total)}" font-size="10.5" '
        f'font-family="Inter, sans-serif" fill="#59636c">{hatches}{annotations}</svg>'
    )
