"""The editor's section: every layer named and ready to be clicked, and walls upright."""

import itertools
import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from django.utils.translation import gettext_lazy

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from cltweb.ui import drawings
from cltweb.ui.drawings import LINES, section_label
from cltweb.ui.hatches import path
from cltweb.ui.numbers import short

WIDTH = 344
_LINE_HEIGHT = 14  # of text
_LYING_LEFT, _LYING_LENGTH, _LYING_MAX_DEPTH, _LYING_LABEL_LETTERS = 24, 156, 380, 22
_STANDING_LENGTH, _STANDING_MAX_DEPTH = 250, 290
_LETTER_WIDTH = 6.2  # wide enough for most
_SIDES = {
    "floor": (gettext_lazy("Top"), gettext_lazy("Underside")),
    "roof": (gettext_lazy("Outside"), gettext_lazy("Inside")),
    "external-wall": (gettext_lazy("Outside"), gettext_lazy("Inside")),
    "wall": (gettext_lazy("First side"), gettext_lazy("Second side")),
}


class _Drawing(NamedTuple):
    body: str
    height: float
    scale: float  # pixels per millimetre


def _size(layer: Layer) -> str:
    thickness = short(layer.thickness_mm, 4)
    return f"{layer.count} × {thickness}" if layer.count > 1 else thickness


def _label(
    layer: Layer, x: float, y: float, letters: int, lines: int, anchor: str = "start"
) -> tuple[str, int]:
    """A layer's thickness and name as text, and the number of lines that they take."""
    size, name = _size(layer), layer.label + (f" + {layer.fill.label}" if layer.fill else "")
    first, *rest = textwrap.wrap(f"{size} {name}", letters, max_lines=lines, placeholder="…")
    text = f'<tspan class="size">{size}</tspan>{escape(first.removeprefix(size))}'
    text += "".join(f' <tspan x="{x:.1f}" dy="{_LINE_HEIGHT}">{escape(line)}</tspan>' for line in rest)
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}">{text}</text>', 1 + len(rest)


def _layer_target(index: int, box: tuple[float, float, float, float], leader: str, label: str) -> str:
    x, y, width, height = box
    return (
        f'<g class="part" data-index="{index}">{path(leader, LINES)}{label}'
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"/></g>'
    )


def _grips(strokes: Iterable[str]) -> str:
    return "".join(f'<path class="part grip" data-index="{at}" d="{d}"/>' for at, d in enumerate(strokes))


def _side_caption(words: str, x: float, y: float, turn: int = 0) -> str:
    return f'<text class="side" transform="translate({x:.1f} {y:.1f}) rotate({turn})">{escape(words)}</text>'


def _lying(layers: Sequence[Layer], sides: Sequence[str]) -> _Drawing:
    """A floor or roof, with the names to its right."""
    left, length, top = _LYING_LEFT, _LYING_LENGTH, 26
    scale = drawings.fitting_scale(layers, _LYING_MAX_DEPTH, length)
    hatches, edges = drawings.stack(layers, top, length, scale)
    parts, free, right = [], top - 8.0, left + length
    for index, (layer, start, end) in enumerate(zip(layers, edges, edges[1:], strict=False)):
        middle = (start + end) / 2
        y = max(middle, free + _LINE_HEIGHT / 2)
        label, lines = _label(layer, right + 20, y, _LYING_LABEL_LETTERS, 3 if len(layers) < 14 else 1)
        free = y + (lines - 0.5) * _LINE_HEIGHT + 3
        leader = f"M{right} {middle:.1f}h4L{right + 13} {y:.1f}h4"
        parts.append(_layer_target(index, (left, start, length, end - start), leader, label))
    parts.append(_grips(f"M{left + length / 2 - 14} {end:.1f}h28" for end in edges[1:]))
    spacing = drawings.spacing(layers, edges[-1] + 8, length, scale)
    bottom = edges[-1] + 18 + (22 if spacing else 0)
    total = drawings.thickness(layers, top, edges[-1])
    around = _side_caption(sides[0], left + length / 2, top - 10) + _side_caption(
        sides[1], left + length / 2, bottom
    )
    body = f'<g transform="translate({left})">{hatches}{spacing}{total}</g>'
    return _Drawing(body + around + "".join(parts), max(bottom + 6, free), scale)


def _standing(layers: Sequence[Layer], sides: Sequence[str]) -> _Drawing:
    """A wall. The names of its left half stand above it and the others below, so that no leaders cross."""
    length = _STANDING_LENGTH
    scale = drawings.fitting_scale(layers, _STANDING_MAX_DEPTH, length)
    hatches, edges = drawings.stack(layers, 0, length, scale)
    left = (WIDTH - edges[-1]) / 2
    middles = [left + (start + end) / 2 for start, end in itertools.pairwise(edges)]
    above = sum(middle <= WIDTH / 2 + 0.5 for middle in middles)
    row = _LINE_HEIGHT + 4
    top = 14 + above * row
    bottom, parts = top + length, []
    for index, (layer, x) in enumerate(zip(layers, middles, strict=True)):
        if index < above:
            y = 10 + index * row
            leader = f"M{x:.1f} {top}V{y}h5"
            label, _lines = _label(layer, x + 9, y, _letters_in(WIDTH - x), 1)
        else:
            y = bottom + 22 + (index - above) * row
            leader = f"M{x:.1f} {bottom}V{y}h-5"
            label, _lines = _label(layer, x - 9, y, _letters_in(x), 1, "end")
        start, end = left + edges[index], left + edges[index + 1]
        parts.append(_layer_target(index, (start, top, end - start, length), leader, label))
    middle = top + length / 2
    parts.append(_grips(f"M{left + end:.1f} {middle - 14}v28" for end in edges[1:]))
    around = _side_caption(sides[0], left - 11, middle, -90) + _side_caption(
        sides[1], WIDTH - left + 11, middle, 90
    )
    body = f'<g transform="matrix(0 1 1 0 {left:.1f} {top})">{hatches}</g>'
    return _Drawing(body + around + "".join(parts), bottom + 16 + (len(layers) - above) * row, scale)


def _letters_in(room: float) -> int:
    return int((room - 10) / _LETTER_WIDTH)


def named_section(buildup: Buildup) -> str:
    """The build-up to scale as SVG. Users' text is escaped; buildups.css styles it."""
    sides = [str(side) for side in _SIDES[buildup.use]]
    if buildup.horizontal:
        css, drawing = "named-section", _lying(buildup.layers, sides)
    else:
        css, drawing = "named-section upright", _standing(buildup.layers, sides)
    body, height, scale = drawing
    return (
        f'<svg class="{css}" viewBox="0 0 {WIDTH} {height:.0f}" '
        f'width="{WIDTH}" height="{height:.0f}" data-scale="{scale:.4f}" role="img" '
        f'aria-label="{section_label(buildup.thickness_mm)}">{body}</svg>'
    )
