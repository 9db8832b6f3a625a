"""A façade and its openings, as the design file gives them."""

from typing import Annotated, Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.rooms import Area
from acoustics.schema import CHECKED, InputError, Key, Level, Name

MAX_OPENINGS = 50


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Opening:
    name: Name = ""
    kind: Literal["window", "door", "vent"] = "window"
    area_m2: Area | None = None
    Rw: Level | None = None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Facade:
    name: Name = ""
    room: Key | None = None
    area_m2: Area
    wall: Key | None = None
    wall_Rw: Level | None = None
    required_dB: Level | None = None
    openings: Annotated[tuple[Opening, ...], Field(max_length=MAX_OPENINGS)] = ()

    def __post_init__(self) -> None:
        if (self.wall is None) == (self.wall_Rw is None):
            raise InputError("give either a wall build-up or the wall's Rw", "wall")
        if sum(opening.area_m2 or 0 for opening in self.openings) > self.area_m2:
            raise InputError("the openings are larger than the façade", "area_m2")
