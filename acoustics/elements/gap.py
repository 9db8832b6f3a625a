"""A gap: everything that couples two leaves, as one complex stiffness by band.

Its real part is the spring of the mass-spring-mass resonance. Its imaginary part gathers, as
powers, what limits the gain above it: damping, waves across the gap, and the structural path.
"""

import itertools
from collections.abc import Sequence
from math import pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements.constants import Constants
from acoustics.elements.leaf import Leaf
from acoustics.elements.parts import AIR_IMPEDANCE, SPEED_OF_SOUND, Part, Sort, Value, least, most
from acoustics.materials import KINDS

Layers = Sequence[tuple[Sort, Part]]

# s' × depth of open air and of air among fibres, in Pa (Stora Enso guide, section 3.4).
OPEN_AIR = 0.14e6
FIBRE_AIR = 0.111e6
OPEN_JOINT_SHARE = 0.1  # assumed
HALF_BEDDING_KG_M2 = 50.0  # assumed: between a dry screed and a wet one

OMEGA = 2 * pi * FREQUENCIES
OMEGA_SQUARED = OMEGA**2
_RELATIVE = FREQUENCIES / 500
_ROOT_RELATIVE = np.sqrt(_RELATIVE)
_INTERLAYER_RISE = _RELATIVE**1.4
_ANCHORED = frozenset({"mineral-wool-board", "wood-fibre-board", "hemp-board", "eps-board", "vacuum-panel"})


class Fixing(NamedTuple):
    """A kind of connection. Its values are assumed, in the order that makers' tests rank them."""

    constant: str  # the fitted isolation that it follows
    factor: float  # its isolation over that one
    stiffness: float  # N/m³, spread over the area at 600 mm spacing


FIXINGS = {
    "studs": Fixing("stud_isolation", 1.0, 20e6),
    "battens": Fixing("batten_isolation", 1.0, 20e6),
    "pedestals": Fixing("batten_isolation", 1.5, 50e6),
    "multilayer-studs": Fixing("stud_isolation", 1.0, 20e6),
    "hangers": Fixing("resilient_isolation", 0.8, 0.5e6),
    "resilient-channels": Fixing("resilient_isolation", 1.0, 0.3e6),
    "resilient-clips": Fixing("resilient_isolation", 1.2, 0.3e6),
    "staggered-studs": Fixing("resilient_isolation", 1.0, 0.1e6),
    "resilient-hangers": Fixing("resilient_isolation", 2.0, 0.15e6),
}


class Gap(NamedTuple):
    stiffness: Value  # N/m³
    yielding: NDArray[np.complex128]  # ω² over the complex stiffness, by band, in m²/kg


def resonance_frequency(stiffness: Value, first_mass: Value, second_mass: Value) -> Value:
    """f0 = 1/2π · √(s' (1/m'1 + 1/m'2)), in Hz from N/m³ and kg/m²."""
    return (stiffness * (1 / first_mass + 1 / second_mass)) ** 0.5 / (2 * pi)


def fibre_passage(layers: Layers, constants: Constants) -> Array:
    """The share of a sound wave's power that crosses the fibres of a gap."""
    path = sum(
        (part.fibre_thickness * least(part.mass, 150 * part.fibre_thickness) / 30) ** 0.5
        for _, part in layers
    )
    return np.exp(-2 * constants.fill_attenuation * path * _ROOT_RELATIVE)


def solid_gap(layers: Layers, before: Leaf, after: Leaf, constants: Constants, screwed: bool) -> Gap:
    """Resilient layers on which the leaves rest. The battens of a cladding may be `screwed` through them."""
    compliance = mass = loss = anchored = 0.0
    for sort, part in layers:
        mass = mass + part.mass
        if sort.material == "membrane":
            continue
        own = part.compliance
        if sort.material == "elastomer-pads":  # the air between the pads is a spring too
            own = 1 / (1 / own + OPEN_AIR / part.thickness)
        compliance, loss = compliance + own, loss + own * part.loss_factor
        if sort.material in _ANCHORED:
            anchored = anchored + own
    # The softest layer decides whether the leaves float or are anchored to each other.
    share = anchored / compliance
    # s' is declared under 200 kg/m². Light boards load a floating layer less, and lie on it less tightly.
    load = least(before.mass, after.mass) / HALF_BEDDING_KG_M2
    bedding = load * load / (1 + load * load)
    softening = (constants.dry_stiffness / constants.layer_stiffness) ** ((1 - bedding) * (1 - share))
    stiffness, loss = constants.layer_stiffness * softening / compliance, loss / compliance
    floating_loss = constants.layer_loss * bedding + constants.dry_loss * (1 - bedding)
    damping = stiffness * (constants.board_loss * share + floating_loss * (1 - share) + loss)
    decay = np.exp(-constants.layer_attenuation * loss * (mass / stiffness) ** 0.5 * OMEGA)
    waves = constants.layer_coupling**2 * stiffness * mass * OMEGA_SQUARED * decay
    anchors = constants.screw_isolation if screwed else constants.anchor_isolation
    isolation = anchors**share * constants.edge_isolation ** (1 - share)
    bridge = _bridge(before, after, isolation**2 * 0.6 * _RELATIVE ** (2 * constants.isolation_slope))
    return _gap(stiffness, damping * damping + waves + bridge)


def air_gap(layers: Layers, before: Leaf, after: Leaf, constants: Constants, open_jointed: bool) -> Gap:
    """An air space with its fill, its connections, and any boards or pads in line with them."""
    compliance = depth = fibre = 0.0
    for sort, part in layers:
        if KINDS[sort.material] == "cavity" or sort.material == "elastomer-pads":
            air = part.thickness - part.fibre_thickness
        else:
            air = 0.0
        compliance = compliance + air / OPEN_AIR + part.fibre_thickness / FIBRE_AIR
        depth, fibre = depth + air + part.fibre_thickness, fibre + part.fibre_thickness
    # The first third of a fill does most of the absorbing.
    filled = fibre / (fibre + 0.3 * (depth - fibre))
    # Under paving or decking with open joints the air escapes, and hardly pushes on anything.
    trapped = OPEN_JOINT_SHARE if open_jointed else 1.0
    air_spring = trapped * constants.air_stiffness / compliance
    frame_spring, isolation = _connections(layers, before, after, constants)
    stiffness = air_spring + frame_spring
    air_loss = constants.empty_loss + (constants.filled_loss - constants.empty_loss) * filled
    damping = air_spring * air_loss + frame_spring * constants.span_loss
    impedance = AIR_IMPEDANCE * constants.empty_coupling ** (1 - filled) * constants.filled_coupling**filled
    waves = (trapped * impedance) ** 2 * OMEGA_SQUARED * fibre_passage(layers, constants)
    # Up to the resonance the connections act as the spring above, and only beyond it as a bridge.
    below = stiffness * (1 / before.mass + 1 / after.mass) / OMEGA_SQUARED
    bridge = _bridge(before, after, isolation) / (1 + below * below)
    return _gap(stiffness, damping * damping + waves + bridge)


def _gap(stiffness: Value, lossy_squared: Array) -> Gap:
    scale = OMEGA_SQUARED / (stiffness * stiffness + lossy_squared)
    yielding = np.empty(scale.shape, dtype=complex)
    yielding.real = scale * stiffness
    yielding.imag = scale * np.sqrt(lossy_squared)
    return Gap(stiffness, yielding)


def _bridge(before: Leaf, after: Leaf, isolation: Array) -> Array:
    """The squared stiffness that passes as much power as Sharp's line connections do.

    `isolation` is the spacing times the squared isolation of the connection, by band.
    """
    mobility = before.critical_Hz**0.5 / before.mass + after.critical_Hz**0.5 / after.mass
    return 2 * SPEED_OF_SOUND / pi / (mobility * mobility) * (OMEGA_SQUARED * OMEGA_SQUARED) / isolation


def _connections(layers: Layers, before: Leaf, after: Leaf, constants: Constants) -> tuple[Value, Array]:
    """The spring that the connections in series add, and their isolation as `_bridge` takes it."""
    rise = _RELATIVE ** (2 * constants.isolation_slope)
    edges = 0.6 * constants.edge_isolation**2
    cavities = [layer for layer in layers if layer[0].material == "cavity"]
    if not cavities or any(sort.connection == "none" for sort, _ in cavities):
        return 0.0, edges * rise
    isolation = compliance = interlayers = 0.0
    spans = []
    # Like connections that follow each other are one stud or batten, described in two parts.
    for connection, run in itertools.groupby(cavities, lambda layer: layer[0].connection):
        parts = [part for _, part in run]
        fixing = FIXINGS[connection]
        depth = sum(part.thickness for part in parts)
        spacing = sum(part.spacing * part.thickness for part in parts) / depth
        own = getattr(constants, fixing.constant) * fixing.factor
        if fixing.constant == "stud_isolation":
            own = own * (least(most(depth, 0.04), 0.3) / 0.1) ** constants.depth_exponent
        # A screwed joint is rigid at low frequencies and gives way at high ones.
        slope = (
            rise
            if fixing.constant == "resilient_isolation"
            else (1 + _RELATIVE ** (2 * constants.rigid_slope)) / 2
        )
        isolation = isolation + own * own * spacing * slope
        compliance = compliance + spacing / 0.6 / fixing.stiffness
        interlayers = interlayers + sum(part.compliance * part.thickness for part in parts) / depth
        spans.append(spacing)
    pads = sum(part.compliance for sort, part in layers if sort.material == "elastomer-pads")
    boards = sum(p.compliance for s, p in layers if KINDS[s.material] == "resilient") - pads
    # A stud bears on a tenth of the area. Boards in line with battens are screwed through.
    compliance = compliance + 10 * interlayers + pads + boards
    compliance = (
        compliance
        + (spans[0] ** 4 / before.bending_stiffness + spans[-1] ** 4 / after.bending_stiffness)
        / constants.span_stiffness
    )
    # From the Dv gains that Desarnaulds and Fecelier measured: 20 mm of foam (25 MN/m³) gives about
    # 5, 11 and 20 dB at low, middle and high frequencies, and 20 mm of rubber about 0, 3 and 8 dB.
    softness = 11 * ((interlayers + pads + 0.1 * boards) * 25e6) ** 1.6
    through = isolation * (1 + softness * _INTERLAYER_RISE)
    return 1 / compliance, 1 / (1 / through + 1 / (edges * rise))
