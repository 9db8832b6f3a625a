"""The built-in requirement sets: the 2013 table, and the newer rules in data/rules, a file to a country."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator

from acoustics.language import mark
from acoustics.requirements.countries import PRINTED, RULE_FILES
from acoustics.requirements.limits import Building, Limit, RequirementSet
from acoustics.requirements.reading import Reading
from acoustics.schema import InputError, parse, unknown

TABLE_DATE = mark("status June 2013")
TABLE_SOURCE = mark(
    "Rasmussen and Machimbarrena, COST Action TU0901, as printed in annex A of Stora Enso's "
    "guide to soundproofing for CLT"
)

_BUILDINGS: tuple[Building, ...] = ("flats", "terraced")
_BY_COUNTRY = {file["code"]: file for file in RULE_FILES if "code" in file}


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
        reading=parse(Reading, _BY_COUNTRY.get(code, {}).get("table_reading", {})),
        limits=tuple(_printed_limits(row)),
    )
    for code, row in PRINTED.items()
}


def _set(file: dict[str, Any], data: dict[str, Any]) -> RequirementSet:
    """A file's sets share its `defaults`, and a name in one of their lists stands for one of its `parts`."""
    data = {"country": file.get("code"), **file.get("defaults", {}), **data}
    for field in ("limits", "exemptions", "facade_limits"):
        named = (file["parts"][entry] if isinstance(entry, str) else [entry] for entry in data.get(field, ()))
        data[field] = [entry for entries in named for entry in entries]
    return parse(RequirementSet, data)


def _of_countries(key: str) -> dict[str, Any]:
    return {code: file[key] for code, file in _BY_COUNTRY.items() if key in file}


NEWER: dict[str, RequirementSet] = {
    data["id"]: _set(file, data) for file in RULE_FILES for data in file.get("sets", ())
}
# By country: the rule that leads unless the project chooses another.
CURRENT: dict[str, RequirementSet] = {code: NEWER[key] for code, key in _of_countries("current").items()}
# By country: a newer rule that is known to exist but whose limits could not be read in full.
NOT_INCLUDED: dict[str, str] = _of_countries("not_included")
# The countries whose limits between dwellings were found to be still those of the table.
UNCHANGED: frozenset[str] = frozenset(_of_countries("unchanged"))


def _by_id(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    if given not in NEWER:
        raise InputError(unknown(mark("requirement set"), given, NEWER))
    return NEWER[given]


# A design keeps its own copy of a set; a file may name a built-in one by its id instead.
ChosenSet = Annotated[RequirementSet, BeforeValidator(_by_id, json_schema_input_type=RequirementSet | str)]
