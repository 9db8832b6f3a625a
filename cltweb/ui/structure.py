"""Which layers of a build-up carry it, as a builder sees them: what is on either side is a finish."""

from collections.abc import Sequence

from acoustics.elements.layer import Layer
from acoustics.elements.stack import FRAMING


def _carrying_indices(layers: Sequence[Layer]) -> list[int]:
    panels = [index for index, layer in enumerate(layers) if layer.kind == "structure"]
    framing = {"joists"} if panels else FRAMING  # beside a panel, studs only hold a lining
    frames = [index for index, layer in enumerate(layers) if layer.connection in framing]
    return sorted(panels + frames)


def _is_board(layers: Sequence[Layer], index: int) -> bool:
    return 0 <= index < len(layers) and layers[index].kind == "board"


def core(layers: Sequence[Layer], *, horizontal: bool) -> range:
    """The indices from the first panel, slab or frame to the last, with a floor's deck and a box's skins.

    With none of these it is the heaviest layer.
    """
    if not layers:
        return range(0)
    carrying = _carrying_indices(layers)
    if not carrying:
        heaviest = max(range(len(layers)), key=lambda index: layers[index].total_mass_kg_m2)
        return range(heaviest, heaviest + 1)
    first, last = carrying[0], carrying[-1]
    if layers[first].is_cavity and (horizontal or layers[first].glued) and _is_board(layers, first - 1):
        first -= 1
    if layers[last].glued and _is_board(layers, last + 1):
        last += 1
    return range(first, last + 1)
