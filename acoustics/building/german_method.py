"""The German timber method's L'n,w under a floating floor, as a second opinion on ISO 12354-2's.

    L'n,w = 10 lg(10^(Ln,w / 10) + Σ 10^(Ln,Df,w / 10) + Σ 10^(Ln,DFf,w / 10))

After Binderholz's Solid Timber Manual 2.0, page 66, and VBAcoustic. Its path Df is the more cautious one.
"""

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import RATED, Array, decibels, energy
from acoustics.building.junctions import Edge
from acoustics.building.paths import lining_gain
from acoustics.elements.element import Face
from acoustics.ratings import weighted, weighted_unrounded

# Where our L'n,w is this much quieter, it is in doubt. Half the gap then adds to σ, which is assumed.
DOUBTFUL_GAP_DB, SIGMA_PER_GAP = 3, 0.5


def corner_level(Lnw: ArrayLike, delta_K: ArrayLike, lining: ArrayLike, area_per_length: ArrayLike) -> Array:
    """Ln,Df,w = Ln,w + 1.8 − 10 lg(Ss / lij) − ΔK − ΔRj,w / 2, with Ln,w as if there were no ceiling.

    >>> round(float(corner_level(50, 5, 4, 20 / 5)), 1)
    38.8
    """
    return np.add(Lnw, 1.8) - decibels(area_per_length) - np.asarray(delta_K) - np.divide(lining, 2)


def rating(spectra: Array) -> Array:
    """Ln,w of each spectrum; minus infinity where it is silent or unknown."""
    known = np.isfinite(spectra[..., RATED].sum(axis=-1))
    return np.where(known, weighted(np.where(known[..., None], spectra, 0), "impact"), -np.inf)


def flank_energy(floor: Face, below: Face, edge: Edge, Df: Array, DFf: Array) -> Array:
    """10^(L / 10) of both paths over each flank. Where no timber wall stands below, our own `Df` stays."""
    level = corner_level(
        rating(floor.Ln - floor.delta_L),
        edge.Df_gain,
        lining_gain(below),
        edge.separating_area / edge.length,
    )
    covered = np.isfinite(level) & (below.solid_timber + below.framed > 0)
    # `paths` spread DFf's number to a spectrum that rates half a decibel below it.
    has_DFf = np.isfinite(DFf[..., RATED].sum(axis=-1))
    screed_edge = weighted_unrounded(np.where(has_DFf[..., None], DFf, 0), "impact") + 0.5
    return energy(np.where(covered, level, rating(Df))) + has_DFf * energy(screed_edge)
