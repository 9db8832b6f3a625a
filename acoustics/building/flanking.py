"""Sound insulation between two rooms on site: ISO 12354-1 and -2."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from acoustics.bands import RATED, Array
from acoustics.building import advice, wording
from acoustics.building.geometry import Layout, layout, missing_flanks
from acoustics.building.junctions import PATHS
from acoustics.building.paths import IMPACT_PATHS
from acoustics.building.rooms import Pair, Room
from acoustics.building.transmission import Transmission
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.ratings import Quantity, Sound

# Pairs are evaluated this many at a time, which keeps the arrays within the processor's cache.
BATCH = 250


@dataclass(frozen=True, eq=False)
class Path:
    """One way from room to room. `index` is its flank's place in the pair; Dd has no flank."""

    path: str
    flank: str | None
    index: int | None
    route: str
    R: Array | None
    Ln: Array | None
    K: Array | None
    share_R: float
    share_Ln: float

    def share(self, sound: Sound) -> float:
        return self.share_R if sound == "airborne" else self.share_Ln

    def spectrum(self, sound: Sound) -> Array | None:
        return self.R if sound == "airborne" else self.Ln


def _known(spectrum: Array) -> Array | None:
    return spectrum if np.isfinite(spectrum[RATED]).all() else None


@dataclass(frozen=True, eq=False)
class PairResult:
    """What is heard next door. Ratings, paths and words are worked out when first asked for."""

    pair: Pair
    layout: Layout
    _buildups: Mapping[str, Buildup] = field(repr=False)
    _batch: Transmission = field(repr=False)
    _index: int = field(repr=False)

    @cached_property
    def R_apparent(self) -> Quantity | None:
        return self._batch.quantity("R_apparent", self._index)

    @cached_property
    def Dn(self) -> Quantity | None:
        return self._batch.quantity("Dn", self._index)

    @cached_property
    def DnT(self) -> Quantity | None:
        return self._batch.quantity("DnT", self._index)

    @cached_property
    def Ln_apparent(self) -> Quantity | None:
        return self._batch.quantity("Ln_apparent", self._index)

    @cached_property
    def LnT(self) -> Quantity | None:
        return self._batch.quantity("LnT", self._index)

    @property
    def area_m2(self) -> float:
        return self.layout.area

    @cached_property
    def complete(self) -> bool:
        """Whether the flanks surround the separating element. If not, the results are too good."""
        return not missing_flanks(self.pair, self.layout)

    @property
    def separating(self) -> Element:
        return self._batch.elements[self.pair.separating]

    @property
    def faces(self) -> list[tuple[Face, Face]]:
        """Each flank's faces in the source room and in the receiving room."""
        return self._batch.faces[self._batch.starts[self._index] : self._batch.starts[self._index + 1]]

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        """Dd, then each flank's Ff, Fd, Df and, where it exists, DFf."""
        batch, own = self._batch, self._index
        (direct_R, shares_R), (direct_Ln, shares_Ln) = batch.shares["airborne"], batch.shares["impact"]
        R, Ln = _known(batch.direct["airborne"][own]), _known(batch.direct["impact"][own])
        route = f"straight through the {wording.separating_noun(self.pair)}"
        found = [Path("Dd", None, None, route, R, Ln, None, float(direct_R[own]), float(direct_Ln[own]))]
        for index, span in enumerate(self.layout.spans):
            row, name = batch.starts[own] + index, wording.flank_name(self.pair, index)
            for place, path in enumerate(IMPACT_PATHS):
                airborne = path in PATHS
                Ln = _known(batch.flanks["impact"][row, place])
                if airborne or Ln is not None:
                    R = _known(batch.flanks["airborne"][row, place]) if airborne else None
                    K, share_R = (
                        (batch.K[row, place], float(shares_R[row, place])) if airborne else (None, 0.0)
                    )
                    route = wording.route(self.pair, index, span.runs_on, path)
                    found.append(
                        Path(path, name, index, route, R, Ln, K, share_R, float(shares_Ln[row, place]))
                    )
        return tuple(found)

    def ranked(self, sound: Sound) -> list[Path]:
        """The paths that carry this sound, the largest share first."""
        return sorted(
            (path for path in self.paths if path.share(sound) > 0), key=lambda path: -path.share(sound)
        )

    def shares_by_element(self, sound: Sound) -> dict[int | None, float]:
        """The share of the direct path (None) and of each flank's paths together, by the flank's index."""
        shares: dict[int | None, float] = {}
        for path in self.paths:
            shares[path.index] = shares.get(path.index, 0.0) + path.share(sound)
        return shares

    def weakest(self, sound: Sound) -> str:
        """Where most sound goes, as a sentence; empty if that sound is unknown."""
        return wording.weakest(self.pair, sound, self.shares_by_element(sound))

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that say why a build-up's prediction may be too good."""
        return advice.doubts(self.pair, self._buildups)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        impact_known = self.Ln_apparent is not None
        return tuple(
            advice.warnings(self.pair, self.layout, self._buildups, self.separating, self.faces, impact_known)
        )

    @cached_property
    def advice(self) -> tuple[advice.BearingAdvice, ...]:
        """Where annex B of Stora Enso's guide asks for elastic strips."""
        return tuple(advice.bearings(self.pair, self.layout, self.separating, self.faces))


def evaluate_pairs(
    pairs: Mapping[str, Pair], rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]
) -> dict[str, PairResult]:
    """The results of many pairs by id, far faster than one by one and with the same numbers."""
    results, keys = {}, list(pairs)
    for start in range(0, len(keys), BATCH):
        some = {key: pairs[key] for key in keys[start : start + BATCH]}
        layouts = [layout(pair, rooms) for pair in some.values()]
        batch = Transmission(list(some.values()), layouts, buildups)
        for index, (key, pair) in enumerate(some.items()):
            results[key] = PairResult(pair, layouts[index], buildups, batch, index)
    return results


def evaluate_pair(pair: Pair, rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]) -> PairResult:
    """R', Dn, DnT, L'n and L'nT of one pair that has passed `geometry.check_pair`, with every path."""
    return evaluate_pairs({"": pair}, rooms, buildups)[""]
