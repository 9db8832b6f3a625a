"""Predicted against measured spectra, two to a row."""

from collections.abc import Iterator, Sequence

from acoustics.validation import SpectrumComparison
from cltweb.reports import blocks, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.ui import charts
from cltweb.ui.numbers import figure


def _plot(compared: SpectrumComparison) -> Block:
    drawn = plots.spectra(charts.compared_curves(compared.predicted, compared.tested))
    return blocks.stack(
        blocks.heading(compared.title, 3),
        blocks.picture(drawn, compared.title, 84),
        blocks.text(f"Mean absolute error {figure(compared.mean_absolute, 1)} dB", "small"),
    )


def pages(title: str, comparisons: Sequence[SpectrumComparison]) -> Iterator[Block]:
    yield blocks.opening("Validation", title, "Build-ups that the model was fitted to flatter it.")
    for start in range(0, len(comparisons), 2):
        row: list[Cell] = [_plot(compared) for compared in comparisons[start : start + 2]]
        yield blocks.columns([*row, ""][:2])
