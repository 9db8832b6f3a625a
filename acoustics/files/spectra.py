"""Find the spectra in a pasted or uploaded table.

The reader looks for the bands, not for a heading: a column or row of nominal frequencies is the
axis, and each line of numbers beside it is a series. Titles, footers and notes are then no concern.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from acoustics.bands import BANDS, BANDS_OUTSIDE
from acoustics.files.series import Reading, Series
from acoustics.files.tables import Rows, bounded, is_workbook, read_sheets, rectangular, split, table_text
from acoustics.files.text import parse_number
from acoustics.schema import LEVEL_RANGE_DB, InputError, shown

MAX_SERIES = 200
MAX_SPECTRUM_CELLS = 50_000

_FEWEST_BANDS = 4
# Analysers print the exact mid-band frequency, which is within 1.6 % of the nominal one.
_BAND_TOLERANCE = 0.017
_SPACES = " "

_BAND = re.compile(r"'?([\d.,\s'’]{1,12}?(?:e[+-]?\d\d?)?)\s?(k(\d\d?)?)?\s?(?:hz)?:?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")
_LEVEL = re.compile(r"'?(>=|<=|[≥≤><⩾⩽])?\s*(.*?)\s*(?:dB)?\s*(?:\*{1,3}\)?|[¹²³]\)?)?", re.I | re.DOTALL)
_SIGNS = dict.fromkeys((">", ">=", "≥", "⩾"), "≥") | dict.fromkeys(("<", "<=", "≤", "⩽"), "≤")
_NO_VALUE = {"", "-", "--", "---", "–", "—", "/", "n/a", "#n/a", "na", "n.a.", "nan", "null", "none"}
# In a table set out with spaces, these spaces lie inside a cell: "≥ 64.4", "1 kHz", "R (dB)", "1 250".
_INNER_SPACE = re.compile(
    r"(?<=[≥≤><=]) (?=[\d-])| (?=k?Hz\b|k\b|dB\b|[(\[])"
    r"|(?<![\d.,])(?P<thousands>1 (?:000|250|600)|2 (?:000|500)|3 150|[458] 000|6 300|10 000)(?!\d)"
)


def read_spectra(data: bytes) -> tuple[Series, ...]:
    """Every series of levels in a CSV, text or xlsx file, with the bands down or across.

    >>> (series,) = read_spectra("Hz;R\\n250;22,4\\n500;26,6\\n1k;31,8\\n2.000;≥ 33".encode())
    >>> series.label, series.levels, series.bounds
    ('R', {250: 22.4, 500: 26.6, 1000: 31.8, 2000: 33.0}, {2000: '≥'})
    """
    if is_workbook(data):
        sheets = read_sheets(data)
        _check_cells(*sheets.values())
        tables = {name: table for name, rows in sheets.items() if (table := _table(rows, "")).axes}
    else:
        text, separators = table_text(data)
        candidates = [_table(split(text, separator), separator) for separator in separators]
        if not any(table.bands >= 16 for table in candidates):
            candidates.append(_table(bounded(map(_words, text.splitlines())), _SPACES))
        tables = {"": max(candidates, key=lambda table: table.bands)}
    if not any(table.axes for table in tables.values()):
        raise InputError(
            "no frequency bands found; give a column or row of bands (100, 125, … 3150 Hz) beside the values"
        )
    found = [
        Series(f"{name}: {series.label}" if len(tables) > 1 else series.label, series.readings)
        for name, table in tables.items()
        for series in _joined(table)
    ]
    if not found:
        raise InputError("the frequency bands have no values beside them")
    _check_count(len(found))
    return tuple(found)


def _check_cells(*tables: Rows) -> None:
    if sum(len(rows) * max(map(len, rows), default=0) for rows in tables) > MAX_SPECTRUM_CELLS:
        raise InputError(f"a spectrum file may have at most {MAX_SPECTRUM_CELLS:,} cells")


def _check_count(count: int) -> None:
    if count > MAX_SERIES:
        raise InputError(f"a spectrum file may have at most {MAX_SERIES} columns of values")


def _words(line: str) -> list[str]:
    single_spaced = " ".join(line.replace("\t", " ").split(" ")[:10_000])
    glued = _INNER_SPACE.sub(lambda space: space[0].replace(" ", "\xa0"), single_spaced)
    return [word for word in glued.split(" ") if word]


def _band(cell: str, kilohertz: bool) -> float | None:
    """The nominal band that a cell names. With `kilohertz`, a bare number under 10 is in kHz."""
    if not (match := _BAND.fullmatch(cell)):
        return None
    digits, kilo, after_kilo = match.groups()
    try:
        frequency = parse_number(f"{digits}.{after_kilo}" if after_kilo else digits, below_thousand=True)
    except InputError:
        return None
    if (
        kilo
        or (frequency < 10 and kilohertz)
        or (frequency < 10 and _THOUSANDS.fullmatch(digits))
        or (_THOUSANDS.fullmatch(digits) and frequency <= 20)
    ):
        frequency *= 1000
    return next((b for b in BANDS + BANDS_OUTSIDE if abs(frequency / b - 1) <= _BAND_TOLERANCE), None)


def _axis(cells: tuple[str, ...]) -> dict[int, float]:
    """The band at each position of a line of cells, or nothing if the line is not one of bands."""
    in_hertz, in_kilohertz = (
        {index: band for index, cell in enumerate(cells) if cell and (band := _band(cell, kilohertz))}
        for kilohertz in (False, True)
    )
    # Two bands more, so that a stray page number is not taken for a band.
    gained = len(set(in_kilohertz.values()) - set(in_hertz.values()))
    axis = in_kilohertz if gained >= 2 else in_hertz
    # Levels and running numbers hit a band here and there; bands follow each other.
    order = sorted(BANDS + BANDS_OUTSIDE)
    steps = sum(
        abs(order.index(band) - order.index(axis[index + 1])) in (1, 3)
        for index, band in axis.items()
        if index + 1 in axis
    )
    distinct = len({band for band in axis.values() if 100 <= band <= 5000})
    numbers = sum(bool(_BAND.fullmatch(cell)) for cell in cells)
    return axis if distinct >= _FEWEST_BANDS and (steps > distinct or len(axis) >= 0.7 * numbers) else {}


@dataclass(frozen=True)
class _Table:
    """A table turned so that its bands run down. `axes` maps a column to the band in each of its rows."""

    rows: Rows
    axes: dict[int, dict[int, float]]
    across: bool
    separator: str

    @property
    def bands(self) -> int:
        return len({band for axis in self.axes.values() for band in axis.values()})

    def place(self, row: int) -> str:
        return f"{'column' if self.across else 'row'} {row + 1}"


def _table(rows: Rows, separator: str) -> _Table:
    _check_cells(rows)
    down = rectangular(rows)
    across = _transposed(_aligned_right(rows) if separator == _SPACES else down)
    candidates = (_Table(turned, _axes(turned), turned is across, separator) for turned in (down, across))
    return max(candidates, key=lambda table: table.bands)


def _transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _axes(rows: Rows) -> dict[int, dict[int, float]]:
    return {index: axis for index, cells in enumerate(zip(*rows, strict=True)) if (axis := _axis(cells))}


def _aligned_right(rows: Rows) -> Rows:
    """Rows of words with each label in one cell, so that their numbers start in the same column."""
    aligned = []
    for row in rows:
        start = next((i for i, word in enumerate(row) if _is_value(word) or _band(word, False)), len(row))
        aligned.append([" ".join(row[:start]), *row[start:]])
    return rectangular(aligned)


def _reading(cell: str, before: str, band: float, place: str) -> Reading:
    if cell.casefold() in _NO_VALUE:
        return Reading(band, place)
    match = _LEVEL.fullmatch(cell[:60])
    assert match
    try:
        level = parse_number(match[2], below_thousand=True)
    except InputError:
        return Reading(band, place, fault=f"{shown(cell)} is not a number")
    low, high = LEVEL_RANGE_DB
    if not low <= level <= high:
        return Reading(band, place, fault=f"{shown(cell)} is not from {low} to {high} dB")
    return Reading(band, place, level, _SIGNS.get(match[1] or before, ""))


def _is_value(cell: str) -> bool:
    return _reading(cell, "", 0, "").level is not None


def _blocks(table: _Table, axis: dict[int, float]) -> Iterator[dict[float, int]]:
    """The row of each band, for each of the tables that stand one below the other."""
    block: dict[float, int] = {}
    for row, band in axis.items():
        if band in block:
            if row - 1 in axis and (band != next(iter(block)) or len(block) < _FEWEST_BANDS):
                raise InputError(
                    f"{band:g} Hz is given twice: {table.place(block[band])} and {table.place(row)}"
                )
            yield block
            block = {}
        block[band] = row
    yield block


def _series(table: _Table) -> Iterator[tuple[str, str, list[Reading]]]:
    """The heading, position and readings of each line of values, which belongs to the axis before it."""
    starts = [0, *list(table.axes)[1:], len(table.rows[0])]
    for index, (axis_column, axis) in enumerate(table.axes.items()):
        columns = [column for column in range(starts[index], starts[index + 1]) if column != axis_column]
        for block in _blocks(table, axis):
            lines = {
                column: [
                    _reading(table.rows[row][column], table.rows[row][column - 1], band, table.place(row))
                    for band, row in block.items()
                ]
                for column in columns
            }
            lines = {
                column: line for column, line in lines.items() if _holds_levels(line, column < axis_column)
            }
            if table.separator == _SPACES:
                _check_alignment(table, block, list(lines))
            _check_overhang(table, block, list(lines))
            if table.separator == "," and not table.across:
                _check_decimal_commas(list(lines.values()))
            for column, line in lines.items():
                position = f"{'Row' if table.across else 'Column'} {column + 1}"
                yield _heading(table, axis, min(block.values()), column), position, line


def _holds_levels(line: list[Reading], before_the_bands: bool) -> bool:
    levels = [reading.level for reading in line if reading.level is not None]
    running_number = before_the_bands and all(level == levels[0] + step for step, level in enumerate(levels))
    return len(levels) >= 3 and not running_number


def _check_alignment(table: _Table, block: dict[float, int], columns: list[int]) -> None:
    """Spaces leave no trace of an empty cell, so the values after one would slip into the wrong place."""
    if not table.across and len(columns) < 2:
        return
    for band, row in block.items():
        cells = [table.rows[row][column] for column in columns]
        if "" in cells and (table.across or any(cells)):
            where = "a row" if table.across else f"{table.place(row)} ({band:g} Hz)"
            raise InputError(f"{where} is short of a value, and spaces do not show which; write - in the gap")
    beyond = max(block.values()) + 1
    if table.across and beyond < len(table.rows):
        for column in columns:
            if _is_value(table.rows[beyond][column]) and not any(table.rows[beyond][a] for a in table.axes):
                raise InputError(
                    f"row {column + 1} has more numbers than there are bands; separate cells by "
                    "tabs or semicolons"
                )


def _check_overhang(table: _Table, block: dict[float, int], columns: list[int]) -> None:
    """A label in front of the values but not of the bands would move every value up a band."""
    first, beyond = min(block.values()), max(block.values()) + 1
    if not table.across or beyond >= len(table.rows) or any(table.rows[beyond][axis] for axis in table.axes):
        return
    for column in columns:
        label = table.rows[first][column]
        if label and not _is_value(label) and _is_value(table.rows[beyond][column]):
            raise InputError(
                f"row {column + 1} has a label under the first band; put an empty cell before the bands"
            )


def _check_decimal_commas(lines: list[list[Reading]]) -> None:
    """ "100,20,4" would give one series of whole decibels and another of tenths."""
    levels = [[reading.level for reading in line if reading.level is not None] for line in lines]
    whole = all(level.is_integer() for line in levels for level in line)
    if whole and any(min(line) >= 0 and max(line) <= 9 < max(levels[0]) for line in levels[1:]):
        raise InputError(
            "commas seem to separate both the columns and the decimals; save the file with "
            "semicolons or with decimal points"
        )


def _heading(table: _Table, axis: dict[int, float], first_row: int, column: int) -> str:
    """The text above a column, with the cell above that if it is only a unit."""
    axis_column = next(index for index, candidate in table.axes.items() if candidate is axis)
    parts: list[str] = []
    for row in range(first_row - 1, max(first_row - 5, -1), -1):
        cells = table.rows[row]
        # Words of a heading set out with spaces can be matched to columns only if there are as many.
        uneven = table.separator == _SPACES and sum(map(bool, cells)) != sum(map(bool, table.rows[first_row]))
        if row in axis or (uneven and not table.across) or (column < axis_column and not cells[axis_column]):
            break
        if cells[column].strip("-=:"):
            parts.insert(0, cells[column])
            if cells[column].strip("()[]").casefold() != "db":
                break
    return "".join(c for c in " ".join(" ".join(parts).split()) if c.isprintable())[:100]


def _joined(table: _Table) -> Iterator[Series]:
    """Reports often print a spectrum in two halves; parts with one heading and no common band are one."""
    found: list[tuple[str, str, list[Reading]]] = []
    for heading, position, readings in _series(table):
        bands = {reading.band for reading in readings}
        for other_heading, _, others in found:
            if other_heading == heading and not any(other.band in bands for other in others):
                others.extend(readings)
                break
        else:
            found.append((heading, position, readings))
            _check_count(len(found))
    for heading, position, readings in found:
        yield Series(heading or position, tuple(sorted(readings, key=lambda reading: reading.band)))
