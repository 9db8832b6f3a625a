"""A façade and its openings, as the design file gives them."""

from typing import Annotated, Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.opening import MAX_OPENINGS, Area, Opening, TrafficTerm
from acoustics.facade_terms import FacadeDescriptor, Noise
from acoustics.language import say
from acoustics.schema import CHECKED, Flag, InputError, Key, Level, Name, Number

__all__ = ["MAX_OPENINGS", "REFLECTION_DB", "Facade", "FacadeDescriptor", "Opening", "TrafficTerm"]

# The level 2 m in front of a façade includes its reflection, which a free-field level lacks.
REFLECTION_DB = 3.0


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Facade:
    """The outer wall of one room. `flanking_dB` is taken off the wall's insulation.

    The requirement is `required_dB` in `descriptor`, or else follows from the free-field traffic
    level `outdoor_dB` and the level `indoor_dB` that the room may have, both A-weighted.
    A rule's limits follow from `noise`. Without `area_m2`, it is the room's wall `along` its length or
    width, or its ceiling. Nothing passes on a `guessed` wall or on `levels_guessed`.
    """

    name: Name = ""
    room: Key | None = None
    area_m2: Area | None = None
    along: Literal["length", "width", "ceiling"] = "length"
    wall: Key | None = None
    wall_Rw: Level | None = None
    wall_Ctr: TrafficTerm | None = None
    flanking_dB: Annotated[Number, Field(ge=0, le=20)] = 0.0
    descriptor: FacadeDescriptor = "R'res,w"
    required_dB: Level | None = None
    outdoor_dB: Level | None = None
    indoor_dB: Level | None = None
    openings: Annotated[tuple[Opening, ...], Field(max_length=MAX_OPENINGS)] = ()
    noise: Noise = Noise()
    guessed: Flag = False
    levels_guessed: Flag = False

    def __post_init__(self) -> None:
        if (self.wall is None) == (self.wall_Rw is None):
            raise InputError(say("give either a wall build-up or the wall's Rw"), "wall")
        if self.wall is not None and self.wall_Ctr is not None:
            raise InputError(
                say("follows from the wall's build-up; give it only with the wall's Rw"), "wall_Ctr"
            )
        if self.area_m2 is None and self.room is None:
            raise InputError(say("is required, unless the façade has a room to take it from"), "area_m2")
        if self.area_m2 is not None and self.opening_area_m2 > self.area_m2 * (1 + 1e-9):
            raise InputError(
                say(
                    "the openings, {opening_area_m2:g} m², are larger than the façade, {area_m2:g} m²",
                    opening_area_m2=self.opening_area_m2,
                    area_m2=self.area_m2,
                ),
                "area_m2",
            )
        self._check_requirement()

    def _check_requirement(self) -> None:
        if (self.outdoor_dB is None) != (self.indoor_dB is None):
            missing = "outdoor_dB" if self.outdoor_dB is None else "indoor_dB"
            raise InputError(say("give both the outdoor level and the indoor target"), missing)
        if self.outdoor_dB is not None and self.indoor_dB is not None:
            if self.required_dB is not None:
                raise InputError(say("give the required value or the two levels, not both"), "required_dB")
            if self.indoor_dB >= self.outdoor_dB:
                raise InputError(say("must be below the outdoor level"), "indoor_dB")
        if self.room is None and self.requirement[0].startswith("D2m"):
            raise InputError(say("is required, because D2m,nT,w depends on the room's volume"), "room")

    @property
    def opening_area_m2(self) -> float:
        return sum(opening.total_area_m2 for opening in self.openings)

    @property
    def requirement(self) -> tuple[FacadeDescriptor, float | None]:
        """The descriptor in which the façade is judged, and its least value if one is set."""
        if self.outdoor_dB is None or self.indoor_dB is None:
            return self.descriptor, self.required_dB
        return "D2m,nT,w + Ctr", round(self.outdoor_dB + REFLECTION_DB - self.indoor_dB, 6)
