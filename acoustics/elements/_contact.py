"""Layers in contact: which of them act as one, told by their properties and not by their names.

Every function here is smooth, and every number in it is assumed.
"""

import itertools

from acoustics.elements._traits import TRAITS, Traits
from acoustics.elements.parts import Layers, Part, Sort, Value, _step, least, most

# Layers whose density and modulus differ by this much, as a root sum of squared shares, are half alike.
_HALF_ALIKE = 0.3
# Boards thicker than this are laid as several sheets, which slide on each other. Going by the total
# thickness makes two touching halves, a count of two and the whole layer one and the same.
_THICKEST_SHEET_M, _THICKEST_WOOD_SHEET_M = 0.016, 0.025
# Nobody stacks boards as thick or as dense as this: such a layer is of one piece.
_MASSIVE_M, _CAST_KG_M3 = 0.085, 1500.0
# Between the moduli of ballast and of the softest boards.
_LIMP_PA = 0.7e9


def likeness(first: tuple[Sort, Part], second: tuple[Sort, Part]) -> Value:
    """1 for two pieces of one material, falling to 0 as their density and modulus part."""
    (one_sort, one), (other_sort, other) = first, second
    if TRAITS[one_sort.material][1:] != TRAITS[other_sort.material][1:]:
        return 0.0
    densities, moduli = one.mass * other.thickness / (other.mass * one.thickness), one.modulus / other.modulus
    distance = densities + 1 / densities + moduli + 1 / moduli - 4
    return 1 / (1 + (distance / _HALF_ALIKE**2) ** 4)


def runs(layers: Layers) -> list[tuple[Value, Value]]:
    """By layer, the thickness of the run of like layers that it belongs to, and that run's stated plies."""
    found = [(part.thickness, part.plies) for _, part in layers]
    links = [likeness(*pair) for pair in itertools.pairwise(layers)]
    for start, (_, part) in enumerate(layers):
        joined = 1.0
        for end in range(start + 1, len(layers)):
            joined, other = joined * links[end - 1], layers[end][1]
            for index, added in ((start, other), (end, part)):
                run, plies = found[index]
                found[index] = (run + joined * added.thickness, most(plies, added.plies * (joined > 0)))
    return found


def unlike_share(layers: Layers) -> Value:
    """The chance that two grams of a leaf belong to unlike layers."""
    pairs = itertools.combinations(layers, 2)
    unlike = sum(2 * one[1].mass * other[1].mass * (1 - likeness(one, other)) for one, other in pairs)
    return unlike / sum(part.mass for _, part in layers) ** 2


def sheet_thickness(traits: Traits, part: Part, run: Value) -> Value:
    """The thickness that bends as one piece, in a run of like layers."""
    if traits.form == "panel":
        return run
    sheet = least(run, _THICKEST_SHEET_M if traits.grain == 1 else _THICKEST_WOOD_SHEET_M)
    stacked = (1 - _step(run, _MASSIVE_M, 8)) * (1 - _step(part.mass / part.thickness, _CAST_KG_M3, 12))
    return run * (sheet / run) ** stacked


def limpness(part: Part) -> Value:
    """1 for ballast and membranes, which only lie on a leaf and damp it, and 0 for boards and slabs."""
    return 1 - _step(part.modulus, _LIMP_PA, 4)


def cast_mass(layers: Layers) -> Value:
    """The mass in kg/m² that is as dense and stiff as a wet screed, and has no open joints."""
    return sum(
        part.mass * _step(part.mass / part.thickness, _CAST_KG_M3, 12) * (1 - limpness(part))
        for sort, part in layers
        if not TRAITS[sort.material].open_joints
    )
