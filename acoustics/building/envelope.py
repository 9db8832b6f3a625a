"""The sound that comes into a room through one façade or several (ISO 12354-3).

Everything is in transmitted areas S·τ, which add.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import Array, decibels, energy
from acoustics.language import say, worded
from acoustics.ratings import Quantity, weighted_unrounded

# Assumed: stands in for a missing Ctr so that sizing can go on. A façade that relies on it cannot pass.
ASSUMED_CTR_DB = -6.0

Kind = Literal["walls", "windows", "vents"]
KINDS: tuple[Kind, ...] = ("walls", "windows", "vents")


def composite(total_area_m2: float, parts: list[tuple[float, ArrayLike]]) -> Array:
    """R' = −10 lg(Σ Si τi / S) of parts given as area and R. A vent counts as 10 m² with its Dn,e.

    >>> round(float(composite(10, [(7, 43), (3, 33.86)])), 1)
    38.0
    """
    return -decibels(sum(area * energy(-np.asarray(R, dtype=float)) for area, R in parts) / total_area_m2)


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


def through(parts: Iterable[Part], traffic: bool) -> float:
    """Σ Si τi from single numbers. An opening without a rating lets nothing in."""
    rated = [(part.area_m2, part.rating(traffic)) for part in parts]
    return sum(area * 10 ** (-rating / 10) for area, rating in rated if rating is not None)


@dataclass(frozen=True, eq=False)
class Side:
    """One façade, its wall first, where it is `quieter_dB` quieter outdoors than at the room's loudest.

    `gaps` are what is guessed or not to be believed about it. A rule has taken `loss_dB` off its windows.
    """

    parts: Sequence[Part]
    title: str = ""
    gaps: tuple[str, ...] = ()
    quieter_dB: float = 0.0
    loss_dB: float = 0.0

    @property
    def weight(self) -> float:
        return 10 ** (-self.quieter_dB / 10)

    def of(self, kind: Kind) -> list[Part]:
        """Doors count as windows."""
        if kind == "walls":
            return [self.parts[0]]
        return [part for part in self.parts[1:] if part.is_vent == (kind == "vents")]

    def missing(self, traffic: bool) -> list[str]:
        """The gaps, with the ratings that are lacking."""
        gaps = list(self.gaps)
        if any(part.Rw is None for part in self.parts):
            gaps.insert(0, say("a rating is missing"))
        if traffic and any(part.Ctr is None and part.Rw is not None for part in self.parts):
            gaps.append(say("a Ctr is missing"))
        return gaps


@dataclass(frozen=True, eq=False)
class Envelope:
    """Façades whose sound adds, against the level outside the loudest. With `traffic`, ratings have Ctr."""

    sides: Sequence[Side]
    traffic: bool
    _by_band: dict[float, Quantity] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def without_traffic(self) -> "Envelope":
        return Envelope(self.sides, traffic=False) if self.traffic else self

    @cached_property
    def _parts(self) -> list[Part]:
        return [
            replace(part, area_m2=part.area_m2 * side.weight) for side in self.sides for part in side.parts
        ]

    @cached_property
    def areas(self) -> dict[Kind, float]:
        return {kind: sum(part.area_m2 for side in self.sides for part in side.of(kind)) for kind in KINDS}

    @cached_property
    def through(self) -> dict[Kind, float]:
        return {
            kind: sum(side.weight * through(side.of(kind), self.traffic) for side in self.sides)
            for kind in KINDS
        }

    @property
    def total(self) -> float:
        return sum(self.through.values())

    @cached_property
    def weakest_wall(self) -> Side:
        return max(self.sides, key=lambda side: side.weight * through(side.of("walls"), self.traffic))

    @worded
    def missing(self) -> list[tuple[Side, str]]:
        return [(side, gap) for side in self.sides for gap in side.missing(self.traffic)]

    @cached_property
    def is_rated(self) -> bool:
        return all(part.Rw is not None for part in self._parts)

    @cached_property
    def sigma_dB(self) -> float:
        return sum(through([part], self.traffic) * part.sigma_dB for part in self._parts) / (self.total or 1)

    @cached_property
    def _spectra(self) -> list[tuple[float, ArrayLike]]:
        return [(p.area_m2, p.spectrum) for p in self._parts if p.spectrum is not None and p.area_m2]

    @cached_property
    def in_bands(self) -> bool:
        """Whether there are openings, and they and the walls all have a spectrum."""
        return len(self._parts) > len(self.sides) and all(p.spectrum is not None for p in self._parts)

    def by_band(self, area_m2: float) -> Quantity | None:
        """R' where `area_m2` is the façade's, and D2m,nT where it is the room's absorption."""
        if self.in_bands and area_m2 not in self._by_band:
            spectrum = composite(area_m2, self._spectra)
            self._by_band[area_m2] = Quantity.of(spectrum, "airborne", "predicted", self.sigma_dB)
        return self._by_band.get(area_m2)

    @cached_property
    def _for_dips(self) -> float:
        """What the parts with a spectrum let in beyond their Rw, because their dips lie in different bands.

        Without it, one small part with only a single number would lift the whole result. Rw + Ctr is a sum
        of energies, and needs none.
        """
        if self.traffic or len(self._spectra) < 2:
            return 0.0
        rated = [(area, weighted_unrounded(np.asarray(R), "airborne")) for area, R in self._spectra]
        lost = composite(1, list(rated)) - weighted_unrounded(composite(1, self._spectra), "airborne")
        known = through((part for part in self._parts if part.spectrum is not None), traffic=False)
        return known * max(float(energy(lost)) - 1, 0)

    def rating(self, area_m2: float) -> float | None:
        if by_band := self.by_band(area_m2):
            return by_band.weighted + ((by_band.ratings["Ctr"] or 0) if self.traffic else 0)
        return -float(decibels((self.total + self._for_dips) / area_m2)) if self.is_rated else None


@dataclass(frozen=True, eq=False)
class Demand:
    """A required value for one `side`, and the `room` whose façades count with it.

    `gaps` say why the required value may be too low.
    """

    descriptor: str
    required_dB: float | None
    side: Side
    room: Envelope
    gaps: tuple[str, ...] = ()
