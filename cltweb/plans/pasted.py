"""Rooms from the rows of a spreadsheet."""

import re
import unicodedata
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from acoustics.files import parse_number
from acoustics.files.tables import Rows, read_table
from acoustics.language import say
from acoustics.plan.records import MAX_ROOMS, PlanRoom
from acoustics.schema import InputError, Problem, parse, shown, unknown
from acoustics.uses import NOUNS, RoomUse

# The columns of rows without a heading, which are those of the editor's table.
ORDER = ("name", "use", "dwelling", "x", "y", "width", "depth", "height", "outline")
# Rooms without a position are set this far apart, which is too far to share a wall.
APART_M = 1.0
_MOST_PROBLEMS, _LONGEST_M = 10, 200
_HEADINGS = {
    "name": "name, room, room name, raum, raumname, bezeichnung",
    "use": "use, usage, type, room type, function, nutzung",
    "dwelling": "dwelling, flat, apartment, unit, wohnung, top",
    "x": "x, left",
    "y": "y, bottom",
    "width": "width, breite",
    "depth": "depth, length, tiefe, lange",
    "height": "height, clear height, hohe, raumhohe",
    "outline": "outline, corners",
    "storey": "storey, story, floor, level, geschoss",
}
_COLUMNS = {word: column for column, words in _HEADINGS.items() for word in words.split(", ")}
_OTHER_WORDS: dict[RoomUse, str] = {
    "living": "lounge, wohnen, wohnzimmer",
    "bedroom": "bed, bed room, schlafen, schlafzimmer, kinderzimmer",
    "kitchen": "kuche",
    "bathroom": "bath, wc, toilet, bad",
    "hall": "vorraum, diele",
    "stair": "stairs, staircase, stairwell, treppenhaus, stiegenhaus",
    "balcony": "balkon",
}
_USES = {
    word: use
    for use, noun in NOUNS.items()
    for word in (use.replace("-", " "), noun, *_OTHER_WORDS.get(use, noun).split(", "))
}
_SUMS = {"total", "subtotal", "grand total", "sum", "summe", "gesamt", "gesamtsumme"}
_PER_METRE = {"m": 1, "cm": 100, "mm": 1000}


class Column(NamedTuple):
    position: int
    unit: str = "m"


class Pasted(NamedTuple):
    """The rooms of a table, the headings of the columns left `unread`, and whether it `placed` all rooms."""

    rooms: list[PlanRoom]
    unread: list[str]
    placed: bool


def _plain(text: str) -> str:
    """In lower case, without accents and signs."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", letters))


def _heading(row: list[str]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for position, cell in enumerate(row):
        word, unit = re.fullmatch(r"(.*?)(?: (?:in )?(m|cm|mm))?", _plain(cell)).groups()  # type: ignore[union-attr]
        if word in _COLUMNS:
            columns.setdefault(_COLUMNS[word], Column(position, unit or "m"))
    return columns if len(columns) > 1 else {}


def _metres(text: str, unit: str) -> float:
    number, own_unit = re.fullmatch(r"(?s)(.*?)(mm|cm|m)?", text).groups()  # type: ignore[union-attr]
    unit = own_unit or unit
    return round(parse_number(number, below_thousand=unit == "m") / _PER_METRE[unit], 3)


def _corners(text: str, unit: str) -> list[list[float]]:
    corners = [corner.split() for corner in text.split(";") if corner.strip()]
    if any(len(corner) != 2 for corner in corners):
        raise InputError(_("write each corner as x and y, like 0 0; 4 0; 4 3"))
    return [[_metres(value, unit) for value in corner] for corner in corners]


def _use(cells: dict[str, str]) -> dict[str, Any]:
    """A room's use. One that is taken from its name, or from nothing, is marked as a guess."""
    uses = _USES | {_plain(say(noun)): use for use, noun in NOUNS.items()}
    if not (given := cells.get("use")):
        return {
            "use": uses.get(_plain(cells.get("name", "")).rstrip("0123456789 "), "other"),
            "guessed": True,
        }
    if _plain(given) not in uses:
        raise InputError(unknown("use", given, [say(noun) for noun in NOUNS.values()]), "use")
    return {"use": uses[_plain(given)]}


def _rectangle(lengths: dict[str, Any], cells: dict[str, str], free_x: float) -> list[list[float]]:
    """The outline of a room that is given by its width and depth."""
    for name in ("width", "depth"):
        if name not in lengths:
            raise InputError(_("is required, unless the corners are given"), name)
        if not 0 < lengths[name] <= _LONGEST_M:
            message = _("must be above 0 and at most %(limit)d m, not %(given)s. Is it in metres?")
            raise InputError(message % {"limit": _LONGEST_M, "given": shown(cells[name])}, name)
    if ("x" in lengths) != ("y" in lengths):
        raise InputError(_("give both x and y, or neither"), "y" if "x" in lengths else "x")
    x, y = lengths.get("x", free_x), lengths.get("y", 0)
    right, top = round(x + lengths["width"], 3), round(y + lengths["depth"], 3)
    return [[x, y], [right, y], [right, top], [x, top]]


def _room(cells: dict[str, str], columns: dict[str, Column], free_x: float) -> PlanRoom:
    lengths: dict[str, Any] = {}
    for name in (name for name in ORDER[3:] if name in cells):
        read = _corners if name == "outline" else _metres
        try:
            lengths[name] = read(cells[name], columns[name].unit)
        except InputError as error:
            raise InputError(str(error), name) from None
    outline = lengths["outline"] if "outline" in lengths else _rectangle(lengths, cells, free_x)
    named = {name: " ".join(cells[name].split()) for name in ("name", "dwelling") if name in cells}
    return parse(PlanRoom, named | _use(cells) | {"outline_m": outline, "height_m": lengths.get("height")})


class _Layout(NamedTuple):
    """A table's row of headings, if it has one, its columns by name, and the index of its first room."""

    heading: list[str]
    columns: dict[str, Column]
    first: int


def _layout(rows: Rows) -> _Layout:
    top = next((index for index, row in enumerate(rows) if _heading(row)), None)
    if top is None:
        return _Layout([], {name: Column(index) for index, name in enumerate(ORDER[: len(rows[0])])}, 0)
    columns = _heading(rows[top])
    units = _units(rows[top + 1]) if top + 1 < len(rows) else []
    if not units:
        return _Layout(rows[top], columns, top + 1)
    for name, column in columns.items():
        if units[column.position] in _PER_METRE:
            columns[name] = Column(column.position, units[column.position])
    return _Layout(rows[top], columns, top + 2)


def _units(row: list[str]) -> list[str]:
    """The unit of each column, if the row holds nothing but units."""
    units = [_plain(cell) for cell in row]
    return units if any(units) and set(units) <= {"", "m2", "m3", *_PER_METRE} else []


def _room_rows(rows: Rows, layout: _Layout) -> dict[int, dict[str, str]]:
    """By row number, each room's filled cells by column. Totals and repeated headings are left out."""
    found = {}
    for number, row in enumerate(rows[layout.first :], layout.first + 1):
        if row == layout.heading or _plain(next(filter(None, row), "")) in _SUMS:
            continue
        if cells := {name: row[index] for name, (index, _unit) in layout.columns.items() if row[index]}:
            found[number] = cells
    return found


def _rooms(room_rows: dict[int, dict[str, str]], columns: dict[str, Column], free_x: float) -> list[PlanRoom]:
    rooms, problems = [], []
    for number, cells in room_rows.items():
        try:
            rooms.append(_room(cells, columns, free_x))
        except InputError as error:
            problems += [
                Problem((), _("row %(row)d, %(fault)s") % {"row": number, "fault": p}) for p in error.problems
            ]
        else:
            free_x = max(free_x, round(max(x for x, _y in rooms[-1].outline_m) + APART_M, 3))
    if problems:
        raise InputError(problems=problems[:_MOST_PROBLEMS])
    return rooms


def read_rooms(data: bytes, free_x: float = 0) -> Pasted:
    """All rows, or an `InputError`. Rooms without a position stand in a row from `free_x` on."""
    rows = read_table(data)
    layout = _layout(rows)
    room_rows = _room_rows(rows, layout)
    if not 0 < len(room_rows) <= MAX_ROOMS:
        raise InputError(_("there must be between 1 and %(limit)d rows of rooms") % {"limit": MAX_ROOMS})
    if len({cells["storey"] for cells in room_rows.values() if "storey" in cells}) > 1:
        raise InputError(_("the rows are on several storeys; paste one storey at a time"))
    read = {column.position for column in layout.columns.values()}
    return Pasted(
        rooms=_rooms(room_rows, layout.columns, free_x),
        unread=[cell for position, cell in enumerate(layout.heading) if cell and position not in read],
        placed=all("x" in cells or "outline" in cells for cells in room_rows.values()),
    )
