"""``cltweb validate``: the prediction against tested build-ups."""

import argparse
import dataclasses
import json
from collections.abc import Iterator

from acoustics.design.file import load_design
from acoustics.design.tested import tested_buildups
from acoustics.elements.constants import CALIBRATION
from acoustics.schema import InputError
from acoustics.validation import Score, compare, scores


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="design files whose build-ups have a reference"
    )
    parser.add_argument("--json", action="store_true", help="print every comparison as JSON")


def _table(title: str, found: dict[str, dict[str, Score]]) -> Iterator[str]:
    yield f"{title}\n{'Family':<20}{'Rating':<20}{'Rows':>5}{'Mean |error|':>14}{'Bias':>7}{'Largest':>9}"
    for family, by_rating in found.items():
        for rating, s in by_rating.items():
            figures = f"{s.count:>5}{s.mean_absolute:>14.1f}{s.bias:>+7.1f}{s.largest:>9.0f}"
            yield f"{family:<20}{rating:<20}{figures}"


def run(arguments: argparse.Namespace) -> int:
    sources = [load_design(path).buildups for path in arguments.files] or [tested_buildups()]
    comparisons = [comparison for buildups in sources for comparison in compare(buildups)]
    if not comparisons:
        raise InputError("no build-up has both layers and a reference with laboratory ratings or R'w")
    found = scores(comparisons)
    if arguments.json:
        data = {"families": found, "rows": comparisons, "left_out": CALIBRATION["left_out"]["scores"]}
        print(json.dumps(data, indent=1, default=dataclasses.asdict))
        return 0
    print(
        *_table("Predicted less tested, in dB. Rows that the model was fitted to flatter it.", found),
        sep="\n",
    )
    if bounds := [c for c in comparisons if c.standing == "lower bound" and c.rating == "Rw"]:
        below = [f"{c.key} ({c.error:+.0f} dB)" for c in bounds if c.error < 0]
        print(f"\nOf {len(bounds)} lower bounds of Rw, the prediction is below: {', '.join(below) or 'none'}")
    if not arguments.files:
        recorded = CALIBRATION["left_out"]["scores"]
        left_out = {family: {name: Score(**s) for name, s in by.items()} for family, by in recorded.items()}
        print(
            *_table(
                "\nAs recorded at calibration, over all its rows, each group left out in turn.", left_out
            ),
            sep="\n",
        )
    return 0
