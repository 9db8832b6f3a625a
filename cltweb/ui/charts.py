"""Plotly figures in the product's look, each with its table.

Figures are plain dicts, which cost a hundredth of a `go.Figure`; the tests validate them with Plotly.
Charts are worded with `say`, since `cltweb.figures` draws them without Django's settings.
"""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from acoustics.bands import BANDS, Array, round_half_up
from acoustics.elements.explain import Mark
from acoustics.elements.uncertainty import sigma_by_band
from acoustics.language import decimal_sign, say
from acoustics.ratings import Quantity, reference_curve
from cltweb.ui import symbols
from cltweb.ui.numbers import figure

INK, MUTED, GRID, ACCENT = "#1c2227", "#59636c", "#e9ebea", "#0d5c75"
PASS, TIGHT, FAIL = "#1d6b3c", "#c78a12", "#ac2a22"
PALETTE = (ACCENT, "#b9651b", "#6b4fa0", "#4f8a3d", "#b0406b", "#4a9bc0", "#857a2b", MUTED)
FONT = "Inter, system-ui, sans-serif"

_OCTAVE_TICKS = {63: "63", 125: "125", 250: "250", 500: "500", 1000: "1k", 2000: "2k", 4000: "4k"}


@dataclass(frozen=True)
class Chart:
    """A figure, and the same numbers as a table for those who cannot see it. `id` is unique on its page."""

    id: str
    title: str
    figure: dict[str, Any]
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True, eq=False)
class Curve:
    """A spectrum as a line in a chart, with a band of one standard deviation around it."""

    name: str
    spectrum: Array
    colour: str = ACCENT
    dash: str = "solid"
    width: float = 2
    sigma_dB: float | Array = 0  # one figure, or one for each band

    @property
    def sigmas(self) -> Array:
        return np.broadcast_to(self.sigma_dB, self.spectrum.shape)


def text(plain: str) -> str:
    """Text for a figure: symbols are typeset, and nothing else can act as Plotly's markup or template."""
    runs = []
    for run, is_symbol in symbols.split(plain):
        letter, subscript = symbols.typeset(run) if is_symbol else (html.escape(run, quote=False), "")
        runs.append(f"{letter}<sub>{subscript}</sub>" if subscript else letter)
    return "".join(runs).replace("%", "&#37;")


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": text(title), "standoff": 4},
        "gridcolor": GRID,
        "zeroline": False,
        "fixedrange": True,
        "automargin": True,
    } | options


def layout(xaxis: dict[str, Any], yaxis: dict[str, Any], height: int = 280, **options: Any) -> dict[str, Any]:
    return {
        "xaxis": xaxis,
        "yaxis": yaxis,
        "height": height,
        "margin": {"l": 36, "r": 6, "t": 8, "b": 24},
        "font": {"family": FONT, "size": 11, "color": MUTED},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "colorway": PALETTE,
        "dragmode": False,
        "separators": decimal_sign(),
        "hoverlabel": {"bgcolor": "#fff", "bordercolor": GRID, "font": {"family": FONT, "color": INK}},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    } | options


def _levels(spectrum: Array) -> list[float | None]:
    return [level if math.isfinite(level) else None for level in round_half_up(spectrum, 1).tolist()]


def _table_cells(spectrum: Array) -> list[str]:
    sign = decimal_sign()
    return ["–" if level is None else f"{level:.1f}".replace(".", sign) for level in _levels(spectrum)]


def _traces(curve: Curve) -> list[dict[str, Any]]:
    line = {
        "type": "scatter",
        "mode": "lines",
        "name": text(curve.name),
        "x": BANDS,
        "y": _levels(curve.spectrum),
        "line": {"color": curve.colour, "dash": curve.dash, "width": curve.width},
        "hovertemplate": "%{y:.1f} dB",
    }
    if not curve.sigmas.any():
        return [line]
    known = np.isfinite(curve.spectrum)
    bands, levels = np.array(BANDS)[known].tolist(), curve.spectrum[known]
    sigmas = curve.sigmas[known]
    band = {
        "type": "scatter",
        "mode": "none",
        "x": bands + bands[::-1],
        "y": _levels(np.concatenate([levels + sigmas, (levels - sigmas)[::-1]])),
        "fill": "toself",
        "fillcolor": curve.colour,
        "opacity": 0.12,
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [band, line]


def _mark_layout(marks: Sequence[Mark]) -> dict[str, Any]:
    """The shapes and annotations that point out frequencies, such as a resonance."""
    shapes, annotations = [], []
    visible = [mark for mark in marks if mark.high_Hz >= 45 and mark.low_Hz <= 5600]
    for index, mark in enumerate(sorted(visible, key=lambda mark: mark.low_Hz)):
        low, high = max(mark.low_Hz, 45), min(mark.high_Hz, 5600)
        extent = {"x0": low, "x1": high, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        if high > low:
            shapes.append(
                extent | {"type": "rect", "fillcolor": "rgba(185,101,27,.07)", "line": {"width": 0}}
            )
        else:
            shapes.append(extent | {"type": "line", "line": {"color": PALETTE[1], "width": 1, "dash": "dot"}})
        annotations.append(
            {
                "text": text(mark.label),
                "x": math.log10(low if low < 1000 else high),
                "xanchor": "left" if low < 1000 else "right",
                "y": 1,
                "yref": "paper",
                "yanchor": "top",
                "yshift": -13 * (index % 4),
                "showarrow": False,
                "bgcolor": "rgba(255,255,255,.85)" if high == low else "rgba(0,0,0,0)",
                "borderpad": 0,
                "xshift": 1 if low < 1000 else -1,
                "font": {"size": 10, "color": "#8a4a12"},
            }
        )
    return {"shapes": shapes, "annotations": annotations}


def spectra(
    id: str, title: str, curves: Sequence[Curve], marks: Sequence[Mark] = (), height: int = 280
) -> Chart:
    """A chart of levels against frequency."""
    frequency = axis(
        type="log",
        range=[math.log10(45), math.log10(5600)],
        tickvals=list(_OCTAVE_TICKS),
        ticktext=[*list(_OCTAVE_TICKS.values())[:-1], "4k Hz"],
        hoverformat="d",
    )
    drawn = {
        "data": [trace for curve in curves for trace in _traces(curve)],
        "layout": layout(
            frequency, axis("dB"), height, hovermode="x unified", showlegend=True, **_mark_layout(marks)
        ),
    }
    columns = [_table_cells(curve.spectrum) for curve in curves]
    rows = [[str(band), *cells] for band, *cells in zip(BANDS, *columns, strict=True)]
    return Chart(id, title, drawn, ["Hz", *(curve.name for curve in curves)], rows)


def rated_curves(symbol: str, quantity: Quantity, reference_name: str) -> list[Curve]:
    """A quantity with one standard deviation in each band, and the shifted reference curve."""
    name = say("{symbol}, rated to ± {sigma} dB", symbol=symbol, sigma=figure(quantity.sigma_dB, 1))
    reference = reference_curve(quantity.weighted, quantity.sound)
    return [
        Curve(name, quantity.spectrum, sigma_dB=sigma_by_band(quantity)),
        Curve(reference_name, reference, MUTED, "dash", 1),
    ]


def compared_curves(predicted: Array, measured: Array) -> list[Curve]:
    return [Curve(say("Predicted"), predicted), Curve(say("Measured"), measured, INK, "dot")]


def limit_lines(
    across: Sequence[float], limit: float, margin_dB: float, name: str = ""
) -> list[dict[str, Any]]:
    """Level lines at a limit and, unless it is zero, at the limit plus a margin."""
    lines = [(name or say("Limit"), limit, FAIL, "solid")]
    if margin_dB:
        lines.append((say("With the margin"), limit + margin_dB, TIGHT, "dot"))
    return [
        {
            "type": "scatter",
            "mode": "lines",
            "name": text(label),
            "x": list(across),
            "y": [level] * len(across),
            "line": {"color": colour, "width": 1.5, "dash": dash},
            "hoverinfo": "skip",
        }
        for label, level, colour, dash in lines
    ]
