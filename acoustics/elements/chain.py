"""Airborne sound through leaves and gaps in a row: a chain of masses and springs."""

from collections.abc import Sequence

import numpy as np

from acoustics.bands import Array
from acoustics.elements.buildup import Use
from acoustics.elements.constants import Constants
from acoustics.elements.gap import Gap, air_gap, fibre_passage, solid_gap
from acoustics.elements.leaf import MASS_LAW, Leaf, leaf_of
from acoustics.elements.parts import Layers, Part, Value
from acoustics.elements.stack import Group, Plan


class Chain:
    """The leaves and gaps of a plan with numbers in them, and what any run of them transmits."""

    def __init__(self, plan: Plan, parts: Sequence[Part], constants: Constants, use: Use = "floor") -> None:
        self.plan, self.parts, self.constants, self.use = plan, parts, constants, use
        self.leaves: list[Leaf] = [self._leaf(number) for number in range(len(plan.leaves))]
        self.gaps: dict[int, Gap] = {number: self._gap(number) for number in range(1, len(self.leaves))}
        self._sealed: dict[tuple[int, int], Array] = {}

    def layers(self, group: Group) -> Layers:
        return [(self.plan.sorts[index], self.parts[index]) for index in group]

    def _leaf(self, number: int) -> Leaf:
        boards = [self.parts[index].mass for index in self.plan.carried[number]]
        carried = self.constants.layer_mass_share * sum(boards)
        # Joists move with the deck on them, and ballast with the skin that it lies on.
        carried = carried + sum(self.parts[index].frame_mass for index in self.plan.gaps[number + 1])
        carried = carried + sum(self.parts[index].ballast for index in self.plan.gaps[number])
        return leaf_of(
            self.layers(self.plan.leaves[number]), carried, number in self.plan.bedded, self.constants
        )

    def _gap(self, number: int) -> Gap:
        plan, before, after = self.plan, self.leaves[number - 1], self.leaves[number]
        if plan.has_air(number):
            return air_gap(
                self.layers(plan.gaps[number]), before, after, self.constants, number in plan.open_jointed
            )
        cover = before if number <= plan.first else after if number > plan.last else None
        # Only a floor's layers lie loose, and those in the joint between two structural leaves.
        fixed = cover is not None and self.use != "floor"
        layers = self.layers(plan.gaps[number])
        return solid_gap(layers, before, after, self.constants, plan.is_screwed(number), cover, fixed)

    def sealed(self, first: int, last: int) -> Array:
        """The transmission factor of the leaves `first` to `last` if no air passes round any of them.

        The force that shakes the chain at one end, for unit acceleration of the other, takes the
        place of the mass in the mass law. It is the same from either end.
        """
        if (first, last) not in self._sealed:
            force: Value = self.leaves[first].effective_mass
            motion: Value = 1.0
            law = MASS_LAW
            for number in range(first + 1, last + 1):
                gap = self.gaps[number]
                motion = motion - gap.yielding * force
                force = force + self.leaves[number].effective_mass * motion
                law = law / gap.excess
            squared = force * force if first == last else np.square(np.abs(force))
            self._sealed[first, last] = np.reciprocal(1.0 + law * squared)
        return self._sealed[first, last]

    def transmission(self, first: int, last: int, *, front: bool, back: bool) -> Array:
        """From one structural leaf to another, with or without what lies in front and behind."""
        plan, count = self.plan, len(self.leaves)
        if not (plan.vented or plan.gaps[0] or plan.gaps[-1]):
            return self.sealed(0 if front else first, count - 1 if back else last)
        starts = self._entries(range(first + 1), 0) if front else [(1.0, first)]
        ends = self._entries(range(count, last, -1), 1) if back else [(1.0, last)]
        paths = [a * b * self._through(start, end) for a, start in starts for b, end in ends]
        return sum(paths[1:], paths[0])

    def _entries(self, gaps: range, offset: int) -> list[tuple[Value, int]]:
        """Where sound from outside meets its first leaf, with the share that gets there unhindered."""
        outermost = gaps[0]
        reaching: Value = self._passage(outermost) if self.plan.gaps[outermost] else 1.0
        leaf = outermost - offset
        entries = []
        for gap in gaps[1:]:
            if gap in self.plan.vented:
                leak = 1.0 if gap in self.plan.open_jointed else self.constants.cladding_leak
                entries.append((reaching * (1 - leak), leaf))
                reaching, leaf = reaching * leak * self._passage(gap), gap - offset
        return [*entries, (reaching, leaf)]

    def _through(self, first: int, last: int) -> Array:
        """As `sealed`, but sound passes round the weaker side of a vented gap inside the structure."""
        result = self.sealed(first, last)
        for gap in self.plan.vented:
            if max(first, self.plan.first) < gap <= min(last, self.plan.last):
                stronger = np.minimum(self.sealed(first, gap - 1), self.sealed(gap, last))
                result = result + self.constants.cladding_leak * self._passage(gap) * stronger
        return result

    def _passage(self, gap: int) -> Array:
        # Battens and edges carry a hundredth round even the thickest insulation.
        return 0.99 * fibre_passage(self.layers(self.plan.gaps[gap]), self.constants) + 0.01
