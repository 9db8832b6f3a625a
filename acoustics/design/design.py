"""A design: build-ups, rooms, pairs, façades and a floor plan that refer to each other by id."""

import dataclasses
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Annotated, Any, Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.facade import Facade
from acoustics.building.geometry import check_pair
from acoustics.building.rooms import Pair, Room
from acoustics.design.demands import demands_of, setting_of
from acoustics.elements.buildup import Buildup
from acoustics.language import mark, say, worded
from acoustics.plan.find import find
from acoustics.plan.found import Found
from acoustics.plan.records import FloorPlan
from acoustics.requirements.limits import Building, Country, Limits, RequirementSet
from acoustics.requirements.sets import CURRENT, TABLE_2013, ChosenSet
from acoustics.requirements.verdicts import Criteria
from acoustics.schema import CHECKED, InputError, Key, Name, Number, Path, Problem, parse, unknown

FORMAT = "cltweb-design/1"

Section = Literal["buildups", "rooms", "pairs", "facades"]
Record = Buildup | Room | Pair | Facade
SECTIONS: dict[Section, type[Record]] = {"buildups": Buildup, "rooms": Room, "pairs": Pair, "facades": Facade}

MAX_BUILDUPS = 2_000
MAX_RECORDS = 10_000
_PROBLEMS_REPORTED = 20
_NAMED = {"buildups": mark("buildup"), "rooms": mark("room")}
_USES = {
    "wall": mark("a wall"),
    "external-wall": mark("a wall"),
    "floor": mark("a floor"),
    "roof": mark("a roof"),
}


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Design:
    name: Name = ""
    country: Country | None = None
    building: Building = "flats"
    margin_dB: Annotated[Number, Field(ge=0, le=20)] = 2.0
    # What is met with the margin, but with a lower chance than this, is tight.
    least_chance: Annotated[Number, Field(ge=0, le=1)] | None = None
    # None means the country's current rule. The project's own targets count on top of either.
    requirement_set: ChosenSet | None = None
    targets: Limits = ()
    buildups: Annotated[dict[Key, Buildup], Field(max_length=MAX_BUILDUPS)] = Field(default_factory=dict)
    rooms: Annotated[dict[Key, Room], Field(max_length=MAX_RECORDS)] = Field(default_factory=dict)
    pairs: Annotated[dict[Key, Pair], Field(max_length=MAX_RECORDS)] = Field(default_factory=dict)
    facades: Annotated[dict[Key, Facade], Field(max_length=MAX_RECORDS)] = Field(default_factory=dict)
    floorplan: FloorPlan | None = None

    def __post_init__(self) -> None:
        unknowns = (
            Problem(path, unknown(_NAMED[section], key, getattr(self, section)))
            for path, section, key in self.references()
            if key not in getattr(self, section)
        )
        if missing := list(islice(unknowns, _PROBLEMS_REPORTED)):
            raise InputError(problems=missing)
        if impossible := list(islice(self._impossible(), _PROBLEMS_REPORTED)):
            raise InputError(problems=impossible)

    def _impossible(self) -> Iterator[Problem]:
        for key, pair in self.pairs.items():
            try:
                check_pair(pair, self.rooms, self.buildups)
            except InputError as error:
                yield from (Problem(("pairs", key, *found.path), found.message) for found in error.problems)
        for key, facade in self.facades.items():
            if facade.wall is not None and self.buildups[facade.wall].use == "floor":
                message = say(
                    "“{name}” is a floor, but a façade needs a wall or roof",
                    name=self.title("buildups", facade.wall),
                )
                yield Problem(("facades", key, "wall"), message)
        if self.floorplan:
            yield from self._against_the_plan(self.floorplan)

    def _against_the_plan(self, plan: FloorPlan) -> Iterator[Problem]:
        for path, key, horizontal in plan.references():
            if self.buildups[key].horizontal != horizontal:
                message = say(
                    "“{name}” is {given}, but {needed} is needed",
                    name=self.title("buildups", key),
                    given=say(_USES[self.buildups[key].use]),
                    needed=say("a floor or roof") if horizontal else say("a wall"),
                )
                yield Problem(("floorplan", *path), message)
        if not self.rooms:
            return
        for key, *_ in plan.rooms():
            if key in self.rooms:
                yield Problem(("rooms", key), say("a room of the floor plan has this id too"))

    @worded
    def found(self) -> Found:
        """What follows from the floor plan."""
        if self.floorplan is None:
            return Found()
        own = (
            RequirementSet(id="targets", name="Own", date="now", limits=self.targets)
            if self.targets
            else None
        )
        national = (rules.get(self.country or "") for rules in (CURRENT, TABLE_2013))
        rules = list(filter(None, (self.requirement_set, own, *national)))

        def covered(pair: Pair, source: Room, receiver: Room) -> bool:
            return any(demands_of(rule, setting_of(self.building, pair, source, receiver)) for rule in rules)

        return find(self.floorplan, self.buildups, covered, {*self.pairs, *self.facades})

    def _unchecked(self, **fields: Any) -> "Design":
        """A copy with other fields, which are known to be sound. It shares nothing that was worked out."""
        design = object.__new__(Design)
        own = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        for name, value in (own | fields).items():
            object.__setattr__(design, name, value)
        return design

    @worded
    def _whole(self) -> "Design":
        found = self.found
        return self._unchecked(
            rooms=self.rooms | found.rooms,
            pairs=self.pairs | found.pairs,
            facades=self.facades | found.facades,
            floorplan=None,
            found=found,  # without the plan, it could not be found again in another language
        )

    @property
    def criteria(self) -> Criteria:
        return Criteria(self.margin_dB, self.least_chance)

    @cached_property
    def facades_by_room(self) -> dict[str | None, list[str]]:
        """The ids of the façades of each room, and under None of those that have no room."""
        keys: dict[str | None, list[str]] = {}
        for key, facade in self.facades.items():
            keys.setdefault(facade.room, []).append(key)
        return keys

    @property
    def whole(self) -> "Design":
        """The design with the rooms, pairs and façades of its floor plan in place of the plan."""
        return self._whole if self.floorplan else self

    def references(self) -> Iterator[tuple[Path, Section, str]]:
        """Every place where one record names another: the place, and the section and id it names."""
        for key, pair in self.pairs.items():
            yield ("pairs", key, "source"), "rooms", pair.source
            yield ("pairs", key, "receiver"), "rooms", pair.receiver
            yield ("pairs", key, "separating"), "buildups", pair.separating
            for index, flank in enumerate(pair.flanks):
                yield ("pairs", key, "flanks", index, "buildup"), "buildups", flank.buildup
                if flank.receiver_buildup is not None:
                    path = ("pairs", key, "flanks", index, "receiver_buildup")
                    yield path, "buildups", flank.receiver_buildup
        for key, facade in self.facades.items():
            if facade.room is not None:
                yield ("facades", key, "room"), "rooms", facade.room
            if facade.wall is not None:
                yield ("facades", key, "wall"), "buildups", facade.wall
        if self.floorplan:
            for place, key, _ in self.floorplan.references():
                yield ("floorplan", *place), "buildups", key

    def users(self, section: Section, key: str) -> list[tuple[Section, str]]:
        """The pairs and façades that use a build-up or a room, those of the floor plan too."""
        found: dict[Any, None] = {
            path[:2]: None for path, *target in self.whole.references() if target == [section, key]
        }
        return list(found)

    def title(self, section: Section, key: str) -> str:
        """What to call a record: its name, or else the names of its rooms, or else its id."""
        if self.floorplan and key not in getattr(self, section):
            return self.whole.title(section, key)
        record = getattr(self, section)[key]
        if record.name:
            return record.name
        if section == "pairs":
            return f"{self.title('rooms', record.source)} → {self.title('rooms', record.receiver)}"
        if section == "facades" and record.room is not None:
            return f"{self.title('rooms', record.room)} ({key})"
        return key

    def changed(self, **fields: Any) -> "Design":
        """A copy with other fields, checked as a whole. Raises `InputError`."""
        return self.with_data({f.name: getattr(self, f.name) for f in dataclasses.fields(self)} | fields)

    def with_data(self, data: dict[str, Any]) -> "Design":
        """The design of this data. The pairs that it shares with this one need no second check."""
        pairs, rooms, buildups = (data.get(section) for section in ("pairs", "rooms", "buildups"))
        if not (isinstance(pairs, dict) and isinstance(rooms, dict) and isinstance(buildups, dict)):
            return parse(Design, data)
        same_uses = all(
            getattr(buildups.get(key), "use", None) == buildup.use for key, buildup in self.buildups.items()
        )
        if not same_uses or len(pairs) > MAX_RECORDS:
            return parse(Design, data)
        moved = {key for key, room in self.rooms.items() if rooms.get(key) is not room}
        new = {
            key: pair
            for key, pair in pairs.items()
            if pair is None
            or id(pair) != id(self.pairs.get(key))
            or pair.source in moved
            or pair.receiver in moved
        }
        design = parse(Design, data | {"pairs": new})
        return design._unchecked(pairs=pairs | design.pairs)

    def with_record(self, section: Section, key: str, record: Record | None) -> "Design":
        """A copy with one record added or replaced, or with None removed. Raises `InputError`."""
        records = getattr(self, section) | {key: record}
        return self.changed(**{section: {k: value for k, value in records.items() if value is not None}})
