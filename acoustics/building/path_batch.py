"""The paths of many pairs added up: what is heard, each path's share of it, and how sure it is."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import RATED, Array, decibels, energy, round_half_up
from acoustics.building import german_method, paths
from acoustics.building.batches import Rows, take
from acoustics.building.facade_insulation import DATA_SHEET_SIGMA_DB
from acoustics.building.path_energies import DirectEnergies, FlankEnergies, OpeningEnergies, PairSizes
from acoustics.ratings import Quantity, RatedSpectra, Sound, reference_curve

# What workmanship and the site test add to the scatter of any pair. Assumed.
SIGMA_SITE_DB = 1.5
# Of the tapping machine's own noise. Assumed.
_SIGMA_THROUGH_THE_AIR_DB = 5.0

# The sound of each quantity on site.
SITE_SOUNDS: dict[str, Sound] = {
    "R_apparent": "airborne",
    "Dn": "airborne",
    "DnT": "airborne",
    "Ln_apparent": "impact",
    "LnT": "impact",
}
_SOUNDS: dict[str, Sound] = SITE_SOUNDS | {"R": "airborne", "Ln": "impact"}
# A band counts towards a path's share as far as it comes near the reference curve of the rating.
_WEIGHTS: dict[Sound, Array] = {
    "airborne": energy(reference_curve(0, "airborne")[RATED]),
    "impact": energy(-reference_curve(0, "impact")[RATED]),
}


def _weighed(energies: Array, sound: Sound) -> Array:
    return energies[..., RATED] @ _WEIGHTS[sound]


def _levels(airborne: Array, impact: Array) -> dict[Sound, Array]:
    with np.errstate(divide="ignore"):  # a path that does not exist has no energy
        return {"airborne": -decibels(airborne), "impact": decibels(impact)}


class Shares(NamedTuple):
    """The parts of one sound, which are zero where that sound is unknown."""

    direct: Array  # by pair: all that takes no flank
    flanks: Array  # by flank and path


@dataclass(frozen=True, eq=False)
class PathBatch:
    """Pairs with all their paths, a row to each. Everything is worked out when first asked for.

    Rows `starts[n]` up to `starts[n + 1]` of `flanks` belong to pair n. `flank_sigmas` has `element_sigmas`
    of each flank's build-up in both rooms. Without them and the flanks' `detail`, there is no uncertainty.
    """

    sizes: PairSizes
    direct: DirectEnergies
    openings: OpeningEnergies
    flanks: FlankEnergies
    starts: Rows
    flank_sigmas: Array | None = None  # (flanks, 2, 2)
    is_reverse: bool = False
    _rated: dict[str, RatedSpectra] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def reverse(self) -> "PathBatch":
        """The same pairs heard in their source rooms. No impact sound is modelled upwards."""
        return replace(self, is_reverse=not self.is_reverse)

    @cached_property
    def without_doors(self) -> "PathBatch":
        return replace(self, openings=self.openings.without_doors)

    def with_each(self, row: int, openings: OpeningEnergies) -> "PathBatch":
        """One of the pairs, once with each row of other `openings`."""
        count = len(openings.wall_share)
        own_flanks = np.arange(self.starts[row], self.starts[row + 1])
        pairs, flanks = np.full(count, row), np.tile(own_flanks, count)
        return replace(
            self,
            sizes=take(self.sizes, pairs),
            direct=take(self.direct, pairs),
            openings=openings,
            flanks=take(self.flanks, flanks),
            starts=np.arange(count + 1) * len(own_flanks),
            flank_sigmas=take(self.flank_sigmas, flanks),
        )

    @property
    def without_uncertainty(self) -> "PathBatch":
        return replace(self, flanks=replace(self.flanks, detail=None), flank_sigmas=None)

    @cached_property
    def owner(self) -> Rows:
        """The pair of each flank."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    @property
    def receiving_volume(self) -> Array:
        return self.sizes.volumes[:, 0 if self.is_reverse else 1]

    @property
    def _source_is_stair(self) -> NDArray[np.bool_]:
        return self.sizes.stairs[:, 1 if self.is_reverse else 0]

    @cached_property
    def impact_is_unmodelled(self) -> NDArray[np.bool_]:
        """Whether the steps are on a stair's flights, or in the lower of two stacked rooms."""
        return self._source_is_stair | (self.sizes.stacked & self.is_reverse)

    def _by_pair(self, by_flank: Array) -> Array:
        """Sums over the flanks of each pair."""
        has_flanks = self.starts[1:] > self.starts[:-1]
        if len(by_flank) == len(self) and has_flanks.all():
            return by_flank
        total = np.zeros((len(self), *by_flank.shape[1:]))
        if len(by_flank):
            total[has_flanks] = np.add.reduceat(by_flank, self.starts[:-1][has_flanks])
        return total

    def flank_energy(self, sound: Sound) -> Array:
        """By flank, path and band."""
        if sound == "airborne":
            return self.flanks.airborne
        return self.flanks.impact_back if self.is_reverse else self.flanks.impact

    @cached_property
    def wall_energy(self) -> Array:
        """Of the airborne sound through the separating element, less its openings."""
        return self.direct.airborne * self.openings.wall_share[:, None]

    def direct_energy(self, sound: Sound) -> Array:
        """Of all that takes no flank: with the doors, and side by side with the tapping machine's noise."""
        if sound == "airborne":
            return self.wall_energy + self.openings.airborne
        return self._floor_energy + self._tapping_noise

    @cached_property
    def direct_levels(self) -> dict[Sound, Array]:
        """R and Ln of `direct_energy`."""
        return _levels(self.direct_energy("airborne"), self.direct_energy("impact"))

    @cached_property
    def flank_levels(self) -> dict[Sound, Array]:
        """R and Ln of `flank_energy`."""
        return _levels(self.flank_energy("airborne"), self.flank_energy("impact"))

    @property
    def _floor_energy(self) -> Array:
        return np.zeros(self.direct.impact.shape) if self.is_reverse else self.direct.impact

    def _over_all_flanks(self, sound: Sound) -> Array:
        by_path = self.flank_energy(sound)
        return self._by_pair(by_path[:, 0] if by_path.shape[1] == 1 else by_path.sum(axis=1))

    @cached_property
    def _airborne(self) -> Array:
        return self.direct_energy("airborne") + self._over_all_flanks("airborne")

    @cached_property
    def _structure_borne(self) -> Array:
        return self._floor_energy + self._over_all_flanks("impact")

    @cached_property
    def _tapping_noise(self) -> Array:
        """The energy of the machine's own noise through a wall; NaN where impact sound is not modelled."""
        noise: Array | float = 0.0
        if not self.sizes.stacked.all():
            through_the_air = energy(paths.through_the_air(self._airborne, self.sizes.area))
            noise = np.where(self.sizes.stacked[:, None], 0, through_the_air)
        # A stair is walked on by its flights, for which no floor's build-up can stand.
        modelled = ~self._source_is_stair[:, None] & (self._structure_borne != 0)
        return np.where(modelled, noise, np.nan)

    @cached_property
    def _airborne_spectra(self) -> dict[str, Array]:
        return paths.airborne_spectra(self._airborne, self.sizes.area, self.receiving_volume)

    @cached_property
    def _impact_spectra(self) -> dict[str, Array]:
        return paths.impact_spectra(self._structure_borne + self._tapping_noise, self.receiving_volume)

    def spectra(self, quantity: str) -> Array:
        """One of `SITE_SOUNDS`; or as in a laboratory, "R" with the openings, or "Ln"."""
        if quantity == "R":
            wall = energy(-round_half_up(self.direct.laboratory_R, 1)) * self.openings.wall_share[:, None]
            return -decibels(wall + self.openings.airborne)
        if quantity == "Ln":
            return np.where(self.impact_is_unmodelled[:, None], np.nan, self.direct.laboratory_Ln)
        if SITE_SOUNDS[quantity] == "airborne":
            return self._airborne_spectra[quantity]
        return self._impact_spectra[quantity]

    def rated(self, quantity: str) -> RatedSpectra:
        if quantity not in self._rated:
            self._rated[quantity] = RatedSpectra(self.spectra(quantity), _SOUNDS[quantity])
        return self._rated[quantity]

    def sigma_of(self, quantity: str) -> Array | None:
        """The standard deviation of a quantity's ratings, to 0.1 dB; None in a batch without uncertainty."""
        if self.flank_sigmas is None:
            return None
        if quantity in SITE_SOUNDS:
            return self.sigma_dB(SITE_SOUNDS[quantity]).round(1)
        return (self.direct.sigma_R_dB if quantity == "R" else self.direct.sigma_Ln_dB).round(1)

    def quantity(self, name: str, row: int) -> Quantity | None:
        """One of `SITE_SOUNDS` for one pair. The first call rates that quantity for all pairs."""
        rated = self.rated(name)
        if not rated.known[row]:
            return None
        return rated.quantity(row, "predicted", float(self.sigma_dB(rated.sound)[row]))

    @cached_property
    def shares(self) -> dict[Sound, Shares]:
        shares = {}
        for sound in _WEIGHTS:
            direct = _weighed(self.direct_energy(sound), sound)
            flanks = _weighed(self.flank_energy(sound), sound)
            total = direct + self._by_pair(flanks.sum(axis=1))
            total = np.where(total > 0, total, np.nan)
            shares[sound] = Shares(
                np.nan_to_num(direct / total), np.nan_to_num(flanks / total[self.owner, None])
            )
        return shares

    @cached_property
    def opening_shares(self) -> Array:
        """The doors' and vents' part of the direct airborne sound."""
        direct = _weighed(self.direct_energy("airborne"), "airborne")
        return np.nan_to_num(_weighed(self.openings.airborne, "airborne") / direct)

    @property
    def loudness(self) -> Array:
        """To compare versions of a pair: its weighted airborne level, plus that of impact if stacked."""
        airborne = decibels(_weighed(energy(-self.spectra("R_apparent")), "airborne"))
        impact = decibels(_weighed(energy(self.spectra("Ln_apparent")), "impact"))
        return np.nan_to_num(airborne) + np.nan_to_num(impact) * self.sizes.stacked

    @cached_property
    def german_Lnw(self) -> Array:
        """L'n,w by the German timber method, to 0.1 dB; NaN unless a screed floats on solid timber."""
        assert self.flanks.detail
        covered = self.sizes.stacked & self.direct.screed_on_timber & self.rated("Ln_apparent").known
        if not covered.any():
            return np.full(len(self), np.nan)
        floor = german_method.rating(decibels(np.where(covered[:, None], self.direct.impact, np.nan)))
        total = energy(floor) + self._by_pair(self.flanks.detail.german_energy)
        return round_half_up(decibels(np.where(covered, total, np.nan)), 1)

    @cached_property
    def german_gap(self) -> Array:
        """How much quieter our L'n,w is than that method's, where this is a doubt, and else zero."""
        gap = self.german_Lnw - self.rated("Ln_apparent").rating("weighted")
        return np.where(gap >= german_method.DOUBTFUL_GAP_DB, gap, 0)

    def sigma_dB(self, sound: Sound) -> Array:
        """The standard deviation of each pair's ratings on site."""
        return self._airborne_sigma if sound == "airborne" else self._impact_sigma

    @cached_property
    def _airborne_sigma(self) -> Array:
        assert self.flank_sigmas is not None
        assert self.flanks.detail
        separating = self.direct.sigma_R_dB
        direct = separating + (DATA_SHEET_SIGMA_DB - separating) * self.opening_shares
        source, receiver = self.flank_sigmas[:, :, 0].T
        between = separating[self.owner]
        by_path = np.stack((source + receiver, source + between, between + receiver), axis=1) / 2
        return self._combined_sigma("airborne", direct, by_path, self.flanks.detail.sigma_K, 0.0)

    @cached_property
    def _impact_sigma(self) -> Array:
        assert self.flank_sigmas is not None
        assert self.flanks.detail
        stacked, floor = self.sizes.stacked, np.nan_to_num(self.direct.sigma_Ln_dB)
        direct = np.where(stacked, floor, _SIGMA_THROUGH_THE_AIR_DB)
        flanking_floor = self.flank_sigmas[:, 1 if self.is_reverse else 0, 1]
        walked_on = np.where(stacked[self.owner], floor[self.owner], flanking_floor)
        junctions = self.flanks.detail.sigma_K[:, [0, 1, 2, 0]]  # DFf crosses the junction as Ff does
        method = german_method.SIGMA_PER_GAP * self.german_gap
        return self._combined_sigma("impact", direct, walked_on[:, None], junctions, method)

    def _combined_sigma(
        self, sound: Sound, direct: Array, elements: Array, junctions: Array, method: Array | float
    ) -> Array:
        """From the σ of the direct path, of each flanking path's elements and junction, and of the method.

        A path's error moves the sum by the path's share. All elements come from one model and all
        junctions from one table, so the errors of each kind add in full, and the kinds as independent.
        """
        shares = self.shares[sound]
        of_elements = shares.direct * direct + self._by_pair((shares.flanks * elements).sum(axis=1))
        of_junctions = self._by_pair((shares.flanks * junctions).sum(axis=1))
        return np.sqrt(of_elements**2 + of_junctions**2 + SIGMA_SITE_DB**2 + np.square(method))
