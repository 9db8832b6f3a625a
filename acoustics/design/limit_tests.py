"""A batch of pairs against one limit, on the quantity and in the direction that its rule means."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import Array
from acoustics.building.path_batch import PathBatch
from acoustics.design.demands import SOUNDS, Demand, as_read, margin_of
from acoustics.elements.published import guide
from acoustics.ratings import Quantity, Sound
from acoustics.requirements.limit_values import (
    DescriptorValues,
    LimitResults,
    SingleNumbers,
    descriptor_values,
    judge_limit,
)
from acoustics.requirements.limits import Limit
from acoustics.requirements.reading import Reading
from acoustics.requirements.verdicts import Criteria

# Assumed: the standard deviation of a level that someone else has worked out or measured.
_STATED_SIGMA_DB = 2.0


class LimitTest(NamedTuple):
    """A limit in one direction, with the way in which its rule is read."""

    demand: Demand
    reading: Reading

    @property
    def limit(self) -> Limit:
        return self.demand.limit

    @property
    def discounts_coverings(self) -> bool:
        """Whether the floors must also meet it without their soft coverings."""
        return not self.reading.soft_coverings_count and self.limit.sound == "impact"

    def margin_dB(self, project_dB: float) -> float:
        """The project's margin, or what the rule wants in hand if that is more."""
        return margin_of(self.limit, self.reading, project_dB)

    def criteria(self, project: Criteria) -> Criteria:
        return Criteria(self.margin_dB(project.margin_dB), project.least_chance)

    def for_area(self, area_m2: float) -> "LimitTest":
        """In the descriptor that the rule uses for a separating element of this size."""
        limit = as_read(self.limit, self.reading, area_m2)
        return self if limit is self.limit else LimitTest(self.demand._replace(limit=limit), self.reading)

    def view(self, paths: PathBatch) -> PathBatch:
        """The paths that it is about: in its direction, and for the wall alone without the doors."""
        if self.limit.part == "wall":
            paths = paths.without_doors
        return paths.reverse if self.demand.reverse else paths


@dataclass
class _Memo:
    """What has been worked out on one batch. Its pairs, and the limits of many rules, ask for the same."""

    values: dict[Hashable, DescriptorValues] = field(default_factory=dict)
    results: dict[Hashable, LimitResults] = field(default_factory=dict)


_MEMOS: WeakKeyDictionary[PathBatch, _Memo] = WeakKeyDictionary()


def _memo(paths: PathBatch) -> _Memo:
    return _MEMOS.get(paths) or _MEMOS.setdefault(paths, _Memo())


def _stated_rating(paths: PathBatch, quantity: str, name: str) -> Array:
    """A rating of the stated impact levels, which are rounded up. They have one term for any range."""
    level = paths.sizes.stated_Lnw
    if name == "weighted":
        if quantity == "LnT":
            level = guide.standardised_impact_level(level, paths.receiving_volume)
        return np.ceil(level - 1e-9)
    return np.ceil(paths.sizes.stated_CI) if name.startswith("CI") else np.full(len(paths), np.nan)


def _single_numbers(paths: PathBatch, quantity: str) -> SingleNumbers:
    """The predicted ones. For impact sound on site that is not modelled, those that are stated."""
    predicted, sigma = paths.rated(quantity).rating, paths.sigma_of(quantity)
    stated = paths.impact_is_unmodelled
    if quantity not in ("Ln_apparent", "LnT") or not stated.any():
        return SingleNumbers(predicted, sigma)
    return SingleNumbers(
        lambda name: np.where(stated, _stated_rating(paths, quantity, name), predicted(name)),
        None if sigma is None else np.where(stated, _STATED_SIGMA_DB, sigma),
    )


def _values(paths: PathBatch, descriptor: str, reading: Reading) -> DescriptorValues:
    memo, key = _memo(paths).values, (descriptor, reading.negative_impact_terms_count)
    if key not in memo:
        memo[key] = descriptor_values(descriptor, lambda name: _single_numbers(paths, name), reading)
    return memo[key]


def judge_pairs(
    test: LimitTest,
    paths: PathBatch,
    project: Criteria,
    *,
    trusted: bool = True,
    tightened_dB: Array | None = None,
) -> LimitResults:
    """Every pair of a batch against any limit but a door's own. The test must be `for_area` already.

    A search can ask more of some pairs than the limit does, by `tightened_dB`.
    """
    limit, reading, criteria, heard = test.limit, test.reading, test.criteria(project), test.view(paths)
    memo = _memo(heard).results
    read_as = reading.negative_impact_terms_count, reading.volume_steps
    key = limit.descriptor, limit.limit_dB, read_as, criteria, trusted
    if tightened_dB is None and (results := memo.get(key)):
        return results
    stricter = reading.stricter_by_volume(heard.receiving_volume)
    values = _values(heard, limit.descriptor, reading)
    if tightened_dB is not None:
        return judge_limit(limit, values, criteria, stricter + tightened_dB, trusted=trusted)
    memo[key] = judge_limit(limit, values, criteria, stricter, trusted=trusted)
    return memo[key]


def chance_of_both(chances: Iterable[tuple[Sound, ArrayLike]]) -> Array:
    """The chance of passing the airborne and the impact test, from that of each limit with its sound.

    Within one sound the least chance counts. The two are taken as independent, which errs on the low side.
    """
    least: dict[Sound, Array] = dict.fromkeys(SOUNDS, np.ones(()))
    for sound, chance in chances:
        least[sound] = np.minimum(least[sound], chance)
    return least["airborne"] * least["impact"]


def judge_doors(test: LimitTest, doors: Sequence[Quantity | None], project: Criteria) -> LimitResults:
    """Doors against their own limit, which depends on neither the rooms nor the flanks."""
    numbers = SingleNumbers.of(doors)
    values = descriptor_values(test.limit.descriptor, lambda _: numbers, test.reading)
    return judge_limit(test.limit, values, test.criteria(project))
