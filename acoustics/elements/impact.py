"""Impact sound, from airborne sound by reciprocity and from the force that the hammer can give."""

from math import pi

from acoustics.bands import FREQUENCIES, Array, decibels
from acoustics.elements.arithmetic import Value, least, most, smooth_step
from acoustics.elements.chain import Chain
from acoustics.elements.constants import Constants
from acoustics.elements.contact import cast_mass
from acoustics.elements.gap import OMEGA_SQUARED
from acoustics.elements.parts import Layers, Part
from acoustics.elements.traits import TRAITS
from acoustics.materials import KINDS

HAMMER_KG = 0.5  # ISO 10140-5
# Heckl and Rathe: Ln + R = 38 + 30 lg f in one-third octaves, for a hard and heavy surface above coincidence.
_RECIPROCITY = 10**3.8 * FREQUENCIES**3
_HAMMER = HAMMER_KG * OMEGA_SQUARED
# Surfaces up to the first density are as hard as softwood, and from the second as concrete (assumed).
_SOFTWOOD_KG_M3, _SCREED_KG_M3 = 650.0, 2000.0
# A layer much softer than this passes the blow on to the next one (assumed).
_SOFT_SURFACE_PA = 0.15e9
# The cast mass that makes a floating floor half wet, and that which makes a base half heavy (assumed).
_HALF_WET_KG_M2, _HALF_HEAVY_KG_M2 = 35.0, 150.0


def bare_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with nothing on it or under it."""
    first = chain.plan.first
    leaf = chain.layers(chain.plan.leaves[first])
    hard = [layer for layer in leaf if KINDS[layer[0].material] not in ("covering", "ballast", "cavity")]
    force = _force(chain, first, 0.0, _contact(hard or leaf[-1:], chain.constants))
    return decibels(_source(chain) * force * chain.sealed(first, first))


def covered_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with everything that lies on it."""
    plan = chain.plan
    power, bedding = _source(chain) * chain.sealed(0, plan.first), 0.0
    if plan.first > 0:
        power, bedding = power * _floating(chain), chain.gaps[1].stiffness
    contact = _contact(chain.layers(plan.gaps[0] + plan.leaves[0]), chain.constants)
    return decibels(power * _force(chain, 0, bedding, contact))


def _low_rise(corner_Hz: Value) -> Array:
    """1 + (f1 / f)²: 6 dB more for each octave below the corner."""
    return 1 + (corner_Hz / FREQUENCIES) ** 2


def _source(chain: Chain) -> Array:
    """Reciprocity, times 1 + (f1 / f)² for the low bands in which few modes radiate (form assumed)."""
    return _RECIPROCITY * _low_rise(chain.constants.impact_low_Hz)


def _floating(chain: Chain) -> Value:
    """The impact power through the floating layers over that by reciprocity, which is for a hard slab."""
    plan, constants = chain.plan, chain.constants
    wet = smooth_step(
        sum(cast_mass(chain.layers(leaf)) for leaf in plan.leaves[: plan.first]), _HALF_WET_KG_M2, 6
    )
    # Light boards on joists carry short waves, which airborne sound hardly excites but a hammer does.
    dry = (
        constants.dry_impact
        * _low_rise(constants.dry_low_Hz)
        * (constants.joist_impact if plan.framed else 1.0)
    )
    screed = _screed(chain) * (constants.joist_screed_impact if plan.framed else 1.0)
    # Far below its resonance a floating layer is only mass, and reciprocity holds as it stands.
    decoupled = 1 - 1 / (1 + chain.sealed(plan.first, plan.first) / chain.sealed(0, plan.first)) ** 0.5
    return (screed**wet * dry ** (1 - wet)) ** decoupled


def _screed(chain: Chain) -> Array:
    """a (1 + (f1 / f)²) on a light base. The form is assumed.

    Below its critical frequency a screed radiates poorly, so by reciprocity a hammer on it passes more power
    than airborne sound would suggest. On a heavy slab the law of ISO 12354-2 holds without that.
    """
    base = cast_mass(chain.layers(chain.plan.leaves[chain.plan.first]))
    light = 1 - smooth_step(base, _HALF_HEAVY_KG_M2, 4)
    return chain.constants.screed_impact * _low_rise(light**0.5 * chain.constants.screed_low_Hz)


def _force(chain: Chain, number: int, bedding: Value, contact: Value) -> Array:
    """The hammer's squared force over that on a rigid floor: 1 / |1 + jω M / Z − ω² M C|², after Cremer.

    Z = 8 √(B m') is the leaf's point impedance, and C the compliance of its surface. Below its resonance a
    floating leaf is a spring 8 √(B s'), no softer than the bed under the hammer's face. It throws the
    hammer back, and its give counts later and less (assumed).
    """
    leaf = chain.leaves[number]
    inertia = OMEGA_SQUARED * leaf.mass
    point = 8 * (leaf.bending_stiffness * (bedding + inertia)) ** 0.5 + bedding * chain.constants.soft_contact
    give, waves = _HAMMER / point, inertia / (bedding + inertia)
    return 1 / (1 + 2 * give * waves + (give * (1 + waves) / 2) ** 2 + (_HAMMER * contact) ** 2)


def _contact(layers: Layers, constants: Constants) -> Value:
    """The compliance under the hammer, in m/N: t / (E A) of the soft layers on top, then a hard one."""
    compliance, reaching = 0.0, 1.0
    for sort, part in layers:
        form = TRAITS[sort.material].form
        soft = part.compliance / constants.soft_contact
        if form in ("mat", "pads"):
            compliance = compliance + reaching * soft
        elif form not in ("cavity", "fill"):
            hard = 1.0 if form == "grains" else smooth_step(part.modulus, _SOFT_SURFACE_PA, 6)
            own = hard * _hard_contact(part, constants) + (1 - hard) * soft
            compliance, reaching = compliance + reaching * own, reaching * (1 - hard)
    return compliance


def _hard_contact(part: Part, constants: Constants) -> Value:
    """C = 1 / (M (2π f)²), where the force falls off from f. That rises as a power of the density."""
    density = least(most(part.mass / part.thickness, _SOFTWOOD_KG_M3), _SCREED_KG_M3)
    cut_off = constants.timber_contact_Hz * (density / _SOFTWOOD_KG_M3) ** constants.hardness_exponent
    return 1 / (HAMMER_KG * (2 * pi * cut_off) ** 2)
