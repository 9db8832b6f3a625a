"""Impact sound, from airborne sound by reciprocity and from the force that the hammer can give."""

from math import pi

from acoustics.bands import FREQUENCIES, Array, decibels
from acoustics.elements._contact import cast_mass
from acoustics.elements._traits import TRAITS
from acoustics.elements.chain import Chain
from acoustics.elements.constants import Constants
from acoustics.elements.gap import OMEGA_SQUARED
from acoustics.elements.parts import Layers, Part, Value, _step, least, most
from acoustics.materials import KINDS

HAMMER_KG = 0.5
# Heckl and Rathe: Ln + R = 38 + 30 lg f in one-third octaves, for a hard and heavy surface.
_RECIPROCITY = 10**3.8 * FREQUENCIES**3
# The hammer's 7 cm² face, times 12 because a soft covering stiffens under the blow (assumed).
_SOFT_CONTACT_M2 = 12 * 7e-4
# The hammer's force falls off at a frequency that rises with the surface's density: from that of
# softwood at this density to five times as high on concrete (assumed).
_SOFTWOOD_KG_M3, _HARDEST = 650.0, 5.0
# A layer much softer than this passes the blow on to the next one (assumed).
_SOFT_SURFACE_PA = 0.15e9
# With this much cast mass on it, a floating floor is half way from a dry to a wet one (assumed).
_HALF_WET_KG_M2 = 35.0
# A floating layer as light as this, such as a laminate, has half the effect of a dry screed (assumed).
_LIGHT_LAYER_KG_M2 = 10.0


def bare_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with nothing on it or under it."""
    plan = chain.plan
    layers = [layer for layer in chain.layers(plan.leaves[plan.first]) if _is_bare(layer[0].material)]
    contact = _contact(layers or chain.layers(plan.leaves[plan.first][-1:]), chain.constants)
    force = _force(chain, plan.first, 0.0, contact)
    return decibels(_source(chain) * force * chain.sealed(plan.first, plan.first))


def _is_bare(material: str) -> bool:
    return KINDS[material] not in ("covering", "ballast")


def covered_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with everything that lies on it."""
    power, bedding = _source(chain) * chain.sealed(0, chain.plan.first), 0.0
    if chain.plan.first > 0:
        power, bedding = power * _floating(chain), chain.gaps[1].stiffness
    contact = _contact(list(zip(chain.plan.sorts, chain.parts, strict=True)), chain.constants)
    return decibels(power * _force(chain, 0, bedding, contact))


def _floating(chain: Chain) -> Value:
    """The impact power through the floating layers over that by reciprocity, which is for a hard slab."""
    plan, constants = chain.plan, chain.constants
    cast = sum(cast_mass(chain.layers(leaf)) for leaf in plan.leaves[: plan.first])
    wet = _step(cast, _HALF_WET_KG_M2, 6)
    # Far below its resonance a floating layer is only mass, and reciprocity holds as it stands.
    decoupled = 1 - 1 / (1 + chain.sealed(plan.first, plan.first) / chain.sealed(0, plan.first)) ** 0.5
    dry = constants.dry_impact**decoupled
    if plan.framed:
        # Light boards on joists carry short waves, which airborne sound hardly excites but a hammer does.
        above = sum(leaf.mass for leaf in chain.leaves[: plan.first])
        dry = constants.joist_impact ** _step(above, _LIGHT_LAYER_KG_M2, 2)
    return constants.screed_impact ** (decoupled * wet) * dry ** (1 - wet)


def _source(chain: Chain) -> Array:
    return _RECIPROCITY * (1 + (chain.constants.impact_low_Hz / FREQUENCIES) ** 2)


def _force(chain: Chain, number: int, bedding: Value, contact: Value) -> Array:
    """The hammer's squared force over that on a rigid floor, as the surface and its leaf give way."""
    leaf = chain.leaves[number]
    hammer, inertia = HAMMER_KG * OMEGA_SQUARED, OMEGA_SQUARED * leaf.mass
    give = hammer / (8 * (leaf.bending_stiffness * (bedding + inertia)) ** 0.5)
    # Above its resonance the leaf carries the blow away in waves and takes the hammer's rebound. Below
    # it the leaf is a spring that throws the hammer back, and its give counts later and less (assumed).
    waves = inertia / (bedding + inertia)
    return 1 / (1 + 2 * give * waves + (give * (1 + waves) / 2) ** 2 + (hammer * contact) ** 2)


def _contact(layers: Layers, constants: Constants) -> Value:
    """The compliance under the hammer, in m/N: the soft layers on top and the first hard one."""
    compliance, reaching = 0.0, 1.0
    for sort, part in layers:
        form = TRAITS[sort.material].form
        if form in ("mat", "pads"):
            compliance = compliance + reaching * part.compliance / _SOFT_CONTACT_M2
        elif form not in ("cavity", "fill"):
            hard = 1.0 if form == "grains" else _step(part.modulus, _SOFT_SURFACE_PA, 6)
            own = hard * _hard_contact(part, constants) + (1 - hard) * part.compliance / _SOFT_CONTACT_M2
            compliance, reaching = compliance + reaching * own, reaching * (1 - hard)
    return compliance


def _hard_contact(part: Part, constants: Constants) -> Value:
    hardness = least(most(part.mass / part.thickness / _SOFTWOOD_KG_M3, 1.0) ** 1.3, _HARDEST)
    return 1 / (HAMMER_KG * (2 * pi * constants.timber_contact_Hz * hardness) ** 2)
