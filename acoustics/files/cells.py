"""One cell of a spectrum file as a band or a level, with whatever marks a report puts on it."""

import functools
import re

from acoustics.bands import BANDS, BANDS_OUTSIDE
from acoustics.files.series import Reading
from acoustics.files.text import parse_number
from acoustics.language import say
from acoustics.schema import LEVEL_RANGE_DB, InputError, shown

# Analysers print the exact mid-band frequency, which is within 1.6 % of the nominal one.
_BAND_TOLERANCE = 0.017

_STARS = r"[*†‡#°^!⁰¹²³⁴-⁹ᵃᵇᶜ⁽⁾]{1,4}\)?"
_FOOTNOTE = rf"{_STARS}|[(\[](?:[1-9a-z]|\*{{1,3}})[)\]]|(?<=\s)[1-9]\)|[a-z]\)"
_SIGN = r">=|<=|[≥≤><⩾⩽≧≦]"
_MARKED = re.compile(
    rf"'?(?P<sign>{_SIGN})?\s*(?P<before>[*†‡#~≈]{{1,3}})?\s*(?P<open>[(\[])?\s*(?P<inner>{_SIGN})?\s*(?P<body>.*?)"
    rf"\s*(?P<first>{_FOOTNOTE})?(?(open)\s*[)\]])\s*(?P<unit>k?Hz|[к]?Гц|dB|дБ)?\s*(?P<last>{_FOOTNOTE}|(?<=[\d\s])[a-jm])?\s*(?P<after>{_SIGN})?",
    re.IGNORECASE | re.DOTALL,
)
_BAND = re.compile(r"([\d.,\s'’]{1,12}?(?:e[+-]?\d\d?)?)\s?(k(\d\d?)?)?\s?(?:hz)?:?", re.IGNORECASE)
# A meter's log has one column for each parameter and band: "LZeq 100Hz", "1/3 LZeq_100".
_PARAMETER = re.compile(r"(?:1/[13] )?(L[AZCFa-z]{1,7}|R|TL|DnT|L'?nT?)[ _]+(?=\d)")
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")
_SIGNS = dict.fromkeys((">", ">=", "≥", "⩾", "≧"), "≥") | dict.fromkeys(("<", "<=", "≤", "⩽", "≦"), "≤")
_NO_VALUE = {"", "/", "n/a", "#n/a", "na", "n.a.", "nan", "null", "none", "k.a.", "n.m.", "n.d.", "x"}
# These spaces lie inside a cell: "≥ 64.4", "1 kHz", "R (dB)", "1 250", "50 *".
_INNER_SPACE = re.compile(
    r"(?<=[≥≤><=⩾⩽≧≦]) (?=[\d-])| (?=(?i:k?Hz|k|dB)\b|к?Гц|дБ|[(\[](?![≥≤<>-]? ?\d[\d.,]))"
    rf"|(?<=\S) (?=(?:{_STARS}|[1-9a-z]\))(?: |$))|(?<=^[*†‡]) |(?<=\d) (?=[≥≤]$)"
    r"|(?<![\d.,])(?P<thousands>1 (?:000|250|600)|2 (?:000|500)|3 150|[458] 000|6 300|10 000)(?!\d)"
)


def words(line: str) -> list[str]:
    """The cells of a line that is set out with spaces."""
    # A no-break space after a digit may set thousands apart; `_INNER_SPACE` puts those back.
    single_spaced = " ".join(line.split(maxsplit=10_000)[:10_000])
    glued = _INNER_SPACE.sub(lambda space: space[0].replace(" ", "\xa0"), single_spaced)
    return [word for word in glued.split(" ") if word]


def meter_parameter(cell: str) -> str:
    """The name that a meter's log puts before a band, such as "LZeq" in "LZeq 100Hz", or nothing."""
    return match[1] if (match := _PARAMETER.match(cell)) else ""


def _split_marks(cell: str) -> re.Match[str]:
    """A cell in the groups of `_MARKED`: its `body`, and the signs, footnotes and unit around that."""
    match = _MARKED.fullmatch(" ".join(cell[:60].split()))
    assert match
    return match


@functools.lru_cache(maxsize=4096)
def _frequency(cell: str) -> re.Match[str] | None:
    if cell.replace(".", "").isdigit() and cell.isascii():  # most cells, and quicker so
        return _BAND.fullmatch(cell)
    parts = _split_marks(_PARAMETER.sub("", cell, count=1) if meter_parameter(cell) else cell)
    unit = (parts["unit"] or "").lower()
    if unit in ("db", "дб"):
        return None
    if unit.startswith(("k", "к")):
        return _BAND.fullmatch(parts["body"] + "k")
    return _BAND.fullmatch(parts["body"])


def is_frequency(cell: str) -> bool:
    """Whether a cell could be a frequency, nominal or not."""
    return len(cell) <= 40 and bool(_frequency(cell))


def nominal_band(cell: str, kilohertz: bool = False) -> float | None:
    """The nominal band that a cell names. With `kilohertz`, a bare number under 10 is in kHz.

    >>> [nominal_band(cell) for cell in ("50 Hz*", "(63)", "80¹", "1,25 KHz a)", "LZeq 4kHz", "44")]
    [50, 63, 80, 1250, 4000, None]
    """
    if len(cell) > 40 or not (match := _frequency(cell)):
        return None
    digits, kilo, after_kilo = match.groups()
    try:
        frequency = parse_number(f"{digits}.{after_kilo}" if after_kilo else digits, below_thousand=True)
    except InputError:
        return None
    if kilo or (frequency < 10 and kilohertz) or (_THOUSANDS.fullmatch(digits) and frequency <= 20):
        frequency *= 1000
    return next((b for b in BANDS + BANDS_OUTSIDE if abs(frequency / b - 1) <= _BAND_TOLERANCE), None)


def _is_marked(parts: re.Match[str]) -> bool:
    return any(parts[name] for name in ("before", "open", "first", "last"))


def _sign(parts: re.Match[str]) -> str:
    return _SIGNS.get(parts["sign"] or parts["inner"] or parts["after"], "")


def read_level(cell: str, band: float, place: str, before: str = "", band_cell: str = "") -> Reading:
    """The level in a cell, with its marks, or the reason why it holds none.

    `before` is the cell in front of it, which may hold its sign; `band_cell` may hold its footnote.
    """
    if cell.casefold().strip("-–—.* ") in _NO_VALUE or cell.casefold() in _NO_VALUE:
        return Reading(band, place)
    parts, of_band = _split_marks(cell), _split_marks(band_cell)
    try:
        if (parts["unit"] or "db").lower() not in ("db", "дб"):
            raise InputError
        level = parse_number(parts["body"], below_thousand=True)
    except InputError:
        return Reading(band, place, fault=say("{cell} is not a number", cell=shown(cell)))
    low, high = LEVEL_RANGE_DB
    if not low <= level <= high:
        return Reading(
            band,
            place,
            fault=say("{cell} is not from {low} to {high} dB", cell=shown(cell), low=low, high=high),
        )
    bound = _sign(parts) or _SIGNS.get(before, "") or _sign(of_band)
    return Reading(band, place, level, bound, marked=_is_marked(parts) or _is_marked(of_band))


@functools.lru_cache(maxsize=4096)
def _is_value(cell: str) -> bool:
    return read_level(cell, 0, "").level is not None


def is_value(cell: str) -> bool:
    """Whether a cell holds a usable level."""
    return _is_value(cell[:60])
