"""Many pairs through the formulas at once: every flank of every pair is one row of an array."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from acoustics.bands import BANDS, RATED, Array, energy, round_half_up
from acoustics.building.batches import stack, take
from acoustics.building.geometry import Layout
from acoustics.building.junctions import SIGMA_CAUTIOUS_DB, SIGMA_MEASURED_DB, Edge, edge_of
from acoustics.building.paths import direct_path, faces, flank_paths, screed_edge_base, site_spectra
from acoustics.building.rooms import Pair
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.predict import predict
from acoustics.ratings import Quantity, Sound, rate, reference_curve, whole

# What workmanship and the site test add to the scatter of any pair. Assumed.
SIGMA_SITE_DB = 1.5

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


class Transmission:
    """The paths of a list of pairs. Row `starts[n]` onwards of the flank arrays belongs to pair n."""

    def __init__(
        self, pairs: Sequence[Pair], layouts: Sequence[Layout], buildups: Mapping[str, Buildup]
    ) -> None:
        used = {key for pair in pairs for key in buildup_keys(pair)}
        self.elements: dict[str, Element] = {key: predict(buildups[key]) for key in used}
        keys = list(dict.fromkeys(pair.separating for pair in pairs))
        places = {key: index for index, key in enumerate(keys)}
        chosen = np.array([places[pair.separating] for pair in pairs])
        self.separating = take(stack([self.elements[key] for key in keys]), chosen)
        counts = [len(pair.flanks) for pair in pairs]
        self.starts = np.concatenate(([0], np.cumsum(counts))).tolist()
        self.owner = np.repeat(np.arange(len(pairs)), counts)

        area = np.array([sizes.area for sizes in layouts])
        R, Ln = direct_path(
            self.separating,
            area,
            np.array([sizes.perimeter for sizes in layouts]),
            np.array([pair.arrangement == "stacked" for pair in pairs]),
            np.array([pair.in_situ_correction for pair in pairs]),
        )
        self.direct: dict[Sound, Array] = {"airborne": R, "impact": Ln}
        screed_base = np.array([screed_edge_base(buildups[key]) for key in keys])[chosen]
        self._add_flanks(pairs, layouts, screed_base)

        self._direct_energy = {"airborne": energy(-R), "impact": energy(Ln)}
        self._flank_energy = {
            "airborne": energy(-self.flanks["airborne"]),
            "impact": energy(self.flanks["impact"]),
        }
        airborne, impact = (
            self._direct_energy[sound] + self._by_pair(self._flank_energy[sound].sum(axis=1))
            for sound in _WEIGHTS
        )
        self.spectra = site_spectra(airborne, impact, area, [sizes.receiver.volume for sizes in layouts])
        self._ratings: dict[str, dict[str, list[float]]] = {}

    def _add_flanks(self, pairs: Sequence[Pair], layouts: Sequence[Layout], screed_base: Array) -> None:
        edges: list[Edge] = []
        self.faces: list[tuple[Face, Face]] = []
        sigmas = []
        for pair, sizes in zip(pairs, layouts, strict=True):
            separating = self.elements[pair.separating]
            for index, flank in enumerate(pair.flanks):
                source = self.elements[flank.buildup]
                receiver = self.elements[flank.receiver_buildup or flank.buildup]
                edges.append(edge_of(pair, sizes, index))
                self.faces.append(faces(flank, sizes.spans[index].runs_on, separating, source, receiver))
                sigmas.append((source.sigma_R_dB, receiver.sigma_R_dB, source.sigma_Ln_dB))
        self._flank_sigmas = np.array(sigmas).reshape(-1, 3)
        self.K, self._sigma_K = np.empty((0, 3, len(BANDS))), np.empty((0, 3))
        self.flanks: dict[Sound, Array] = {"airborne": self.K, "impact": np.empty((0, 4, len(BANDS)))}
        if edges:
            edge, separating = stack(edges), take(self.separating, self.owner)
            sources, receivers = map(_gathered, zip(*self.faces, strict=True))
            found = flank_paths(separating, sources, receivers, edge, screed_base[self.owner])
            self.K, R, Ln = (np.stack(np.broadcast_arrays(*spectra), axis=1) for spectra in found)
            self.flanks = {"airborne": R, "impact": Ln}
            timber = sources.solid_timber * receivers.solid_timber * separating.first.solid_timber
            stretched = (timber == 0)[:, None] & (edge.sigma_dB > SIGMA_MEASURED_DB)
            self._sigma_K = np.where(stretched, SIGMA_CAUTIOUS_DB, edge.sigma_dB)

    def _by_pair(self, rows: Array) -> Array:
        total = np.zeros((len(self.starts) - 1, *rows.shape[1:]))
        np.add.at(total, self.owner, rows)
        return total

    @cached_property
    def shares(self) -> dict[Sound, tuple[Array, Array]]:
        """Of the direct path by pair, and of each flank's paths by row. Zero where the sound is unknown."""
        found = {}
        for sound, weights in _WEIGHTS.items():
            direct = self._direct_energy[sound][..., RATED] @ weights
            flanks = self._flank_energy[sound][..., RATED] @ weights
            total = direct + self._by_pair(flanks.sum(axis=1))
            total = np.where(total > 0, total, np.nan)
            found[sound] = np.nan_to_num(direct / total), np.nan_to_num(flanks / total[self.owner, None])
        return found

    @cached_property
    def sigmas(self) -> dict[Sound, Array]:
        """The standard deviation of each pair's ratings.

        A path's error moves the sum by the path's share. All elements come from one model and all
        junctions from one table, so the errors of each kind add in full, and the kinds as independent.
        """
        source, receiver, walked_on = self._flank_sigmas.T
        own = {"airborne": self.separating.sigma_R_dB, "impact": np.nan_to_num(self.separating.sigma_Ln_dB)}
        wall, floor, walked_on = (
            own["airborne"][self.owner],
            own["impact"][self.owner],
            np.nan_to_num(walked_on),
        )
        of_elements = {
            "airborne": np.stack((source + receiver, source + wall, wall + receiver), axis=1) / 2,
            "impact": np.stack((walked_on, walked_on, floor, floor), axis=1),
        }
        of_junctions = {"airborne": self._sigma_K, "impact": self._sigma_K[:, [0, 1, 2, 0]]}
        found = {}
        for sound, (direct, flanks) in self.shares.items():
            elements = direct * own[sound] + self._by_pair((flanks * of_elements[sound]).sum(axis=1))
            junctions = self._by_pair((flanks * of_junctions[sound]).sum(axis=1))
            found[sound] = np.sqrt(elements**2 + junctions**2 + SIGMA_SITE_DB**2)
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
