"""The ratings of a spectrum file, as the JSON data of ``cltweb rate --json``."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TypedDict

import numpy as np

from acoustics.bands import BANDS, RATED, from_mapping, to_mapping
from acoustics.design import other_ratings
from acoustics.elements.anchoring import SPECTRUM_SIGMA_DB
from acoustics.files import Series, choose
from acoustics.files.certificate import Identity
from acoustics.files.vocabulary import AIRBORNE, IMPACT, NAMES, Kind
from acoustics.language import mark, say
from acoustics.ratings import RATING_NAMES, Basis, Sound, rate, rate_octaves, stc, whole
from acoustics.schema import InputError, shown

_Ratings = dict[str, int | None]
_FAMILIES: dict[str, tuple[Kind, ...]] = {"R": AIRBORNE, "Ln": IMPACT}
_SYMBOLS = {"R": "Rw", "R'": "R'w", "D": "Dw", "ΔL": "ΔLw", "ΔR": "ΔRw", "level": "LA"}
_ASTM_CLASSES = {"R'": "ASTC", "DnT": "NNIC", "D": "NIC", "L'n": "AIIC", "L'nT": "NISR"}
_A_WEIGHTED = re.compile(r"(?<!\w)L[ _p]?A|dB ?\(?A\b")


class RatedSeries(TypedDict):
    """One series with its ratings, as JSON data."""

    spectrum: dict[str, float]
    ratings: _Ratings
    basis: Basis
    sigma_dB: float
    quantity: str  # "R" or "Ln" for any airborne or impact kind, and else the kind
    kind: Kind
    symbol: str  # of the weighted rating, such as "DnT,w"
    guessed: bool
    notes: list[str]


def rate_series(
    found: Sequence[Series], quantity: str | None = None, column: str | None = None
) -> RatedSeries:
    """Rate one of a file's series as what it is, or else as the `quantity` "R" or "Ln"."""
    if quantity and quantity not in _FAMILIES:
        raise InputError(say("the quantity must be R or Ln, not {given}", given=shown(quantity)))
    series = _series_to_rate(found, quantity, column)
    kind = series.kind
    rated_as = next((name for name, family in _FAMILIES.items() if kind in family), kind)
    ratings, remarks = _ratings(series)
    symbol = _SYMBOLS.get(kind, f"{kind},w")
    notes = []
    if len(found) > 1 and not column:
        notes.append(
            say(
                "Of {count} columns of values, {label} is rated.", count=len(found), label=shown(series.label)
            )
        )
    notes += [*series.kind_notes, *series.notes, *remarks]
    printed = [value for named, value in series.certificate.ratings if named == kind]
    if printed and ratings["weighted"] not in (*printed, None):
        notes.append(
            say(
                "The file states {symbol} = {value} dB. Check that the right values were read.",
                symbol=symbol,
                value=printed[0],
            )
        )
    return {
        "spectrum": to_mapping(from_mapping(series.levels)),
        "ratings": ratings,
        "basis": "measured",
        "sigma_dB": SPECTRUM_SIGMA_DB,
        "quantity": rated_as,
        "kind": kind,
        "symbol": symbol,
        "guessed": series.guessed,
        "notes": notes,
    }


def _series_to_rate(found: Sequence[Series], quantity: str | None, column: str | None) -> Series:
    """The series that `column` names, or else the only one of the `quantity`."""
    if not quantity:
        return choose(found, column)
    headed = [series for series in found if series.quantity == quantity and series.kind != "D"]
    series = headed[0] if len(headed) == 1 and not column else choose(found, column)
    return _as_asked(series, _FAMILIES[quantity])


def _as_asked(series: Series, family: tuple[Kind, ...]) -> Series:
    asked, remarks = family[-1], series.remarks
    stated = series.known_by != "shape"
    if stated and series.kind in family:
        return series
    if stated:
        said = (
            mark("The values seem to be {kind}, but are rated as {asked}, as asked.")
            if series.guessed
            else mark("The values are {kind}, but are rated as {asked}, as asked.")
        )
        remarks += (say(said, kind=say(NAMES[series.kind]), asked=asked),)
    return replace(series, identity=Identity(asked, "heading"), remarks=remarks)


def _ratings(series: Series) -> tuple[_Ratings, list[str]]:
    """The single numbers that suit the kind of series, and remarks on them."""
    kind = series.kind
    if kind == "level":
        return _level_ratings(series)
    if kind in ("ΔL", "ΔR"):
        return _improvement_ratings(series)
    if kind not in AIRBORNE + IMPACT:
        raise InputError(
            say(
                "{label} is {kind}, which is neither R nor Ln",
                label=shown(series.label),
                kind=say(NAMES[kind]),
            )
        )
    return _insulation_ratings(series, "airborne" if kind in AIRBORNE else "impact")


def _level_ratings(series: Series) -> tuple[_Ratings, list[str]]:
    ratings = other_ratings.of_level(from_mapping(series.levels), bool(_A_WEIGHTED.search(series.label)))
    remark = say(
        "These are plain sound levels, not a sound insulation. "
        "LA is their A-weighted sum from {low} to {high} Hz.",
        low=min(series.levels, default=50),
        high=max(series.levels, default=5000),
    )
    return ratings, [remark]


def _improvement_ratings(series: Series) -> tuple[_Ratings, list[str]]:
    given = series.spectrum().given
    if series.kind == "ΔL":
        ratings = other_ratings.of_covering(given)
        remark = mark(
            "{kind} is an improvement, not a sound insulation. "
            "It is rated on the heavy reference floor of ISO 717; on timber the gain differs."
        )
    else:
        ratings = other_ratings.of_lining(given)
        remark = mark(
            "{kind} is an improvement, not a sound insulation. "
            "It is rated on the heavy reference wall of ISO 717; on timber the gain differs."
        )
    return ratings, [say(remark, kind=series.kind)]


def _insulation_ratings(series: Series, sound: Sound) -> tuple[_Ratings, list[str]]:
    levels = from_mapping(series.levels)
    blank: _Ratings = dict.fromkeys(RATING_NAMES[sound])
    if series.in_octaves:
        ratings = {name: whole(value) for name, value in rate_octaves(series.octaves(), sound).items()}
        return blank | ratings, [say("These are octave bands, and are rated as such, from 125 to 2000 Hz.")]
    if sound == "airborne" and BANDS[RATED][0] not in series.levels and np.isfinite(astm := stc(levels)):
        return blank | {"STC": whole(astm)}, [
            say("There is no value at 100 Hz, so only the ASTM class is given.")
        ]
    return {name: whole(value) for name, value in rate(series.spectrum().given, sound).items()}, []


def rating_lines(rated: RatedSeries) -> list[str]:
    """The result of `rate_series` as lines of text, with the main rating first."""
    ratings = {name: value for name, value in rated["ratings"].items() if value is not None}
    lines = []
    if "weighted" in ratings:
        terms = [term for term in ("C", "Ctr", "CI") if term in ratings]
        suffix = ",Δ" if rated["kind"].startswith("Δ") else ""
        names = "; ".join(term + suffix for term in terms)
        values = "; ".join(str(ratings.pop(term)) for term in terms)
        lines.append(f"{rated['symbol']} ({names}) = {ratings.pop('weighted')} ({values}) dB")
    for name, value in ratings.items():
        shown_name = _ASTM_CLASSES.get(rated["kind"], name) if name in ("STC", "IIC") else name
        unit = " dB" if name == "LA" else ""
        lines.append(f"{shown_name.replace('_', '-')} = {value}{unit}")
    return lines
