"""Descriptors: which rating of which quantity a limit is written in, such as ``DnT,w + Ctr``."""

import functools
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator

from acoustics.ratings import Sound
from acoustics.schema import InputError, Key, unknown

_QUANTITIES: dict[Sound, dict[str, str]] = {
    "airborne": {"R'w": "R_apparent", "DnT,w": "DnT", "Dn,w": "Dn"},
    "impact": {"L'n,w": "Ln_apparent", "L'nT,w": "LnT"},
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

# Descriptors of the 2013 table that ISO 717 does not define, with the one they are read as.
READ_AS = {"L'w": "L'n,w", "DnT,A ≈ DnT,w + C": "DnT,w + C"}


@dataclass(frozen=True)
class Rating:
    """A weighted rating, perhaps plus an adaptation term, under the names that results use."""

    symbol: str
    sound: Sound
    quantity: str
    term: str | None


_RATINGS = {
    rating.symbol: rating
    for sound, quantities in _QUANTITIES.items()
    for base, quantity in quantities.items()
    for rating in (
        Rating(base, sound, quantity, None),
        *(Rating(f"{base} + {written}", sound, quantity, term) for written, term in _TERMS[sound].items()),
    )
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
            raise InputError(unknown("descriptor", symbol, _RATINGS))
    ratings = tuple(_RATINGS[symbol] for symbol in symbols)
    if len({rating.sound for rating in ratings}) > 1:
        raise InputError("must not mix airborne and impact sound")
    return ratings


def _known(typed: str) -> str:
    descriptor = " ".join(typed.replace("′", "'").replace("’", "'").replace("+", " + ").split())
    ratings_of(descriptor)
    return descriptor


Descriptor = Annotated[Key, AfterValidator(_known)]
