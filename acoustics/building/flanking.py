"""Sound insulation between two rooms on site: ISO 12354-1 and -2."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from acoustics.bands import RATED, Array, decibels
from acoustics.building import advice, floating, trust, wording
from acoustics.building.geometry import Layout, missing_flanks, possible_layouts
from acoustics.building.junctions import PATHS
from acoustics.building.path_batch import PathBatch
from acoustics.building.paths import IMPACT_PATHS
from acoustics.building.rooms import Pair, Room, RunsOn
from acoustics.building.transmission import Transmission, buildup_keys
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.language import say, worded
from acoustics.ratings import Quantity, Sound

# Pairs are evaluated this many at a time, which keeps the arrays within the processor's cache.
BATCH = 250

_MIRRORED_PATH = {"Fd": "Df", "Df": "Fd"}
_MIRRORED_ROOM: dict[RunsOn, RunsOn] = {"neither": "neither", "source": "receiver", "receiver": "source"}


@dataclass(frozen=True, eq=False)
class Path:
    """One way from room to room. `index` is its flank's place in the pair. Dd, "door" and "air" have none."""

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
    return spectrum if math.isfinite(sum(spectrum[RATED].tolist())) else None


@dataclass(frozen=True, eq=False)
class PairResult:
    """What is heard next door. Ratings, paths and words are worked out when first asked for.

    `reverse` is the same for what is heard in the source room.
    """

    pair: Pair
    layout: Layout
    transmission: Transmission = field(repr=False)
    row: int = field(repr=False)  # its place among the pairs of `transmission`
    is_reverse: bool = False

    @property
    def buildups(self) -> Mapping[str, Buildup]:
        return self.transmission.buildups

    @cached_property
    def batch(self) -> PathBatch:
        """The paths of all pairs of `transmission`, in the direction of this result."""
        forward = self.transmission.paths
        return forward.reverse if self.is_reverse else forward

    @cached_property
    def R_apparent(self) -> Quantity | None:
        return self.batch.quantity("R_apparent", self.row)

    @cached_property
    def Dn(self) -> Quantity | None:
        return self.batch.quantity("Dn", self.row)

    @cached_property
    def DnT(self) -> Quantity | None:
        return self.batch.quantity("DnT", self.row)

    @cached_property
    def Ln_apparent(self) -> Quantity | None:
        return self.batch.quantity("Ln_apparent", self.row)

    @cached_property
    def LnT(self) -> Quantity | None:
        return self.batch.quantity("LnT", self.row)

    @cached_property
    def reverse(self) -> "PairResult":
        return replace(self, is_reverse=not self.is_reverse)

    @cached_property
    def has_soft_covering(self) -> bool:
        return any(floating.has_soft_covering(self.buildups[key]) for key in buildup_keys(self.pair))

    @cached_property
    def without_coverings(self) -> "PairResult":
        """As if the floors had no soft coverings."""
        return replace(self, transmission=self.transmission.without_coverings)

    @property
    def is_opaque(self) -> bool:
        """Whether the separating element is known only by its test."""
        return trust.is_opaque(self.buildups[self.pair.separating])

    @cached_property
    def at_worst(self) -> "PairResult":
        """With the least favourable reading of an opaque separating element."""
        return replace(self, transmission=self.transmission.at_worst)

    @property
    def impact_is_unmodelled(self) -> bool:
        """Whether the steps are on a stair's flights, or in the lower of two stacked rooms."""
        return bool(self.batch.impact_is_unmodelled[self.row])

    @property
    def german_Lnw(self) -> float | None:
        """L'n,w by the German timber method, to 0.1 dB, where a screed floats on a solid timber floor."""
        level = float(self.batch.german_Lnw[self.row])
        return None if math.isnan(level) else level

    @property
    def area_m2(self) -> float:
        return self.layout.area

    @cached_property
    def complete(self) -> bool:
        """Whether the flanks surround the separating element. If not, the results are too good."""
        return not missing_flanks(self.pair, self.layout)

    @worded
    def obstacles(self) -> tuple[str, ...]:
        """What is missing, guessed or not to be believed, and so keeps the pair from passing."""
        return tuple(trust.obstacles(self.pair, self.layout, self.buildups))

    @cached_property
    def is_trusted(self) -> bool:
        """Whether it can pass at all."""
        return not self.obstacles

    @property
    def separating(self) -> Element:
        return self.transmission.elements[self.pair.separating]

    @property
    def faces(self) -> list[tuple[Face, Face]]:
        """Each flank's faces in the source room and in the receiving room."""
        start = int(self.batch.starts[self.row])
        return self.transmission.faces[start : start + len(self.pair.flanks)]

    @worded
    def paths(self) -> tuple[Path, ...]:
        """Dd, then each flank's Ff, Fd, Df and DFf, then the doors and the tapping machine's noise."""
        direct, *others = self._direct_paths()
        flanks = (path for index in range(len(self.pair.flanks)) for path in self._flank_paths(index))
        return (direct, *flanks, *others)

    def _direct_paths(self) -> Iterator[Path]:
        batch, row = self.batch, self.row
        share_R = float(batch.shares["airborne"].direct[row])
        share_Ln = float(batch.shares["impact"].direct[row])
        by_doors = share_R * float(batch.opening_shares[row])
        R, Ln = _known(-decibels(batch.wall_energy[row])), _known(batch.direct_levels["impact"][row])
        route = say("straight through the {noun}", noun=wording.separating_noun(self.pair))
        stacked = self.pair.arrangement == "stacked"
        if stacked:
            yield Path("Dd", None, None, route, R, Ln, None, share_R - by_doors, share_Ln)
        else:
            yield Path("Dd", None, None, route, R, None, None, share_R - by_doors, 0.0)
        if by_doors:
            route = wording.through_the_doors(self.pair)
            yield Path(
                "door", None, None, route, -decibels(batch.openings.airborne[row]), None, None, by_doors, 0.0
            )
        if share_Ln and not stacked:
            yield Path("air", None, None, say(wording.THROUGH_THE_AIR), None, Ln, None, 0.0, share_Ln)

    def junction_source(self, index: int) -> str:
        """Where a flank's Kij come from unless it gives them. Empty for a cautious stand-in among CLT."""
        return advice.junction_source(self.pair, self.layout, index, self.separating, self.faces[index])

    def runs_on(self, index: int) -> RunsOn:
        """The room that reaches past a flank, named for the direction of this result."""
        room = self.layout.spans[index].runs_on
        return _MIRRORED_ROOM[room] if self.is_reverse else room

    def _flank_paths(self, index: int) -> Iterator[Path]:
        batch, name = self.batch, wording.flank_name(self.pair, index)
        row, has_impact = batch.starts[self.row] + index, batch.rated("Ln_apparent").known[self.row]
        assert batch.flanks.detail
        for place, path in enumerate(IMPACT_PATHS):
            Ln = _known(batch.flank_levels["impact"][row, place]) if has_impact else None
            R, K, share_R = None, None, 0.0
            if path in PATHS:
                R, K = _known(batch.flank_levels["airborne"][row, place]), batch.flanks.detail.K[row, place]
                share_R = float(batch.shares["airborne"].flanks[row, place])
            elif Ln is None:
                continue
            if self.is_reverse:
                path = _MIRRORED_PATH.get(path, path)
            route = wording.route(self.pair, index, self.runs_on(index), path)
            share_Ln = float(batch.shares["impact"].flanks[row, place])
            yield Path(path, name, index, route, R, Ln, K, share_R, share_Ln)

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
        shares = self.shares_by_element(sound)
        direct = max((path for path in self.paths if path.index is None), key=lambda path: path.share(sound))
        return wording.weakest(self.pair, sound, shares | {None: direct.share(sound)}, direct.route)

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that say why a test may be worse than the prediction."""
        return advice.doubts(self.pair, self.buildups) + self.method_doubts

    @property
    def method_doubts(self) -> tuple[str, ...]:
        """The warning, if any, that the German timber method gives a clearly louder result."""
        if not (gap := self.batch.german_gap[self.row]):
            return ()
        return (
            say(
                "The German timber method gives L'n,w {german_Lnw:.1f} dB, {gap:.1f} dB louder than "
                "ours, so a site test may come out worse. The uncertainty is widened for it.",
                german_Lnw=self.german_Lnw,
                gap=gap,
            ),
        )

    @worded
    def warnings(self) -> tuple[str, ...]:
        # That a stair's flights are not modelled is said at the verdict.
        impact_known = self.Ln_apparent is not None or self.layout.source.use == "stair"
        found = advice.warnings(
            self.pair, self.layout, self.buildups, self.separating, self.faces, impact_known
        )
        return (*found, *self.method_doubts)

    @worded
    def advice(self) -> tuple[advice.BearingAdvice, ...]:
        """Where annex B of Stora Enso's guide asks for elastic strips."""
        return tuple(advice.bearings(self.pair, self.layout, self.separating, self.faces))


def _worst_layouts(
    pairs: Sequence[Pair], rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]
) -> list[Layout]:
    """Where nothing says at which end a larger room runs on, the end that lets the most sound through."""
    possible = [possible_layouts(pair, rooms) for pair in pairs]
    worst = [layouts[0] for layouts in possible]
    tried = [
        (index, sizes) for index, layouts in enumerate(possible) if len(layouts) > 1 for sizes in layouts
    ]
    if not tried:
        return worst
    versions = Transmission([pairs[index] for index, _ in tried], [sizes for _, sizes in tried], buildups)
    loudest: dict[int, float] = {}
    for (index, sizes), level in zip(tried, versions.paths.loudness.tolist(), strict=True):
        if level > loudest.get(index, -np.inf) + 1e-6:
            worst[index], loudest[index] = sizes, level
    return worst


def evaluate_pairs(
    pairs: Mapping[str, Pair], rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]
) -> dict[str, PairResult]:
    """The results of many pairs by id, far faster than one by one and with the same numbers."""
    results, keys = {}, list(pairs)
    for start in range(0, len(keys), BATCH):
        some = {key: pairs[key] for key in keys[start : start + BATCH]}
        layouts = _worst_layouts(list(some.values()), rooms, buildups)
        transmission = Transmission(list(some.values()), layouts, buildups)
        for index, (key, pair) in enumerate(some.items()):
            results[key] = PairResult(pair, layouts[index], transmission, index)
    return results


def evaluate_pair(pair: Pair, rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]) -> PairResult:
    """R', Dn, DnT, L'n and L'nT of one pair that has passed `geometry.check_pair`, with every path."""
    return evaluate_pairs({"": pair}, rooms, buildups)[""]
