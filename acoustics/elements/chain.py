"""Airborne sound through leaves and gaps in a row: a chain of masses and springs."""

from collections.abc import Hashable, Sequence

import numpy as np

from acoustics.bands import Array
from acoustics.elements.arithmetic import ARRAY_ONE, Value, smooth_step
from acoustics.elements.buildup import Use
from acoustics.elements.constants import Constants
from acoustics.elements.gap import Gap, air_gap, fibre_passage, solid_gap
from acoustics.elements.leaf import MASS_LAW, Leaf, leaf_of
from acoustics.elements.parts import FIBROUS, Layers, Part
from acoustics.elements.stack import Group, Plan

# Between timber cladding, which has wide openings, and tiles or brick, which lie tight (assumed).
_HEAVY_CLADDING_KG_M2 = 28.0
# The share of the sound that battens and edges carry round even the thickest insulation (assumed).
_ROUND_THE_FIBRES = 0.01
_COMPLEX_ONE = np.array(1 + 0j)


class Chain:
    """The leaves and gaps of a plan with numbers in them, and what any run of them transmits."""

    def __init__(self, plan: Plan, parts: Sequence[Part], constants: Constants, use: Use = "floor") -> None:
        self.plan, self.parts, self.constants, self.use = plan, parts, constants, use
        self._upright = use in ("wall", "external-wall")
        self._alike: dict[Hashable, Leaf] = {}
        self.leaves: list[Leaf] = [self._leaf(number) for number in range(len(plan.leaves))]
        self.gaps: dict[int, Gap] = {number: self._gap(number) for number in range(1, len(self.leaves))}
        self._sealed: dict[tuple[int, int], Array] = {}

    def layers(self, group: Group) -> Layers:
        return [(self.plan.sorts[index], self.parts[index]) for index in group]

    def _leaf(self, number: int) -> Leaf:
        plan, parts, constants = self.plan, self.parts, self.constants
        carried = ballast = 0.0
        for index in plan.carried[number]:
            share = constants.glued_mass_share if self._upright else constants.layer_mass_share
            carried = carried + share * parts[index].mass
        for index, share in plan.fixed_members[number]:
            carried = carried + constants.frame_mass_share * share * parts[index].frame_mass
        for index in plan.ballast_cavities[number]:
            ballast = ballast + parts[index].ballast
        on_joists = 0.0 if self._upright else plan.joist_shares.get(number, 0.0)
        layers, bedded = self.layers(plan.leaves[number]), number in plan.bedded
        key = (*layers, carried, bedded, ballast, on_joists)
        try:  # the two sides of a symmetrical wall are worked out once
            if key not in self._alike:
                self._alike[key] = leaf_of(layers, carried, bedded, constants, ballast, on_joists)
            return self._alike[key]
        except TypeError:  # the columns of a batch make no key
            return leaf_of(layers, carried, bedded, constants, ballast, on_joists)

    def _gap(self, number: int) -> Gap:
        plan, before, after = self.plan, self.leaves[number - 1], self.leaves[number]
        layers, constants, upright = self.layers(plan.gaps[number]), self.constants, self._upright
        if plan.has_air(number):
            return air_gap(layers, before, after, constants, number in plan.open_jointed, upright)
        cover = before if number <= plan.first else after if number > plan.last else None
        if upright and cover is None and any(sort.material in FIBROUS for sort, _ in layers):
            # Nothing loads a board in the joint of a double wall, so the air in its pores is the spring.
            return air_gap(layers, before, after, constants, False, upright, touching=True)
        fixed = cover is not None and self.use != "floor"
        return solid_gap(layers, before, after, constants, plan.is_screwed(number), cover, fixed, upright)

    def sealed(self, first: int, last: int) -> Array:
        """The transmission factor of the leaves `first` to `last` if no air passes round any of them.

        The force that shakes the chain at one end, for unit acceleration of the other, takes the
        place of the mass in the mass law. It is the same from either end.
        """
        if (first, last) not in self._sealed:
            force: Value = self.leaves[first].effective_mass
            motion: Value = _COMPLEX_ONE
            law = MASS_LAW
            for number in range(first + 1, last + 1):
                gap = self.gaps[number]
                motion = motion - gap.yielding * force
                force = force + self.leaves[number].effective_mass * motion
                law = law / gap.excess
            for leaf in self.leaves[first : last + 1]:
                if leaf.excess is not None:
                    law = law / leaf.excess
            squared = force * force if first == last else force.real * force.real + force.imag * force.imag
            self._sealed[first, last] = ARRAY_ONE / (ARRAY_ONE + law * squared)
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
                leak = self._leak(gap, self.leaves[leaf].mass)
                entries.append((reaching * (1 - leak), leaf))
                reaching, leaf = reaching * leak * self._passage(gap), gap - offset
        return [*entries, (reaching, leaf)]

    def _leak(self, gap: int, cover_mass: Value) -> Value:
        """The share of the sound that passes round the cover of a vented gap."""
        if gap in self.plan.open_jointed:
            return 1.0
        heavy = smooth_step(cover_mass, _HEAVY_CLADDING_KG_M2, 8)
        return self.constants.cladding_leak ** (1 - heavy) * self.constants.tile_leak**heavy

    def _through(self, first: int, last: int) -> Array:
        """As `sealed`, but sound passes round the weaker side of a vented gap inside the structure."""
        result = self.sealed(first, last)
        for gap in self.plan.vented:
            if max(first, self.plan.first) < gap <= min(last, self.plan.last):
                stronger = np.minimum(self.sealed(first, gap - 1), self.sealed(gap, last))
                result = result + self.constants.cladding_leak * self._passage(gap) * stronger
        return result

    def _passage(self, gap: int) -> Array:
        fibres = fibre_passage(self.layers(self.plan.gaps[gap]), self.constants)
        return (1 - _ROUND_THE_FIBRES) * fibres + _ROUND_THE_FIBRES
