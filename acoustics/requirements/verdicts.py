"""Judging results against limits: the verdict, the margin and the chance of passing."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from acoustics.bands import Array
from acoustics.ratings import Quantity, Sound, rate, weighted
from acoustics.requirements.descriptors import Rating, ratings_of
from acoustics.requirements.limits import Limit

Verdict = Literal["fail", "unknown", "tight", "pass", "no-requirement"]
WORST_FIRST: tuple[Verdict, ...] = ("fail", "unknown", "tight", "pass", "no-requirement")

# Assumed: what an adaptation term that hangs on the lowest bands adds to the scatter of its rating.
SIGMA_CTR_DB, SIGMA_FROM_50_HZ_DB = 1.5, 2.5


class SiteResult(Protocol):
    """A pair's quantities, under the names of `descriptors`, and whether all its flanks are counted."""

    @property
    def complete(self) -> bool: ...


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=WORST_FIRST.index, default="no-requirement")


def verdict_of(surplus_dB: float | None, margin_dB: float, *, trusted: bool = True) -> Verdict:
    """A result that is not `trusted`, as where flanks are missing, can fail but cannot pass.

    >>> [verdict_of(surplus, 2) for surplus in (-1, 0, 1, 2)], verdict_of(9, 2, trusted=False)
    (['fail', 'tight', 'tight', 'pass'], 'unknown')
    """
    if surplus_dB is not None and surplus_dB < 0:
        return "fail"
    if surplus_dB is None or not trusted:
        return "unknown"
    return "pass" if surplus_dB >= margin_dB else "tight"


def chance_of(surplus_dB: float, sigma_dB: float) -> float:
    """The chance that a test meets the limit, for a normally distributed error.

    ISO 717 drops the fraction of a decibel, so a whole rating has half a decibel in hand on average.

    >>> round(chance_of(2.5, 3), 3)
    0.841
    """
    return (1 + math.erf((surplus_dB + 0.5) / (max(sigma_dB, 0.1) * math.sqrt(2)))) / 2


@dataclass(frozen=True)
class Check:
    """One limit against one pair. `symbol` is the rating that `value` is, where the limit allows several."""

    limit: Limit
    symbol: str
    value: int | None
    surplus_dB: float | None
    verdict: Verdict
    chance: float | None

    @property
    def sound(self) -> Sound:
        return self.limit.sound

    @property
    def requirement(self) -> str:
        return (
            f"{self.limit.descriptor} {'≥' if self.sound == 'airborne' else '≤'} {self.limit.limit_dB:g} dB"
        )


def _value(quantity: Quantity | None, rating: Rating) -> int | None:
    term = quantity.ratings[rating.term] if quantity and rating.term else 0
    return None if quantity is None or term is None else quantity.weighted + term


def _sigma(quantity: Quantity, rating: Rating) -> float:
    term = rating.term or ""
    own = SIGMA_FROM_50_HZ_DB if "50_" in term else SIGMA_CTR_DB if term.startswith("Ctr") else 0
    return math.hypot(quantity.sigma_dB, own)


def _sign(limit: Limit) -> int:
    return 1 if limit.sound == "airborne" else -1


def judge(limit: Limit, result: SiteResult, margin_dB: float) -> Check:
    ratings = ratings_of(limit.descriptor)
    known = [
        (_sign(limit) * (value - limit.limit_dB) + 0.0, value, rating.symbol, _sigma(quantity, rating))
        for rating in ratings
        if (value := _value(quantity := getattr(result, rating.quantity), rating)) is not None
    ]
    if not known:
        return Check(
            limit, ratings[0].symbol, None, None, "no-requirement" if limit.advisory else "unknown", None
        )
    surplus, value, symbol, sigma = max(known)
    verdict = "no-requirement" if limit.advisory else verdict_of(surplus, margin_dB, trusted=result.complete)
    return Check(
        limit, symbol, value, surplus, verdict, chance_of(surplus, sigma) if result.complete else None
    )


def surpluses(limit: Limit, spectra: Mapping[str, Array]) -> Array:
    """`Check.surplus_dB` for a batch of spectra by quantity; NaN where a term's bands are unknown."""
    found = []
    for rating in ratings_of(limit.descriptor):
        spectrum = spectra[rating.quantity]
        if rating.term:
            rated = rate(spectrum, rating.sound)
            found.append(rated["weighted"] + rated[rating.term])
        else:
            found.append(weighted(spectrum, rating.sound))
    return np.fmax.reduce(_sign(limit) * (np.array(found) - limit.limit_dB))
