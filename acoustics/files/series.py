"""One column or row of levels from a spectrum file, and the choice among several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acoustics.bands import BANDS, OCTAVES, RATED, Array
from acoustics.schema import InputError, Spectrum, shown

_ALL_OCTAVES = {63, *OCTAVES, 4000}
_HEADINGS = {
    "R": re.compile(r"(?<!\w)(R['′’]?|S?TL|SRI)(?!\w)"),
    "Ln": re.compile(r"(?<!\w)L['′’]?[_,]?nT?(?!\w)", re.IGNORECASE),
    "Dv": re.compile(r"(?<!\w)D[_,]?v(?!\w)", re.IGNORECASE),
}


@dataclass(frozen=True)
class Reading:
    """The cell of one band. Where it holds no usable level, `fault` says why."""

    band: float
    place: str
    level: float | None = None
    bound: str = ""  # "≥" or "≤": the measurement reached the limit of the facility
    fault: str = ""


@dataclass(frozen=True)
class Series:
    """Levels by band as a file gives them, complete or not."""

    label: str
    readings: tuple[Reading, ...]

    @property
    def levels(self) -> dict[int, float]:
        """In dB, for the bands from 50 to 5000 Hz that have a value."""
        return {int(r.band): r.level for r in self.readings if r.level is not None and r.band in BANDS}

    @property
    def bounds(self) -> dict[int, str]:
        """The bands whose level is only a limit, each with its sign."""
        return {int(r.band): r.bound for r in self.readings if r.bound and r.band in BANDS}

    @property
    def in_octaves(self) -> bool:
        return len(self.levels) >= 3 and self.levels.keys() <= _ALL_OCTAVES

    @property
    def quantity(self) -> str | None:
        """ "R", "Ln" or "Dv", where the heading names just one of them."""
        named = [name for name, pattern in _HEADINGS.items() if pattern.search(self.label)]
        return named[0] if len(named) == 1 else None

    @property
    def notes(self) -> tuple[str, ...]:
        """What whoever gave the file should know about how it was read."""
        notes = [
            f"The values at {_listed(bands)} Hz are marked {sign}: they are limits of the measurement, "
            f"and the true ones may be {direction}. They are used as given."
            for sign, direction in (("≥", "higher"), ("≤", "lower"))
            if (bands := [band for band, bound in self.bounds.items() if bound == sign])
        ]
        notes += [f"Left out: {_described(r)}." for r in self.readings if r.fault and r.band in BANDS]
        if outside := [r.band for r in self.readings if r.level is not None and r.band not in BANDS]:
            notes.append(f"Left out: {_listed(outside)} Hz, outside 50 to 5000 Hz.")
        return tuple(notes)

    def spectrum(self) -> Spectrum:
        """The one-third-octave spectrum. Raises `InputError` naming any missing band from 100 to 3150 Hz."""
        if self.in_octaves:
            raise InputError("these are octave bands; one-third-octave bands from 100 to 3150 Hz are needed")
        self._require(BANDS[RATED])
        return Spectrum.of(self.levels)

    def octaves(self) -> Array:
        """The levels of the five octaves from 125 to 2000 Hz."""
        self._require(OCTAVES)
        return np.array([self.levels[band] for band in OCTAVES])

    def _require(self, bands: tuple[int, ...]) -> None:
        if missing := [band for band in bands if band not in self.levels]:
            faults = [r for r in self.readings if r.band in missing and r.fault]
            cause = f" ({_described(faults[0])})" if faults else ""
            raise InputError(
                f"no value at {_listed(missing)} Hz{cause}; {bands[0]} to {bands[-1]} Hz are needed"
            )


def _described(reading: Reading) -> str:
    return f"{reading.place}, {reading.band:g} Hz: {reading.fault}"


def _listed(bands: Sequence[float]) -> str:
    return ", ".join(f"{band:g}" for band in bands)


def choose(found: Sequence[Series], column: str | None = None) -> Series:
    """The series that `column` names by its heading or its number from 1. One alone needs no naming."""
    if not column and len(found) == 1:
        return found[0]
    choices = ", ".join(f"{number}: {shown(series.label)}" for number, series in enumerate(found, 1))
    if not column:
        raise InputError(f"there are {len(found)} columns of values; choose one of {choices}")
    wanted = column.strip().casefold()
    for matches in (
        [series for number, series in enumerate(found, 1) if wanted == str(number)],
        [series for series in found if wanted == series.label.casefold()],
        [
            series
            for series in found
            if re.search(rf"(?<!\w){re.escape(wanted)}(?!\w)", series.label.casefold())
        ],
    ):
        if len(matches) == 1:
            return matches[0]
    raise InputError(f"{shown(column)} does not name one column; choose one of {choices}")
