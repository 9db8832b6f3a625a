"""The formulas and tables of Stora Enso's guide "Soundproofing for CLT", by its section numbers."""

import math
from typing import Literal

import numpy as np

from acoustics.bands import FREQUENCIES, Array, decibels

Lining = Literal["board", "two-boards", "battens", "clips", "free-standing", "free-standing-two-boards"]

# The most that a lining adds to Rw, in dB. 4.2.2.1: on the inside of a CLT wall with rendered insulation.
LINING_ON_EXTERNAL_WALL: dict[Lining, int] = {
    "board": 1,
    "two-boards": 2,
    "battens": 6,
    "clips": 15,
    "free-standing": 22,
    "free-standing-two-boards": 23,
}
# 4.2.1.1: on a double CLT wall with 60 mm of mineral wool, on one side and on both.
LINING_ON_DOUBLE_WALL: dict[Lining, tuple[int, int]] = {
    "board": (1, 2),
    "clips": (7, 10),
    "free-standing-two-boards": (11, 15),
}


def berger(mass_kg_m2: float) -> Array:
    """3.1.1: R = 20 lg(f m' / 130), for a single leaf well below its critical frequency.

    >>> float(berger(26)[10].round(1))
    40.0
    """
    return 20 * np.log10(FREQUENCIES * mass_kg_m2 / 130)


def critical_frequency(thickness_mm: float, density_kg_m3: float, modulus_GPa: float) -> float:
    """3.1.2: fg = 60 / d · √(ρ / E), with d in m and E in MN/m², for a thin plate.

    >>> round(critical_frequency(12.5, 900, 2.5))
    2880
    """
    return 60_000 / thickness_mm * math.sqrt(density_kg_m3 / (modulus_GPa * 1000))


def coincidence_region(
    thickness_mm: float, density_kg_m3: float, modulus_GPa: float, plies: int
) -> tuple[float, float]:
    """3.3: the critical frequencies of CLT's stiff and weak directions, from the stiff one's modulus.

    The guide gives no stiffnesses. Here the plies are equally thick and only those along a direction
    bend in it, which needs an odd number of at least 3.

    >>> [round(f) for f in coincidence_region(100, 470, 11, 3)]
    [124, 632]
    """
    edges = np.linspace(-1, 1, plies + 1)
    inertia = np.diff(edges**3)
    stiff = critical_frequency(thickness_mm, density_kg_m3, modulus_GPa)
    return stiff, stiff * math.sqrt(inertia[::2].sum() / inertia[1::2].sum())


def resonance_frequency(stiffness_MN_m3: float, first_kg_m2: float, second_kg_m2: float) -> float:
    """3.4: f0 = 160 √(s' (1/m'1 + 1/m'2)). A lining works well with f0 below 100 Hz.

    >>> resonance_frequency(10, 20, 20)
    160.0
    """
    return 160 * math.sqrt(stiffness_MN_m3 * (1 / first_kg_m2 + 1 / second_kg_m2))


def cavity_stiffness(depth_mm: float, filled: bool) -> float:
    """3.4: s' = 0.14 / d for air and 0.111 / d with an absorbing fill, in MN/m³ with d in m.

    >>> round(cavity_stiffness(50, filled=True), 2)
    2.22
    """
    return (111 if filled else 140) / depth_mm


def normalised_difference(R_apparent: Array, area_m2: Array | float) -> Array:
    """2.2.1: Dn = R' + 10 lg(10 / S)."""
    return R_apparent + decibels(10 / area_m2)


def standardised_difference(R_apparent: Array, area_m2: Array | float, volume_m3: Array | float) -> Array:
    """2.2.1: DnT = R' + 10 lg(0.32 V / S), with the receiving room's volume."""
    return R_apparent + decibels(0.32 * volume_m3 / area_m2)


def standardised_impact_level(Ln: Array, volume_m3: Array | float) -> Array:
    """2.2.2: LnT = Ln − 10 lg(0.032 V)."""
    return Ln - decibels(0.032 * volume_m3)
