"""The `PathBatch` of pairs as they are designed."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from acoustics.bands import Array
from acoustics.building import floating, trust
from acoustics.building.batches import stack, take
from acoustics.building.geometry import Layout
from acoustics.building.path_batch import PathBatch
from acoustics.building.path_energies import (
    DirectEnergies,
    FlankCase,
    FlankElements,
    FlankEnergies,
    OpeningEnergies,
    PairSizes,
    element_sigmas,
    flank_cases,
)
from acoustics.building.paths import WET_ON_OTHER_DB, faces, screed_edge_base
from acoustics.building.rooms import Pair
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.predict import predict


def buildup_keys(pair: Pair) -> set[str]:
    """The ids of the build-ups that a pair uses."""
    flanks = {key for flank in pair.flanks for key in (flank.buildup, flank.receiver_buildup) if key}
    return flanks | {pair.separating}


def _stacked_faces(records: Sequence[Face]) -> Face:
    """`stack`, for a long list of the same few faces."""
    distinct = {face: index for index, face in enumerate(dict.fromkeys(records))}
    return take(stack(list(distinct)), np.array([distinct[face] for face in records]))


class Transmission:
    """Some pairs with the predictions of their build-ups, and their `paths`.

    `faces` has each flank's face in the source room and in the receiving room, in the order of the batch.
    `at_worst` takes a separating element that is known only by its test in the least favourable way.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        layouts: Sequence[Layout],
        buildups: Mapping[str, Buildup],
        at_worst: bool = False,
    ) -> None:
        self.pairs, self.layouts, self.buildups = pairs, layouts, buildups
        used = {key for pair in pairs for key in buildup_keys(pair)}
        self.elements: dict[str, Element] = {key: predict(buildups[key]) for key in used}
        self.separating, screed_base = self._separating(at_worst)
        sizes = PairSizes.of(pairs, layouts)
        flanks, self.faces = self._flanks(screed_base)
        self.paths = PathBatch(
            sizes,
            DirectEnergies.of(self.separating, screed_base, sizes),
            OpeningEnergies.of([pair.openings for pair in pairs], [layout.area for layout in layouts]),
            flanks,
            starts=np.cumsum([0, *(len(pair.flanks) for pair in pairs)]),
            flank_sigmas=self._flank_sigmas(),
        )

    def _separating(self, at_worst: bool) -> tuple[Element, Array]:
        """Each pair's separating element, and its `screed_edge_base`."""
        bases = {pair.separating: np.nan for pair in self.pairs}
        for key in bases:
            buildup = self.buildups[key]
            if at_worst and trust.is_opaque(buildup):
                self.elements[key], bases[key] = trust.at_worst(buildup), WET_ON_OTHER_DB
            else:
                bases[key] = screed_edge_base(buildup)
        places = {key: place for place, key in enumerate(bases)}
        rows = np.array([places[pair.separating] for pair in self.pairs])
        return take(stack([self.elements[key] for key in bases]), rows), np.array(list(bases.values()))[rows]

    def _faces(self, case: FlankCase) -> tuple[Face, Face]:
        source, receiver = (self.elements[key] for key in case.buildups)
        return faces(case.flank, case.runs_on, self.elements[case.pair.separating], source, receiver)

    def _flanks(self, screed_base: Array) -> tuple[FlankEnergies, list[tuple[Face, Face]]]:
        by_pair = [list(flank_cases(*both)) for both in zip(self.pairs, self.layouts, strict=True)]
        cases = [case for own in by_pair for case in own]
        if not cases:
            return FlankEnergies.none(), []
        owners = np.repeat(np.arange(len(by_pair)), [len(own) for own in by_pair])
        ends = [self._faces(case) for case in cases]
        sources, receivers = zip(*ends, strict=True)
        elements = FlankElements(
            take(self.separating, owners),
            screed_base[owners],
            _stacked_faces(sources),
            _stacked_faces(receivers),
            stack([case.edge() for case in cases]),
            np.array([case.share for case in cases]),
        )
        firsts = np.flatnonzero([case.is_first for case in cases])
        return elements.energies(detailed=True).by_flank(firsts), [ends[row] for row in firsts.tolist()]

    def _flank_sigmas(self) -> Array:
        places = {key: place for place, key in enumerate(self.elements)}
        rows = [
            (places[flank.buildup], places[flank.effective_receiver_buildup])
            for pair in self.pairs
            for flank in pair.flanks
        ]
        return element_sigmas(list(self.elements.values()))[np.array(rows, dtype=np.intp).reshape(-1, 2)]

    @cached_property
    def without_coverings(self) -> "Transmission":
        """As if the floors had no soft coverings."""
        bare = {key: floating.uncovered(self.buildups[key]) for key in self.elements}
        return Transmission(self.pairs, self.layouts, bare)

    @cached_property
    def at_worst(self) -> "Transmission":
        return Transmission(self.pairs, self.layouts, self.buildups, at_worst=True)
