"""How far a prediction can be trusted."""

from acoustics.elements.buildup import Use
from acoustics.elements.chain import Chain
from acoustics.elements.parts import Value


def uncertainty(chain: Chain, use: Use) -> tuple[Value, Value, Value]:
    """The standard deviations of Rw and Ln,w and the extrapolation; cautious until calibrated."""
    return 4.0, 5.0, 0.0
