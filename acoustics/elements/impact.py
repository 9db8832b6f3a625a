"""Impact sound, from airborne sound by reciprocity and from the force that the hammer can give."""

from math import pi

from acoustics.bands import FREQUENCIES, Array, decibels
from acoustics.elements.chain import Chain
from acoustics.elements.gap import OMEGA_SQUARED
from acoustics.elements.parts import Value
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
_WET = frozenset({"cement-screed", "anhydrite-screed", "mastic-asphalt", "concrete"})


def bare_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with nothing on it or under it."""
    plan = chain.plan
    names = [plan.sorts[index].material for index in plan.leaves[plan.first]]
    surface = next((name for name in names if KINDS[name] not in ("covering", "ballast")), names[-1])
    force = _force(chain, plan.first, 0.0, _hard_contact(chain, surface))
    return decibels(_source(chain) * force * chain.sealed(plan.first, plan.first))


def covered_level(chain: Chain) -> Array:
    """Ln of the upper structural leaf with everything that lies on it."""
    plan, constants = chain.plan, chain.constants
    power = _source(chain) * chain.sealed(0, plan.first)
    if plan.first > 0:
        wet = any(plan.materials(leaf) & _WET for leaf in plan.leaves[: plan.first])
        # Far below its resonance a floating layer is only mass, and reciprocity holds as it stands.
        decoupled = 1 - 1 / (1 + chain.sealed(plan.first, plan.first) / chain.sealed(0, plan.first)) ** 0.5
        power = power * (constants.screed_impact if wet else constants.dry_impact) ** decoupled
    bedding = chain.gaps[1].stiffness if plan.first > 0 else 0.0
    return decibels(power * _force(chain, 0, bedding, _contact(chain)))


def _source(chain: Chain) -> Array:
    return _RECIPROCITY * (1 + (chain.constants.impact_low_Hz / FREQUENCIES) ** 2)


def _force(chain: Chain, number: int, bedding: Value, contact: Value) -> Array:
    """The hammer's squared force over that on a rigid floor, as the surface and its leaf give way."""
    leaf = chain.leaves[number]
    plate = 1 / (8 * (leaf.bending_stiffness * (bedding + OMEGA_SQUARED * leaf.mass)) ** 0.5)
    hammer = HAMMER_KG * OMEGA_SQUARED
    # A leaf that gives way also takes the hammer's rebound, so it counts sooner than a spring (assumed).
    return 1 / ((1 + hammer * plate) ** 2 + (hammer * contact) ** 2)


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
