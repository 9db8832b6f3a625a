"""Impact sound, from airborne sound by reciprocity and from the force that the hammer can give."""

from math import pi

from acoustics.bands import FREQUENCIES, Array, decibels
from acoustics.elements.chain import Chain
from acoustics.elements.gap import OMEGA_SQUARED
from acoustics.elements.parts import WET, Value
from acoustics.materials import KINDS

HAMMER_KG = 0.5
# Heckl and Rathe: Ln + R = 38 + 30 lg f in one-third octaves, for a hard and heavy surface.
_RECIPROCITY = 10**3.8 * FREQUENCIES**3
# The hammer's 7 cm² face, times 12 because a soft covering stiffens under the blow (assumed).
_SOFT_CONTACT_M2 = 12 * 7e-4
# Where the hammer's force falls off, over the frequency at which it does on softwood (assumed).
_HARDNESS = {"concrete": 5.0, "cement-screed": 5.0, "anhydrite-screed": 5.0, "paving-slab": 5.0, "tiles": 5.0}
_HARDNESS |= {"mastic-asphalt": 3.0, "dry-screed": 2.0, "gypsum-fibre-board": 2.0, "cement-board": 2.0}
_HARDNESS |= {"laminate": 1.5, "hpl-panel": 2.0, "render": 3.0, "sheet-metal": 2.0}
# A floating layer as light as this, such as a laminate, has half the effect of a dry screed (assumed).
_LIGHT_LAYER_KG_M2 = 10.0


def bare_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with nothing on it or under it."""
    plan = chain.plan
    names = [plan.sorts[index].material for index in plan.leaves[plan.first]]
    surface = next((name for name in names if KINDS[name] not in ("covering", "ballast")), names[-1])
    force = _force(chain, plan.first, 0.0, _hard_contact(chain, surface))
    return decibels(_source(chain) * force * chain.sealed(plan.first, plan.first))


def covered_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with everything that lies on it."""
    power, bedding = _source(chain) * chain.sealed(0, chain.plan.first), 0.0
    if chain.plan.first > 0:
        power, bedding = power * _floating(chain), chain.gaps[1].stiffness
    return decibels(power * _force(chain, 0, bedding, _contact(chain)))


def _floating(chain: Chain) -> Value:
    """The impact power through the floating layers over that by reciprocity, which is for a hard slab."""
    plan, constants = chain.plan, chain.constants
    wet = any(plan.materials(leaf) & WET for leaf in plan.leaves[: plan.first])
    if plan.framed and not wet:
        # Light boards on joists carry short waves, which airborne sound hardly excites but a hammer does.
        weight = (sum(leaf.mass for leaf in chain.leaves[: plan.first]) / _LIGHT_LAYER_KG_M2) ** 2
        return constants.joist_impact ** (weight / (1 + weight))
    # Far below its resonance a floating layer is only mass, and reciprocity holds as it stands.
    decoupled = 1 - 1 / (1 + chain.sealed(plan.first, plan.first) / chain.sealed(0, plan.first)) ** 0.5
    return (constants.screed_impact if wet else constants.dry_impact) ** decoupled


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


def _contact(chain: Chain) -> Value:
    """The compliance under the hammer, in m/N: the soft layers on top and the first hard one."""
    compliance = 0.0
    for sort, part in zip(chain.plan.sorts, chain.parts, strict=True):
        if sort.material in ("carpet", "membrane") or KINDS[sort.material] == "resilient":
            compliance = compliance + part.compliance / _SOFT_CONTACT_M2
        elif KINDS[sort.material] not in ("cavity", "fill"):
            return compliance + _hard_contact(chain, sort.material)
    return compliance


def _hard_contact(chain: Chain, material: str) -> float:
    cut_off = chain.constants.timber_contact_Hz * _HARDNESS.get(material, 1.0)
    return 1 / (HAMMER_KG * (2 * pi * cut_off) ** 2)
