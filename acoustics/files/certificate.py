"""What the text around a table says, and from that, what a column of it is."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from acoustics.files import vocabulary
from acoustics.files.text import parse_number
from acoustics.files.vocabulary import AIRBORNE, IMPACT, Kind
from acoustics.schema import InputError

KnownBy = Literal["heading", "text", "sound", "choice of several", "shape"]

VOLUME_RANGE_M3 = (2, 5000)
AREA_RANGE_M2 = (0.5, 1000)
_MAX_LINES, _MAX_LINE = 300, 300
_PRIMED: dict[Kind, Kind] = {"R": "R'", "Ln": "L'n"}

_NUMBER = r"(?<![\d.,/])(\d{1,4}(?:[.,]\d{1,3})?)"
_RECEIVING = r"receiv|empfang|recep|ricev|ontvang|mottag|modtage|odbior|\bv ?[e2r]\b"
_SOURCE = r"source|sende|emis|emett|sorgente|zend|sandar|nadaw|\bv ?[s1]\b"
_VOLUME = r"volum|volym|inhoud|objetosc|objem|raum|room|local|salle|\bv ?[e2rs1]?\b"
_PARTITION = r"separat|partition|common|trenn|pruf|specimen|paroi|divisori|element|bauteil|\bs\b"


@dataclass(frozen=True)
class Certificate:
    """The kinds that the text names, and the receiving room's volume and the partition's area in it."""

    kinds: tuple[Kind, ...] = ()
    families: tuple[tuple[Kind, ...], ...] = ()
    on_site: bool = False
    ratings: tuple[tuple[Kind, int], ...] = ()
    volume_m3: float | None = None
    area_m2: float | None = None

    @classmethod
    def of(cls, lines: Iterable[str]) -> "Certificate":
        """From all lines of a file. Of a long one, only the start and the end are read."""
        texts = [line[:_MAX_LINE] for line in lines if re.search(r"[^\W\d]", line)]
        if len(texts) > _MAX_LINES:
            texts = texts[: _MAX_LINES // 2] + texts[-_MAX_LINES // 2 :]
        whole = " ; ".join(texts)
        return cls(
            kinds=_kinds_named(texts),
            families=tuple(vocabulary.families(whole)),
            on_site=vocabulary.on_site(whole),
            ratings=tuple(rating for line in texts for rating in vocabulary.printed_ratings(line).items()),
            volume_m3=_receiving_volume(texts),
            area_m2=_partition_area(texts),
        )


def _kinds_named(lines: list[str]) -> tuple[Kind, ...]:
    kinds = [kind for line in lines for kind in vocabulary.by_symbol(line)]
    # Words are less exact: "sound reduction index" also heads many a table of R'.
    named = {_family(kind) for kind in kinds} - {()}
    kinds += [kind for line in lines if (kind := vocabulary.by_words(line)) and _family(kind) not in named]
    kinds = [kind for kind in kinds if kind != "level"] or kinds  # results are worked out from levels
    return tuple(dict.fromkeys(kinds))


def _receiving_volume(lines: list[str]) -> float | None:
    volumes = [(text, size) for text, size in _sizes(lines, 3) if re.search(_VOLUME, text)]
    receiving = [size for text, size in volumes if re.search(_RECEIVING, text)]
    unnamed = [size for text, size in volumes if not re.search(_SOURCE, text)]
    return _only(receiving or unnamed, VOLUME_RANGE_M3)


def _partition_area(lines: list[str]) -> float | None:
    partition = rf"{_PARTITION}|^\W*(?:area|flache|surface)\W*$"
    return _only([size for text, size in _sizes(lines, 2) if re.search(partition, text)], AREA_RANGE_M2)


def _sizes(lines: list[str], power: int) -> list[tuple[str, float]]:
    """Each number of m² or m³, with the words before it."""
    unit = rf"(?<![/a-z])m\^?{power}\b"
    found = []
    for line in map(vocabulary.folded, lines):
        start = 0
        for match in re.finditer(rf"{_NUMBER} ?{unit}|{unit}[)\]]? ?[:=]? ?{_NUMBER}", line):
            # What follows the last other number, so that two statements on one line stay apart.
            before = re.split(r"\d ?m\^?[23m]?\b", line[start : match.start()])[-1]
            start = match.end()
            try:
                found.append((before, parse_number(match[1] or match[2])))
            except InputError:
                continue
    return found


def _only(sizes: list[float], limits: tuple[float, float]) -> float | None:
    return sizes[0] if len(set(sizes)) == 1 and limits[0] <= sizes[0] <= limits[1] else None


def family_by_shape(levels: Mapping[int, float]) -> tuple[Kind, ...]:
    """`AIRBORNE` or `IMPACT`, whichever a curve looks like, or nothing.

    Insulation starts low and rises; impact sound falls, or is loud throughout. The limits are assumed.
    """
    low = [level for band, level in levels.items() if 100 <= band <= 315]
    high = [level for band, level in levels.items() if 1000 <= band <= 3150]
    if not (low and high) or max(low + high) <= 0 or len({*low, *high}) == 1:
        return ()
    start, rise = fmean(low), fmean(high) - fmean(low)
    if (rise < -3 and start >= 25) or (start >= 58 and rise < 12):
        return IMPACT
    return AIRBORNE if rise >= 6 and start < 58 else ()


@dataclass(frozen=True)
class Identity:
    """What a column is, and how that is known. With "sound", only airborne or impact is stated."""

    kind: Kind
    known_by: KnownBy


def _family(kind: Kind) -> tuple[Kind, ...]:
    return next((family for family in (AIRBORNE, IMPACT) if kind in family), ())


def identify(headings: Iterable[str], around: Certificate, levels: Mapping[int, float]) -> Identity:
    """What a column is: by its heading, else by the text around it, else by the shape of its curve.

    `headings` are the cells above the column, nearest first.
    """
    headings = list(headings)
    shape = family_by_shape(levels)
    named = _kinds_in_heading(headings, shape)
    if len(named) == 1:
        return _by_heading(named[0], around)
    stated = vocabulary.families(" ".join(headings))
    if not named and any(map(vocabulary.is_improvement, headings)):
        of_impact = IMPACT in (stated or around.families) or "ΔL" in around.kinds
        return Identity("ΔL" if of_impact else "ΔR", "sound")
    family = stated[0] if len(stated) == 1 else shape
    kinds = named or [kind for kind in around.kinds if not _contradicts(kind, family, bool(stated))]
    if kinds:
        return _among_kinds(kinds, family, shape)
    return _by_family(family, stated, around)


def _kinds_in_heading(headings: list[str], shape: tuple[Kind, ...]) -> list[Kind]:
    """The kinds in the nearest cell that names any, unless that is a title which the curve belies."""
    named = next(filter(None, map(vocabulary.of_heading, [*headings, " ".join(reversed(headings))])), [])
    if len(named) == 1 and _contradicts(named[0], shape, False) and _may_be_titles(headings):
        return []
    return named


def _by_heading(kind: Kind, around: Certificate) -> Identity:
    # A prime is easily lost in copying, and the words for Ln and L'n are the same.
    rated = dict(around.ratings)
    in_text = around.kinds if around.on_site else rated
    if kind in _PRIMED and kind not in rated and _PRIMED[kind] in in_text:
        return Identity(_PRIMED[kind], "text")
    return Identity(kind, "heading")


def _among_kinds(kinds: list[Kind], family: tuple[Kind, ...], shape: tuple[Kind, ...]) -> Identity:
    """One of the kinds that the file names, if possible of the column's family."""
    kinds = [kind for kind in kinds if kind in family] or kinds
    if len(kinds) == 1:
        return Identity(kinds[0], "text")
    # The one that is furthest from a laboratory's value, so that it is not used as one.
    order = (*IMPACT, *AIRBORNE, *kinds) if shape == IMPACT else (*AIRBORNE, *IMPACT, *kinds)
    return Identity(min(kinds, key=order.index), "choice of several")


def _by_family(family: tuple[Kind, ...], stated: list[tuple[Kind, ...]], around: Certificate) -> Identity:
    """The usual kind of airborne or impact sound, where the file names no kind."""
    if not family and len(around.families) == 1:
        family = around.families[0]
    known_by: KnownBy = "sound" if family in (*stated, *around.families) else "shape"
    if family == IMPACT:
        return Identity("L'nT" if around.on_site else "Ln", known_by)
    return Identity("DnT" if around.on_site else "R", known_by)


def _may_be_titles(headings: list[str]) -> bool:
    """Such as "Wall with Rw 60": what it names need not be what stands below it."""
    return any(re.search(r"\d\d", text) or len(text.split()) > 6 for text in headings)


def _contradicts(kind: Kind, family: tuple[Kind, ...], stated: bool) -> bool:
    if _family(kind):
        return bool(family) and kind not in family
    return stated or (kind in ("ΔL", "ΔR") and family == IMPACT)
