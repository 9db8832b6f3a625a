"""The candidates of a search, and how well each meets its limits.

A candidate is one variant on each axis. The first axis is the separating element. Each further one is
a group of flanks with one build-up, whose paths depend only on itself and the separating element: so
they are tabled once, and a candidate costs a sum and a rating. Doors, if any, are the last axis.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import Array
from acoustics.building import floating
from acoustics.building.batches import stack, take
from acoustics.building.doors import door_insulations
from acoustics.building.geometry import Layout, covering_layout
from acoustics.building.opening import Opening
from acoustics.building.path_batch import PathBatch
from acoustics.building.path_energies import (
    DirectEnergies,
    FlankCase,
    FlankElements,
    FlankEnergies,
    OpeningEnergies,
    PairSizes,
    flank_cases,
)
from acoustics.building.paths import faces, screed_edge_base
from acoustics.building.rooms import Pair
from acoustics.building.transmission import buildup_keys
from acoustics.design.design import Design
from acoustics.design.limit_tests import LimitTest, judge_doors, judge_pairs
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element
from acoustics.elements.predict import predict_all
from acoustics.ratings import weighted
from acoustics.requirements.verdicts import Criteria, Verdicts
from acoustics.search import variants
from acoustics.search.moves import Freedom
from acoustics.search.variants import Variant

Candidates = NDArray[np.intp]  # (n, axes)
Axes = list[list[Variant]]

MAX_SEPARATING_VARIANTS = 1200
MAX_TABLE_ROWS = 120_000  # separating variants × flank variants, over all flanks


@dataclass(frozen=True, eq=False)
class Space:
    axes: Axes
    # By axis, for each variant: number of changes, added mm, added kg/m², and the model's extrapolation.
    costs: list[Array]
    surplus: Callable[[Candidates], Array]
    fits: NDArray[np.bool_]  # by variant of the first axis: whether it is within the caps

    def variant(self, candidate: Sequence[int]) -> Variant:
        total = Variant()
        for axis, index in zip(self.axes, candidate, strict=True):
            total |= axis[index]
        return total


def _versions(design: Design, key: str, axis: list[Variant], uncovered: bool = False) -> list[Buildup]:
    found = [variant.buildups.get(key, design.buildups[key]) for variant in axis]
    return [floating.uncovered(version) for version in found] if uncovered else found


def _predicted(design: Design, key: str, axis: list[Variant], uncovered: bool = False) -> Element:
    return predict_all(_versions(design, key, axis, uncovered))


def _costs(design: Design, axis: list[Variant], element: Element) -> Array:
    rows = []
    for variant, extrapolation in zip(axis, element.extrapolation.tolist(), strict=True):
        changed = [(new, design.buildups[key]) for key, new in variant.buildups.items()]
        thickness = sum(new.thickness_mm - old.thickness_mm for new, old in changed)
        mass = sum(new.mass_kg_m2 - old.mass_kg_m2 for new, old in changed)
        rows.append((len(variant.changes), thickness, mass, extrapolation if changed else 0))
    return np.array(rows, dtype=float).round(6)


def _separating(
    design: Design, key: str, freedom: Freedom, saving: bool, limit: int
) -> tuple[list[Variant], NDArray[np.bool_]]:
    axis = variants.of_buildup(design, key, freedom, saving=saving, most_moves=4, limit=limit)
    return axis, np.array([freedom.fits(variant.buildups.get(key, design.buildups[key])) for variant in axis])


def of_buildup(
    design: Design, key: str, Rw: float | None, Lnw: float | None, freedom: Freedom, saving: bool
) -> Space:
    axis, fits = _separating(design, key, freedom, saving, MAX_SEPARATING_VARIANTS)
    element, found = _predicted(design, key, axis), []
    if Rw is not None:
        found.append(weighted(element.R, "airborne") - Rw)
    if Lnw is not None:
        found.append(Lnw - weighted(element.Ln, "impact"))
    least = np.min(found, axis=0)
    return Space([axis], [_costs(design, axis, element)], lambda candidates: least[candidates[:, 0]], fits)


def _flank_axis(
    design: Design, pair: Pair, sizes: Layout, indices: list[int], freedom: Freedom, saving: bool
) -> list[Variant]:
    key, layers = pair.flanks[indices[0]].buildup, [Variant()]
    # A build-up that is also on another axis cannot vary on this one.
    if key != pair.separating and all(
        flank.receiver_buildup != key or flank.buildup == key for flank in pair.flanks
    ):
        sides = {"first" if pair.flanks[index].flip else "last" for index in indices}
        only = "" if design.buildups[key].horizontal or len(sides) > 1 else sides.pop()
        most = 2 if design.buildups[key].horizontal else 1
        layers = variants.of_buildup(
            design, key, freedom, saving=saving, most_moves=most, limit=80, only=only
        )
    return [
        layered | joint
        for layered in layers
        for joint in variants.of_junctions(pair, sizes, indices, saving=saving)
    ]


class _PathTables:
    """The energies of a pair's paths for every variant: of the direct path, and of each group of flanks.

    A group's table is by variant of the separating element and of that group. `elements` are by axis.
    """

    def __init__(self, design: Design, pair: Pair, sizes: Layout, axes: Axes, uncovered: bool) -> None:
        self._design, self._pair, self._layout, self._uncovered = design, pair, sizes, uncovered
        self._sizes = PairSizes.of([pair], [sizes])
        versions = _versions(design, pair.separating, axes[0], uncovered)
        self.elements = [predict_all(versions)]
        self._screed_base = np.array([screed_edge_base(version) for version in versions])
        self._direct = DirectEnergies.of(self.elements[0], self._screed_base, self._sizes)
        self._flanks = [
            self._table(key, axis) for key, axis in zip(_flank_groups(pair), axes[1:], strict=True)
        ]

    def _table(self, key: str, axis: list[Variant]) -> FlankEnergies:
        """For the flanks of one build-up. Adds that build-up's predictions to `elements`."""
        cases = [case for case in flank_cases(self._pair, self._layout) if case.flank.buildup == key]
        used = {name for case in cases for name in case.buildups}
        predicted = {name: _predicted(self._design, name, axis, self._uncovered) for name in used}
        self.elements.append(predicted[key])
        separating = take(self.elements[0], np.s_[:, None])
        by_key = {name: take(element, np.s_[None]) for name, element in predicted.items()}
        by_key[self._pair.separating] = separating

        def energies(case: FlankCase) -> FlankEnergies:
            ends = faces(case.flank, case.runs_on, separating, *(by_key[name] for name in case.buildups))
            edge = stack([case.edge(variant.flanks.get(case.flank_index)) for variant in axis])
            elements = FlankElements(
                separating, self._screed_base[:, None], *ends, edge, np.array(case.share)
            )
            return elements.total_energies((len(self._screed_base), len(axis)))

        return functools.reduce(operator.add, map(energies, cases))

    def batch(self, candidates: Candidates, openings: OpeningEnergies) -> PathBatch:
        """Each candidate is a pair with one flank, which stands for all of them."""
        separating = candidates[:, 0]
        groups = (
            take(table, (separating, candidates[:, axis])) for axis, table in enumerate(self._flanks, 1)
        )
        starts = np.arange(len(candidates) + 1)
        return PathBatch(
            take(self._sizes, np.zeros(len(candidates), dtype=np.intp)),
            take(self._direct, separating),
            openings,
            functools.reduce(operator.add, groups) if self._flanks else FlankEnergies.none(),
            starts if self._flanks else np.zeros_like(starts),
        )


def _flank_groups(pair: Pair) -> dict[str, list[int]]:
    """The indices of the flanks, by their build-up."""
    groups: dict[str, list[int]] = {}
    for index, flank in enumerate(pair.flanks):
        groups.setdefault(flank.buildup, []).append(index)
    return groups


def _any_soft_covering(design: Design, pair: Pair, axes: Axes) -> bool:
    buildups = [design.buildups[key] for key in buildup_keys(pair)]
    buildups += [buildup for axis in axes for variant in axis for buildup in variant.buildups.values()]
    return any(map(floating.has_soft_covering, buildups))


def _comparable_surplus(verdicts: Verdicts, project: Criteria) -> Array:
    """The surplus, less what a rule wants in hand beyond the project's margin."""
    return verdicts.surplus_dB - (verdicts.margin_dB - project.margin_dB)


def _door_surplus(openings: Sequence[Opening], tests: Sequence[LimitTest], project: Criteria) -> float:
    """The least of some doors against their own limits. One without a rating meets nothing."""
    doors = door_insulations(openings)
    if None in doors:
        return -np.inf
    own = [judge_doors(test, doors, project).verdicts for test in tests if test.limit.part == "door"]
    least = np.min([_comparable_surplus(verdicts, project) for verdicts in own], initial=np.inf)
    return -np.inf if np.isnan(least) else float(least)


def for_tests(
    design: Design, pair: Pair, tests: Sequence[LimitTest], freedom: Freedom, saving: bool
) -> Space:
    """The space of a typed pair. It knows the margin, but not the chance of passing."""
    sizes, groups, project = (
        covering_layout(pair, design.rooms),
        _flank_groups(pair).values(),
        design.criteria,
    )
    axes = [_flank_axis(design, pair, sizes, indices, freedom, saving) for indices in groups]
    rows = sum(len(axis) * len(indices) for axis, indices in zip(axes, groups, strict=True))
    limit = max(min(MAX_SEPARATING_VARIANTS, MAX_TABLE_ROWS // max(rows, 1)), 1)
    first, fits = _separating(design, pair.separating, freedom, saving, limit)
    axes.insert(0, first)
    covered, bare = _PathTables(design, pair, sizes, axes, uncovered=False), None
    if any(test.discounts_coverings for test in tests) and _any_soft_covering(design, pair, axes):
        bare = _PathTables(design, pair, sizes, axes, uncovered=True)
    costs = [_costs(design, axis, element) for axis, element in zip(axes, covered.elements, strict=True)]

    doors = variants.of_doors(pair, saving=saving)
    fitted = [variant.openings or pair.openings for variant in doors]
    opening_energies = OpeningEnergies.of(fitted, [sizes.area] * len(fitted))
    door_surplus = np.array([_door_surplus(openings, tests, project) for openings in fitted])
    if len(doors) > 1:
        axes.append(doors)
        # A thousandth of a millimetre for each step makes the plainest door that will do come first.
        costs.append(np.array([(len(door.changes), step / 1000, 0, 0) for step, door in enumerate(doors)]))
    pair_tests = [test.for_area(sizes.area) for test in tests if test.limit.part != "door"]

    def surplus(candidates: Candidates) -> Array:
        door = candidates[:, -1] if len(doors) > 1 else np.zeros(1, dtype=np.intp)  # one row serves for all
        openings = take(opening_energies, door)
        least = np.minimum(
            door_surplus[door], _least_surplus(covered.batch(candidates, openings), pair_tests, project)
        )
        if bare is None:
            return least
        bare_tests = [test for test in pair_tests if test.discounts_coverings]
        return np.minimum(least, _least_surplus(bare.batch(candidates, openings), bare_tests, project))

    return Space(axes, costs, surplus, fits)


def _least_surplus(paths: PathBatch, tests: Sequence[LimitTest], project: Criteria) -> Array:
    each = [_comparable_surplus(judge_pairs(test, paths, project).verdicts, project) for test in tests]
    return np.min([np.full(len(paths), np.inf), *each], axis=0)
