"""Which layers of a build-up carry it, as a builder sees them: what is on either side is a finish."""

from collections.abc import Sequence

from acoustics.elements.layer import Layer
from acoustics.elements.stack import FRAMING


def core(layers: Sequence[Layer], *, horizontal: bool) -> range:
    """From the first panel, slab or frame to the last, with a floor's deck and a box's skins.

    With none of these it is the heaviest layer.
    """
    carrying = [at for at, layer in enumerate(layers) if layer.kind == "structure"]
    frames = [at for at, layer in enumerate(layers) if layer.connection in FRAMING]
    if carrying:  # beside a panel, studs only hold a lining
        frames = [at for at in frames if layers[at].connection == "joists"]
    carrying = sorted(carrying + frames)
    if not carrying:
        heaviest = max(range(len(layers)), key=lambda at: layers[at].total_mass_kg_m2, default=-1)
        return range(max(heaviest, 0), heaviest + 1)
    first, last = carrying[0], carrying[-1]

    def is_board(at: int) -> bool:
        return 0 <= at < len(layers) and layers[at].kind == "board"

    decked = layers[first].is_cavity and (horizontal or layers[first].glued) and is_board(first - 1)
    return range(first - decked, last + 1 + (layers[last].glued and is_board(last + 1)))
