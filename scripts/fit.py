"""Robust least squares for the model's constants.

Every miss is divided by the error that a good model would still make. The misses of one test series share
a part, so a series tells trends better than levels. Each source has an offset of its own, which is fitted
and then dropped: measurements set the level, since their offsets are the dearest.
"""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from acoustics import validation
from acoustics.bands import RATED, Array
from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.constants import Constants
from acoustics.elements.predict import predict_layers
from acoustics.ratings import Sound, highest_shift, reference_curve, unrounded, weighted_unrounded

FIELDS = dataclasses.fields(Constants)


class Trust(NamedTuple):
    """Standard deviations in dB, all assumed."""

    row: float  # of one result, about its series
    series: float  # of a series, about its source
    source: float


TRUST = {
    "measured": Trust(1.5, 1.2, 0.5),
    "assessed": Trust(1.7, 1.4, 0.6),
    "declared": Trust(1.7, 1.7, 1.0),
    "calculated": Trust(2.0, 1.8, 0.8),
    "law": Trust(0.8, 0.6, 0.1),
    "standard": Trust(0.4, 0.3, 0.01),  # a law that the model has to meet within 2 dB
}
# Impact levels of timber floors were measured in too few laboratories to set the level alone, so there the
# offsets are held tighter. Left-out floors then come out less hopeful.
IMPACT_OFFSET_SHARE = 0.5
# How much less a rating with an adaptation term, and one band of a spectrum, count than the rating.
WITH_TERM, BY_BAND = 1.6, 4.0
# A miss counts ever less beyond this, in dB.
OUTLIER_DB = 4.0
NUDGE = 1e-4


def source_of(reference: Reference) -> str:
    """Groups are named after their source, as in "dataholz-gdmnxn06"."""
    return reference.group.partition("-")[0]


def trust_in(reference: Reference) -> Trust:
    return TRUST.get(reference.kind, TRUST["declared"])


def constants_of(steps: Array) -> Constants:
    """Each constant `steps` spreads away from its prior. Several rows of steps give columns, as a batch."""
    values = zip(FIELDS, steps.tolist() if steps.ndim == 1 else steps.T[:, :, None], strict=True)
    return Constants(**{f.name: f.default * f.metadata["spread"] ** step for f, step in values})


def smooth_rating(spectrum: Array, name: str) -> Array:
    """One of `validation.RATINGS` without its rounding. The fraction that it drops is 0.5 dB on average."""
    sound, base, term = validation.RATINGS[name]
    if base == "IIC":
        surplus = (reference_curve(0, "impact") - spectrum)[..., RATED]
        return 110 + np.minimum(highest_shift(surplus, 32) - 0.5, surplus.min(axis=-1) + 8)
    if term or base == "STC":
        return unrounded(spectrum, sound, term or "STC")
    return weighted_unrounded(spectrum, sound) + (-0.5 if sound == "airborne" else 0.5)


def misses(row: Buildup, constants: Constants) -> Iterator[tuple[Sound, str, Array]]:
    """Predicted less tested in dB, for a batch of constants. IIC is turned round, to run like Ln,w."""
    assert row.reference
    element = predict_layers(row.layers, row.use, constants)
    spectra = {"airborne": element.R, "impact": element.Ln}
    for name, value, standing in validation.tested_values(row.reference):
        sound = validation.RATINGS[name][0]
        if standing != "left out" and (sound == "airborne" or row.horizontal):
            error = (smooth_rating(spectra[sound], name) - value) * (-1 if name == "IIC" else 1)
            if standing == "lower bound":
                yield sound, "bound", np.minimum(error, 0)
            else:
                yield sound, name, error
    for compared in validation.compare_spectra({"": row}, constants):
        for error in compared.error.T[np.isfinite(compared.tested)]:
            yield "airborne" if compared.quantity == "R" else "impact", "band", error


class Fit:
    """The unknowns are the constants, then the offsets; each is in units of its prior's spread."""

    def __init__(self, rows: Sequence[Buildup]) -> None:
        self.rows = rows
        references = [row.reference for row in rows if row.reference]
        self.offsets = sorted({(source_of(r), r.kind, s) for r in references for s in ("airborne", "impact")})
        self.size = len(FIELDS) + len(self.offsets)

    def series(self, steps: Array) -> Iterator[tuple[str, Array]]:
        """By group, the weighted misses. Each row of `steps` gives a column."""
        constants = constants_of(steps[:, : len(FIELDS)])
        offsets = dict(zip(self.offsets, steps.T[len(FIELDS) :], strict=True))
        found = defaultdict(list)
        for row in self.rows:
            reference = row.reference
            assert reference
            trust = trust_in(reference)
            for sound, name, error in misses(row, constants):
                if name not in ("bound", "band"):
                    spread = trust.source * (IMPACT_OFFSET_SHARE if sound == "impact" else 1)
                    error = error - spread * offsets[source_of(reference), reference.kind, sound]
                error = np.broadcast_to(error, len(steps))
                found[reference.group, trust, name].append(error / (1 + (error / OUTLIER_DB) ** 2) ** 0.25)
        for (group, trust, name), listed in found.items():
            errors = np.array(listed)
            if name not in ("bound", "band"):
                # Whitens errors that share a part: generalised least squares with a random effect.
                shared = 1 - 1 / math.hypot(1, math.sqrt(len(errors)) * trust.series / trust.row)
                errors = errors - shared * errors.mean(axis=0)
            yield group, errors / trust.row / (BY_BAND if name == "band" else WITH_TERM if "+" in name else 1)

    def residuals(self, steps: Array) -> Array:
        if steps.ndim == 1:
            return self.residuals(steps[None])[:, 0]
        return np.concatenate([steps.T, *(errors for _, errors in self.series(steps))])

    def slopes(self, steps: Array) -> Array:
        """The Jacobian of the residuals, by forward differences in one batch."""
        found = self.residuals(np.vstack([steps, steps + NUDGE * np.eye(len(steps))]))
        return (found[:, 1:] - found[:, :1]) / NUDGE

    def solve(self) -> Array:
        """Always from the priors, so that rows which are left out have no part in the result."""
        return least_squares(self.residuals, np.zeros(self.size), self.slopes, ftol=2e-3, max_nfev=25).x


def fit(rows: Sequence[Buildup]) -> Constants:
    return constants_of(Fit(rows).solve()[: len(FIELDS)])
