"""All that a search can make pass, as numbered items: first pairs, then the façades of rooms."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from acoustics.bands import Array
from acoustics.design.alike import Alike, Subject
from acoustics.search.project.facades import Facades
from acoustics.search.project.pairs import Pairs
from acoustics.search.project.space import Space, Vectors

_AT_ONCE, _HARM_WEIGHT, _TINY = 400, 5, 1e-6

# An item, and the values that a state has on the axes that the item rests on.
_Trial = tuple[int, tuple[int, ...]]


class Goals:
    """`allowed` is what each item may fall short by: zero, unless it is left as it is.

    `work` counts what has been judged, in units of one pair in a batch.
    `alive` is called before each batch, and may raise to stop the search.
    """

    def __init__(self, space: Space, groups: Sequence[Alike], alive: Callable[[], None]) -> None:
        self.space, self._alive = space, alive
        self.pairs = Pairs(space, [group for group in groups if group.kind.name == "pairs"])
        facades = Facades(space, [group for group in groups if group.kind.name == "facades"])
        self._models: dict[str, Pairs | Facades] = {"pairs": self.pairs, "facades": facades}
        # For each item, the model that judges it and its number there.
        self._homes: list[tuple[Pairs | Facades, int]] = []
        self.item_of: dict[Subject, int] = {}
        for name, model in self._models.items():
            for number, keys in enumerate(model.keys):
                self.item_of |= {(name, key): len(self._homes) for key in keys}
                self._homes.append((model, number))
        self.axes = [model.axes[number] for model, number in self._homes]
        self.every = list(range(len(self.axes)))
        self.items_on: dict[int, list[int]] = defaultdict(list)
        for item, axes in enumerate(self.axes):
            for axis in axes:
                self.items_on[axis].append(item)
        space.gather_steps(self.items_on)
        self.work = 0
        self.tried: set[int] = set()
        self._known: list[dict[tuple[int, ...], tuple[float, float]]] = [{} for _ in self.axes]
        self.at_first = self.shortfalls(self.every, space.start[None])[0]
        self.allowed = np.zeros(self.at_first.shape)

    def similarity(self, item: int) -> object:
        """Items for which this is equal tend to need the same changes."""
        model, number = self._homes[item]
        return model.similarity(number)

    def tighten(self, items: Iterable[int], by_dB: float = 1) -> None:
        """Ask more of these pairs than their limits do."""
        for item in items:
            self.pairs.tighten(item, by_dB)
            self._known[item].clear()

    def _judge(self, new: dict[_Trial, Vectors]) -> None:
        for model in self._models.values():
            own = [trial for trial in new if self._homes[trial[0]][0] is model]
            for start in range(0, len(own), _AT_ONCE):
                self._alive()
                trials = own[start : start + _AT_ONCE]
                numbers = np.array([self._homes[item][1] for item, _ in trials])
                shortfalls = model.shortfalls(numbers, np.array([new[trial] for trial in trials]))
                self.work += model.work_per_item * len(trials) + model.work_per_batch
                for (item, values), shortfall in zip(trials, shortfalls.tolist(), strict=True):
                    self._known[item][values] = tuple(shortfall)

    def shortfalls(self, items: Sequence[int], vectors: Vectors) -> Array:
        """By state, item and column."""
        self.tried.update(hash(vector.tobytes()) for vector in vectors)
        values_of = {item: list(map(tuple, vectors[:, self.axes[item]].tolist())) for item in items}
        self._judge(
            {
                (item, values): vectors[row]
                for item, by_state in values_of.items()
                for row, values in enumerate(by_state)
                if values not in self._known[item]
            }
        )
        by_item = [[self._known[item][values] for values in values_of[item]] for item in items]
        return np.array(by_item).reshape(len(items), len(vectors), 2).swapaxes(0, 1)

    def excess(self, items: Sequence[int], vectors: Vectors) -> Array:
        """By state and item: what it falls short by beyond what is allowed. Harm weighs far more."""
        short, allowed = self.shortfalls(items, vectors), self.allowed[list(items)]
        over = np.maximum(short - allowed - _TINY, 0)
        harm = np.maximum(short - np.maximum(allowed, self.at_first[list(items)]) - _TINY, 0)
        return (over + _HARM_WEIGHT * harm).sum(axis=-1)

    def any_to_fix(self) -> bool:
        return bool(self.excess(self.every, self.space.start[None]).any())
