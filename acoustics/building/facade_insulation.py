"""A façade's insulation from its parts (ISO 12354-3), and the window that it needs.

Window sizing is section 3.6 of Stora Enso's guide, written in transmitted areas S·τ so that vents fit in.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import Array, decibels, energy, round_half_up
from acoustics.building.facade import Facade, Opening
from acoustics.elements.published import guide
from acoustics.ratings import Quantity

VENT_REFERENCE_AREA_M2 = 10.0
# Assumed: stands in for a missing Ctr so that sizing can go on. A façade that relies on it cannot pass.
ASSUMED_CTR_DB = -6.0
# Assumed: the standard deviation of a data sheet's value against the part as built.
DATA_SHEET_SIGMA_DB = 2.0


def composite(total_area_m2: float, parts: list[tuple[float, ArrayLike]]) -> Array:
    """R' = −10 lg(Σ Si τi / S) of parts given as area and R. A vent counts as 10 m² with its Dn,e.

    >>> round(float(composite(10, [(7, 43), (3, 33.86)])), 1)
    38.0
    """
    return -decibels(sum(area * energy(-np.asarray(R, dtype=float)) for area, R in parts) / total_area_m2)


def room_term(volume_m3: float, area_m2: float) -> float:
    """D2m,nT − R', which is the same as DnT − R' between rooms."""
    return float(guide.standardised_difference(np.zeros(()), area_m2, volume_m3))


@dataclass(frozen=True, eq=False)
class Part:
    """The wall or one kind of opening. `Rw` is None for an opening that is yet to be chosen."""

    name: str
    area_m2: float
    Rw: float | None
    Ctr: float | None
    spectrum: Array | None
    sigma_dB: float
    is_vent: bool = False

    def rating(self, traffic: bool) -> float | None:
        term = (ASSUMED_CTR_DB if self.Ctr is None else self.Ctr) if traffic else 0
        return None if self.Rw is None else self.Rw + term


def _opening(opening: Opening, number: int) -> Part:
    is_vent = opening.kind == "vent"
    name = opening.name or f"{opening.kind.capitalize()} {number}"
    area = opening.count * VENT_REFERENCE_AREA_M2 if is_vent else opening.total_area_m2
    if opening.spectrum is None:
        Rw = opening.Dnew if is_vent else opening.Rw
        return Part(name, area, Rw, opening.Ctr, None, DATA_SHEET_SIGMA_DB, is_vent)
    rated = Quantity.of(opening.spectrum.array, "airborne", "measured", DATA_SHEET_SIGMA_DB)
    return Part(name, area, rated.weighted, rated.ratings["Ctr"], rated.spectrum, rated.sigma_dB, is_vent)


@dataclass(frozen=True)
class Sizing:
    """What meets a required value. Ratings are Rw + Ctr where the requirement has Ctr, and else Rw."""

    opening_rating: float | None  # None where no window can do it, or there is none
    max_opening_area_m2: float | None  # None while an opening has no rating
    wall_rating: float | None  # what the wall must exceed for any window to do; None if the vents alone fail


@dataclass(frozen=True, eq=False)
class FacadeResult:
    """`wall` is the wall's R where it is a build-up, and `volume_m3` that of the room, if there is one.

    `doubts` say why that R may be too good.
    """

    facade: Facade
    wall: Quantity | None
    volume_m3: float | None
    doubts: tuple[str, ...] = ()

    @cached_property
    def parts(self) -> list[Part]:
        """The wall, less the allowance for its flanking, then the openings."""
        facade, wall, loss = self.facade, self.wall, self.facade.flanking_dB
        area = max(facade.area_m2 - facade.opening_area_m2, 0)
        if wall:
            first = Part(
                "Wall", area, wall.weighted - loss, wall.ratings["Ctr"], wall.spectrum - loss, wall.sigma_dB
            )
        else:
            first = Part(
                "Wall", area, (facade.wall_Rw or 0) - loss, facade.wall_Ctr, None, DATA_SHEET_SIGMA_DB
            )
        return [first, *(_opening(opening, number) for number, opening in enumerate(facade.openings, 1))]

    @property
    def descriptor(self) -> str:
        return self.facade.requirement[0]

    @property
    def required_dB(self) -> float | None:
        return self.facade.requirement[1]

    @property
    def traffic(self) -> bool:
        return self.descriptor.endswith("Ctr")

    @property
    def _room_term(self) -> float:
        return room_term(self.volume_m3, self.facade.area_m2) if self.volume_m3 else math.nan

    @property
    def _offset(self) -> float:
        return self._room_term if self.descriptor.startswith("D2m") else 0.0

    @cached_property
    def shares(self) -> list[float]:
        """Each part's share of the sound that comes in; an opening without a rating lets none in."""
        through = [self._through([part]) for part in self.parts]
        return [own / (sum(through) or 1) for own in through]

    def _through(self, parts: list[Part]) -> float:
        rated = [(part.area_m2, part.rating(self.traffic)) for part in parts]
        return sum(area * 10 ** (-rating / 10) for area, rating in rated if rating is not None)

    @cached_property
    def sigma_dB(self) -> float:
        return sum(share * part.sigma_dB for share, part in zip(self.shares, self.parts, strict=True))

    def _by_band(self, offset: float) -> Quantity | None:
        known = [(part.area_m2, part.spectrum) for part in self.parts if part.spectrum is not None]
        if len(known) < len(self.parts) or len(known) == 1 or math.isnan(offset):
            return None
        return Quantity.of(
            composite(self.facade.area_m2, list(known)) + offset, "airborne", "predicted", self.sigma_dB
        )

    @cached_property
    def R_apparent(self) -> Quantity | None:
        """By band, where the wall and every opening have a spectrum."""
        return self._by_band(0)

    @cached_property
    def D2mnT(self) -> Quantity | None:
        return self._by_band(self._room_term)

    def _single(self, traffic: bool, offset: float) -> float | None:
        if by_band := self._by_band(offset):
            return by_band.weighted + (by_band.ratings["Ctr"] or 0) * traffic
        rated = [
            (part.area_m2, rating) for part in self.parts if (rating := part.rating(traffic)) is not None
        ]
        if len(rated) < len(self.parts) or math.isnan(offset):
            return None
        return float(composite(self.facade.area_m2, list(rated))) + offset

    @cached_property
    def Rw_resulting(self) -> float | None:
        return self._single(False, 0)

    @cached_property
    def D2mnTw(self) -> float | None:
        return self._single(False, self._room_term)

    @cached_property
    def value(self) -> float | None:
        """In the descriptor of the requirement."""
        return self._single(self.traffic, self._offset)

    @property
    def surplus_dB(self) -> float | None:
        """To 0.1 dB, rounded down so that a near miss stays a miss."""
        if self.value is None or self.required_dB is None:
            return None
        return math.floor((self.value - self.required_dB) * 10 + 1e-6) / 10

    @property
    def assumes_Ctr(self) -> bool:
        return self.traffic and any(part.Ctr is None and part.Rw is not None for part in self.parts)

    @property
    def windows(self) -> list[Part]:
        """The windows and doors, which sizing treats as one."""
        return [part for part in self.parts[1:] if not part.is_vent]

    @property
    def _window_transmission(self) -> float | None:
        if not self.windows or any(part.Rw is None for part in self.windows):
            return None
        return self._through(self.windows) / self.facade.opening_area_m2

    @cached_property
    def _sizing_offset(self) -> float:
        """Sizing works on single numbers, so it takes off whatever they promise beyond the result by band."""
        if self.R_apparent is None or self.value is None:
            return self._offset
        single = -float(decibels(self._through(self.parts) / self.facade.area_m2))
        return min(self._offset, self.value - single)

    def sizing(self, margin_dB: float = 0) -> Sizing | None:
        if self.required_dB is None:
            return None
        total, glazed, wall = self.facade.area_m2, self.facade.opening_area_m2, self.parts[0]
        allowed = total * 10 ** (-(self.required_dB + margin_dB - self._sizing_offset) / 10)
        allowed -= self._through([part for part in self.parts if part.is_vent])
        left = allowed - self._through([wall])
        wall_tau, window_tau = 10 ** (-(wall.rating(self.traffic) or 0) / 10), self._window_transmission
        if window_tau is None:
            area = None
        elif total * window_tau <= allowed * (1 + 1e-9):
            area = total
        elif total * wall_tau >= allowed:
            area = 0.0
        else:
            area = (allowed - total * wall_tau) / (window_tau - wall_tau)
        return Sizing(
            -10 * math.log10(left / glazed) if glazed and left > allowed * 1e-9 and left > 0 else None,
            None if area is None else math.floor(area * 10 + 1e-6) / 10,
            -10 * math.log10(allowed / wall.area_m2) if allowed > 0 and wall.area_m2 else None,
        )

    @property
    def wall_is_weaker(self) -> bool:
        """Whether the windows insulate better than the wall, so that a smaller area of them is worse."""
        windows = self._window_transmission
        return windows is not None and windows < 10 ** (-(self.parts[0].rating(self.traffic) or 0) / 10)

    @property
    def required_opening_Rw(self) -> float | None:
        """Without the margin. Where the requirement has Ctr, for windows with the least favourable given."""
        sizing = self.sizing()
        if sizing is None or sizing.opening_rating is None:
            return None
        terms = [ASSUMED_CTR_DB if part.Ctr is None else part.Ctr for part in self.windows]
        return float(round_half_up(sizing.opening_rating - min(terms) * self.traffic, 1))

    def against_area(self, areas_m2: Array) -> Array | None:
        """The value, from single numbers, if the windows and doors had these areas in all."""
        if (window_tau := self._window_transmission) is None:
            return None
        total, wall_tau = self.facade.area_m2, 10 ** (-(self.parts[0].rating(self.traffic) or 0) / 10)
        vents = self._through([part for part in self.parts if part.is_vent])
        return self._sizing_offset - decibels(
            ((total - areas_m2) * wall_tau + areas_m2 * window_tau + vents) / total
        )

    @property
    def warnings(self) -> list[str]:
        found = [*self.doubts, *(f"{part.name} has no rating yet." for part in self.parts if part.Rw is None)]
        if self.assumes_Ctr:
            names = ", ".join(part.name for part in self.parts if part.Ctr is None and part.Rw is not None)
            found.append(
                f"No Ctr is given for: {names}. {ASSUMED_CTR_DB:g} dB is assumed, and no pass is "
                "given on that."
            )
        if not self.facade.flanking_dB:
            found.append("No allowance is made for flanking at the wall.")
        return found
