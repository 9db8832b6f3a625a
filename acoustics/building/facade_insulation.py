"""A façade's insulation from its parts (ISO 12354-3), and the window that it needs.

Window sizing is section 3.6 of Stora Enso's guide, written in transmitted areas S·τ so that vents fit in.
"""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from acoustics.bands import RATED, Array, decibels, round_half_up, tenths_down
from acoustics.building.envelope import (
    ASSUMED_CTR_DB,
    KINDS,
    Demand,
    Envelope,
    Kind,
    Part,
    Side,
    composite,
    through,
)
from acoustics.building.facade import Facade, Opening
from acoustics.building.octaves import Octaves
from acoustics.elements.published import guide
from acoustics.language import say, say_in, worded
from acoustics.ratings import Quantity
from acoustics.schema import InputError

__all__ = [
    "ASSUMED_CTR_DB",
    "DATA_SHEET_SIGMA_DB",
    "VENT_REFERENCE_AREA_M2",
    "FacadeResult",
    "Part",
    "Sizing",
    "composite",
    "room_term",
]

VENT_REFERENCE_AREA_M2 = 10.0
# Assumed: the standard deviation of a data sheet's value against the part as built.
DATA_SHEET_SIGMA_DB = 2.0
_GAPS_OF_OTHERS_NAMED = 4


def room_term(volume_m3: float, area_m2: float) -> float:
    """D2m,nT − R', which is the same as DnT − R' between rooms."""
    return float(guide.standardised_difference(np.zeros(()), area_m2, volume_m3))


def _opening(opening: Opening, number: int) -> Part:
    is_vent = opening.kind == "vent"
    name = opening.name or f"{opening.kind.capitalize()} {number}"
    area = opening.count * VENT_REFERENCE_AREA_M2 if is_vent else opening.total_area_m2
    if opening.spectrum is None:
        Rw = opening.Dnew if is_vent else opening.Rw
        return Part(name, area, Rw, opening.Ctr, None, DATA_SHEET_SIGMA_DB, is_vent)
    if isinstance(opening.spectrum, Octaves):
        return Part(
            name, area, *opening.spectrum.ratings, opening.spectrum.array, DATA_SHEET_SIGMA_DB, is_vent
        )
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

    `doubts` say why a test may be worse. A `demand` takes the place of the façade's own requirement and
    brings in the room's other façades. `notes` are further warnings. A façade that follows its room has
    the area `followed_m2`.
    """

    facade: Facade
    wall: Quantity | None
    volume_m3: float | None
    doubts: tuple[str, ...] = ()
    _: KW_ONLY
    followed_m2: float | None = None
    demand: Demand | None = None
    notes: tuple[str, ...] = ()

    @property
    def area_m2(self) -> float:
        """A room that has shrunk leaves its façade the area of the openings."""
        if (area := self.facade.area_m2 or self.followed_m2) is None:
            raise InputError(say("is required outside a design"), "area_m2")
        return max(area, self.facade.opening_area_m2)

    @cached_property
    def parts(self) -> list[Part]:
        """The wall, less the allowance for its flanking, then the openings."""
        facade, wall, loss = self.facade, self.wall, self.facade.flanking_dB
        area = self.area_m2 - facade.opening_area_m2
        if wall:
            first = Part(
                say_in("position", "Wall"),
                area,
                wall.weighted - loss,
                wall.ratings["Ctr"],
                wall.spectrum - loss,
                wall.sigma_dB,
            )
        else:
            first = Part(
                say_in("position", "Wall"),
                area,
                (facade.wall_Rw or 0) - loss,
                facade.wall_Ctr,
                None,
                DATA_SHEET_SIGMA_DB,
            )
        return [first, *(_opening(opening, number) for number, opening in enumerate(facade.openings, 1))]

    @cached_property
    def _demand(self) -> Demand:
        if self.demand:
            return self.demand
        descriptor, required = self.facade.requirement
        zeros = any(opening.spectrum and opening.spectrum.gaps for opening in self.facade.openings)
        zeros = zeros or bool(self.wall and (self.wall.spectrum[RATED] == 0).any())
        own = []
        if self.facade.guessed:
            own.append(say("the wall is a guess"))
        if zeros:
            own.append(say("a band was not measured"))
        side = Side(self.parts, gaps=tuple(own))
        guessed = self.facade.levels_guessed and self.facade.outdoor_dB is not None
        gaps = (say("the noise levels are a guess"),) if guessed else ()
        return Demand(descriptor, required, side, Envelope([side], descriptor.endswith("Ctr")), gaps)

    @property
    def side(self) -> Side:
        return self._demand.side

    @property
    def descriptor(self) -> str:
        return self._demand.descriptor

    @property
    def required_dB(self) -> float | None:
        return self._demand.required_dB

    @property
    def traffic(self) -> bool:
        return self.descriptor.endswith("Ctr")

    @cached_property
    def envelope(self) -> Envelope:
        """What `value` is of: this façade for R'res,w, and else all of the room's."""
        return (
            Envelope([self.side], self.traffic) if self.descriptor.startswith("R'res") else self._demand.room
        )

    @property
    def with_others(self) -> bool:
        return len(self.envelope.sides) > 1

    @worded
    def gaps(self) -> list[str]:
        """What is missing, guessed or not to be believed, and so keeps the façade from passing."""
        others = (
            say("{gap} at “{title}”", gap=gap, title=side.title)
            for side, gap in self.envelope.missing
            if side is not self.side
        )
        return [*self.side.missing(self.traffic), *self._demand.gaps, *islice(others, _GAPS_OF_OTHERS_NAMED)]

    @property
    def _absorption(self) -> float | None:
        """The area against which R' equals D2m,nT."""
        return 10 ** (room_term(self.volume_m3, 1) / 10) if self.volume_m3 else None

    @cached_property
    def _reference_area(self) -> float | None:
        if self.descriptor.startswith("D2m"):
            return self._absorption
        return self.envelope.areas["walls"] + self.envelope.areas["windows"]

    @cached_property
    def shares(self) -> list[float]:
        """Each part's share of the sound through this façade; an opening without a rating lets none in."""
        each = [through([part], self.traffic) for part in self.side.parts]
        return [own / (sum(each) or 1) for own in each]

    @property
    def share_of_room(self) -> float:
        return self.side.weight * through(self.side.parts, self.traffic) / (self.envelope.total or 1)

    @property
    def sigma_dB(self) -> float:
        return self.envelope.sigma_dB

    @cached_property
    def _alone(self) -> Envelope:
        return Envelope([Side(self.parts)], traffic=False)

    @cached_property
    def R_apparent(self) -> Quantity | None:
        """By band, where the wall and every opening have a spectrum."""
        return self._alone.by_band(self.area_m2)

    @cached_property
    def D2mnT(self) -> Quantity | None:
        """With what the room's other façades let in, against the level outside this one."""
        return self._demand.room.by_band(self._absorption * self.side.weight) if self._absorption else None

    @cached_property
    def Rw_resulting(self) -> float | None:
        return self._alone.rating(self.area_m2)

    def _rating(self, envelope: Envelope, area_m2: float | None) -> float | None:
        # Rated at the loudest side, so that whole decibels give all of a room's façades the same surplus.
        rating = envelope.rating(area_m2) if area_m2 else None
        return None if rating is None else rating - self.side.quieter_dB

    @cached_property
    def D2mnTw(self) -> float | None:
        return self._rating(self._demand.room.without_traffic, self._absorption)

    @cached_property
    def value(self) -> float | None:
        """In the descriptor of the requirement."""
        return self._rating(self.envelope, self._reference_area)

    @cached_property
    def surplus_dB(self) -> float | None:
        """As the judge takes it, but also where the verdict is unknown."""
        if self.value is None or self.required_dB is None:
            return None
        return float(tenths_down(self.value - self.required_dB))

    @property
    def assumes_Ctr(self) -> bool:
        return self.traffic and any(part.Ctr is None and part.Rw is not None for part in self.parts)

    @property
    def windows(self) -> list[Part]:
        """The windows and doors, which sizing treats as one."""
        return self.side.of("windows")

    @property
    def _window_transmission(self) -> float | None:
        if not self.windows or any(part.Rw is None for part in self.windows):
            return None
        return through(self.windows, self.traffic) / self.facade.opening_area_m2

    @property
    def _wall_transmission(self) -> float:
        return 10 ** (-(self.parts[0].rating(self.traffic) or 0) / 10)

    @cached_property
    def _sizing_area(self) -> float | None:
        """Sizing works on single numbers, so it takes off whatever they promise beyond the result by band."""
        if self._reference_area is None:
            return None
        area = self._reference_area * self.side.weight
        return area if self.value is None else min(area, self.envelope.total * 10 ** (self.value / 10))

    def _allowed(self, margin_dB: float) -> float | None:
        """The Σ Si τi that meets the requirement."""
        if self.required_dB is None or self._sizing_area is None:
            return None
        return self._sizing_area * 10 ** (-(self.required_dB + margin_dB) / 10)

    @property
    def is_hopeless(self) -> bool:
        """Whether it fails whichever openings are chosen for those that have no rating."""
        allowed = self._allowed(0)
        return (
            not self.envelope.is_rated and allowed is not None and self.envelope.total >= allowed * (1 - 1e-9)
        )

    def needs(
        self, kind: Kind, margin_dB: float = 0, *, perfect_windows: bool = False, alone: bool = False
    ) -> float | None:
        """The rating that one kind of part needs here, with the others as they are; None if none will do.

        That kind changes in all of the room's façades, by less where it is quieter, or in this one `alone`.
        """
        if (allowed := self._allowed(margin_dB)) is None:
            return None
        sums, own, area = self.envelope.through, self.side.of(kind), self.envelope.areas[kind]
        fixed = [other for other in KINDS if other != kind and not (perfect_windows and other == "windows")]
        left, own_area = allowed - sum(sums[other] for other in fixed), sum(part.area_m2 for part in own)
        if alone:
            left, area = left - sums[kind] + self.side.weight * through(own, self.traffic), own_area
        if not own_area or left <= allowed * 1e-9:
            return None
        loss = self.side.loss_dB if kind == "windows" else 0
        return -10 * math.log10(left / area) - self.side.quieter_dB + loss

    @property
    def _beside_wall_and_windows(self) -> float:
        """What comes in through the vents and the other façades."""
        own = through([self.parts[0], *self.windows], self.traffic)
        return max(self.envelope.total - self.side.weight * own, 0)

    def sizing(self, margin_dB: float = 0) -> Sizing | None:
        if (allowed := self._allowed(margin_dB)) is None:
            return None
        allowed = (allowed - self._beside_wall_and_windows) / self.side.weight
        total, wall_tau, window_tau = self.area_m2, self._wall_transmission, self._window_transmission
        if window_tau is None or (self.with_others and not self.envelope.is_rated):
            area = None
        elif total * window_tau <= allowed * (1 + 1e-9):
            area = total
        elif total * wall_tau >= allowed:
            area = 0.0
        else:
            area = (allowed - total * wall_tau) / (window_tau - wall_tau)
        return Sizing(
            self.needs("windows", margin_dB),
            None if area is None else float(tenths_down(area)),
            self.needs("walls", margin_dB, perfect_windows=True),
        )

    @property
    def wall_is_weaker(self) -> bool:
        """Whether the windows insulate better than the wall, so that a smaller area of them is worse."""
        windows = self._window_transmission
        return windows is not None and windows < self._wall_transmission

    @property
    def required_opening_Rw(self) -> float | None:
        """Without the margin. Where the requirement has Ctr, for windows with the least favourable given."""
        sizing = self.sizing()
        if sizing is None or sizing.opening_rating is None:
            return None
        terms = [ASSUMED_CTR_DB if part.Ctr is None else part.Ctr for part in self.windows]
        return float(round_half_up(sizing.opening_rating - (min(terms) if self.traffic else 0), 1))

    def against_area(self, areas_m2: Array) -> Array | None:
        """The value, from single numbers, if the windows and doors had these areas in all."""
        if (window_tau := self._window_transmission) is None or self._sizing_area is None:
            return None
        own = (self.area_m2 - areas_m2) * self._wall_transmission + areas_m2 * window_tau
        return -decibels((self.side.weight * own + self._beside_wall_and_windows) / self._sizing_area)

    @property
    def warnings(self) -> list[str]:
        found = [
            *self.doubts,
            *(say("{name} has no rating yet.", name=part.name) for part in self.parts if part.Rw is None),
        ]
        if self.assumes_Ctr:
            names = ", ".join(part.name for part in self.parts if part.Ctr is None and part.Rw is not None)
            found.append(
                say(
                    "No Ctr is given for: {names}. {assumed:g} dB is assumed, and no pass is given on that.",
                    names=names,
                    assumed=ASSUMED_CTR_DB,
                )
            )
        if not self.facade.flanking_dB:
            found.append(say("No allowance is made for flanking at the wall."))
        return [*found, *self.notes]
