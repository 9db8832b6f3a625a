"""Predicted against measured spectra, two to a row."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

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
        blocks.text(
            _("Mean absolute error %(error)s dB") % {"error": figure(compared.mean_absolute, 1)}, "small"
        ),
    )


def pages(title: str, comparisons: Sequence[SpectrumComparison]) -> Iterator[Block]:
    yield blocks.opening(_("Validation"), title, _("Build-ups that the model was fitted to flatter it."))
    for start in range(0, len(comparisons), 2):
        row: list[Cell] = [_plot(compared) for compared in comparisons[start : start + 2]]
        yield blocks.columns([*row, ""][:2])
