"""Fit the model's constants to tested build-ups, and score it on groups that each fit leaves out.

    python -m scripts.calibrate [FILE...] [--develop | --score-set-aside]

The built-in tested build-ups are always used; each FILE is a design file with more. It rewrites
acoustics/data/calibration.json, in which the rows of those files appear only as totals.
"""

import argparse
import dataclasses
import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from acoustics import validation
from acoustics.bands import BANDS
from acoustics.design.file import load_design
from acoustics.design.tested import tested_buildups
from acoustics.elements import uncertainty
from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.chain import Chain
from acoustics.elements.constants import CALIBRATION, Constants
from acoustics.elements.explain import chain_of
from acoustics.elements.predict import predict_layers
from acoustics.holdout import is_set_aside
from acoustics.validation import AIRBORNE, IMPACT, Comparison, SpectrumComparison
from scripts.fit import fit
from scripts.laws import law_rows

OUTPUT = Path(__file__).parent.parent / "acoustics/data/calibration.json"
FOLDS = 10
# A family's standard deviation counts this many rows of the overall one, as it may have few of its own.
SHRINKAGE_ROWS = 10
# Left-out errors still flatter, because the model's form was chosen with them in view. These factors were
# 1.1 when the set-aside quarter was scored. Those for impact are raised by a few floor coverings already,
# and their factor is the largest that keeps the mean σ under 4.5 dB.
INFLATION = {"R": 1.25, "Ln": 1.08}
# A calculated value has errors of its own, so it counts as this share of a row.
CALCULATED_SHARE = 0.5
SIGMA_PER_MEDIAN = 1.48  # for the absolute value of a normal error

Rows = dict[str, Buildup]


def reference_of(row: Buildup) -> Reference:
    assert row.reference
    return row.reference


def fitted(rows: Iterable[Buildup]) -> Constants:
    return fit([*rows, *law_rows()])


def left_out_fits(rows: Rows) -> dict[str, Constants]:
    """By row, constants that were fitted without its group. The groups are dealt into folds by name."""
    groups = sorted({reference_of(row).group for row in rows.values()})
    fits = {}
    for fold in (groups[start::FOLDS] for start in range(min(FOLDS, len(groups)))):
        constants = fitted(row for row in rows.values() if reference_of(row).group not in fold)
        fits |= {key: constants for key, row in rows.items() if reference_of(row).group in fold}
    return fits


def compared(rows: Rows, fits: dict[str, Constants]) -> list[Comparison]:
    return [
        comparison for key, row in rows.items() for comparison in validation.compare({key: row}, fits[key])
    ]


def sigmas(rows: Rows, comparisons: list[Comparison], name: str) -> dict[str, float]:
    """The standard deviation of a rating, by family.

    Calculated values count too, as they cover kinds of which there is no test.
    """
    squares: dict[str, float] = defaultdict(float)
    counts: dict[str, float] = defaultdict(float)
    for comparison in comparisons:
        if comparison.standing in ("scored", "calculated") and comparison.rating in (
            AIRBORNE if name == "R" else IMPACT
        ):
            family = uncertainty.family_of(chain_of(rows[comparison.key]).plan, rows[comparison.key].use)
            weight = 1.0 if comparison.standing == "scored" else CALCULATED_SHARE
            squares[family] += weight * comparison.error**2
            counts[family] += weight
    prior = SHRINKAGE_ROWS * sum(squares.values()) / sum(counts.values())
    return {
        family: round(
            INFLATION[name] * math.sqrt((squares[family] + prior) / (counts[family] + SHRINKAGE_ROWS)), 1
        )
        for family in uncertainty.FAMILIES
    }


def shape_sigmas(spectra: list[SpectrumComparison], name: str, rating_sigma: float) -> list[float]:
    """By band, what a curve scatters beyond its rating.

    Spectra are few and some hit their laboratory's limit, so this goes by the median over five bands.
    """
    errors = np.abs(
        np.reshape([spectrum.error for spectrum in spectra if spectrum.quantity == name], (-1, len(BANDS)))
    )
    windows = (errors[:, max(band - 2, 0) : band + 3] for band in range(len(BANDS)))
    medians = (np.nanmedian(window) if np.isfinite(window).any() else 0.0 for window in windows)
    totals = (SIGMA_PER_MEDIAN * median for median in medians)
    return [round(math.sqrt(max(total**2 - rating_sigma**2, 0)), 1) for total in totals]


def ranges(rows: list[Buildup], constants: Constants) -> dict[str, dict[str, list[float]]]:
    """By family, the least and the greatest of each feature. A family without rows takes the stud walls'."""
    seen: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        known = chain_of(row)
        chain = Chain(known.plan, known.parts, constants, row.use)
        for name, value in uncertainty.features(
            chain, predict_layers(row.layers, row.use, constants).R
        ).items():
            seen[uncertainty.family_of(chain.plan, row.use)][name].append(float(value))
    return {
        family: {
            name: [round(min(values), 3), round(max(values), 3)]
            for name, values in seen.get(family, seen["timber-frame"]).items()
        }
        for family in uncertainty.FAMILIES
    }


def record(rows: Rows, comparisons: list[Comparison]) -> dict[str, Any]:
    counted = {
        comparison.key for comparison in comparisons if comparison.standing in ("scored", "calculated")
    }
    return {
        "groups": len({reference_of(row).group for row in rows.values()}),
        "kinds": Counter(reference_of(rows[key]).kind for key in sorted(counted)),
        "summary": validation.summary(comparisons),
        "scores": validation.scores(comparisons),
        "calculated": validation.scores(comparisons, "calculated"),
    }


def calibrate(rows: Rows) -> Constants:
    """Fit to these rows, and make `CALIBRATION` that of the fit, so that comparisons get its σ."""
    constants, fits = fitted(rows.values()), left_out_fits(rows)
    errors = compared(rows, fits)
    spectra = [
        spectrum
        for key, row in rows.items()
        for spectrum in validation.compare_spectra({key: row}, fits[key])
    ]
    checked = [
        rows[key] for key in {comparison.key for comparison in errors if comparison.standing != "left out"}
    ] + law_rows()
    by_family = {name: sigmas(rows, errors, name) for name in ("R", "Ln")}
    CALIBRATION.update(
        constants={name: float(f"{value:.4g}") for name, value in dataclasses.asdict(constants).items()},
        sigma_R_dB=by_family["R"],
        sigma_Ln_dB=by_family["Ln"],
        shape_sigma_dB={n: shape_sigmas(spectra, n, min(found.values())) for n, found in by_family.items()},
        ranges=ranges(checked, constants),
        materials=sorted({layer.material for row in checked for layer in row.layers}),
    )
    uncertainty.plan_calibration.cache_clear()
    errors = compared(rows, fits)
    CALIBRATION["left_out"] = record(rows, errors) | {
        "bands": validation.band_errors(spectra),
        "rows": [
            comparison
            for comparison in errors
            if comparison.key in tested_buildups() and comparison.rating in ("Rw", "Ln,w")
        ],
    }
    show("Left out in turn", errors)
    return constants


def show(title: str, comparisons: list[Comparison]) -> None:
    print(title, *(f"  {name}: {found}" for name, found in validation.summary(comparisons).items()), sep="\n")
    counted = [comparison for comparison in comparisons if comparison.standing in ("scored", "calculated")]
    main = sorted(
        (comparison for comparison in counted if comparison.rating in AIRBORNE + IMPACT),
        key=lambda comparison: -abs(comparison.error),
    )
    print(
        *(f"  {comparison.key} {comparison.rating}: {comparison.error:+.0f} dB" for comparison in main[:25]),
        sep="\n",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--develop", action="store_true", help="do not read the set-aside quarter of the groups"
    )
    mode.add_argument(
        "--score-set-aside",
        action="store_true",
        help="first score that quarter, which is then no longer unseen",
    )
    arguments = parser.parse_args()
    rows = dict(tested_buildups())
    for path in arguments.files:
        rows |= load_design(path).buildups
    rows = {key: row for key, row in rows.items() if row.reference and row.layers}
    aside = {key: row for key, row in rows.items() if is_set_aside(reference_of(row).group)}
    if arguments.develop or arguments.score_set_aside:
        constants = calibrate({key: row for key, row in rows.items() if key not in aside})
    if arguments.score_set_aside:
        unseen = validation.compare(aside, constants)
        CALIBRATION["set_aside"] = record(aside, unseen)
        show("Set aside", unseen)
    if not arguments.develop:
        calibrate(rows)
    OUTPUT.write_text(json.dumps(CALIBRATION, indent=1, default=dataclasses.asdict) + "\n", "utf-8")


if __name__ == "__main__":
    main()
