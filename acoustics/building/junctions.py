"""The vibration reduction index Kij of CLT junctions, by path.

The paths of a flank are always in the order Ff (straight across), Fd and Df (round the corner).
"""

import functools
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from acoustics.bands import BANDS, FREQUENCIES, Array
from acoustics.building.doors import RATED_SHAPE
from acoustics.building.geometry import Layout, Span
from acoustics.building.rooms import Arrangement, Bearing, Flank, Pair, Position, RunsOn, Shape, Through
from acoustics.language import mark
from acoustics.schema import Spectrum

PATHS = ("Ff", "Fd", "Df")
AT_500_HZ = BANDS.index(500)

STRIP_DB = 5.0  # for each elastic strip that a path crosses (VBAcoustic)
# Standard deviation of Kij by where it comes from. All three are assumed.
SIGMA_MEASURED_DB, SIGMA_PUBLISHED_DB, SIGMA_CAUTIOUS_DB = 2.0, 3.0, 4.0

# Binderholz's RFf,w along the visible underside of a continuous CLT slab with a screed on its far side.
# It is a figure to compare with, and enters no result.
CONTINUOUS_FLOOR_DB = 61.0
_RIG_LENGTH_M = 4.5

_SLOPE = 3.3 * np.log10(FREQUENCIES / 500)
_FLAT = np.zeros(len(BANDS))
_UNKNOWN = np.full(len(BANDS), np.nan)


class Row(NamedTuple):
    """A row of the junction table, in dB. `mass_slope` multiplies M = lg(m' crossing / m' flank)."""

    straight: Array
    corner: Array
    mass_slope: float
    source: str


_ANNEX_F, _BINDERHOLZ = mark("ISO 12354-1 annex F"), "Binderholz, Solid Timber Manual 2.0"
T_INTERRUPTED = Row(22 + _SLOPE, 15 + _SLOPE, 0, _ANNEX_F)
X_INTERRUPTED = Row(23 + _SLOPE, 18 + _SLOPE, 0, _ANNEX_F)
X_CONTINUOUS = Row(10 - _SLOPE, 18 + _SLOPE, 10, _ANNEX_F)
T_FLOOR_CONTINUOUS = Row(3 + _FLAT, 14 + _FLAT, 0, _BINDERHOLZ)
T_FLOOR_CUT = Row(12 + _FLAT, 14 + _FLAT, 10, _BINDERHOLZ)
T_WALL_CONTINUOUS = Row(8 + _FLAT, 14 + _FLAT, 0, "VBAcoustic")
T_WALL_CUT = Row(15 + _FLAT, 14 + _FLAT, 0, "VBAcoustic")
_INTERRUPTED_AT_500_HZ = {"T": T_INTERRUPTED.straight[AT_500_HZ], "X": X_INTERRUPTED.straight[AT_500_HZ]}

# Rigid junctions of heavy elements (ISO 12354-1 annex E), as (a, b) of Kij = a + b M + 5.7 M².
# Round the corner b is 0. They cap the table where a leaf is concrete, for which it is too hopeful.
RIGID = {"T": (5.7, 14.1), "X": (8.7, 17.1)}


def table_row(shape: Shape, through: Through | None, horizontal: bool) -> Row:
    """The row for a flanking wall, or a `horizontal` flank. A cautious stand-in has no `source`."""
    if through is None:
        corners = [table_row(shape, known, horizontal).corner for known in ("separating", "flank", "none")]
        return table_row(shape, "flank", horizontal)._replace(corner=np.min(corners, axis=0), source="")
    if through == "separating":
        return T_INTERRUPTED if shape == "T" else X_INTERRUPTED
    if through == "none":
        cut = T_FLOOR_CUT if horizontal else T_WALL_CUT
        # Nothing is published for a cross with all its panels cut. A fourth panel only takes energy away.
        return cut if shape == "T" else cut._replace(source="")
    if shape == "X":
        return X_CONTINUOUS
    return T_FLOOR_CONTINUOUS if horizontal else T_WALL_CONTINUOUS


def strips_crossed(
    arrangement: Arrangement, position: Position, through: Through | None, bearing: Bearing, runs_on: RunsOn
) -> tuple[int, int, int]:
    """How many elastic strips each path crosses.

    Strips lie above and below the floor slab. Where two walls meet there is no slab: there "above" is the
    source side of a separating wall that runs through, and otherwise a strip lies at that wall's end.

    >>> strips_crossed("stacked", "wall", "separating", "above", "neither")
    (1, 1, 0)
    """
    above, below = int(bearing in ("above", "both")), int(bearing in ("below", "both"))
    either = above | below
    if runs_on == "source":
        strip = below if arrangement == "stacked" else either
        return strip, 0, strip
    if runs_on == "receiver":
        strip = above if arrangement == "stacked" else either
        return strip, strip, 0
    if through is None:
        known = [strips_crossed(arrangement, position, t, bearing, runs_on) for t in ("separating", "flank")]
        return 0, min(known[0][1], known[1][1]), min(known[0][2], known[1][2])
    if position == "wall":
        if through == "separating" or (through == "none" and arrangement == "stacked"):
            return above + below, above, below
        return 0, either, either
    if through == "separating":  # the slabs hang on the wall, each on its own bearing
        return 2 * below, below, below
    on_the_wall = above if position == "floor" else below
    # The halves of a cut slab stay joined through the walls unless both walls are on strips.
    return (above & below) * (through == "none"), on_the_wall, on_the_wall


class Junction(NamedTuple):
    """What the table says of one junction, by path."""

    K: Array  # (3, 21), with the strips and without the mass term
    mass_slope: tuple[float, float, float]
    strips: tuple[int, int, int]
    cut: bool  # the flank does not bridge the cavity of a double separating wall
    source: str


@functools.cache
def _junction(
    arrangement: Arrangement,
    position: Position,
    shape: Shape,
    through: Through | None,
    bearing: Bearing,
    runs_on: RunsOn,
) -> Junction:
    if runs_on == "neither":
        row = table_row(shape, through, position != "wall")
        values = [row.straight, row.corner, row.corner]
    else:
        # The separating element is the bar of a T, so its own continuation is the straight path.
        row = table_row("T", "flank", arrangement == "stacked")
        values = [row.corner] * 3
        values[PATHS.index("Fd" if runs_on == "source" else "Df")] = row.straight
    strips = strips_crossed(arrangement, position, through, bearing, runs_on)
    K = np.array(values) + STRIP_DB * np.array(strips)[:, None]
    K.flags.writeable = False
    cut = arrangement == "side-by-side" and (runs_on != "neither" or through in ("separating", "none"))
    return Junction(K, (row.mass_slope, 0, 0), strips, cut, row.source)


def junction_of(pair: Pair, flank: Flank, span: Span) -> Junction:
    """The table's values for a flank, whatever has been measured on it."""
    return _junction(
        pair.arrangement, flank.position, flank.effective_junction, flank.through, flank.bearing, span.runs_on
    )


def measured_paths(flank: Flank) -> tuple[bool, ...]:
    """For each path, whether the flank gives its Kij."""
    return tuple(getattr(flank.K_dB, path, None) is not None for path in PATHS)


def _zero() -> Array:
    return np.zeros(())


@dataclass(frozen=True, eq=False)
class Edge:
    """All that a flank's paths need besides the build-ups. `batches.stack` makes a batch of edges."""

    K: Array  # (..., 3, 21): measured, or from the table with its strips
    mass_slope: Array  # (..., 3)
    rigid_K: Array  # (..., 3): a of `RIGID` with the strips; infinite where Kij is measured
    rigid_slope: Array  # (..., 3): b of `RIGID`
    cavity: Array  # (..., 3) flag: the path has to cross the cavity of a double separating wall
    cut: Array  # flag: Ff jumps that cavity from flank to flank
    Dnf: Array  # (..., 21): measured, for a junction of 1 m; NaN where there is none
    has_Dnf: Array  # flag
    length: Array
    source_area: Array
    receiver_area: Array
    separating_area: Array
    separating_perimeter: Array
    stacked: Array  # flag
    underfoot: Array  # flag: the flank is the floor that is walked on
    best_Dnf: Array  # has no effect
    reference_K: Array  # Kij of Ff at 500 Hz for which the level of DFf holds; NaN where there is no DFf
    in_situ: Array  # flag
    sigma_dB: Array  # (..., 3): of Kij
    continuous_K: Array = field(default_factory=_zero)  # of Ff, had the flank run through; with the strips
    Df_gain: Array = field(default_factory=_zero)  # over a plain junction; NaN with no wall below
    whole_side: Array = field(default_factory=lambda: np.ones(()))  # over `length`; see `_side`
    slab: Array = field(default_factory=_zero)  # flag: the flank is a floor or a ceiling


def _by_band(value: float | Spectrum, shape: Array = _FLAT, *, zeros_count: bool = False) -> Array:
    if isinstance(value, Spectrum):
        return value.given if zeros_count else value.known
    return value + shape


def edge_of(pair: Pair, sizes: Layout, index: int, flank: Flank | None = None) -> Edge:
    """The edge of one of a pair's flanks, or of another `flank` in its place."""
    flank, span = flank or pair.flanks[index], sizes.spans[index]
    junction = junction_of(pair, flank, span)
    stacked, in_line = pair.arrangement == "stacked", span.runs_on == "neither"
    K, mass_slope = junction.K, list(junction.mass_slope)
    cavity = [junction.cut and not in_line, junction.cut, junction.cut]
    cut = junction.cut and in_line
    sigma = [SIGMA_PUBLISHED_DB if junction.source else SIGMA_CAUTIOUS_DB] * 3
    rigid, rigid_slope = RIGID[flank.effective_junction if in_line else "T"]
    rigid_K = [rigid + STRIP_DB * strips for strips in junction.strips]
    if flank.K_dB:
        K = K.copy()
        for path in np.flatnonzero(measured_paths(flank)):
            K[path] = _by_band(getattr(flank.K_dB, PATHS[path]), zeros_count=True)
            mass_slope[path], rigid_K[path], cavity[path], sigma[path] = 0, np.inf, False, SIGMA_MEASURED_DB
        cut = cut and flank.K_dB.Ff is None
    Dnf = _UNKNOWN
    if flank.Dnf_dB is not None:
        Dnf = _by_band(flank.Dnf_dB, RATED_SHAPE) + 10 * np.log10(laboratory_length(pair, flank))
        sigma[0] = SIGMA_MEASURED_DB
    continuous = table_row("T", "flank", flank.position != "wall")
    plain_Df = junction.K[2, AT_500_HZ] - STRIP_DB * junction.strips[2]
    fields = {
        "cut": cut,
        "has_Dnf": flank.Dnf_dB is not None,
        "length": span.length,
        "source_area": span.source_area,
        "receiver_area": span.receiver_area,
        "separating_area": sizes.area,
        "separating_perimeter": sizes.perimeter,
        "stacked": stacked,
        "best_Dnf": np.inf,
        "underfoot": flank.position == "floor",
        "reference_K": _INTERRUPTED_AT_500_HZ[flank.effective_junction] if stacked and in_line else np.nan,
        "in_situ": pair.in_situ_correction,
        "continuous_K": continuous.straight[AT_500_HZ] + STRIP_DB * junction.strips[0],
        "Df_gain": K[2, AT_500_HZ] - plain_Df if stacked and span.runs_on != "receiver" else np.nan,
        "slab": flank.position != "wall",
        "whole_side": _side(pair, sizes, index) / span.length,
    }
    by_path = {
        "mass_slope": mass_slope,
        "rigid_K": rigid_K,
        "rigid_slope": (rigid_slope * in_line, 0, 0),
        "cavity": cavity,
        "sigma_dB": sigma,
    }
    return Edge(K=K, Dnf=Dnf, **_as_arrays(fields), **_as_arrays(by_path))


def _side(pair: Pair, sizes: Layout, index: int) -> float:
    """The length of the whole element that a flank is a piece of: like flanks together, up to one side."""
    own = pair.flanks[index]
    together = sum(
        span.length
        for flank, span in zip(pair.flanks, sizes.spans, strict=True)
        if (flank.position, flank.buildup) == (own.position, own.buildup)
    )
    if pair.arrangement == "stacked":
        return min(together, max(sizes.length, sizes.across))
    return min(together, sizes.across if own.position == "wall" else sizes.length)


def _as_arrays(fields: dict[str, Any]) -> dict[str, Array]:
    return dict(zip(fields, np.array(list(fields.values()), dtype=float), strict=True))


def laboratory_length(pair: Pair, flank: Flank) -> float:
    """The length of the junction on which Dn,f was measured: by default that of the usual test rig, in m."""
    upright = pair.arrangement == "side-by-side" and flank.position == "wall"
    return flank.Dnf_length_m or (2.5 if upright else _RIG_LENGTH_M)
