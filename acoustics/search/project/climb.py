"""From state to state: add what helps most for its cost, take out what is needless, try without each step.

Only a few items are watched while it climbs. Whichever then turns out to fall short is watched too.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from acoustics.bands import Array
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.language import mark
from acoustics.search.project.goals import Goals
from acoustics.search.project.space import State, Vectors

_LEAST_GAIN_DB = 0.02
_TRIED_ON_ALL_WATCHED = 8
_MOST_STEPS, _ROUNDS, _SECOND_CHANCES = 80, 12, 4


class Aim(NamedTuple):
    """What a change, a millimetre, a kg/m², a covered timber face and a changed junction cost."""

    label: str
    change: float
    mm: float
    kg: float
    hidden: float = 0.0
    junction: float = 0.0


# A few millimetres or kilograms are not worth a further change.
FEWEST = Aim(mark("Fewest changes"), 100, 0.05, 0.1)
THINNEST = Aim(mark("Thinnest"), 6, 1, 0.02)
LIGHTEST = Aim(mark("Lightest"), 6, 0.02, 1)
VISIBLE = Aim(mark("Visible timber"), 100, 0.05, 0.1, 5_000)
SAME_JUNCTIONS = Aim(mark("Junctions as they are"), 100, 0.05, 0.1, junction=5_000)
_ANY_COST = Aim("", 0, 0, 0)
# A build-up far outside the tested ones, or a special product, is taken only where nothing else will do.
_FAR_OUTSIDE_COST, _LAST_RESORT_COST = 20_000, 10_000


class Climber:
    def __init__(self, goals: Goals) -> None:
        self.goals, self.space = goals, goals.space
        self.watched: list[int] = []
        self._amounts = [
            (1 + step.effort / 100, step.thickness_mm, step.mass_kg_m2) for step in self.space.steps
        ]
        self._steps_on: dict[int, list[int]] = defaultdict(list)
        for number, step in enumerate(self.space.steps):
            for axis in step.axes:
                self._steps_on[axis].append(number)

    def _plain_cost(self, state: State, aim: Aim) -> float:
        cost, steps = 0.0, self.space.steps
        for number in state:
            changes, mm, kg = self._amounts[number]
            cost += changes * aim.change + max(mm, 0) * aim.mm + max(kg, 0) * aim.kg
            cost += _LAST_RESORT_COST * steps[number].last_resort + aim.junction * steps[number].at_junctions
        if aim.hidden:
            cost += aim.hidden * len(
                {(steps[step].axes, side) for step in state for side in steps[step].hides}
            )
        return cost

    def _costs(self, states: Sequence[State], vectors: Vectors, aim: Aim) -> Array:
        if aim is _ANY_COST:
            return np.zeros(len(states))
        far = self.goals.pairs.tables.versions().extrapolation >= FAR_OUTSIDE
        newly = far[vectors[:, : self.space.fixed]] & ~far[: self.space.fixed]
        return np.array([self._plain_cost(state, aim) for state in states]) + _FAR_OUTSIDE_COST * newly.sum(
            axis=1
        )

    def cost(self, state: State, aim: Aim) -> float:
        return float(self._costs(*self.space.possible([state]), aim)[0])

    def vector(self, state: State) -> Vectors:
        return self.space.possible([state])[1][0]

    def _excess(self, items: Sequence[int], state: State) -> Array:
        return self.goals.excess(items, self.vector(state)[None])[0]

    def _near(self, state: State, items: Iterable[int], banned: Collection[int]) -> list[State]:
        """One step more, less or other, on anything that these items rest on."""
        axes = {axis for item in items for axis in self.goals.axes[item]}
        numbers = sorted({number for axis in axes for number in self._steps_on[axis]}.difference(banned))
        space = self.space
        return [
            space.without(state, step) if step in state else space.with_step(state, step) for step in numbers
        ]

    def _add(self, state: State, aim: Aim, banned: Collection[int] = (), ceiling: float = math.inf) -> State:
        """Steps until nothing that is watched falls short, or none helps."""
        for _ in range(_MOST_STEPS):
            now = self._excess(self.watched, state)
            if not (failing := [item for item, excess in zip(self.watched, now, strict=True) if excess]):
                break
            near = (
                other
                for other in self._near(state, failing, banned)
                if self._plain_cost(other, aim) < ceiling
            )
            states, vectors = self.space.possible(near)
            if not states:
                break
            left = self.goals.excess(failing, vectors).sum(axis=1)
            price = np.maximum(
                self._costs(states, vectors, aim) - self.cost(state, aim), max(aim.change / 4, 1)
            )
            helping = np.flatnonzero(now.sum() - left > _LEAST_GAIN_DB)
            order = helping[np.argsort((left - now.sum())[helping] / price[helping], kind="stable")]
            for at in range(0, len(order), _TRIED_ON_ALL_WATCHED):
                best = order[at : at + _TRIED_ON_ALL_WATCHED]
                gain = now.sum() - self.goals.excess(self.watched, vectors[best]).sum(axis=1)
                if gain.max() > _LEAST_GAIN_DB:
                    state = states[best[np.argmax(np.where(gain > _LEAST_GAIN_DB, gain / price[best], 0))]]
                    break
            else:
                break
        return state

    def _will_do(self, state: State) -> bool:
        return not self._excess(self.watched, state).any()

    def _cheapest(self, state: State, near: Iterable[State], aim: Aim) -> State | None:
        """The cheapest of these that costs less than the state and will do."""
        now = self.cost(state, aim)
        states, vectors = self.space.possible(
            other for other in near if self._plain_cost(other, aim) < now - 1e-9
        )
        if not states:
            return None
        costs = self._costs(states, vectors, aim)
        costs[self.goals.excess(self.watched, vectors).any(axis=1)] = math.inf
        return states[int(costs.argmin())] if costs.min() < now - 1e-9 else None

    def _pare(self, state: State, aim: Aim) -> State:
        """Without the steps that are not needed, and with the plainest of each that will do."""
        space = self.space
        while True:
            cheaper = self._cheapest(state, (space.without(state, step) for step in sorted(state)), aim)
            if cheaper is None:
                others = (space.with_step(state, step) for step in range(len(space.steps)))
                cheaper = self._cheapest(state, (other for other in others if len(other) <= len(state)), aim)
            if cheaper is None:
                return state
            state = cheaper

    def _watch_more(self, state: State, each: int = 2) -> bool:
        """Some of each kind that fall short and are not watched yet, from the worst to the nearest."""
        excess, kinds = self._excess(self.goals.every, state), defaultdict(list)
        for item in np.argsort(-excess, kind="stable")[: np.count_nonzero(excess)].tolist():
            if item not in self.watched:
                kinds[self.goals.similarity(item)].append(item)
        for items in kinds.values():
            self.watched += [items[at] for at in sorted({at * len(items) // each for at in range(each)})]
        return bool(kinds)

    def strongest(self) -> State:
        """A state in which as much as possible passes. What does not is then only kept from harm."""
        goals, state = self.goals, State()
        for each in (1, 2, 3, 6, 12):
            if not self._watch_more(state, each):
                break
            state = self._add(state, _ANY_COST)
        wanted = goals.allowed.copy()

        def give_up() -> Array:
            short = goals.shortfalls(goals.every, self.vector(state)[None])[0]
            goals.allowed = np.where(short > wanted, goals.at_first, wanted)
            self.watched = [item for item in self.watched if not (goals.allowed[item] > wanted[item]).any()]
            return np.where(short > wanted, short, np.inf)

        # The hopeless may have pulled the state away from what the nearest need.
        short = give_up()
        for place in np.argsort(short, axis=None, kind="stable")[
            : min(np.isfinite(short).sum(), _SECOND_CHANCES)
        ]:
            item, column = divmod(int(place), 2)
            goals.allowed[item, column] = wanted[item, column]
            self.watched = list(dict.fromkeys([*self.watched, item]))
            state = tried if (tried := self.mended(state, _ANY_COST)) is not None else state
            give_up()
        state = tried if (tried := self.mended(state, _ANY_COST)) is not None else state
        goals.allowed = np.maximum(goals.allowed, goals.shortfalls(goals.every, self.vector(state)[None])[0])
        return state

    def mended(self, state: State, aim: Aim) -> State | None:
        """With what it takes for every item, watched or not; None if that is not found."""
        for _ in range(_ROUNDS):
            state = self._add(state, aim)
            if not self._will_do(state):
                return None
            state = state if aim is _ANY_COST else self._pare(state, aim)
            if not self._watch_more(state):
                return state
        return None

    def pared(self, state: State, aim: Aim) -> State:
        """`state` will do for every item, and so does what is left of it."""
        while self._watch_more(less := self._pare(state, aim)):
            pass
        return less

    def _improved(self, state: State, aim: Aim, until: int) -> State:
        """Without each step in turn, then without each two, making up for them in another way."""
        tried: set[tuple[int, ...]] = set()
        while self.goals.work < until:
            steps = sorted(state, key=lambda step: (-self._plain_cost(frozenset({step}), aim), step))
            choices = itertools.chain(zip(steps), itertools.combinations(steps, 2))
            if (dropped := next((choice for choice in choices if choice not in tried), None)) is None:
                break
            tried.add(dropped)
            if self.space.vector(start := self.space.without(state, *dropped)) is None:
                continue
            now = self.cost(state, aim)
            # A dearer step may make others needless.
            other = self._add(
                start, aim, dropped, now + (now % _LAST_RESORT_COST) / 3 + aim.change * (len(dropped) == 1)
            )
            if self._will_do(other) and self.cost(other := self._pare(other, aim), aim) < now:
                state = other
        return state

    def best(self, aim: Aim, known: Sequence[State], work: int) -> State:
        """`known` are states that will do. Improving stops when this much work is done."""
        until = self.goals.work + work
        old = min(known, key=lambda state: self.cost(state, aim))
        new = self._add(State(), aim)
        starts = [self._pare(state, aim) for state in ([old, new] if self._will_do(new) else [old])]
        better = self.mended(
            self._improved(min(starts, key=lambda start: self.cost(start, aim)), aim, until), aim
        )
        if better is None or self.cost(better, aim) > self.cost(old, aim):
            return self.pared(old, aim)
        return better

    def spared(self, state: State) -> Vectors:
        """The state with each door, window, typed junction and override no better than it needs to be."""
        goals, variables, vector = self.goals, self.space.variables, self.vector(state)
        turned = [axis for axis in range(variables.first, len(vector)) if vector[axis]]
        untried = {axis: [0] for axis in turned}
        for axis in turned:
            if variables[axis].sort == "opening":
                untried[axis] += range(vector[axis] - 1, 0, -1)
        while untried:
            # Variables that share no item are tried together. Each then waits, so that all sink alike.
            taken: set[int] = set()
            trial, tried = vector.copy(), []
            for axis in list(untried):
                if taken.isdisjoint(goals.items_on[axis]):
                    taken.update(goals.items_on[axis])
                    untried[axis] = untried.pop(axis)
                    trial[axis] = untried[axis].pop(0)
                    tried.append(axis)
            items = sorted(taken)
            failing = set(itertools.compress(items, goals.excess(items, trial[None])[0]))
            for axis in tried:
                if enough := failing.isdisjoint(goals.items_on[axis]):
                    vector[axis] = trial[axis]
                # It is done once it can be left alone, or can sink no further.
                if not untried[axis] or enough != bool(trial[axis]):
                    del untried[axis]
        return vector
