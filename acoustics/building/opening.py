"""A window, door or vent: in a façade, or in the wall between two rooms."""

from typing import Annotated, Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.octaves import ThirdsOrOctaves
from acoustics.language import mark, say
from acoustics.schema import CHECKED, InputError, Level, Name, Number, Spectrum, Whole

MAX_OPENINGS = 50

Area = Annotated[Number, Field(ge=0.01, le=40_000)]
TrafficTerm = Annotated[Number, Field(ge=-30, le=0)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Opening:
    """`count` like windows or doors (`area_m2` each, with `Rw` or `R`) or vents (`Dnew` or `Dne`).

    `Ctr` goes with the single number, and a spectrum may be in octaves.
    An opening without any of the four is yet to be chosen.
    """

    name: Name = ""
    kind: Literal["window", "door", "vent"] = "window"
    count: Annotated[Whole, Field(ge=1, le=1000)] = 1
    area_m2: Area | None = None
    Rw: Level | None = None
    Dnew: Level | None = None
    Ctr: TrafficTerm | None = None
    R: ThirdsOrOctaves | None = None
    Dne: ThirdsOrOctaves | None = None

    def __post_init__(self) -> None:
        misplaced: tuple[str, ...]
        if self.kind == "vent":
            misplaced, message = (
                ("area_m2", "Rw", "R"),
                mark("does not apply to a vent, which is rated by Dn,e"),
            )
        else:
            misplaced, message = ("Dnew", "Dne"), mark("applies only to a vent")
        for key in misplaced:
            if getattr(self, key) is not None:
                raise InputError(say(message), key)
        if self.kind != "vent" and self.area_m2 is None:
            raise InputError(say("is required"), "area_m2")
        for key in ("Rw", "Dnew", "Ctr"):
            if self.spectrum and getattr(self, key) is not None:
                raise InputError(say("follows from the spectrum; give one or the other"), key)

    @property
    def spectrum(self) -> Spectrum | None:
        """In one-third-octave bands, also where octaves were given."""
        return self.R or self.Dne

    @property
    def total_area_m2(self) -> float:
        return self.count * (self.area_m2 or 0)
