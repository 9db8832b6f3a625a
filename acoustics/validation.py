"""Predictions against what tests found."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict

import numpy as np

from acoustics.bands import BANDS, Array
from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.constants import FITTED, Constants
from acoustics.elements.predict import predict_layers
from acoustics.ratings import rate

# By rating: its sound, its base and term in a reference, and its term among our ratings.
RATINGS = {
    "Rw": ("airborne", "Rw", None),
    "Rw + Ctr": ("airborne", "Rw", "Ctr"),
    "Rw + C50-3150": ("airborne", "Rw", "C50_3150"),
    "STC": ("airborne", "STC", None),
    "Ln,w": ("impact", "Lnw", None),
    "IIC": ("impact", "IIC", None),
    "Ln,w + CI": ("impact", "Lnw", "CI"),
    "Ln,w + CI,50-2500": ("impact", "Lnw", "CI50_2500"),
}
ALL = "all"
# The main ratings of the two sounds.
AIRBORNE, IMPACT = ("Rw", "STC"), ("Ln,w", "IIC")
# How a result may be used: as it is, as a value that the laboratory result is at least, apart from the
# tests because it was itself calculated, or not at all.
Standing = Literal["scored", "lower bound", "calculated", "left out"]


@dataclass(frozen=True)
class Comparison:
    key: str
    family: str
    rating: str
    predicted: float
    tested: float
    standing: Standing
    sigma_dB: float = 0.0  # of the prediction's main rating

    @property
    def error(self) -> float:
        return self.predicted - self.tested

    @property
    def optimism(self) -> float:
        """By how much the prediction is better than the test. Only for Ln,w is lower better."""
        return -self.error if self.rating.startswith("Ln") else self.error


@dataclass(frozen=True, eq=False)
class SpectrumComparison:
    title: str
    quantity: str  # "R" or "Ln"
    predicted: Array
    tested: Array  # NaN in the bands that the test lacks

    @property
    def error(self) -> Array:
        return self.predicted - self.tested

    @property
    def mean_absolute(self) -> float:
        return float(np.nanmean(np.abs(self.error)))


@dataclass(frozen=True)
class Score:
    count: int
    mean_absolute: float
    bias: float
    root_mean_square: float
    largest: float


@dataclass(frozen=True)
class Summary:
    """The main ratings of one sound together, and whether their σ is honest."""

    count: int
    mean_absolute: float
    optimism: float  # the mean; above 0 the predictions are better than the tests
    within_two_sigma: float  # a share
    mean_sigma: float


def tested_values(reference: Reference) -> Iterator[tuple[str, float, Standing]]:
    """Each of `RATINGS` that a reference gives. A site's R'w is a lower bound of Rw."""
    given = dict(reference.ratings)
    if reference.setting == "field":
        given = {"Rw": given.get("Rw_apparent")}
    for name, (_sound, base, term) in RATINGS.items():
        value, addition = given.get(base), given.get(term) if term else 0
        if value is None or addition is None:
            continue
        standing: Standing = "scored"
        if {base, term} & set(reference.doubtful):
            standing = "left out"
        elif reference.kind == "calculated":
            standing = "calculated"
        elif reference.setting == "field" or base in reference.lower_bound:
            standing = "lower bound"
        yield name, value + addition, standing


def compare(buildups: Mapping[str, Buildup], constants: Constants = FITTED) -> list[Comparison]:
    """The model alone, whatever is `measured`, against every build-up that has layers and a `reference`."""
    found = []
    for key, buildup in buildups.items():
        if not (buildup.reference and buildup.layers):
            continue
        element = predict_layers(buildup.layers, buildup.use, constants)
        rated = {"airborne": rate(element.R, "airborne")}
        if buildup.horizontal:
            rated["impact"] = rate(element.Ln, "impact")
        for name, value, standing in tested_values(buildup.reference):
            sound, base, term = RATINGS[name]
            if ratings := rated.get(sound):
                predicted = ratings.get(base, ratings["weighted"]) + (ratings[term] if term else 0)
                family = buildup.reference.family or "other"
                sigma = round(float(element.sigma_R_dB if sound == "airborne" else element.sigma_Ln_dB), 1)
                found.append(Comparison(key, family, name, float(predicted), value, standing, sigma))
    return found


def compare_spectra(
    buildups: Mapping[str, Buildup], constants: Constants = FITTED
) -> list[SpectrumComparison]:
    """As `compare`, for the spectra. Only those from a laboratory say anything of a single band."""
    found = []
    for key, buildup in buildups.items():
        reference = buildup.reference
        if (
            not (reference and buildup.layers)
            or reference.setting == "field"
            or reference.kind == "calculated"
        ):
            continue
        quantities = ("R", "Ln") if buildup.horizontal else ("R",)
        for name in quantities:
            if tested := getattr(reference, name):
                predicted = getattr(predict_layers(buildup.layers, buildup.use, constants), name)
                found.append(
                    SpectrumComparison(f"{buildup.name or key}: {name}", name, predicted, tested.known)
                )
    return found


class BandErrors(TypedDict):
    """The number of spectra compared, and statistics of their errors in dB, by band."""

    count: int
    mean_absolute: dict[str, float]
    median_absolute: dict[str, float]
    bias: dict[str, float]


def band_errors(comparisons: Iterable[SpectrumComparison]) -> dict[str, BandErrors]:
    """For R and for Ln: the number of spectra, and statistics of the error in each band that any has."""
    errors: dict[str, list[Array]] = {"R": [], "Ln": []}
    for comparison in comparisons:
        errors[comparison.quantity].append(comparison.error)
    found: dict[str, BandErrors] = {}
    for name, rows in errors.items():
        columns = zip(BANDS, np.reshape(rows, (-1, len(BANDS))).T, strict=True)
        known = {str(band): left for band, column in columns if (left := column[~np.isnan(column)]).size}
        found[name] = {
            "count": len(rows),
            "mean_absolute": {band: round(float(np.abs(e).mean()), 1) for band, e in known.items()},
            "median_absolute": {band: round(float(np.median(np.abs(e))), 1) for band, e in known.items()},
            "bias": {band: round(float(e.mean()), 1) for band, e in known.items()},
        }
    return found


def score(errors: Iterable[float]) -> Score:
    """Of at least one error.

    >>> score([1, -3])
    Score(count=2, mean_absolute=2.0, bias=-1.0, root_mean_square=2.24, largest=3.0)
    """
    values = np.array(list(errors), dtype=float)
    figures = (np.abs(values).mean(), values.mean(), math.sqrt((values**2).mean()), np.abs(values).max())
    return Score(len(values), *(round(float(figure), 2) for figure in figures))


def scores(comparisons: Iterable[Comparison], standing: Standing = "scored") -> dict[str, dict[str, Score]]:
    """By family, with `ALL` last, and by rating."""
    errors: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for comparison in comparisons:
        if comparison.standing == standing:
            for family in dict.fromkeys((comparison.family, ALL)):
                errors[family][comparison.rating].append(comparison.error)
    return {
        family: {name: score(errors[family][name]) for name in RATINGS if name in errors[family]}
        for family in sorted(errors, key=lambda family: (family == ALL, family))
    }


def summary(comparisons: Iterable[Comparison]) -> dict[str, Summary]:
    """For "airborne", "impact", "calculated airborne" and "calculated impact", where there are any."""
    listed = defaultdict(list)
    for comparison in comparisons:
        if comparison.standing in ("scored", "calculated") and comparison.rating in AIRBORNE + IMPACT:
            sound = RATINGS[comparison.rating][0]
            listed[f"calculated {sound}" if comparison.standing == "calculated" else sound].append(comparison)
    found = {}
    for name, rows in sorted(listed.items(), key=lambda entry: (" " in entry[0], entry[0])):
        figures = [(abs(c.error), c.optimism, abs(c.error) <= 2 * c.sigma_dB, c.sigma_dB) for c in rows]
        found[name] = Summary(len(rows), *(round(float(mean), 2) for mean in np.mean(figures, axis=0)))
    return found
