"""The structural paths across a gap: studs, battens, channels and hangers, anchors, and the edges.

Each is given as the squared stiffness, by band, of a spring that would pass as much power.
"""

import functools
import itertools
from math import pi
from typing import NamedTuple

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements._traits import TRAITS
from acoustics.elements.constants import Constants
from acoustics.elements.leaf import Leaf
from acoustics.elements.parts import SPEED_OF_SOUND, Layers, Value, least, most

_RELATIVE = FREQUENCIES / 500
_INTERLAYER_RISE = _RELATIVE**1.4
# Sharp's rigid line connections, one to the metre, between leaves of unit mobility.
_LINE_AT_500 = 2 * SPEED_OF_SOUND / pi * (2 * pi * 500) ** 4
_LINE = _LINE_AT_500 * _RELATIVE**4
_USUAL_SPACING_M = 0.6
# Edges and anchors are rated against such lines on a board with this critical frequency.
_USUAL_CRITICAL_HZ = 2000.0
# The mass impedance at 500 Hz of a 50 × 100 mm stud (2.25 kg/m), in the unit of a board's m'/√fc.
_STUD = 2.25 * 2 * pi * 500**0.5 / (8**0.5 * SPEED_OF_SOUND)


class Fixing(NamedTuple):
    """A kind of connection. Its values are assumed, in the order that makers' tests rank them."""

    constant: str  # the fitted isolation that it follows
    factor: float  # its isolation over that one
    stiffness: float  # N/m³, spread over the area at 600 mm spacing


FIXINGS = {
    "studs": Fixing("stud_isolation", 1.0, 20e6),
    "joists": Fixing("stud_isolation", 1.0, 20e6),
    "steel-studs": Fixing("resilient_isolation", 0.7, 0.5e6),
    "battens": Fixing("batten_isolation", 1.0, 20e6),
    "pedestals": Fixing("batten_isolation", 1.5, 50e6),
    "multilayer-studs": Fixing("stud_isolation", 1.0, 20e6),
    "hangers": Fixing("resilient_isolation", 0.8, 0.5e6),
    "resilient-channels": Fixing("resilient_isolation", 1.0, 0.3e6),
    "resilient-clips": Fixing("resilient_isolation", 1.2, 0.3e6),
    "staggered-studs": Fixing("resilient_isolation", 1.0, 0.1e6),
    "resilient-hangers": Fixing("resilient_isolation", 2.0, 0.15e6),
}


def edges(before: Leaf, after: Leaf, isolation: Value, constants: Constants) -> Array:
    """A small share of the motion that one leaf hands to the other, whatever their stiffness."""
    mobility = isolation * (1 / before.mass + 1 / after.mass)
    at_500 = _LINE_AT_500 / (_USUAL_SPACING_M * _USUAL_CRITICAL_HZ * mobility * mobility)
    return at_500 * _RELATIVE ** (4 - 2 * constants.isolation_slope)


def screws(before: Leaf, after: Leaf, constants: Constants) -> Array:
    """Battens that are screwed through insulation boards."""
    isolation = constants.stud_isolation * constants.screw_isolation
    return _lines(before, after, _USUAL_SPACING_M * isolation * isolation)


def connections(layers: Layers, before: Leaf, after: Leaf, constants: Constants) -> tuple[Value, Array]:
    """The spring in N/m³ that a cavity's connections in series add, and their path with that of the edges."""
    round_the_edges = edges(before, after, constants.edge_isolation, constants)
    cavities = [layer for layer in layers if layer[0].material == "cavity"]
    if not cavities or "none" in [sort.connection for sort, _ in cavities]:
        return 0.0, round_the_edges
    isolation = compliance = interlayers = 0.0
    spans = []
    # Like connections that follow each other are one stud or batten, described in two parts.
    for connection, run in itertools.groupby(cavities, lambda layer: layer[0].connection):
        parts = [part for _, part in run]
        depth = sum(part.thickness for part in parts)
        spacing = functools.reduce(most, (part.spacing for part in parts))
        isolation = isolation + spacing * _squared_isolation(connection, depth, before, after, constants)
        compliance = compliance + spacing / _USUAL_SPACING_M / FIXINGS[connection].stiffness
        interlayers = interlayers + sum(part.compliance * part.thickness for part in parts) / depth
        spans.append(spacing)
    pads = sum(part.compliance for sort, part in layers if TRAITS[sort.material].form == "pads")
    boards = sum(p.compliance for s, p in layers if TRAITS[s.material].form == "mat")
    sagging = spans[0] ** 4 / before.bending_stiffness + spans[-1] ** 4 / after.bending_stiffness
    # A stud bears on a tenth of the area. Boards in line with battens are screwed through.
    compliance = compliance + 10 * interlayers + pads + boards + sagging / constants.span_stiffness
    # From the Dv gains that Desarnaulds and Fecelier measured: 20 mm of foam (25 MN/m³) gives about
    # 5, 11 and 20 dB at low, middle and high frequencies, and 20 mm of rubber about 0, 3 and 8 dB.
    # They found 40 mm of foam no better than 20, so an interlayer counts up to 25 mm of it.
    softness = 11 * (least(interlayers * 25e6, 1.25) + (pads + 0.1 * boards) * 25e6) ** 1.6
    through = _lines(before, after, isolation * (1 + softness * _INTERLAYER_RISE))
    return 1 / compliance, through + round_the_edges


def _squared_isolation(
    connection: str, depth: Value, before: Leaf, after: Leaf, constants: Constants
) -> Array:
    """By how much a connection passes less power than a rigid, weightless line."""
    fixing = FIXINGS[connection]
    own = getattr(constants, fixing.constant) * fixing.factor
    if fixing.constant == "stud_isolation":
        return (own * _blocking(depth, before, after, constants)) ** 2
    timber = constants.stud_isolation * _blocking(depth, before, after, constants)
    if fixing.constant == "batten_isolation":
        return (own * timber) ** 2
    # Channels and hangers hold a frame of that depth, so they never do worse than the frame alone.
    return (own * _RELATIVE**constants.isolation_slope) ** 2 + (connection != "staggered-studs") * timber**2


def _blocking(depth: Value, before: Leaf, after: Leaf, constants: Constants) -> Array:
    """The timber has to be moved too. That counts between light boards, and less against a solid panel."""
    stud = constants.stud_impedance * _STUD * (least(depth, 0.3) / 0.1) ** constants.depth_exponent
    leaves = before.mass / before.critical_Hz**0.5 + after.mass / after.critical_Hz**0.5
    blocking = stud / leaves * _RELATIVE ** (0.5 + constants.rigid_slope)
    return 1 + blocking / (1 + blocking / constants.stud_limit)


def _lines(before: Leaf, after: Leaf, isolation: Value) -> Array:
    """Sharp's line connections. `isolation` is their spacing times their squared isolation."""
    mobility = before.critical_Hz**0.5 / before.mass + after.critical_Hz**0.5 / after.mass
    return _LINE / (mobility * mobility * isolation)
