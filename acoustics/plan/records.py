"""A floor plan as the design file gives it. x runs to the right and y upwards, in metres."""

import dataclasses
import hashlib
from collections.abc import Iterator
from typing import Annotated, Literal, get_args

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.facade import Facade
from acoustics.building.opening import MAX_OPENINGS, Opening
from acoustics.building.rooms import Conditions, Length
from acoustics.facade_terms import FacadeDescriptor, Noise
from acoustics.language import either, mark, say
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.schema import CHECKED, Flag, InputError, Key, Level, Name, Number, Path, shown, unknown
from acoustics.uses import RoomUse

# Rooms and corners are counted with those of repeated storeys.
MAX_STOREYS, MAX_ROOMS, MAX_CORNERS, MAX_CORNERS_OF_A_ROOM = 200, 3_000, 40_000, 200
MAX_OVERRIDES, MAX_SIDES = 200, 16
_LONGEST_KEY = 100

# Wide enough for a national survey grid.
Coordinate = Annotated[Number, Field(ge=-1e8, le=1e8)]
Point = tuple[Coordinate, Coordinate]
Elevation = Annotated[Number, Field(ge=-1_000, le=10_000)]

Role = Literal[
    "separating_floor",
    "party_wall",
    "inner_wall",
    "external_wall",
    "roof",
    "inner_floor",
    "base_floor",
    "stair_wall",
    "terrace",
]
ROLES: dict[Role, str] = {
    "separating_floor": mark("Floor between dwellings"),
    "party_wall": mark("Party wall"),
    "inner_wall": mark("Inner wall"),
    "external_wall": mark("External wall"),
    "roof": mark("Roof"),
    "inner_floor": mark("Floor inside a dwelling"),
    "base_floor": mark("Lowest floor"),
    "stair_wall": mark("Wall of a stair"),
    "terrace": mark("Terrace"),
}
# The role that is taken where one has no build-up.
STANDS_IN: dict[Role, Role] = {
    "roof": "separating_floor",
    "inner_floor": "separating_floor",
    "base_floor": "separating_floor",
    "stair_wall": "party_wall",
    "terrace": "roof",
}

ElementPart = Literal["wall", "floor", "roof"]
Part = Literal[ElementPart, "foot", "head", "end"]


def joined_key(*keys: str, by: str) -> str:
    """An id made of others. One that would be too long ends in a digest."""
    key = by.join(keys)
    if len(key) <= _LONGEST_KEY:
        return key
    return key[: _LONGEST_KEY - 12] + hashlib.sha256(repr(keys).encode()).hexdigest()[:12]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class PlanOpening(Opening):
    """A window, door or vent in the room's wall that is nearest to `at_m`. `width_m` is only drawn."""

    at_m: Point
    width_m: Length | None = None

    def unplaced(self) -> Opening:
        return Opening(**{field.name: getattr(self, field.name) for field in dataclasses.fields(Opening)})


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Override:
    """What differs from the plan's `elements` and `details` at one place of a room.

    The `part` is a `wall` of the room, its `floor` or its `roof`; or else the junction at the `foot`, the
    `head` or one `end` of a wall. `towards` is the id of the room behind that wall or under that floor, as it
    is stored. Without it, the outer walls or the whole floor are meant. `at_m` narrows that to the wall, or
    the end, that is nearest to this point, and `storey` to one of the storeys that repeat the room.
    `faces` is the wall's layer that faces this room. The last three fields are those of a pair.
    """

    part: Part
    towards: Key | None = None
    at_m: Point | None = None
    storey: Key | None = None
    buildup: Key | None = None
    faces: Literal["first", "last"] | None = None
    detail: Detail | None = None
    conditions: Conditions | None = None
    stated_Lnw: Annotated[Number, Field(ge=20, le=100)] | None = None
    stated_CI: Annotated[Number, Field(ge=-20, le=30)] | None = None

    def __post_init__(self) -> None:
        if self.part in get_args(ElementPart):
            if self.detail:
                raise InputError(say("belongs to a junction: a wall's foot, head or end"), "detail")
        elif self.buildup:
            raise InputError(say("belongs to a wall, floor or roof, not to a junction"), "buildup")
        elif self.detail is None:
            raise InputError(say("is required"), "detail")
        elif self.part == "end" and self.at_m is None:
            raise InputError(say("is required, to say which end is meant"), "at_m")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class PlanRoom:
    """`outline_m` runs along the inner faces. Level and height are the storey's unless given.

    `volume_m3` is for a room that is no prism. Nothing passes on a room whose use or dwelling is `guessed`.
    """

    name: Name = ""
    use: RoomUse = "living"
    dwelling: Name = ""
    outline_m: Annotated[tuple[Point, ...], Field(max_length=MAX_CORNERS_OF_A_ROOM)]
    level_m: Elevation | None = None
    height_m: Length | None = None
    volume_m3: Annotated[Number, Field(ge=1, le=1_000_000)] | None = None
    openings: Annotated[tuple[PlanOpening, ...], Field(max_length=MAX_OPENINGS)] = ()
    overrides: Annotated[tuple[Override, ...], Field(max_length=MAX_OVERRIDES)] = ()
    ifc_spaces: Annotated[tuple[Key, ...], Field(max_length=200)] = ()
    guessed: Flag = False

    def __post_init__(self) -> None:
        if len(set(self.outline_m)) < 3:
            raise InputError(say("needs at least three different corners"), "outline_m")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Underlay:
    """Where a picture lies that is traced over: `at_m` is its top left corner. A server keeps the `image`."""

    image: Key
    at_m: Point = (0.0, 0.0)
    width_m: Annotated[Number, Field(ge=0.1, le=10_000)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Storey:
    """One that `repeats` another has that one's rooms, as "room@storey".

    Their dwellings are new ones, unless they are the `same_dwellings`, as in row houses.
    """

    name: Name = ""
    level_m: Elevation
    height_m: Length
    repeats: Key | None = None
    same_dwellings: Flag = False
    underlay: Underlay | None = None
    rooms: Annotated[dict[Key, PlanRoom], Field(max_length=MAX_ROOMS)] = Field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.repeats and self.rooms:
            raise InputError(say("a storey that repeats another has no rooms of its own"), "rooms")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Side:
    """The noise on one side of the building. `facing_deg` turns clockwise from the top of the plan.

    The other fields are those of a façade. All but `noise` hold only for rooms that are lived in.
    """

    name: Name = ""
    facing_deg: Annotated[Number, Field(ge=0, le=360)]
    noise: Noise = Noise()
    descriptor: FacadeDescriptor = "R'res,w"
    required_dB: Level | None = None
    outdoor_dB: Level | None = None
    indoor_dB: Level | None = None

    def __post_init__(self) -> None:
        Facade(room="any", wall="any", **self.requirement)  # type: ignore[arg-type]

    @property
    def requirement(self) -> dict[str, object]:
        return {key: getattr(self, key) for key in ("descriptor", "required_dB", "outdoor_dB", "indoor_dB")}


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class FloorPlan:
    """`elements` gives each role its build-up, and `details` each kind of junction that is not as usual."""

    elements: dict[Role, Key] = Field(default_factory=dict)
    details: dict[Kind, Detail] = Field(default_factory=dict)
    sides: Annotated[dict[Key, Side], Field(max_length=MAX_SIDES)] = Field(default_factory=dict)
    storeys: Annotated[dict[Key, Storey], Field(max_length=MAX_STOREYS)] = Field(default_factory=dict)

    def __post_init__(self) -> None:
        for kind, detail in self.details.items():
            for field, allowed in (("through", KINDS[kind].choices), ("bearing", KINDS[kind].bearings)):
                if (given := getattr(detail, field)) not in allowed:
                    message = say(
                        "must be {allowed} here, not {given}",
                        allowed=either(map(repr, allowed)),
                        given=shown(given),
                    )
                    raise InputError(message, "details", kind, field)
        for key, storey in self.storeys.items():
            if storey.repeats and storey.repeats not in self.storeys:
                raise InputError(
                    unknown(mark("storey"), storey.repeats, self.storeys), "storeys", key, "repeats"
                )
            if storey.repeats and self.storeys[storey.repeats].repeats:
                raise InputError(say("must be a storey that has rooms of its own"), "storeys", key, "repeats")
        self._check_rooms()

    def _check_rooms(self) -> None:
        if (count := self.room_count) > MAX_ROOMS:
            raise InputError(
                say("a plan can have {most} rooms, and this has {count}", most=MAX_ROOMS, count=count),
                "storeys",
            )
        seen, corners = set(), 0
        for key, storey, own, room in self.rooms():
            if key in seen:
                raise InputError(say("another room of the plan has this id"), "storeys", storey, "rooms", own)
            seen.add(key)
            corners += len(room.outline_m)
        if corners > MAX_CORNERS:
            raise InputError(
                say("a plan can have {most} corners, and this has {count}", most=MAX_CORNERS, count=corners),
                "storeys",
            )

    @property
    def room_count(self) -> int:
        return sum(len(self.storeys[storey.repeats or key].rooms) for key, storey in self.storeys.items())

    def rooms(self) -> Iterator[tuple[str, str, str, PlanRoom]]:
        """Every room, repeats too: its id in the results, its storey, its id as stored, and the record."""
        for storey_key, storey in self.storeys.items():
            for own, room in self.storeys[storey.repeats or storey_key].rooms.items():
                yield joined_key(own, storey_key, by="@") if storey.repeats else own, storey_key, own, room

    def with_room(self, storey: str, key: str, room: PlanRoom | None) -> "FloorPlan":
        """A copy with a room of this storey, or of the one that it repeats, set or with None removed."""
        storey = self.storeys[storey].repeats or storey
        rooms = {k: kept for k, kept in (self.storeys[storey].rooms | {key: room}).items() if kept}
        changed = dataclasses.replace(self.storeys[storey], rooms=rooms)
        return dataclasses.replace(self, storeys=self.storeys | {storey: changed})

    def references(self) -> Iterator[tuple[Path, str, bool]]:
        """Every place that names a build-up: the place, its id, and whether that must be a floor or roof."""
        for role, key in self.elements.items():
            yield ("elements", role), key, not role.endswith("wall")
        for storey_key, storey in self.storeys.items():
            for key, room in storey.rooms.items():
                for index, override in enumerate(room.overrides):
                    if override.buildup:
                        path = ("storeys", storey_key, "rooms", key, "overrides", index, "buildup")
                        yield path, override.buildup, override.part != "wall"
