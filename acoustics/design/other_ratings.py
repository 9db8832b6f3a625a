"""Single numbers of what is not an insulation or an impact level: improvements and plain sound levels."""

import numpy as np

from acoustics.bands import BANDS, RATED, Array, decibels, energy, round_half_up
from acoustics.ratings import rate, whole

# ISO 717-2: the heavyweight reference floor, with Ln,w (CI) = 78 (-11) dB.
HEAVY_FLOOR = np.full(len(BANDS), np.nan)
HEAVY_FLOOR[RATED] = [67, 67.5, 68, 68.5, 69, 69.5, 70, 70.5, 71, 71.5, 72, 72, 72, 72, 72, 72]
# ISO 717-1: the heavy reference wall for linings, with Rw (C; Ctr) = 53 (-1; -5) dB.
HEAVY_WALL = np.full(len(BANDS), np.nan)
HEAVY_WALL[RATED] = [40, 40, 40, 40, 41, 43.5, 46.1, 48.5, 51, 53.6, 56, 58.4, 61.1, 63.6, 65, 65]
# IEC 61672-1, from 50 to 5000 Hz.
_A_WEIGHTING = np.array([
    -30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9, -8.6, -6.6, -4.8, -3.2,
    -1.9, -0.8, 0, 0.6, 1, 1.2, 1.3, 1.2, 1, 0.5,
])  # fmt: skip


def of_covering(delta_L: Array) -> dict[str, int | None]:
    """ΔLw and its term CI,Δ."""
    bare, covered = rate(HEAVY_FLOOR, "impact"), rate(HEAVY_FLOOR - delta_L, "impact")
    return {name: whole(bare[name] - covered[name]) for name in ("weighted", "CI")}


def of_lining(delta_R: Array) -> dict[str, int | None]:
    """ΔRw, and what Δ(Rw + C) and Δ(Rw + Ctr) add to it."""
    bare, lined = rate(HEAVY_WALL, "airborne"), rate(HEAVY_WALL + delta_R, "airborne")
    return {name: whole(lined[name] - bare[name]) for name in ("weighted", "C", "Ctr")}


def of_level(levels: Array, a_weighted: bool) -> dict[str, int | None]:
    """The A-weighted sum of the known bands. A sound level has no weighted rating."""
    total = decibels(np.nansum(energy(levels if a_weighted else levels + _A_WEIGHTING)))
    return {"weighted": None, "LA": whole(round_half_up(total))}
