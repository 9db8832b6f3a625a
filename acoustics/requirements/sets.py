"""The built-in requirement sets: the 2013 table, and the newer rules that could be read."""

import json
from collections.abc import Iterator
from importlib.resources import files
from typing import Annotated, Any

from pydantic import BeforeValidator

from acoustics.requirements.countries import PRINTED
from acoustics.requirements.limits import Building, Limit, RequirementSet
from acoustics.schema import InputError, parse, unknown

TABLE_DATE = "status June 2013"
TABLE_SOURCE = (
    "Rasmussen and Machimbarrena, COST Action TU0901, as printed in annex A of Stora Enso's "
    "guide to soundproofing for CLT"
)

_BUILDINGS: tuple[Building, ...] = ("flats", "terraced")


def _printed_limits(row: dict[str, str]) -> Iterator[Limit]:
    for sound, bound in (("airborne", "min"), ("impact", "max")):
        for building in _BUILDINGS:
            cell = row[f"{sound}_{bound}_{building}"]
            if cell not in ("N/A", "none"):
                yield Limit(
                    descriptor=row[f"{sound}_descriptor"],
                    limit_dB=float(cell.removesuffix(" Info")),
                    building=building,
                    advisory=cell.endswith(" Info"),
                )


TABLE_2013: dict[str, RequirementSet] = {
    code: RequirementSet(
        id=f"{code.lower()}-2013",
        name=row["country"],
        country=code,
        date=TABLE_DATE,
        source=TABLE_SOURCE,
        limits=tuple(_printed_limits(row)),
    )
    for code, row in PRINTED.items()
}

_NEWER = json.loads((files("acoustics") / "data/requirements-newer.json").read_text("utf-8"))

NEWER: dict[str, RequirementSet] = {data["id"]: parse(RequirementSet, data) for data in _NEWER["sets"]}
# By country: the rule that leads unless the project chooses another.
CURRENT: dict[str, RequirementSet] = {code: NEWER[key] for code, key in _NEWER["current"].items()}
# By country: a newer rule that is known to exist but whose limits could not be read in full.
NOT_INCLUDED: dict[str, str] = _NEWER["not_included"]
# The countries where a newer rule was looked for and none was found.
UNCHANGED: frozenset[str] = frozenset(_NEWER["unchanged"])


def _by_id(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    if given not in NEWER:
        raise InputError(unknown("requirement set", given, NEWER))
    return NEWER[given]


# A design keeps its own copy of a set; a file may name a built-in one by its id instead.
ChosenSet = Annotated[RequirementSet, BeforeValidator(_by_id, json_schema_input_type=RequirementSet | str)]
