"""What the text around a table says, and from that, what a column of it is."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from acoustics.files import vocabulary as words
from acoustics.files.text import parse_number
from acoustics.files.vocabulary import AIRBORNE, IMPACT, Kind
from acoustics.schema import InputError

KnownBy = Literal["heading", "text", "sound", "choice of several", "shape"]

VOLUME_RANGE_M3 = (2, 5000)
AREA_RANGE_M2 = (0.5, 1000)
_MAX_LINES, _MAX_LINE = 300, 300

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
        texts = [line[:_MAX_LINE] for line in lines if re.search(r"[^\W\d]", line)]
        if len(texts) > _MAX_LINES:
            texts = texts[: _MAX_LINES // 2] + texts[-_MAX_LINES // 2 :]
        kinds = [kind for line in texts for kind in words.by_symbol(line)]
        # Words are less exact: "sound reduction index" also heads many a table of R'.
        named = {_family(kind) for kind in kinds} - {()}
        kinds += [kind for line in texts if (kind := words.by_words(line)) and _family(kind) not in named]
        kinds = [kind for kind in kinds if kind != "level"] or kinds  # results are worked out from levels
        whole = " ; ".join(texts)
        volumes = [(text, size) for text, size in _sizes(texts, 3) if re.search(_VOLUME, text)]
        receiving = [size for text, size in volumes if re.search(_RECEIVING, text)]
        unnamed = [size for text, size in volumes if not re.search(_SOURCE, text)]
        areas = [
            size
            for text, size in _sizes(texts, 2)
            if re.search(rf"{_PARTITION}|^\W*(?:area|flache|surface)\W*$", text)
        ]
        return cls(
            tuple(dict.fromkeys(kinds)),
            tuple(words.families(whole)),
            words.on_site(whole),
            tuple(rating for line in texts for rating in words.printed_ratings(line).items()),
            _only(receiving or unnamed, VOLUME_RANGE_M3),
            _only(areas, AREA_RANGE_M2),
        )


def _sizes(lines: list[str], power: int) -> list[tuple[str, float]]:
    """Each number of m² or m³, with the words before it."""
    unit = rf"(?<![/a-z])m\^?{power}\b"
    found = []
    for line in map(words.folded, lines):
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
    """Insulation starts low and rises; impact sound falls, or is loud throughout. The limits are assumed."""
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
    """`headings` are the cells above a column, nearest first."""
    headings = list(headings)
    shape = family_by_shape(levels)
    named = next(filter(None, map(words.of_heading, [*headings, " ".join(reversed(headings))])), [])
    if len(named) == 1 and _contradicts(named[0], shape, False) and _may_be_titles(headings):
        named = []
    if len(named) == 1:
        kind = named[0]
        # A prime is easily lost in copying, and the words for Ln and L'n are the same.
        primed: dict[Kind, Kind] = {"R": "R'", "Ln": "L'n"}
        rated = dict(around.ratings)
        if (
            kind in primed
            and kind not in rated
            and primed[kind] in (around.kinds if around.on_site else rated)
        ):
            return Identity(primed[kind], "text")
        return Identity(kind, "heading")
    stated = words.families(" ".join(headings))
    if not named and any(map(words.is_improvement, headings)):
        of_impact = IMPACT in (stated or around.families) or "ΔL" in around.kinds
        return Identity("ΔL" if of_impact else "ΔR", "sound")
    family = stated[0] if len(stated) == 1 else shape
    kinds = named or [kind for kind in around.kinds if not _contradicts(kind, family, bool(stated))]
    if len(kinds) > 1 and family:
        kinds = [kind for kind in kinds if kind in family] or kinds
    if len(kinds) == 1:
        return Identity(kinds[0], "text")
    if kinds:
        # The one that is furthest from a laboratory's value, so that it is not used as one.
        order = (*IMPACT, *AIRBORNE, *kinds) if shape == IMPACT else (*AIRBORNE, *IMPACT, *kinds)
        return Identity(min(kinds, key=order.index), "choice of several")
    if not family and len(around.families) == 1:
        family = around.families[0]
    spoken_of = family in (*stated, *around.families)
    if family == IMPACT:
        return Identity("L'nT" if around.on_site else "Ln", "sound" if spoken_of else "shape")
    return Identity("DnT" if around.on_site else "R", "sound" if spoken_of else "shape")


def _may_be_titles(headings: list[str]) -> bool:
    """Such as "Wall with Rw 60": what it names need not be what stands below it."""
    return any(re.search(r"\d\d", text) or len(text.split()) > 6 for text in headings)


def _contradicts(kind: Kind, family: tuple[Kind, ...], stated: bool) -> bool:
    if _family(kind):
        return bool(family) and kind not in family
    return stated or (kind in ("ΔL", "ΔR") and family == IMPACT)
