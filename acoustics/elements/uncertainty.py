"""How far a prediction can be trusted: its family's error on left-out tests, more outside those tests."""

import math

import numpy as np

from acoustics.bands import BANDS, Array, span
from acoustics.elements._traits import TRAITS
from acoustics.elements.buildup import Use
from acoustics.elements.chain import Chain
from acoustics.elements.constants import CALIBRATION
from acoustics.elements.parts import Value, least, most
from acoustics.elements.stack import Plan

FAMILIES = (
    "bare-clt",
    "lined-clt",
    "double-clt",
    "clt-external-wall",
    "clt-floor",
    "clt-roof",
    "timber-frame",
)
# The distance beyond a family's tested range that counts as 1, "far outside". All are assumed.
SCALES = {"mass": 1.2, "structure": 1.2, "thickness": 1.2, "leaves": 2.0, "insulation": 12.0}
UNTESTED_MATERIAL, NO_TIMBER, FARTHEST = 0.3, 1.0, 2.5

_TESTED_TRAITS = frozenset(TRAITS[name] for name in CALIBRATION["materials"])
_MIDDLE_BANDS = np.zeros(len(BANDS))
_MIDDLE_BANDS[span(125, 1000)] = 0.1


def family_of(plan: Plan, use: Use) -> str:
    if plan.framed or not plan.is_timber(plan.first):
        return "timber-frame"
    if use != "wall":
        return f"clt-{use}"
    if plan.double:
        return "double-clt"
    return "bare-clt" if len(plan.materials(tuple(range(len(plan.sorts))))) == 1 else "lined-clt"


def features(chain: Chain, R: Array) -> dict[str, Value]:
    """What places a build-up among the tested ones. Sizes are in doublings, the insulation in dB."""
    insulation = R.dot(_MIDDLE_BANDS)
    return {
        "mass": _doublings(sum([part.mass for part in chain.parts])),
        "structure": _doublings(chain.leaves[chain.plan.first].mass + chain.leaves[chain.plan.last].mass),
        "thickness": _doublings(sum([part.thickness for part in chain.parts])),
        "leaves": float(len(chain.leaves)),
        "insulation": insulation[:, None] if insulation.ndim else float(insulation),
    }


def _doublings(size: Value) -> Value:
    return np.log2(size) if isinstance(size, np.ndarray) else math.log2(size)


def untested_materials(plan: Plan) -> set[str]:
    """Those whose traits no tested material has."""
    return {sort.material for sort in plan.sorts if TRAITS[sort.material] not in _TESTED_TRAITS}


def uncertainty(chain: Chain, use: Use, R: Array) -> tuple[Value, Value, Value]:
    """The standard deviations of Rw and of Ln,w, and the extrapolation e. They grow by √(1 + e²)."""
    plan = chain.plan
    family = family_of(plan, use)
    squared: Value = len(untested_materials(plan)) * UNTESTED_MATERIAL**2
    if not plan.names_timber:
        squared += NO_TIMBER**2
    for name, value in features(chain, R).items():
        low, high = CALIBRATION["ranges"][family][name]
        beyond = most(abs(value - (low + high) / 2) - (high - low) / 2, 0.0)
        squared = squared + (beyond / SCALES[name]) ** 2
    squared = least(squared, FARTHEST**2)
    growth = (1 + squared) ** 0.5
    return (
        CALIBRATION["sigma_R_dB"][family] * growth,
        CALIBRATION["sigma_Ln_dB"][family] * growth,
        squared**0.5,
    )
