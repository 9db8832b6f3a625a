"""What is known of a build-up's sound insulation, in the parts that flanking needs."""

from dataclasses import dataclass, field

import numpy as np

from acoustics.bands import Array
from acoustics.ratings import Basis


@dataclass(frozen=True, eq=False)
class Face:
    """One side of an element: the structural leaf nearest to it, and the layers in front of that leaf.

    Spectra have the shape (..., 21) and the other fields the shape (...). Flags are 0 or 1.
    """

    R: Array  # of the structural leaf, with whatever lies in contact with it (boards, ballast)
    delta_R: Array  # of the layers in front of the leaf; zero where it is bare
    Ln: Array  # of the structural leaf alone; NaN where it cannot be known
    delta_L: Array  # floating floor and covering on the first face, ceiling on the last
    mass_kg_m2: Array  # of the structural leaf; NaN where no layers are given
    critical_frequency_Hz: Array  # of the structural leaf
    loss_factor: Array  # spectrum: the leaf's total loss factor in the laboratory
    solid_timber: Array  # flag: the leaf holds a timber panel or a glued box
    framed: Array  # flag: the leaf is the sheathing of studs or joists
    lined: Array  # flag: a gap and a further leaf lie in front of it
    resilient: Array  # flag: that further leaf is free-standing or on resilient fixings
    # From 0 to 1: how far concrete or a screed cast onto timber makes the leaf a heavy one at a junction.
    composite: Array = field(default_factory=lambda: np.zeros(()))


@dataclass(frozen=True, eq=False)
class Element:
    """One build-up or a batch of them, as in a laboratory. Shapes are as in `Face`."""

    R: Array
    Ln: Array  # NaN throughout for a wall
    first: Face  # towards the first layer: outside or top
    last: Face
    double: Array  # flag: two structural leaves with a gap between them, so each face has its own
    sigma_R_dB: Array  # standard deviation of Rw
    sigma_Ln_dB: Array
    extrapolation: Array  # 0 inside the calibration data, 1 and more far outside it
    basis_R: Basis = "predicted"
    basis_Ln: Basis = "predicted"
