"""Exploring a space of candidates, and its trade-off front."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import Array
from acoustics.search.space import Candidates, Space

MAX_CANDIDATES = 150_000
_CHUNK = 4096
_ROUNDS, _STARTS = 8, 12


@dataclass(frozen=True, eq=False)
class Scored:
    """Candidates with, in `values`, their changes, added thickness, added mass, surplus and extrapolation."""

    candidates: Candidates
    values: Array

    def __getitem__(self, rows: NDArray[np.intp] | NDArray[np.bool_]) -> "Scored":
        return Scored(self.candidates[rows], self.values[rows])

    def __len__(self) -> int:
        return len(self.candidates)


CHANGES, THICKNESS, MASS, SURPLUS, EXTRAPOLATION = range(5)


def _scored(space: Space, candidates: Candidates) -> Scored:
    costs = np.array([cost[candidates[:, axis]] for axis, cost in enumerate(space.costs)])
    chunks = [space.surplus(candidates[at : at + _CHUNK]) for at in range(0, len(candidates), _CHUNK)]
    surplus = np.nan_to_num(np.concatenate([np.empty(0), *chunks]), nan=-np.inf)
    return Scored(
        candidates, np.column_stack([costs[..., :3].sum(axis=0).round(4), surplus, costs[..., 3].max(axis=0)])
    )


def _distinct(candidates: Candidates) -> NDArray[np.intp]:
    """The rows that are the first of their kind."""
    keys = np.ascontiguousarray(candidates).view(f"V{candidates.itemsize * candidates.shape[1]}")
    return np.sort(np.unique(keys[:, 0], return_index=True)[1])


def _with_few_changes(space: Space, choices: list[NDArray[np.intp]], budget: int) -> Candidates:
    """Every candidate with up to some number of changes: the largest number whose candidates fit the
    budget.
    """
    counts = [space.costs[axis][chosen, CHANGES].astype(int) for axis, chosen in enumerate(choices)]
    by_changes = np.ones(1)
    for count in counts:
        by_changes = np.convolve(by_changes, np.bincount(count))
    most = max(int((np.cumsum(by_changes) <= budget).sum()) - 1, 1)
    found, total = np.zeros((1, 0), dtype=np.intp), np.zeros(1, dtype=int)
    for chosen, count in zip(choices, counts, strict=True):
        rows, columns = np.nonzero(total[:, None] + count <= most)
        found, total = np.column_stack([found[rows], chosen[columns]]), total[rows] + count[columns]
    return found


def _neighbours(starts: Candidates, choices: list[NDArray[np.intp]]) -> Candidates:
    found = []
    for axis, chosen in enumerate(choices):
        varied = np.repeat(starts, len(chosen), axis=0)
        varied[:, axis] = np.tile(chosen, len(starts))
        found.append(varied)
    return np.concatenate(found)


def explore(space: Space, margin_dB: float, budget: int = MAX_CANDIDATES) -> Scored:
    """Every candidate within the caps, if the budget allows.

    Otherwise all with few changes, a seeded sample of the rest, then repeatedly the best ones' neighbours.
    """
    choices = [np.flatnonzero(space.fits), *(np.arange(len(axis)) for axis in space.axes[1:])]
    if math.prod(map(len, choices)) <= budget:
        return _scored(
            space, np.stack(np.meshgrid(*choices, indexing="ij"), axis=-1).reshape(-1, len(choices))
        )
    few, random = _with_few_changes(space, choices, budget * 6 // 10), np.random.default_rng(0)
    sample = np.column_stack(
        [random.choice(chosen, max(budget * 8 // 10 - len(few), 1)) for chosen in choices]
    )
    start = np.concatenate([few, sample])
    scored = _scored(space, start[_distinct(start)])
    for _ in range(_ROUNDS):
        shortfall = np.maximum(margin_dB - scored.values[:, SURPLUS], 0)
        best = [
            np.lexsort((scored.values[:, CHANGES], scored.values[:, aim], shortfall))[: _STARTS // 3]
            for aim in (CHANGES, THICKNESS, MASS)
        ]
        everything = np.concatenate(
            [scored.candidates, _neighbours(scored.candidates[np.concatenate(best)], choices)]
        )
        new = _scored(space, everything[_distinct(everything)[len(scored) : budget]])
        if not len(new):
            break
        scored = Scored(
            np.concatenate([scored.candidates, new.candidates]), np.concatenate([scored.values, new.values])
        )
    return scored


def front(scored: Scored) -> Scored:
    """The candidates that no other beats on changes, thickness, mass and surplus at once; one of each tie."""
    aims = scored.values[:, :4] * (1, 1, 1, -1)
    order = np.lexsort((scored.values[:, EXTRAPOLATION], *aims.T[::-1]))
    kept, aims = [], aims[order]
    while len(order):
        kept.append(order[0])
        unbeaten = (aims < aims[0]).any(axis=1)
        order, aims = order[unbeaten], aims[unbeaten]
    return scored[np.array(kept, dtype=np.intp)]
