"""From single numbers to the values that a limit is written in, and on to the judge."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from acoustics.bands import Array
from acoustics.ratings import Quantity
from acoustics.requirements.descriptors import Rating, ratings_of
from acoustics.requirements.limits import Limit
from acoustics.requirements.reading import Reading
from acoustics.requirements.verdicts import WORST_FIRST, Check, Criteria, Verdicts, judge_values, known

# Assumed: what an adaptation term that hangs on the lowest bands adds to the scatter of its rating.
SIGMA_CTR_DB, SIGMA_FROM_50_HZ_DB = 1.5, 2.5


class SingleNumbers(NamedTuple):
    """One quantity of a batch: its ratings by name, with NaN where one is unknown, and their σ if wanted."""

    rating: Callable[[str], Array]
    sigma_dB: Array | None = None

    @classmethod
    def of(cls, quantities: Sequence[Quantity | None]) -> "SingleNumbers":
        return cls(
            lambda name: np.array([quantity and quantity.ratings[name] for quantity in quantities], float),
            np.array([quantity and quantity.sigma_dB for quantity in quantities], float),
        )


class DescriptorValues(NamedTuple):
    """A batch in one descriptor. `choice` is the place in `ratings_of` of the rating that each value is."""

    value: Array
    sigma_dB: Array | None
    choice: NDArray[np.intp]


def _value(rating: Rating, numbers: SingleNumbers, reading: Reading) -> Array:
    if rating.term is None:
        return numbers.rating("weighted")
    term = numbers.rating(rating.term)
    if rating.is_class:
        return term
    if rating.sound == "impact" and not reading.negative_impact_terms_count:
        term = np.maximum(term, 0)
    return numbers.rating("weighted") + term


def _sigma(rating: Rating, numbers: SingleNumbers) -> Array | None:
    term = rating.term or ""
    if numbers.sigma_dB is None:
        return None
    if "50_" in term:
        return np.hypot(numbers.sigma_dB, SIGMA_FROM_50_HZ_DB)
    if term.startswith("Ctr"):
        return np.hypot(numbers.sigma_dB, SIGMA_CTR_DB)
    return numbers.sigma_dB


def descriptor_values(
    descriptor: str, numbers_of: Callable[[str], SingleNumbers], reading: Reading
) -> DescriptorValues:
    """`numbers_of` gives a quantity by its name. Of several ratings, the most favourable one counts."""
    ratings = ratings_of(descriptor)
    numbers = [numbers_of(rating.quantity) for rating in ratings]
    values = [_value(rating, own, reading) for rating, own in zip(ratings, numbers, strict=True)]
    sigmas = [_sigma(rating, own) for rating, own in zip(ratings, numbers, strict=True)]
    if len(ratings) == 1:
        return DescriptorValues(values[0], sigmas[0], np.zeros(np.shape(values[0]), dtype=np.intp))
    # Of two that are equal, the symbol that sorts last is named, in whichever order they are written.
    order = np.argsort([rating.symbol for rating in ratings])[::-1]
    merit = np.nan_to_num(ratings[0].sign * np.array(values), nan=-np.inf)
    choice = order[merit[order].argmax(axis=0)]
    sigma = None if sigmas[0] is None else np.choose(choice, np.array(sigmas))
    return DescriptorValues(np.choose(choice, values), sigma, choice)


class LimitResults(NamedTuple):
    """A batch against one limit."""

    values: DescriptorValues
    verdicts: Verdicts
    trusted: bool

    def check(
        self,
        limit: Limit,
        row: int,
        *,
        reverse: bool = False,
        either_way: bool = False,
        stand_in: bool = False,
        uncovered: bool = False,
    ) -> Check:
        """One row of it. The flags are those of a `Check`."""
        ratings, verdicts, value = ratings_of(limit.descriptor), self.verdicts, self.values.value.item(row)
        is_known = known(value) is not None
        return Check(
            limit,
            symbol=ratings[self.values.choice.item(row) if is_known else 0].symbol,
            value=int(value) if is_known else None,
            surplus_dB=known(verdicts.surplus_dB.item(row)),
            verdict="no-requirement" if limit.advisory else WORST_FIRST[verdicts.rank.item(row)],
            chance=known(verdicts.chance.item(row)) if self.trusted else None,
            margin_dB=verdicts.margin_dB,
            reverse=reverse,
            either_way=either_way,
            stand_in=stand_in,
            uncovered=uncovered,
        )


def judge_limit(
    limit: Limit,
    values: DescriptorValues,
    criteria: Criteria,
    stricter_dB: ArrayLike = 0.0,
    *,
    trusted: bool = True,
) -> LimitResults:
    verdicts = judge_values(
        values.value,
        limit.limit_dB,
        criteria,
        sigma_dB=values.sigma_dB,
        sign=ratings_of(limit.descriptor)[0].sign,
        stricter_dB=stricter_dB,
        trusted=trusted,
    )
    return LimitResults(values, verdicts, trusted)
