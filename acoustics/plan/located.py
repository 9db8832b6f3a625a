"""Every room of a plan where it stands, with the repeats of storeys."""

import dataclasses
import functools
from collections import Counter
from dataclasses import dataclass

from acoustics.building.rooms import Room
from acoustics.language import capitalised, say
from acoustics.plan.outlines import Outline, outline
from acoustics.plan.records import FloorPlan, Override, PlanRoom, joined_key
from acoustics.uses import NOUNS, OUTDOORS

_LONGEST_NAME = 200
_SHORTEST_M, _LONGEST_M = 0.1, 200


@dataclass(frozen=True, eq=False)
class Located:
    """A room where it stands, on its own storey or on a repeat.

    `key` is its id in the results, and `own` the id under which `record` is stored.
    """

    key: str
    own: str
    storey: str
    record: PlanRoom
    outline: Outline
    level: float
    height: float
    dwelling: str
    title: str

    @property
    def top(self) -> float:
        return self.level + self.height

    @property
    def outdoors(self) -> bool:
        return self.record.use in OUTDOORS

    @property
    def noun(self) -> str:
        return self.record.name or say(NOUNS[self.record.use])

    @property
    def title_in_storey(self) -> str:
        return ", ".join(filter(None, (capitalised(self.noun), self.record.dwelling)))

    def is_called(self, key: str | None) -> bool:
        """Whether an override's `towards` means this room, also after its storey was detached."""
        return key is not None and (key == self.own or joined_key(key, self.storey, by="@") == self.key)

    def lives_with(self, other: "Located") -> bool:
        return self is other or (bool(self.dwelling) and self.dwelling == other.dwelling)

    @functools.cached_property
    def overrides(self) -> list[Override]:
        """The overrides that hold on its storey."""
        return [override for override in self.record.overrides if override.storey in (None, self.storey)]

    def as_room(self, *, guessed: bool) -> Room:
        """A box of the same floor area and volume."""
        shape = self.outline
        return Room(
            name=self.title,
            use=self.record.use,
            dwelling=self.dwelling,
            length_m=round(shape.length, 3),
            width_m=round(shape.area / shape.length, 4),
            height_m=self.height,
            volume_m3=self.record.volume_m3 or max(round(shape.area * self.height, 2), 1),
            perimeter_m=round(shape.perimeter, 3),
            guessed=guessed or self.record.guessed,
        )


def _storey_titles(plan: FloorPlan) -> dict[str, str]:
    """Each storey's name, or its id where that does not tell it from the others."""
    names = Counter(storey.name.strip() or key for key, storey in plan.storeys.items())
    return {
        key: name if (name := storey.name.strip()) and names[name] == 1 else key
        for key, storey in plan.storeys.items()
    }


def _dwellings(plan: FloorPlan, storeys: dict[str, str]) -> dict[tuple[str, str], str]:
    """By storey and the name in the record. A repeat's dwelling never has the name of another."""
    named = dict.fromkeys((storey, room.dwelling.strip()) for _, storey, _, room in plan.rooms())
    taken, found = {name for _, name in named}, {}
    for storey, name in named:
        new = name
        if name and plan.storeys[storey].repeats and not plan.storeys[storey].same_dwellings:
            new, number = f"{name[:120]} · {storeys[storey][:60]}", 1
            while new in taken:
                number += 1
                new = f"{name[:120]} · {storeys[storey][:60]} ({number})"
            taken.add(new)
        found[storey, name] = new
    return found


def _fault(shape: Outline | None, title: str, key: str) -> str:
    if shape is None:
        return say("The outline of “{room}” ({id}) crosses itself or encloses nothing.", room=title, id=key)
    if shape.length > _LONGEST_M:
        return say(
            "The outline of “{room}” ({id}) is {length:.0f} m long, and a room can be {most} m. "
            "Are its corners in metres?",
            room=title,
            id=key,
            length=shape.length,
            most=_LONGEST_M,
        )
    if shape.area / shape.length < _SHORTEST_M:
        return say(
            "The outline of “{room}” ({id}) is less than {least} m wide.",
            room=title,
            id=key,
            least=_SHORTEST_M,
        )
    return ""


def locate(plan: FloorPlan) -> tuple[dict[str, Located], dict[str, str]]:
    """The rooms by id; and for each stored room whose outline is of no use, what is wrong with it."""
    storeys = _storey_titles(plan)
    dwellings, rooms, faults = _dwellings(plan, storeys), {}, {}
    for key, storey_key, own, room in plan.rooms():
        storey, dwelling = plan.storeys[storey_key], dwellings[storey_key, room.dwelling.strip()]
        place = [dwelling] if dwelling else []
        if len(storeys) > 1 and dwelling == room.dwelling.strip():
            place.append(storeys[storey_key])
        title = room.name or capitalised(say(NOUNS[room.use]))
        title = (f"{title}, {' · '.join(place)}" if place else title)[:_LONGEST_NAME]
        shape = outline(room.outline_m)
        if (fault := _fault(shape, title, key)) or shape is None:
            if key == own:
                faults[key] = fault
            continue
        level = storey.level_m
        if room.level_m is not None:
            level += room.level_m - plan.storeys[storey.repeats or storey_key].level_m
        height = room.height_m or storey.height_m
        rooms[key] = Located(key, own, storey_key, room, shape, level, height, dwelling, title)
    return rooms, faults


def detached(plan: FloorPlan, key: str) -> FloorPlan:
    """The plan with a repeat's rooms as its own. They keep their ids, and so their comments."""
    storey = plan.storeys[key]
    if not storey.repeats:
        return plan
    model, dwellings = plan.storeys[storey.repeats], _dwellings(plan, _storey_titles(plan))

    def copied(override: Override) -> Override:
        beside = override.part != "floor" and override.towards in model.rooms
        towards = joined_key(override.towards or "", key, by="@") if beside else override.towards
        return dataclasses.replace(override, storey=None, towards=towards)

    rooms = {
        joined_key(own, key, by="@"): dataclasses.replace(
            room,
            dwelling=dwellings[key, room.dwelling.strip()],
            level_m=None if room.level_m is None else room.level_m + storey.level_m - model.level_m,
            overrides=tuple(
                copied(override) for override in room.overrides if override.storey in (None, key)
            ),
            ifc_spaces=(),
        )
        for own, room in model.rooms.items()
    }
    own_storey = dataclasses.replace(storey, repeats=None, same_dwellings=False, rooms=rooms)
    left = {
        own: dataclasses.replace(
            room, overrides=tuple(override for override in room.overrides if override.storey != key)
        )
        for own, room in model.rooms.items()
    }
    changed = {key: own_storey, storey.repeats: dataclasses.replace(model, rooms=left)}
    return dataclasses.replace(plan, storeys=plan.storeys | changed)
