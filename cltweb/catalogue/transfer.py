"""The public materials to and from a spreadsheet. An import is all or nothing."""

import hashlib
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from acoustics.files import read_table
from acoustics.files.tables import Rows, is_workbook, read_sheets
from acoustics.files.text import _decoded
from acoustics.materials import MATERIALS, Material
from acoustics.schema import InputError, dump, unknown
from cltweb.accounts.models import User
from cltweb.catalogue import columns, store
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
    number: int
    entry: MaterialEntry
    material: Material
    retired: bool

    @property
    def is_new(self) -> bool:
        return self.entry._state.adding

    @property
    def changes(self) -> list[str]:
        before = None if self.is_new else self.entry.data | {"retired": self.entry.retired}
        return store.differences(before, dump(self.material) | {"retired": self.retired})


@dataclass
class Plan:
    """What an import would do. Each error is a row's number, a column and the cause."""

    lines: list[Line] = field(default_factory=list)
    errors: list[tuple[int, str, str]] = field(default_factory=list)
    unchanged: int = 0
    encoding: str = ""  # none for a workbook
    encoding_guessed: bool = False
    sheet: str = ""  # of several
    sheets_left_out: list[str] = field(default_factory=list)  # further ones with materials


def _id_from(name: str) -> str:
    """A slug drops Greek and Cyrillic letters, so such a name gets a digest to tell it from others."""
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


def _table(data: bytes, encoding: str | None, found: Plan) -> tuple[Rows, int]:
    if is_workbook(data):
        sheets = read_sheets(data)
    else:
        sheets = {"": read_table(data, encoding)}
        found.encoding = _decoded(data, encoding)[1]
        found.encoding_guessed = not encoding and not found.encoding.startswith("utf")
    tops = {name: top for name, rows in sheets.items() if (top := _top(rows)) is not None}
    if not tops:
        raise InputError(
            _(
                "no row has the headings “name” and “generic”, or “id” and another; "
                "export the catalogue to see the layout"
            )
        )
    name, *found.sheets_left_out = tops
    found.sheet = name if len(sheets) > 1 else ""
    return sheets[name], tops[name]


def plan(data: bytes, encoding: str | None = None) -> Plan:
    """Raises `InputError` if the file is no table of materials at all. Columns left out keep their values."""
    found = Plan()
    rows, top = _table(data, encoding, found)
    if len(rows) - top - 1 > MAX_IMPORTED_ROWS:
        raise InputError(_("the file has more than %(limit)d rows") % {"limit": MAX_IMPORTED_ROWS})
    headings = _named(rows[top])
    seen: dict[str, int] = {}
    found.errors += [
        (top + 1, h, unknown("column", h, HEADINGS)) for h in headings if h and h not in HEADINGS
    ]
    found.errors += [(top + 1, h, _("appears twice")) for h in HEADINGS if headings.count(h) > 1]
    entries = {entry.key: entry for entry in MaterialEntry.objects.filter(team=None)}
    for number, cells in enumerate(rows[top + 1 :], top + 2):
        if not any(cells):
            continue
        row = {name: unguarded(cell) for name, cell in zip(headings, cells, strict=True)}
        if not (row.get("id") or row.get("name")):
            found.errors.append((number, "name" if "name" in row else "id", _("is required")))
            continue
        if "name" not in row and row["id"] not in entries:
            found.errors.append((number, "id", unknown("material", row["id"], entries)))
            continue
        if not row.get("id") and slugify(row["name"]) in MATERIALS:
            found.errors.append((number, "id", _("is needed, since a built-in material has this name")))
        key = row["id"] = row.get("id") or _id_from(row["name"])
        entry = entries.get(key) or MaterialEntry(key=key)
        kept = {} if key not in entries else {k: str(v) for k, v in columns.row_of(entry.record).items()}
        retired = _YES_NO.get(row.get("retired", str(entry.retired)).lower())
        if slugify(key) != key or key == "cavity":
            found.errors.append((number, "id", _("may hold only lower-case letters, digits and hyphens")))
        if seen.setdefault(key, number) != number:
            found.errors.append((number, "id", _("is the same as in row %(row)d") % {"row": seen[key]}))
        if retired is None:
            found.errors.append((number, "retired", _("must be yes or no")))
        try:
            line = Line(number, entry, columns.material_of(kept | row), bool(retired))
        except InputError as error:
            found.errors += [(number, str(problem.path[0]), problem.message) for problem in error.problems]
            continue
        if line.is_new or line.changes:
            found.lines.append(line)
        else:
            found.unchanged += 1
    return found


@transaction.atomic
def carry_out(data: bytes, user: User, encoding: str | None = None) -> Plan:
    found = plan(data, encoding)
    for line in found.lines if not found.errors else ():
        store.save(line.entry, line.material, user, line.retired)
    return found
