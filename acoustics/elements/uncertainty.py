"""How far a prediction can be trusted: its family's error on left-out tests, more outside those tests."""

import functools
from math import log
from typing import NamedTuple

import numpy as np

from acoustics.bands import BANDS, Array, span
from acoustics.elements.arithmetic import Value, least, most, natural_log
from acoustics.elements.buildup import Use
from acoustics.elements.chain import Chain
from acoustics.elements.constants import CALIBRATION
from acoustics.elements.stack import Plan
from acoustics.elements.traits import TRAITS
from acoustics.ratings import Quantity

FAMILIES = (
    "bare-clt",
    "lined-clt",
    "double-clt",
    "clt-external-wall",
    "clt-floor",
    "clt-roof",
    "timber-frame",
    "joist-floor",
    "heavy",
)
# The distance beyond a family's tested range that counts as 1, "far outside". All are assumed.
SCALES = {"mass": 1.2, "structure": 1.2, "thickness": 1.2, "leaves": 2.0, "insulation": 12.0}
UNTESTED_MATERIAL, NO_TIMBER, FARTHEST = 0.3, 1.0, 2.5
# For a frame that is only implied, and for boxes and composite slabs, of which only calculations were seen.
_LOOSELY_KNOWN = 0.4

_MIDDLE_BANDS = np.zeros(len(BANDS))
_MIDDLE_BANDS[span(125, 1000)] = 0.1
_PER_DOUBLING = 1 / log(2)


class PlanCalibration(NamedTuple):
    """What the calibration says of every stack with one plan."""

    sigma_R_dB: float
    sigma_Ln_dB: float
    squared: float  # the extrapolation that its materials alone make, squared
    ranges: tuple[tuple[float, float, float], ...]  # middle, half width and scale of each feature


def family_of(plan: Plan, use: Use) -> str:
    """Which of `FAMILIES` a stack belongs to."""
    if plan.is_heavy:
        return "heavy"
    if not plan.is_timber(plan.first):
        return "joist-floor" if use in ("floor", "roof") else "timber-frame"
    if use != "wall":
        return f"clt-{use}"
    if plan.double:
        return "double-clt"
    return "bare-clt" if len(plan.materials(tuple(range(len(plan.sorts))))) == 1 else "lined-clt"


def features(chain: Chain, R: Array) -> dict[str, Value]:
    """What places a build-up among the tested ones. Sizes are in doublings, the insulation in dB."""
    mass = thickness = 0.0
    for part in chain.parts:
        mass, thickness = mass + part.mass + part.frame_mass + part.ballast, thickness + part.thickness
    insulation, leaves = R.dot(_MIDDLE_BANDS), chain.leaves
    return {
        "mass": natural_log(mass) * _PER_DOUBLING,
        "structure": natural_log(leaves[chain.plan.first].mass + leaves[chain.plan.last].mass)
        * _PER_DOUBLING,
        "thickness": natural_log(thickness) * _PER_DOUBLING,
        "leaves": float(len(leaves)),
        "insulation": insulation[:, None] if insulation.ndim else float(insulation),
    }


def untested_materials(plan: Plan) -> set[str]:
    """The plan's materials whose traits no tested material has."""
    tested = {TRAITS[name] for name in CALIBRATION["materials"]}
    return {sort.material for sort in plan.sorts if TRAITS[sort.material] not in tested}


@functools.lru_cache(maxsize=4096)
def plan_calibration(plan: Plan, use: Use) -> PlanCalibration:
    family = family_of(plan, use)
    squared = len(untested_materials(plan)) * UNTESTED_MATERIAL**2
    if not (plan.names_timber or plan.is_heavy):
        squared += (_LOOSELY_KNOWN if plan.framed else NO_TIMBER) ** 2
    if any(sort.glued or sort.bonded for sort in plan.sorts):
        squared += _LOOSELY_KNOWN**2
    tested = CALIBRATION["ranges"][family]
    ranges = tuple((sum(tested[n]) / 2, (tested[n][1] - tested[n][0]) / 2, SCALES[n]) for n in SCALES)
    return PlanCalibration(
        CALIBRATION["sigma_R_dB"][family], CALIBRATION["sigma_Ln_dB"][family], squared, ranges
    )


def uncertainty(chain: Chain, use: Use, R: Array) -> tuple[Value, Value, Value]:
    """The standard deviations of Rw and of Ln,w, and the extrapolation e. They grow by √(1 + e²)."""
    calibration = plan_calibration(chain.plan, use)
    squared: Value = calibration.squared
    for value, (middle, half, scale) in zip(features(chain, R).values(), calibration.ranges, strict=True):
        squared = squared + (most(abs(value - middle) - half, 0.0) / scale) ** 2
    squared = least(squared, FARTHEST**2)
    growth = (1 + squared) ** 0.5
    return calibration.sigma_R_dB * growth, calibration.sigma_Ln_dB * growth, squared**0.5


def sigma_by_band(quantity: Quantity) -> Array:
    """The standard deviation of each band. That of a prediction adds the scatter of the curve's shape."""
    shape = CALIBRATION["shape_sigma_dB"]["R" if quantity.sound == "airborne" else "Ln"]
    return np.hypot(quantity.sigma_dB, np.multiply(shape, quantity.basis == "predicted"))
