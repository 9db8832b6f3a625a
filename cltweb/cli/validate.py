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
        for rating, s in by_rating.items():
            figures = f"{s.count:>5}{s.mean_absolute:>14.1f}{s.bias:>+7.1f}{s.largest:>9.0f}"
            yield f"{family:<20}{rating:<20}{figures}"
    if measured := {name: errors for name, errors in bands.items() if errors["count"]}:
        yield f"\n{'Mean |error| at Hz':<26}" + "".join(f"{band:>7}" for band in _SHOWN_BANDS)
        for name, errors in measured.items():
            cells = (errors["mean_absolute"].get(band, "–") for band in _SHOWN_BANDS)
            yield f"{name}, {errors['count']} measured".ljust(26) + "".join(f"{cell:>7}" for cell in cells)


def _summary(found: Mapping[str, Summary]) -> Iterator[str]:
    yield f"\n{'':<34}{'Rows':>5}{'Mean |error|':>14}{'Too hopeful':>13}{'Within 2 σ':>12}{'Mean σ':>8}"
    for name, s in found.items():
        error, optimism, sigma = round_half_up([s.mean_absolute, s.optimism, s.mean_sigma], 1)
        figures = f"{error:>14.1f}{optimism:>+13.1f}{s.within_two_sigma:>12.0%}{sigma:>8.1f}"
        yield f"{_SOUNDS[name]:<34}{s.count:>5}{figures}"


def _bounds(comparisons: list[Comparison]) -> Iterator[str]:
    if bounds := [c for c in comparisons if c.standing == "lower bound" and c.rating == "Rw"]:
        below = [f"{c.key} ({c.error:+.0f} dB)" for c in bounds if c.error < 0]
        yield f"\nOf {len(bounds)} lower bounds of Rw, the prediction is below: {', '.join(below) or 'none'}"


def _recorded() -> Iterator[str]:
    recorded = CALIBRATION["left_out"]
    found = {
        family: {name: Score(**s) for name, s in by.items()} for family, by in recorded["scores"].items()
    }
    title = "\nAs recorded at calibration, over all its tests, each group predicted by a fit without it."
    yield from _table(title, found, recorded["bands"])
    yield "\nAs recorded for the groups that were set aside until the model’s form was fixed."
    yield from _summary({name: Summary(**s) for name, s in CALIBRATION["set_aside"]["summary"].items()})


def run(arguments: argparse.Namespace) -> int:
    sources = [load_design(path).buildups for path in arguments.files] or [tested_buildups()]
    comparisons = [comparison for buildups in sources for comparison in compare(buildups)]
    spectra = [comparison for buildups in sources for comparison in compare_spectra(buildups)]
    if not (comparisons or spectra):
        raise InputError("no build-up has both layers and a reference with laboratory results or R'w")
    if arguments.plot:
        if not spectra:
            raise InputError("--plot needs a FILE in which a laboratory reference has an R or Ln spectrum")
        from cltweb.cli.pdf_output import prepare

        prepare(arguments.plot, arguments.files)
        from cltweb.reports import pdf

        arguments.plot.write_bytes(pdf.validation(spectra, date.today()))
    found, bands = scores(comparisons), band_errors(spectra)
    calculated, totals = scores(comparisons, "calculated"), summary(comparisons)
    if arguments.json:
        data = {"families": found, "rows": comparisons, "left_out": CALIBRATION["left_out"]["scores"]}
        data |= {"calculated": calculated, "summary": totals, "set_aside": CALIBRATION["set_aside"]}
        print(json.dumps(data | {"bands": bands}, indent=1, default=dataclasses.asdict))
        return 0
    title = "Predicted less tested, in dB. Rows that the model was fitted to flatter it."
    recorded = () if arguments.files else _recorded()
    tests = _table(title, found, bands) if found or spectra else ()
    apart = _table("\nAgainst calculated values, which are no tests.", calculated, {}) if calculated else ()
    print(*tests, *apart, *(_summary(totals) if totals else ()), *_bounds(comparisons), *recorded, sep="\n")
    return 0
