"""Lengths as people type them: 60mm, 6 cm, 5/8", 1 1/2 in, 12' 6"."""

import re
import unicodedata

from acoustics.files import parse_number

_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
_SPELLINGS = ((r"inch(es)?|zoll|[\"”“]|['’′]{2}", "in"), (r"feet|foot|['’′]", "ft"))
_LENGTH = re.compile(r"(?:(?P<feet>\d+) ?ft[ -]*(?=.*in$))?(?P<amount>.+?) ?(?P<unit>mm|cm|m|in|ft)")
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+)/([1-9]\d*)")
_LONGEST = 50


def length(text: str, unit: str) -> float | None:
    """A length that names its unit, converted to `unit`. None if it names none; raises `ValueError`.

    >>> length("6 cm", "mm"), length('5/8"', "mm"), length("12' 6″", "m"), length("60", "mm")
    (60.0, 15.875, 3.81, None)
    """
    # The space keeps 1½ from becoming 11/2.
    plain = unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅐-⅞])", " ", text)).replace("⁄", "/").casefold()
    for spelling, name in _SPELLINGS:
        plain = re.sub(spelling, name, plain)
    if len(text) > _LONGEST or not (found := _LENGTH.fullmatch(" ".join(plain.split()))):
        return None
    if fraction := _FRACTION.fullmatch(found["amount"]):
        amount = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    else:  # nothing here is 2,400 m or inches long
        amount = parse_number(found["amount"], below_thousand=found["unit"] != "mm")
    amount += 12 * int(found["feet"] or 0)
    return round(amount * _MILLIMETRES[found["unit"]] / _MILLIMETRES[unit], 6)
