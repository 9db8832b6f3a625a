"""Differences between designs, record by record, as JSON data that a revision can keep."""

import dataclasses
from collections.abc import Iterable
from typing import Any, TypedDict

from acoustics.design.design import SECTIONS, Design
from acoustics.schema import InputError, Problem, adapter, parse
from cltweb.projects import plan_records
from cltweb.projects.plan_records import PLAN_SECTIONS

# The design's own fields (name, country, margin...) count as one more record, with the key "".
SETTINGS = "settings"
_SETTING_NAMES = [
    field.name for field in dataclasses.fields(Design) if field.name not in (*SECTIONS, "floorplan")
]

Snapshot = dict[str, Any]


class Change(TypedDict):
    """One record before and after. None stands for a record that does not exist."""

    section: str
    key: str
    before: Snapshot | None
    after: Snapshot | None


def as_data(record: Any) -> Snapshot:
    """A record as JSON data, defaults included, so that it means the same if a default ever changes."""
    kind: Any = type(record)
    return adapter(kind).dump_python(record, mode="json", exclude_none=True)


def snapshot(design: Design, section: str, key: str) -> Snapshot | None:
    if section == SETTINGS:
        return adapter(Design).dump_python(
            design, mode="json", exclude_none=True, include=set(_SETTING_NAMES)
        )
    if section in PLAN_SECTIONS:
        return plan_records.snapshot(design.floorplan, section, key)
    record = getattr(design, section).get(key)
    return None if record is None else as_data(record)


def between(old: Design, new: Design) -> list[Change]:
    changed = [(SETTINGS, "")] if any(getattr(old, n) != getattr(new, n) for n in _SETTING_NAMES) else []
    for section in SECTIONS:
        before, after = getattr(old, section), getattr(new, section)
        changed += [
            (section, key)
            for key in after | before
            if before.get(key) is not after.get(key) and before.get(key) != after.get(key)
        ]
    changed += plan_records.changed(old.floorplan, new.floorplan)
    return [
        Change(
            section=section, key=key, before=snapshot(old, section, key), after=snapshot(new, section, key)
        )
        for section, key in changed
    ]


def parse_record(section: str, key: str, data: Snapshot) -> Any:
    """The record of this data, with the problems' paths starting from the design."""
    try:
        return parse(SECTIONS[section], data)  # type: ignore[index]
    except InputError as error:
        problems = [Problem((section, key, *problem.path), problem.message) for problem in error.problems]
        raise InputError(problems=problems) from None


def up_to_date(section: str, key: str, data: Snapshot | None) -> Snapshot | None:
    """A snapshot from the history as this version would write it, with the fields that are new since."""
    if data is None:
        return None
    if section in PLAN_SECTIONS:
        return plan_records.up_to_date(section, data)
    return (
        snapshot(parse(Design, data), section, key)
        if section == SETTINGS
        else as_data(parse_record(section, key, data))
    )


def put(design: Design, snapshots: Iterable[tuple[str, str, Snapshot | None]]) -> Design:
    """The design with these records set or removed, checked once as a whole. Raises `InputError`."""
    settings = {name: getattr(design, name) for name in _SETTING_NAMES}
    sections: dict[str, Any] = {section: dict(getattr(design, section)) for section in SECTIONS}
    planned: dict[str, dict[str, Snapshot | None]] = {section: {} for section in PLAN_SECTIONS}
    for section, key, data in snapshots:
        if section == SETTINGS:
            settings = data or {}
        elif section in planned:
            planned[section][key] = data
        elif data is None:
            sections[section].pop(key, None)
        else:
            sections[section][key] = parse_record(section, key, data)
    plan = plan_records.put(design.floorplan, planned) if any(planned.values()) else design.floorplan
    return design.with_data(settings | sections | {"floorplan": plan})
