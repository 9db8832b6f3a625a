"""From elements and junctions to the energy of each path. Pages and both searches all come through here.

An energy is a transmission factor, or 10^(Ln / 10) for impact sound, by band. Energies add up, and a path
that does not exist has none. Every record is a batch, from which `batches.take` picks rows.
"""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import BANDS, Array, energy
from acoustics.building import german_method, paths
from acoustics.building.batches import Rows
from acoustics.building.doors import opening_transmission, vents_among
from acoustics.building.geometry import Layout
from acoustics.building.junctions import SIGMA_CAUTIOUS_DB, SIGMA_MEASURED_DB, Edge, edge_of
from acoustics.building.opening import Opening
from acoustics.building.rooms import Flank, Pair, RunsOn
from acoustics.elements.element import Element, Face


@dataclass(frozen=True, eq=False)
class PairSizes:
    """What the formulas need of pairs and their rooms. An axis of two is the source, then the receiver."""

    area: Array
    perimeter: Array
    stacked: NDArray[np.bool_]
    in_situ: NDArray[np.bool_]
    volumes: Array  # (n, 2)
    stairs: NDArray[np.bool_]  # (n, 2): whether the room is a stair
    stated_Lnw: Array  # NaN where none is stated
    stated_CI: Array

    @classmethod
    def of(cls, pairs: Sequence[Pair], layouts: Sequence[Layout]) -> "PairSizes":
        rooms = [(sizes.source, sizes.receiver) for sizes in layouts]
        return cls(
            area=np.array([sizes.area for sizes in layouts]),
            perimeter=np.array([sizes.perimeter for sizes in layouts]),
            stacked=np.array([pair.arrangement == "stacked" for pair in pairs]),
            in_situ=np.array([pair.in_situ_correction for pair in pairs]),
            volumes=np.array([(source.volume, receiver.volume) for source, receiver in rooms]),
            stairs=np.array([(source.use == "stair", receiver.use == "stair") for source, receiver in rooms]),
            stated_Lnw=np.array([pair.stated_Lnw for pair in pairs], dtype=float),
            stated_CI=np.array([pair.stated_CI for pair in pairs], dtype=float),
        )


@dataclass(frozen=True, eq=False)
class DirectEnergies:
    """The path Dd of pairs as if they had no openings, and their separating elements in a laboratory."""

    airborne: Array
    impact: Array
    laboratory_R: Array
    laboratory_Ln: Array
    sigma_R_dB: Array
    sigma_Ln_dB: Array
    screed_on_timber: NDArray[np.bool_]  # a screed floats on solid timber, as the German method assumes

    @classmethod
    def of(cls, separating: Element, screed_base: Array, sizes: PairSizes) -> "DirectEnergies":
        """`screed_base` is `paths.screed_edge_base` of each separating build-up."""
        R, Ln = paths.direct_path(separating, sizes.area, sizes.perimeter, sizes.stacked, sizes.in_situ)
        return cls(
            airborne=energy(-R),
            impact=energy(Ln),
            laboratory_R=separating.R,
            laboratory_Ln=separating.Ln,
            sigma_R_dB=separating.sigma_R_dB,
            sigma_Ln_dB=separating.sigma_Ln_dB,
            screed_on_timber=np.isfinite(screed_base) & (separating.first.solid_timber > 0),
        )


@dataclass(frozen=True, eq=False)
class OpeningEnergies:
    """The doors and vents in separating walls."""

    wall_share: Array  # what they leave of the separating area
    airborne: Array
    vents: Array  # their part of `airborne`

    @classmethod
    def of(cls, openings: Sequence[Sequence[Opening]], areas_m2: Sequence[float]) -> "OpeningEnergies":
        """From the openings and the area of each wall."""
        shape = len(openings), len(BANDS)
        wall_share, airborne, vents = np.ones(len(openings)), np.zeros(shape), np.zeros(shape)
        for row, (in_wall, area) in enumerate(zip(openings, areas_m2, strict=True)):
            if in_wall:
                wall_share[row], airborne[row] = opening_transmission(in_wall, area)
                _, vents[row] = opening_transmission(vents_among(in_wall), area)
        return cls(wall_share, airborne, vents)

    @property
    def without_doors(self) -> "OpeningEnergies":
        """Vents are part of the wall, also for a limit that leaves the doors out."""
        return OpeningEnergies(np.ones(len(self.wall_share)), self.vents, self.vents)


class FlankCase(NamedTuple):
    """One way in which a flank stands to its rooms. Most flanks have one, whose `share` is 1.

    Where a room is offset a little, the flank counts partly as in line and partly as run past.
    """

    pair: Pair
    sizes: Layout  # as if this case alone held
    flank_index: int
    share: float
    is_first: bool  # of its flank's cases

    @property
    def flank(self) -> Flank:
        return self.pair.flanks[self.flank_index]

    @property
    def runs_on(self) -> RunsOn:
        return self.sizes.spans[self.flank_index].runs_on

    @property
    def buildups(self) -> tuple[str, str]:
        """The ids of the flank's build-up in the source room and in the receiving room."""
        flank = self.flank
        return flank.buildup, flank.effective_receiver_buildup

    def edge(self, changed: Flank | None = None) -> Edge:
        """The flank's junction, or that of a `changed` flank in its place."""
        return edge_of(self.pair, self.sizes, self.flank_index, changed)


def flank_cases(pair: Pair, sizes: Layout) -> Iterator[FlankCase]:
    """Every case of every flank of a pair, in the order of its flanks."""
    for index, span in enumerate(sizes.spans):
        if len(span.cases) < 2:
            yield FlankCase(pair, sizes, index, 1.0, is_first=True)
            continue
        for number, (runs_on, share) in enumerate(span.cases):
            spans = list(sizes.spans)
            spans[index] = span._replace(runs_on=runs_on, cases=())
            yield FlankCase(pair, sizes._replace(spans=tuple(spans)), index, share, is_first=number == 0)


@dataclass(frozen=True, eq=False)
class FlankDetail:
    """What only the uncertainty and a list of paths need of flanks. A search can do without it."""

    K: Array  # (..., 3, 21): Kij in the order of `junctions.PATHS`
    sigma_K: Array  # (..., 3)
    german_energy: Array  # of both impact paths by the German timber method


@dataclass(frozen=True, eq=False)
class FlankEnergies:
    """The paths over flanks, by flank, path and band. Impact paths are in the order of `IMPACT_PATHS`."""

    airborne: Array
    impact: Array
    impact_back: Array  # for steps in the receiving room
    detail: FlankDetail | None = None

    @classmethod
    def none(cls) -> "FlankEnergies":
        """Of no flanks at all."""
        airborne, impact = np.empty((0, 3, len(BANDS))), np.empty((0, 4, len(BANDS)))
        return cls(airborne, impact, impact, FlankDetail(airborne, np.empty((0, 3)), np.empty(0)))

    def __add__(self, other: "FlankEnergies") -> "FlankEnergies":
        return FlankEnergies(
            self.airborne + other.airborne, self.impact + other.impact, self.impact_back + other.impact_back
        )

    def by_flank(self, firsts: Rows) -> "FlankEnergies":
        """From a row for each case to one for each flank. `firsts` are the rows of their first cases."""
        if len(firsts) == len(self.airborne):
            return self
        detail = self.detail
        if detail is not None:
            german = np.add.reduceat(detail.german_energy, firsts)
            detail = FlankDetail(detail.K[firsts], detail.sigma_K[firsts], german)
        airborne, impact, impact_back = (
            np.add.reduceat(cases, firsts) for cases in (self.airborne, self.impact, self.impact_back)
        )
        return FlankEnergies(airborne, impact, impact_back, detail)


@dataclass(frozen=True, eq=False)
class FlankElements:
    """What meets at the junctions of some flank cases. The leading axes of all fields broadcast."""

    separating: Element
    screed_base: Array  # `paths.screed_edge_base` of the separating build-up
    source: Face
    receiver: Face
    edge: Edge
    share: Array  # of each case

    def energies(self, *, detailed: bool) -> FlankEnergies:
        """Path by path, for a batch with one leading axis."""
        forward, back = self._levels()
        R, Ln, Ln_back = (self._by_path(levels) for levels in (forward.R, forward.Ln, back))
        share = self.share[:, None, None]
        return FlankEnergies(
            share * energy(-R),
            share * energy(Ln),
            share * energy(Ln_back),
            self._detail(self._by_path(forward.K), Ln) if detailed else None,
        )

    def total_energies(self, shape: tuple[int, ...]) -> FlankEnergies:
        """With all paths added up into one, for a table of this shape that is too large to keep them."""
        forward, back = self._levels()
        airborne, impact = forward.energies()
        impact_back = functools.reduce(np.add, map(energy, back))

        def table(total: Array) -> Array:
            if not total.any():  # one zero for all bands is much quicker to pick from
                return np.zeros((*shape, 1, 1))
            return np.broadcast_to(self.share[..., None] * total, (*shape, len(BANDS)))[..., None, :]

        return FlankEnergies(table(airborne), table(impact), table(impact_back))

    def _levels(self) -> tuple[paths.FlankPaths, list[Array]]:
        return paths.both_ways(self.separating, self.source, self.receiver, self.edge, self.screed_base)

    def _by_path(self, spectra: list[Array]) -> Array:
        shape = len(self.share), len(BANDS)
        return np.stack([np.broadcast_to(spectrum, shape) for spectrum in spectra], axis=1)

    def _detail(self, K: Array, Ln: Array) -> FlankDetail:
        leaves, sigma = (self.source, self.receiver, self.separating.first), self.edge.sigma_dB
        # The table is for CLT. As far as other leaves meet, its values are only a cautious stand-in.
        all_timber = np.prod([leaf.solid_timber for leaf in leaves], axis=0)
        unlike_the_table = np.maximum(1 - all_timber, paths.heaviness(*leaves))
        stretched = unlike_the_table[:, None] * (sigma > SIGMA_MEASURED_DB)
        Df, DFf = Ln[:, 2], Ln[:, 3]
        german = german_method.flank_energy(self.separating.first, self.receiver, self.edge, Df, DFf)
        return FlankDetail(K, sigma + stretched * (SIGMA_CAUTIOUS_DB - sigma), self.share * german)


def element_sigmas(elements: Sequence[Element]) -> Array:
    """σ of Rw and of Ln,w along a last axis; zero for a wall's Ln,w."""
    sigmas = np.array([(element.sigma_R_dB, element.sigma_Ln_dB) for element in elements])
    return np.nan_to_num(np.moveaxis(sigmas, 1, -1))
