"""Single-number ratings: ISO 717-1 and -2, ASTM E413 (STC) and ASTM E989 (IIC).

Every function takes one spectrum or a batch (bands on the last axis). The bands of the rating
itself must be finite; an adaptation term whose further bands are NaN comes out as NaN.
"""

import functools
from dataclasses import dataclass
from typing import Literal

import numpy as np

from acoustics.bands import BANDS, OCTAVES, RATED, Array, decibels, energy, round_half_up, span
from acoustics.language import say
from acoustics.schema import InputError

Sound = Literal["airborne", "impact"]
Basis = Literal["predicted", "measured"]

# Reference curves relative to their value at 500 Hz: ISO 717-1 table 3 and ISO 717-2 table 3.
# ASTM E413 uses the airborne shape from 125 to 4000 Hz, and ASTM E989 the impact shape as it is.
_AIRBORNE = np.array([-19, -16, -13, -10, -7, -4, -1, 0, 1, 2, 3, 4, 4, 4, 4, 4], dtype=float)
_IMPACT = np.array([2, 2, 2, 2, 2, 2, 1, 0, -1, -2, -3, -6, -9, -12, -15, -18], dtype=float)
_AIRBORNE_TENTHS, _IMPACT_TENTHS = 10 * _AIRBORNE, 10 * _IMPACT
_STC, _STC_BANDS = np.append(_AIRBORNE[1:], 4), span(125, 4000)
_AIRBORNE_OCTAVES = np.array([-16, -7, 0, 3, 4], dtype=float)
_IMPACT_OCTAVES = np.array([2, 2, 0, -3, -16], dtype=float)

# Source spectra from 50 Hz: ISO 717-1 table B.1. No. 1 is 1 dB lower where it reaches 5000 Hz.
_LIVING = np.array(
    [-40, -36, -33, -29, -26, -23, -21, -19, -17, -15, -13, -12, -11, -10, -9, -9, -9, -9, -9, -9, -9]
)
_TRAFFIC = np.array(
    [-25, -23, -21, -20, -20, -18, -16, -15, -14, -13, -12, -11, -9, -8, -9, -10, -11, -13, -15, -16, -18]
)
_LIVING_OCTAVES = np.array([-21, -14, -8, -5, -4])
_TRAFFIC_OCTAVES = np.array([-14, -10, -7, -4, -6])


def _weights(source: Array, first: int, last: int) -> Array:
    weights = np.zeros(len(BANDS))
    weights[span(first, last)] = energy(source[span(first, last)])
    return weights


_AIRBORNE_TERMS = {
    "C": _weights(_LIVING, 100, 3150),
    "Ctr": _weights(_TRAFFIC, 100, 3150),
    "C50_3150": _weights(_LIVING, 50, 3150),
    "C50_5000": _weights(_LIVING - 1, 50, 5000),
    "C100_5000": _weights(_LIVING - 1, 100, 5000),
    "Ctr50_3150": _weights(_TRAFFIC, 50, 3150),
    "Ctr50_5000": _weights(_TRAFFIC, 50, 5000),
    "Ctr100_5000": _weights(_TRAFFIC, 100, 5000),
}
_IMPACT_TERMS = {
    "CI": _weights(np.zeros(len(BANDS)), 100, 2500),
    "CI50_2500": _weights(np.zeros(len(BANDS)), 50, 2500),
}
_AIRBORNE_WEIGHTS = np.column_stack(list(_AIRBORNE_TERMS.values()))
_IMPACT_WEIGHTS = np.column_stack(list(_IMPACT_TERMS.values()))

# Spectra rated at once: few enough to stay in the processor's cache.
_CHUNK = 2048

RATING_NAMES: dict[Sound, tuple[str, ...]] = {
    "airborne": ("weighted", *_AIRBORNE_TERMS, "STC"),
    "impact": ("weighted", *_IMPACT_TERMS, "IIC"),
}


def _require(values: Array, bands: tuple[int, ...]) -> Array:
    finite = np.isfinite(values)
    if not finite.all():
        known = np.atleast_1d(finite.reshape(-1, len(bands)).all(axis=0))
        missing = ", ".join(str(band) for band, ok in zip(bands, known, strict=True) if not ok)
        raise InputError(say("no finite value at {missing} Hz", missing=missing))
    return values


def _all_bands(spectrum: Array) -> Array:
    spectrum = np.asarray(spectrum, dtype=float)
    if spectrum.shape[-1:] != (len(BANDS),):
        raise InputError(
            say("a spectrum has the {count} bands from 50 to 5000 Hz on its last axis", count=len(BANDS))
        )
    return spectrum


def _tenths(values: Array) -> Array:
    return round_half_up(values * 10.0)


def highest_shift(surplus: Array, allowed: float, in_one_band: float | None = None) -> Array:
    """How far a reference curve can rise before the deviations below it sum to more than `allowed`.

    With the surplus over the curve sorted upwards, the deviations at a shift s are the largest of
    k·s − (d₁ + … + d_k), so s is the least of (allowed + d₁ + … + d_k) / k. No rounding is done.
    `in_one_band` is a further limit on the first of them.
    """
    ordered = np.array(surplus, dtype=float)
    ordered.sort()
    summing, allowances, counts = _partial_sums(ordered.shape[-1], allowed, in_one_band)
    if ordered.ndim == 2:  # the least of a few long rows is found sooner than that of many short ones
        return ((summing.T @ ordered.T + allowances[:, None]) / counts[:, None]).min(axis=0)
    shifts = (ordered.dot(summing) + allowances) / counts
    shifts.sort()  # for so few values this is quicker than `min`
    return shifts[..., 0][()]


@functools.cache
def _partial_sums(bands: int, allowed: float, in_one_band: float | None) -> tuple[Array, Array, Array]:
    """For each k: the column that sums the first k bands, what they may deviate together, and k."""
    allowances = np.full(bands, float(allowed))
    allowances[0] = allowed if in_one_band is None else min(allowed, in_one_band)
    return np.triu(np.ones((bands, bands))), allowances, np.arange(1.0, bands + 1)


def _iso_shift(surplus_tenths: Array, allowed: int = 32) -> Array:
    return np.floor(highest_shift(surplus_tenths, allowed * 10.0) / 10.0)


def _astm_shift(surplus: Array) -> Array:
    return np.floor(highest_shift(surplus, 32, in_one_band=8))


def weighted(spectrum: Array, sound: Sound) -> Array:
    """Rw and its kin (ISO 717-1), or Ln,w and its kin (ISO 717-2), in whole decibels.

    >>> float(weighted(np.full(21, 10.0), "airborne"))
    10.0
    """
    return _weighted(_tenths(_require(_all_bands(spectrum)[..., RATED], BANDS[RATED])), sound)


def _weighted(tenths: Array, sound: Sound) -> Array:
    if sound == "airborne":
        return _iso_shift(tenths - _AIRBORNE_TENTHS)
    return -_iso_shift(_IMPACT_TENTHS - tenths)


def weighted_unrounded(spectrum: Array, sound: Sound) -> Array:
    """`weighted` with the reference curve free to move by any amount: for fitting and ranking."""
    values = _all_bands(spectrum)[..., RATED]
    if sound == "airborne":
        return highest_shift(values - _AIRBORNE, 32)
    return -highest_shift(_IMPACT - values, 32)


def unrounded(spectrum: Array, sound: Sound, name: str) -> Array:
    """The weighted rating plus the term `name`, or else STC, as a smooth function: for fitting."""
    if name == "STC":
        surplus = spectrum[..., _STC_BANDS] - _STC
        return np.minimum(highest_shift(surplus, 32) - 0.5, surplus.min(axis=-1) + 8)
    if sound == "airborne":
        return -decibels(energy(-spectrum) @ _AIRBORNE_TERMS[name])
    return decibels(energy(spectrum) @ _IMPACT_TERMS[name]) - 15


def stc(spectrum: Array) -> Array:
    """Sound transmission class (ASTM E413), from 125 to 4000 Hz; NaN where a band is unknown."""
    return _astm_shift(round_half_up(_all_bands(spectrum)[..., _STC_BANDS]) - _STC)


def iic(spectrum: Array) -> Array:
    """Impact insulation class (ASTM E989), from 100 to 3150 Hz; NaN where a band is unknown."""
    return 110 + _astm_shift(_IMPACT - round_half_up(_all_bands(spectrum)[..., RATED]))


def rate(spectrum: Array, sound: Sound) -> dict[str, Array]:
    """Every rating of `RATING_NAMES`, from the spectrum rounded to 0.1 dB."""
    spectrum = _all_bands(spectrum)
    if spectrum.ndim > 1 and len(spectrum) > _CHUNK:
        pieces = [rate(spectrum[start : start + _CHUNK], sound) for start in range(0, len(spectrum), _CHUNK)]
        return {name: np.concatenate([piece[name] for piece in pieces]) for name in RATING_NAMES[sound]}
    complete = np.count_nonzero(np.isfinite(spectrum)) == spectrum.size
    if not complete:
        _require(np.where(np.isnan(spectrum), 0, spectrum), BANDS)
        _require(spectrum[..., RATED], BANDS[RATED])
    tenths = _tenths(spectrum)
    single, levels = _weighted(tenths[..., RATED], sound), tenths / 10.0
    if sound == "airborne":
        sums = -_summed(-levels, _AIRBORNE_WEIGHTS, complete)
        astm = stc(levels)
    else:
        sums = _summed(levels, _IMPACT_WEIGHTS, complete) - 15
        astm = iic(levels)
    terms = round_half_up(sums) - single[..., None]
    columns = (single, *[terms[..., index] for index in range(terms.shape[-1])], astm)
    return dict(zip(RATING_NAMES[sound], columns, strict=True))


def _summed(levels: Array, weights: Array, complete: bool) -> Array:
    """The energy sum under each column of weights, in dB; NaN where a weighted band is unknown."""
    if complete:
        return decibels(energy(levels).dot(weights))
    unknown = np.isnan(levels) @ weights > 0
    return np.where(unknown, np.nan, decibels(np.nan_to_num(energy(levels)) @ weights))


def rate_octaves(levels: Array, sound: Sound) -> dict[str, Array]:
    """The ISO 717 ratings that the five octaves from 125 to 2000 Hz allow: 10 dB of deviations."""
    tenths = _tenths(_require(np.asarray(levels, dtype=float), OCTAVES))
    if sound == "impact":
        single = -_iso_shift(10 * _IMPACT_OCTAVES - tenths, 10) - 5
        total = decibels(energy(tenths / 10).sum(axis=-1))
        return {"weighted": single, "CI": round_half_up(total) - 15 - single}
    single = _iso_shift(tenths - 10 * _AIRBORNE_OCTAVES, 10)
    return {"weighted": single} | {
        name: round_half_up(-decibels(energy(source - tenths / 10).sum(axis=-1))) - single
        for name, source in (("C", _LIVING_OCTAVES), ("Ctr", _TRAFFIC_OCTAVES))
    }


def reference_curve(rating: float, sound: Sound) -> Array:
    """The ISO 717 reference curve shifted to a rating; NaN outside 100 to 3150 Hz."""
    curve = np.full(len(BANDS), np.nan)
    curve[RATED] = rating + (_AIRBORNE if sound == "airborne" else _IMPACT)
    return curve


@dataclass(frozen=True, eq=False)
class Quantity:
    """One spectrum to 0.1 dB with its ratings, where it comes from, and the rating's standard deviation."""

    sound: Sound
    spectrum: Array
    ratings: dict[str, int | None]
    basis: Basis
    sigma_dB: float

    @classmethod
    def of(cls, spectrum: Array, sound: Sound, basis: Basis, sigma_dB: float) -> "Quantity":
        ratings = {name: whole(value) for name, value in rate(spectrum, sound).items()}
        return cls(sound, round_half_up(spectrum, 1), ratings, basis, round(float(sigma_dB), 1))

    @property
    def weighted(self) -> int:
        rating = self.ratings["weighted"]
        assert rating is not None
        return rating


class RatedSpectra:
    """A batch of spectra whose single numbers are worked out when first asked for.

    A spectrum is `known` if it has all the bands of the weighted rating. The others' ratings are NaN.
    """

    def __init__(self, spectra: Array, sound: Sound) -> None:
        self.spectra, self.sound = spectra, sound
        self.known = np.isfinite(spectra[:, RATED].sum(axis=1))
        self._ratable = spectra if self.known.all() else np.where(self.known[:, None], spectra, 0)
        self._ratings: dict[str, Array] = {}

    def rating(self, name: str) -> Array:
        """One of `RATING_NAMES`. The weighted rating alone takes much less time than the others."""
        if name not in self._ratings:
            if name == "weighted":
                rated = {name: weighted(self._ratable, self.sound)}
            else:
                rated = rate(self._ratable, self.sound)
            self._ratings |= {key: np.where(self.known, values, np.nan) for key, values in rated.items()}
        return self._ratings[name]

    @functools.cached_property
    def _rows(self) -> list[list[float]]:
        return np.column_stack([self.rating(name) for name in RATING_NAMES[self.sound]]).tolist()

    @functools.cached_property
    def _rounded(self) -> Array:
        return round_half_up(self.spectra, 1)

    def quantity(self, row: int, basis: Basis, sigma_dB: float) -> Quantity:
        """One of the known spectra."""
        ratings = dict(zip(RATING_NAMES[self.sound], map(whole, self._rows[row]), strict=True))
        return Quantity(self.sound, self._rounded[row], ratings, basis, round(sigma_dB, 1))


def whole(rating: Array | float) -> int | None:
    """One rating as an integer, or None where its bands are missing."""
    return int(rating) if rating == rating else None
