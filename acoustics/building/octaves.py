"""A data sheet's sound insulation in octaves, spread over the one-third-octave bands."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from acoustics.bands import BANDS, OCTAVES, Array, decibels, energy, tenths_down
from acoustics.language import say
from acoustics.ratings import rate, rate_octaves
from acoustics.schema import InputError, Spectrum, check_level

_SPREAD = (63, *OCTAVES, 4000)
_NAMES = frozenset(map(str, (16, 31.5, *_SPREAD, 8000, 16000)))


def _totals(ratings: Mapping[str, Array]) -> Array:
    return ratings["weighted"] + np.array([0, ratings["C"], ratings["Ctr"]])


def _spread(octaves: Mapping[int, float]) -> Array:
    """Thirds that follow the slope between the octaves and let as much through as each octave does.

    They are then lowered until Rw, Rw + C and Rw + Ctr are no higher than those of the octaves.
    """
    centres, levels = [BANDS.index(band) for band in octaves], list(octaves.values())
    # Below the first octave a rise is carried on and a fall is not: either way the lower guess.
    below = levels[0] - max(levels[1] - levels[0], 0)
    line = np.interp(np.arange(len(BANDS)), [centres[0] - 3, *centres], [below, *levels])
    thirds = np.full(len(BANDS), np.nan)
    for centre, level in zip(centres, levels, strict=True):
        three = line[centre - 1 : centre + 2]
        thirds[centre - 1 : centre + 2] = three + level + decibels(energy(-three).mean())
    if 4000 not in octaves:
        thirds[BANDS.index(3150)] = thirds[BANDS.index(1600) : BANDS.index(3150)].min()
    thirds = tenths_down(thirds)
    most = _totals(rate_octaves(np.array([octaves[band] for band in OCTAVES]), "airborne"))
    while (excess := (_totals(rate(thirds, "airborne")) - most).max()) > 0:
        thirds = np.round(thirds - max(excess - 1, 0.1), 1)
    return thirds


@dataclass(frozen=True)
class Octaves(Spectrum):
    """`levels` are the thirds. It is written as the `octaves` that were given."""

    octaves: tuple[tuple[int, float], ...]

    def mapping(self) -> dict[str, float]:
        return {str(band): level for band, level in self.octaves}

    @property
    def ratings(self) -> tuple[int, int]:
        """The weighted rating and Ctr, as ISO 717-1 takes them from octaves."""
        levels = dict(self.octaves)
        rated = rate_octaves(np.array([levels[band] for band in OCTAVES]), "airborne")
        return int(rated["weighted"]), int(rated["Ctr"])


def thirds_or_octaves(given: Any) -> Spectrum:
    if not isinstance(given, Mapping):
        return Spectrum.of(given)
    levels = {str(band): level for band, level in given.items() if level is not None}
    if not levels or not levels.keys() <= _NAMES:
        return Spectrum.of(given)
    for band, level in levels.items():
        check_level(band, level)
    # Data sheets print 0 for a band that was not measured.
    octaves = {band: float(levels[str(band)]) for band in _SPREAD if levels.get(str(band))}
    if missing := [str(band) for band in OCTAVES if band not in octaves]:
        raise InputError(
            say("no value at {bands} Hz; in octaves, 125 to 2000 Hz are needed", bands=", ".join(missing))
        )
    thirds = tuple(None if np.isnan(level) else level for level in _spread(octaves).tolist())
    return Octaves(thirds, tuple(octaves.items()))


ThirdsOrOctaves = Annotated[
    Spectrum,
    PlainValidator(thirds_or_octaves, json_schema_input_type=Spectrum),
    PlainSerializer(lambda spectrum: spectrum.mapping()),
]
