"""A leaf: layers in contact that bend together, and the sound that passes through it alone."""

from math import pi
from typing import NamedTuple

import numpy as np

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements import contact, damping
from acoustics.elements.arithmetic import ARRAY_ONE, Value, flat_and, least, natural_log, weighted_sum
from acoustics.elements.bending import POISSON as POISSON
from acoustics.elements.bending import bending_of
from acoustics.elements.bending import cross_stiffness as cross_stiffness
from acoustics.elements.constants import Constants
from acoustics.elements.parts import AIR_IMPEDANCE, SPEED_OF_SOUND, TIMBER, Layers

_OPENING_M2 = 10.0  # the test opening of ISO 10140
# Sewell: forced waves radiate from the opening with σf = ½ (ln(k √S) + 0.16).
_FORCED_RADIATION = 0.5 * (np.log(2 * pi * FREQUENCIES / SPEED_OF_SOUND * _OPENING_M2**0.5) + 0.16)
# The mass law: a limp leaf of surface mass m transmits 1 / (1 + MASS_LAW m²).
MASS_LAW = (pi * FREQUENCIES / AIR_IMPEDANCE) ** 2 / (2 * _FORCED_RADIATION)
# ISO 12354-1 annex B limits σ² of a leaf's own waves to 2π f (l1 + l2) / 16c, which is 1 at this frequency.
_SMALL_OPENING_HZ = 138.0
_CREMER = pi / (4 * _FORCED_RADIATION) / (1 + (_SMALL_OPENING_HZ / FREQUENCIES) ** 2)
# The shape of the coincidence dip, all assumed: the exponent of an isotropic leaf's rise to it, the most
# that σ² gains in it, the critical frequency at which it gains half of that, and the most that shear counts.
_STEEPNESS, _PEAK, _HALF_PEAK_HZ, _MOST_SHEAR = 12.0, 4.0, 1000.0, 0.8
_SQUARES = FREQUENCIES**2
_FLAT_AND_SIXTH_POWERS, _FLAT_AND_LOGARITHMS = flat_and(FREQUENCIES**6), flat_and(np.log(FREQUENCIES))
_BENDING_AND_SHEAR = np.array([_CREMER / FREQUENCIES, _CREMER])


class Leaf(NamedTuple):
    mass: Value  # kg/m²
    bending_stiffness: Value  # N m, the geometric mean of the two directions
    lower_critical_Hz: Value
    upper_critical_Hz: Value
    critical_Hz: Value  # their geometric mean
    loss_factor: Array  # total, in the laboratory
    effective_mass: Array  # of the limp leaf that would insulate as well, by band
    excess: Array | None = None  # the power that it radiates with its joists, over that without them


def critical_frequency(surface_mass: Value, bending_stiffness: Value) -> Value:
    """fc = c² / 2π · √(m' / B), in Hz from kg/m² and N m, for a thin plate (Cremer)."""
    return SPEED_OF_SOUND**2 / (2 * pi) * (surface_mass / bending_stiffness) ** 0.5


def leaf_of(
    layers: Layers,
    carried_mass: Value,
    bedded: bool,
    constants: Constants,
    ballast: Value = 0.0,
    on_joists: float = 0.0,
) -> Leaf:
    """A leaf from its layers, the mass of insulation and studs that moves with it, and a cavity's ballast.

    `on_joists` is its share of the joists of a floor or roof that it is fixed to.
    """
    bending = bending_of(layers)
    own_mass = 0.0
    for _, part in layers:
        own_mass, ballast = own_mass + part.mass + part.frame_mass, ballast + part.ballast
    mass = own_mass + carried_mass + ballast
    loss_factor = damping.total(layers, bending, mass, ballast, bedded, on_joists > 0, constants)
    lower, upper = critical_frequency(mass, bending.strong), critical_frequency(mass, bending.weak)
    critical, width = (lower * upper) ** 0.5, upper / lower
    shear = constants.timber_shear * bending.timber
    delay = _shear_delay(shear)
    onset = constants.coincidence_onset * critical * delay
    above = _resonant(critical, shear, loss_factor)
    above = above * _radiation_peak(onset, width)
    if len(layers) > 1 or layers[0][0].material not in TIMBER:
        above = above * _slab_radiation(critical, bending.massive, constants)
    weight = _below_coincidence(onset, width)
    ratio = (weight + ARRAY_ONE) / (weight + above)  # the transmission of the mass law over the leaf's
    ribs = (weight * _rib_radiation(on_joists, constants) + above) / (weight + above) if on_joists else None
    if bedded:
        # A wet floating screed follows the law of its gap, whatever its own critical frequency.
        ratio = ratio ** (1 - contact.cast_mass(layers) / own_mass)
    stiffness = (bending.strong * bending.weak) ** 0.5
    return Leaf(
        mass,
        stiffness,
        lower * delay,
        upper * delay,
        critical * delay,
        loss_factor,
        mass * np.sqrt(ratio),
        ribs,
    )


def _shear_delay(shear: Value) -> Value:
    """How much later waves slowed by shear meet the sound: 1 / √(1 − (c/cS)²), from k⁴ = kB⁴ + k² kS²."""
    return (1 - least(shear, _MOST_SHEAR)) ** -0.5


def _resonant(critical: Value, shear: Value, loss_factor: Array) -> Array:
    """Transmission over that of the mass law above coincidence: π (fc / f + (c/cS)²) / (4 η σf).

    It is Cremer's law, with a term that keeps the waves in thick timber from growing ever faster.
    """
    return weighted_sum(critical, shear, _BENDING_AND_SHEAR) / loss_factor


def _radiation_peak(onset: Value, width: Value) -> Array:
    """σ² just above coincidence: 1 + h / (1 + (f/fm)⁶ / 3). Its shape is assumed.

    The peak h is high only for an isotropic leaf that is many wavelengths wide.
    """
    height = _PEAK * onset / (onset + _HALF_PEAK_HZ) / (width * width)
    cube = onset * onset * onset
    fading = width * width**0.5 / (3 * cube * cube)
    return ARRAY_ONE + ARRAY_ONE / weighted_sum(1 / height, fading / height, _FLAT_AND_SIXTH_POWERS)


def _below_coincidence(onset: Value, width: Value) -> Array:
    """The weight of the mass law against Cremer's: (fm / f)^(12 / w) with fm = onset / w^¼ (assumed).

    An isotropic leaf, w = 1, passes from one to the other abruptly. An orthotropic leaf begins sooner, and
    takes the whole region between its two critical frequencies, whose ratio is w.
    """
    exponent = _STEEPNESS / width
    return np.exp(
        weighted_sum(exponent * natural_log(onset / (width**0.5) ** 0.5), -exponent, _FLAT_AND_LOGARITHMS)
    )


def _slab_radiation(critical: Value, massive: Value, constants: Constants) -> Array:
    """1 + a / (1 + (f / n fc)²): tested concrete and masonry fall short of Cremer's law for some octaves.

    The form is assumed. It stands for the plateau that ISO 12354-1 annex B gives such walls.
    """
    return 1.0 + constants.slab_radiation * massive / (
        1.0 + _SQUARES / (constants.slab_reach * critical) ** 2
    )


def _rib_radiation(share: float, constants: Constants) -> Value:
    """Below coincidence a deck's own waves radiate along each joist (Maidanik), by a fitted factor.

    Where the ceiling is fixed to the joists too, each of the two has a `share` of that.
    """
    return (1.0 + constants.rib_radiation) ** share
