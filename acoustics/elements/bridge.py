"""The structural paths across a gap: studs, battens, channels and hangers, anchors, and the edges.

Each is given as the squared stiffness, by band, of a spring that would pass as much power. All start from
Sharp's rigid line connection, and pass less than that by the square of their isolation.
"""

import functools
import itertools
from math import pi
from typing import NamedTuple

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements.arithmetic import Value, least, most
from acoustics.elements.constants import Constants
from acoustics.elements.leaf import Leaf
from acoustics.elements.parts import SPEED_OF_SOUND, Layers
from acoustics.elements.stack import FRAMING
from acoustics.elements.traits import TRAITS, Form

_RELATIVE = FREQUENCIES / 500
_LINE_AT_500 = 2 * SPEED_OF_SOUND / pi * (2 * pi * 500) ** 4
_LINE = _LINE_AT_500 * _RELATIVE**4
# Edges and anchors are rated against lines this far apart, on a board with this critical frequency.
_USUAL_SPACING_M, _USUAL_CRITICAL_HZ = 0.6, 2000.0
# The mass impedance at 500 Hz of a 50 × 100 mm stud (2.25 kg/m), in the unit of a board's m'/√fc.
_STUD = 2.25 * 2 * pi * 500**0.5 / (8**0.5 * SPEED_OF_SOUND)
_STUD_DEPTH_M, _DEEPEST_STUD_M = 0.1, 0.3  # a deeper one blocks no more (assumed)
_STUD_AREA_SHARE = 0.1  # assumed
# The share of its softness that is left to a board which battens are screwed through (assumed).
_SCREWED_BOARD_SHARE = 0.1
# Desarnaulds and Fecelier measured Dv gains of about 5, 11 and 20 dB at low, middle and high frequencies
# for 20 mm of foam (25 MN/m³), and 0, 3 and 8 dB for rubber. They found 40 mm of foam no better than 20.
_FOAM_N_M3, _MOST_FOAM, _FOAM_GAIN, _FOAM_EXPONENT, _FOAM_RISE = 25e6, 1.25, 11.0, 1.6, _RELATIVE**1.4


class Fixing(NamedTuple):
    """A kind of connection. Its values are assumed, in the order that makers' tests rank them."""

    constant: str  # the fitted isolation that it follows
    factor: float  # its isolation over that one
    stiffness: float  # N/m³, spread over the area at 600 mm spacing


FIXINGS = {
    "studs": Fixing("stud_isolation", 1.0, 20e6),
    "joists": Fixing("stud_isolation", 1.0, 20e6),
    "multilayer-studs": Fixing("stud_isolation", 1.0, 20e6),
    "battens": Fixing("batten_isolation", 1.0, 20e6),
    "pedestals": Fixing("batten_isolation", 1.5, 50e6),
    "steel-studs": Fixing("steel_isolation", 1.0, 0.65e6),
    "staggered-studs": Fixing("staggered_isolation", 1.0, 0.5e6),
    "hangers": Fixing("hanger_isolation", 0.7, 0.6e6),
    "resilient-hangers": Fixing("hanger_isolation", 1.0, 0.4e6),
    "resilient-channels": Fixing("resilient_isolation", 1.0, 0.45e6),
    "resilient-clips": Fixing("resilient_isolation", 1.2, 0.4e6),
}


def _rising(exponent: Value) -> Array:
    """(f / 500 Hz) to a power. Outside a fit the exponents are the same few floats."""
    return _power(exponent) if type(exponent) is float else _RELATIVE**exponent


@functools.lru_cache(maxsize=16)
def _power(exponent: float) -> Array:
    return _RELATIVE**exponent


def edges(before: Leaf, after: Leaf, isolation: Value, constants: Constants) -> Array:
    """A small share of the motion that one leaf hands to the other, whatever their stiffness."""
    mobility = isolation * (1 / before.mass + 1 / after.mass)
    at_500 = _LINE_AT_500 / (_USUAL_SPACING_M * _USUAL_CRITICAL_HZ) / (mobility * mobility)
    return at_500 * _rising(4 - 2 * constants.edge_slope)


def screws(before: Leaf, after: Leaf, constants: Constants) -> Array:
    """Battens that are screwed through insulation boards."""
    return _lines(
        before, after, _USUAL_SPACING_M * (constants.screw_isolation * constants.stud_isolation) ** 2
    )


def connections(
    layers: Layers, before: Leaf, after: Leaf, constants: Constants, upright: bool = False
) -> tuple[Value, Array]:
    """The spring in N/m³ that a cavity's connections in series add, and their path with that of the edges."""
    round_the_edges = edges(before, after, constants.edge_isolation, constants)
    cavities = [layer for layer in layers if layer[0].material == "cavity"]
    if not cavities or "none" in [sort.connection for sort, _ in cavities]:
        return 0.0, round_the_edges
    isolation: Value = 0.0
    compliance = interlayers = 0.0
    spans = []
    lining = upright and FRAMING.isdisjoint(sort.connection for sort, _ in cavities)
    # Like connections that follow each other are one stud or batten, described in two parts.
    for connection, run in itertools.groupby(cavities, lambda layer: layer[0].connection):
        parts, fixing = [part for _, part in run], FIXINGS[connection]
        depth = sum(part.thickness for part in parts)
        spacing = functools.reduce(most, (part.spacing for part in parts))
        own = _squared_isolation(fixing, depth, before, after, upright, lining, constants)
        isolation = isolation + spacing * own
        compliance = compliance + spacing / _USUAL_SPACING_M / (fixing.stiffness * constants.fixing_stiffness)
        interlayers = interlayers + sum(part.compliance * part.thickness for part in parts) / depth
        spans.append(spacing)
    pads, boards = _compliance_of("pads", layers), _compliance_of("mat", layers)
    sagging = _sagging(spans[0], before, constants) + _sagging(spans[-1], after, constants)
    compliance = compliance + interlayers / _STUD_AREA_SHARE + pads + boards + sagging
    isolation = isolation * _interlayer(
        interlayers, pads + (_SCREWED_BOARD_SHARE if upright else 1.0) * boards
    )
    return 1 / compliance, _lines(before, after, isolation) + round_the_edges


def _compliance_of(form: Form, layers: Layers) -> Value:
    """The compliance of all layers of one form, in series."""
    return sum(part.compliance for sort, part in layers if TRAITS[sort.material].form == form)


def _lines(before: Leaf, after: Leaf, isolation: Value) -> Array:
    """Sharp's line connections: 2c ω⁴ / (π b (√fc1 / m'1 + √fc2 / m'2)²), derived for f < fc.

    `isolation` is their spacing b times their squared isolation.
    """
    mobility = before.critical_Hz**0.5 / before.mass + after.critical_Hz**0.5 / after.mass
    return _LINE / (mobility * mobility * isolation)


def _sagging(span: Value, leaf: Leaf, constants: Constants) -> Value:
    """The compliance b⁴ / (a B) of a board between its fixings. It raises the resonance of a stud wall."""
    return span**4 / (constants.span_stiffness * leaf.bending_stiffness)


def _interlayer(in_studs: Value, in_line: Value) -> Array:
    """The squared isolation that soft layers of these compliances add: a power law through the Dv gains."""
    softness = least(in_studs * _FOAM_N_M3, _MOST_FOAM) + in_line * _FOAM_N_M3
    return 1 + _FOAM_GAIN * softness**_FOAM_EXPONENT * _FOAM_RISE


def _squared_isolation(
    fixing: Fixing, depth: Value, before: Leaf, after: Leaf, upright: bool, lining: bool, constants: Constants
) -> Array:
    """By how much a connection passes less power than a rigid, weightless line.

    Soft fixings do less in a wall, where hangers carry stiff battens, and where the channels or clips of a
    `lining` are screwed to its base all along instead of crossing studs.
    """
    timber = (constants.stud_isolation * _blocking(depth, before, after, constants)) ** 2
    if fixing.constant == "stud_isolation":
        return timber
    own = getattr(constants, fixing.constant) * fixing.factor
    if fixing.constant == "batten_isolation":
        return own * own * timber
    if {"hanger_isolation": upright, "resilient_isolation": lining}.get(fixing.constant):
        own = own * constants.lining_share
    # Channels and hangers hold a frame of that depth, so they never do worse than the frame alone.
    return (own * _rising(constants.isolation_slope)) ** 2 + timber


def _blocking(depth: Value, before: Leaf, after: Leaf, constants: Constants) -> Array:
    """1 + Zs / (Z1 + Z2): the stud has to be moved too. That counts between light boards, up to a limit."""
    size = (least(depth, _DEEPEST_STUD_M) / _STUD_DEPTH_M) ** constants.depth_exponent
    leaves = before.mass / before.critical_Hz**0.5 + after.mass / after.critical_Hz**0.5
    blocking = constants.stud_impedance * _STUD * size / leaves * _rising(0.5 + constants.rigid_slope)
    return 1 + blocking / (1 + blocking / constants.stud_limit)
