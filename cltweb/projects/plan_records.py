"""A floor plan as separate records, so that each has its own row, history and conflicts.

"floorplan" has one record, with the key "": the plan without its storeys. "storeys" are without their
rooms, and each of "plan_rooms" names its `storey`.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from acoustics.plan.records import FloorPlan, PlanRoom, Storey
from acoustics.schema import InputError, adapter, parse

Data = dict[str, Any]
PLAN_SECTIONS = ("floorplan", "storeys", "plan_rooms")


def _dumped(record: Any, *left_out: str) -> Data:
    kind: Any = type(record)
    return adapter(kind).dump_python(record, mode="json", exclude_none=True, exclude=set(left_out))


def snapshot(plan: FloorPlan | None, section: str, key: str) -> Data | None:
    if plan is None:
        return None
    if section == "floorplan":
        return _dumped(plan, "storeys")
    if section == "storeys":
        return _dumped(plan.storeys[key], "rooms") if key in plan.storeys else None
    for storey_key, storey in plan.storeys.items():
        if key in storey.rooms:
            return _dumped(storey.rooms[key]) | {"storey": storey_key}
    return None


def _rooms(plan: FloorPlan | None) -> dict[str, tuple[str, PlanRoom]]:
    storeys = plan.storeys if plan else {}
    return {key: (storey, room) for storey in storeys for key, room in storeys[storey].rooms.items()}


def changed(old: FloorPlan | None, new: FloorPlan | None) -> Iterator[tuple[str, str]]:
    """The section and key of each record that differs."""
    if old is new:
        return
    storeys = (new.storeys if new else {}) | (old.storeys if old else {})
    for section, key in [("floorplan", ""), *(("storeys", key) for key in storeys)]:
        if snapshot(old, section, key) != snapshot(new, section, key):
            yield section, key
    before, after = _rooms(old), _rooms(new)
    yield from (("plan_rooms", key) for key in after | before if before.get(key) != after.get(key))


def up_to_date(section: str, data: Data) -> Data:
    """A record's data as this version would write it."""
    if section == "floorplan":
        return _dumped(parse(FloorPlan, data), "storeys")
    if section == "storeys":
        return _dumped(parse(Storey, data), "rooms")
    room = parse(PlanRoom, {name: value for name, value in data.items() if name != "storey"})
    return _dumped(room) | {"storey": data["storey"]}


def _rooms_with(plan: FloorPlan | None, records: Mapping[str, Data | None]) -> dict[str, tuple[str, Any]]:
    """By key, each room's storey, and the room itself or its new data."""
    rooms: dict[str, tuple[str, Any]] = dict(_rooms(plan))
    for key, data in records.items():
        if data is None:
            rooms.pop(key, None)
        else:
            rooms[key] = data.get("storey", ""), {name: data[name] for name in data if name != "storey"}
    return rooms


def put(plan: FloorPlan | None, records: Mapping[str, Mapping[str, Data | None]]) -> Data | None:
    """The data of the plan with these records, by section and key, set or with None removed."""
    settings = records["floorplan"].get("", snapshot(plan, "floorplan", ""))
    stored = {key: snapshot(plan, "storeys", key) for key in (plan.storeys if plan else ())}
    storeys = {key: data | {"rooms": {}} for key, data in {**stored, **records["storeys"]}.items() if data}
    for key, (storey, room) in _rooms_with(plan, records["plan_rooms"]).items():
        if storey not in storeys:
            raise InputError(
                _("the room “%(key)s” would be left without its storey") % {"key": key}, "floorplan"
            )
        storeys[storey]["rooms"][key] = room
    if settings is None and not storeys:
        return None
    return (settings or {}) | {"storeys": storeys}
