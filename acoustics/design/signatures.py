"""Records without their names, to tell which have the same results."""

import dataclasses
import functools
from collections.abc import Hashable
from typing import Any

from acoustics.building.rooms import Room


@functools.cache
def _field_names(record_type: type, *left_out: str) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(record_type) if field.name not in left_out)


def unnamed(record: Any, *left_out: str) -> Hashable:
    """The values of a record's fields, but for its name and those `left_out`."""
    return tuple([getattr(record, name) for name in _field_names(type(record), "name", *left_out)])  # type: ignore[arg-type]


def unnamed_room(room: Room) -> Hashable:
    return unnamed(room, "dwelling"), room.is_common
