"""The steps that a search over a whole project can take.

A state is a set of steps. As a vector it has one number for each axis: first the version of each build-up,
then a zero for whatever cannot change, then the value of each variable.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from acoustics.design.design import Design
from acoustics.elements.buildup import MAX_LAYERS, Buildup
from acoustics.elements.parts import TIMBER
from acoustics.language import say
from acoustics.search.anatomy import Anatomy
from acoustics.search.improvements import improvements, lining_cavity, named
from acoustics.search.moves import Freedom, Move, applied
from acoustics.search.project.variables import Variable, Variables, is_special

State = frozenset[int]
Vectors = NDArray[np.intp]

# The two columns of a shortfall: against the limits that decide the verdict, and those shown beside them.
DECIDING, BESIDE = 0, 1
# What an opening without a rating falls short by: more than any rated one does.
UNRATED_DB = 100.0

_DOUBLE_WALL_CAVITY_MM = 60
_SPECIAL = "special"


@dataclass(frozen=True, eq=False)
class Step:
    """One change: moves on a build-up, or values for variables. Steps that share a slot exclude each other.

    `effort` tells the plainer of two steps that add nothing, and `hides` are the timber faces that it covers.
    """

    slots: frozenset[str]
    axes: tuple[int, ...]
    values: tuple[int, ...] = ()
    moves: tuple[Move, ...] = ()
    text: str = ""
    needs: str = ""
    thickness_mm: float = 0.0
    mass_kg_m2: float = 0.0
    effort: float = 0.0
    last_resort: bool = False
    at_junctions: bool = False
    hides: frozenset[str] = field(default_factory=frozenset)


def timber_faces(buildup: Buildup) -> set[str]:
    """The sides on which a solid timber panel looks into a room. A floor is not walked on bare."""
    sides = Anatomy(buildup).sides if buildup.layers else []
    return {side.name for side in sides if buildup.layers[side.surface].material in TIMBER}


def _second_panel(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    """It is the usual party wall, and the one way to keep timber on both sides."""
    if anatomy.buildup.use == "wall" and len(anatomy.panels) == 1 and not anatomy.cores:
        index = anatomy.panels[0]
        panel, cavity = anatomy.buildup.layers[index], lining_cavity("none", _DOUBLE_WALL_CAVITY_MM, freedom)
        text = say(
            "make it a double wall: a second {panel} panel, {gap:g} mm away{filled}, with no ties",
            panel=named(panel),
            gap=cavity.thickness_mm,
            filled=say(" over a filled cavity") if cavity.fill else "",
        )

        yield Move("panel", text, {index: (panel, cavity, panel)})


def _moves(key: str, buildup: Buildup, freedom: Freedom) -> Iterator[tuple[str, tuple[Move, ...]]]:
    """What is done to each side of a wall can be done to both as one change."""
    anatomy = Anatomy(buildup)
    moves = itertools.chain(improvements(anatomy, freedom), _second_panel(anatomy, freedom))
    alike: dict[str, list[Move]] = defaultdict(list)
    for move in moves:
        if freedom.allows(key, move):
            text = move.text
            if buildup.use == "wall":
                for side in anatomy.sides:
                    text = text.replace(side.where, say(" on both sides"))
            alike[text].append(move)
    for text, both in alike.items():
        yield from ((move.text, (move,)) for move in both)
        if len(both) == 2 and both[0].slot != both[1].slot:
            yield text, tuple(both)


def _effort(variable: Variable, value: int) -> float:
    if variable.sort != "detail":
        return value
    old, new = variable.values[0], variable.values[value]
    return (old.through != new.through) + (old.bearing != new.bearing) * (1.1 + (new.bearing == "both"))


class Space:
    """`capped` are the build-ups for which the caps on thickness and mass hold."""

    def __init__(self, design: Design, freedom: Freedom) -> None:
        self.design, self.freedom = design, freedom
        self.keys = list(design.buildups)
        self.axis_of = {key: axis for axis, key in enumerate(self.keys)}
        self.versions: list[Buildup] = list(design.buildups.values())
        self.fixed = len(self.keys)
        self.variables = Variables(design, self.fixed + 1)
        self.capped = {self.axis_of[pair.separating] for pair in design.whole.pairs.values()}
        self.steps: list[Step] = []
        self._version: dict[State, int | None] = {}

    def gather_steps(self, axes: Iterable[int]) -> None:
        """Once all variables are made, for the axes on which anything that is judged depends."""
        families: dict[tuple[str, str, str], dict[int, int]] = defaultdict(dict)
        for axis in sorted(set(axes)):
            if axis < self.fixed and self.versions[axis].layers:
                self.steps += self._of_buildup(axis)
            elif axis > self.fixed:
                variable = self.variables[axis]
                for value in range(1, len(variable.values)):
                    # Openings go to their best at once, and are brought down one by one at the end.
                    labels = [variable.labels[value]]
                    if variable.sort == "opening":
                        labels = [_SPECIAL] if is_special(variable, value) else ["usual", _SPECIAL]
                    for label in labels:
                        families[variable.sort, variable.family, label][axis] = value
        for (sort, family, label), values in families.items():
            effort = max(_effort(self.variables[axis], value) for axis, value in values.items())
            slots = frozenset({f"{sort}: {family}"})
            self.steps.append(
                Step(
                    slots,
                    tuple(values),
                    tuple(values.values()),
                    effort=effort,
                    last_resort=label == _SPECIAL,
                    at_junctions=sort != "opening",
                )
            )
        self.start = np.zeros(self.fixed + 1 + len(self.variables.all), dtype=np.intp)
        self.start[: self.fixed] = range(self.fixed)

    def _of_buildup(self, axis: int) -> Iterator[Step]:
        key, buildup = self.keys[axis], self.versions[axis]
        timber = timber_faces(buildup)
        for text, moves in _moves(key, buildup, self.freedom):
            try:
                changed = applied(buildup, moves)
            except ValueError:  # too many layers
                continue
            slots = [*(move.slot for move in moves), *(index for move in moves for index in move.replaced)]
            yield Step(
                frozenset(f"{axis}/{slot}" for slot in slots),
                (axis,),
                moves=moves,
                text=text,
                needs=moves[0].needs and f"{axis}/{moves[0].needs}",
                thickness_mm=changed.thickness_mm - buildup.thickness_mm,
                mass_kg_m2=changed.mass_kg_m2 - buildup.mass_kg_m2,
                hides=frozenset(timber & {move.covers for move in moves}),
            )

    def with_step(self, state: State, number: int) -> State:
        slots = self.steps[number].slots
        return frozenset([number, *(step for step in state if slots.isdisjoint(self.steps[step].slots))])

    def without(self, state: State, *numbers: int) -> State:
        """Also without the steps that need these."""
        left = state.difference(numbers)
        slots = {"", *(slot for step in left for slot in self.steps[step].slots)}
        return frozenset(step for step in left if self.steps[step].needs in slots)

    def _version_of(self, axis: int, numbers: State) -> int | None:
        if numbers not in self._version:
            self._version[numbers] = None
            moves = [move for number in sorted(numbers) for move in self.steps[number].moves]
            old = self.versions[axis]
            added = sum(len(new) for move in moves for new in move.inserted.values())
            added += sum(len(new) - 1 for move in moves for new in move.replaced.values())
            if self.without(numbers) == numbers and len(old.layers) + added <= MAX_LAYERS:
                new = applied(old, moves)
                if axis not in self.capped or self.freedom.fits(new):
                    self._version[numbers] = len(self.versions)
                    self.versions.append(new)
        return self._version[numbers]

    def vector(self, state: State) -> Vectors | None:
        """None where the steps do not go together, or break a cap."""
        vector, moved = self.start.copy(), defaultdict(list)
        for number in state:
            step = self.steps[number]
            if step.moves:
                moved[step.axes[0]].append(number)
            elif len(step.axes) == 1:
                vector[step.axes[0]] = step.values[0]
            else:
                vector[list(step.axes)] = step.values
        for axis, numbers in moved.items():
            if (version := self._version_of(axis, frozenset(numbers))) is None:
                return None
            vector[axis] = version
        return vector

    def possible(self, states: Iterable[State]) -> tuple[list[State], Vectors]:
        found = {state: vector for state in states if (vector := self.vector(state)) is not None}
        return list(found), np.array(list(found.values()), dtype=np.intp).reshape(-1, len(self.start))
