"""The `PathBatch` of pairs that are each in a state of their own, from tables of versions and junctions."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from acoustics.building.batches import Rows, stack, take
from acoustics.building.geometry import Layout
from acoustics.building.junctions import Edge
from acoustics.building.path_batch import PathBatch
from acoustics.building.path_energies import (
    DirectEnergies,
    FlankElements,
    FlankEnergies,
    OpeningEnergies,
    PairSizes,
    flank_cases,
)
from acoustics.building.paths import room_sides
from acoustics.building.rooms import Flank, Pair
from acoustics.search.project import variables
from acoustics.search.project.space import Space, Vectors
from acoustics.search.project.versions import Table, Versions


@dataclass(frozen=True, eq=False)
class SearchedPair:
    """A pair, with the axis of each flank's junction. A wall may turn unless the plan says how it stands."""

    key: str
    pair: Pair
    sizes: Layout
    junction_axes: tuple[int, ...]
    may_turn: bool
    flanks_may_turn: tuple[tuple[bool, bool], ...]  # in the source room and in the receiving room


class _Ends(NamedTuple):
    """How the flank cases stand to their rooms. The last axis is the source room, then the receiving room."""

    buildup_axis: Rows
    side: Rows  # of `room_sides`
    may_turn: np.ndarray
    runs_on: np.ndarray  # the separating element takes the flank's place


def _ranges(starts: Rows, counts: Rows) -> Rows:
    """The runs of consecutive numbers that have these starts and lengths, one after another.

    >>> _ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    ends = np.cumsum(counts)
    return np.arange(counts.sum()) + np.repeat(starts - (ends - counts), counts)


class PathTables:
    """All that the paths of some pairs need in any state. With `uncertain`, their batches have a σ."""

    def __init__(self, space: Space, pairs: Sequence[SearchedPair], uncertain: bool) -> None:
        self.pairs, self._space, self._uncertain = pairs, space, uncertain
        self._versions = {uncovered: Versions(space.versions, uncovered) for uncovered in (False, True)}
        self.separating_axis = np.array([space.axis_of[own.pair.separating] for own in pairs], dtype=np.intp)
        self._sizes = PairSizes.of([own.pair for own in pairs], [own.sizes for own in pairs])
        self._flank_counts = np.array([len(own.pair.flanks) for own in pairs], dtype=np.intp)
        by_pair = [[(own, case) for case in flank_cases(own.pair, own.sizes)] for own in pairs]
        self._case_counts = np.array([len(cases) for cases in by_pair], dtype=np.intp)
        self._case_starts = np.cumsum(self._case_counts) - self._case_counts
        self._cases = [case for cases in by_pair for case in cases]
        self._shares = np.array([case.share for _, case in self._cases])
        self._is_first = np.array([case.is_first for _, case in self._cases], dtype=bool)
        self._junction_axis = np.array(
            [own.junction_axes[case.flank_index] for own, case in self._cases], np.intp
        )
        self._ends = self._gather_ends()
        self._edges = Table[Edge]()
        self._edge_numbers: dict[tuple[int, int], int] = {}
        self._changed_flank = functools.cache(self._change_flank)

    def _gather_ends(self) -> _Ends:
        axis_of, cases = self._space.axis_of, self._cases
        return _Ends(
            np.array([[axis_of[key] for key in case.buildups] for _, case in cases], dtype=np.intp),
            np.array([room_sides(case.flank) for _, case in cases], dtype=np.intp),
            np.array([own.flanks_may_turn[case.flank_index] for own, case in cases], dtype=bool),
            np.array(
                [(case.runs_on == "source", case.runs_on == "receiver") for _, case in cases], dtype=bool
            ),
        )

    def versions(self, uncovered: bool = False) -> Versions:
        """The predictions of every build-up that the search has tried so far."""
        return self._versions[uncovered].update()

    def _change_flank(self, searched: SearchedPair, index: int, value: int) -> Flank | None:
        """A flank with another value of its junction's variable; None where it stays as it is."""
        if not value:
            return None
        variable = self._space.variables[searched.junction_axes[index]]
        if variable.sort == "flanks":
            return variable.values[value].get(index)
        return variables.flank_with_detail(self._space.design, searched.key, index, variable.values[value])

    def _edges_of(self, cases: Rows, values: Rows) -> Edge:
        """The junctions of these cases, each with that value of its variable."""
        keys, numbers, new = list(zip(cases.tolist(), values.tolist(), strict=True)), self._edge_numbers, []
        for row, value in keys:
            if (row, value) not in numbers:
                numbers[row, value] = len(numbers)
                searched, case = self._cases[row]
                new.append(case.edge(self._changed_flank(searched, case.flank_index, value)))
        if new:
            self._edges.extend(stack(new))
        return self._edges[np.array([numbers[key] for key in keys])]

    def _faces(self, table: Versions, cases: Rows, versions: Rows, separating_face: Rows) -> Rows:
        """The two faces of each case. A changed wall that may turn shows its weaker one."""
        axis, side, may_turn, runs_on = (column[cases] for column in self._ends)
        is_changed = versions != axis
        side = np.where(may_turn & is_changed, table.weaker_face[versions] != 0, side)
        return np.where(runs_on, separating_face[:, None] ^ np.array([0, 1]), 2 * versions + side)

    def _energies(
        self, table: Versions, cases: Rows, values: Rows, separating_face: Rows, faces: Rows
    ) -> FlankEnergies:
        """Many states share a flank with the same faces and junction, and those are worked out once."""
        count = len(table.faces)
        _, meeting = np.unique(
            (separating_face * count + faces[:, 0]) * count + faces[:, 1], return_inverse=True
        )
        identity = (meeting * len(self._cases) + cases) * (values.max() + 1) + values
        _, distinct, places = np.unique(identity, return_index=True, return_inverse=True)
        elements = FlankElements(
            table.separating(separating_face[distinct]),
            table.screed_base[separating_face[distinct] // 2],
            table.faces[faces[distinct, 0]],
            table.faces[faces[distinct, 1]],
            self._edges_of(cases[distinct], values[distinct]),
            self._shares[cases[distinct]],
        )
        return take(elements.energies(detailed=self._uncertain), places)

    def batch(
        self, pairs: Rows, vectors: Vectors, turned: Rows, openings: OpeningEnergies, uncovered: bool
    ) -> PathBatch:
        """Each of `pairs` in the state beside it. Where `turned` is 1, its wall is turned round."""
        table, each = self.versions(uncovered), np.arange(len(pairs))
        separating = vectors[each, self.separating_axis[pairs]]
        separating_face = 2 * separating + turned
        cases = _ranges(self._case_starts[pairs], self._case_counts[pairs])
        flanks, flank_sigmas = FlankEnergies.none(), np.empty((0, 2, 2))
        if len(cases):
            owner, firsts = np.repeat(each, self._case_counts[pairs]), np.flatnonzero(self._is_first[cases])
            versions = vectors[owner[:, None], self._ends.buildup_axis[cases]]
            faces = self._faces(table, cases, versions, separating_face[owner])
            values = vectors[owner, self._junction_axis[cases]]
            flanks = self._energies(table, cases, values, separating_face[owner], faces).by_flank(firsts)
            flank_sigmas = table.sigmas[versions[firsts]]
        sizes = take(self._sizes, pairs)
        return PathBatch(
            sizes,
            DirectEnergies.of(table.separating(separating_face), table.screed_base[separating], sizes),
            openings,
            flanks,
            starts=np.concatenate(([0], np.cumsum(self._flank_counts[pairs]))),
            flank_sigmas=flank_sigmas if self._uncertain else None,
        )
