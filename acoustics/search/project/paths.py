"""The paths of pairs in many states, from tables of the build-ups' versions and of the junctions' edges."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from acoustics.bands import BANDS, Array, energy
from acoustics.building import floating, german_method, paths
from acoustics.building.batches import stack, take
from acoustics.building.geometry import Layout
from acoustics.building.junctions import SIGMA_CAUTIOUS_DB, SIGMA_MEASURED_DB, Edge, edge_of
from acoustics.building.rooms import Flank, Pair
from acoustics.building.transmission import Transmission
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.predict import predict_all
from acoustics.search.project import variables
from acoustics.search.project.space import Space, Vectors

T = TypeVar("T")


class _Table(Generic[T]):
    """Records of arrays, each kept as one row of numbers, so that any choice of them is soon a batch."""

    def __init__(self) -> None:
        self.rows: list[Array] = []

    def extend(self, batch: T) -> None:
        self._like = batch
        fields = [value for value in vars(batch).values() if isinstance(value, np.ndarray)]
        self.rows.extend(np.concatenate([value.reshape(len(value), -1) for value in fields], axis=1))

    def __getitem__(self, numbers: Vectors) -> T:
        distinct, places = np.unique(numbers, return_inverse=True)
        rows, at, fields = np.array([self.rows[number] for number in distinct.tolist()]), 0, {}
        for name, value in vars(self._like).items():
            if isinstance(value, np.ndarray):
                fields[name] = rows[:, at : (at := at + value[0].size)].reshape(-1, *value.shape[1:])[places]
        return type(self._like)(**(vars(self._like) | fields))


class Versions:
    """The predictions of a space's build-ups. Version n has the faces 2 n and 2 n + 1."""

    def __init__(self, buildups: Sequence[Buildup], uncovered: bool) -> None:
        self._buildups, self._uncovered = buildups, uncovered
        self.elements, self.faces = _Table[Element](), _Table[Face]()
        self.screed_base, self.extrapolation, self.weaker_face = (
            np.empty(0),
            np.empty(0),
            np.empty(0, dtype=int),
        )

    def update(self) -> "Versions":
        if new := self._buildups[len(self.screed_base) :]:
            new = list(map(floating.uncovered, new)) if self._uncovered else new
            element = predict_all(new)
            self.elements.extend(element)
            sides, count = stack([element.first, element.last]), np.arange(2 * len(new))
            self.faces.extend(take(sides, (count % 2, count // 2)))
            first, last = sides.R / 2 + sides.delta_R
            difference = (first - last)[:, 3:19].mean(axis=1)
            self.weaker_face = np.append(
                self.weaker_face, np.where(abs(difference) < 0.05, -1, difference > 0)
            )
            self.screed_base = np.append(self.screed_base, list(map(paths.screed_edge_base, new)))
            self.extrapolation = np.append(self.extrapolation, element.extrapolation)
        return self

    def separating(self, versions: Vectors, turned: Vectors) -> Element:
        first, last = self.faces[2 * versions + turned], self.faces[2 * versions + 1 - turned]
        return replace(self.elements[versions], first=first, last=last)


@dataclass(frozen=True, eq=False)
class Modelled:
    """A pair, and by flank the axis of its junction. A wall `may_turn` unless the plan says how it stands."""

    key: str
    pair: Pair
    sizes: Layout
    junctions: tuple[int, ...]
    may_turn: bool
    flanks_may_turn: tuple[tuple[bool, bool], ...]


class _End(NamedTuple):
    """A flank's face in one room: the side of its build-up, or else of the separating element."""

    axis: int
    side: int
    may_turn: bool
    runs_on: bool


def _ends(space: Space, flank: Flank, runs_on: str, may_turn: tuple[bool, bool]) -> tuple[int, ...]:
    keys = flank.buildup, flank.receiver_buildup or flank.buildup
    flips = flank.flip, flank.flip if flank.receiver_flip is None else flank.receiver_flip
    source, receiver = (
        _End(space.axis_of[key], int((flank.position == "floor") == flip), turns, runs_on == room)
        for key, flip, turns, room in zip(keys, flips, may_turn, ("source", "receiver"), strict=True)
    )
    return (*source, *receiver)


class Batch(Transmission):
    """Takes paths that are worked out already, and adds them up as any `Transmission` does.

    `left` is the share of each wall that its openings leave, and `openings` what they let through.
    """

    def __init__(self, fields: dict[str, Any], left: Array, openings: Array) -> None:
        vars(self).update(fields)
        self.left, self._wall, self._doors = left, fields["_wall"] * left, openings
        self._sum(back=False)

    def _by_pair(self, rows: Array) -> Array:
        total, counts = np.zeros((len(self._area), *rows.shape[1:])), np.diff(self.starts)
        if len(rows):
            total[counts > 0] = np.add.reduceat(rows, np.array(self.starts[:-1])[counts > 0])
        return total


class Paths:
    """Each case of each flank is a row. Without `sigmas`, what only the uncertainty needs is left out."""

    def __init__(self, space: Space, pairs: Sequence[Modelled], sigmas: bool) -> None:
        self.space, self.pairs, self._sigmas = space, pairs, sigmas
        self.versions = functools.cache(lambda uncovered: Versions(space.versions, uncovered))
        self._cases: list[tuple[Modelled, int, Layout]] = []
        rows, shares, starts = [], [], [0]
        for one in pairs:
            for index, flank in enumerate(one.pair.flanks):
                for number, (share, case) in enumerate(one.sizes._cases(index)):
                    ends = _ends(space, flank, case.spans[index].runs_on, one.flanks_may_turn[index])
                    rows.append((one.junctions[index], number, *ends))
                    shares.append(share)
                    self._cases.append((one, index, case))
            starts.append(len(rows))
        self._rows = np.array(rows, dtype=np.intp).reshape(-1, 2 + 2 * len(_End._fields))
        self._shares, self._starts = np.array(shares), np.array(starts)
        self.separating = np.array([space.axis_of[one.pair.separating] for one in pairs], dtype=np.intp)
        self._sizes = np.array(
            [
                (
                    one.sizes.area,
                    one.sizes.perimeter,
                    one.pair.arrangement == "stacked",
                    one.pair.in_situ_correction,
                )
                for one in pairs
            ]
        )
        self._edges = _Table[Edge]()
        self._edge_numbers: dict[tuple[int, int], int] = {}
        self._flank = functools.cache(self._changed_flank)

    def _changed_flank(self, one: Modelled, index: int, value: int) -> Flank | None:
        if not value:
            return None
        dial = self.space.dials[one.junctions[index]]
        if dial.sort == "flanks":
            return dial.values[value].get(index)
        return variables.built(self.space.design, one.key, index, dial.values[value])

    def _edge(self, rows: Vectors, values: Vectors) -> Edge:
        keys, numbers, new = list(zip(rows.tolist(), values.tolist(), strict=True)), self._edge_numbers, []
        for row, value in keys:
            if (row, value) not in numbers:
                numbers[row, value] = len(numbers)
                one, index, case = self._cases[row]
                new.append(edge_of(one.pair, case, index, self._flank(one, index, value)))
        if new:
            self._edges.extend(stack(new))
        return self._edges[np.array([numbers[key] for key in keys])]

    def _over(self, table: Versions, rows: Vectors, keys: Vectors) -> dict[str, Array]:
        """`keys` has each row's junction value, the separating element's first face and its own two."""
        size = len(table.faces.rows)
        _, kinds = np.unique((keys[:, 1] * size + keys[:, 2]) * size + keys[:, 3], return_inverse=True)
        whole = (kinds * len(self._rows) + rows) * (keys[:, 0].max() + 1) + keys[:, 0]
        _, chosen, places = np.unique(whole, return_index=True, return_inverse=True)
        values, first, sources, receivers = keys[chosen].T
        edge, separating = self._edge(rows[chosen], values), table.separating(first // 2, first % 2)
        source, receiver = table.faces[sources], table.faces[receivers]
        found, back = paths._both_ways(separating, source, receiver, edge, table.screed_base[first // 2])
        R, Ln, Ln_back = (
            np.stack([np.broadcast_to(path, (len(chosen), len(BANDS))) for path in spectra], axis=1)
            for spectra in (found.R, found.Ln, back)
        )
        share = self._shares[rows[chosen]]
        over = {
            name: energy(level) * share[:, None, None]
            for name, level in (("airborne", -R), ("impact", Ln), ("impact_back", Ln_back))
        }
        if self._sigmas:
            german = german_method.flank_energy(separating.first, receiver, edge, Ln[:, 2], Ln[:, 3])
            timber = source.solid_timber * receiver.solid_timber * separating.first.solid_timber
            stretched = (timber == 0)[:, None] & (edge.sigma_dB > SIGMA_MEASURED_DB)
            over |= {
                "german": german * share,
                "sigma_K": np.where(stretched, SIGMA_CAUTIOUS_DB, edge.sigma_dB),
            }
        return {name: values[places] for name, values in over.items()}

    def fields(self, pairs: Vectors, vectors: Vectors, turned: Vectors, uncovered: bool) -> dict[str, Any]:
        """Those of a `Batch` of each pair in its own state, as if it had no openings."""
        table, each = self.versions(uncovered).update(), np.arange(len(pairs))
        counts = self._starts[pairs + 1] - self._starts[pairs]
        starts, owner = np.concatenate(([0], np.cumsum(counts))), np.repeat(each, counts)
        rows = np.arange(len(owner)) + (self._starts[pairs] - starts[:-1])[owner]
        versions = vectors[each, self.separating[pairs]]
        first = (2 * versions + turned)[owner]
        junction, case, *ends = self._rows[rows].T
        faces, flanks = [], []
        for number, (axis, side, may_turn, runs_on) in enumerate((ends[:4], ends[4:])):
            flanks.append(version := vectors[owner, axis])
            side = np.where(may_turn & (version != axis), table.weaker_face[version] != 0, side)
            faces.append(np.where(runs_on, first ^ number, 2 * version + side))
        over: dict[str, Array] = dict.fromkeys(
            ("airborne", "impact", "impact_back"), np.empty((0, 4, len(BANDS)))
        )
        over |= {"airborne": over["impact"][:, :3], "german": np.empty(0), "sigma_K": np.empty((0, 3))}
        over["sigmas"] = np.empty((0, 4))
        if len(rows):
            over = self._over(table, rows, np.column_stack([vectors[owner, junction], first, *faces]))
            if self._sigmas:
                both = table.elements[np.concatenate(flanks)]
                over["sigmas"] = np.nan_to_num([both.sigma_R_dB, both.sigma_Ln_dB]).reshape(4, -1).T
                over["sigma_K"] = over["sigma_K"][np.arange(len(rows)) - case]
        separating = table.separating(versions, turned)
        area, perimeter, stacked, in_situ = self._sizes[pairs].T
        R, Ln = paths.direct_path(separating, area, perimeter, stacked, in_situ)
        return {
            "_layouts": [self.pairs[number].sizes for number in pairs.tolist()],
            "separating": separating,
            "starts": starts,
            "owner": owner,
            "_area": area,
            "_stacked": stacked > 0,
            "_wall": energy(-R),
            "_Ln": Ln,
            "_screed_base": table.screed_base[versions],
            "_over": SimpleNamespace(**over),
        }
