"""Fit the model's constants to tested build-ups, and score it with each group left out in turn.

    python -m scripts.calibrate [FILE...]

The built-in tested build-ups are always used; each FILE is a design file with more. It rewrites
acoustics/data/calibration.json, in which the rows of those files appear only as totals.
"""

import argparse
import dataclasses
import json
import math
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from acoustics import validation
from acoustics.design.file import load_design
from acoustics.design.tested import tested_buildups
from acoustics.elements import uncertainty
from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.constants import Constants
from acoustics.elements.explain import chain_of
from acoustics.elements.layer import Layer
from acoustics.elements.predict import predict_layers
from acoustics.elements.published import dolezal
from acoustics.ratings import unrounded, weighted_unrounded

OUTPUT = Path(__file__).parent.parent / "acoustics/data/calibration.json"
FIELDS = dataclasses.fields(Constants)
# The error that a good model would still make, in dB, by which each miss is divided.
EXPECTED_DB = {"Rw": 1.5, "Ln,w": 1.5, "STC": 2.0}
EXPECTED_WITH_TERM_DB, EXPECTED_BY_BAND_DB = 2.5, 5.0
# A family's standard deviation counts this many rows of the overall one, as it has few of its own.
SHRINKAGE_ROWS = 5
NUDGE = 1e-4


def mass_law_rows() -> dict[str, Buildup]:
    """Bare panels by published mass laws: they steer the fit where no row does, and are never scored."""
    rows = {}
    for use, thickness in (("wall", 80), ("wall", 140), ("floor", 140), ("floor", 200), ("floor", 280)):
        layer = Layer(material="clt", thickness_mm=thickness)
        mass = layer.total_mass_kg_m2
        ratings = {"Rw": dolezal.clt_wall_Rw(mass)}
        if use == "floor":
            ratings = {"Rw": dolezal.clt_floor_Rw(mass), "Lnw": 128 - 22 * math.log10(mass)}
        reference = Reference(ratings=ratings, group=f"mass-law-{use}")
        rows[f"{use}-{thickness}"] = Buildup(use=use, layers=(layer,), reference=reference)
    return rows


def constants_of(steps: np.ndarray) -> Constants:
    """Each constant `steps` spreads away from its prior. Several rows of steps give columns, as a batch."""
    values = zip(FIELDS, steps.tolist() if steps.ndim == 1 else steps.T[:, :, None], strict=True)
    return Constants(**{f.name: f.default * f.metadata["spread"] ** step for f, step in values})


def misses(buildup: Buildup, constants: Constants) -> list[np.ndarray]:
    """Each miss of one build-up over its expected error, for a batch of constants."""
    element, reference = predict_layers(buildup.layers, buildup.use, constants), buildup.reference
    found = []
    for name, value, standing in validation.tested_values(reference):
        sound, base, term = validation.RATINGS[name]
        if standing == "left out":
            continue
        spectrum = element.R if sound == "airborne" else element.Ln
        if term or base == "STC":
            predicted = unrounded(spectrum, sound, term or "STC")
        else:  # the fraction that ISO 717 drops is half a decibel on average
            predicted = weighted_unrounded(spectrum, sound) + (-0.5 if sound == "airborne" else 0.5)
        error = (predicted - value) / EXPECTED_DB.get(name, EXPECTED_WITH_TERM_DB)
        found.append(np.minimum(error, 0) if standing == "lower bound" else error)
    for compared in validation.compare_spectra({"": buildup}, constants):
        found += list(np.nan_to_num(compared.error.T / EXPECTED_BY_BAND_DB))
    return found


def residuals(steps: np.ndarray, rows: list[Buildup]) -> np.ndarray:
    """Several rows of `steps` give a column each.

    Misses count ever less beyond the expected error, and a large group less than its size.
    """
    if steps.ndim == 1:
        return residuals(steps[None], rows)[:, 0]
    constants, sizes = constants_of(steps), Counter(row.reference.group for row in rows)
    parts = [steps.T]
    for row in rows:
        errors = np.reshape(misses(row, constants), (-1, len(steps)))
        parts.append(errors / (1 + errors**2 / 4) ** 0.25 / sizes[row.reference.group] ** 0.25)
    return np.concatenate(parts)


def slopes(steps: np.ndarray, rows: list[Buildup]) -> np.ndarray:
    """The Jacobian of the residuals, by forward differences in one batch."""
    found = residuals(np.vstack([steps, steps + NUDGE * np.eye(len(steps))]), rows)
    return (found[:, 1:] - found[:, :1]) / NUDGE


def fit(rows: list[Buildup]) -> Constants:
    """Always from the priors, so that a group that is left out has no part in the result."""
    solution = least_squares(
        residuals,
        np.zeros(len(FIELDS)),
        slopes,
        args=([*rows, *mass_law_rows().values()],),
        ftol=1e-3,
        max_nfev=30,
    )
    return constants_of(solution.x)


def sigmas(
    rows: dict[str, Buildup], comparisons: list[validation.Comparison], rating: str
) -> dict[str, float]:
    errors = defaultdict(list)
    for comparison in comparisons:
        if comparison.standing == "scored" and comparison.rating == rating:
            row = rows[comparison.key]
            errors[uncertainty.family_of(chain_of(row).plan, row.use)].append(comparison.error**2)
    overall = np.mean([square for squares in errors.values() for square in squares])
    return {
        family: round(
            math.sqrt(
                (sum(errors[family]) + SHRINKAGE_ROWS * overall) / (len(errors[family]) + SHRINKAGE_ROWS)
            ),
            1,
        )
        for family in uncertainty.FAMILIES
    }


def ranges(rows: list[Buildup], constants: Constants) -> dict[str, dict[str, list[float]]]:
    seen = defaultdict(lambda: defaultdict(list))
    for row in rows:
        chain = chain_of(row)
        R = predict_layers(row.layers, row.use, constants).R
        for name, value in uncertainty.features(chain, R).items():
            seen[uncertainty.family_of(chain.plan, row.use)][name].append(float(value))
    return {
        family: {name: [round(min(values), 3), round(max(values), 3)] for name, values in by_name.items()}
        for family, by_name in sorted(seen.items())
    }


def left_out_spectra(
    rows: dict[str, Buildup], fits: dict[str, Constants]
) -> list[validation.SpectrumComparison]:
    """`fits` has, by group, the constants that were fitted without it."""
    return [
        compared
        for key, row in rows.items()
        for compared in validation.compare_spectra({key: row}, fits[row.reference.group])
    ]


def band_errors(rows: dict[str, Buildup], fits: dict[str, Constants], name: str) -> dict[str, object]:
    """The left-out errors of "R" or of "Ln", by band."""
    found = validation.band_errors(left_out_spectra(rows, fits))[name]
    return {"count": found.pop("count")} | {
        statistic: {int(band): error for band, error in by_band.items()}
        for statistic, by_band in found.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE")
    rows = dict(tested_buildups())
    for path in parser.parse_args().files:
        rows |= load_design(path).buildups
    rows = {key: row for key, row in rows.items() if row.reference and row.layers}
    groups = sorted({row.reference.group for row in rows.values()})
    with ProcessPoolExecutor() as pool:
        subsets = [
            [row for row in rows.values() if row.reference.group != group] for group in [None, *groups]
        ]
        fitted, *others = pool.map(fit, subsets)
    fits = dict(zip(groups, others, strict=True))
    left_out = [
        c for key, row in rows.items() for c in validation.compare({key: row}, fits[row.reference.group])
    ]
    spectra = left_out_spectra(rows, fits)
    scored = {c.key for c in left_out if c.standing == "scored"}
    checked = {c.key for c in left_out if c.standing != "left out"}
    calibration = {
        "constants": {name: float(f"{value:.4g}") for name, value in dataclasses.asdict(fitted).items()},
        "sigma_R_dB": sigmas(rows, left_out, "Rw"),
        "sigma_Ln_dB": sigmas(rows, left_out, "Ln,w"),
        "ranges": ranges([*(rows[key] for key in checked), *mass_law_rows().values()], fitted),
        "materials": sorted({layer.material for key in checked for layer in rows[key].layers}),
        "left_out": {
            "groups": len(groups),
            "kinds": Counter(rows[key].reference.kind for key in sorted(scored)),
            "scores": validation.scores(left_out),
            "bands": {name: band_errors(rows, fits, name) for name in ("R", "Ln")},
            "rows": [c for c in left_out if c.key in tested_buildups() and c.rating in ("Rw", "Ln,w")],
        },
    }
    OUTPUT.write_text(json.dumps(calibration, indent=1, default=dataclasses.asdict) + "\n", "utf-8")
    for family, by_rating in validation.scores(left_out).items():
        print(
            family,
            *(f"  {name}: {s.mean_absolute} ({s.bias:+}, n={s.count})" for name, s in by_rating.items()),
        )
    print(*(f"{c.title}: {c.mean_absolute:.1f} dB over its bands" for c in spectra), sep="\n")
    worst = sorted((c for c in left_out if c.standing == "scored"), key=lambda c: -abs(c.error))
    print(*(f"{c.key} {c.rating}: {c.error:+.0f} dB" for c in worst[:25]), sep="\n")


if __name__ == "__main__":
    main()
