"""All that must pass, as numbered items: first pairs, then the façades of rooms."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from acoustics.bands import Array
from acoustics.design.alike import Alike
from acoustics.design.design import Section
from acoustics.search.project.facades import Facades
from acoustics.search.project.pairs import Pairs
from acoustics.search.project.space import Space, Vectors

# The work of judging a room's façades, and of starting a batch, in units of one pair in a batch.
_FACADE_WORK, _BATCH_WORK = 8, 80
_AT_ONCE, _HARM_WEIGHT, _TINY = 400, 5, 1e-6


class Goals:
    """`allowed` is what each item may fall short by: zero, unless it is left as it is.

    `alive` is called before each batch, and may raise to stop the search.
    """

    def __init__(self, space: Space, groups: Sequence[Alike], alive: Callable[[], None]) -> None:
        self.space, self._alive = space, alive
        self.pairs = Pairs(space, [group for group in groups if group.section == "pairs"])
        self.facades = Facades(space, [group for group in groups if group.section == "facades"])
        self.axes = self.pairs.axes + self.facades.axes
        self.every = list(range(len(self.axes)))
        self.item_of: dict[tuple[Section, str], int] = {}
        for item, keys in enumerate(self.pairs.keys + self.facades.keys):
            section: Section = "pairs" if item < len(self.pairs.keys) else "facades"
            self.item_of |= {(section, key): item for key in keys}
        self.items_on: dict[int, list[int]] = defaultdict(list)
        for item, axes in enumerate(self.axes):
            for axis in axes:
                self.items_on[axis].append(item)
        space.gather_steps(self.items_on)
        self.work = 0
        self.tried: set[int] = set()
        self._known: list[dict[tuple[int, ...], tuple[float, float]]] = [{} for _ in self.axes]
        self.at_first = self.short(self.every, space.start[None])[0]
        self.allowed = np.zeros(self.at_first.shape)

    def kind(self, item: int) -> object:
        """Items of one kind tend to need the same changes."""
        if item >= len(self.pairs.keys):
            return tuple(axis for axis in self.axes[item] if axis < self.space.fixed)
        pair = self.pairs.paths.pairs[item].pair
        return pair.separating, bool(pair.openings)

    def tighten(self, items: Iterable[int], by_dB: float = 1) -> None:
        """Ask more of these pairs than their limits do."""
        for item in items:
            self.pairs.tighten(item, by_dB)
            self._known[item].clear()

    def _learn(self, new: dict[tuple[int, tuple[int, ...]], Vectors]) -> None:
        count = len(self.pairs.keys)
        for model, first, work in ((self.pairs, 0, 1), (self.facades, count, _FACADE_WORK)):
            own = [place for place in new if (place[0] < count) == (model is self.pairs)]
            for places in (own[at : at + _AT_ONCE] for at in range(0, len(own), _AT_ONCE)):
                self._alive()
                numbers = np.array([item - first for item, _ in places])
                found = model.short(numbers, np.array([new[place] for place in places]))
                self.work += work * len(places) + _BATCH_WORK * (model is self.pairs)
                for (item, key), short in zip(places, found.tolist(), strict=True):
                    self._known[item][key] = tuple(short)

    def short(self, items: Sequence[int], vectors: Vectors) -> Array:
        """By state, item and column."""
        self.tried.update(hash(vector.tobytes()) for vector in vectors)
        keys = {item: list(map(tuple, vectors[:, self.axes[item]].tolist())) for item in items}
        self._learn(
            {
                (item, key): vectors[row]
                for item, own in keys.items()
                for row, key in enumerate(own)
                if key not in self._known[item]
            }
        )
        found = [[self._known[item][key] for key in keys[item]] for item in items]
        return np.array(found).reshape(len(items), len(vectors), 2).swapaxes(0, 1)

    def excess(self, items: Sequence[int], vectors: Vectors) -> Array:
        """By state and item: what it falls short by beyond what is allowed. Harm weighs far more."""
        short, allowed = self.short(items, vectors), self.allowed[list(items)]
        over = np.maximum(short - allowed - _TINY, 0)
        harm = np.maximum(short - np.maximum(allowed, self.at_first[list(items)]) - _TINY, 0)
        return (over + _HARM_WEIGHT * harm).sum(axis=-1)

    def any_to_fix(self) -> bool:
        return bool(self.excess(self.every, self.space.start[None]).any())
