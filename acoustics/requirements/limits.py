"""Limits and sets of limits, as the design file gives them."""

from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field
from pydantic.dataclasses import dataclass

from acoustics.language import either, mark, numeral, say
from acoustics.ratings import Sound
from acoustics.requirements.countries import ALL_COUNTRIES
from acoustics.requirements.descriptors import Descriptor, ratings_of
from acoustics.requirements.facade_limits import FacadeLimit
from acoustics.requirements.reading import Reading
from acoustics.requirements.situations import Building, Case, Exemption, Separating, Situation
from acoustics.schema import CHECKED, Flag, InputError, Key, Name, Number, Text, shown, unknown

MAX_LIMITS = 24  # own targets
_MAX_IN_A_SET = 200


def _in_table(code: str) -> str:
    if code in ALL_COUNTRIES:
        return code
    for known, name in ALL_COUNTRIES.items():
        if code.casefold() in (known.casefold(), name.casefold()):
            raise InputError(
                say(
                    "unknown country {given}; write {code} for {name}",
                    given=shown(code),
                    code=repr(known),
                    name=say(name),
                )
            )
    raise InputError(
        say(
            "{unknown}; the codes are {codes}",
            unknown=unknown(mark("country"), code, ()),
            codes=", ".join(sorted(ALL_COUNTRIES)),
        )
    )


Country = Annotated[Key, AfterValidator(_in_table)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Limit(Situation):
    """The least airborne insulation or the highest impact level, and the pairs of rooms it is for.

    `part` is what it measures where a wall has a door. An `advisory` limit is shown but decides no verdict.
    """

    descriptor: Descriptor
    limit_dB: Annotated[Number, Field(ge=10, le=100)]
    part: Literal["whole", "wall", "door"] = "whole"
    advisory: Flag = False

    def __post_init__(self) -> None:
        if self.part == "door" and any(rating.quantity != "R" for rating in ratings_of(self.descriptor)):
            raise InputError(say("a door is rated by Rw, alone or plus a term, or by STC"), "descriptor")

    @property
    def sound(self) -> Sound:
        return ratings_of(self.descriptor)[0].sound

    @property
    def text(self) -> str:
        """
        >>> Limit(descriptor="Rw", limit_dB=27, part="door").text, Limit(descriptor="IIC", limit_dB=50).text
        ('Rw ≥ 27 dB for the door', 'IIC ≥ 50')
        """
        rating = ratings_of(self.descriptor)[0]
        part = {"whole": "", "wall": mark(" for the wall alone"), "door": mark(" for the door")}[self.part]
        descriptor, sign = either(self.descriptor.split(" or ")), "≥" if rating.sign > 0 else "≤"
        return f"{descriptor} {sign} {numeral(self.limit_dB)}{rating.unit}{say(part)}"


Limits = Annotated[tuple[Limit, ...], Field(max_length=MAX_LIMITS)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RequirementSet:
    """A rule: its limits, its `date` as text ("2018", "status June 2013") and where it was read.

    An `unconfirmed` one rests on a doubtful source. Without a `reading`, it is read as its country's rule is.
    """

    id: Key
    name: Annotated[Name, Field(min_length=1)]
    country: Country | None = None
    date: Annotated[Name, Field(min_length=1)]
    source: Text = ""
    note: Text = ""
    unconfirmed: Flag = False
    reading: Reading | None = None
    limits: Annotated[tuple[Limit, ...], Field(max_length=_MAX_IN_A_SET)]
    exemptions: Annotated[tuple[Exemption, ...], Field(max_length=_MAX_IN_A_SET)] = ()
    facade_limits: Annotated[tuple[FacadeLimit, ...], Field(max_length=_MAX_IN_A_SET)] = ()

    @property
    def title(self) -> str:
        """Its name, and whether it is unconfirmed."""
        return say("{rule}, unconfirmed", rule=say(self.name)) if self.unconfirmed else say(self.name)

    @property
    def doubt(self) -> str:
        """The warning for an unconfirmed rule."""
        return say(
            "{rule} is unconfirmed: its source is doubtful. Check it before relying on a verdict.",
            rule=say(self.name),
        )

    def covers(self, building: Building) -> set[tuple[Sound, Separating]]:
        """The tests that it settles between living rooms of two dwellings in this type of building."""
        entries = [*(limit for limit in self.limits if not limit.advisory), *self.exemptions]
        return {
            (entry.sound, element)  # type: ignore[attr-defined]
            for entry in entries
            for element in get_args(Separating)
            if entry.fits(Case(building, element))
        }
