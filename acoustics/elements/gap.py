"""A gap: everything that couples two leaves.

It is a damped spring, which makes the mass-spring-mass resonance. Above that resonance further paths
add their power to the spring's: waves across the gap, and the structural bridges.
"""

from math import pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements import bridge
from acoustics.elements._traits import TRAITS
from acoustics.elements.bridge import FIXINGS as FIXINGS
from acoustics.elements.bridge import Fixing as Fixing
from acoustics.elements.constants import Constants
from acoustics.elements.leaf import Leaf
from acoustics.elements.parts import AIR_IMPEDANCE, Layers, Value, _step, least, most

# s' × depth of open air and of air among fibres, in Pa (Stora Enso guide, section 3.4).
OPEN_AIR = 0.14e6
FIBRE_AIR = 0.111e6
OPEN_JOINT_SHARE = 0.1  # assumed
HALF_BEDDING_KG_M2 = 50.0  # assumed: between a dry screed and a wet one

OMEGA = 2 * pi * FREQUENCIES
OMEGA_SQUARED = OMEGA**2
_ROOT_RELATIVE = np.sqrt(FREQUENCIES / 500)
# Layers denser or thinner than these, such as rubber and underlays, do not stiffen under load (assumed).
_DENSE_MAT_KG_M3, _THIN_MAT_M = 400.0, 0.007


class Gap(NamedTuple):
    stiffness: Value  # N/m³
    yielding: NDArray[np.complex128]  # ω² over the spring's complex stiffness, by band, in m²/kg
    excess: Value = 1.0  # the power through all paths over that through the spring, by band


def resonance_frequency(stiffness: Value, first_mass: Value, second_mass: Value) -> Value:
    """f0 = 1/2π · √(s' (1/m'1 + 1/m'2)), in Hz from N/m³ and kg/m²."""
    return (stiffness * (1 / first_mass + 1 / second_mass)) ** 0.5 / (2 * pi)


def fibre_passage(layers: Layers, constants: Constants) -> Array:
    """The share of a sound wave's power that crosses the fibres of a gap."""
    path = 0.0
    for _, part in layers:
        path = path + (part.fibre_thickness * least(part.mass, 150 * part.fibre_thickness) / 30) ** 0.5
    return np.exp(-2 * constants.fill_attenuation * path * _ROOT_RELATIVE)


def solid_gap(
    layers: Layers,
    before: Leaf,
    after: Leaf,
    constants: Constants,
    screwed: bool,
    cover: Leaf | None = None,
    fixed: bool = False,
) -> Gap:
    """Resilient layers on which the leaves rest. The battens of a cladding may be `screwed` through them.

    `cover` is the leaf that faces away from the structure. Between two structural leaves there is none.
    It is `fixed` with anchors, or else it floats.
    """
    lighter = least(before.mass, after.mass)
    load = (lighter / HALF_BEDDING_KG_M2) ** 2
    bedding = load / (1 + load)  # 0 under a light board, 1 under a heavy screed
    compliance, loss, anchored = _in_series(layers, bedding**constants.load_exponent, fixed)
    floating = 1 - anchored
    stiffness = (
        constants.layer_stiffness
        / compliance
        * (constants.dry_stiffness / constants.layer_stiffness) ** ((1 - bedding) * floating)
        # Insulation that carries a terrace is of a stiffer grade than that behind a render.
        * (1 + constants.board_load * anchored * load / (1 + load / 4))
    )
    damping = (
        loss
        + anchored * constants.board_loss * (0.5 + bedding)
        + floating * (constants.layer_loss * bedding + constants.dry_loss * (1 - bedding))
        + (before.loss_factor * after.mass + after.loss_factor * before.mass) / (before.mass + after.mass)
    )
    phase = (sum(part.mass for _, part in layers) / stiffness) ** 0.5 * OMEGA
    waves = (constants.layer_coupling * phase) ** 2 * np.exp(-constants.layer_attenuation * loss * phase)
    # A layer of finite size gains less than a spring's 40 lg(f/f0): ISO 12354-2 annex C gives 30 lg,
    # with the f0 that the cover would have on a rigid base.
    bend = (stiffness / (cover.mass if cover else lighter)) ** 0.5 / constants.floating_spread
    spread = (OMEGA / bend) ** constants.spread_slope
    if screwed:
        structural = bridge.screws(before, after, constants)
    else:
        # The softest layer decides whether the leaves float or are anchored to each other.
        isolation = constants.anchor_isolation**anchored * constants.edge_isolation**floating
        structural = bridge.edges(before, after, isolation, constants)
    return _gap(before, after, stiffness, stiffness * damping, stiffness**2 * (waves + spread) + structural)


def _in_series(layers: Layers, loaded: Value, fixed: bool) -> tuple[Value, Value, Value]:
    """The layers' compliance, their loss factor, and the share of it that anchored boards have.

    s' is declared under 200 kg/m². Under less, an impact board's fibres keep only the share `loaded`
    of their stiffness, while the air among them keeps all of its own.
    """
    compliance = loss = anchored = 0.0
    mats = [(TRAITS[sort.material].form, part) for sort, part in layers]
    mats = [(form, part) for form, part in mats if form != "foil"]
    thick = _step(sum(part.thickness for _, part in mats), _THIN_MAT_M, 4)
    for form, part in mats:
        own = part.compliance
        if form == "pads":  # the air between the pads is a spring too
            own = 1 / (1 / own + OPEN_AIR / part.thickness)
        elif fixed:
            anchored = anchored + own
        else:
            air = least(FIBRE_AIR / part.thickness * own, 1.0)
            lofty = thick * (1 - _step(part.mass / part.thickness, _DENSE_MAT_KG_M3, 4))
            own = own / (air + (1 - air) * loaded) ** lofty
        compliance, loss = compliance + own, loss + own * part.loss_factor
    return compliance, loss / compliance, anchored / compliance


def air_gap(layers: Layers, before: Leaf, after: Leaf, constants: Constants, open_jointed: bool) -> Gap:
    """An air space with its fill, its connections, and any boards or pads in line with them."""
    compliance = depth = fibre = 0.0
    for sort, part in layers:
        if TRAITS[sort.material].form in ("cavity", "pads"):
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
    frame_spring, structural = bridge.connections(layers, before, after, constants)
    air_loss = constants.empty_loss + (constants.filled_loss - constants.empty_loss) * filled
    damping = air_spring * air_loss + frame_spring * constants.span_loss
    impedance = AIR_IMPEDANCE * constants.empty_coupling ** (1 - filled) * constants.filled_coupling**filled
    waves = (trapped * impedance) ** 2 * OMEGA_SQUARED * fibre_passage(layers, constants)
    # From coincidence on both leaves radiate along the cavity, and to such waves its air is stiffer.
    onset = most(before.lower_critical_Hz, after.lower_critical_Hz)
    grazing = air_spring * air_spring * constants.grazing_coupling / (1.0 + (pi * onset) ** 2 / OMEGA_SQUARED)
    return _gap(before, after, air_spring + frame_spring, damping, waves + grazing + structural)


def _gap(before: Leaf, after: Leaf, stiffness: Value, damping: Value, others: Array) -> Gap:
    """`others` is the squared stiffness of the further paths.

    Up to the resonance the leaves move as one and those paths add nothing, so they never fill its dip.
    """
    apart = np.maximum(1.0 - stiffness * (1 / before.mass + 1 / after.mass) / OMEGA_SQUARED, 0.0)
    squared = stiffness * stiffness + damping * damping
    yielding = (stiffness + 1j * damping) / squared * OMEGA_SQUARED
    return Gap(stiffness, yielding, 1.0 + others * (apart * apart) / squared)
