"""Charts as SVG for print, from the same curves as the pages' charts."""

import math
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby

import numpy as np

from acoustics.bands import BANDS
from acoustics.elements.explain import Mark
from cltweb.ui import symbols
from cltweb.ui.charts import GRID, MUTED, PALETTE, Curve

WIDTH = 320
_LEFT, _RIGHT, _ROW = 24, WIDTH - 4, 11
_LOWEST_HZ, _HIGHEST_HZ = 45, 5600
_TICKS = {63: "63", 125: "125", 250: "250", 500: "500", 1000: "1k", 2000: "2k", 4000: "4k Hz"}
_DASHES = {"solid": "none", "dash": "4 3", "dot": "1 2"}
_LONGEST_NAME = 30


def _x(frequency: float) -> float:
    frequency = min(max(frequency, _LOWEST_HZ), _HIGHEST_HZ)
    return _LEFT + (_RIGHT - _LEFT) * math.log(frequency / _LOWEST_HZ) / math.log(_HIGHEST_HZ / _LOWEST_HZ)


def _label(x: float, y: float, words: str, anchor: str = "start", fill: str = MUTED) -> str:
    runs = (symbols.typeset(run) if is_symbol else (run, "") for run, is_symbol in symbols.split(words))
    content = "".join(
        escape(run) + (f'<tspan font-size="6.5" baseline-shift="-1.5">{lowered}</tspan>' if lowered else "")
        for run, lowered in runs
    )
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{fill}">{content}</text>'


def _stroke(steps: str, curve: Curve) -> str:
    return (
        f'<path d="{steps}" fill="none" stroke="{curve.colour}" stroke-width="{curve.width * 0.75}" '
        f'stroke-dasharray="{_DASHES[curve.dash]}" stroke-linejoin="round"/>'
    )


def _legend(curves: Sequence[Curve]) -> tuple[list[str], float]:
    """Its parts, in rows, and its height."""
    parts, x, y = [], float(_LEFT), 8.0
    for curve in curves:
        name = curve.name if len(curve.name) <= _LONGEST_NAME else curve.name[: _LONGEST_NAME - 1] + "…"
        width = 22 + 4.5 * len(name)
        if x + width > WIDTH + 6:
            x, y = _LEFT, y + _ROW
        parts += [_stroke(f"M{x:.1f} {y - 3}h11", curve), _label(x + 14, y, name)]
        x += width
    return parts, y + 8


def _curve(curve: Curve, y: Callable[[float], float]) -> Iterator[str]:
    for known, run in groupby(
        zip(BANDS, curve.spectrum.tolist(), curve.sigmas.tolist(), strict=True),
        lambda point: math.isfinite(point[1]),
    ):
        points = list(run)
        if not known:
            continue
        line, upper, lower = (
            [f"{_x(band):.1f} {y(level + sign * sigma):.1f}" for band, level, sigma in points]
            for sign in (0, 1, -1)
        )
        if curve.sigmas.any():
            yield f'<path d="M{"L".join(upper + lower[::-1])}z" fill="{curve.colour}" fill-opacity=".12"/>'
        yield _stroke("M" + "L".join(line), curve)


def _marks(marks: Sequence[Mark], top: float, bottom: float) -> list[str]:
    """Resonances and coincidence regions, with their labels."""
    parts = []
    visible = [mark for mark in marks if mark.high_Hz >= _LOWEST_HZ and mark.low_Hz <= _HIGHEST_HZ]
    for row, mark in enumerate(sorted(visible, key=lambda mark: mark.low_Hz)):
        start, end = _x(mark.low_Hz), _x(mark.high_Hz)
        parts.append(
            f'<path d="M{start:.1f} {top}H{max(end, start + 0.7):.1f}V{bottom}H{start:.1f}z" '
            f'fill="{PALETTE[1]}" fill-opacity="{0.07 if end > start else 0.6}"/>'
        )
        place, anchor = (start + 3, "start") if mark.low_Hz < 1000 else (end - 3, "end")
        parts.append(_label(place, top + 9 + _ROW * (row % 4), mark.label, anchor, "#8a4a12"))
    return parts


def spectra(curves: Sequence[Curve], marks: Sequence[Mark] = (), height: int = 170) -> str:
    """Levels against frequency, with a legend above."""
    levels = np.concatenate([curve.spectrum + sign * curve.sigma_dB for curve in curves for sign in (1, -1)])
    levels = levels[np.isfinite(levels)]
    step = 10 * math.ceil((np.ptp(levels) + 1) / 80)
    low, high = step * math.floor(levels.min() / step), step * (math.floor(levels.max() / step) + 1)
    parts, top = _legend(curves)
    bottom = top + height - 14

    def y(level: float) -> float:
        return bottom - (bottom - top) * (level - low) / (high - low)

    grid = [f"M{_x(band):.1f} {top}V{bottom}" for band in _TICKS]
    grid += [f"M{_LEFT} {y(level):.1f}H{_RIGHT}" for level in range(low, high + 1, step)]
    parts.append(f'<path d="{"".join(grid)}" stroke="{GRID}" stroke-width=".7"/>')
    parts += [_label(_x(band), bottom + 11, words, "middle") for band, words in _TICKS.items()]
    parts += [
        _label(_LEFT - 4, y(level) + 3, "dB" if level == high else str(level).replace("-", "−"), "end")
        for level in range(low, high + 1, step)
    ]
    parts += _marks(marks, top, bottom)
    parts += [part for curve in curves for part in _curve(curve, y)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 14}" font-size="8.5" '
        f'font-family="Inter, sans-serif">{"".join(parts)}</svg>'
    )
