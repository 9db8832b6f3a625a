"""What lies on a floor's structure: the floating screed, and the coverings that a tenant can take up."""

import functools
import itertools

import numpy as np

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.parts import sort_of
from acoustics.elements.stack import plan_of

# Between the two ends of each range the floor counts as partly one and partly the other. Both are assumed:
# dry screeds weigh up to 35 kg/m² and asphalt from 55; wood fibre is stiffer than mineral wool.
_DRY_TO_WET_KG_M2 = (35, 55)
_SOFT_TO_STIFF_MN_M3 = (15, 22)
# Assumed: a hundredth of softwood's modulus. Carpet lies far below it.
_SOFT_COVERING_GPA = 0.1


@functools.lru_cache(maxsize=2048)
def screed(floor: Buildup) -> tuple[float, float] | None:
    """How far what floats is a wet screed, and how far its bed is stiff, each from 0 to 1.

    None where nothing floats. A layer counts by its place in the stack, its mass and its stiffness.
    """
    if not floor.horizontal or not floor.layers:
        return None
    plan = plan_of(tuple(map(sort_of, floor.layers)), horizontal=True)
    above = [[floor.layers[index] for index in leaf] for leaf in plan.leaves[: plan.first]]
    slabs = {
        number: sum(layer.total_mass_kg_m2 for layer in leaf if layer.kind != "covering")
        for number, leaf in enumerate(above)
        if any(layer.kind not in ("covering", "ballast") for layer in leaf)
    }
    if not slabs:
        return None
    bed = [floor.layers[index] for index in plan.gaps[max(slabs) + 1]]
    compliance = sum(layer.count / _stiffness(layer) for layer in bed)
    return (
        float(np.interp(sum(slabs.values()), _DRY_TO_WET_KG_M2, (0, 1))),
        float(np.interp(1 / compliance, _SOFT_TO_STIFF_MN_M3, (0, 1))) if compliance else 1.0,
    )


def _stiffness(layer: Layer) -> float:
    return layer.properties().get("dynamic_stiffness_MN_m3", np.inf)


def _is_soft(layer: Layer) -> bool:
    is_covering = layer.kind == "covering" and layer.properties()["youngs_modulus_GPa"] < _SOFT_COVERING_GPA
    return is_covering or layer.kind == "resilient"


@functools.lru_cache(maxsize=2048)
def uncovered(floor: Buildup) -> Buildup:
    """A floor without carpet, and without a covering that lies loose on an underlay. Else the same record."""
    top = list(itertools.takewhile(lambda layer: layer.kind in ("covering", "resilient"), floor.layers))
    soft = [index for index, layer in enumerate(top) if _is_soft(layer)]
    rest = floor.layers[soft[-1] + 1 :] if soft and floor.horizontal else ()
    has_solid = any(layer.kind not in ("cavity", "fill") for layer in rest)
    return floor.with_layers(rest) if has_solid else floor


def has_soft_covering(floor: Buildup) -> bool:
    return floor.horizontal and len(uncovered(floor).layers) < len(floor.layers)
