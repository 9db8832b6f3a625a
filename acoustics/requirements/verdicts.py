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
from acoustics.requirements.measurable import bounded
from acoustics.requirements.reading import Reading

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


def with_chance(verdict: Verdict, chance: float | None, least_chance: float | None) -> Verdict:
    """A pass with less than the least chance is tight. The chance counts as it is shown, in whole per cent.

    >>> [with_chance("pass", chance, 0.8) for chance in (0.58, 0.797)], with_chance("pass", 0.58, None)
    (['tight', 'pass'], 'pass')
    """
    unlikely = chance is not None and round(chance, 2) < (least_chance or 0)
    return "tight" if verdict == "pass" and unlikely else verdict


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
    margin_dB: float = 0.0  # the project's, or what the rule wants in hand
    reverse: bool = False  # the value is that from the receiver to the source
    either_way: bool = False  # the other direction is no better
    stand_in: bool = False  # the rule's limit for this situation is not known; this one is between dwellings
    uncovered: bool = False  # the value is that without soft floor coverings

    @property
    def sound(self) -> Sound:
        return self.limit.sound

    @property
    def requirement(self) -> str:
        return self.limit.text

    @property
    def shown(self) -> tuple[str, float | None, float | None]:
        """The value and the surplus, held to what a site test can find, after "<" or ">" if they were."""
        rating = ratings_of(self.symbol)[0]
        if self.value is None or self.surplus_dB is None or not rating.on_site:
            return "", self.value, self.surplus_dB
        sign, value = bounded(self.value, "airborne" if rating.sign > 0 else "impact")
        return sign, value, self.surplus_dB - abs(value - self.value)


_PLAIN = Reading()


def _term_counts(rating: Rating, reading: Reading) -> bool:
    return rating.sign > 0 or reading.negative_impact_terms_count


def _value(quantity: Quantity | None, rating: Rating, reading: Reading) -> int | None:
    if quantity is None or (term := quantity.ratings[rating.term] if rating.term else 0) is None:
        return None
    if rating.is_class:
        return term
    return quantity.weighted + (term if _term_counts(rating, reading) else max(term, 0))


def _sigma(quantity: Quantity, rating: Rating) -> float:
    term = rating.term or ""
    own = SIGMA_FROM_50_HZ_DB if "50_" in term else SIGMA_CTR_DB if term.startswith("Ctr") else 0
    return math.hypot(quantity.sigma_dB, own)


def judge(
    limit: Limit, result: SiteResult, margin_dB: float, reading: Reading = _PLAIN, volume_m3: float = 0
) -> Check:
    """`volume_m3` is the receiving room's, for a `reading` whose limits depend on it."""
    ratings, stricter = ratings_of(limit.descriptor), reading.stricter_dB(volume_m3)
    known = [
        (
            rating.sign * (value - limit.limit_dB) - stricter + 0.0,
            value,
            rating.symbol,
            _sigma(quantity, rating),
        )
        for rating in ratings
        if (value := _value(quantity := getattr(result, rating.quantity), rating, reading)) is not None
    ]
    if not known:
        verdict: Verdict = "no-requirement" if limit.advisory else "unknown"
        return Check(limit, ratings[0].symbol, None, None, verdict, None, margin_dB)
    surplus, value, symbol, sigma = max(known)
    verdict = "no-requirement" if limit.advisory else verdict_of(surplus, margin_dB, trusted=result.complete)
    chance = chance_of(surplus, sigma) if result.complete else None
    return Check(limit, symbol, value, surplus, verdict, chance, margin_dB)


def surpluses(
    limit: Limit, spectra: Mapping[str, Array], reading: Reading = _PLAIN, volume_m3: float = 0
) -> Array:
    """`Check.surplus_dB` for a batch of spectra by quantity; NaN where a term's bands are unknown."""
    found = []
    for rating in ratings_of(limit.descriptor):
        spectrum = spectra[rating.quantity]
        if not rating.term:
            value = weighted(spectrum, rating.sound)
        elif rating.is_class:
            value = rate(spectrum, rating.sound)[rating.term]
        else:
            rated = rate(spectrum, rating.sound)
            term = rated[rating.term]
            value = rated["weighted"] + (term if _term_counts(rating, reading) else np.maximum(term, 0))
        found.append(rating.sign * (value - limit.limit_dB))
    return np.fmax.reduce(found) - reading.stricter_dB(volume_m3)
