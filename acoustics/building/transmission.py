"""Many pairs through the formulas at once: every flank of every pair is one row of an array."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import BANDS, RATED, Array, decibels, energy, round_half_up
from acoustics.building import floating, german_method, paths, trust
from acoustics.building.batches import stack, take
from acoustics.building.doors import opening_transmission, vents_among
from acoustics.building.facade_insulation import DATA_SHEET_SIGMA_DB
from acoustics.building.geometry import Layout
from acoustics.building.junctions import SIGMA_CAUTIOUS_DB, SIGMA_MEASURED_DB, Edge, edge_of
from acoustics.building.paths import direct_path, faces, screed_edge_base, site_spectra
from acoustics.building.rooms import Pair
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.predict import predict
from acoustics.ratings import Quantity, Sound, rate, reference_curve, whole

# What workmanship and the site test add to the scatter of any pair. Assumed.
SIGMA_SITE_DB = 1.5
# Of the tapping machine's own noise. Assumed.
_SIGMA_THROUGH_THE_AIR_DB = 5.0

SOUNDS: dict[str, Sound] = {
    "R_apparent": "airborne",
    "Dn": "airborne",
    "DnT": "airborne",
    "Ln_apparent": "impact",
    "LnT": "impact",
}
# A band counts towards a path's share as far as it comes near the reference curve of the rating.
_WEIGHTS: dict[Sound, Array] = {
    "airborne": energy(reference_curve(0, "airborne")[RATED]),
    "impact": energy(-reference_curve(0, "impact")[RATED]),
}


def buildup_keys(pair: Pair) -> set[str]:
    """The ids of the build-ups that a pair uses."""
    flanks = {key for flank in pair.flanks for key in (flank.buildup, flank.receiver_buildup) if key}
    return flanks | {pair.separating}


def _gathered(records: Sequence[Face]) -> Face:
    """`stack`, for a long list of the same few faces."""
    distinct = {face: index for index, face in enumerate(dict.fromkeys(records))}
    return take(stack(list(distinct)), np.array([distinct[face] for face in records]))


def _summed(rows: Array, owner: NDArray[np.intp], count: int) -> Array:
    total = np.zeros((count, *rows.shape[1:]))
    np.add.at(total, owner, rows)
    return total


def _weighed(energies: Array, sound: Sound) -> Array:
    return energies[..., RATED] @ _WEIGHTS[sound]


class _Flanks:
    """The paths over every flank, in both directions. Energies are by flank, path and band."""

    def __init__(
        self,
        pairs: Sequence[Pair],
        layouts: Sequence[Layout],
        elements: Mapping[str, Element],
        separating: Element,
        screed_base: Array,
    ) -> None:
        edges: list[Edge] = []
        ends: list[tuple[Face, Face]] = []
        cases: list[tuple[int, int, float]] = []  # pair, flank and share; most flanks have one case
        firsts: list[int] = []
        sigmas: list[tuple[Array, ...]] = []
        for number, (pair, sizes) in enumerate(zip(pairs, layouts, strict=True)):
            for index, flank in enumerate(pair.flanks):
                source, receiver = elements[flank.buildup], elements[flank.receiver_buildup or flank.buildup]
                firsts.append(len(edges))
                for share, case in sizes._cases(index):
                    edges.append(edge_of(pair, case, index))
                    ends.append(
                        faces(flank, case.spans[index].runs_on, elements[pair.separating], source, receiver)
                    )
                    cases.append((number, len(sigmas), share))
                sigmas.append(
                    (source.sigma_R_dB, receiver.sigma_R_dB, source.sigma_Ln_dB, receiver.sigma_Ln_dB)
                )
        self.faces = [ends[row] for row in firsts]
        self.sigmas = np.nan_to_num(np.array(sigmas).reshape(-1, 4))
        self.K = self.airborne = np.empty((0, 3, len(BANDS)))
        self.impact = self.impact_back = np.empty((0, 4, len(BANDS)))
        self.sigma_K, self.german = np.empty((0, 3)), np.empty(0)
        if not edges:
            return
        owners, rows, shares = map(np.array, zip(*cases, strict=True))
        edge, separating = stack(edges), take(separating, owners)
        sources, receivers = map(_gathered, zip(*ends, strict=True))
        found, back = paths._both_ways(separating, sources, receivers, edge, screed_base[owners])
        shape = (len(edges), len(BANDS))
        K, R, Ln, Ln_back = (
            np.stack([np.broadcast_to(path, shape) for path in spectra], axis=1) for spectra in (*found, back)
        )

        def blended(energies: Array) -> Array:
            return (
                energies if len(edges) == len(firsts) else _summed((energies.T * shares).T, rows, len(firsts))
            )

        self.K = K[firsts]
        self.airborne, self.impact, self.impact_back = (blended(energy(level)) for level in (-R, Ln, Ln_back))
        self.german = blended(
            german_method.flank_energy(separating.first, receivers, edge, Ln[:, 2], Ln[:, 3])
        )
        timber = sources.solid_timber * receivers.solid_timber * separating.first.solid_timber
        unlike = np.maximum(1 - timber, paths._heaviness(sources, receivers, separating.first))
        stretched = unlike[:, None] * (edge.sigma_dB > SIGMA_MEASURED_DB)
        self.sigma_K = (edge.sigma_dB + stretched * (SIGMA_CAUTIOUS_DB - edge.sigma_dB))[firsts]


class Transmission:
    """The paths of a list of pairs. Row `starts[n]` onwards of the flank arrays belongs to pair n.

    `direct` is all that takes no flank: with the doors, and side by side with the tapping machine's noise.
    `at_worst` takes a separating element that is known only by its test in the least favourable way.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        layouts: Sequence[Layout],
        buildups: Mapping[str, Buildup],
        at_worst: bool = False,
    ) -> None:
        self._pairs, self._layouts, self._buildups = pairs, layouts, buildups
        used = {key for pair in pairs for key in buildup_keys(pair)}
        self.elements: dict[str, Element] = {key: predict(buildups[key]) for key in used}
        keys = list(dict.fromkeys(pair.separating for pair in pairs))
        bases = {key: screed_edge_base(buildups[key]) for key in keys}
        for key in keys:
            if at_worst and trust.is_opaque(buildups[key]):
                self.elements[key], bases[key] = trust.at_worst(buildups[key]), paths.WET_ON_OTHER_DB
        places = {key: index for index, key in enumerate(keys)}
        chosen = np.array([places[pair.separating] for pair in pairs])
        self.separating = take(stack([self.elements[key] for key in keys]), chosen)
        counts = [len(pair.flanks) for pair in pairs]
        self.starts = np.concatenate(([0], np.cumsum(counts))).tolist()
        self.owner = np.repeat(np.arange(len(pairs)), counts)

        self._area = np.array([sizes.area for sizes in layouts])
        self._stacked = np.array([pair.arrangement == "stacked" for pair in pairs])
        R, self._Ln = direct_path(
            self.separating,
            self._area,
            np.array([sizes.perimeter for sizes in layouts]),
            self._stacked,
            np.array([pair.in_situ_correction for pair in pairs]),
        )
        self._wall, self._doors = energy(-R), np.zeros(R.shape)
        for index, pair in enumerate(pairs):
            if pair.openings:
                left, self._doors[index] = opening_transmission(pair.openings, layouts[index].area)
                self._wall[index] *= left
        self._screed_base = np.array(list(bases.values()))[chosen]
        self._over = _Flanks(pairs, layouts, self.elements, self.separating, self._screed_base)
        self.faces, self.K = self._over.faces, self._over.K
        self._sum(back=False)

    def _sum(self, *, back: bool) -> None:
        """Add up the paths, from the source room or else `back` to it. R' is the same both ways."""
        self._back = back
        self._flank_energy: dict[Sound, Array] = {
            "airborne": self._over.airborne,
            "impact": self._over.impact_back if back else self._over.impact,
        }
        airborne = self._wall + self._doors + self._by_pair(self._over.airborne.sum(axis=1))
        direct = np.zeros(self._Ln.shape) if back else energy(self._Ln)
        structural = direct + self._by_pair(self._flank_energy["impact"].sum(axis=1))
        rooms = [(one.receiver, one.source) if back else (one.source, one.receiver) for one in self._layouts]
        # A stair is walked on by its flights, for which no floor's build-up can stand.
        modelled = np.array([source.use != "stair" for source, _ in rooms])[:, None] & (structural != 0)
        air = energy(paths._through_the_air(airborne, self._area))
        air = np.where(modelled, np.where(self._stacked[:, None], 0, air), np.nan)
        self._direct_energy: dict[Sound, Array] = {
            "airborne": self._wall + self._doors,
            "impact": direct + air,
        }
        self.spectra = site_spectra(
            airborne, structural + air, self._area, [room.volume for _, room in rooms]
        )
        self._ratings: dict[str, dict[str, list[float]]] = {}

    @cached_property
    def direct(self) -> dict[Sound, Array]:
        return _levels(self._direct_energy)

    @cached_property
    def flanks(self) -> dict[Sound, Array]:
        return _levels(self._flank_energy)

    @cached_property
    def _reverse(self) -> "Transmission":
        """The same pairs heard in their source rooms. No impact sound is modelled upwards."""
        other = copy.copy(self)
        for name, value in vars(Transmission).items():
            if isinstance(value, cached_property):
                vars(other).pop(name, None)
        other._sum(back=not self._back)
        return other

    @cached_property
    def _without_doors(self) -> "Transmission":
        return Transmission(
            [replace(pair, openings=vents_among(pair.openings)) for pair in self._pairs],
            self._layouts,
            self._buildups,
        )

    @cached_property
    def _without_coverings(self) -> "Transmission":
        bare = {key: floating.uncovered(self._buildups[key]) for key in self.elements}
        return Transmission(self._pairs, self._layouts, bare)

    @cached_property
    def _at_worst(self) -> "Transmission":
        return Transmission(self._pairs, self._layouts, self._buildups, at_worst=True)

    def _by_pair(self, rows: Array) -> Array:
        return _summed(rows, self.owner, len(self._pairs))

    @cached_property
    def shares(self) -> dict[Sound, tuple[Array, Array]]:
        """Of the direct path by pair, and of each flank's paths by row. Zero where the sound is unknown."""
        found = {}
        for sound in _WEIGHTS:
            direct, flanks = (
                _weighed(self._direct_energy[sound], sound),
                _weighed(self._flank_energy[sound], sound),
            )
            total = direct + self._by_pair(flanks.sum(axis=1))
            total = np.where(total > 0, total, np.nan)
            found[sound] = np.nan_to_num(direct / total), np.nan_to_num(flanks / total[self.owner, None])
        return found

    @property
    def loudness(self) -> Array:
        """To compare versions of a pair: its weighted airborne level, plus that of impact if stacked."""
        airborne = decibels(_weighed(energy(-self.spectra["R_apparent"]), "airborne"))
        impact = decibels(_weighed(energy(self.spectra["Ln_apparent"]), "impact"))
        return np.nan_to_num(airborne) + np.nan_to_num(impact) * self._stacked

    @cached_property
    def _door_shares(self) -> Array:
        """The doors' part of the direct airborne sound."""
        return np.nan_to_num(
            _weighed(self._doors, "airborne") / _weighed(self._wall + self._doors, "airborne")
        )

    @cached_property
    def _german(self) -> Array:
        """L'n,w by the German timber method; NaN unless a screed floats on a solid timber floor."""
        covered = self._stacked & np.isfinite(self._screed_base) & (self.separating.first.solid_timber > 0)
        total = energy(german_method.rating(self._Ln)) + self._by_pair(self._over.german)
        return decibels(np.where(covered & self._known["Ln_apparent"], total, np.nan))

    @cached_property
    def _german_gap(self) -> Array:
        """How much quieter our L'n,w is than that method's, where this is a doubt, and else zero."""
        gap = round_half_up(self._german, 1) - german_method.rating(self.spectra["Ln_apparent"])
        return np.where(gap >= german_method.DOUBTFUL_GAP_DB, gap, 0)

    @cached_property
    def sigmas(self) -> dict[Sound, Array]:
        """The standard deviation of each pair's ratings.

        A path's error moves the sum by the path's share. All elements come from one model and all
        junctions from one table, so the errors of each kind add in full, and the kinds as independent.
        """
        source, receiver, *floors = self._over.sigmas.T
        wall, floor = self.separating.sigma_R_dB, np.nan_to_num(self.separating.sigma_Ln_dB)
        own = {
            "airborne": wall + (DATA_SHEET_SIGMA_DB - wall) * self._door_shares,
            "impact": np.where(self._stacked, floor, _SIGMA_THROUGH_THE_AIR_DB),
        }
        wall = wall[self.owner]
        walked_on = np.where(self._stacked[self.owner], floor[self.owner], floors[self._back])
        of_elements = {
            "airborne": np.stack((source + receiver, source + wall, wall + receiver), axis=1) / 2,
            "impact": walked_on[:, None],
        }
        of_junctions = {"airborne": self._over.sigma_K, "impact": self._over.sigma_K[:, [0, 1, 2, 0]]}
        of_method = {"airborne": np.zeros(()), "impact": german_method.SIGMA_PER_GAP * self._german_gap}
        found = {}
        for sound, (direct, flanks) in self.shares.items():
            elements = direct * own[sound] + self._by_pair((flanks * of_elements[sound]).sum(axis=1))
            junctions = self._by_pair((flanks * of_junctions[sound]).sum(axis=1))
            found[sound] = np.sqrt(
                elements**2 + junctions**2 + SIGMA_SITE_DB**2 + np.square(of_method[sound])
            )
        return found

    @cached_property
    def _known(self) -> dict[str, list[bool]]:
        return {
            name: np.isfinite(values[:, RATED].sum(axis=1)).tolist() for name, values in self.spectra.items()
        }

    @cached_property
    def _rounded(self) -> dict[str, Array]:
        return {name: round_half_up(values, 1) for name, values in self.spectra.items()}

    def quantity(self, name: str, index: int) -> Quantity | None:
        """One of `SOUNDS` for one pair. The first call rates that quantity for all pairs."""
        if not self._known[name][index]:
            return None
        sound = SOUNDS[name]
        if name not in self._ratings:
            ratable = np.where(np.array(self._known[name])[:, None], self.spectra[name], 0)
            self._ratings[name] = {key: values.tolist() for key, values in rate(ratable, sound).items()}
        ratings = {key: whole(values[index]) for key, values in self._ratings[name].items()}
        sigma = round(float(self.sigmas[sound][index]), 1)
        return Quantity(sound, self._rounded[name][index], ratings, "predicted", sigma)


def _levels(energies: Mapping[Sound, Array]) -> dict[Sound, Array]:
    """R and Ln. A path that does not exist has no energy."""
    with np.errstate(divide="ignore"):
        return {"airborne": -decibels(energies["airborne"]), "impact": decibels(energies["impact"])}
