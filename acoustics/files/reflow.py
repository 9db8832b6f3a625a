"""Tables that lost their shape on the way out of a PDF: one cell on each line, or all of them on one."""

import itertools

from acoustics.bands import BANDS
from acoustics.files import cells
from acoustics.files.tables import Rows

_FEWEST_BANDS = 10
_MOST_COLUMNS = 8
_MAX_WORDS = 3000
_MAX_HEADING_WORDS = 12
# The index of a word that is no band. It is so low that no band follows it.
_NO_BAND = -9


def reflowed(text: str) -> Rows:
    """Rows of a band and its values, or none if the words are in no such order."""
    words = [word for line in text[: 20 * _MAX_WORDS].splitlines() for word in cells.words(line)][:_MAX_WORDS]
    band_indices = [_band_index(word) for word in words]
    count, start, width = _longest_run(band_indices)
    end = start + count * width
    # A band that follows out of step shows that a cell was lost, and the table is not all there.
    if (
        count < _FEWEST_BANDS
        or band_indices[end - width] + 1 in band_indices[end - width + 1 : end + width - 1]
    ):
        return []
    if width > 1:
        return [words[row : row + width] for row in range(start, end, width)]
    return _by_columns(words[start:end], words[end:])


def _band_index(word: str) -> int:
    band = cells.nominal_band(word)
    return BANDS.index(int(band)) if band and band in BANDS else _NO_BAND


def _longest_run(band_indices: list[int]) -> tuple[int, int, int]:
    """The longest run of rising bands that are evenly spaced among the words: its count, start and stride."""
    count, start, width = 0, 0, 0
    for first, stride in itertools.product(range(len(band_indices)), range(1, _MOST_COLUMNS + 1)):
        run = 0
        while (
            band_indices[first] >= 0
            and first + run * stride < len(band_indices)
            and band_indices[first + run * stride] == band_indices[first] + run
        ):
            run += 1
        if run > count:
            count, start, width = run, first, stride
    return count, start, width


def _by_columns(bands: list[str], rest: list[str]) -> Rows:
    """All the bands come first, and then all the values of each column, perhaps after its heading."""
    columns, heading = [["", *bands]], ""
    for are_values, group in itertools.groupby(
        rest, lambda word: cells.is_value(word) or not word.strip("-–—")
    ):
        run = list(group)
        if not are_values and len(run) <= _MAX_HEADING_WORDS:
            heading = " ".join(run)
        elif are_values and len(run) == len(bands):
            columns.append([heading, *run])
        else:
            break
    return [list(row) for row in zip(*columns, strict=True)] if len(columns) > 1 else []
