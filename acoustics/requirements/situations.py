"""The situations for which a rule sets a limit, or says that it sets none."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field
from pydantic.dataclasses import dataclass

from acoustics.language import capitalised, mark, say
from acoustics.ratings import Sound
from acoustics.schema import CHECKED, Flag, Text
from acoustics.uses import ANCILLARY, CONDITIONS, DOMESTIC, HABITABLE, NOUNS, Condition, RoomUse

Building = Literal["flats", "terraced"]
Separating = Literal["wall", "floor"]

_GROUPS = {"dwelling": DOMESTIC, "habitable": HABITABLE, "ancillary": ANCILLARY}
_GROUP_NOUNS = {
    "dwelling": mark("dwelling"),
    "habitable": mark("habitable room"),
    "ancillary": mark("bathroom or hall"),
}


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


Uses = Annotated[
    tuple[RoomUse | Literal["dwelling", "habitable", "ancillary"], ...],
    BeforeValidator(_listed),
    Field(max_length=20),
]
Conditions = Annotated[tuple[Condition, ...], BeforeValidator(_listed), Field(max_length=10)]


class Case(NamedTuple):
    """One pair of rooms in one direction, as far as a rule can tell it from another."""

    building: Building
    element: Separating
    same_dwelling: bool = False
    source: RoomUse = "living"
    receiver: RoomUse = "living"
    door: bool = False
    conditions: frozenset[Condition] = frozenset()


def _among(use: RoomUse, named: tuple[str, ...]) -> bool:
    return any(use == name or use in _GROUPS.get(name, ()) for name in named or ("dwelling",))


def _nouns(named: tuple[str, ...]) -> str:
    nouns: dict[str, str] = {**NOUNS, **_GROUP_NOUNS}  # type: ignore[dict-item]
    return ", ".join(say(nouns[name]) for name in named or ("dwelling",))


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Situation:
    """`element` is what separates the rooms. Without `source` or `receiver`, that is any room of a dwelling.

    Every condition in `when` must hold, and none in `unless`.
    """

    element: Literal["any", "wall", "floor"] = "any"
    building: Literal["any", "flats", "terraced"] = "any"
    same_dwelling: Flag = False
    source: Uses = ()
    receiver: Uses = ()
    door: Literal["any", "with", "without"] = "any"
    when: Conditions = ()
    unless: Conditions = ()
    note: Text = ""

    def applies(self, building: Building, element: Separating, same_dwelling: bool) -> bool:
        return (
            self.building in ("any", building)
            and self.element in ("any", element)
            and self.same_dwelling == same_dwelling
        )

    def fits(self, case: Case) -> bool:
        return (
            self.applies(case.building, case.element, case.same_dwelling)
            and _among(case.source, self.source)
            and _among(case.receiver, self.receiver)
            and self.door in ("any", "with" if case.door else "without")
            and case.conditions.issuperset(self.when)
            and case.conditions.isdisjoint(self.unless)
        )

    @property
    def where(self) -> str:
        """In words.

        >>> Situation(source="stair", receiver="hall", door="with").where
        'Stair → hall, with a door'
        """
        rooms = f"{_nouns(self.source)} → {_nouns(self.receiver)}"
        if not self.source and not self.receiver:
            rooms = say("inside one dwelling") if self.same_dwelling else say("between dwellings")
        elif self.same_dwelling:
            rooms += " " + say("inside one dwelling")
        parts = [capitalised(rooms)]
        if self.element != "any":
            parts.append(say("walls") if self.element == "wall" else say("floors"))
        if self.door != "any":
            parts.append(say("with a door") if self.door == "with" else say("without a door"))
        parts += [say(CONDITIONS[name]) for name in self.when]
        parts += [say("not {condition}", condition=say(CONDITIONS[name])) for name in self.unless]
        return ", ".join(parts)


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Exemption(Situation):
    """The rule is known to set no limit here. Where it is only silent, a stand-in holds instead."""

    sound: Sound
