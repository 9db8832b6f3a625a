"""Limits and sets of limits, as the design file gives them."""

from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field
from pydantic.dataclasses import dataclass

from acoustics.ratings import Sound
from acoustics.requirements._facade_limits import FacadeLimit
from acoustics.requirements.countries import COUNTRIES
from acoustics.requirements.descriptors import Descriptor, ratings_of
from acoustics.schema import CHECKED, Flag, InputError, Key, Name, Number, Text, shown, unknown

Building = Literal["flats", "terraced"]
Separating = Literal["wall", "floor"]

MAX_LIMITS = 24


def _in_table(code: str) -> str:
    if code in COUNTRIES:
        return code
    for known, name in COUNTRIES.items():
        if code.casefold() in (known.casefold(), name.casefold()):
            raise InputError(f"unknown country {shown(code)}; write {known!r} for {name}")
    raise InputError(f"{unknown('country', code, ())}; the codes are {', '.join(sorted(COUNTRIES))}")


Country = Annotated[Key, AfterValidator(_in_table)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Limit:
    """The least airborne insulation or the highest impact level, and the pairs of rooms it is for.

    `element` is what separates the rooms. An `advisory` limit is shown but decides no verdict.
    """

    descriptor: Descriptor
    limit_dB: Annotated[Number, Field(ge=10, le=100)]
    element: Literal["any", "wall", "floor"] = "any"
    building: Literal["any", "flats", "terraced"] = "any"
    same_dwelling: Flag = False
    advisory: Flag = False

    @property
    def sound(self) -> Sound:
        return ratings_of(self.descriptor)[0].sound

    def applies(self, building: Building, element: Separating, same_dwelling: bool) -> bool:
        return (
            self.building in ("any", building)
            and self.element in ("any", element)
            and self.same_dwelling == same_dwelling
        )


Limits = Annotated[tuple[Limit, ...], Field(max_length=MAX_LIMITS)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RequirementSet:
    """A rule: its limits, its `date` as text ("2018", "status June 2013") and where it was read."""

    id: Key
    name: Annotated[Name, Field(min_length=1)]
    country: Country | None = None
    date: Annotated[Name, Field(min_length=1)]
    source: Text = ""
    note: Text = ""
    limits: Limits
    facade_limits: Annotated[tuple[FacadeLimit, ...], Field(max_length=100)] = ()

    def covers(self, building: Building) -> set[tuple[Sound, Separating]]:
        """The tests for which it has a binding limit between dwellings in this type of building."""
        return {
            (limit.sound, element)
            for limit in self.limits
            for element in get_args(Separating)
            if limit.applies(building, element, same_dwelling=False) and not limit.advisory
        }
