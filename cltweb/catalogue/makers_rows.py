"""The rows of a maker's spreadsheet, turned into those of the catalogue's own layout.

Makers give a row to each thickness, write limits such as "≤ 10", and put notes between their products.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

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


@dataclass
class Translated:
    """Each row has its number in the file, and each error a row's number, a column and the cause."""

    rows: list[tuple[int, Row]] = field(default_factory=list)
    errors: list[tuple[int, str, str]] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)  # totals, and rows with one cell only


def _numbers(text: str, meaning: Meaning) -> list[float]:
    """A limit or a range counts at its worse end: the stiffer, or the lighter.

    >>> _numbers("≤ 10", MEANINGS[STIFFNESS]), _numbers("1.100 - 1.200 kg/m³", MEANINGS[DENSITY])
    ([10.0], [1100.0])
    """
    plain = ascii_forms(text).replace("²", "2").replace("³", "3")
    if meaning.unit:
        plain = re.sub(rf"\s*({meaning.unit})", "", plain, flags=re.IGNORECASE)
    plain = _ABOUT.sub("", plain.strip())
    if _NOTHING.fullmatch(plain):
        return []
    is_stiffness, is_weight = meaning.column == STIFFNESS, meaning.column in (DENSITY, MASS)
    if is_stiffness or is_weight:
        plain = (_AT_MOST if is_stiffness else _AT_LEAST).sub("", plain)
        if ends := re.fullmatch(r"([\d.,]+) ?[-–] ?([\d.,]+)", plain):
            plain = ends[2 if is_stiffness else 1]
    if meaning.column == THICKNESS and re.fullmatch(r"\d+ ?/ ?\d+", plain):
        # Impact boards are sold as "32/30", and boards as "5/8" of an inch.
        raise InputError(
            _("%(text)s is ambiguous; write one thickness, or part two by a semicolon")
            % {"text": shown(text)}
        )
    # "12,50" is a formatted number, but "40,50" may be two.
    if meaning.column in columns.LISTS and not re.fullmatch(r"\d+,00|1?\d,50", plain):
        return [value * meaning.factor for value in columns.listed(plain)]
    if meaning.unit == "kg/m3" and re.fullmatch(r"[1-4][.,]\d{3}", plain):  # nothing is as light as air
        plain = plain[0] + plain[2:]
    return [parse_number(plain, below_thousand=meaning.unit in ("g/cm3", "kg/m2")) * meaning.factor]


def _read(cells: list[str], number: int, matching: Matching, found: Translated) -> Row:
    row: Row = {}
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
            found.errors.append((number, meaning.column, str(error)))
    if (mass := row.pop(MASS, None)) and DENSITY not in row:
        sizes = row.get(THICKNESS, "").split("; ")
        if len(sizes) == 1 and sizes[0] and float(sizes[0]) > 0:
            row[DENSITY] = plain(1000 * float(mass) / float(sizes[0]), 4)
        else:
            found.errors.append((number, MASS, _("needs exactly one thickness in its row")))
    return row


def _completed(row: Row, matching: Matching) -> Row:
    kind = row.get("generic" if "generic" in matching.meanings else "name", "")
    generic = matching.generics.get(kind) or (kind if kind in MATERIALS else matching.generic)
    given = {"maker": matching.maker, "source": matching.source}
    given |= {origin: matching.origin for column, origin in _ORIGIN_OF.items() if column in row}
    return {name: text for name, text in (given | row | {"generic": generic}).items() if text}


def _together(rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """The rows of one name as one product, or as one for each thickness if they differ in more than s′."""
    rows = list({tuple(sorted(row.items())): (number, row) for number, row in reversed(rows)}.values())
    rows.sort(key=lambda entry: entry[0])
    sizes = [row.get(THICKNESS, "") for _number, row in rows]
    if len(rows) == 1 or len(set(sizes)) < len(rows) or not all(size and ";" not in size for size in sizes):
        return rows
    number, first = rows[0]
    others = [
        {name: name == STIFFNESS or text for name, text in row.items() if name != THICKNESS}
        for _number, row in rows
    ]
    if all(other == others[0] for other in others):
        lists = {
            name: "; ".join(row[name] for _number, row in rows) for name in columns.LISTS if name in first
        }
        return [(number, first | lists)]
    return [(number, row | {"name": f"{row['name']} {row[THICKNESS]} mm"}) for number, row in rows]


def translate(rows: Rows, matching: Matching) -> Translated:
    found, first = Translated(), headings_at(rows, matching.top)[1]
    used = Counter(MEANINGS[name].column for name in matching.meanings if name)
    found.errors += [(matching.top + 1, c, _("is chosen for two columns")) for c, n in used.items() if n > 1]
    if not used.keys() & {"name", "id"}:
        found.errors.append((matching.top + 1, "name", _("choose the column that holds the products’ names")))
    if found.errors:
        return found
    by_name: dict[tuple[str, str], list[tuple[int, Row]]] = defaultdict(list)
    above: Row = {}
    for number, cells in enumerate(rows[first:], first + 1):
        filled = sum(map(bool, cells))
        if not filled or cells in rows[matching.top : first]:  # headings come again on each printed page
            continue
        if (filled == 1 and len(cells) > 1) or _TOTAL.fullmatch(next(filter(None, cells))):
            found.notes.append(number)
            continue
        errors_before = len(found.errors)
        row = _read(cells, number, matching, found)
        if "name" not in row and "id" not in row and THICKNESS in row:  # merged cells
            row = {
                name: above[name] for name in ("name", "maker", "generic", "source") if name in above
            } | row
        above, row = row, _completed(row, matching)
        key = (
            (row.get("maker", ""), row["name"]) if "name" in row and "id" not in row else ("", f"\n{number}")
        )
        if len(found.errors) == errors_before:  # what follows from a missing value would only mislead
            by_name[key].append((number, row))
    found.rows = [one for group in by_name.values() for one in _together(group)]
    return found
