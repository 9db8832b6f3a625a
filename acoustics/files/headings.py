"""The heading of a column of values, out of the cells above it."""

import re
from collections.abc import Sequence

from acoustics.files import vocabulary

MAX_HEADING_ROWS = 5

_UNIT = r"[(\[]?\s?(?:in |en )?(?:db|дб|s)\s?[)\]]?"
_BANDWIDTH = (
    r"(?:(?:in|en|par|per|one|1/[13]|third|tiers|d'|de|di|terz[oi]|tercios?)\W*)*"
    r"(?:o[ck]t+av\w*|oct\.?|terz\w*|ters\w*|1/[13])(?:\W*(?:band\w*|values?))?"
)
_FILLER = re.compile(rf"(?:\W*(?:{_UNIT}|{_BANDWIDTH})(?!\w))+\W*")
_HERTZ = re.compile(r"(?:^(?:f|fr[eé]q\w*)\s)?[(\[]?\b(?:in )?k?Hz\b[)\]]?", re.IGNORECASE)
_OF_THE_BANDS = re.compile(
    r"\W*(?:(?:f|fm|fc|freq\w*|frek\w*|frecuencia|taajuus|czestotliwosc|частота|bands?|k?hz|гц)(?!\w)\W*)+"
)


def is_filler(cell: str) -> bool:
    """Whether a cell gives only the unit or the width of the bands."""
    return len(cell) <= 60 and bool(_FILLER.fullmatch(vocabulary.folded(cell)))


def heading_label(above: Sequence[str]) -> str:
    """The nearest cell that says something, with the units below it. `above` runs upwards."""
    last = next((index for index, cell in enumerate(above) if not is_filler(cell)), len(above))
    text = " ".join(" ".join(reversed(above[: last + 1])).split())
    return "".join(letter for letter in text if letter.isprintable())[:100]


def split_headings(words: Sequence[str], count: int) -> list[str] | None:
    """A line of words as the headings of `count` columns, if it can be told which is whose.

    >>> split_headings(["f [Hz]", "Ln", "third", "octave [dB]"], 1)
    ['Ln third octave [dB]']
    >>> split_headings(["Frequency", "f", "T", "DnT"], 2)
    ['T', 'DnT']
    """
    words = [_HERTZ.sub("", word).strip() for word in words]
    own = [word for word in words if word and not _OF_THE_BANDS.fullmatch(vocabulary.folded(word[:60]))]
    if count == 1 or not own:
        return [" ".join(own)] * count
    if is_filler(" ".join(own)) and len(own) != count:
        return [""] * count
    # Glue what a PDF has set apart, and names of two words.
    text = re.sub(r"(?<![^ ])([DLR]['′’]?) (?=(?:nT?|w)\b)", r"\1", " ".join(own))
    text = re.sub(
        r"(?i)(ref\S*|shifted|verschobene|courbe de) (?=ref|réf|curve|values?|bezug)", "\\1\xa0", text
    )
    text = re.sub(r"(?i)(?<=\xa0reference) (?=curve|values?)", "\xa0", text)
    text = re.sub(r"(?i)(?<=courbe) (?=de\xa0)| (?=(?:room|SPL|levels?|noise)\b)", "\xa0", text)
    glued = text.split(" ")
    for candidates in (own, glued, [word for word in glued if not is_filler(word)]):
        if len(candidates) == count:
            return candidates
    return None
