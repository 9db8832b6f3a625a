"""The bending stiffness of layers in contact: those that slide on each other add, bonded ones act as one."""

import itertools
from typing import NamedTuple

from acoustics.elements import contact
from acoustics.elements.arithmetic import Value, least, most
from acoustics.elements.parts import Layers, Part
from acoustics.elements.traits import TRAITS, Traits

POISSON = 0.3  # assumed
_PLATE = 1 / (1 - POISSON**2)
# CLT that does not state its plies has one for each 33 mm, from three to seven (assumed).
_PLY_M, _FEWEST_PLIES, _MOST_PLIES = 0.033, 3.0, 7.0
# Across its ribs a hollow box shears, and is left with as small a share as glulam (assumed).
_ACROSS_RIBS = TRAITS["glulam"].grain
_CONCRETE_KG_M3, _STIFFEST_CONCRETE_PA = 2400.0, 34e9  # assumed


class Bending(NamedTuple):
    strong: Value  # N m, along the grain or the ribs
    weak: Value  # N m, across them
    loss_factor: Value  # the layers' own, weighted by their stiffness
    timber: Value  # the share of the stiffness that solid timber or a box gives
    massive: Value  # the share that thick mineral slabs give


def cross_stiffness(plies: Value) -> Value:
    """Weak over strong bending stiffness of CLT with n equal plies, the cross-grain share included.

    The cross plies have the share (n − 1)(n² − 2n − 2) / 2n³ of the second moment of area, for odd n.

    >>> round(cross_stiffness(5.0), 2)  # 26/99 from the plies' second moments of area, plus 0.06
    0.32
    """
    share = most((plies - 1) * (plies * plies - 2 * plies - 2) / (2 * plies**3), 0.0)
    return share / (1 - share) + TRAITS["clt"].grain


def _across(traits: Traits, run: Value, plies: Value) -> Value:
    """A layer's stiffness across its grain over that along it."""
    if not traits.crossed:
        return traits.grain
    return cross_stiffness(plies + (plies == 0) * least(most(run / _PLY_M, _FEWEST_PLIES), _MOST_PLIES))


def _plate(part: Part, sheet: Value) -> Value:
    """B = E t h² / 12 (1 − ν²) in N m, for a thickness t of thin sheets that are each h thick (Kirchhoff)."""
    return part.modulus * part.thickness * sheet * sheet * (_PLATE / 12)


def _porous_share(part: Part) -> Value:
    """The share of its modulus that a mineral slab can have at its density: E ≤ E0 (ρ / ρ0)³ (assumed).

    So light masonry with a typical modulus insulates no better than concrete of its mass, as in ISO 12354-1.
    """
    density = part.mass / part.thickness / _CONCRETE_KG_M3
    return least(_STIFFEST_CONCRETE_PA * density * density * density / part.modulus, 1.0)


def _composite(parts: list[Part], shares: list[Value]) -> Value:
    """B = Σ E t (t² / 12 + (z − z̄)²) / (1 − ν²) about the common neutral axis z̄ (Steiner's theorem).

    Each layer counts with a share of its modulus. The bond is taken as rigid.
    """
    stretch, heights, top = [], [], 0.0
    for part, share in zip(parts, shares, strict=True):
        stretch.append(part.modulus * part.thickness * share)
        heights.append(top + part.thickness / 2)
        top = top + part.thickness
    neutral = sum(own * height for own, height in zip(stretch, heights, strict=True)) / sum(stretch)
    return _PLATE * sum(
        own * (part.thickness**2 / 12 + (height - neutral) ** 2)
        for part, own, height in zip(parts, stretch, heights, strict=True)
    )


def _joined(layers: Layers) -> list[list[int]]:
    """The runs of layers that are bonded or glued to ribs.

    Wood that is given in two parts stays together, and a foil parts nothing, as connectors pass through it.
    """
    stiff = [index for index, (sort, _) in enumerate(layers) if TRAITS[sort.material].form != "foil"]
    runs = [stiff[:1]]
    for previous, index in itertools.pairwise(stiff):
        before, after = layers[previous][0], layers[index][0]
        same_wood = TRAITS[before.material] == TRAITS[after.material] and TRAITS[after.material].grain < 1
        if before.bonded or before.glued or after.glued or same_wood:
            runs[-1].append(index)
        else:
            runs.append([index])
    return [run for run in runs if any(layers[i][0].bonded or layers[i][0].glued for i in run[:-1])]


def bending_of(layers: Layers) -> Bending:
    """The bending stiffness of a leaf: the sum of its layers, and what bonds and glued ribs add."""
    strong = weak = lossy = timber = massive = 0.0
    stiffnesses, ratios = [], []
    for (sort, part), (run, plies) in zip(layers, contact.runs(layers), strict=True):
        traits = TRAITS[sort.material]
        own = 0.0 if sort.glued else _plate(part, contact.sheet_thickness(traits, part, run))
        if traits.grain == 1 and not sort.glued:
            mineral = contact.massiveness(part, run)
            own = own * _porous_share(part) ** mineral
            massive = massive + own * mineral
        ratio = _across(traits, run, plies)
        strong, weak, lossy = strong + own, weak + own * ratio, lossy + own * part.loss_factor
        if traits.form == "panel":
            timber = timber + own
        stiffnesses.append(own)
        ratios.append(ratio)
    loss_factor, timber, massive = lossy / strong, timber / strong, massive / strong
    if len(layers) == 1:
        return Bending(strong, weak, loss_factor, timber, massive)
    for joined in _joined(layers):
        parts = [layers[index][1] for index in joined]
        added = most(_composite(parts, [1.0] * len(parts)) - sum(stiffnesses[i] for i in joined), 0.0)
        if any(layers[index][0].glued for index in joined):
            box = added / (strong + added)
            timber, massive = timber + (1 - timber) * box, massive * (1 - box)
            weak = weak + added * _ACROSS_RIBS
        else:
            apart = sum(stiffnesses[i] * ratios[i] for i in joined)
            weak = weak + most(_composite(parts, [ratios[i] for i in joined]) - apart, 0.0)
        strong = strong + added
    return Bending(strong, weak, loss_factor, timber, massive)
