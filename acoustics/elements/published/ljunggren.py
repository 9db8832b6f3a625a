"""Ljunggren, "Sound insulation prediction of single and double CLT panels".

Valid for panels of 65 to 320 mm, with gypsum boards counted as mass alone. A double wall has 45 to 145 mm
of mineral wool between its panels and no connection.
"""

import math
from dataclasses import dataclass

import numpy as np

from acoustics.bands import FREQUENCIES, Array

PANEL_RANGE_MM = (65, 320)
CAVITY_RANGE_MM = (45, 145)

_SOUND_SPEED, _AIR_DENSITY, _POISSON, _LOSS_FACTOR = 343.0, 1.21, 0.3, 0.01
# Table 1: Young's modulus in GPa by thickness in mm.
_MODULI = {70: 10.2, 90: 10.6, 120: 7.86, 140: 7.11, 160: 9.82, 180: 7.86, 210: 7.89, 300: 8.16}


@dataclass(frozen=True)
class Panel:
    """Without a modulus, that of table 1 applies, interpolated by thickness."""

    thickness_mm: float
    density_kg_m3: float = 400
    boards_kg_m2: float = 0
    modulus_GPa: float | None = None

    @property
    def mass(self) -> float:
        return self.density_kg_m3 * self.thickness_mm / 1000 + self.boards_kg_m2

    @property
    def critical_frequency(self) -> float:
        """Eq. 1, for the bare panel.

        >>> round(Panel(70).critical_frequency)
        175
        """
        modulus = self.modulus_GPa or np.interp(self.thickness_mm, list(_MODULI), list(_MODULI.values()))
        slowness = math.sqrt(12 * self.density_kg_m3 * (1 - _POISSON**2) / (modulus * 1e9))
        return _SOUND_SPEED**2 / (2 * math.pi) * slowness / (self.thickness_mm / 1000)


def _mass_law(mass: float, thickness_mm: float, frequency: Array | float) -> Array:
    return 20 * np.log10(mass * np.asarray(frequency)) - np.interp(thickness_mm, (130, 180), (48, 47))


def single(panel: Panel) -> Array:
    """R of one panel (section 2.1). The paper is silent between fc and 2fc: a straight line over lg f.

    >>> from acoustics.ratings import weighted
    >>> int(weighted(single(Panel(100)), "airborne"))  # table 2
    34
    """
    critical = panel.critical_frequency
    plateau = _mass_law(panel.mass, panel.thickness_mm, np.minimum(FREQUENCIES, critical / 2))
    octaves = np.log2(FREQUENCIES / critical)
    rise = (10 * math.log10(_LOSS_FACTOR) + 23) * np.clip(octaves, 0, 1)
    return plateau + rise + 20 * math.log10(2) * np.maximum(octaves - 1, 0)


def resonance_frequency(first: Panel, second: Panel, cavity_mm: float) -> float:
    """Eq. 2, with the sum of the masses and the air's density, which the paper misprints and omits.

    >>> round(resonance_frequency(Panel(120), Panel(120), 70))  # table 3
    62
    """
    spring = 1.8 * _AIR_DENSITY / (cavity_mm / 1000)
    return _SOUND_SPEED / (2 * math.pi) * math.sqrt(spring * (1 / first.mass + 1 / second.mass))


def limiting_frequency(cavity_mm: float) -> float:
    """Eq. 3: above fd = c / (2π d) the cavity is no longer a spring.

    >>> round(limiting_frequency(100))
    546
    """
    return _SOUND_SPEED / (2 * math.pi * cavity_mm / 1000)


def double(first: Panel, second: Panel, cavity_mm: float) -> Array:
    """R of two panels (section 3.1).

    >>> from acoustics.ratings import weighted
    >>> int(weighted(double(Panel(70), Panel(70), 70), "airborne"))  # table 3
    50
    """
    as_one = _mass_law(first.mass + second.mass, (first.thickness_mm + second.thickness_mm) / 2, FREQUENCIES)
    below_limit = limiting_frequency(cavity_mm) > FREQUENCIES
    cavity = np.where(below_limit, 20 * np.log10(FREQUENCIES * cavity_mm / 1000) - 29, 6)
    apart = single(first) + single(second) + cavity
    return np.where(resonance_frequency(first, second, cavity_mm) >= FREQUENCIES, as_one, apart)
