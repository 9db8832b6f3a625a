"""Find the spectra in a pasted or uploaded table.

The reader looks for the bands, not for a heading: a column or row of nominal frequencies is the
axis, and each line of numbers beside it is a series. Titles, footers and notes only say what it is.
"""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from acoustics.bands import BANDS, RATED
from acoustics.files.axes import FEWEST_BANDS, SPACES, Table, turned_table
from acoustics.files.cells import is_frequency, is_value, meter_parameter, read_level, words
from acoustics.files.certificate import Certificate, Identity, identify
from acoustics.files.headings import MAX_HEADING_ROWS, heading_label, is_filler, split_headings
from acoustics.files.reflow import reflowed
from acoustics.files.series import Reading, Series
from acoustics.files.tables import Rows, bounded, is_workbook, read_sheets, rectangular, split, table_text
from acoustics.files.text import ascii_forms, decode_with_encoding
from acoustics.files.vocabulary import of_heading
from acoustics.language import mark, numeral, say
from acoustics.schema import InputError, shown

MAX_SERIES = 200
MAX_SPECTRUM_CELLS = 50_000

_REFERENCE_CURVE_STEPS = ([3] * 6 + [1] * 5 + [0] * 4, [0] * 5 + [-1] * 5 + [-3] * 5)
_NO_BANDS = mark(
    "no frequency bands found; give a column or row of bands (100, 125, … 3150 Hz) beside the values"
)


def read_spectra(data: bytes) -> tuple[Series, ...]:
    """Every series of levels in a CSV, text or xlsx file, with the bands down or across.

    >>> (series,) = read_spectra("Hz;R\\n250;22,4\\n500;26,6\\n1k;31,8\\n2.000;≥ 33".encode())
    >>> series.label, series.levels, series.bounds
    ('R', {250: 22.4, 500: 26.6, 1000: 31.8, 2000: 33.0}, {2000: '≥'})
    """
    found = _of_workbook(read_sheets(data)) if is_workbook(data) else _of_text(data)
    if not found:
        raise InputError(say("the frequency bands have no values beside them"))
    return tuple(found)


def _of_text(data: bytes) -> list[Series]:
    text, separators = table_text(data)
    if (narrow := ascii_forms(text)) != text:
        text, separators = table_text(narrow.encode())
    table = _best_table(text, separators)
    # Commas stay, because they are part of symbols and numbers too.
    lines = text.replace('"', "").replace(table.separator.strip(",") or "\t", " ").splitlines()
    found = _series_of(table, Certificate.of(lines))
    if all(series.label.isascii() for series in found):
        return found
    _, encoding = decode_with_encoding(data)
    if encoding.startswith("utf"):
        return found
    remark = say(
        "The encoding, {encoding}, is a guess. If the headings look wrong, save the file as UTF-8.",
        encoding=encoding,
    )
    return [replace(series, remarks=(remark,)) for series in found]


def _best_table(text: str, separators: Iterable[str]) -> Table:
    """The text cut into cells in the way that shows the most bands."""
    candidates = [_table(split(text, separator), separator) for separator in separators]
    if not any(table.bands >= 16 for table in candidates):
        candidates.append(_table(bounded(map(words, text.splitlines())), SPACES))
    table = max(candidates, key=lambda table: table.bands)
    if (not table.axes or not _joined_columns(table)) and (rows := reflowed(text)):
        table = _table(rows, "\t")
    if not table.axes:
        raise InputError(say(_NO_BANDS))
    return table


def _of_workbook(sheets: dict[str, Rows]) -> list[Series]:
    """A working sheet that is too large or cannot be read does not keep the others from being read."""
    read: dict[str, list[Series]] = {}
    refused: dict[str, InputError] = {}
    tried: list[Rows] = []
    for name, rows in sorted(sheets.items(), key=lambda sheet: len(sheet[1]) * len(sheet[1][0])):
        try:
            _check_cells(*tried, rows)
            tried.append(rows)
            if (table := _table([list(map(ascii_forms, row)) for row in rows], "")).axes:
                found = _series_of(table, Certificate.of([name, *map(" ".join, rows)]))
                _check_count(len(found) + sum(map(len, read.values())))
                read[name] = found
        except InputError as error:
            refused[name] = error
    if not any(read.values()) and refused:
        name, cause = next(iter(refused.items()))
        raise (
            InputError(say("sheet {name}: {cause}", name=shown(name), cause=cause))
            if len(sheets) > 1
            else cause
        )
    if not read:
        raise InputError(say(_NO_BANDS))
    remarks = tuple(
        say("Left out: the sheet {name} ({error}).", name=shown(name), error=error)
        for name, error in refused.items()
    )
    several = len(read) + len(refused) > 1
    return [
        replace(
            series, label=f"{name}: {series.label}" if several else series.label, sheet=name, remarks=remarks
        )
        for name in sheets
        for series in read.get(name, ())
    ]


def _table(rows: Rows, separator: str) -> Table:
    _check_cells(rectangular(rows))
    return turned_table(rows, separator)


def _check_cells(*tables: Rows) -> None:
    if sum(len(rows) * max(map(len, rows), default=0) for rows in tables) > MAX_SPECTRUM_CELLS:
        raise InputError(say("a spectrum file may have at most {most:,} cells", most=MAX_SPECTRUM_CELLS))


def _check_count(count: int) -> None:
    if count > MAX_SERIES:
        raise InputError(say("a spectrum file may have at most {most} columns of values", most=MAX_SERIES))


def _blocks(table: Table, axis: dict[int, float]) -> Iterator[dict[float, int]]:
    """The row of each band, for each of the tables that stand one below the other."""
    block: dict[float, int] = {}
    for row, band in axis.items():
        if band in block:
            if row - 1 in axis and (band != next(iter(block)) or len(block) < FEWEST_BANDS):
                raise InputError(
                    say(
                        "{band:g} Hz is given twice: {first} and {second}",
                        band=band,
                        first=table.place(block[band]),
                        second=table.place(row),
                    )
                )
            yield block
            block = {}
        block[band] = row
    yield block


@dataclass
class _Column:
    """A column of values. `above` holds the cells of its heading, nearest first."""

    above: list[str]
    position: str
    readings: list[Reading]
    detail: str = ""  # a number between the heading and the values, such as a thickness

    @property
    def heading(self) -> str:
        return heading_label(self.above)


def _columns(table: Table) -> Iterator[_Column]:
    """Each column of values, which belongs to the axis before it."""
    starts = [0, *list(table.axes)[1:], len(table.rows[0])]
    for index, (axis_column, axis) in enumerate(table.axes.items()):
        beside = [column for column in range(starts[index], starts[index + 1]) if column != axis_column]
        for block in _blocks(table, axis):
            readings = _readings_by_column(table, block, axis_column, beside)
            _check_block(table, block, readings)
            for column, own in readings.items():
                above, detail = _heading(table, axis_column, min(block.values()), column, list(readings))
                yield _Column(above, f"{'Row' if table.across else 'Column'} {column + 1}", own, detail)


def _readings_by_column(
    table: Table, block: dict[float, int], axis_column: int, columns: list[int]
) -> dict[int, list[Reading]]:
    """The readings of a block, for those of the columns that hold levels."""
    rows = [(band, table.place(row), table.rows[row]) for band, row in block.items()]
    found = {}
    for column in columns:
        readings = [
            read_level(cells[column], band, place, cells[column - 1], cells[axis_column])
            for band, place, cells in rows
        ]
        if _holds_levels(readings, column < axis_column):
            found[column] = readings
    return found


def _check_block(table: Table, block: dict[float, int], readings: dict[int, list[Reading]]) -> None:
    """Refuse a block whose values may have been given to the wrong bands or columns."""
    if table.separator == SPACES:
        _check_alignment(table, block, list(readings))
    _check_overhang(table, block, list(readings))
    if table.separator == "," and not table.across:
        _check_decimal_commas(list(readings.values()))
    _check_count(len(readings))


def _holds_levels(line: list[Reading], before_the_bands: bool) -> bool:
    levels = [reading.level for reading in line if reading.level is not None]
    running_number = before_the_bands and all(level == levels[0] + step for step, level in enumerate(levels))
    return len(levels) >= 3 and not running_number


def _check_alignment(table: Table, block: dict[float, int], columns: list[int]) -> None:
    """Spaces leave no trace of an empty cell, so the values after one would slip into the wrong place."""
    if not table.across and len(columns) < 2:
        return
    for band, row in block.items():
        cells = [table.rows[row][column] for column in columns]
        if "" in cells and (table.across or any(cells)):
            where = say("a row") if table.across else f"{table.place(row)} ({numeral(band)} Hz)"
            raise InputError(
                say(
                    "{where} is short of a value, and spaces do not show which; write - in the gap",
                    where=where,
                )
            )
    if too_long := _overhanging(table, block, columns):
        raise InputError(
            say(
                "row {row} has more numbers than there are bands; separate cells by tabs or semicolons",
                row=too_long[0] + 1,
            )
        )


def _overhanging(table: Table, block: dict[float, int], columns: list[int]) -> list[int]:
    """Where the bands run across, the lines of values that have a number beyond the last band."""
    beyond = max(block.values()) + 1
    if not table.across or beyond >= len(table.rows) or any(table.rows[beyond][axis] for axis in table.axes):
        return []
    return [column for column in columns if is_value(table.rows[beyond][column])]


def _check_overhang(table: Table, block: dict[float, int], columns: list[int]) -> None:
    """A label in front of the values but not of the bands would move every value up a band."""
    for column in _overhanging(table, block, columns):
        label = table.rows[min(block.values())][column]
        if label and not is_value(label):
            raise InputError(
                say(
                    "row {row} has a label under the first band; put an empty cell before the bands",
                    row=column + 1,
                )
            )


def _check_decimal_commas(lines: list[list[Reading]]) -> None:
    """ "100,20,4" would give one series of whole decibels and another of tenths."""
    levels = [[reading.level for reading in line if reading.level is not None] for line in lines]
    whole = all(level.is_integer() for line in levels for level in line)
    if whole and any(min(line) >= 0 and max(line) <= 9 < max(levels[0]) for line in levels[1:]):
        raise InputError(
            say(
                "commas seem to separate both the columns and the decimals; save the file with "
                "semicolons or with decimal points"
            )
        )


def _heading(
    table: Table, axis_column: int, first_row: int, column: int, columns: list[int]
) -> tuple[list[str], str]:
    """The cells that head a column, nearest first, and the nearest number that stands among them."""
    parameter = meter_parameter(table.rows[first_row][axis_column])
    above = [parameter] if parameter else []
    numbers = []
    for cells in _rows_above(table, axis_column, first_row, column):
        if len(above) >= MAX_HEADING_ROWS or (above and not any(cells)):
            break
        cell: str | None = cells[column]
        if table.separator == SPACES and not table.across:
            if _is_complete(above):
                break  # what stands further up is a title, whose words belong to no column
            cell = _heading_among_words(table, cells, first_row, column, columns)
        if cell is None:
            break
        if table.across and _is_detail(cell):
            numbers.append(cell[:40])
        elif cell.strip("-=:"):
            above.append(cell[:200])
    if not numbers:
        return above, ""
    return (above, numbers[0]) if above else (numbers[-1:], "")


def _rows_above(table: Table, axis_column: int, first_row: int, column: int) -> Iterator[list[str]]:
    """The rows that may head a column, upwards, as far as the table above it."""
    for row in range(first_row - 1, max(first_row - 40, -1), -1):
        cells = table.rows[row]
        if row in table.axes[axis_column] or (column < axis_column and not cells[axis_column]):
            return
        is_lower_band = is_frequency(cells[axis_column]) and is_value(cells[column])  # than those we know
        if not is_lower_band:
            yield cells


def _is_complete(above: list[str]) -> bool:
    """Whether these cells of a heading say more than the unit or the width of the bands."""
    return bool(heading_label(above)) and not all(map(is_filler, above))


def _heading_among_words(
    table: Table, cells: list[str], first_row: int, column: int, columns: list[int]
) -> str | None:
    """A column's share of a line that is set out with spaces. None if that cannot be told."""
    headings = split_headings(cells, len(columns)) if len(table.axes) == 1 else None
    if headings:
        return headings[columns.index(column)]
    is_aligned = sum(map(bool, cells)) == sum(map(bool, table.rows[first_row]))
    return cells[column] if is_aligned else None


def _is_detail(cell: str) -> bool:
    """Whether a cell of a heading is a number, such as a thickness, and no name."""
    return bool(cell) and (is_value(cell) or not any(map(str.isalpha, cell.removesuffix("mm"))))


def _joined_columns(table: Table) -> list[_Column]:
    """Reports often print a spectrum in two halves; parts with one heading and no common band are one."""
    found: list[tuple[str, _Column]] = []
    for column in _columns(table):
        heading, bands = column.heading, {reading.band for reading in column.readings}
        for other_heading, other in found:
            if other_heading == heading and not any(reading.band in bands for reading in other.readings):
                other.readings.extend(column.readings)
                break
        else:
            found.append((heading, column))
            _check_count(len(found))
    return [column for _, column in found]


def _series_of(table: Table, certificate: Certificate) -> list[Series]:
    """A series for each column of values, with what kind of quantity it is."""
    columns, found = _joined_columns(table), []
    headings = Counter(column.heading for column in columns)
    for column in columns:
        label = (
            f"{column.heading} {column.detail}".strip() if headings[column.heading] > 1 else column.heading
        )
        readings = tuple(sorted(column.readings, key=lambda reading: reading.band))
        series = Series(label or column.position, readings, certificate=certificate)
        identity = identify(column.above, certificate, series.measured_levels)
        if identity.known_by != "heading" and len(columns) > 1 and _is_auxiliary(series.measured_levels):
            identity = Identity("other", "shape")
        found.append(replace(series, identity=identity))
    if sum(series.kind != "other" for series in found) > 1 and (certificate.ratings or certificate.on_site):
        return list(map(_as_one_of_several, found, columns))
    return found


def _as_one_of_several(series: Series, column: _Column) -> Series:
    """A certificate has one result, and its text does not say which of the columns that is."""
    if series.known_by == "text" and not of_heading(column.heading):
        return replace(series, identity=Identity(series.kind, "choice of several"))
    return series


def _is_auxiliary(levels: dict[int, float]) -> bool:
    """Whether a column holds reverberation times, deviations or a shifted reference curve."""
    if not levels or 0 <= min(levels.values()) <= max(levels.values()) < 5:
        return bool(levels)
    steps = [
        levels[b] - levels[a] for a, b in itertools.pairwise(BANDS[RATED]) if a in levels and b in levels
    ]
    return [round(step, 1) for step in steps] in _REFERENCE_CURVE_STEPS
