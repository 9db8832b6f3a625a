"""The rows of a maker's spreadsheet, turned into those of the catalogue's own layout.

Makers give a row to each thickness, write limits such as "≤ 10", and put notes between their products.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from acoustics.files import parse_number
from acoustics.files.tables import Rows
from acoustics.files.text import ascii_forms
from acoustics.materials import MATERIALS
from acoustics.schema import InputError, shown
from cltweb.catalogue import columns
from cltweb.catalogue.matching import MEANINGS, Matching, Meaning, headings_at
from cltweb.ui.numbers import plain
from cltweb.ui.spreadsheets import unguarded

THICKNESS, STIFFNESS = columns.LISTS
DENSITY, MASS = "density_kg_m3", "mass_kg_m2"
_ORIGIN_OF = dict(zip((*columns.NUMBERS, STIFFNESS), columns.ORIGINS, strict=True))
_NOTHING = re.compile(r"[-–—/]*|n\.? ?/?[ab]\.?|k\.? ?a\.?|npd", re.IGNORECASE)
_TOTAL = re.compile(r"(total|sum|summe|gesamt):?", re.IGNORECASE)
_ABOUT = re.compile(r"^(ca\.?|approx\.?|c\.|~|≈)\s*|\s*(±|\+/-).*$|\s*\*+\)?$", re.IGNORECASE)
_AT_MOST, _AT_LEAST = (
    re.compile(r"(≤|<=?|max\.?)\s*", re.IGNORECASE),
    re.compile(r"(≥|>=?|min\.?)\s*", re.IGNORECASE),
)

Row = dict[str, str]


class RowError(NamedTuple):
    """Why a cell cannot be imported. `row` is its row's number in the file."""

    row: int
    column: str
    message: str


@dataclass
class ConvertedRows:
    """A file's rows in the layout of an export, each with its number in the file."""

    rows: list[tuple[int, Row]] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)  # totals, and rows with one cell only


def _worse_end(text: str, *, is_stiffness: bool) -> str:
    text = (_AT_MOST if is_stiffness else _AT_LEAST).sub("", text)
    if ends := re.fullmatch(r"([\d.,]+) ?[-–] ?([\d.,]+)", text):
        return ends[2] if is_stiffness else ends[1]
    return text


def _numbers(text: str, meaning: Meaning) -> list[float]:
    """The numbers in a cell. A limit or a range counts at its worse end: the stiffer, or the lighter.

    >>> _numbers("≤ 10", MEANINGS[STIFFNESS]), _numbers("1.100 - 1.200 kg/m³", MEANINGS[DENSITY])
    ([10.0], [1100.0])
    """
    bare = ascii_forms(text).replace("²", "2").replace("³", "3")
    if meaning.unit:
        bare = re.sub(rf"\s*({meaning.unit})", "", bare, flags=re.IGNORECASE)
    bare = _ABOUT.sub("", bare.strip())
    if _NOTHING.fullmatch(bare):
        return []
    if meaning.column in (STIFFNESS, DENSITY, MASS):
        bare = _worse_end(bare, is_stiffness=meaning.column == STIFFNESS)
    if meaning.column == THICKNESS and re.fullmatch(r"\d+ ?/ ?\d+", bare):
        # Impact boards are sold as "32/30", and boards as "5/8" of an inch.
        raise InputError(
            _("%(text)s is ambiguous; write one thickness, or part two by a semicolon")
            % {"text": shown(text)}
        )
    # "12,50" is a formatted number, but "40,50" may be two.
    if meaning.column in columns.LISTS and not re.fullmatch(r"\d+,00|1?\d,50", bare):
        return [value * meaning.factor for value in columns.listed(bare)]
    if meaning.unit == "kg/m3" and re.fullmatch(r"[1-4][.,]\d{3}", bare):  # nothing is as light as air
        bare = bare[0] + bare[2:]
    return [parse_number(bare, below_thousand=meaning.unit in ("g/cm3", "kg/m2")) * meaning.factor]


def _read(cells: list[str], number: int, matching: Matching) -> tuple[Row, list[RowError]]:
    row: Row = {}
    errors = []
    for cell, name in zip(cells, matching.meanings, strict=True):
        if not (name and cell):
            continue
        meaning = MEANINGS[name]
        if meaning.column not in (*_ORIGIN_OF, THICKNESS, MASS):
            row[meaning.column] = " ".join(unguarded(cell).split())
            continue
        try:
            if values := _numbers(cell, meaning):
                row[meaning.column] = "; ".join(plain(value, 9) for value in values)
        except InputError as error:
            errors.append(RowError(number, meaning.column, str(error)))
    if (mass := row.pop(MASS, None)) and DENSITY not in row:
        if density := _density(mass, row.get(THICKNESS, "")):
            row[DENSITY] = density
        else:
            errors.append(RowError(number, MASS, _("needs exactly one thickness in its row")))
    return row, errors


def _density(mass_kg_m2: str, thicknesses_mm: str) -> str:
    """In kg/m³; empty unless there is exactly one thickness."""
    if not thicknesses_mm or ";" in thicknesses_mm or float(thicknesses_mm) <= 0:
        return ""
    return plain(1000 * float(mass_kg_m2) / float(thicknesses_mm), 4)


def _completed(row: Row, matching: Matching) -> Row:
    kind = row.get("generic" if "generic" in matching.meanings else "name", "")
    generic = matching.generics.get(kind) or (kind if kind in MATERIALS else matching.generic)
    given = {"maker": matching.maker, "source": matching.source}
    given |= {origin: matching.origin for column, origin in _ORIGIN_OF.items() if column in row}
    return {name: text for name, text in (given | row | {"generic": generic}).items() if text}


def _without_repeats(rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    first_of: dict[tuple[tuple[str, str], ...], tuple[int, Row]] = {}
    for number, row in rows:
        first_of.setdefault(tuple(sorted(row.items())), (number, row))
    return list(first_of.values())


def _each_has_its_own_thickness(rows: list[Row]) -> bool:
    sizes = [row.get(THICKNESS, "") for row in rows]
    return len(set(sizes)) == len(rows) and all(size and ";" not in size for size in sizes)


def _differ_only_in_thickness_and_stiffness(rows: list[Row]) -> bool:
    first = rows[0]
    return all(
        row.keys() == first.keys()
        and all(row[name] == first[name] for name in row if name not in columns.LISTS)
        for row in rows
    )


def _products(numbered: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """The rows of one name as one product, or as one for each thickness if they differ in more than s′."""
    numbered = _without_repeats(numbered)
    rows = [row for _number, row in numbered]
    if len(rows) == 1 or not _each_has_its_own_thickness(rows):
        return numbered
    if _differ_only_in_thickness_and_stiffness(rows):
        number, first = numbered[0]
        lists = {name: "; ".join(row[name] for row in rows) for name in columns.LISTS if name in first}
        return [(number, first | lists)]
    return [(number, row | {"name": f"{row['name']} {row[THICKNESS]} mm"}) for number, row in numbered]


def _matching_errors(matching: Matching) -> list[RowError]:
    number = matching.top + 1
    used = Counter(MEANINGS[name].column for name in matching.meanings if name)
    errors = [
        RowError(number, column, _("is chosen for two columns"))
        for column, count in used.items()
        if count > 1
    ]
    if not used.keys() & {"name", "id"}:
        errors.append(RowError(number, "name", _("choose the column that holds the products’ names")))
    return errors


def _is_note_or_total(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return (len(filled) == 1 and len(cells) > 1) or bool(_TOTAL.fullmatch(filled[0]))


def _with_merged_cells(row: Row, above: Row) -> Row:
    """A row with a thickness and no name belongs to the product above it."""
    if "name" in row or "id" in row or THICKNESS not in row:
        return row
    return {name: above[name] for name in ("name", "maker", "generic", "source") if name in above} | row


def convert(rows: Rows, matching: Matching) -> ConvertedRows:
    found = ConvertedRows(errors=_matching_errors(matching))
    if found.errors:
        return found
    first = headings_at(rows, matching.top)[1]
    # By maker and name. A row that has an id, or no name, stands alone under its number.
    groups: dict[tuple[str, str] | int, list[tuple[int, Row]]] = defaultdict(list)
    above: Row = {}
    for number, cells in enumerate(rows[first:], first + 1):
        if not any(cells) or cells in rows[matching.top : first]:  # headings come again on each printed page
            continue
        if _is_note_or_total(cells):
            found.notes.append(number)
            continue
        row, errors = _read(cells, number, matching)
        above = _with_merged_cells(row, above)
        row = _completed(above, matching)
        if errors:  # what follows from a missing value would only mislead
            found.errors += errors
        elif "name" in row and "id" not in row:
            groups[row.get("maker", ""), row["name"]].append((number, row))
        else:
            groups[number].append((number, row))
    found.rows = [product for group in groups.values() for product in _products(group)]
    return found
