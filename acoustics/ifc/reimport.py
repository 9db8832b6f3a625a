"""A reading put into a design, keeping what the user has done since an earlier import."""

import dataclasses
import math
from collections.abc import Iterator

import shapely
from pydantic.dataclasses import dataclass

from acoustics.building.opening import MAX_OPENINGS
from acoustics.design.design import Design
from acoustics.ifc.assemblies import PREFIX
from acoustics.ifc.compose import Choices, Composition, Decision, RoomChoice
from acoustics.ifc.reading import Reading
from acoustics.plan.located import locate
from acoustics.plan.records import MAX_OVERRIDES, FloorPlan, Override, PlanOpening, PlanRoom, Storey
from acoustics.plan.survey import Survey
from acoustics.schema import CHECKED

_RATINGS = ("Rw", "Ctr", "R")
# Assumed: an opening that has moved less is the same one, and so is a room that keeps this share of its area.
_SAME_PLACE_M, _SAME_AREA = 0.3, 0.7


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Earlier:
    """What an import gave, by which the user's later changes are told from the model's."""

    reading: Reading
    choices: Choices
    plan: FloorPlan


def is_imported(key: str, room: PlanRoom) -> bool:
    return bool(room.ifc_spaces) or key.startswith("walls-")


def stored_rooms(plan: FloorPlan | None) -> dict[str, PlanRoom]:
    """The rooms of a plan without their repeats, each with its own level and height."""
    return {
        key: dataclasses.replace(
            room,
            level_m=storey.level_m if room.level_m is None else room.level_m,
            height_m=room.height_m or storey.height_m,
        )
        for storey in (plan.storeys.values() if plan else ())
        for key, room in storey.rooms.items()
    }


def best_of(imports: list[Earlier], design: Design) -> Earlier | None:
    """Of imports, newest first, the one that the plan stems from. The last may have been undone."""
    rooms = stored_rooms(design.floorplan)

    def unexplained(earlier: Earlier) -> int:
        given = stored_rooms(earlier.plan)
        return len(given.keys() ^ rooms.keys()) + sum(
            len(set(given[key].overrides) - set(rooms[key].overrides))
            + (given[key].outline_m != rooms[key].outline_m)
            + len({one.at_m for one in given[key].openings} - {one.at_m for one in rooms[key].openings})
            for key in given.keys() & rooms.keys()
        )

    return min(
        (one for one in imports if one.reading.rooms.keys() & rooms.keys()), key=unexplained, default=None
    )


def _matches(reading: Reading, old: dict[str, PlanRoom]) -> Iterator[tuple[str, str]]:
    """New and old ids of what may be one room, the surest first: by GlobalId, and then by place."""
    yield from ((key, key) for key in reading.rooms if key in old)
    owners = {guid: key for key, room in old.items() for guid in room.ifc_spaces}
    for key, read in reading.rooms.items():
        yield from ((key, owners[guid]) for guid in read.room.ifc_spaces if guid in owners)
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
    """Rooms keep the ids that they have in the design, and so their pairs keep their comments."""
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
                one, room=ids.get(one.room, one.room), towards=ids.get(one.towards or "", one.towards)
            )
            for one in reading.places
        ),
    )


def choices_so_far(reading: Reading, design: Design, earlier: Earlier | None, start: Choices) -> Choices:
    """`start`, overruled by what was chosen at the earlier import and in the design since."""
    before, old, rooms = earlier.choices if earlier else Choices(), stored_rooms(design.floorplan), {}
    for key in reading.rooms.keys() & old.keys():
        room, read = old[key], reading.rooms[key].room
        # Without the earlier reading, only another name tells that the model has changed.
        first = read if read.name == room.name else room
        if earlier and key in earlier.reading.rooms:
            first = earlier.reading.rooms[key].room
        # Where the model now says something else, or has joined other spaces, it is to be confirmed again.
        use = read.use if room.use == first.use else room.use
        dwelling = read.dwelling if room.dwelling == first.dwelling else room.dwelling
        is_same = (use, dwelling) == (room.use, room.dwelling) and (first.use, first.dwelling) == (
            read.use,
            read.dwelling,
        )
        has_grown = len(read.ifc_spaces) > max(len(room.ifc_spaces), 1)
        rooms[key] = RoomChoice(
            use=use, dwelling=dwelling, confirmed=is_same and not (has_grown or room.guessed)
        )
    decisions = start.assemblies | before.assemblies
    for key, buildup in design.buildups.items():
        if key.startswith(PREFIX):
            decisions[key] = dataclasses.replace(
                decisions.get(key) or Decision(), confirmed=not buildup.guessed
            )
    # What was chosen where the model lacks an element says nothing of another place that now lacks one.
    now = Composition(reading, Choices(rooms=rooms))
    then = Composition(earlier.reading, before) if earlier else None
    for one in now.areas:
        if not one.plies and not (then and now.where(one) <= then.where(one)):
            decisions.pop(one.key, None)
    own = start.own | before.own
    return Choices(materials=start.materials | before.materials, assemblies=decisions, rooms=rooms, own=own)


def composed(reading: Reading, choices: Choices, design: Design, so_far: Choices) -> Composition:
    """A build-up stays as the design has it, unless its materials or direction differ from those `so_far`."""
    own = {
        key: design.buildups[key]
        if key in design.buildups and design.buildups[key].horizontal == one.horizontal
        else one
        for key, one in choices.own.items()
    }
    new = Composition(reading, dataclasses.replace(choices, own=own))
    before = Composition(reading, so_far)
    kept = {
        one.key: design.buildups[one.key]
        for one in new.assemblies
        if one.key in design.buildups
        and design.buildups[one.key].horizontal == new.made(one).buildup.horizontal
        and before.made(one).buildup.layers == new.made(one).buildup.layers
    }
    return Composition(reading, new.choices, kept)


def _own_overrides(room: PlanRoom, base: PlanRoom | None) -> Iterator[Override]:
    """What the user has added to the overrides of an import."""
    given = {(one.part, one.towards, one.at_m): one for one in base.overrides} if base else {}
    for one in room.overrides:
        model = given.get((one.part, one.towards, one.at_m)) if one.storey is None else None
        if model.buildup == one.buildup if model else not base and (one.buildup or "").startswith(PREFIX):
            faces = one.faces if model and model.faces != one.faces else None
            one = dataclasses.replace(one, buildup=None, faces=faces)
        if any(
            value is not None
            for value in (one.buildup, one.faces, one.detail, one.conditions, one.stated_Lnw)
        ):
            yield one


def _at(opening: PlanOpening, among: list[tuple[str, PlanOpening]]) -> str | None:
    near = [(math.dist(one.at_m, opening.at_m), guid) for guid, one in among if one.kind == opening.kind]
    return min(near)[1] if near and min(near)[0] < _SAME_PLACE_M else None


class _Merger:
    def __init__(self, design: Design, composition: Composition, earlier: Earlier | None) -> None:
        self.reading, self.earlier = composition.reading, earlier
        self.old, self.base = stored_rooms(design.floorplan), stored_rooms(earlier.plan if earlier else None)
        # By GlobalId the openings that the model gave, and by room those that the user added.
        self.known: dict[str, PlanOpening] = {}
        self.added: dict[str, list[PlanOpening]] = {}
        for key, room in self.old.items():
            read = (earlier.reading if earlier else self.reading).rooms.get(key)
            for opening in room.openings:
                if guid := _at(opening, read.openings if read else []):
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
        added = [one for one in self.added.get(key, ()) if not _at(one, read.openings)]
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
        """The model's, with what was drawn by hand. An old storey passes its id to the one at its level."""
        found, left = {}, dict(old)
        for key, storey in new.items():
            level = (k for k, one in left.items() if abs(one.level_m - storey.level_m) < 1 and k not in new)
            key = key if key in left else next(level, key)
            was = left.pop(key, None)
            rooms = {k: self.room(k, room) for k, room in storey.rooms.items()} | self._drawn(was)
            base = self.earlier and self.earlier.plan.storeys.get(key)
            name = was.name if was and base and was.name != base.name else storey.name
            found[key] = dataclasses.replace(
                storey, name=name, rooms=rooms, underlay=was.underlay if was else None
            )
        found |= {
            k: dataclasses.replace(one, rooms=drawn) for k, one in left.items() if (drawn := self._drawn(one))
        }
        found |= {key: one for key, one in left.items() if one.repeats in found}
        return dict(sorted(found.items(), key=lambda item: item[1].level_m))

    def _drawn(self, storey: Storey | None) -> dict[str, PlanRoom]:
        keys = (key for key, room in (storey.rooms if storey else {}).items() if not is_imported(key, room))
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
            storeys = {key: one for key, one in plan.storeys.items() if key != drawn[0].storey}
            plan = dataclasses.replace(plan, storeys=storeys)
    return plan


def _untouched(design: Design, earlier: Earlier | None) -> set[str]:
    """The build-ups that an import brought, and that the user has put no work into."""
    if earlier is None:
        return {key for key, one in design.buildups.items() if key.startswith(PREFIX) and one.guessed}
    before = Composition(earlier.reading, earlier.choices)
    made = {one.key: before.made(one).buildup for one in before.assemblies if one.key in design.buildups}
    return {
        key
        for key, one in design.buildups.items()
        if key in made and made[key] == dataclasses.replace(one, name=made[key].name, guessed=True)
    }


def merged(design: Design, composition: Composition, earlier: Earlier | None) -> Design:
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
    buildups |= {key: one for key, one in composition.buildups.items() if key.startswith(PREFIX)}
    design = design.changed(buildups=buildups, floorplan=_without_clashes(plan, composition.reading))
    used = {key for _, section, key in design.references() if section == "buildups"}
    spare = _untouched(design, earlier) - used
    return (
        design.changed(buildups={k: one for k, one in buildups.items() if k not in spare})
        if spare
        else design
    )
