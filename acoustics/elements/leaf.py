"""A leaf: layers in contact that bend together, and the sound that passes through it alone."""

from math import pi
from typing import NamedTuple

import numpy as np

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements import _contact
from acoustics.elements._traits import TRAITS
from acoustics.elements.constants import Constants
from acoustics.elements.parts import AIR_IMPEDANCE, SPEED_OF_SOUND, Layers, Value, least, most

POISSON = 0.3
# A bed of a few grains' depth has little friction inside it: at this mass it damps half as well (assumed).
_SHALLOW_BALLAST_KG_M2 = 40.0

_SIXTH_POWERS = FREQUENCIES**6
_PER_ROOT_HERTZ = FREQUENCIES**-0.5
# Forced waves radiate from a 10 m² test opening with about ½ (ln(k √S) + 0.16), after Sewell.
_FORCED_RADIATION = 0.5 * (np.log(2 * pi * FREQUENCIES / SPEED_OF_SOUND * 10**0.5) + 0.16)
# A leaf's own waves radiate less once the opening is small beside the sound's wavelength: ISO 12354-1
# annex B limits σ² to 2π f (l1 + l2) / 16c, which is 1 at 138 Hz.
_RESONANT = pi / (4 * _FORCED_RADIATION) / (1 + (138 / FREQUENCIES) ** 2)
# The mass law: a limp leaf of surface mass m transmits 1 / (1 + MASS_LAW m²).
MASS_LAW = (pi * FREQUENCIES / AIR_IMPEDANCE) ** 2 / (2 * _FORCED_RADIATION)


class Leaf(NamedTuple):
    mass: Value  # kg/m²
    bending_stiffness: Value  # N m, the geometric mean of the two directions
    lower_critical_Hz: Value
    upper_critical_Hz: Value
    critical_Hz: Value  # their geometric mean
    loss_factor: Array  # total, in the laboratory
    effective_mass: Array  # of the limp leaf that would insulate as well, by band


def critical_frequency(surface_mass: Value, bending_stiffness: Value) -> Value:
    """fc = c² / 2π · √(m' / B), in Hz from kg/m² and N m."""
    return SPEED_OF_SOUND**2 / (2 * pi) * (surface_mass / bending_stiffness) ** 0.5


def cross_stiffness(plies: Value) -> Value:
    """Weak over strong bending stiffness of CLT with equal plies, the cross-grain share included.

    >>> round(cross_stiffness(5.0), 2)  # 26/99 from the plies' second moments of area, plus 0.06
    0.32
    """
    share = most((plies - 1) * (plies * plies - 2 * plies - 2) / (2 * plies**3), 0.0)
    return share / (1 - share) + 0.06


def leaf_of(layers: Layers, carried_mass: Value, bedded: bool, constants: Constants) -> Leaf:
    """A leaf from its layers and the mass of the insulation that moves with it.

    Unlike layers slide on each other, so their stiffnesses add.
    """
    own_mass = strong = weak = timber = bending_loss = 0.0
    for (sort, part), (run, plies) in zip(layers, _contact.runs(layers), strict=True):
        traits = TRAITS[sort.material]
        sheet = _contact.sheet_thickness(traits, part, run)
        stiffness = part.modulus * part.thickness * sheet * sheet / (12 * (1 - POISSON**2))
        ratio: Value = traits.grain
        if traits.crossed:
            usual = least(most(run / 0.033, 3.0), 7.0)
            ratio = cross_stiffness(plies + (plies == 0) * usual)
        own_mass, strong, weak = own_mass + part.mass, strong + stiffness, weak + stiffness * ratio
        bending_loss = bending_loss + stiffness * part.loss_factor
        if traits.form == "panel":
            timber = timber + stiffness
    mass = own_mass + carried_mass
    internal = bending_loss / strong + constants.bedding_loss * bedded
    if any(TRAITS[sort.material].form != "panel" for sort, _ in layers) or len(layers) > 1:
        internal = internal + _friction(layers, own_mass, mass, constants)
    # ISO 12354-1 annex C gives m' / (485 √f) for the edges of a heavy leaf in a laboratory.
    edges = least(mass, 800.0) / 485 * constants.timber_edge_share ** (timber / strong) * (not bedded)
    loss_factor = internal + (constants.mounting_loss + edges) * _PER_ROOT_HERTZ
    lower, upper = critical_frequency(mass, strong), critical_frequency(mass, weak)
    critical = (lower * upper) ** 0.5
    shear = constants.timber_shear * timber / strong
    # Shear slows the waves in thick timber: k⁴ = kB⁴ + k² kS² meets the sound's wavenumber this much later.
    delay = (1 - least(shear, 0.8)) ** -0.5
    ratio = _coincidence(critical, delay, upper / lower, shear, loss_factor, constants)
    # A wet floating screed follows the law of its gap, whatever its own critical frequency.
    if bedded:
        ratio = ratio ** (1 - _contact.cast_mass(layers) / own_mass)
    effective = mass / np.sqrt(ratio)
    return Leaf(
        mass, (strong * weak) ** 0.5, lower * delay, upper * delay, critical * delay, loss_factor, effective
    )


def _friction(layers: Layers, own_mass: Value, mass: Value, constants: Constants) -> Value:
    """The loss factor from rubbing: between unlike layers, at the joints of paving, and within ballast.

    That of ballast levels off as the bed gets deep.
    """
    ballast = ballast_loss = paving = 0.0
    for sort, part in layers:
        limp = part.mass * _contact.limpness(part)
        ballast, ballast_loss = ballast + limp, ballast_loss + limp * part.loss_factor
        traits = TRAITS[sort.material]
        paving = paving + part.mass * (traits.open_joints and traits.form == "slab")
    bed_depth = ballast**2 / (ballast**2 + _SHALLOW_BALLAST_KG_M2**2)
    return (
        constants.contact_loss * _contact.unlike_share(layers)
        + constants.paving_loss * paving / own_mass
        + constants.ballast_damping * ballast_loss / (mass + 4 * ballast) * bed_depth
    )


def _coincidence(
    critical: Value, delay: Value, width: Value, shear: Value, loss_factor: Array, constants: Constants
) -> Array:
    """Transmission over that of the mass law.

    Below coincidence it is 1, and above it Cremer's π fc / (2 η f) over the forced radiation. An
    isotropic leaf passes from one to the other abruptly. Just there it radiates up to five times as
    well, if it is many wavelengths wide (assumed). An orthotropic leaf begins sooner, and takes the
    whole region between its two critical frequencies. Shear keeps the waves in thick timber from
    growing ever faster.
    """
    onset = constants.coincidence_onset * critical * delay
    middle = onset / width**0.25
    below = (middle / FREQUENCIES) ** (12 / width)
    height, fading = 4 * onset / (onset + 1000) / (width * width), 3 * middle**6
    radiating = _RESONANT + _RESONANT / (fading + _SIXTH_POWERS) * (height * fading)
    resonant = (critical / FREQUENCIES + shear) * radiating / loss_factor
    return (below + resonant) / (below + 1.0)
