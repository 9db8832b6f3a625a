"""``cltweb validate``: the prediction against tested build-ups."""

import argparse
import dataclasses
import json
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from acoustics.bands import round_half_up
from acoustics.design.file import load_design
from acoustics.design.tested import tested_buildups
from acoustics.elements.constants import CALIBRATION
from acoustics.schema import InputError
from acoustics.validation import (
    Comparison,
    Score,
    SpectrumComparison,
    Summary,
    band_errors,
    compare,
    compare_spectra,
    scores,
    summary,
)

_SHOWN_BANDS = ("63", "125", "250", "500", "1000", "2000", "4000")
_SOUNDS = {
    "airborne": "Rw or STC",
    "impact": "Ln,w or IIC",
    "calculated airborne": "Rw or STC, calculated rows",
    "calculated impact": "Ln,w or IIC, calculated rows",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="design files whose build-ups have a reference"
    )
    parser.add_argument("--json", action="store_true", help="print every comparison as JSON")
    parser.add_argument(
        "--plot", metavar="OUT.pdf", type=Path, help="draw each measured spectrum with its prediction"
    )


def _table(title: str, found: dict[str, dict[str, Score]], bands: Mapping[str, Any]) -> Iterator[str]:
    yield f"{title}\n{'Family':<20}{'Rating':<20}{'Rows':>5}{'Mean |error|':>14}{'Bias':>7}{'Largest':>9}"
    for family, by_rating in found.items():
        for rating, score in by_rating.items():
            figures = f"{score.count:>5}{score.mean_absolute:>14.1f}{score.bias:>+7.1f}{score.largest:>9.0f}"
            yield f"{family:<20}{rating:<20}{figures}"
    if measured := {name: errors for name, errors in bands.items() if errors["count"]}:
        yield f"\n{'Mean |error| at Hz':<26}" + "".join(f"{band:>7}" for band in _SHOWN_BANDS)
        for name, errors in measured.items():
            cells = (errors["mean_absolute"].get(band, "–") for band in _SHOWN_BANDS)
            yield f"{name}, {errors['count']} measured".ljust(26) + "".join(f"{cell:>7}" for cell in cells)


def _summary(found: Mapping[str, Summary]) -> Iterator[str]:
    yield f"\n{'':<34}{'Rows':>5}{'Mean |error|':>14}{'Too hopeful':>13}{'Within 2 σ':>12}{'Mean σ':>8}"
    for name, total in found.items():
        error, optimism, sigma = round_half_up([total.mean_absolute, total.optimism, total.mean_sigma], 1)
        figures = f"{error:>14.1f}{optimism:>+13.1f}{total.within_two_sigma:>12.0%}{sigma:>8.1f}"
        yield f"{_SOUNDS[name]:<34}{total.count:>5}{figures}"


def _bounds(comparisons: list[Comparison]) -> Iterator[str]:
    if bounds := [row for row in comparisons if row.standing == "lower bound" and row.rating == "Rw"]:
        below = [f"{row.key} ({row.error:+.0f} dB)" for row in bounds if row.error < 0]
        yield f"\nOf {len(bounds)} lower bounds of Rw, the prediction is below: {', '.join(below) or 'none'}"


def _recorded() -> Iterator[str]:
    recorded = CALIBRATION["left_out"]
    found = {
        family: {name: Score(**score) for name, score in by_rating.items()}
        for family, by_rating in recorded["scores"].items()
    }
    title = "\nAs recorded at calibration, over all its tests, each group predicted by a fit without it."
    yield from _table(title, found, recorded["bands"])
    yield "\nAs recorded for the groups that were set aside until the model’s form was fixed."
    yield from _summary(
        {name: Summary(**total) for name, total in CALIBRATION["set_aside"]["summary"].items()}
    )


def _plot(spectra: list[SpectrumComparison], output: Path, inputs: list[str]) -> None:
    if not spectra:
        raise InputError("--plot needs a FILE in which a laboratory reference has an R or Ln spectrum")
    from cltweb.cli.pdf_output import prepare

    prepare(output, inputs)
    from cltweb.reports import pdf

    output.write_bytes(pdf.validation(spectra, date.today()))


def _as_json(comparisons: list[Comparison], spectra: list[SpectrumComparison]) -> str:
    data = {
        "families": scores(comparisons),
        "rows": comparisons,
        "left_out": CALIBRATION["left_out"]["scores"],
        "calculated": scores(comparisons, "calculated"),
        "summary": summary(comparisons),
        "set_aside": CALIBRATION["set_aside"],
        "bands": band_errors(spectra),
    }
    return json.dumps(data, indent=1, default=dataclasses.asdict)


def _as_lines(comparisons: list[Comparison], spectra: list[SpectrumComparison]) -> Iterator[str]:
    tested = scores(comparisons)
    if tested or spectra:
        title = "Predicted less tested, in dB. Rows that the model was fitted to flatter it."
        yield from _table(title, tested, band_errors(spectra))
    if calculated := scores(comparisons, "calculated"):
        yield from _table("\nAgainst calculated values, which are no tests.", calculated, {})
    if totals := summary(comparisons):
        yield from _summary(totals)
    yield from _bounds(comparisons)


def run(arguments: argparse.Namespace) -> int:
    sources = [load_design(path).buildups for path in arguments.files] or [tested_buildups()]
    comparisons = [comparison for buildups in sources for comparison in compare(buildups)]
    spectra = [comparison for buildups in sources for comparison in compare_spectra(buildups)]
    if not (comparisons or spectra):
        raise InputError("no build-up has both layers and a reference with laboratory results or R'w")
    if arguments.plot:
        _plot(spectra, arguments.plot, arguments.files)
    if arguments.json:
        print(_as_json(comparisons, spectra))
        return 0
    lines = list(_as_lines(comparisons, spectra))
    if not arguments.files:
        lines += _recorded()
    print(*lines, sep="\n")
    return 0
