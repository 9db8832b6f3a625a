"""Descriptors: which rating of which quantity a limit is written in, such as ``DnT,w + Ctr``."""

import functools
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator

from acoustics.language import mark, say
from acoustics.ratings import Sound
from acoustics.schema import InputError, Key, unknown

_QUANTITIES: dict[Sound, dict[str, str]] = {
    "airborne": {"R'w": "R_apparent", "DnT,w": "DnT", "Dn,w": "Dn", "Rw": "R"},
    "impact": {"L'n,w": "Ln_apparent", "L'nT,w": "LnT", "Ln,w": "Ln"},
}
_TERMS: dict[Sound, dict[str, str]] = {
    "airborne": {
        "C": "C",
        "Ctr": "Ctr",
        "C50-3150": "C50_3150",
        "C50-5000": "C50_5000",
        "C100-5000": "C100_5000",
        "Ctr,50-3150": "Ctr50_3150",
        "Ctr,50-5000": "Ctr50_5000",
        "Ctr,100-5000": "Ctr100_5000",
    },
    "impact": {"CI": "CI", "CI,50-2500": "CI50_2500"},
}
# The contours of ASTM E413 and E989, fitted to a laboratory's spectrum or to one from site (E336, E1007).
_CLASSES: dict[Sound, dict[str, str]] = {
    "airborne": {"STC": "R", "ASTC": "R_apparent", "NNIC": "DnT"},
    "impact": {"IIC": "Ln", "AIIC": "Ln_apparent", "NISR": "LnT"},
}

# Descriptors of the 2013 table that ISO 717 does not define, with the one they are read as.
READ_AS = {"L'w": "L'n,w", "DnT,A ≈ DnT,w + C": "DnT,w + C"}


@dataclass(frozen=True)
class Rating:
    """A weighted rating, perhaps plus an adaptation term, under the names that results use.

    The quantities R and Ln are the separating element's own. A `term` of STC or IIC is the whole rating.
    """

    symbol: str
    sound: Sound
    quantity: str
    term: str | None

    @property
    def is_class(self) -> bool:
        return self.term in ("STC", "IIC")

    @property
    def sign(self) -> int:
        """1 where higher is better, and else −1."""
        return 1 if self.sound == "airborne" or self.is_class else -1

    @property
    def unit(self) -> str:
        return "" if self.is_class else " dB"

    @property
    def on_site(self) -> bool:
        return self.quantity not in ("R", "Ln")


_RATINGS = {
    rating.symbol: rating
    for sound, quantities in _QUANTITIES.items()
    for base, quantity in quantities.items()
    for rating in (
        Rating(base, sound, quantity, None),
        *(Rating(f"{base} + {written}", sound, quantity, term) for written, term in _TERMS[sound].items()),
    )
} | {
    symbol: Rating(symbol, sound, quantity, "STC" if sound == "airborne" else "IIC")
    for sound, quantities in _CLASSES.items()
    for symbol, quantity in quantities.items()
}
DESCRIPTORS = (*_RATINGS, "R'w or DnT,w", "L'n,w or L'nT,w")


@functools.lru_cache(maxsize=256)
def ratings_of(descriptor: str) -> tuple[Rating, ...]:
    """The ratings that a descriptor names. Where it names several, meeting one is enough.

    >>> [(rating.quantity, rating.term) for rating in ratings_of("R'w + C or DnT,w")]
    [('R_apparent', 'C'), ('DnT', None)]
    """
    symbols = READ_AS.get(descriptor, descriptor).split(" or ")
    for symbol in symbols:
        if symbol not in _RATINGS:
            raise InputError(unknown(mark("descriptor"), symbol, _RATINGS))
    ratings = tuple(_RATINGS[symbol] for symbol in symbols)
    if len({rating.sound for rating in ratings}) > 1:
        raise InputError(say("must not mix airborne and impact sound"))
    if len({rating.is_class for rating in ratings}) > 1:
        raise InputError(say("must not mix ASTM classes and ratings in dB"))
    return ratings


def _known(typed: str) -> str:
    descriptor = " ".join(typed.replace("′", "'").replace("’", "'").replace("+", " + ").split())
    ratings_of(descriptor)
    return descriptor


Descriptor = Annotated[Key, AfterValidator(_known)]
