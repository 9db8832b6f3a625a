"""The 21 one-third-octave bands from 50 to 5000 Hz, and arithmetic on levels.

A spectrum is an array whose last axis is these bands. NaN marks a band that is not known.
"""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

BANDS: tuple[int, ...] = (
    50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500,
    630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000,
)  # fmt: skip
BANDS_OUTSIDE = (10, 12.5, 16, 20, 25, 31.5, 40, 6300, 8000, 10000, 12500, 16000, 20000)
OCTAVES = (125, 250, 500, 1000, 2000)
FREQUENCIES = np.array(BANDS, dtype=float)
FREQUENCIES.flags.writeable = False
_HALF = np.array(0.5 + 1e-9)
_NEPERS = np.array(np.log(10) / 10)


def span(first: int, last: int) -> "slice[int, int, None]":
    """The part of the band axis from one nominal band to another, both included."""
    return slice(BANDS.index(first), BANDS.index(last) + 1)


RATED = span(100, 3150)
_BAND_KEYS = tuple(map(str, BANDS))


def from_mapping(levels: Mapping[int, float]) -> Array:
    """A spectrum from ``{band: dB}``, with NaN in the bands left out."""
    return np.array([levels.get(band, np.nan) for band in BANDS], dtype=float)


def to_mapping(spectrum: Array) -> dict[str, float]:
    """The known bands of one spectrum, to 0.1 dB, as the design file and the results write them."""
    levels = round_half_up(spectrum, 1).tolist()
    return {band: level for band, level in zip(_BAND_KEYS, levels, strict=True) if level == level}


def round_half_up(values: ArrayLike, decimals: int = 0) -> Array:
    """Round as ISO 717 does: halves go up, also where binary floats fall just short of them.

    >>> round_half_up([0.25, 1.15, -0.25], 1).tolist()
    [0.3, 1.2, -0.2]
    """
    if not decimals:
        return np.floor(np.add(values, _HALF))
    scale = 10.0**decimals
    return np.floor(np.multiply(values, scale) + _HALF) / scale


def round_number(value: float, decimals: int) -> float:
    """`round_half_up` for one number, which takes a tenth of the time without numpy.

    >>> [round_number(value, 1) for value in (0.25, 1.15, -0.25)]
    [0.3, 1.2, -0.2]
    """
    if not math.isfinite(value):
        return value
    scale = 10.0**decimals
    return math.floor(value * scale + float(_HALF)) / scale


def tenths_down(values: ArrayLike) -> Array:
    """Rounded down to 0.1, so that a near miss stays a miss."""
    return np.floor(np.multiply(values, 10) + 1e-6) / 10


def energy(level: ArrayLike) -> Array:
    """10^(level/10)."""
    return np.exp(np.multiply(level, _NEPERS))


def decibels(ratio: ArrayLike) -> Array:
    """10 lg(ratio)."""
    return 10.0 * np.log10(ratio)
