"""A build-up's results as pages, reports and the command line show them."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from acoustics.bands import RATED
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element
from acoustics.elements.explain import Mark, marks_of, notes_of
from acoustics.elements.predict import predict
from acoustics.elements.published import CrossCheck, cross_checks
from acoustics.elements.review import assumptions_of, doubts_of, warnings_of
from acoustics.language import quoted, worded
from acoustics.ratings import Quantity


@dataclass(frozen=True, eq=False)
class Assessment:
    """The ratings of a build-up. Its texts and cross-checks are worked out when first asked for."""

    buildup: Buildup
    element: Element
    R: Quantity
    Ln: Quantity | None  # None for a wall, and for a floor known only by its measured R

    @worded
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the result."""
        return warnings_of(self.buildup, self.element)

    @worded
    def doubts(self) -> tuple[str, ...]:
        """Why a test may come out worse; a verdict that rests on it repeats these."""
        return doubts_of(self.buildup, self.element)

    @worded
    def notes(self) -> tuple[str, ...]:
        """What shapes the curves, in plain words."""
        return notes_of(self.buildup)

    @worded
    def marks(self) -> tuple[Mark, ...]:
        """Resonances and coincidence regions, for the chart."""
        return marks_of(self.buildup)

    @worded
    def assumed(self) -> tuple[str, ...]:
        """The assumed values that matter."""
        return assumptions_of(self.buildup)

    @worded
    def published(self) -> tuple[CrossCheck, ...]:
        """The published methods whose kind of build-up this is."""
        return cross_checks(self.buildup)

    @property
    def published_in_range(self) -> tuple[CrossCheck, ...]:
        """Those of them that hold for its sizes, which pages and reports show."""
        return tuple(check for check in self.published if check.in_range)


@functools.lru_cache(maxsize=2048)
def assess(buildup: Buildup) -> Assessment:
    """The prediction of a build-up with its ratings, cached by the build-up."""
    element = predict(buildup)
    R = Quantity.of(element.R, "airborne", element.basis_R, float(element.sigma_R_dB))
    Ln = None
    if np.isfinite(element.Ln[RATED]).all():
        Ln = Quantity.of(element.Ln, "impact", element.basis_Ln, float(element.sigma_Ln_dB))
    return Assessment(buildup, element, R, Ln)


def named_doubts(buildups: Mapping[str, Buildup], keys: Iterable[str]) -> tuple[str, ...]:
    """The doubts of some build-ups, each with its build-up's name."""
    return tuple(
        f"{quoted(buildups[key].name or key)}: {doubt}"
        for key in dict.fromkeys(keys)
        for doubt in assess(buildups[key]).doubts
    )
