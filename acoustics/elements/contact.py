"""Layers in contact: which of them act as one, told by their properties and not by their names.

Every function here is smooth, and every number in it is assumed.
"""

import itertools

from acoustics.elements.arithmetic import Value, least, most, smooth_step
from acoustics.elements.parts import Layers, Part, Sort
from acoustics.elements.traits import TRAITS, Traits

# Layers whose density and modulus differ by this much, as a root sum of squared shares, are half alike.
_HALF_ALIKE = 0.3
# Boards thicker than this are laid as several sheets, which slide on each other. Going by the total
# thickness makes two touching halves, a count of two and the whole layer one and the same.
_THICKEST_SHEET_M, _THICKEST_WOOD_SHEET_M = 0.016, 0.025
# Nobody stacks boards as thick as this, or as dense and as stiff as that: such a layer is of one piece.
_MASSIVE_M, CAST_KG_M3, _CAST_PA = 0.085, 1400.0, 6e9
# Between the moduli of ballast and of the softest boards.
_LIMP_PA = 0.7e9


def likeness(first: tuple[Sort, Part], second: tuple[Sort, Part]) -> Value:
    """1 for two pieces of one material, falling to 0 as their density and modulus part."""
    (sort, part), (other_sort, other) = first, second
    if TRAITS[sort.material][1:] != TRAITS[other_sort.material][1:] or sort.glued or other_sort.glued:
        return 0.0
    densities, moduli = (
        part.mass * other.thickness / (other.mass * part.thickness),
        part.modulus / other.modulus,
    )
    distance = densities + 1 / densities + moduli + 1 / moduli - 4
    return 1 / (1 + (distance / _HALF_ALIKE**2) ** 4)


def runs(layers: Layers) -> list[tuple[Value, Value]]:
    """By layer, the thickness of the run of like layers that it belongs to, and that run's stated plies."""
    found = [(part.thickness, part.plies) for _, part in layers]
    if len(layers) == 1:
        return found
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
    """The chance that two grams of a leaf belong to unlike layers that are not bonded to each other."""
    unlike = 0.0
    for (start, first), (end, second) in itertools.combinations(enumerate(layers), 2):
        between = (sort.bonded or TRAITS[sort.material].form == "foil" for sort, _ in layers[start + 1 : end])
        if not (first[0].bonded and all(between)):
            unlike = unlike + 2 * first[1].mass * second[1].mass * (1 - likeness(first, second))
    return unlike / sum(part.mass for _, part in layers) ** 2


def sheet_thickness(traits: Traits, part: Part, run: Value) -> Value:
    """The thickness that bends as one piece, in a run of like layers."""
    if traits.form == "panel":
        return run
    sheet = least(run, _THICKEST_SHEET_M if traits.grain == 1 else _THICKEST_WOOD_SHEET_M)
    return run * (sheet / run) ** (1 - massiveness(part, run))


def massiveness(part: Part, run: Value) -> Value:
    """1 for a layer that is too thick or too dense to be a stack of boards."""
    return 1 - (1 - smooth_step(run, _MASSIVE_M, 8)) * (1 - _cast(part))


def _cast(part: Part) -> Value:
    """1 for a layer that is as dense and as stiff as a wet screed."""
    return smooth_step(part.mass / part.thickness, CAST_KG_M3, 12) * smooth_step(part.modulus, _CAST_PA, 6)


def limpness(part: Part) -> Value:
    """1 for ballast and membranes, which only lie on a leaf and damp it, and 0 for boards and slabs."""
    return 1 - smooth_step(part.modulus, _LIMP_PA, 4)


def cast_mass(layers: Layers) -> Value:
    """The mass in kg/m² that is as dense and stiff as a wet screed, and has no open joints."""
    return sum(
        part.mass * _cast(part)
        for sort, part in layers
        if not TRAITS[sort.material].open_joints and not sort.glued
    )
