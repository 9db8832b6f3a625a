"""The kinds of junction in a building, and how each is usually built."""

from typing import Literal, NamedTuple

from pydantic.dataclasses import dataclass

from acoustics.building.rooms import Bearing
from acoustics.language import mark
from acoustics.schema import CHECKED

Kind = Literal[
    "slab-external",
    "slab-party",
    "slab-inner",
    "roof-party",
    "roof-inner",
    "base",
    "party-external",
    "inner-external",
    "inner-party",
    "party-party",
    "inner-inner",
]
Member = Literal["slab", "wall", "external", "party", "inner", "none"]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Detail:
    """What runs `through` a junction ("none": all its panels are cut), and where elastic strips lie.

    At a slab they lie `above` it, `below` it or on `both` sides. Where walls meet, `both` means a strip
    at the end of each panel that stops there.
    """

    through: Member
    bearing: Bearing = "none"


class Junction(NamedTuple):
    """`choices` are what can run through it, the usual practice first."""

    title: str
    choices: tuple[Member, ...]

    @property
    def usual(self) -> Detail:
        return Detail(through=self.choices[0])

    @property
    def bearings(self) -> tuple[Bearing, ...]:
        return ("none", "above", "below", "both") if "slab" in self.choices else ("none", "both")


# Assumed as usual: platform framing, panels cut where two dwellings meet, one slab under all, no strips.
KINDS: dict[Kind, Junction] = {
    "slab-external": Junction(mark("Slab at the external wall"), ("slab", "wall")),
    "slab-party": Junction(mark("Slab at the party wall"), ("none", "slab", "wall")),
    "slab-inner": Junction(mark("Slab at an inner wall"), ("slab", "none", "wall")),
    "roof-party": Junction(mark("Roof at the party wall"), ("none", "slab", "wall")),
    "roof-inner": Junction(mark("Roof at an inner wall"), ("slab", "none", "wall")),
    "base": Junction(mark("Lowest floor under a wall"), ("slab", "none", "wall")),
    "party-external": Junction(mark("Party wall at the façade"), ("none", "external", "party")),
    "inner-external": Junction(mark("Inner wall at the façade"), ("external", "none", "inner")),
    "inner-party": Junction(mark("Inner wall at the party wall"), ("party", "none", "inner")),
    "party-party": Junction(mark("Party wall at another"), ("none", "party")),
    "inner-inner": Junction(mark("Inner wall at another"), ("inner", "none")),
}
