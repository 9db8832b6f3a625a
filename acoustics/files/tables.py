"""CSV, plain text and xlsx as rows of text cells.

Empty rows stay in place, so that row n of the file is at index n - 1.
"""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator

from acoustics.files.text import MEGABYTE, check_size, decode
from acoustics.language import mark, say
from acoustics.schema import InputError

Rows = list[list[str]]

MAX_TABLE_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 20 * MEGABYTE
MAX_SHEETS = 50
MAX_ROWS = 20_000
MAX_COLUMNS = 500
MAX_CELLS = 400_000
# Empty cells do not count, but passing them takes time. A sheet has at most 1,048,576 rows.
_MAX_PASSED_CELLS = 30_000_000
_CELLS_PER_EMPTY_ROW = 20

# In order of preference: a comma may just as well be a decimal comma.
SEPARATORS = "\t;|,"

_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[ \t;,]*(?=[\r\n])', re.IGNORECASE)
# Between letters of other scripts, the joiners are part of the spelling.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]|(?<![^ -~])[\u200c\u200d]+")
_TOO_LARGE = mark("the table is too large: at most {rows:,} rows, {columns} columns and {cells:,} cells")


def read_table(data: bytes, encoding: str | None = None) -> Rows:
    """The rows of a text table, or of a workbook's first visible sheet that is not empty.

    Cells are trimmed, and rows are padded to the same length.

    >>> read_table(b"name;mass\\r\\nOSB;12,5")
    [['name', 'mass'], ['OSB', '12,5']]
    """
    if is_workbook(data):
        return next(iter(read_sheets(data).values()))
    text, separators = table_text(data, encoding)
    return rectangular(max((split(text, separator) for separator in separators), key=_regularity))


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def table_text(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text of a table, and the separators that it may be using."""
    check_size(data, MAX_TABLE_BYTES)
    text = decode(data, encoding)
    if not text.strip():
        raise InputError(say("the file is empty"))
    if declared := _DECLARED_SEPARATOR.match(text):
        return text[declared.end() :], declared[1] if declared[1] in SEPARATORS else SEPARATORS
    return text, "".join(separator for separator in SEPARATORS if separator in text) or ","


def split(text: str, separator: str) -> Rows:
    """The rows that a text has under one separator, each as long as it is written."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        return bounded(reader)
    except csv.Error:
        raise InputError(
            say("row {row}: a cell is too long; is a quotation mark missing?", row=reader.line_num)
        ) from None


def bounded(rows: Iterable[Iterable[str]], max_cells: int = MAX_CELLS) -> Rows:
    """Trimmed rows, read no further than the limits allow. Empty cells at the ends do not count."""
    kept: Rows = []
    width = empty_rows = 0
    for row in rows:
        cells = list(row)
        if not "".join(cells).strip():
            empty_rows += 1
            continue
        used = len(cells)
        while not cells[used - 1]:
            used -= 1
        width, height = max(width, used), len(kept) + empty_rows + 1
        if height > MAX_ROWS or width > MAX_COLUMNS or width * height > max_cells:
            raise InputError(say(_TOO_LARGE, rows=MAX_ROWS, columns=MAX_COLUMNS, cells=MAX_CELLS))
        kept += [[] for _ in range(empty_rows)]
        kept.append([_INVISIBLE.sub("", cell).strip() for cell in cells[:MAX_COLUMNS]])
        empty_rows = 0
    return kept


def rectangular(rows: Rows) -> Rows:
    """Rows of one length, without the empty rows and columns at the end."""
    used = [max((index + 1 for index, cell in enumerate(row) if cell), default=0) for row in rows]
    width = max(used, default=0)
    height = max((index + 1 for index, cells in enumerate(used) if cells), default=0)
    return [row[:width] + [""] * (width - len(row)) for row in rows[:height]]


def _regularity(rows: Rows) -> int:
    """How many rows share the most common number of cells, single cells apart."""
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


def read_sheets(data: bytes) -> dict[str, Rows]:
    """The visible sheets of an xlsx workbook that are not empty, by name. Formulas give their saved value."""
    check_size(data, MAX_TABLE_BYTES)
    try:
        _check_archive(data)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # on styles and extensions that it drops
            sheets = {name: rows for name, rows in _sheets(data) if rows}
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each fail in their own ways
        raise InputError(say("the file is damaged, or is not an xlsx workbook")) from error
    if not sheets:
        raise InputError(say("the workbook is empty"))
    return sheets


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if "content.xml" in archive.namelist():
            raise InputError(say("this is an OpenDocument file; save it as xlsx or CSV"))
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(
                say("the workbook unpacks to more than {most} MB", most=MAX_UNPACKED_BYTES // MEGABYTE)
            )
        # Reading a whole member unpacks it before its stated size is checked; reading it in pieces
        # stops at that size. Only these two methods, the ones xlsx allows, unpack piece by piece.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise zipfile.BadZipFile
        for member in members:
            member.file_size += 1
            with archive.open(member) as content:
                if len(content.read(member.file_size)) == member.file_size:
                    raise zipfile.BadZipFile


def _sheets(data: bytes) -> Iterator[tuple[str, Rows]]:
    import openpyxl  # slow to import, and most files are text

    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    try:
        if len(workbook.worksheets) > MAX_SHEETS:
            raise InputError(say("the workbook has more than {most} sheets", most=MAX_SHEETS))
        cells_left, passed = MAX_CELLS, 0

        def texts(row: tuple[object, ...]) -> list[str]:
            nonlocal passed
            passed += len(row) + _CELLS_PER_EMPTY_ROW
            if passed > _MAX_PASSED_CELLS:
                raise InputError(
                    say("the workbook has too many formatted empty cells; copy the table to a new one")
                )
            if row.count(None) == len(row):
                return []
            if len(row) > MAX_COLUMNS and row[MAX_COLUMNS:].count(None) == len(row) - MAX_COLUMNS:
                row = row[:MAX_COLUMNS]
            cells = list(map(_cell_text, row))
            while cells and not cells[-1]:
                cells.pop()
            return cells

        for sheet in workbook.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # many programs state them wrongly
                rows = rectangular(bounded(map(texts, sheet.values), cells_left))
                cells_left -= len(rows) * max(map(len, rows), default=0)
                yield sheet.title, rows
    finally:
        workbook.close()


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    # 15 digits are what a spreadsheet shows; further ones are noise from its formulas.
    return f"{value:.15g}" if isinstance(value, float) else str(value)
