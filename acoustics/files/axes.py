"""Where the bands are in a table, and which way it runs."""

import itertools
from dataclasses import dataclass

from acoustics.bands import BANDS, BANDS_OUTSIDE
from acoustics.files.cells import is_frequency, is_value, nominal_band
from acoustics.files.tables import Rows, rectangular
from acoustics.language import say

FEWEST_BANDS = 4
SPACES = " "
_ORDER = {band: index for index, band in enumerate(sorted(BANDS + BANDS_OUTSIDE))}
# Headings of columns of numbers that may stand between a product's name and its values.
_DETAIL_UNITS = ("mm", "cm", "kg", "kg/m²", "kg/m2", "Rw", "STC")


def _follows(band: float, other: float) -> bool:
    return abs(_ORDER[band] - _ORDER[other]) in (1, 3)


def _axis(cells: tuple[str, ...]) -> dict[int, float]:
    """The band at each position of a line of cells, or nothing if the line is not one of bands."""
    in_hertz, in_kilohertz = (
        {index: band for index, cell in enumerate(cells) if cell and (band := nominal_band(cell, kilohertz))}
        for kilohertz in (False, True)
    )
    # Two bands more, so that a stray page number or a meter's 6.3 and 8 Hz are not taken for kHz.
    gained = set(in_kilohertz.values()) - set(in_hertz.values())
    axis = in_kilohertz if len(gained) >= 2 and min(gained) <= 5000 else in_hertz
    # Levels and running numbers hit a band here and there; bands follow each other.
    steps = sum(_follows(band, axis[index + 1]) for index, band in axis.items() if index + 1 in axis)
    distinct = len({band for band in axis.values() if 100 <= band <= 5000})
    numbers = sum(map(is_frequency, cells))
    if distinct < FEWEST_BANDS or (steps <= distinct - 2 and len(axis) < 0.7 * numbers):
        return {}
    return _without_strays(axis) if steps > len(axis) / 2 else axis


def _without_strays(axis: dict[int, float]) -> dict[int, float]:
    """A title or footer may begin with a number, such as "80 mm screed", that is no band of the table."""
    kept = set()
    for first, second in itertools.pairwise(axis):
        if second == first + 1 or abs(_ORDER[axis[first]] - _ORDER[axis[second]]) == 1:
            kept |= {first, second}
    return {index: band for index, band in axis.items() if index in kept}


@dataclass(frozen=True)
class Table:
    """A table turned so that its bands run down. `axes` maps a column to the band in each of its rows."""

    rows: Rows
    axes: dict[int, dict[int, float]]
    across: bool
    separator: str

    @property
    def bands(self) -> int:
        """The number of different bands."""
        return len({band for axis in self.axes.values() for band in axis.values()})

    def place(self, row: int) -> str:
        """A row of the turned table as the user sees it in the file, for a message."""
        return say("column {number}", number=row + 1) if self.across else say("row {number}", number=row + 1)


def turned_table(rows: Rows, separator: str) -> Table:
    """The rows as they are or transposed, whichever has more bands running down."""
    spaced = separator == SPACES
    down = rectangular([[] if spaced and _is_scale(row) else row for row in rows])
    across = _transposed(_aligned_right(rows) if spaced else down)
    candidates = (Table(turned, _axes(turned), turned is across, separator) for turned in (down, across))
    return max(candidates, key=lambda table: table.bands)


def _is_scale(row: list[str]) -> bool:
    """Whether a line is the scale of a chart, which is copied from a certificate along with its table."""
    if len(row) < FEWEST_BANDS:
        return False
    numbers = [int(word) for word in row if word.isascii() and word.isdigit() and len(word) < 4]
    if len(numbers) == len(row) and {b - a for a, b in itertools.pairwise(numbers)} in ({10}, {-10}):
        return True
    bands = [band for word in row if (band := nominal_band(word))]
    return len(bands) >= len(row) - 2 and len(bands) > 4 and all(map(_follows, bands, bands[1:]))


def _transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _axes(rows: Rows) -> dict[int, dict[int, float]]:
    return {index: axis for index, cells in enumerate(zip(*rows, strict=True)) if (axis := _axis(cells))}


def _aligned_right(rows: Rows) -> Rows:
    """Rows of words with each label in one cell, so that their numbers start in the same column."""
    aligned = []
    for row in rows:
        start = next((i for i, word in enumerate(row) if is_value(word) or nominal_band(word)), len(row))
        if len(row) - start >= FEWEST_BANDS and all(map(nominal_band, row[start : start + FEWEST_BANDS])):
            details = sum(word.split()[-1].strip("()[]") in _DETAIL_UNITS for word in row[:start])
            aligned.append([" ".join(row[:start]), *[""] * min(details, 5), *row[start:]])
        else:
            aligned.append([" ".join(row[:start]), *row[start:]])
    return rectangular(aligned)
