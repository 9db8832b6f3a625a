"""The floor plan and build-ups that a reading gives, with what the user has chosen."""

import dataclasses
import functools
import statistics
from collections import Counter, defaultdict
from typing import Literal, NamedTuple

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Use
from acoustics.ifc.assemblies import Assembly, Made, make
from acoustics.ifc.reading import Place, Reading, Stack
from acoustics.plan.records import MAX_OVERRIDES, FloorPlan, Override, PlanRoom, Role, Storey
from acoustics.schema import CHECKED, Key, Name
from acoustics.uses import OUTDOORS, RoomUse

# The roles that a plan needs, and what each is until the model has one.
_NEEDED: dict[Role, Use] = {
    "separating_floor": "floor",
    "party_wall": "wall",
    "inner_wall": "wall",
    "external_wall": "external-wall",
    "roof": "roof",
}


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Decision:
    """On one assembly. `own` is the id of a build-up of the user's that replaces it."""

    confirmed: bool = False
    turned: bool = False
    own: Key | None = None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RoomChoice:
    use: RoomUse
    dwelling: Name = ""
    confirmed: bool = False


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Choices:
    """By the keys of layer names, assemblies and rooms. `own` has the build-ups that decisions name."""

    materials: dict[str, str] = Field(default_factory=dict)
    assemblies: dict[str, Decision] = Field(default_factory=dict)
    rooms: dict[str, RoomChoice] = Field(default_factory=dict)
    own: dict[Key, Buildup] = Field(default_factory=dict)

    def on(self, assembly: Assembly) -> Decision:
        return self.assemblies.get(assembly.key) or Decision()


class Built(NamedTuple):
    """An assembly at a place. `backwards`: the wall's last layer faces the place's room."""

    assembly: Assembly
    backwards: bool = False


def _weakness(buildup: Buildup) -> float:
    result = assess(buildup)
    return (result.Ln.weighted if result.Ln else 100) - result.R.weighted


class Composition:
    """`kept` are build-ups that the project has from an earlier import, and that stay as they are there."""

    def __init__(self, reading: Reading, choices: Choices, kept: dict[str, Buildup] | None = None) -> None:
        self.reading, self.choices, self.kept = reading, choices, kept or {}
        self.rooms = {key: self._room(key) for key in reading.rooms}
        self.made = functools.cache(self._made)
        self.buildup = functools.cache(self._buildup)
        self.places = [(place, self._role(place), self._built(place)) for place in reading.places]

    def _room(self, key: str) -> PlanRoom:
        room, choice = self.reading.rooms[key].room, self.choices.rooms.get(key)
        if choice is None:
            return room
        return dataclasses.replace(
            room, use=choice.use, dwelling=choice.dwelling, guessed=not choice.confirmed
        )

    def _role(self, place: Place) -> Role:
        room, other = self.rooms[place.room], self.rooms.get(place.towards or "")
        if place.part == "roof":
            return "roof"
        if other is None:
            return "base_floor" if place.part == "floor" else "external_wall"
        together = room is other or (bool(room.dwelling) and room.dwelling == other.dwelling)
        if place.part == "floor":
            return "terrace" if room.use in OUTDOORS else "inner_floor" if together else "separating_floor"
        if room.use in OUTDOORS or other.use in OUTDOORS:
            return "external_wall"
        return (
            "inner_wall" if together else "stair_wall" if "stair" in (room.use, other.use) else "party_wall"
        )

    def _built(self, place: Place) -> list[Built]:
        role, found = self._role(place), []
        for stack in (self.reading.stacks[number] for number in place.stacks):
            if role == "external_wall":
                inside_out = self.rooms[place.room].use not in OUTDOORS
                found.append(Built(Assembly.of(stack, "external-wall", backwards=inside_out)))
            elif place.part == "wall":
                plies = [(ply.name, ply.thickness_mm) for ply in stack.plies]
                backwards = plies[::-1] < plies
                found.append(Built(Assembly.of(stack, "wall", backwards=backwards), backwards))
            else:
                if place.has_void and role != "inner_floor":
                    stack = dataclasses.replace(stack, doubts=(*stack.doubts, "void"))
                found.append(Built(Assembly.of(stack, "roof" if role in ("roof", "terrace") else "floor")))
        return found

    @functools.cached_property
    def areas(self) -> dict[Assembly, Counter[Role]]:
        """Each assembly, with the area that it has in each role."""
        found: dict[Assembly, Counter[Role]] = defaultdict(Counter)
        for place, role, built in self.places:
            for one in built:
                found[one.assembly][role] += place.area_m2 / len(built)  # type: ignore[assignment]
        return dict(found)

    def all_confirmed(self) -> Choices:
        return dataclasses.replace(
            self.choices,
            assemblies={
                one.key: dataclasses.replace(self.choices.on(one), confirmed=True) for one in self.areas
            },
            rooms={
                k: RoomChoice(use=one.use, dwelling=one.dwelling, confirmed=True)
                for k, one in self.rooms.items()
            },
        )

    def _made(self, assembly: Assembly) -> Made:
        made = make(assembly, self.choices.materials, turned=self.choices.on(assembly).turned)
        if (kept := self.kept.get(assembly.key)) is None:
            return made
        is_settled = not kept.guessed or kept.layers != made.buildup.layers
        return Made(kept, () if is_settled else made.doubts)

    def is_edited(self, assembly: Assembly) -> bool:
        """Whether the project has it with other layers than those that were read."""
        read = make(assembly, self.choices.materials, turned=self.choices.on(assembly).turned).buildup
        return dataclasses.replace(self.made(assembly).buildup, name=read.name, guessed=True) != read

    def _buildup(self, assembly: Assembly) -> tuple[str, Buildup]:
        decision = self.choices.on(assembly)
        if decision.own:
            return decision.own, self.choices.own[decision.own]
        made = self.made(assembly)
        guessed = not (decision.confirmed and made.can_be_confirmed)
        return assembly.key, dataclasses.replace(made.buildup, guessed=guessed)

    def _deciding(self, built: list[Built]) -> Built:
        """Of several at one place: the weakest, which is a guess while any of them is."""
        if len(set(built)) == 1:
            return built[0]
        buildups = {one: self.buildup(one.assembly)[1] for one in built}
        weakest = max(built, key=lambda one: _weakness(buildups[one]))
        if any(one.guessed for one in buildups.values()):
            return weakest._replace(assembly=weakest.assembly.mixed)
        return weakest

    @functools.cached_property
    def roles(self) -> dict[Role, Assembly]:
        """The commonest assembly in each, for what is drawn later."""
        found = {role: Assembly.of(Stack(doubts=("missing",)), use) for role, use in _NEEDED.items()}
        for role in {role for roles in self.areas.values() for role in roles}:
            found[role] = max(self.areas, key=lambda one: self.areas[one].get(role, -1))
        return dict(sorted(found.items()))

    @functools.cached_property
    def assemblies(self) -> list[Assembly]:
        """All that the plan may name, the largest first."""
        read = sorted(self.areas, key=lambda one: -self.areas[one].total())
        return list(dict.fromkeys([*read, *(one.mixed for one in read), *self.roles.values()]))

    def where(self, assembly: Assembly) -> set[tuple[str, frozenset[str | None]]]:
        """The parts that have it, each with its rooms."""
        return {
            (place.part, frozenset((place.room, place.towards)))
            for place, _, built in self.places
            if any(one.assembly == assembly for one in built)
        }

    def _override(self, place: Place, built: Built) -> Override:
        key, buildup = self.buildup(built.assembly)
        faces: Literal["first", "last"] | None = None
        # Which way round a build-up of the user's stands is not known, so the plan takes the worse.
        is_known = key == built.assembly.key and "direction" not in built.assembly.doubts
        if built.assembly.use == "wall" and is_known and buildup.layers != buildup.layers[::-1]:
            faces = "last" if built.backwards else "first"
        return Override(part=place.part, towards=place.towards, buildup=key, faces=faces)

    def _overrides(self) -> dict[str, list[Override]]:
        """For each side of a room the commonest build-up, and then the walls that differ from it.

        None is left to its role, or a change of dwelling would turn a partition into the party wall.
        """
        sides: dict[tuple[str, str, str | None], list[tuple[Place, Role, list[Built]]]] = defaultdict(list)
        for one in self.places:
            sides[one[0].room, one[0].part, one[0].towards].append(one)
        found: dict[str, list[Override]] = defaultdict(list)
        for (room, _, _), places in sides.items():
            edges = defaultdict(list)
            for place, _, built in places:
                edges[place.edge].append((place, built))
            own = [
                (
                    some[0][0],
                    self._override(some[0][0], self._deciding([b for _, built in some for b in built])),
                )
                for some in edges.values()
            ]
            areas: dict[Override, float] = defaultdict(float)
            for place, override in own:
                areas[override] += place.area_m2
            usual = max(areas, key=areas.__getitem__)
            found[room].append(usual)
            found[room] += [dataclasses.replace(one, at_m=place.at_m) for place, one in own if one != usual]
        return found

    def _storey(self, key: str, overrides: dict[str, list[Override]]) -> Storey:
        own = {room: self.rooms[room] for room, read in self.reading.rooms.items() if read.storey == key}
        level = statistics.mode(room.level_m or 0.0 for room in own.values())
        height = statistics.mode(room.height_m or 0.0 for room in own.values())
        rooms = {
            key: dataclasses.replace(
                room,
                level_m=None if room.level_m == level else room.level_m,
                height_m=None if room.height_m == height else room.height_m,
                overrides=tuple(overrides[key][:MAX_OVERRIDES]),
                guessed=room.guessed or len(overrides[key]) > MAX_OVERRIDES,
            )
            for key, room in sorted(own.items(), key=lambda item: (item[1].dwelling, item[1].name))
        }
        return Storey(name=self.reading.storeys[key], level_m=level, height_m=height, rooms=rooms)

    @functools.cached_property
    def plan(self) -> FloorPlan:
        overrides = self._overrides()
        return FloorPlan(
            elements={role: self.buildup(assembly)[0] for role, assembly in self.roles.items()},
            storeys={key: self._storey(key, overrides) for key in self.reading.storeys},
        )

    @functools.cached_property
    def buildups(self) -> dict[str, Buildup]:
        """Those that the plan names."""
        named = {key for _, key, _ in self.plan.references()}
        used = (one for one in self.assemblies if (self.choices.on(one).own or one.key) in named)
        return dict(map(self.buildup, used))
