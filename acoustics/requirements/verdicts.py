"""The one judge: from values and a limit to the surplus, the chance of passing and the verdict.

It takes one value or a million. Pairs, façades, both searches and the sizing of openings all call it.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from acoustics.bands import Array, tenths_down
from acoustics.ratings import Sound
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.limits import Limit
from acoustics.requirements.measurable import bounded

Verdict = Literal["fail", "unknown", "tight", "pass", "no-requirement"]
WORST_FIRST: tuple[Verdict, ...] = ("fail", "unknown", "tight", "pass", "no-requirement")
_FAIL, _UNKNOWN, _TIGHT, _PASS = range(4)

_erf = np.frompyfunc(math.erf, 1, 1)


class Criteria(NamedTuple):
    """What a pass takes beyond meeting the limit. With less, the verdict is tight."""

    margin_dB: float = 0.0
    least_chance: float | None = None


class Verdicts(NamedTuple):
    """What `judge_values` finds for each value. A surplus or chance that is not known is NaN."""

    surplus_dB: Array  # below zero where the limit is missed
    chance: Array
    rank: NDArray[np.intp]  # the verdict's place in `WORST_FIRST`
    margin_dB: float

    @property
    def passes(self) -> NDArray[np.bool_]:
        return self.rank == _PASS

    @property
    def fails(self) -> NDArray[np.bool_]:
        return self.rank == _FAIL

    @property
    def lacking_dB(self) -> Array:
        """What the surplus lacks to the margin; zero where it is enough, or unknown."""
        return np.fmax(self.margin_dB - self.surplus_dB, 0)

    def severity(self, row: int) -> tuple[int, float]:
        """A key that sorts the worst rows first."""
        return self.rank.item(row), known(self.surplus_dB.item(row)) or 0

    def single(self) -> tuple[Verdict, float | None, float | None]:
        """The verdict, surplus and chance, where one value was judged."""
        return WORST_FIRST[int(self.rank)], known(float(self.surplus_dB)), known(float(self.chance))


def known(number: float) -> float | None:
    """None in place of NaN."""
    return None if math.isnan(number) else number


def judge_values(
    values: ArrayLike,
    limit_dB: float,
    criteria: Criteria,
    *,
    sigma_dB: ArrayLike | None = None,
    sign: int = 1,
    stricter_dB: ArrayLike = 0.0,
    whole: bool = True,
    trusted: bool = True,
) -> Verdicts:
    """Values against a limit that they must reach, or with a `sign` of −1 must not exceed.

    An unknown value is NaN. Without `sigma_dB` there is no chance, and the margin alone decides.
    Values are `whole` ratings of ISO 717, or else keep their fraction. Those that are not `trusted`, as
    where flanks are missing, can fail but cannot pass.

    >>> judged = judge_values([54, 55, 57, 60, np.nan], 55, Criteria(2, least_chance=0.9), sigma_dB=3)
    >>> [WORST_FIRST[rank] for rank in judged.rank]
    ['fail', 'tight', 'tight', 'pass', 'unknown']
    >>> judged.surplus_dB.tolist(), judged.chance.round(2).tolist()
    ([-1.0, 0.0, 2.0, 5.0, nan], [0.43, 0.57, 0.8, 0.97, nan])
    """
    # Adding zero turns −0 into 0.
    surplus: Array = np.subtract(sign * np.subtract(values, limit_dB), stricter_dB) + 0.0
    if not whole:
        surplus = tenths_down(surplus)
    if sigma_dB is None:
        chance = surplus * np.nan
    else:
        # A value that keeps its fraction has no half decibel in hand.
        chance = chance_of(surplus if whole else surplus - 0.5, sigma_dB)
    rank = np.where(surplus < 0, _FAIL, _UNKNOWN)
    if trusted:
        rank[surplus >= 0] = _TIGHT
        rank[(surplus >= criteria.margin_dB) & ~is_unlikely(chance, criteria.least_chance)] = _PASS
    return Verdicts(surplus, chance, rank, criteria.margin_dB)


def chance_of(surplus_dB: ArrayLike, sigma_dB: ArrayLike) -> Array:
    """The chance that a test meets the limit, for a normally distributed error.

    ISO 717 drops the fraction of a decibel, so a whole rating has half a decibel in hand on average.

    >>> round(chance_of(2.5, 3), 3)
    0.841
    """
    chance = (1 + _erf(np.add(surplus_dB, 0.5) / (np.maximum(sigma_dB, 0.1) * math.sqrt(2)))) / 2
    return chance.astype(float) if isinstance(chance, np.ndarray) else cast(Array, chance)


def is_unlikely(chance: ArrayLike, least_chance: float | None) -> NDArray[np.bool_] | np.bool_:
    """Whether a known chance is under the least one. It counts as it is shown, in whole per cent."""
    if not least_chance:
        return np.False_
    return np.rint(np.multiply(chance, 100)) / 100 < least_chance


def with_chance(verdict: Verdict, chance: float | None, least_chance: float | None) -> Verdict:
    """A verdict of several tests, given the chance of passing them all.

    >>> [with_chance("pass", chance, 0.8) for chance in (0.58, 0.797)], with_chance("pass", 0.58, None)
    (['tight', 'pass'], 'pass')
    """
    if verdict == "pass" and chance is not None and is_unlikely(chance, least_chance):
        return "tight"
    return verdict


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=WORST_FIRST.index, default="no-requirement")


def severity(verdict: Verdict, surplus_dB: float | None) -> tuple[int, float]:
    """A key that sorts the worst first."""
    return WORST_FIRST.index(verdict), surplus_dB or 0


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

    @property
    def severity(self) -> tuple[int, float]:
        return severity(self.verdict, self.surplus_dB)
