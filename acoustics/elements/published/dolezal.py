"""Dolezal and Kumer, "Simplified model for sound insulation of cross laminated timber walls with external
thermal insulation composite systems"."""

import math

from acoustics.elements.published.guide import resonance_frequency

WALL_RANGE_MM = (60, 150)
FLOOR_RANGE_MM = (120, 320)
ETICS_SIGMA_DB = 1.6
# The resonance frequencies of the four tested walls in section 4.2.2 of Stora Enso's guide, rounded outwards.
ETICS_RANGE_HZ = (90, 190)


def clt_wall_Rw(mass_kg_m2: float) -> float:
    """Eq. 2: Rw = 25 lg m' − 8, for bare CLT walls of 60 to 150 mm.

    >>> round(clt_wall_Rw(44), 1)
    33.1
    """
    return 25 * math.log10(mass_kg_m2) - 8


def clt_floor_Rw(mass_kg_m2: float) -> float:
    """Eq. 3: Rw = 12.2 lg m' + 15, for bare CLT floors of 120 to 320 mm.

    The paper prints 12 and Stora Enso's guide 12.2, which gives about 0.4 dB more.

    >>> round(clt_floor_Rw(100), 1)
    39.4
    """
    return 12.2 * math.log10(mass_kg_m2) + 15


def etics_Rw(
    clt_kg_m2: float,
    render_kg_m2: float,
    stiffness_MN_m3: float,
    gypsum_layers: int = 0,
    uncovered_anchors: bool = False,
) -> float:
    """Eq. 1 and 4: Rw = 110 − 30 lg fR, for a CLT wall with fully glued insulation and render.

    Each of up to two gypsum boards on the inside adds 1 dB; anchors that are not covered take 1 dB off.

    >>> round(etics_Rw(44, 7, 5), 1)
    45.1
    """
    resonance = resonance_frequency(stiffness_MN_m3, clt_kg_m2, render_kg_m2)
    return 110 - 30 * math.log10(resonance) + min(gypsum_layers, 2) - uncovered_anchors
