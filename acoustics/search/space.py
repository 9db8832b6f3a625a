"""The candidates of a search, and how well each meets its limits.

A candidate is one variant on each axis. The first axis is the separating element. Each further one is
a group of flanks with one build-up, whose paths depend only on itself and the separating element: so
they are tabled once, and a candidate costs a sum and a rating. Doors, if any, are the last axis.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import BANDS, Array, energy
from acoustics.building import floating, paths
from acoustics.building.batches import stack, take
from acoustics.building.doors import is_door, opening_insulation, opening_transmission, vents_among
from acoustics.building.geometry import Layout, _covering_layout
from acoustics.building.junctions import edge_of
from acoustics.building.opening import Opening
from acoustics.building.rooms import Pair
from acoustics.building.transmission import buildup_keys
from acoustics.design import batch_checks
from acoustics.design.batch_checks import Energies, Test
from acoustics.design.demands import Demand
from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element
from acoustics.elements.predict import predict_all
from acoustics.ratings import weighted
from acoustics.requirements.limits import Limit
from acoustics.requirements.reading import Reading
from acoustics.search import variants
from acoustics.search.moves import Freedom
from acoustics.search.variants import Variant

Candidates = NDArray[np.intp]  # (n, axes)

MAX_SEPARATING_VARIANTS = 1200
MAX_TABLE_ROWS = 120_000  # separating variants × flank variants, over all flanks


@dataclass(frozen=True, eq=False)
class Space:
    axes: list[list[Variant]]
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
    return [floating.uncovered(one) for one in found] if uncovered else found


def _predicted(design: Design, key: str, axis: list[Variant], uncovered: bool = False) -> Element:
    return predict_all(_versions(design, key, axis, uncovered))


def _costs(design: Design, axis: list[Variant], element: Element) -> Array:
    rows = []
    for variant, extrapolation in zip(axis, element.extrapolation.tolist(), strict=True):
        changed = [(new, design.buildups[key]) for key, new in variant.buildups.items()]
        thickness = sum(new.thickness_mm - old.thickness_mm for new, old in changed)
        mass = sum(new.mass_kg_m2 - old.mass_kg_m2 for new, old in changed)
        rows.append((len(variant.changes), thickness, mass, extrapolation * bool(changed)))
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
        one | joint for one in layers for joint in variants.of_junctions(pair, sizes, indices, saving=saving)
    ]


class _Tables:
    """The energies of a pair's paths for every variant. `flanks` has a table for each group of flanks.

    A table's first axis is the airborne sound, the impact sound, and the impact sound in reverse.
    """

    def __init__(
        self,
        design: Design,
        pair: Pair,
        axes: list[list[Variant]],
        groups: dict[str, list[int]],
        uncovered: bool,
    ) -> None:
        first, sizes = axes[0], _covering_layout(pair, design.rooms)
        versions = _versions(design, pair.separating, first, uncovered)
        self.elements = [predict_all(versions)]
        down = take(self.elements[0], np.s_[:, None])
        base = np.array([paths.screed_edge_base(one) for one in versions])[:, None]
        self.flanks = []
        for axis, (key, indices) in zip(axes[1:], groups.items(), strict=True):
            keys = {key, *(pair.flanks[index].receiver_buildup or key for index in indices)}
            own = {name: _predicted(design, name, axis, uncovered) for name in keys}
            self.elements.append(own[key])
            across = {
                name: down if name == pair.separating else take(own[name], np.s_[None]) for name in keys
            }
            table = np.zeros((2 + (pair.arrangement != "stacked"), len(first), len(axis), len(BANDS)))
            for index in indices:
                flank = pair.flanks[index]
                ends = across[key], across[flank.receiver_buildup or key]
                for share, case in sizes._cases(index):
                    edge = take(
                        stack([edge_of(pair, case, index, v.flanks.get(index)) for v in axis]), np.s_[None]
                    )
                    faces = paths.faces(flank, case.spans[index].runs_on, down, *ends)
                    found, back = paths._both_ways(down, *faces, edge, base)
                    for total, part in zip(table, (*found.energies(), sum(map(energy, back))), strict=False):
                        total += share * part
            self.flanks.append(table)
        R, Ln = paths.direct_path(
            self.elements[0],
            sizes.area,
            sizes.perimeter,
            pair.arrangement == "stacked",
            pair.in_situ_correction,
        )
        self.wall, self.floor = energy(-R), energy(Ln)

    def over_flanks(self, candidates: Candidates, which: int) -> Array:
        parts = (
            table[which, candidates[:, 0], candidates[:, axis]] for axis, table in enumerate(self.flanks, 1)
        )
        return sum(parts, np.zeros((len(candidates), len(BANDS))))


def of_pair(design: Design, pair: Pair, limits: Sequence[Limit], freedom: Freedom, saving: bool) -> Space:
    """The space for some limits as they are written, from the source to the receiver."""
    return _of_pair(design, pair, [Test(Demand(limit), Reading()) for limit in limits], freedom, saving)


def _of_pair(design: Design, pair: Pair, tests: Sequence[Test], freedom: Freedom, saving: bool) -> Space:
    """Its surplus is less whatever a rule wants in hand beyond the project's margin."""
    sizes, stacked = _covering_layout(pair, design.rooms), pair.arrangement == "stacked"
    groups: dict[str, list[int]] = {}
    for index, flank in enumerate(pair.flanks):
        groups.setdefault(flank.buildup, []).append(index)
    axes = [_flank_axis(design, pair, sizes, indices, freedom, saving) for indices in groups.values()]
    rows = sum(len(axis) * len(indices) for axis, indices in zip(axes, groups.values(), strict=True))
    limit = max(min(MAX_SEPARATING_VARIANTS, MAX_TABLE_ROWS // max(rows, 1)), 1)
    first, fits = _separating(design, pair.separating, freedom, saving, limit)
    axes = [first, *axes]
    tables = bare = _Tables(design, pair, axes, groups, uncovered=False)
    used = [design.buildups[key] for key in buildup_keys(pair)]
    used += [buildup for axis in axes for variant in axis for buildup in variant.buildups.values()]
    if any(not test.reading.soft_coverings_count for test in tests) and any(
        map(floating.has_soft_covering, used)
    ):
        bare = _Tables(design, pair, axes, groups, uncovered=True)
    costs = [_costs(design, axis, element) for axis, element in zip(axes, tables.elements, strict=True)]

    doors = variants.of_doors(pair, saving=saving)
    fitted = [variant.openings or pair.openings for variant in doors]
    shares, through = zip(*(opening_transmission(openings, sizes.area) for openings in fitted), strict=True)
    vents = opening_transmission(vents_among(pair.openings), sizes.area)[1]
    extra = [test.margin_dB(design.margin_dB) - design.margin_dB for test in tests]
    of_doors = np.array([_of_doors(openings, tests, extra) for openings in fitted])
    if len(doors) > 1:
        axes.append(doors)
        # A thousandth of a millimetre for each step makes the plainest door that will do come first.
        costs.append(np.array([(len(one.changes), step / 1000, 0, 0) for step, one in enumerate(doors)]))

    def surplus(candidates: Candidates) -> Array:
        own, door = candidates[:, 0], candidates[:, -1] * (len(doors) > 1)

        @functools.cache
        def impact(reverse: bool, uncovered: bool) -> Array:
            chosen = bare if uncovered else tables
            return chosen.floor[own] * (not reverse) + chosen.over_flanks(candidates, 1 + reverse)

        def laboratory(name: str) -> Array:
            return (bare.elements[0].Ln if name == "bare Ln" else getattr(tables.elements[0], name))[own]

        airborne = (
            tables.wall[own],
            shares[0],
            np.array(through)[door],
            vents,
            tables.over_flanks(candidates, 0),
        )
        energies = Energies(*airborne, impact, laboratory, has_coverings=bare is not tables)
        found = [
            batch_checks.surplus(test, energies, sizes, stacked) - more
            for test, more in zip(tests, extra, strict=True)
            if test.demand.limit.part != "door"
        ]
        return np.min([of_doors[door], *found], axis=0)

    return Space(axes, costs, surplus, fits)


def _of_doors(openings: Sequence[Opening], tests: Sequence[Test], extra: Sequence[float]) -> float:
    """The least surplus of some doors against their own limits. One without a rating meets nothing."""
    rated = [opening_insulation(one) for one in openings if is_door(one)]
    found = [
        batch_checks.door_surplus(test, door) - more
        for test, more in zip(tests, extra, strict=True)
        for door in rated
        if test.demand.limit.part == "door"
    ]
    return -np.inf if None in rated else min(found, default=np.inf)
