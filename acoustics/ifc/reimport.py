"""A reading put into a design, keeping what the user has done since an earlier import."""

import dataclasses
import math
from collections.abc import Iterator

import shapely
from pydantic.dataclasses import dataclass

from acoustics.building.opening import MAX_OPENINGS
from acoustics.design.design import Design
from acoustics.ifc.assemblies import PREFIX, Assembly
from acoustics.ifc.compose import Choices, Composition, Decision, RoomChoice
from acoustics.ifc.reading import Reading, ReadRoom
from acoustics.plan.located import locate
from acoustics.plan.records import MAX_OVERRIDES, FloorPlan, Override, PlanOpening, PlanRoom, Storey
from acoustics.plan.survey import Survey
from acoustics.schema import CHECKED

_RATINGS = ("Rw", "Ctr", "R")
# Assumed: an opening that has moved less is the same one, and so is a room that keeps this share of its area.
_SAME_PLACE_M, _SAME_AREA = 0.3, 0.7


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class EarlierImport:
    """What an import gave, by which the user's later changes are told from the model's."""

    reading: Reading
    choices: Choices
    plan: FloorPlan


def is_imported(key: str, room: PlanRoom) -> bool:
    return bool(room.ifc_spaces) or key.startswith("walls-")


def stored_rooms(plan: FloorPlan | None) -> dict[str, PlanRoom]:
    """The rooms of a plan without their repeats, each with its own level and height."""
    if not plan:
        return {}
    return {
        key: dataclasses.replace(
            room,
            level_m=storey.level_m if room.level_m is None else room.level_m,
            height_m=room.height_m or storey.height_m,
        )
        for storey in plan.storeys.values()
        for key, room in storey.rooms.items()
    }


def best_of(imports: list[EarlierImport], design: Design) -> EarlierImport | None:
    """Of imports, newest first, the one that the plan stems from. The last may have been undone."""
    rooms = stored_rooms(design.floorplan)

    def unexplained(earlier: EarlierImport) -> int:
        given = stored_rooms(earlier.plan)
        return len(given.keys() ^ rooms.keys()) + sum(
            len(set(given[key].overrides) - set(rooms[key].overrides))
            + (given[key].outline_m != rooms[key].outline_m)
            + len(
                {opening.at_m for opening in given[key].openings}
                - {opening.at_m for opening in rooms[key].openings}
            )
            for key in given.keys() & rooms.keys()
        )

    return min(
        (earlier for earlier in imports if earlier.reading.rooms.keys() & rooms.keys()),
        key=unexplained,
        default=None,
    )


def _matches(reading: Reading, old: dict[str, PlanRoom]) -> Iterator[tuple[str, str]]:
    """New and old ids of what may be one room, the surest first: by GlobalId, and then by place."""
    yield from ((key, key) for key in reading.rooms if key in old)
    owners = {guid: key for key, room in old.items() for guid in room.ifc_spaces}
    for key, read in reading.rooms.items():
        yield from ((key, owners[guid]) for guid in read.room.ifc_spaces if guid in owners)
    yield from _matches_by_position(reading, old)


def _matches_by_position(reading: Reading, old: dict[str, PlanRoom]) -> Iterator[tuple[str, str]]:
    """New rooms, each with an imported room that stood there and whose spaces have left the model."""
    present = {guid for read in reading.rooms.values() for guid in read.room.ifc_spaces}
    gone = [
        key for key, room in old.items() if is_imported(key, room) and present.isdisjoint(room.ifc_spaces)
    ]
    shapes = [shapely.make_valid(shapely.Polygon(old[key].outline_m)) for key in gone]
    tree = shapely.STRtree(shapes)
    for key, read in reading.rooms.items():
        shape = shapely.Polygon(read.room.outline_m)
        for index in tree.query(shape).tolist():
            share = shape.intersection(shapes[index]).area / max(shape.area, shapes[index].area)
            if share > _SAME_AREA and abs((old[gone[index]].level_m or 0) - (read.room.level_m or 0)) < 1:
                yield key, gone[index]


def with_known_ids(reading: Reading, design: Design) -> Reading:
    """The reading with the ids that its rooms have in the design, so that pairs keep their comments."""
    ids: dict[str, str] = {}
    taken = set()
    for new, old in _matches(reading, stored_rooms(design.floorplan)):
        if new not in ids and old not in taken:
            ids[new] = old
            taken.add(old)
    return dataclasses.replace(
        reading,
        rooms={ids.get(key, key): room for key, room in reading.rooms.items()},
        places=tuple(
            dataclasses.replace(
                surface,
                room=ids.get(surface.room, surface.room),
                towards=ids.get(surface.towards or "", surface.towards),
            )
            for surface in reading.places
        ),
    )


def choices_so_far(
    reading: Reading, design: Design, earlier: EarlierImport | None, start: Choices
) -> Choices:
    """`start`, overruled by what was chosen at the earlier import and in the design since."""
    before = earlier.choices if earlier else Choices()
    stored = stored_rooms(design.floorplan)
    first_read = earlier.reading.rooms if earlier else {}
    rooms = {
        key: _room_choice(stored[key], reading.rooms[key].room, first_read.get(key))
        for key in reading.rooms.keys() & stored.keys()
    }
    decisions = start.assemblies | before.assemblies
    for key, buildup in design.buildups.items():
        if key.startswith(PREFIX):
            decisions[key] = dataclasses.replace(
                decisions.get(key) or Decision(), confirmed=not buildup.guessed
            )
    for assembly in _newly_missing(Composition(reading, Choices(rooms=rooms)), earlier):
        decisions.pop(assembly.key, None)
    own = start.own | before.own
    return Choices(materials=start.materials | before.materials, assemblies=decisions, rooms=rooms, own=own)


def _room_choice(stored: PlanRoom, read: PlanRoom, first_read: ReadRoom | None) -> RoomChoice:
    """A room's use and dwelling: the user's where they have changed them, and else as now `read`."""
    # Without the earlier reading, only another name tells that the model has changed.
    first = read if read.name == stored.name else stored
    if first_read:
        first = first_read.room
    use = read.use if stored.use == first.use else stored.use
    dwelling = read.dwelling if stored.dwelling == first.dwelling else stored.dwelling
    # Where the model now says something else, or has joined other spaces, it is to be confirmed again.
    is_as_stored = (use, dwelling) == (stored.use, stored.dwelling)
    is_read_alike = (first.use, first.dwelling) == (read.use, read.dwelling)
    has_grown = len(read.ifc_spaces) > max(len(stored.ifc_spaces), 1)
    confirmed = is_as_stored and is_read_alike and not (has_grown or stored.guessed)
    return RoomChoice(use=use, dwelling=dwelling, confirmed=confirmed)


def _newly_missing(now: Composition, earlier: EarlierImport | None) -> list[Assembly]:
    """The assemblies without layers that stand somewhere new.

    What was chosen where the model lacks an element says nothing of another place that now lacks one.
    """
    missing = [assembly for assembly in now.areas if not assembly.plies]
    if not earlier:
        return missing
    then = Composition(earlier.reading, earlier.choices)
    return [assembly for assembly in missing if not now.where(assembly) <= then.where(assembly)]


def composed(reading: Reading, choices: Choices, design: Design, so_far: Choices) -> Composition:
    """The composition of a reading for a design.

    A build-up stays as the design has it, unless its materials or direction differ from those `so_far`.
    """
    own = {
        key: design.buildups[key]
        if key in design.buildups and design.buildups[key].horizontal == buildup.horizontal
        else buildup
        for key, buildup in choices.own.items()
    }
    new = Composition(reading, dataclasses.replace(choices, own=own))
    before = Composition(reading, so_far)
    kept = {
        assembly.key: design.buildups[assembly.key]
        for assembly in new.assemblies
        if assembly.key in design.buildups
        and design.buildups[assembly.key].horizontal == new.proposal(assembly).buildup.horizontal
        and before.proposal(assembly).buildup.layers == new.proposal(assembly).buildup.layers
    }
    return Composition(reading, new.choices, kept)


def _own_overrides(room: PlanRoom, base: PlanRoom | None) -> Iterator[Override]:
    """What the user has added to the overrides of an import, which gave the room as `base`."""
    imported = {_target(override): override for override in base.overrides} if base else {}
    for override in room.overrides:
        model = imported.get(_target(override)) if override.storey is None else None
        if model and model.buildup == override.buildup:
            faces = override.faces if model.faces != override.faces else None
            override = dataclasses.replace(override, buildup=None, faces=faces)
        elif not base and (override.buildup or "").startswith(PREFIX):
            override = dataclasses.replace(override, buildup=None, faces=None)
        settings = (
            override.buildup,
            override.faces,
            override.detail,
            override.conditions,
            override.stated_Lnw,
            override.stated_CI,
        )
        if any(value is not None for value in settings):
            yield override


def _target(override: Override) -> tuple[str, str | None, tuple[float, float] | None]:
    return override.part, override.towards, override.at_m


def _guid_at(opening: PlanOpening, among: list[tuple[str, PlanOpening]]) -> str | None:
    """The GlobalId of the opening of this kind that lies where this one does, if any."""
    near = [
        (math.dist(other.at_m, opening.at_m), guid) for guid, other in among if other.kind == opening.kind
    ]
    return min(near)[1] if near and min(near)[0] < _SAME_PLACE_M else None


class _Merger:
    """Puts the user's changes to an earlier import onto the rooms and storeys of a new one."""

    def __init__(self, design: Design, composition: Composition, earlier: EarlierImport | None) -> None:
        self.reading, self.earlier = composition.reading, earlier
        self.old, self.base = stored_rooms(design.floorplan), stored_rooms(earlier.plan if earlier else None)
        # By GlobalId the openings that the model gave, and by room those that the user added.
        self.known: dict[str, PlanOpening] = {}
        self.added: dict[str, list[PlanOpening]] = {}
        for key, room in self.old.items():
            read = (earlier.reading if earlier else self.reading).rooms.get(key)
            for opening in room.openings:
                if guid := _guid_at(opening, read.openings if read else []):
                    self.known[guid] = opening
                elif earlier or opening.kind == "vent":
                    self.added.setdefault(key, []).append(opening)

    def _rated(self, guid: str, opening: PlanOpening) -> PlanOpening:
        old = self.known.get(guid)
        if old is None or not (old.Rw or old.R):
            return opening
        return dataclasses.replace(
            opening, name=old.name, **{field: getattr(old, field) for field in _RATINGS}
        )

    def room(self, key: str, new: PlanRoom) -> PlanRoom:
        read, old, base = self.reading.rooms[key], self.old.get(key), self.base.get(key)
        added = [opening for opening in self.added.get(key, ()) if not _guid_at(opening, read.openings)]
        openings = [*(self._rated(guid, opening) for guid, opening in read.openings), *added]
        overrides = [*new.overrides, *(_own_overrides(old, base) if old else ())]
        return dataclasses.replace(
            new,
            name=old.name if old and base and old.name != base.name else new.name,
            openings=tuple(openings[:MAX_OPENINGS]),
            overrides=tuple(overrides[:MAX_OVERRIDES]),
            guessed=new.guessed or len(openings) > MAX_OPENINGS or len(overrides) > MAX_OVERRIDES,
        )

    def storeys(self, old: dict[str, Storey], new: dict[str, Storey]) -> dict[str, Storey]:
        """The model's storeys, with what was drawn by hand. An old one passes its id to that at its level."""
        found, left = {}, dict(old)
        for key, storey in new.items():
            if key not in left:
                at_level = (other for other in left if abs(left[other].level_m - storey.level_m) < 1)
                key = next((other for other in at_level if other not in new), key)
            found[key] = self._storey(key, storey, left.pop(key, None))
        for key, storey in left.items():
            if drawn := self._drawn_rooms(storey):
                found[key] = dataclasses.replace(storey, rooms=drawn)
        found |= {key: storey for key, storey in left.items() if storey.repeats in found}
        return dict(sorted(found.items(), key=lambda item: item[1].level_m))

    def _storey(self, key: str, new: Storey, old: Storey | None) -> Storey:
        """A storey of the model, with the old one's drawn rooms and underlay, and its name if the user's."""
        rooms = {room_key: self.room(room_key, room) for room_key, room in new.rooms.items()}
        if old is None:
            return dataclasses.replace(new, rooms=rooms, underlay=None)
        base = self.earlier.plan.storeys.get(key) if self.earlier else None
        name = old.name if base and old.name != base.name else new.name
        return dataclasses.replace(
            new, name=name, rooms=rooms | self._drawn_rooms(old), underlay=old.underlay
        )

    def _drawn_rooms(self, storey: Storey) -> dict[str, PlanRoom]:
        keys = (key for key, room in storey.rooms.items() if not is_imported(key, room))
        return {key: self.old[key] for key in keys if key not in self.reading.rooms}


def _without_clashes(plan: FloorPlan, reading: Reading) -> FloorPlan:
    """A room or a repeat that was drawn by hand gives way to the model's rooms."""
    if plan.room_count == len(reading.rooms):
        return plan
    for both in Survey(locate(plan)[0].values()).overlaps:
        drawn = [room for room in both if room.key not in reading.rooms]
        if len(drawn) == 1 and drawn[0].key == drawn[0].own:
            plan = plan.with_room(drawn[0].storey, drawn[0].own, None)
        elif len(drawn) == 1:
            storeys = {key: storey for key, storey in plan.storeys.items() if key != drawn[0].storey}
            plan = dataclasses.replace(plan, storeys=storeys)
    return plan


def _untouched(design: Design, earlier: EarlierImport | None) -> set[str]:
    """The build-ups that an import brought, and that the user has put no work into."""
    if earlier is None:
        return {key for key, buildup in design.buildups.items() if key.startswith(PREFIX) and buildup.guessed}
    before = Composition(earlier.reading, earlier.choices)
    proposed = {
        assembly.key: before.proposal(assembly).buildup
        for assembly in before.assemblies
        if assembly.key in design.buildups
    }
    return {
        key
        for key, buildup in design.buildups.items()
        if key in proposed
        and proposed[key] == dataclasses.replace(buildup, name=proposed[key].name, guessed=True)
    }


def merged(design: Design, composition: Composition, earlier: EarlierImport | None) -> Design:
    """The design with the model's plan. Raises `InputError` if that is more than a design can hold."""
    old, new = design.floorplan or FloorPlan(), composition.plan
    roles = {
        role: key
        for role, key in old.elements.items()
        if (key != earlier.plan.elements.get(role) if earlier else not key.startswith(PREFIX))
    }
    storeys = _Merger(design, composition, earlier).storeys(old.storeys, new.storeys)
    plan = dataclasses.replace(old, elements=new.elements | roles, storeys=storeys)
    buildups = composition.buildups | design.buildups
    buildups |= {key: buildup for key, buildup in composition.buildups.items() if key.startswith(PREFIX)}
    design = design.changed(buildups=buildups, floorplan=_without_clashes(plan, composition.reading))
    used = {key for _, section, key in design.references() if section == "buildups"}
    spare = _untouched(design, earlier) - used
    if not spare:
        return design
    return design.changed(buildups={key: buildup for key, buildup in buildups.items() if key not in spare})
