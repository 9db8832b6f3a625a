"""Desarnaulds and Fecelier, "Improvement of airborne sound insulation of lightweight timber framed walls
through prefabricated multilayer wood studs".

Both methods hold for a single-frame wall above its mass-spring-mass resonance, where the studs carry
most of the sound.
"""

import math
from dataclasses import dataclass

import numpy as np

from acoustics.bands import FREQUENCIES, Array, decibels

_SOUND_SPEED, _AIR_DENSITY = 343.0, 1.21
SAMPLE_SIZE_M = (1.3, 1.0)
BOARD_KG_M2 = 17.25  # 15 mm at 1150 kg/m³, on each side


@dataclass(frozen=True)
class Stud:
    """A row of table I or II. Only the walls with plain studs were measured; the others are calculated."""

    name: str
    depth_mm: int
    interlayer: str | None
    interlayer_mm: int
    count: int
    Rw: int


STUDS = (
    Stud("NB0", 100, None, 0, 0, 43),
    Stud("NB1", 100, "composite-foam", 20, 1, 52),
    Stud("NB2", 100, "rubber", 20, 1, 47),
    Stud("B0", 200, None, 0, 0, 45),
    Stud("B1", 200, "composite-foam", 20, 1, 50),
    Stud("B2", 200, "composite-foam", 40, 1, 50),
    Stud("B3", 200, "composite-foam", 60, 1, 52),
    Stud("B4", 200, "composite-foam", 20, 2, 55),
)


def gypsum_loss_factor() -> Array:
    """Section 4.1: 7 % up to 125 Hz, 5.5 % from 200 to 630 Hz, 3.5 % from 3150 Hz, linear between."""
    return np.interp(FREQUENCIES, (125, 200, 630, 3150), (0.07, 0.055, 0.055, 0.035))


def critical_frequency(thickness_mm: float, density_kg_m3: float, modulus_GPa: float) -> float:
    """Eq. 3: fc = c0² / (1.8 cL t), with cL = √(E / ρ).

    >>> round(critical_frequency(15, 1150, 3.8))
    2397
    """
    return _SOUND_SPEED**2 / (1.8 * math.sqrt(modulus_GPa * 1e9 / density_kg_m3) * thickness_mm / 1000)


def radiation_efficiency(critical_Hz: float, size_m: tuple[float, float] = SAMPLE_SIZE_M) -> Array:
    """Eq. 4. Its garbled branch below fc is restored as
    σ = P c0 / (4π² S √(f fc) √(μ² − 1)) · [ln((μ + 1)/(μ − 1)) + 2μ/(μ² − 1)], μ = √(fc/f).

    Both outer branches grow without bound towards fc, so the value at fc caps them.

    >>> round(float(radiation_efficiency(1250)[-1]), 2)  # 1 / √(1 − 1250/5000)
    1.15
    """
    short, long = sorted(size_m)
    at_critical = math.sqrt(2 * math.pi * critical_Hz * short / _SOUND_SPEED) * (0.5 - 0.15 * short / long)
    with np.errstate(divide="ignore", invalid="ignore"):
        mu = np.sqrt(critical_Hz / FREQUENCIES)
        edges = 2 * (short + long) * _SOUND_SPEED / (4 * math.pi**2 * short * long)
        shape = np.log((mu + 1) / (mu - 1)) + 2 * mu / (mu**2 - 1)
        below = edges * shape / np.sqrt(FREQUENCIES * critical_Hz * (mu**2 - 1))
        return np.fmin(np.where(mu > 1, below, 1 / np.sqrt(1 - mu**2)), max(at_critical, 1))


def direct(Dv: Array, mass_kg_m2: float, first_critical_Hz: float, second_critical_Hz: float) -> Array:
    """Eq. 2: R = Dv + 10 lg(ω³ η m² / (4 ρ0² c0² σ1 σ2 · π² fc)), for two boards of one size.

    As printed, the logarithm's argument has the unit 1/s. Resonant transmission gives the further
    π² fc, which has not been checked against measured data. `mass_kg_m2` is that of the first board.
    """
    efficiencies = radiation_efficiency(first_critical_Hz) * radiation_efficiency(second_critical_Hz)
    numerator = (2 * math.pi * FREQUENCIES) ** 3 * gypsum_loss_factor() * mass_kg_m2**2
    impedance = _AIR_DENSITY * _SOUND_SPEED
    return Dv + decibels(numerator / (4 * impedance**2 * efficiencies * math.pi**2 * first_critical_Hz))


def indirect(reference_R: Array, reference_Dv: Array, Dv: Array) -> Array:
    """Eq. 5: a tested wall with plain studs, plus the change in Dv.

    >>> indirect(np.array([40.0]), np.array([5.0]), np.array([14.0])).tolist()
    [49.0]
    """
    return reference_R + Dv - reference_Dv
