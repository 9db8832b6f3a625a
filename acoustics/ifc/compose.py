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
from acoustics.ifc.assemblies import Assembly, ProposedBuildup, buildup_of
from acoustics.ifc.reading import Reading, Stack, Surface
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
    """The user's decision on one assembly. `own` is the id of a build-up of theirs that replaces it."""

    confirmed: bool = False
    turned: bool = False
    own: Key | None = None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class RoomChoice:
    """The use and dwelling that the user has given a room."""

    use: RoomUse
    dwelling: Name = ""
    confirmed: bool = False


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Choices:
    """All that the user has chosen in the review of an import.

    By the keys of layer names, assemblies and rooms. `own` has the build-ups that decisions name.
    """

    materials: dict[str, str] = Field(default_factory=dict)
    assemblies: dict[str, Decision] = Field(default_factory=dict)
    rooms: dict[str, RoomChoice] = Field(default_factory=dict)
    own: dict[Key, Buildup] = Field(default_factory=dict)

    def on(self, assembly: Assembly) -> Decision:
        return self.assemblies.get(assembly.key) or Decision()


class OrientedAssembly(NamedTuple):
    """An assembly in a surface. `backwards`: the wall's last layer faces the surface's room."""

    assembly: Assembly
    backwards: bool = False


class _ComposedSurface(NamedTuple):
    surface: Surface
    role: Role
    assemblies: list[OrientedAssembly]


def _live_together(room: PlanRoom, other: PlanRoom) -> bool:
    return room is other or (bool(room.dwelling) and room.dwelling == other.dwelling)


def _floor_role(room: PlanRoom, below: PlanRoom | None) -> Role:
    if below is None:
        return "base_floor"
    if room.use in OUTDOORS:
        return "terrace"
    return "inner_floor" if _live_together(room, below) else "separating_floor"


def _wall_role(room: PlanRoom, other: PlanRoom | None) -> Role:
    if other is None or room.use in OUTDOORS or other.use in OUTDOORS:
        return "external_wall"
    if _live_together(room, other):
        return "inner_wall"
    return "stair_wall" if "stair" in (room.use, other.use) else "party_wall"


def _weakness(buildup: Buildup) -> float:
    result = assess(buildup)
    return (result.Ln.weighted if result.Ln else 100) - result.R.weighted


class Composition:
    """A reading with the choices applied: its assemblies, build-ups and plan.

    `kept` are build-ups that the project has from an earlier import, and that stay as they are there.
    """

    def __init__(self, reading: Reading, choices: Choices, kept: dict[str, Buildup] | None = None) -> None:
        self.reading, self.choices, self.kept = reading, choices, kept or {}
        self.rooms = {key: self._room(key) for key in reading.rooms}
        self.proposal = functools.cache(self._proposal)
        self.buildup = functools.cache(self._buildup)
        self.surfaces = [
            _ComposedSurface(surface, self._role(surface), self._assemblies_at(surface))
            for surface in reading.places
        ]

    def _room(self, key: str) -> PlanRoom:
        room, choice = self.reading.rooms[key].room, self.choices.rooms.get(key)
        if choice is None:
            return room
        return dataclasses.replace(
            room, use=choice.use, dwelling=choice.dwelling, guessed=not choice.confirmed
        )

    def _role(self, surface: Surface) -> Role:
        room, other = self.rooms[surface.room], self.rooms.get(surface.towards or "")
        if surface.part == "roof":
            return "roof"
        return _floor_role(room, other) if surface.part == "floor" else _wall_role(room, other)

    def _assemblies_at(self, surface: Surface) -> list[OrientedAssembly]:
        role, found = self._role(surface), []
        for stack in (self.reading.stacks[number] for number in surface.stacks):
            if role == "external_wall":
                inside_out = self.rooms[surface.room].use not in OUTDOORS
                found.append(OrientedAssembly(Assembly.of(stack, "external-wall", backwards=inside_out)))
            elif surface.part == "wall":
                plies = [(ply.name, ply.thickness_mm) for ply in stack.plies]
                backwards = plies[::-1] < plies
                found.append(OrientedAssembly(Assembly.of(stack, "wall", backwards=backwards), backwards))
            else:
                if surface.has_void and role != "inner_floor":
                    stack = dataclasses.replace(stack, doubts=(*stack.doubts, "void"))
                found.append(
                    OrientedAssembly(Assembly.of(stack, "roof" if role in ("roof", "terrace") else "floor"))
                )
        return found

    @functools.cached_property
    def areas(self) -> dict[Assembly, Counter[Role]]:
        """Each assembly, with the area that it has in each role."""
        found: dict[Assembly, Counter[Role]] = defaultdict(Counter)
        for surface, role, assemblies in self.surfaces:
            for oriented in assemblies:
                found[oriented.assembly][role] += surface.area_m2 / len(assemblies)  # type: ignore[assignment]
        return dict(found)

    def all_confirmed(self) -> Choices:
        return dataclasses.replace(
            self.choices,
            assemblies={
                assembly.key: dataclasses.replace(self.choices.on(assembly), confirmed=True)
                for assembly in self.areas
            },
            rooms={
                key: RoomChoice(use=room.use, dwelling=room.dwelling, confirmed=True)
                for key, room in self.rooms.items()
            },
        )

    def _proposal(self, assembly: Assembly) -> ProposedBuildup:
        proposal = buildup_of(assembly, self.choices.materials, turned=self.choices.on(assembly).turned)
        if (kept := self.kept.get(assembly.key)) is None:
            return proposal
        is_settled = not kept.guessed or kept.layers != proposal.buildup.layers
        return ProposedBuildup(kept, () if is_settled else proposal.doubts)

    def is_edited(self, assembly: Assembly) -> bool:
        """Whether the project has it with other layers than those that were read."""
        read = buildup_of(assembly, self.choices.materials, turned=self.choices.on(assembly).turned).buildup
        return dataclasses.replace(self.proposal(assembly).buildup, name=read.name, guessed=True) != read

    def _buildup(self, assembly: Assembly) -> tuple[str, Buildup]:
        decision = self.choices.on(assembly)
        if decision.own:
            return decision.own, self.choices.own[decision.own]
        proposal = self.proposal(assembly)
        guessed = not (decision.confirmed and proposal.can_be_confirmed)
        return assembly.key, dataclasses.replace(proposal.buildup, guessed=guessed)

    def _deciding(self, assemblies: list[OrientedAssembly]) -> OrientedAssembly:
        """Of several in one surface: the weakest, which is a guess while any of them is."""
        if len(set(assemblies)) == 1:
            return assemblies[0]
        buildups = {oriented: self.buildup(oriented.assembly)[1] for oriented in assemblies}
        weakest = max(assemblies, key=lambda oriented: _weakness(buildups[oriented]))
        if any(buildup.guessed for buildup in buildups.values()):
            return weakest._replace(assembly=weakest.assembly.mixed)
        return weakest

    @functools.cached_property
    def roles(self) -> dict[Role, Assembly]:
        """The commonest assembly in each role, for what is drawn later."""
        found = {role: Assembly.of(Stack(doubts=("missing",)), use) for role, use in _NEEDED.items()}
        for role in {role for roles in self.areas.values() for role in roles}:
            found[role] = max(self.areas, key=lambda assembly: self.areas[assembly].get(role, -1))
        return dict(sorted(found.items()))

    @functools.cached_property
    def assemblies(self) -> list[Assembly]:
        """All assemblies that the plan may name, the largest first."""
        read = sorted(self.areas, key=lambda assembly: -self.areas[assembly].total())
        return list(dict.fromkeys([*read, *(assembly.mixed for assembly in read), *self.roles.values()]))

    def where(self, assembly: Assembly) -> set[tuple[str, frozenset[str | None]]]:
        """The walls, floors and roofs that have an assembly, each with its rooms."""
        return {
            (surface.part, frozenset((surface.room, surface.towards)))
            for surface, _, assemblies in self.surfaces
            if any(oriented.assembly == assembly for oriented in assemblies)
        }

    def _override(self, surface: Surface, oriented: OrientedAssembly) -> Override:
        key, buildup = self.buildup(oriented.assembly)
        faces: Literal["first", "last"] | None = None
        # Which way round a build-up of the user's stands is not known, so the plan takes the worse.
        is_known = key == oriented.assembly.key and "direction" not in oriented.assembly.doubts
        if oriented.assembly.use == "wall" and is_known and buildup.layers != buildup.layers[::-1]:
            faces = "last" if oriented.backwards else "first"
        return Override(part=surface.part, towards=surface.towards, buildup=key, faces=faces)

    def _overrides(self) -> dict[str, list[Override]]:
        """By room, the overrides that give each of its surfaces its build-up.

        None is left to its role, or a change of dwelling would turn a partition into the party wall.
        """
        sides: dict[tuple[str, str, str | None], list[_ComposedSurface]] = defaultdict(list)
        for composed in self.surfaces:
            surface = composed.surface
            sides[surface.room, surface.part, surface.towards].append(composed)
        found: dict[str, list[Override]] = defaultdict(list)
        for (room, _, _), side in sides.items():
            found[room] += self._overrides_of_side(side)
        return found

    def _overrides_of_side(self, side: list[_ComposedSurface]) -> list[Override]:
        """For all that a room has towards one neighbour: the commonest build-up, then walls that differ."""
        edges: dict[int, list[_ComposedSurface]] = defaultdict(list)
        for composed in side:
            edges[composed.surface.edge].append(composed)
        overrides = []
        areas: dict[Override, float] = defaultdict(float)
        for edge in edges.values():
            surface = edge[0].surface
            deciding = self._deciding([oriented for composed in edge for oriented in composed.assemblies])
            override = self._override(surface, deciding)
            overrides.append((override, surface.at_m))
            areas[override] += surface.area_m2
        usual = max(areas, key=areas.__getitem__)
        return [usual, *(dataclasses.replace(other, at_m=at) for other, at in overrides if other != usual)]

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
        """The build-ups that the plan names."""
        named = {key for _, key, _ in self.plan.references()}
        used = (
            assembly
            for assembly in self.assemblies
            if (self.choices.on(assembly).own or assembly.key) in named
        )
        return dict(map(self.buildup, used))
