"""The in-situ correction of ISO 12354-1: the edges of a leaf lose less energy than in a laboratory."""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import FREQUENCIES, Array, decibels, energy
from acoustics.building.junctions import T_INTERRUPTED
from acoustics.elements.element import Face

SPEED_OF_SOUND = 343.0
LEAST_INTERNAL_LOSS = 0.005

# Most edges of a leaf are not part of the pair. All are taken as the table's junction that draws
# the least energy from it, with neighbours of its own critical frequency, which then cancels out.
_EDGE_ABSORPTION = energy(-T_INTERRUPTED.straight) + energy(-T_INTERRUPTED.corner)
# The equivalent absorption length per m² and per unit of loss factor: π² √(f · 1000 Hz) / c.
_ABSORPTION_LENGTH = np.pi**2 * np.sqrt(1000 * FREQUENCIES) / SPEED_OF_SOUND


def site_loss_factor(laboratory: Array, mass: ArrayLike, area: ArrayLike, perimeter: ArrayLike) -> Array:
    """η on site: the laboratory's, less the test opening's m'/(485 √f), plus the losses at the junctions."""
    opening = np.asarray(mass)[..., None] / (485 * np.sqrt(FREQUENCIES))
    junctions = np.divide(perimeter, area)[..., None] * _EDGE_ABSORPTION / _ABSORPTION_LENGTH
    return np.maximum(laboratory - opening, LEAST_INTERNAL_LOSS) + junctions


def on_site(face: Face, area: ArrayLike, perimeter: ArrayLike, wanted: ArrayLike) -> tuple[Face, Array]:
    """A face with its R and Ln on site, and 10 lg(a / S) of its equivalent absorption length a.

    Nothing is corrected where that is not `wanted`, or where the leaf's mass is unknown.
    """
    loss = site_loss_factor(face.loss_factor, face.mass_kg_m2, area, perimeter)
    applies = np.asarray(wanted)[..., None]
    gain = np.nan_to_num(decibels(loss / face.loss_factor)) * applies
    absorption = np.nan_to_num(decibels(loss * _ABSORPTION_LENGTH)) * applies
    return dataclasses.replace(face, R=face.R + gain, Ln=face.Ln - gain), absorption
