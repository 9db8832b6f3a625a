"""Doors and vents in the wall between two rooms."""

import functools
from collections.abc import Sequence

import numpy as np

from acoustics.bands import BANDS, Array, energy
from acoustics.building.facade_insulation import DATA_SHEET_SIGMA_DB, VENT_REFERENCE_AREA_M2
from acoustics.building.octaves import Octaves
from acoustics.building.opening import Opening
from acoustics.language import say
from acoustics.ratings import Quantity, rate

# A single number is spread like the ISO 717-1 curve, 2 dB below it, which rates as that number. Its C of
# −2 dB and Ctr of −6 dB are on the cautious side for a door.
RATED_SHAPE = np.interp(np.arange(len(BANDS)), (0, 9, 14), (-28, -1, 4)) - 2
_SHAPE_CTR_DB = float(rate(RATED_SHAPE, "airborne")["Ctr"])
_BELOW_400_HZ = np.interp(np.arange(len(BANDS)), (3, 9), (1, 0))


def is_door(opening: Opening) -> bool:
    return opening.kind != "vent"


def has_door(openings: Sequence[Opening]) -> bool:
    return any(map(is_door, openings))


def vents_among(openings: Sequence[Opening]) -> tuple[Opening, ...]:
    """They are part of the wall, also for a limit that leaves the door out."""
    return tuple(opening for opening in openings if not is_door(opening))


@functools.lru_cache(maxsize=512)
def opening_insulation(opening: Opening) -> Quantity | None:
    """R of a door or Dn,e of a vent; None while it has no rating."""
    if opening.spectrum:
        spectrum = opening.spectrum.known
        known = np.isfinite(spectrum[BANDS.index(100) : BANDS.index(4000)]).all()
        return Quantity.of(spectrum, "airborne", "measured", DATA_SHEET_SIGMA_DB) if known else None
    rating = opening.Rw if is_door(opening) else opening.Dnew
    return None if rating is None else rated_insulation(rating, opening.Ctr)


def rated_insulation(rating: float, Ctr: float | None) -> Quantity:
    """The assumed spectrum of a door or vent that is known only by its single numbers."""
    spectrum = RATED_SHAPE + rating
    rated = Quantity.of(spectrum, "airborne", "measured", DATA_SHEET_SIGMA_DB)
    if Ctr is None or Ctr >= _SHAPE_CTR_DB:
        return rated
    # A worse Ctr lowers the low bands. The door keeps its own Rw.
    worse = Quantity.of(spectrum + (Ctr - _SHAPE_CTR_DB) * _BELOW_400_HZ, "airborne", "measured", 0)
    terms = {name: _plus(worse, name, rated.weighted) for name in worse.ratings if name.startswith("C")}
    ratings = worse.ratings | terms | {"weighted": rated.weighted}
    return Quantity("airborne", worse.spectrum, ratings, "measured", DATA_SHEET_SIGMA_DB)


def door_insulations(openings: Sequence[Opening]) -> list[Quantity | None]:
    return [opening_insulation(opening) for opening in openings if is_door(opening)]


def given_ratings(opening: Opening) -> tuple[float | None, float | None]:
    """The Rw or Dn,e,w and the Ctr of its data sheet: as typed, or as they follow from the spectrum."""
    if isinstance(opening.spectrum, Octaves):
        return opening.spectrum.ratings
    if opening.spectrum:
        rated = opening_insulation(opening)
        return (rated.weighted, rated.ratings["Ctr"]) if rated else (None, None)
    return opening.Rw if is_door(opening) else opening.Dnew, opening.Ctr


def given_rating(opening: Opening) -> float | None:
    return given_ratings(opening)[0]


def _plus(quantity: Quantity, term: str, weighted: int) -> int:
    """A term that gives the same sum with another weighted rating."""
    return quantity.weighted + (quantity.ratings[term] or 0) - weighted


def opening_transmission(openings: Sequence[Opening], area_m2: float) -> tuple[float, Array]:
    """The share of the separating area that is left to the wall, and Σ Si τi / S of the openings.

    A door without a rating takes its area and lets nothing through, which is the best case.
    """
    through = np.zeros(len(BANDS))
    for opening in openings:
        if rated := opening_insulation(opening):
            area = opening.total_area_m2 if is_door(opening) else opening.count * VENT_REFERENCE_AREA_M2
            through = through + area / area_m2 * energy(-rated.spectrum)
    return max(1 - sum(opening.total_area_m2 for opening in openings) / area_m2, 1e-9), through


def opening_title(openings: Sequence[Opening], index: int) -> str:
    opening = openings[index]
    noun = say("Door") if is_door(opening) else say("Vent")
    return opening.name or (noun if len(openings) == 1 else f"{noun} {index + 1}")
