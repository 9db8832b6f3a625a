"""One column or row of levels from a spectrum file, and the choice among several."""

import functools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from acoustics.bands import BANDS, OCTAVES, RATED, Array
from acoustics.files.certificate import (
    AREA_RANGE_M2,
    VOLUME_RANGE_M3,
    Certificate,
    Identity,
    KnownBy,
    family_by_shape,
    identify,
)
from acoustics.files.vocabulary import AIRBORNE, DIFFERENCES, IMPACT, NAMES, Kind
from acoustics.language import both, mark, numeral, say
from acoustics.schema import InputError, Spectrum, shown, unmeasured_bands

_ALL_OCTAVES = {63, *OCTAVES, 4000}
_MAX_CHOICES_NAMED = 12
_STAND_INS: dict[Kind, Kind] = {"R'": "R", "DnT": "R", "Dn": "R", "L'n": "Ln", "L'nT": "Ln"}
_SIZES_NEEDED: dict[Kind, tuple[str, ...]] = {
    "DnT": ("volume_m3", "area_m2"),
    "Dn": ("area_m2",),
    "L'nT": ("volume_m3",),
}
_SIZES = {
    "volume_m3": (mark("the receiving room’s volume"), "m³", VOLUME_RANGE_M3),
    "area_m2": (mark("the partition’s area"), "m²", AREA_RANGE_M2),
}
_HOW_KNOWN = {
    "text": mark("The text around the table says that this is {name}."),
    "sound": mark("The file does not name the exact quantity. That this is {name} is a guess."),
    "choice of several": mark("The file names several quantities. That this is {name} is a guess."),
    "shape": mark("The file does not say what the values are. That they are {name} is a guess."),
}


@dataclass(frozen=True)
class Reading:
    """The cell of one band. Where it holds no usable level, `fault` says why."""

    band: float
    place: str
    level: float | None = None
    bound: str = ""  # "≥" or "≤": the measurement reached the limit of the facility
    fault: str = ""
    marked: bool = False  # by a star, a footnote or brackets


@dataclass(frozen=True)
class Series:
    """Levels by band as a file gives them, complete or not.

    `kind` says what they are, and `taken_as` makes sure that they are what the caller needs.
    """

    label: str
    readings: tuple[Reading, ...]
    sheet: str = ""
    certificate: Certificate = field(default_factory=Certificate)
    identity: Identity | None = None  # by default, what the label and the levels suggest
    remarks: tuple[str, ...] = ()

    @functools.cached_property
    def _given(self) -> dict[int, float]:
        return {int(r.band): r.level for r in self.readings if r.level is not None and r.band in BANDS}

    @functools.cached_property
    def measured_levels(self) -> dict[int, float]:
        """The levels without zeros that stand for "not measured", whatever the `kind`."""
        zeros = unmeasured_bands(self._given)
        return {band: level for band, level in self._given.items() if band not in zeros}

    @functools.cached_property
    def _identity(self) -> Identity:
        return self.identity or identify([self.label], self.certificate, self.measured_levels)

    @property
    def levels(self) -> dict[int, float]:
        """In dB, for the bands from 50 to 5000 Hz that have a value. A zero for "not measured" is none."""
        return dict(self._given if self.kind in DIFFERENCES else self.measured_levels)

    @property
    def kind(self) -> Kind:
        """What the values are, such as "R", "DnT", "L'n", "ΔL" or "level". See `guessed`."""
        return self._identity.kind

    @property
    def known_by(self) -> KnownBy:
        """The evidence for `kind`."""
        return self._identity.known_by

    @property
    def guessed(self) -> bool:
        """Whether `kind` is a guess, as neither the heading nor the text around the table states it."""
        return self.known_by not in ("heading", "text")

    @property
    def kind_notes(self) -> tuple[str, ...]:
        """How `kind` is known, unless the heading says it and the curve agrees."""
        if text := _HOW_KNOWN.get(self.known_by):
            return (say(text, name=say(NAMES[self.kind])),)
        looks = self._shape_mismatch(self.kind)
        return (say("Check that this is {kind}: {looks}.", kind=self.kind, looks=looks),) if looks else ()

    def _shape_mismatch(self, kind: Kind) -> str:
        shape = family_by_shape(self.measured_levels)
        if not shape or kind in shape or kind not in AIRBORNE + IMPACT:
            return ""
        return (
            say("the curve looks like impact sound")
            if shape == IMPACT
            else say("the curve looks like airborne insulation")
        )

    @property
    def bounds(self) -> dict[int, str]:
        """The bands whose level is only a limit, each with its sign."""
        return {int(r.band): r.bound for r in self.readings if r.bound and r.band in BANDS}

    @property
    def in_octaves(self) -> bool:
        return len(self.levels) >= 3 and self.levels.keys() <= _ALL_OCTAVES

    @property
    def quantity(self) -> str | None:
        """ "R" for airborne insulation, "Ln" for impact sound or "Dv", where the file says so."""
        if self.known_by == "shape":
            return None
        if self.kind == "Dv":
            return "Dv"
        return "R" if self.kind in AIRBORNE else "Ln" if self.kind in IMPACT else None

    @property
    def notes(self) -> tuple[str, ...]:
        """What whoever gave the file should know about how it was read."""
        return (
            *self.remarks,
            *self._notes_on_bounds(),
            *self._notes_on_omissions(),
            *self._notes_on_values(),
        )

    def _notes_on_bounds(self) -> Iterator[str]:
        for sign, direction in (("≥", say("higher")), ("≤", say("lower"))):
            if bands := [band for band, bound in self.bounds.items() if bound == sign]:
                yield say(
                    "The values at {bands} Hz are marked {sign}: they are limits of the measurement, and the "
                    "true ones may be {direction}. They are used as given.",
                    bands=_listed(bands),
                    sign=sign,
                    direction=direction,
                )

    def _notes_on_omissions(self) -> Iterator[str]:
        for reading in self.readings:
            if reading.fault and reading.band in BANDS:
                yield say("Left out: {reading}.", reading=_described(reading))
        if outside := [r.band for r in self.readings if r.level is not None and r.band not in BANDS]:
            yield say("Left out: {outside} Hz, outside 50 to 5000 Hz.", outside=_listed(outside))
        levels = self.levels
        if zeros := [band for band in self._given if band not in levels]:
            yield say(
                "Left out: {zeros} Hz, where a zero stands for a band that was not measured.",
                zeros=_listed(zeros),
            )

    def _notes_on_values(self) -> Iterator[str]:
        levels = self.levels
        if marked := [r.band for r in self.readings if r.marked and r.band in levels]:
            yield say(
                "{marked} Hz carry a star, a footnote or brackets. The values are used as given; look up "
                "what the mark means.",
                marked=_listed(marked),
            )
        if levels and max(levels.values()) <= 0 > min(levels.values()) and self.kind not in DIFFERENCES:
            yield say("Every value is negative. If they are losses, give them without the minus sign.")

    def sizes_needed(self, wanted: Kind) -> tuple[str, ...]:
        """Which of "volume_m3" and "area_m2" `taken_as` needs in order to convert the values."""
        return _SIZES_NEEDED.get(self.kind, ()) if _STAND_INS.get(self.kind) == wanted else ()

    def _kind_mismatch(self, wanted: Kind) -> str:
        said = (
            mark("this seems to be {kind}, not {wanted}")
            if self.guessed
            else mark("this is {kind}, not {wanted}")
        )
        return say(said, kind=say(NAMES[self.kind]), wanted=wanted)

    def taken_as(
        self, wanted: Kind, volume_m3: float | None = None, area_m2: float | None = None
    ) -> "Series":
        """The series as "R", "Ln", "Dn,e", "Dn,f", "Kij" or "Dv". Raises `InputError` if it is none.

        A site's R' or L'n stands in for R or Ln. DnT, Dn and L'nT are converted to them, with the sizes
        given or else those of the certificate. The `notes` say so, and also what is only a guess.
        """
        known_by, remarks, shift = self.known_by, self.kind_notes, 0.0
        named_too = wanted not in ("R", "Ln") and wanted in self.certificate.kinds and known_by != "heading"
        if named_too or (known_by == "shape" and not self.sizes_needed(wanted)):
            remarks = (
                say(
                    "The values have no clear heading. They are taken as {wanted}, as you chose.",
                    wanted=wanted,
                ),
            )
        elif _STAND_INS.get(self.kind) == wanted:
            shift, how = self._conversion(wanted, {"volume_m3": volume_m3, "area_m2": area_m2})
            remarks += (how,)
        elif self.kind != wanted:
            raise InputError(self._kind_mismatch(wanted))
        if known_by != "heading" and (looks := self._shape_mismatch(wanted)):
            raise InputError(
                say(
                    "{looks}, not like {wanted}. If it is {wanted}, head its column {wanted}",
                    looks=looks,
                    wanted=wanted,
                )
            )
        readings = tuple(
            replace(r, level=round(r.level + shift, 1))
            if shift and r.level is not None and r.band in self.measured_levels
            else r
            for r in self.readings
        )
        return replace(
            self, readings=readings, identity=Identity(wanted, "heading"), remarks=self.remarks + remarks
        )

    def _conversion(self, wanted: Kind, given: dict[str, float | None]) -> tuple[float, str]:
        """The step to R' or L'n (ISO 16283: T₀ = 0.5 s, A₀ = 10 m²), and a note of it."""
        needed, sizes = self.sizes_needed(wanted), {}
        for key in needed:
            name, unit, (low, high) = _SIZES[key]
            size = getattr(self.certificate, key) if given[key] is None else given[key]
            if size is None:
                names = both(say(_SIZES[size_key][0]) for size_key in needed)
                raise InputError(
                    say(
                        "{mismatch}. Converting it takes {sizes}",
                        mismatch=self._kind_mismatch(wanted),
                        sizes=names,
                    )
                )
            if not low <= size <= high:
                raise InputError(
                    say(
                        "{name} must be from {low:g} to {high:g} {unit}",
                        name=say(name),
                        low=low,
                        high=high,
                        unit=unit,
                    )
                )
            sizes[key] = size
        site = "R'" if wanted == "R" else "L'n"
        how = say(
            "{site} from site includes that building’s flanking, so it is a cautious stand-in for a "
            "laboratory’s {wanted}.",
            site=site,
            wanted=wanted,
        )
        if not needed:
            return 0, how
        absorption_m2 = 0.32 * sizes["volume_m3"] if "volume_m3" in sizes else 10
        shift = 10 * math.log10(sizes["area_m2"] / absorption_m2 if wanted == "R" else absorption_m2 / 10)
        used = both(f"{numeral(size)} {_SIZES[key][1]}" for key, size in sizes.items())
        return shift, say(
            "{kind} is converted to {site} with {used}: {shift:+.1f} dB. {how}",
            kind=self.kind,
            site=site,
            used=used,
            shift=shift,
            how=how,
        )

    def spectrum(self) -> Spectrum:
        """The one-third-octave spectrum. Raises `InputError` naming any missing band from 100 to 3150 Hz."""
        if self.in_octaves:
            raise InputError(
                say("these are octave bands; one-third-octave bands from 100 to 3150 Hz are needed")
            )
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
            if not cause and any(band in self._given for band in missing):
                cause = say(" (a zero stands for a band that was not measured)")
            raise InputError(
                say(
                    "no value at {bands} Hz{cause}; {low} to {high} Hz are needed",
                    bands=_listed(missing),
                    cause=cause,
                    low=bands[0],
                    high=bands[-1],
                )
            )


def _described(reading: Reading) -> str:
    return f"{reading.place}, {numeral(reading.band)} Hz: {reading.fault}"


def _listed(bands: Sequence[float]) -> str:
    return ", ".join(numeral(band) for band in bands)


def _sole_result(found: Sequence[Series]) -> Series | None:
    """The only series, or the only one that is an insulation and not a level or a reference curve."""
    results = [series for series in found if series.kind not in ("level", "other", "D")]
    return found[0] if len(found) == 1 else results[0] if len(results) == 1 else None


def _named_series(found: Sequence[Series], wanted: str) -> Series | None:
    """The one series with this number, heading, word in its heading, kind or sheet, tried in that order."""
    as_word = re.compile(rf"(?<!\w){re.escape(wanted)}(?!\w)")
    for matches in (
        [series for number, series in enumerate(found, 1) if wanted == str(number)],
        [series for series in found if wanted == series.label.casefold()],
        [series for series in found if as_word.search(series.label.casefold())],
        [series for series in found if wanted == series.kind.casefold() and not series.guessed],
    ):
        if len(matches) == 1:
            return matches[0]
    return _sole_result([series for series in found if wanted == series.sheet.casefold()])


def choose(found: Sequence[Series], column: str | None = None) -> Series:
    """The series that `column` names by its heading, its sheet or its number from 1.

    One alone needs no naming, nor does a certificate's result beside its levels and reference curve.
    """
    if not column and (only := _sole_result(found)):
        return only
    numbered = enumerate(found[:_MAX_CHOICES_NAMED], 1)
    choices = ", ".join(f"{number}: {shown(series.label)}" for number, series in numbered)
    if len(found) > _MAX_CHOICES_NAMED:
        choices += ", …"
    if not column:
        raise InputError(
            say(
                "there are {count} columns of values; choose one of {choices}",
                count=len(found),
                choices=choices,
            )
        )
    if named := _named_series(found, column.strip().casefold()):
        return named
    raise InputError(
        say(
            "{column} does not name one column; choose one of {choices}",
            column=shown(column),
            choices=choices,
        )
    )
