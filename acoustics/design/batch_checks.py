"""Many versions of one pair against its limits at once: for sizing a door, and for the search."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from acoustics.bands import Array, decibels, energy
from acoustics.building import paths
from acoustics.building.doors import RATED_SHAPE, opening_transmission, vents_among
from acoustics.building.flanking import PairResult
from acoustics.building.geometry import Layout
from acoustics.design.demands import Demand, as_read, judge_door, margin_of
from acoustics.ratings import Quantity
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.reading import Reading
from acoustics.requirements.verdicts import surpluses

_DOOR_RATINGS = np.arange(10, 71)


class Test(NamedTuple):
    demand: Demand
    reading: Reading

    def margin_dB(self, project_dB: float) -> float:
        return margin_of(self.demand.limit, self.reading, project_dB)


class Energies(NamedTuple):
    """Transmission factors by band, which add up. The wall's is that of the whole separating area."""

    wall: Array
    wall_share: float  # what the doors leave of that area
    openings: Array
    vents: Array  # their part of `openings`
    flanks: Array
    impact: Callable[[bool, bool], Array] | None = None  # of the structure: in reverse, without coverings
    laboratory: Callable[[str], Array] | None = None  # R or Ln of the separating element, or "bare Ln"
    has_coverings: bool = False  # whether leaving out the soft ones changes anything


def surplus(test: Test, energies: Energies, sizes: Layout, stacked: bool) -> Array:
    """`Check.surplus_dB` of each version, for any limit but a door's own."""
    demand, reading = test
    limit = as_read(demand.limit, reading, sizes.area)
    share, doors = (1.0, energies.vents) if limit.part == "wall" else (energies.wall_share, energies.openings)
    volume = (sizes.source if demand.reverse else sizes.receiver).volume
    airborne = share * energies.wall + doors + energies.flanks
    quantities, found = {rating.quantity for rating in ratings_of(limit.descriptor)}, []
    left_out = limit.sound == "impact" and energies.has_coverings and not reading.soft_coverings_count
    for uncovered in {False, left_out}:
        impact = np.full(airborne.shape[-1], np.nan)
        if limit.sound == "impact" and energies.impact:
            impact = energies.impact(demand.reverse, uncovered)
            if not stacked:
                impact = impact + energy(paths._through_the_air(airborne, sizes.area))
        spectra = paths.site_spectra(airborne, impact, sizes.area, volume)
        if energies.laboratory and "R" in quantities:
            spectra["R"] = -decibels(share * energy(-energies.laboratory("R")) + doors)
        if energies.laboratory and "Ln" in quantities:
            spectra["Ln"] = energies.laboratory("bare Ln" if uncovered else "Ln")
        found.append(surpluses(limit, spectra, reading, volume))
    return np.min(found, axis=0)


def door_surplus(test: Test, door: Quantity | None) -> float:
    """`Check.surplus_dB` of a door against its own limit; minus infinity where that is unknown."""
    check = judge_door(test.demand.limit, door, 0)
    return -np.inf if check.surplus_dB is None else check.surplus_dB


def least_door_Rw(result: PairResult, tests: Sequence[Test], project_dB: float) -> int | None:
    """The whole Rw with which all doors meet the airborne tests, margins included; None if none can."""
    pair, batch, sizes = result.pair, result._batch, result.layout
    share, vents = opening_transmission(vents_among(pair.openings), sizes.area)
    doors = sum(one.total_area_m2 for one in pair.openings) / sizes.area
    spectra = RATED_SHAPE + _DOOR_RATINGS[:, None]
    flanks = batch._over.airborne[batch.starts[result._index] : batch.starts[result._index + 1]].sum(
        axis=(0, 1)
    )
    share = max(share - doors, 1e-9)
    energies = Energies(
        batch._wall[result._index] / share,
        share,
        vents + doors * energy(-spectra),
        vents,
        flanks,
        laboratory=lambda _: result.separating.R,
    )
    enough = np.ones(len(_DOOR_RATINGS), dtype=bool)
    for test in tests:
        if test.demand.limit.part == "door":
            lowest = Quantity.of(spectra[0], "airborne", "measured", 0)
            found = door_surplus(test, lowest) + _DOOR_RATINGS - _DOOR_RATINGS[0]
        elif test.demand.limit.part == "whole" and test.demand.limit.sound == "airborne":
            found = surplus(test, energies, sizes, stacked=False)
        else:
            continue
        enough &= found >= test.margin_dB(project_dB)
    return int(_DOOR_RATINGS[enough][0]) if enough.any() else None
