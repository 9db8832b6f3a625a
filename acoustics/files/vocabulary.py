"""The symbols and words by which certificates name what they measured."""

import re
import unicodedata
from typing import Literal

from acoustics.language import mark

Kind = Literal[
    "R", "R'", "D", "Dn", "DnT", "D2m,nT", "Dn,e", "Dn,f", "Ln", "L'n", "L'nT", "Ln,f",
    "ΔL", "ΔR", "Kij", "Dv", "level", "other",
]  # fmt: skip

AIRBORNE: tuple[Kind, ...] = ("D", "D2m,nT", "Dn,e", "Dn,f", "DnT", "Dn", "R'", "R")
IMPACT: tuple[Kind, ...] = ("Ln,f", "L'nT", "L'n", "Ln")
# Of these, 0 dB is a value like any other.
DIFFERENCES: tuple[Kind, ...] = ("ΔL", "ΔR", "Kij", "Dv", "other")
NAMES: dict[Kind, str] = {
    "R": mark("a laboratory’s sound reduction index R"),
    "R'": mark("an apparent sound reduction index R', from site"),
    "D": mark("a plain level difference D"),
    "Dn": mark("a normalized level difference Dn"),
    "DnT": mark("a standardized level difference DnT, from site"),
    "D2m,nT": mark("a whole façade’s level difference D2m,nT"),
    "Dn,e": mark("a small element’s level difference Dn,e"),
    "Dn,f": mark("a flanking level difference Dn,f"),
    "Ln": mark("a laboratory’s impact sound level Ln"),
    "L'n": mark("a normalized impact sound level L'n, from site"),
    "L'nT": mark("a standardized impact sound level L'nT, from site"),
    "Ln,f": mark("a flanking impact sound level Ln,f"),
    "ΔL": mark("an improvement of impact sound, ΔL"),
    "ΔR": mark("an improvement of airborne insulation, ΔR"),
    "Kij": mark("a junction’s vibration reduction index Kij"),
    "Dv": mark("a velocity level difference Dv"),
    "level": mark("a plain sound level"),
    "other": mark("an auxiliary column, such as a reference curve or a reverberation time"),
}

# A PDF sets subscripts apart, and a legacy code page turns Δ and the prime into "?".
_ = r"[ ,.]{0,2}"
_DELTA = r"(?:[Δ?Ä] ?|(?i:delta)[ -]?|[dD](?=[LR]))"
_PRIME = r" ?['?]"
_RATED = rf"(?:{_}[wW]|{_}A(?:{_}(?:tr|k))?)?"
_SYMBOLS: dict[Kind, str] = {
    "ΔL": rf"{_DELTA}L(?:{_}(?:n|lin))?|ΔIIC",
    "ΔR": rf"{_DELTA}(?:R|TL|STC)",
    "D2m,nT": rf"(?i:D{_}(?:ls|tr)?{_}2m(?:{_}n{_}T?)?)",
    "Dn,e": rf"(?i:D{_}n{_}e)",
    "Dn,f": rf"(?i:D{_}n{_}f)",
    "DnT": rf"(?i:D{_}n{_}A?T)|NNR|NNIC",
    "Dn": rf"D{_}n|DN",
    "Ln,f": rf"(?i:L{_}n{_}f)",
    "L'nT": rf"(?i:L(?:{_PRIME})?{_}n'?{_}A?T'?)|RTNISPL|NISR",
    "L'n": rf"(?i:L{_PRIME}{_}n|Ln')|ANISPL|[AF]IIC",
    "Ln": rf"(?i:L{_}n)|NISPL|IIC",
    "R'": rf"R{_PRIME}(?:{_}(?:45°?|tr,s))?|Rw'|[AF]TL|[AF]STC",
    "R": rf"R{_}[wW]|RA|S?TL|SRI|STC|R(?= ?[(\[]? ?(?:in |en )?dB)",
    "Kij": rf"(?i:K{_}(?:ij|Ff|Fd|Df|[1-4]{{2}}))",
    "Dv": rf"(?i:D{_}v(?:{_}ij)?(?:{_}n)?)",
    "level": r"(?i:L[ _]?[AZCLF]?[FSI]?[ ,]?(?:eq|max|min|peak))|SPL",
}
# Too short to mean anything in running text.
_HEADING_SYMBOLS: dict[Kind, str] = {
    "R": r"R(?:[ ]?\d)?|^r$",
    "level": (
        r"L ?(?:[12bBiEpSw]|[AZC][FSE]?|[AZC]?F?\d\d|p[AZ12]|2b|sb)|ISPL|^B2?(?= ?[(\[]|$)"
        r"|dB ?\(?[ACZ]\)?"
    ),
    "D": r"^D(?= ?[(\[]| dB|$)|NR|NIC",
}
_SYMBOL = {
    kind: re.compile(rf"(?<![^\W_])(?:{symbol}){_RATED}(?![^\W_])") for kind, symbol in _SYMBOLS.items()
}
_HEADING_SYMBOL = {
    kind: re.compile(rf"(?<![^\W_])(?:{symbol})(?![^\W_])") for kind, symbol in _HEADING_SYMBOLS.items()
}

# Words are matched in lower case, without accents and hyphens.
_IMPACT = (
    r"impact|tapping|footfall|tritt?schall|chocs?\b|calpestio|contactgeluid|stegljud|trinn?lyd|askelaan"
    r"|uderzeniow|krocej|udarn|lepeshang|smugio|trieciena|loogimura|percussao|ударн"
)
_BETTER = (
    r"improve|verbesser|amelior|miglioram|incremento|mejora|verbeter|forbattr|forbedr|parannus|zlepsen|улучш"
)
_LESS = (
    rf"{_BETTER}|minderung|reduction (?:of|in|du|des?)\b|riduzione|attenuazione|reduccion|dampning"
    r"|zmniejsz|snizen|снижен"
)
_STANDARD = r"standard(?:i[sz]|izz| ?(?:tritt|schall))|estandariz|wzorcow|стандартиз"
_NORMAL = r"normali[sz]|\bnorm ?(?:tritt|schall)|genormeerd|normovan|приведен"
_DIFFERENCE = (
    r"level difference|pegeldifferenz|isolement|differenza di livello|diferencia de nivel"
    r"|niva(?:skillnad|differens)|niveauverschil|roznica poziom|rozdil hladin"
)
_INDEX = (
    r"sound reduction|transmission loss|schall ?damm+ ?ma|affaiblissement|fonoisolante"
    r"|reduccion (?:acustica|sonora)"
    r"|redu[kc]s?[tj]i?onstal|ilmaaanen|nepruzvucnost|izolacyjnosc akustyczna wlasciwa"
)
_APPARENT = r"apparent|aparente|\bbau ?schall|stavebni|przyblizon"
_AIR = r"airborne|luftschall|aerien|aere[ao]|luchtgeluid|luftljud|luftlyd|powietrzn|vzduchov|воздушн"
# Each kind needs all of its patterns on one line. The first that fits counts.
_WORDS: tuple[tuple[Kind, tuple[str, ...]], ...] = (
    ("ΔL", (rf"(?:{_LESS}).{{0,30}}(?:{_IMPACT})|(?:{_IMPACT}).{{0,20}}(?:{_LESS}|reduction)",)),
    ("ΔR", (_BETTER, rf"{_INDEX}|{_AIR}")),
    ("L'nT", (_IMPACT, _STANDARD)),
    ("Ln", (_IMPACT, _NORMAL)),
    ("Kij", (r"vibration reduction|sto(?:ss|ß)stellendamm|affaiblissement vibratoire",)),
    ("Dv", (r"velocity level|schnellepegel",)),
    ("Dn,f", (r"flanking level difference|flanken(?:schall)?pegeldifferenz|isolement.{0,20}lateral",)),
    ("Dn,e", (r"element normali[sz]ed",)),
    ("DnT", (_DIFFERENCE, _STANDARD)),
    ("Dn", (_DIFFERENCE, _NORMAL)),
    ("R'", (_INDEX, _APPARENT)),
    ("R", (_INDEX,)),
)
_LEVEL = re.compile(
    r"sound (?:pressure |power )?level|noise level|background|schall(?:druck|leistungs)?pegel"
    r"|[gs]\w+gerausch|(?:sende|empfangs)\w*pegel"
    r"|niveau (?:de pression|sonore|d.emission|de reception)|bruit de fond|livello (?:di pressione"
    r"|sonoro)|nivel de presion"
    r"|(?:source|receiv\w+)(?: room)? level|ljudniva|geluid(?:druk)?niveau"
)
_AUXILIARY = re.compile(
    r"^ref\.?(?: ?[(\[]?db.?)?$|ref(?:erence|\.)? ?(?:curve|values?|contour)|contour|shifted|bezugs"
    r"|verschoben|courbe|curva|referen[sz]k|deviation|deficienc"
    r"|abweichung|[ue]\w+schreitung|ecart|reverb|nachhall|uncertaint|unsicherheit|incertitude"
    r"|confidence|correction|korrektur|absorption(?! normali)"
    r"|^r?t ?(?:[236]0|2)?(?: ?[(\[]? ?s(?:ec)?[)\]]?)?$|[(\[](?:s|m2)[)\]]|^r' ?max"
)
_ON_SITE = re.compile(
    r"16283|140 [457]\b|10052|\be ?(?:336|1007)\b|field (?:meas|test)|\b(?:on|in) sit[eu]"
    r"|site (?:meas|test)|am bau|baumessung|in opera"
)
_PRIMES = str.maketrans(dict.fromkeys("′’‘´`ʹʼ", "'") | {"∆": "Δ", "△": "Δ", "\uf044": "Δ", "_": " "})


def plain(text: str) -> str:
    """With one kind of prime and of space, and subscripts as ordinary letters."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_PRIMES)).split())


def folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", plain(text).lower().replace("ł", "l").replace("-", " "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def by_symbol(text: str) -> list[Kind]:
    """
    >>> by_symbol("L’ nT,w (CI) = 49 (0) dB"), by_symbol("ΔLw, R'w"), by_symbol("Room R 12")
    (["L'nT"], ['ΔL', "R'"], [])
    """
    text, found = plain(text), []
    for kind, pattern in _SYMBOL.items():
        text, count = pattern.subn(" ", text)
        if count:
            found.append(kind)
    return found


def by_words(text: str) -> Kind | None:
    text = folded(text)
    return next(
        (kind for kind, needed in _WORDS if all(re.search(pattern, text) for pattern in needed)), None
    )


def families(text: str) -> list[tuple[Kind, ...]]:
    """Whether a text speaks of airborne sound, of impact sound or of both."""
    text = folded(text)
    patterns = ((AIRBORNE, rf"{_AIR}|717 1\b"), (IMPACT, rf"{_IMPACT}|717 2\b"))
    return [family for family, pattern in patterns if re.search(pattern, text)]


def on_site(text: str) -> bool:
    return bool(_ON_SITE.search(folded(text)))


def of_heading(heading: str) -> list[Kind]:
    """The kinds that the heading of one column names."""
    words = folded(heading)
    if _AUXILIARY.search(words):
        return ["other"]
    if found := by_symbol(heading):
        return found
    if kind := by_words(heading):
        return [kind]
    if found := [kind for kind, pattern in _HEADING_SYMBOL.items() if pattern.search(plain(heading))]:
        return found[:1]
    if families(heading):
        return []
    if re.search(_DIFFERENCE, words):
        return ["D"]
    return ["level"] if _LEVEL.search(words) else []


def is_improvement(heading: str) -> bool:
    return bool(re.search(rf"{_BETTER}|minderung|^δ(?!\w)", folded(heading)))


def printed_ratings(line: str) -> dict[Kind, int]:
    """
    >>> printed_ratings("DnT,w (C; Ctr) = 53 (-1; -4) dB")
    {'DnT': 53}
    """
    found = re.finditer(
        r"(\S{1,6}(?: ?,? ?[nT]{1,2})?[ ,]{0,2}w) ?(?:\([^)\d]{1,12}\))? ?[=:]? ?(\d\d)(?![.,]?\d)",
        plain(line),
    )
    return {kinds[0]: int(match[2]) for match in found if len(kinds := by_symbol(match[1])) == 1}
