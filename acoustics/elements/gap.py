"""A gap: everything that couples two leaves.

It is a damped spring, which makes the mass-spring-mass resonance. Above that resonance further paths
add their power to the spring's: waves across the gap, and the structural bridges. Each of those is given as
the squared stiffness of a spring that would pass as much.
"""

from math import pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements import bridge
from acoustics.elements.arithmetic import (
    ARRAY_ONE,
    ARRAY_ZERO,
    Value,
    flat_and,
    least,
    most,
    smooth_step,
    weighted_sum,
)
from acoustics.elements.bridge import FIXINGS as FIXINGS
from acoustics.elements.bridge import Fixing as Fixing
from acoustics.elements.constants import Constants
from acoustics.elements.leaf import Leaf
from acoustics.elements.parts import AIR_IMPEDANCE, Layers
from acoustics.elements.stack import RIGID
from acoustics.elements.traits import TRAITS

# s' × depth of open air and of air among fibres, in Pa (Stora Enso guide, section 3.4).
OPEN_AIR = 0.14e6
FIBRE_AIR = 0.111e6
OPEN_JOINT_SHARE = 0.1  # of the air's stiffness that is left under paving with open joints (assumed)
HALF_BEDDING_KG_M2 = 50.0  # assumed: between a dry screed and a wet one
# Layers denser or thinner than these, such as rubber and underlays, do not stiffen under load (assumed).
_DENSE_MAT_KG_M3, _THIN_MAT_M = 400.0, 0.007
# The fill for which `fill_attenuation` holds, and the density beyond which fibres gain no more (assumed).
_USUAL_FILL_KG_M3, _DENSEST_FILL_KG_M3 = 30.0, 150.0
_OPEN_DEPTH_SHARE = 0.3  # assumed: the first third of a fill does most of the absorbing
_HEAVY_DECK_KG_M2 = 50.0  # assumed: between a boarded deck and a ballasted one
_UNLOADED_BOARD_LOSS = 0.5  # assumed: the share of `board_loss` under a light cover; a heavy one adds 1
_USUAL_DEPTH_M = 0.1  # for which `empty_coupling` holds

OMEGA = 2 * pi * FREQUENCIES
OMEGA_SQUARED = OMEGA**2
_FLAT_AND_PER_OMEGA_SQUARED = flat_and(1 / OMEGA_SQUARED)
_COMPLEX_OMEGA_SQUARED = OMEGA_SQUARED.astype(complex)
_ROOT_RELATIVE = np.sqrt(FREQUENCIES / 500)
_PLANE_AND_REVERBERANT = AIR_IMPEDANCE**2 * OMEGA_SQUARED * flat_and(FREQUENCIES / 500)


class Gap(NamedTuple):
    stiffness: Value  # N/m³
    yielding: NDArray[np.complex128]  # ω² over the spring's complex stiffness, by band, in m²/kg
    excess: Value = 1.0  # the power through all paths over that through the spring, by band


def resonance_frequency(stiffness: Value, first_mass: Value, second_mass: Value) -> Value:
    """f0 = 1/2π · √(s' (1/m'1 + 1/m'2)), in Hz from N/m³ and kg/m²."""
    return (stiffness * (1 / first_mass + 1 / second_mass)) ** 0.5 / (2 * pi)


def _gap(before: Leaf, after: Leaf, stiffness: Value, damping: Value, others: Array) -> Gap:
    """The further paths count with (1 − (f0/f)²)² above the resonance, so they never fill its dip."""
    resonance = stiffness * (1 / before.mass + 1 / after.mass)
    apart = np.maximum(weighted_sum(1.0, -resonance, _FLAT_AND_PER_OMEGA_SQUARED), ARRAY_ZERO)
    per_squared = 1 / (stiffness * stiffness + damping * damping)
    yielding = (stiffness + 1j * damping) * per_squared * _COMPLEX_OMEGA_SQUARED
    return Gap(stiffness, yielding, ARRAY_ONE + others * (apart * apart * per_squared))


# Air spaces


def air_gap(
    layers: Layers,
    before: Leaf,
    after: Leaf,
    constants: Constants,
    open_jointed: bool,
    upright: bool = False,
    touching: bool = False,
) -> Gap:
    """An air space with its fill, its connections, and any boards or pads in line with them.

    It is `upright` in a wall. Boards that stand loose in a joint leave no open air, and are `touching`.
    """
    air = fibre = 0.0
    for sort, part in layers:
        fibre = fibre + part.fibre_thickness
        if TRAITS[sort.material].form in ("cavity", "pads"):
            air = air + part.thickness - part.fibre_thickness
    filled = fibre / (fibre + _OPEN_DEPTH_SHARE * air)
    trapped = OPEN_JOINT_SHARE if open_jointed else 1.0
    spring = trapped * constants.air_stiffness / (air / OPEN_AIR + fibre / FIBRE_AIR)
    frame, structural = bridge.connections(layers, before, after, constants, upright)
    if touching:
        frame = constants.joint_contact / sum(part.compliance for _, part in layers)
    air_loss = constants.empty_loss + (constants.filled_loss - constants.empty_loss) * filled
    frame_loss = _span_loss(layers, before, after, upright, constants)
    across = _cavity_waves(air + fibre, filled, trapped, constants) * fibre_passage(layers, constants)
    others = across + _grazing_waves(spring, before, after, constants) + structural
    return _gap(before, after, spring + frame, spring * air_loss + frame * frame_loss, others)


def _span_loss(layers: Layers, before: Leaf, after: Leaf, upright: bool, constants: Constants) -> Value:
    """The loss factor of boards that resonate between their fixings. The form is assumed.

    Light boards on the two sides of a frame swing against each other and dip deeply. Under a heavy deck
    only the middle of each bay swings, which makes a shallow dip. So does render, which the insulation
    board between it and the studs damps.
    """
    connections = {sort.connection for sort, _ in layers if sort.material == "cavity"}
    if connections.isdisjoint(("studs", "joists")):
        return constants.span_loss
    if upright:
        cushioned = any(TRAITS[sort.material].form == "mat" for sort, _ in layers)
        return constants.span_loss if cushioned else constants.stud_loss
    if not connections <= RIGID:
        return constants.span_loss
    heavy = smooth_step(most(before.mass, after.mass), _HEAVY_DECK_KG_M2, 4)
    return constants.span_loss + constants.deck_span_loss * heavy


def fibre_passage(layers: Layers, constants: Constants) -> Array:
    """The share of a wave's power that crosses the fibres: exp(−2 α d), with α ∝ √(ρ f) (assumed)."""
    path = 0.0
    for _, part in layers:
        mass = least(part.mass, _DENSEST_FILL_KG_M3 * part.fibre_thickness)
        path = path + (part.fibre_thickness * mass / _USUAL_FILL_KG_M3) ** 0.5
    return np.exp(-2 * constants.fill_attenuation * path * _ROOT_RELATIVE)


def _cavity_waves(depth: Value, filled: Value, trapped: float, constants: Constants) -> Array:
    """Waves across a cavity act as a spring ω Z, with Z near ρc if it is filled (Sharp, f > c / 2π d).

    In an empty one they build up. That part's rise as f / d was chosen on stud walls with and without fill.
    """
    plane = (trapped * constants.filled_coupling) ** 2
    reverberant = (trapped * constants.empty_coupling) ** 2 * (1 - filled) ** 3 * _USUAL_DEPTH_M / depth
    return weighted_sum(plane, reverberant, _PLANE_AND_REVERBERANT)


def _grazing_waves(spring: Value, before: Leaf, after: Leaf, constants: Constants) -> Array:
    """a s'² / (1 + (fc / 2f)²): near coincidence both leaves radiate along the cavity (form assumed)."""
    onset = most(before.lower_critical_Hz, after.lower_critical_Hz)
    return (
        spring
        * spring
        * constants.grazing_coupling
        / weighted_sum(1.0, (pi * onset) ** 2, _FLAT_AND_PER_OMEGA_SQUARED)
    )


# Resilient layers


def solid_gap(
    layers: Layers,
    before: Leaf,
    after: Leaf,
    constants: Constants,
    screwed: bool,
    cover: Leaf | None = None,
    fixed: bool = False,
    upright: bool = False,
) -> Gap:
    """Resilient layers on which the leaves rest. The battens of a cladding may be `screwed` through them.

    `cover` is the leaf that faces away from the structure. Between two structural leaves there is none.
    It floats, or it is `fixed`: glued and anchored if `upright`, and laid and anchored on a roof.
    """
    load = cover.mass if cover else least(before.mass, after.mass)
    bedding = smooth_step(load, HALF_BEDDING_KG_M2, 2)  # 0 under a light board, 1 under a heavy screed
    compliance, loss, anchored = _in_series(layers, bedding**constants.load_exponent, fixed)
    floating = constants.layer_stiffness**bedding * constants.dry_stiffness ** (1 - bedding)
    built_in = (1.0 if upright else _roof_stiffness(load, constants)) ** anchored * floating ** (1 - anchored)
    stiffness = built_in / compliance
    damping = loss + _resonance_loss(bedding, anchored, before, after, constants)
    if screwed:
        structural = bridge.screws(before, after, constants)
    else:
        isolation = constants.anchor_isolation**anchored * constants.edge_isolation ** (1 - anchored)
        structural = bridge.edges(before, after, isolation, constants)
    waves = _layer_waves(sum(part.mass for _, part in layers), stiffness, loss, constants)
    spread = _finite_size(stiffness, load, constants)
    return _gap(before, after, stiffness, stiffness * damping, stiffness**2 * (waves + spread) + structural)


def _in_series(layers: Layers, loaded: Value, fixed: bool) -> tuple[Value, Value, Value]:
    """The layers' compliance Σ 1/s', their loss factor, and the share of it that anchored boards have.

    s' is declared under 200 kg/m² (EN 29052-1). Under less, a loose mat's fibres keep only the share
    `loaded` of their stiffness, while the air among them keeps all of its own.
    """
    compliance = loss = anchored = 0.0
    mats = [(form, part) for sort, part in layers if (form := TRAITS[sort.material].form) != "foil"]
    thick = smooth_step(sum(part.thickness for _, part in mats), _THIN_MAT_M, 4)
    for form, part in mats:
        own = part.compliance
        if form == "pads":  # the air between the pads is a spring too
            own = 1 / (1 / own + OPEN_AIR / part.thickness)
        elif fixed:
            anchored = anchored + own
        else:
            air = least(FIBRE_AIR / part.thickness * own, 1.0)
            lofty = thick * (1 - smooth_step(part.mass / part.thickness, _DENSE_MAT_KG_M3, 4))
            own = own / (air + (1 - air) * loaded) ** lofty
        compliance, loss = compliance + own, loss + own * part.loss_factor
    return compliance, loss / compliance, anchored / compliance


def _roof_stiffness(cover_mass: Value, constants: Constants) -> Value:
    """Stiffness over s' of boards on a roof. They touch in places only, and more fully under load.

    The gain levels off from twice `HALF_BEDDING_KG_M2` (assumed).
    """
    return constants.laid_stiffness * (
        1 + 4 * constants.board_load * smooth_step(cover_mass, 2 * HALF_BEDDING_KG_M2, 2)
    )


def _resonance_loss(
    bedding: Value, anchored: Value, before: Leaf, after: Leaf, constants: Constants
) -> Array:
    """The resonance's loss factor beyond the mat's: a fitted part, and that of the leaf which moves more."""
    floating = constants.layer_loss * bedding + constants.dry_loss * (1 - bedding)
    fitted = anchored * constants.board_loss * (_UNLOADED_BOARD_LOSS + bedding) + (1 - anchored) * floating
    share = after.mass / (before.mass + after.mass)
    return fitted + before.loss_factor * share + after.loss_factor * (1 - share)


def _layer_waves(mass: Value, stiffness: Value, loss: Value, constants: Constants) -> Array:
    """(k d)² exp(−η k d) with k d = ω √(m' / s'): the wave impedance takes over from k d = 1 (Cremer)."""
    phase = (mass / stiffness) ** 0.5 * OMEGA
    return (constants.layer_coupling * phase) ** 2 * np.exp(-constants.layer_attenuation * loss * phase)


def _finite_size(stiffness: Value, cover_mass: Value, constants: Constants) -> Array:
    """(f / f0)ⁿ, by which the gain falls short of a spring's 40 lg(f / f0).

    n = 1 gives the 30 lg of ISO 12354-2 annex C, with the f0 that the cover would have on a rigid base.
    """
    return (OMEGA * (constants.floating_spread * (cover_mass / stiffness) ** 0.5)) ** constants.spread_slope
