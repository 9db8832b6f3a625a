"""The transmission paths of ISO 12354-1 and -2, as in Speranza et al., equations 1 to 6.

Every function broadcasts, so one flank and a batch of candidates go through the same code.
A path that does not exist has an infinite R and a level of minus infinity; NaN is an unknown band.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from acoustics.bands import BANDS, Array, decibels, energy
from acoustics.building import floating
from acoustics.building.in_situ import on_site
from acoustics.building.junctions import AT_500_HZ, Edge
from acoustics.building.rooms import Flank, RunsOn
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.published import guide
from acoustics.ratings import weighted_unrounded

IMPACT_PATHS = ("Ff", "Fd", "Df", "DFf")

CUT_CAVITY_DB = 20.0  # over a continuous flank's Ff, where it is cut at a double wall's cavity (VBAcoustic)
# Ln,DFf,w of a solid timber flank with Ss / lij = 1 m, by floating floor (VBAcoustic).
WET_ON_MINERAL_WOOL_DB, WET_ON_OTHER_DB, DRY_DB = 45.0, 46.0, 42.0
# Both assumed, in each band: the normalised level of a tapping machine in its own room, and background noise.
_TAPPING_DB, _BACKGROUND_DB = 75.0, 10.0
_SILENT = np.full(len(BANDS), -np.inf)


def _per_band(value: ArrayLike) -> Array:
    return np.asarray(value, dtype=float)[..., None]


def flanking_reduction(R_i: Array, R_j: Array, linings: Array, K: Array, area_per_length: ArrayLike) -> Array:
    """Rij = (Ri + Rj)/2 + ΔRi + ΔRj + Kij + 10 lg(Ss / lij), with `linings` = ΔRi + ΔRj.

    >>> round(float(flanking_reduction(49, 49, 0, 12.4, 11.5 / 4.5)[0]), 1)  # EN 12354-1:2000, H.3
    65.5
    """
    return (R_i + R_j) / 2 + linings + K + decibels(_per_band(area_per_length))


def flanking_level(
    Ln: Array, R_i: Array, R_j: Array, lining: Array, K: Array, area_per_length: ArrayLike
) -> Array:
    """Ln,ij = Ln + (Ri − Rj)/2 − ΔRj − Kij − 10 lg(Si / lij), where `Ln` is already less the floor's ΔL."""
    return Ln + (R_i - R_j) / 2 - lining - K - decibels(_per_band(area_per_length))


def screed_edge_level(
    base: ArrayLike, lining: ArrayLike, delta_K: ArrayLike, area_per_length: ArrayLike
) -> Array:
    """Ln,DFf,w = base − ΔRij,w − ΔKij − 10 lg(Ss / lij): from the screed's edge into the walls.

    >>> round(float(screed_edge_level(45, 0, 3, 9.8 / 3.12)), 1)  # Binderholz's example
    37.0
    """
    return np.subtract(base, lining) - np.asarray(delta_K) - decibels(area_per_length)


def screed_edge_base(floor: Buildup) -> float:
    """The `base` of `screed_edge_level` for a floor; NaN where nothing floats on it."""
    if (screed := floating.screed(floor)) is None:
        return np.nan
    wet, stiff = screed
    return DRY_DB + wet * (
        WET_ON_MINERAL_WOOL_DB + stiff * (WET_ON_OTHER_DB - WET_ON_MINERAL_WOOL_DB) - DRY_DB
    )


def lowest_K(length: ArrayLike, area_i: ArrayLike, area_j: ArrayLike) -> Array:
    """Kij,min = 10 lg(lij (1/Si + 1/Sj))."""
    return decibels(np.multiply(length, np.divide(1, area_i) + np.divide(1, area_j)))


def room_sides(flank: Flank) -> tuple[int, int]:
    """Which face of a flank's build-up looks into the source room, and into the receiving room.

    0 is the first face, and 1 the last.
    """
    receiver_flip = flank.flip if flank.receiver_flip is None else flank.receiver_flip
    is_floor = flank.position == "floor"
    return int(is_floor == flank.flip), int(is_floor == receiver_flip)


def faces(
    flank: Flank, runs_on: RunsOn, separating: Element, source: Element, receiver: Element
) -> tuple[Face, Face]:
    """The flank's faces in the source room and in the receiving room.

    In a room that runs on past the flank, the separating element takes its place.
    """
    source_side, receiver_side = room_sides(flank)
    return (
        separating.first if runs_on == "source" else (source.first, source.last)[source_side],
        separating.last if runs_on == "receiver" else (receiver.first, receiver.last)[receiver_side],
    )


def is_heavy(face: Face) -> NDArray[np.bool_]:
    """Whether a leaf is known to be neither solid timber nor framed: concrete, as a rule."""
    return np.isfinite(face.mass_kg_m2) & (face.solid_timber + face.framed == 0)


def heaviness(*leaves: Face) -> Array:
    """From 0 to 1: how far concrete, masonry or a composite slab takes part in a junction of these leaves."""
    return functools.reduce(np.maximum, (np.maximum(is_heavy(leaf), leaf.composite) for leaf in leaves))


def _capped(K: Array, rigid: Array, heavy: Array) -> Array:
    """The lower of the table's Kij and a rigid junction's, as far as the junction is a heavy one."""
    return K - _per_band(heavy) * np.maximum(K - rigid, 0)


def _cavity_gain(separating: Element) -> Array:
    """What the cavity and the second leaf add to the R of one leaf, up to `CUT_CAVITY_DB`."""
    first, last = separating.first, separating.last
    gain = separating.R - (first.R + last.R) / 2 - first.delta_R - last.delta_R
    return np.clip(np.nan_to_num(gain), 0, CUT_CAVITY_DB) * _per_band(separating.double)


def vibration_reduction(separating: Element, source: Face, receiver: Face, edge: Edge) -> list[Array]:
    """Kij of the paths Ff, Fd and Df, with the mass term, a double wall's cavity and the lower limit."""
    first, last = separating.first, separating.last
    masses = first.mass_kg_m2 * last.mass_kg_m2 / (source.mass_kg_m2 * receiver.mass_kg_m2)
    M = np.nan_to_num(np.log10(masses) / 2)
    K = [edge.K[..., path, :] for path in range(3)]
    K[0] = K[0] + _per_band(edge.mass_slope[..., 0] * M)
    continuous = _per_band(edge.continuous_K)
    heavy = heaviness(source, receiver, first, last)
    if np.any(heavy):
        rigid = edge.rigid_K + edge.rigid_slope * _per_band(M) + _per_band(5.7 * M**2)
        K = [_capped(value, rigid[..., path, None], heavy) for path, value in enumerate(K)]
        continuous = _capped(continuous, rigid[..., 0, None], heavy)
    if np.any(separating.double):
        gain = _cavity_gain(separating)
        K = [value + gain * edge.cavity[..., path, None] for path, value in enumerate(K)]
        # Ties between the leaves limit what cutting the flank can do, as they limit the wall itself.
        apart = continuous + _per_band(gain.max(axis=-1) * (1 - first.framed) * (1 - last.framed))
        K[0] = np.where(_per_band(edge.cut * separating.double), np.maximum(K[0], apart), K[0])
    side, source_area, receiver_area = _whole_side(edge)
    areas = (
        (source_area, receiver_area),
        (source_area, edge.separating_area),
        (edge.separating_area, receiver_area),
    )
    return [np.maximum(k, _per_band(lowest_K(side, *two))) for k, two in zip(K, areas, strict=True)]


def _whole_side(edge: Edge) -> tuple[Array, Array, Array]:
    """The length and the two areas of the side that a flank is a piece of. A slab's areas are whole."""
    scale = np.where(edge.slab, 1, edge.whole_side)
    return edge.length * edge.whole_side, edge.source_area * scale, edge.receiver_area * scale


class FlankPaths(NamedTuple):
    """One flank's spectra: `K` and `R` in the order of `junctions.PATHS`, `Ln` in that of `IMPACT_PATHS`."""

    K: list[Array]
    R: list[Array]
    Ln: list[Array]

    def energies(self) -> tuple[Array, Array]:
        """The airborne and the impact energy of all these paths. Those of several flanks add up."""
        return sum(energy(-R) for R in self.R), sum(energy(Ln) for Ln in self.Ln)  # type: ignore[return-value]


def both_ways(
    separating: Element, source: Face, receiver: Face, edge: Edge, screed_base: ArrayLike
) -> tuple[FlankPaths, list[Array]]:
    """Every path over one flank, and the Ln of the same paths for steps in the receiving room.

    `screed_base` is `screed_edge_base` of the separating build-up.
    """
    K = vibration_reduction(separating, source, receiver, edge)
    F, f, D, d = source, receiver, separating.first, separating.last
    coupling = K
    if np.any(edge.in_situ):
        side, source_area, receiver_area = _whole_side(edge)
        (F, a_F), (f, a_f), (D, a_D), (d, a_d) = (
            on_site(face, area, perimeter, edge.in_situ)
            for face, area, perimeter in (
                (F, source_area, 2 * (side + source_area / side)),
                (f, receiver_area, 2 * (side + receiver_area / side)),
                (D, edge.separating_area, edge.separating_perimeter),
                (d, edge.separating_area, edge.separating_perimeter),
            )
        )
        coupling = [K[0] + (a_F + a_f) / 2, K[1] + (a_F + a_d) / 2, K[2] + (a_D + a_f) / 2]

    ends = ((F, f), (F, d), (D, f))
    per_length = edge.separating_area / edge.length
    R = [
        flanking_reduction(i.R, j.R, i.delta_R + j.delta_R, k, per_length)
        for (i, j), k in zip(ends, coupling, strict=True)
    ]
    if np.any(edge.has_Dnf):
        R[0] = np.where(_per_band(edge.has_Dnf), edge.Dnf + _per_band(decibels(per_length / 10)), R[0])

    def level(i: Face, j: Face, k: Array, exists: Array, area: Array) -> Array:
        if not np.any(exists):
            return _SILENT
        found = flanking_level(i.Ln - i.delta_L, i.R, j.R, j.delta_R, k, area / edge.length)
        return np.where(_per_band(exists), found, _SILENT)

    Ln = [
        level(F, f, coupling[0], edge.underfoot, edge.source_area),
        level(F, d, coupling[1], edge.underfoot, edge.source_area),
        level(D, f, coupling[2], edge.stacked, edge.separating_area),
        _screed_edge_path(separating.first, source, receiver, edge, K[0], screed_base),
    ]
    back = [
        level(f, F, coupling[0], edge.underfoot, edge.receiver_area),
        _SILENT,
        level(f, D, coupling[2], edge.underfoot, edge.receiver_area),
        _SILENT,
    ]
    return FlankPaths(K, R, Ln), back


def lining_gain(face: Face) -> Array:
    """ΔRw of the layers in front of a leaf."""
    return weighted_unrounded(face.R + face.delta_R, "airborne") - weighted_unrounded(face.R, "airborne")


def _screed_edge_path(
    floor: Face, above: Face, below: Face, edge: Edge, K_Ff: Array, base: ArrayLike
) -> Array:
    timber = np.maximum(above.solid_timber + above.framed, below.solid_timber + below.framed) > 0
    exists = timber & np.isfinite(np.add(edge.reference_K, base))
    if not np.any(exists):
        return _SILENT
    lining = (lining_gain(above) + lining_gain(below)) / 2
    delta_K = K_Ff[..., AT_500_HZ] - edge.reference_K
    rating = screed_edge_level(base, lining, delta_K, edge.separating_area / edge.length)
    # The method gives one number. It takes the shape of the floor's own level without its ceiling,
    # half a decibel lower because ISO 717-2 rounds a rating up.
    shape = floor.Ln - floor.delta_L
    shape = shape - _per_band(weighted_unrounded(shape, "impact") + 0.5)
    return np.where(_per_band(exists), shape + _per_band(rating), _SILENT)


def direct_path(
    separating: Element, area: ArrayLike, perimeter: ArrayLike, stacked: ArrayLike, in_situ: ArrayLike
) -> tuple[Array, Array]:
    """R and Ln of the path Dd. Side by side, no impact sound takes it."""
    gain: Array | float = 0.0
    if np.any(in_situ):
        leaves = (separating.first, separating.last)
        gain = np.nan_to_num(
            sum(on_site(face, area, perimeter, in_situ)[0].R - face.R for face in leaves) / 2
        )
    return separating.R + gain, np.where(_per_band(stacked), separating.Ln - gain, _SILENT)


def through_the_air(airborne: Array, area: ArrayLike) -> Array:
    """L'n of the tapping machine's own noise, which crosses the wall as any airborne sound does.

    It is that noise less Dn, and never below the background noise.

    >>> float(through_the_air(energy(-50.0), 10)[0])
    25.0
    """
    Dn = guide.normalised_difference(-decibels(airborne), _per_band(area))
    return np.maximum(_TAPPING_DB - Dn, _BACKGROUND_DB).round(9)


def airborne_spectra(airborne: Array, area: ArrayLike, volume: ArrayLike) -> dict[str, Array]:
    """R', Dn and DnT from the summed energy of all paths, with A0 = 10 m² and T0 = 0.5 s."""
    R, area = -decibels(airborne), _per_band(area)
    return {
        "R_apparent": R,
        "Dn": guide.normalised_difference(R, area),
        "DnT": guide.standardised_difference(R, area, _per_band(volume)),
    }


def impact_spectra(impact: Array, volume: ArrayLike) -> dict[str, Array]:
    """L'n and L'nT likewise. Where no path carries impact sound, its level is unknown."""
    Ln = decibels(np.where(impact > 0, impact, np.nan))
    return {"Ln_apparent": Ln, "LnT": guide.standardised_impact_level(Ln, _per_band(volume))}
