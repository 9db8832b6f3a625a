"""The symbols of building acoustics: finding them in plain text, and what each means."""

import re
from collections.abc import Iterator

# As Django's gettext_noop, which would need settings. `cltweb.figures` has none.
from acoustics.language import mark as _

MEANINGS = {
    "Rw": _("Weighted sound reduction index of the element alone, as in a laboratory. Higher is better."),
    "R'w": _("Weighted sound reduction index on site, flanking included. Higher is better."),
    "R'res,w": _("Weighted sound reduction index of the whole façade with its openings. Higher is better."),
    "Dn,w": _("Level difference between the rooms, normalised to 10 m² of absorption. Higher is better."),
    "DnT,w": _("Level difference between furnished rooms (0.5 s reverberation). Higher is better."),
    "DnT,A": _("A-weighted level difference between the rooms; close to DnT,w + C."),
    "D2m,nT,w": _("Level difference from 2 m outside the façade to the furnished room. Higher is better."),
    "Dn,e,w": _("Level difference of a small element such as a vent. Higher is better."),
    "Dn,f": _("Level difference measured along one flank alone. Higher is better."),
    "Ln,w": _("Impact sound level under the floor alone, as in a laboratory. Lower is better."),
    "L'n,w": _("Impact sound level on site, flanking included. Lower is better."),
    "L'nT,w": _("Impact sound level in the furnished room (0.5 s reverberation). Lower is better."),
    "Ctr": _("Add this to the rating for traffic noise and bass."),
    "C50-3150": _("Add this to the rating for living noise, counting the bands from 50 Hz."),
    "C50-5000": _("Add this to the rating for living noise, counting the bands from 50 to 5000 Hz."),
    "C100-5000": _("Add this to the rating for living noise, counting the bands up to 5000 Hz."),
    "Ctr,50-3150": _("Add this to the rating for traffic noise, counting the bands from 50 Hz."),
    "Ctr,50-5000": _("Add this to the rating for traffic noise, counting the bands from 50 to 5000 Hz."),
    "Ctr,100-5000": _("Add this to the rating for traffic noise, counting the bands up to 5000 Hz."),
    "CI": _("Add this to the impact rating for footsteps."),
    "CI,50-2500": _("Add this to the impact rating for footsteps, counting the thuds from 50 Hz."),
    "Kij": _("How much vibration a junction stops on one path. Higher is better."),
    "Dv": _("How much less the far board vibrates than the near one. Higher is better."),
    "s'": _("Dynamic stiffness of a resilient layer, from its data sheet. Lower is softer and better."),
    "STC": _("Sound transmission class, the North American airborne rating. Higher is better."),
    "IIC": _("Impact insulation class, the North American impact rating. Higher is better."),
    "ASTC": _("STC on site, flanking included. Higher is better."),
    "NNIC": _("STC of the level difference between furnished rooms. Higher is better."),
    "AIIC": _("IIC on site, flanking included. Higher is better."),
    "NISR": _("IIC of the impact level in the furnished room. Higher is better."),
    "C": _("Add this to the rating for living noise such as speech and music."),
}
_UNEXPLAINED = ("Ln", "L'n", "L'nT", "L'w", "Dn", "DnT", "Dn,e", "D2m,nT", "R'")
_NAMES = sorted([*MEANINGS, *_UNEXPLAINED], key=len, reverse=True)
_SYMBOL = re.compile(rf"(?<![\w'’])({'|'.join(map(re.escape, _NAMES))})(?![\w'’])")


def split(text: str) -> Iterator[tuple[str, bool]]:
    """The runs of a text, each with whether it is a symbol.

    >>> list(split("Rw + Ctr"))
    [('Rw', True), (' + ', False), ('Ctr', True)]
    """
    return ((run, index % 2 == 1) for index, run in enumerate(_SYMBOL.split(text)) if run)


def typeset(symbol: str) -> tuple[str, str]:
    """A symbol's letter and its subscript.

    >>> typeset("L'nT,w")
    ('L′', 'nT,w')
    """
    if len(symbol) > 2 and symbol.isupper() and symbol.isalpha():
        return symbol, ""
    cut = 2 if symbol[1:2] == "'" else 1
    return symbol[:cut].replace("'", "′"), symbol[cut:]


def rating_symbol(name: str) -> str:
    """The symbol of one of a quantity's ratings.

    >>> rating_symbol("C50_3150"), rating_symbol("CI50_2500")
    ('C50-3150', 'CI,50-2500')
    """
    return re.sub(r"^(Ctr|CI)(?=\d)", r"\1,", name).replace("_", "-")
