"""What all input records share: checked value types, and errors that name place and cause.

A record is a frozen dataclass whose fields have the design file's names and units. It is checked
when it is made, whether from a file, a form or Python.
"""

import difflib
import functools
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    TypeAdapter,
    ValidationError,
)
from pydantic_core import ErrorDetails, core_schema

from acoustics.bands import BANDS, BANDS_OUTSIDE, RATED, Array, span
from acoustics.language import either, mark, say

T = TypeVar("T")
Path = tuple[str | int, ...]

CHECKED = ConfigDict(extra="forbid", allow_inf_nan=False)
LEVEL_RANGE_DB = (-100, 200)
# Assumed: a curve that comes this near to zero may well reach it.
_NEAR_ZERO_DB = 5


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with the input, and where."""

    path: Path
    message: str

    def __str__(self) -> str:
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return f"{place.removeprefix('.')}: {self.message}" if place else self.message


class InputError(ValueError):
    """Input that cannot be used. Its text is fit to show to whoever gave the input."""

    def __init__(self, message: str = "", *path: str | int, problems: Iterable[Problem] = ()) -> None:
        self.problems = tuple(problems) or (Problem(path, message),)
        super().__init__("\n".join(map(str, self.problems)))


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]", text):
        raise InputError(say("must not contain control characters"))
    return text


def _without_point(number: object) -> object:
    """Spreadsheets and scripts write 2 as 2.0, and JSON does not tell them apart."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


Number = Annotated[float, Field(strict=True)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_without_point)]
Flag = Annotated[bool, Field(strict=True)]
Level = Annotated[Number, Field(ge=0, le=150)]
Name = Annotated[str, Field(max_length=200), AfterValidator(_printable)]
Text = Annotated[str, Field(max_length=2000), AfterValidator(_printable)]
Key = Annotated[str, Field(min_length=1, max_length=100), AfterValidator(_printable)]


def unmeasured_bands(levels: Mapping[int, float]) -> tuple[int, ...]:
    """The bands that hold 0 or -99, as certificates and meters print where nothing was measured.

    >>> unmeasured_bands({50: 0, 63: 0, 80: 58.8, 3150: 3.1, 4000: 0})
    (50, 63)
    """
    bands = sorted(levels)
    found: list[int] = []
    for is_filler, group in groupby(bands, lambda band: levels[band] == 0 or levels[band] <= -99):
        if not is_filler:
            continue
        run = list(group)
        neighbours = (bands.index(run[0]) - 1, bands.index(run[-1]) + 1)
        beside = [abs(levels[bands[index]]) for index in neighbours if 0 <= index < len(bands)]
        reached = beside and max(beside) <= _NEAR_ZERO_DB
        found += [band for band in run if levels[band] or not reached]
    return tuple(found)


def check_level(band: str, level: object) -> None:
    """Raise `InputError` unless a band's level is a number within `LEVEL_RANGE_DB`."""
    low, high = LEVEL_RANGE_DB
    if isinstance(level, bool) or not isinstance(level, int | float) or not low <= level <= high:
        raise InputError(
            say("the {band} Hz band must be a number from {low} to {high} dB", band=band, low=low, high=high)
        )


def _checked_levels(given: object) -> dict[str, float]:
    """The levels of a mapping or an array by the name of their band, without the blank ones."""
    if isinstance(given, np.ndarray):
        given = {b: v for b, v in zip(BANDS, given.tolist(), strict=True) if not math.isnan(v)}
    if not isinstance(given, Mapping):
        raise InputError(say('must be a spectrum, such as {"100": 20.4, "125": 16.3, ...}'))
    levels = {str(band): level for band, level in given.items() if level is not None}
    for band, level in levels.items():
        if band not in _BAND_NAMES:
            raise InputError(say("{band} is not a nominal one-third-octave band", band=shown(band)))
        check_level(band, level)
    return levels


@dataclass(frozen=True)
class Spectrum:
    """Levels by band as given by a user, covering at least 100 to 3150 Hz. Written as ``{band: dB}``."""

    levels: tuple[float | None, ...]

    @classmethod
    def of(cls, given: object, *, or_astm: bool = False) -> "Spectrum":
        """From ``{band: dB}`` or an array of the 21 bands. Bands outside 50 to 5000 Hz are dropped.

        With `or_astm`, the bands of STC, 125 to 4000 Hz, are enough.
        """
        if isinstance(given, Spectrum):
            if None not in given.levels[RATED]:
                return given
            given = given.mapping()
        levels = _checked_levels(given)
        missing = [str(band) for band in BANDS[RATED] if str(band) not in levels]
        if missing and not (or_astm and all(str(band) in levels for band in BANDS[span(125, 4000)])):
            raise InputError(
                say("no value at {bands} Hz; 100 to 3150 Hz are needed", bands=", ".join(missing))
            )
        return cls(tuple(float(levels[str(band)]) if str(band) in levels else None for band in BANDS))

    @functools.cached_property
    def unmeasured(self) -> tuple[int, ...]:
        """The bands in which a zero stands for "not measured". `levels` and `mapping` keep it."""
        levels = zip(BANDS, self.levels, strict=True)
        return unmeasured_bands({band: level for band, level in levels if level is not None})

    @property
    def gaps(self) -> tuple[int, ...]:
        """The bands from 100 to 3150 Hz that were not measured. Nothing may pass on a spectrum with any."""
        levels = zip(BANDS[RATED], self.levels[RATED], strict=True)
        return tuple(band for band, level in levels if level is None or band in self.unmeasured)

    @property
    def given(self) -> Array:
        """Every level as it stands: for a Kij or an improvement, whose 0 dB is a value like any other."""
        return np.array(self.levels, dtype=float)

    @property
    def known(self) -> Array:
        """NaN in every band that was left out or not measured."""
        levels = self.given
        levels[[BANDS.index(band) for band in self.unmeasured]] = np.nan
        return levels

    @property
    def array(self) -> Array:
        """As `known`, but with 0 dB in the `gaps`, so that it can be rated. No insulation is less."""
        levels = self.known
        levels[RATED] = np.nan_to_num(levels[RATED])
        return levels

    def mapping(self) -> dict[str, float]:
        return {str(b): level for b, level in zip(BANDS, self.levels, strict=True) if level is not None}

    @classmethod
    def __get_pydantic_core_schema__(cls, _: type, __: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            cls.of, serialization=core_schema.plain_serializer_function_ser_schema(cls.mapping)
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, _: object, __: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": {"type": "number"}, "description": cls.__doc__}


_BAND_NAMES = frozenset(map(str, BANDS + BANDS_OUTSIDE))


def shown(value: object) -> str:
    """A user's value, short enough to quote in a message."""
    text = repr(value)
    return text if len(text) <= 40 else text[:39] + "…"


def unknown(what: str, given: str, known: Iterable[str]) -> str:
    """A message for a name that is not among the known ones, with the nearest as a hint. Mark `what`."""
    nearest = difflib.get_close_matches(given[:100], list(known), n=1)
    if not nearest:
        return say("unknown {what} {given}", what=say(what), given=shown(given))
    return say(
        "unknown {what} {given}; did you mean {nearest}?",
        what=say(what),
        given=shown(given),
        nearest=repr(nearest[0]),
    )


@functools.cache
def adapter(kind: Any) -> TypeAdapter[Any]:
    """Pydantic's validator and serialiser for a type, built once."""
    return TypeAdapter(kind)


def parse(kind: type[T], data: object) -> T:
    """Make a record from JSON data, or raise `InputError` with every problem found."""
    try:
        return adapter(kind).validate_python(data)  # type: ignore[arg-type]
    except ValidationError as error:
        raise InputError(problems=[p for found in error.errors() for p in _problems(found)]) from None


def dump(record: object) -> dict[str, Any]:
    """A record as JSON data, without the fields that have their default."""
    return adapter(type(record)).dump_python(record, mode="json", exclude_defaults=True)  # type: ignore[arg-type]


_MESSAGES = {
    "missing": mark("is required"),
    "unexpected_keyword_argument": mark("unknown key"),
    "float_type": mark("must be a number, not {input}"),
    "finite_number": mark("must be a finite number"),
    "int_type": mark("must be a whole number, not {input}"),
    "bool_type": mark("must be true or false, not {input}"),
    "string_type": mark("must be text, not {input}"),
    "string_too_long": mark("must be at most {max_length} characters long"),
    "string_too_short": mark("must not be empty"),
    "greater_than": mark("must be more than {gt:g}"),
    "greater_than_equal": mark("must be at least {ge:g}"),
    "less_than_equal": mark("must be at most {le:g}"),
    "literal_error": mark("must be {expected}, not {input}"),
    "dataclass_type": mark("must be an object, not {input}"),
    "dict_type": mark("must be an object, not {input}"),
    "tuple_type": mark("must be a list, not {input}"),
    "too_long": mark("must have at most {max_length} entries"),
}


def _problems(found: ErrorDetails) -> list[Problem]:
    path = tuple(part for part in found["loc"] if part != "[key]")
    context = found.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return [Problem(path + problem.path, problem.message) for problem in cause.problems]
    if "expected" in context:
        context = context | {"expected": either(context["expected"].rsplit(" or ", 1))}
    if template := _MESSAGES.get(found["type"]):
        return [Problem(path, say(template, input=shown(found["input"]), **context))]
    return [Problem(path, found["msg"])]
