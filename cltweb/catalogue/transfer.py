"""The public materials to and from a spreadsheet. An import is all or nothing."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from acoustics.files import read_table
from acoustics.files.tables import Rows, is_workbook, read_sheets
from acoustics.files.text import decode_with_encoding
from acoustics.materials import MATERIALS, Material
from acoustics.schema import InputError, dump, unknown
from cltweb.accounts.models import User
from cltweb.catalogue import columns, makers_rows, store
from cltweb.catalogue.makers_rows import Row, RowError
from cltweb.catalogue.matching import MEANINGS, Matching, find_top, headings_at, meaning_of
from cltweb.catalogue.models import MaterialEntry
from cltweb.ui.spreadsheets import Cell, unguarded

MAX_IMPORTED_ROWS = 5000
HEADINGS = (*columns.COLUMNS, "retired")
_BY_SLUG = {slugify(name.replace("_", " ")): name for name in HEADINGS}
_YES_NO = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False, "": False}


def exported() -> list[list[Cell]]:
    rows = [
        columns.row_of(entry.record) | {"retired": "yes" if entry.retired else "no"}
        for entry in MaterialEntry.objects.filter(team=None)
    ]
    return [list(HEADINGS), *([row[name] for name in HEADINGS] for row in rows)]


@dataclass(frozen=True)
class Line:
    """A material that an import adds or changes, with its row's number in the file."""

    number: int
    entry: MaterialEntry
    material: Material
    retired: bool

    @property
    def is_new(self) -> bool:
        return self.entry.is_new

    @property
    def behaves_like(self) -> str:
        return MATERIALS[self.material.generic].name

    @property
    def changes(self) -> list[str]:
        before = None if self.is_new else self.entry.data | {"retired": self.entry.retired}
        return store.differences(before, dump(self.material) | {"retired": self.retired})


@dataclass
class Plan:
    """What an import would do."""

    lines: list[Line] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    unchanged: int = 0
    notes: list[int] = field(default_factory=list)  # rows that hold no product
    sheet: str = ""  # of several
    sheets_left_out: list[str] = field(default_factory=list)  # further ones with materials

    @property
    def digest(self) -> str:
        changes = [(line.entry.version, line.material, line.retired) for line in self.lines]
        return hashlib.sha256(repr(changes).encode()).hexdigest()


@dataclass(frozen=True)
class Sheet:
    """The table of a file. It has a `name` if the file has several."""

    rows: Rows
    name: str = ""
    names: tuple[str, ...] = ()
    others: tuple[str, ...] = ()  # further sheets with materials
    encoding: str = ""  # none for a workbook
    encoding_guessed: bool = False

    @property
    def is_an_export(self) -> bool:
        """Whether all its headings are those of an export, so that there is nothing to match."""
        top = _top(self.rows)
        return top is not None and set(_named(self.rows[top])) <= {"", *HEADINGS}


def _id_from(name: str) -> str:
    """An id for a name. A slug drops Greek and Cyrillic letters, so such a name gets a digest too."""
    slug = slugify(name)[:80].strip("-_")
    if all(slugify(letter) for letter in name if letter.isalpha()):
        return slug
    return f"{slug or 'material'}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def _named(row: list[str]) -> list[str]:
    return [_BY_SLUG.get(slugify(cell.replace("_", " ")), cell) for cell in row]


def _top(rows: Rows) -> int | None:
    """The row of headings. A title may hold the word "name" or "id" too, so it takes two."""
    for index, row in enumerate(map(_named, rows[:50])):
        if {"name", "generic"} <= set(row) or ("id" in row and len(set(row) & set(HEADINGS)) > 1):
            return index
    return None


def _known_headings(rows: Rows) -> int:
    return len(set(map(meaning_of, headings_at(rows, find_top(rows))[0])) - {""})


def read(data: bytes, encoding: str | None = None, name: str = "") -> Sheet:
    """Of a workbook, the sheet of this name, or else the first with materials."""
    if not is_workbook(data):
        rows, used = read_table(data, encoding), decode_with_encoding(data, encoding)[1]
        if not rows:
            raise InputError(_("the file is empty"))
        return Sheet(rows, encoding=used, encoding_guessed=not encoding and not used.startswith("utf"))
    sheets = read_sheets(data)
    likely = [title for title, rows in sheets.items() if _known_headings(rows) > 1]
    name = name if name in sheets else next(iter(likely or sheets))
    others = tuple(title for title in likely if title != name)
    return Sheet(sheets[name], name if len(sheets) > 1 else "", tuple(sheets), others)


def _as_exported(rows: Rows) -> makers_rows.ConvertedRows:
    if (top := _top(rows)) is None:
        raise InputError(_("no row has the headings “name” and “generic”, or “id” and another"))
    headings, found = _named(rows[top]), makers_rows.ConvertedRows()
    found.errors += [
        RowError(top + 1, h, unknown("column", h, HEADINGS)) for h in headings if h and h not in HEADINGS
    ]
    found.errors += [RowError(top + 1, h, _("appears twice")) for h in HEADINGS if headings.count(h) > 1]
    found.rows = [
        (number, dict(zip(headings, map(unguarded, cells), strict=True)))
        for number, cells in enumerate(rows[top + 1 :], top + 2)
        if any(cells)
    ]
    return found


def _line(number: int, row: dict[str, str], entry: MaterialEntry) -> Line:
    """What a row makes of an entry; columns left out keep their values. An error's path is a column."""
    present = (
        {} if entry.is_new else {name: str(value) for name, value in columns.row_of(entry.record).items()}
    )
    retired = _YES_NO.get(row.get("retired", str(entry.retired)).lower())
    if retired is None:
        raise InputError(_("must be yes or no"), "retired")
    if not (present | row).get("generic"):
        raise InputError(_("choose the generic material that it behaves like"), "generic")
    material = columns.material_of(present | row)
    sizes, stiffnesses = columns.LISTS
    if (
        present.get(stiffnesses)
        and stiffnesses not in row
        and material.thicknesses_mm != entry.record.thicknesses_mm
    ):
        raise InputError(_("has changed, so the stiffnesses must be given again"), sizes)
    return Line(number, entry, material, retired)


def _unidentified(row: Row, entries: Mapping[str, MaterialEntry], is_export: bool) -> tuple[str, str] | None:
    """The column and the cause, if a row neither names a material nor has the id of one."""
    if not (row.get("id") or row.get("name")):
        return ("id" if is_export and "name" not in row else "name"), _("is required")
    if "name" not in row and row["id"] not in entries:
        return "id", unknown("material", row["id"], entries)
    return None


def _key_of(row: Row, is_export: bool) -> str:
    """The id that a row gives, or else one made from its name."""
    if row.get("id"):
        return row["id"]
    if is_export:
        return _id_from(row["name"])
    # Two makers may have products of one name, and one maker an "X" and an "X+".
    return _id_from(f"{row.get('maker', '')} {row['name']}".replace("+", " plus "))


def _key_errors(
    number: int, row: Row, key: str, first_number: int, matching: Matching | None
) -> Iterator[RowError]:
    """What is wrong with a row's id. `first_number` is that of the first row that has it."""
    if not row.get("id") and key in MATERIALS:
        column = "maker" if matching else "id"
        yield RowError(number, column, _("is needed, since a built-in material has this name"))
    if slugify(key) != key or key == "cavity":
        yield RowError(number, "id", _("may hold only lower-case letters, digits and hyphens"))
    if first_number != number:
        column = "name" if matching and "id" not in matching.meanings else "id"
        yield RowError(number, column, _("is the same as in row %(row)d") % {"row": first_number})


def plan_of(sheet: Sheet, matching: Matching | None = None) -> Plan:
    """What importing a sheet would do. Without a `matching`, it is an export.

    Raises `InputError` if it is no table of materials at all.
    """
    if sum(map(any, sheet.rows)) - 1 > MAX_IMPORTED_ROWS:
        raise InputError(_("the file has more than %(limit)d rows") % {"limit": MAX_IMPORTED_ROWS})
    given = makers_rows.convert(sheet.rows, matching) if matching else _as_exported(sheet.rows)
    found = Plan(errors=given.errors, notes=given.notes, sheet=sheet.name, sheets_left_out=list(sheet.others))
    first_numbers: dict[str, int] = {}
    entries = {entry.key: entry for entry in MaterialEntry.owned_by(None)}
    for number, row in given.rows:
        if fault := _unidentified(row, entries, is_export=not matching):
            found.errors.append(RowError(number, *fault))
            continue
        key = _key_of(row, is_export=not matching)
        found.errors += _key_errors(number, row, key, first_numbers.setdefault(key, number), matching)
        try:
            line = _line(number, row | {"id": key}, entries.get(key) or MaterialEntry(key=key))
        except InputError as error:
            found.errors += [
                RowError(number, str(problem.path[0]), problem.message) for problem in error.problems
            ]
            continue
        if line.is_new or line.changes:
            found.lines.append(line)
        else:
            found.unchanged += 1
    if matching:
        found.errors = _under_own_headings(found.errors, sheet, matching)
    return found


def _under_own_headings(errors: list[RowError], sheet: Sheet, matching: Matching) -> list[RowError]:
    headings = zip(headings_at(sheet.rows, matching.top)[0], matching.meanings, strict=True)
    names = {name: str(meaning.label) for name, meaning in MEANINGS.items()}
    names |= {MEANINGS[meaning].column: heading for heading, meaning in headings if meaning and heading}
    return sorted(RowError(number, names.get(column, column), message) for number, column, message in errors)


@transaction.atomic
def save(found: Plan, user: User) -> None:
    if found.errors:
        return
    for line in found.lines:
        store.save(line.entry, line.material, user, line.retired)
