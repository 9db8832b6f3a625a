"""The candidates of a search, and how well each meets its limits.

A candidate is one variant on each axis. The first axis is the separating element. Each further one is
a group of flanks with one build-up, whose paths depend only on itself and the separating element: so
they are tabled once, and a candidate costs a sum and a rating.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import BANDS, Array, energy
from acoustics.building import paths
from acoustics.building.batches import stack, take
from acoustics.building.geometry import Layout, layout
from acoustics.building.junctions import edge_of
from acoustics.building.rooms import Pair
from acoustics.design.design import Design
from acoustics.elements.element import Element
from acoustics.elements.predict import predict_all
from acoustics.ratings import weighted
from acoustics.requirements.limits import Limit
from acoustics.requirements.verdicts import surpluses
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


def _predicted(design: Design, key: str, axis: list[Variant]) -> Element:
    return predict_all([variant.buildups.get(key, design.buildups[key]) for variant in axis])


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


def of_pair(design: Design, pair: Pair, limits: Sequence[Limit], freedom: Freedom, saving: bool) -> Space:
    sizes = layout(pair, design.rooms)
    groups: dict[str, list[int]] = {}
    for index, flank in enumerate(pair.flanks):
        groups.setdefault(flank.buildup, []).append(index)
    axes = [_flank_axis(design, pair, sizes, indices, freedom, saving) for indices in groups.values()]
    rows = sum(len(axis) * len(indices) for axis, indices in zip(axes, groups.values(), strict=True))
    limit = max(min(MAX_SEPARATING_VARIANTS, MAX_TABLE_ROWS // max(rows, 1)), 1)
    first, fits = _separating(design, pair.separating, freedom, saving, limit)
    separating = _predicted(design, pair.separating, first)
    down = take(separating, np.s_[:, None])
    unchanged = design.buildups[pair.separating]
    base = np.array([paths.screed_edge_base(v.buildups.get(pair.separating, unchanged)) for v in first])[
        :, None
    ]

    costs, tables = [_costs(design, first, separating)], []
    for axis, (key, indices) in zip(axes, groups.items(), strict=True):
        keys = {key, *(pair.flanks[index].receiver_buildup or key for index in indices)}
        own = {name: _predicted(design, name, axis) for name in keys}
        costs.append(_costs(design, axis, own[key]))
        across = {name: down if name == pair.separating else take(own[name], np.s_[None]) for name in keys}
        table = np.zeros((2, len(first), len(axis), len(BANDS)))
        for index in indices:
            flank, runs_on = pair.flanks[index], sizes.spans[index].runs_on
            edge = take(stack([edge_of(pair, sizes, index, v.flanks.get(index)) for v in axis]), np.s_[None])
            faces = paths.faces(flank, runs_on, down, across[key], across[flank.receiver_buildup or key])
            for total, part in zip(
                table, paths.flank_paths(down, *faces, edge, base).energies(), strict=True
            ):
                total += part
        tables.append(table)
    R, Ln = paths.direct_path(
        separating, sizes.area, sizes.perimeter, pair.arrangement == "stacked", pair.in_situ_correction
    )
    direct = np.array([energy(-R), energy(Ln)])

    def surplus(candidates: Candidates) -> Array:
        total = direct[:, candidates[:, 0]]
        for number, table in enumerate(tables, 1):
            total += table[:, candidates[:, 0], candidates[:, number]]
        spectra = paths.site_spectra(total[0], total[1], sizes.area, sizes.receiver.volume)
        return np.min([surpluses(limit, spectra) for limit in limits], axis=0)

    return Space([first, *axes], costs, surplus, fits)
