"""A move is one change that a builder would make to a build-up. Several make a variant."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from acoustics.elements.buildup import MAX_LAYERS, Buildup
from acoustics.elements.layer import Layer
from acoustics.materials import MATERIALS, Material

SIDES = ("first", "last")


@dataclass(frozen=True)
class Freedom:
    """What a search may touch. Layers are locked, and timber kept visible, by build-up id."""

    catalogue: Sequence[Material] = tuple(MATERIALS.values())
    locked: frozenset[tuple[str, int]] = frozenset()  # build-up, layer's position
    visible: frozenset[tuple[str, str]] = frozenset()  # build-up, one of `SIDES`
    max_thickness_mm: float | None = None  # of the separating element
    max_mass_kg_m2: float | None = None
    thinner_panel: bool = False

    def products(self, *generics: str) -> list[Material]:
        """The catalogue's materials of these generic sorts that come in known thicknesses."""
        return [
            material
            for material in self.catalogue
            if material.generic in generics and material.thicknesses_mm
        ]

    def allows(self, key: str, move: "Move") -> bool:
        """Whether a move on this build-up leaves its locked layers alone and its visible sides bare."""
        untouched = not any((key, index) in self.locked for index in move.replaced)
        return untouched and (key, move.covers) not in self.visible

    def fits(self, buildup: Buildup) -> bool:
        """Whether a build-up keeps to the limits on thickness and mass."""
        caps = ((buildup.thickness_mm, self.max_thickness_mm), (buildup.mass_kg_m2, self.max_mass_kg_m2))
        return all(cap is None or value <= cap + 1e-9 for value, cap in caps)


@dataclass(frozen=True, eq=False)
class Move:
    """One change to the layers of a build-up.

    Moves of one `slot` exclude each other. Positions are those of the unchanged build-up.
    """

    slot: str
    text: str
    replaced: Mapping[int, tuple[Layer, ...]] = field(default_factory=dict)
    inserted: Mapping[int, tuple[Layer, ...]] = field(default_factory=dict)  # before this position
    covers: str = ""  # the side that it hides
    needs: str = ""  # a slot that must be used too


def applied(buildup: Buildup, moves: Sequence[Move]) -> Buildup:
    """The build-up with these moves made."""
    layers: list[Layer] = []
    for index in range(len(buildup.layers) + 1):
        for move in moves:
            layers += move.inserted.get(index, ())
        replacements = (move.replaced[index] for move in moves if index in move.replaced)
        layers += next(replacements, buildup.layers[index : index + 1])
    return buildup.with_layers(tuple(layers))


def combinations(buildup: Buildup, moves: Sequence[Move], most: int) -> Iterator[tuple[Move, ...]]:
    """Every set of up to `most` moves that go together, the smaller sets first."""
    slots: dict[str, list[Move]] = {}
    for move in moves:
        slots.setdefault(move.slot, []).append(move)
    for size in range(most + 1):
        for chosen in itertools.combinations(slots, size):
            for together in itertools.product(*(slots[slot] for slot in chosen)):
                if _are_compatible(together, chosen, len(buildup.layers)):
                    yield together


def _are_compatible(moves: Sequence[Move], slots: Sequence[str], layer_count: int) -> bool:
    """Whether no layer is replaced twice, each move has the slot that it needs, and the layers fit."""
    replaced = [index for move in moves for index in move.replaced]
    added = sum(
        len(layers) for move in moves for layers in (*move.inserted.values(), *move.replaced.values())
    )
    return (
        len(set(replaced)) == len(replaced)
        and all(move.needs in ("", *slots) for move in moves)
        and layer_count + added - len(replaced) <= MAX_LAYERS
    )
