"""A pair that was found in the floor plan, as a typed one that can be changed freely."""

import dataclasses
from collections.abc import Collection

from acoustics.design.design import Design
from acoustics.plan.records import joined_key

_LONGEST_NAME = 200


def _free(key: str, taken: Collection[str]) -> str:
    free, number = joined_key(key, "typed", by="-"), 1
    while free in taken:
        free = joined_key(key, f"typed-{(number := number + 1)}", by="-")
    return free


def with_typed_copy(design: Design, key: str, suffix: str) -> tuple[Design, str]:
    """The design with copies of a found pair and its rooms, and the new pair's id. `suffix` ends its name."""
    whole, pair, rooms = design.whole, design.found.pairs[key], dict(design.rooms)
    ends: dict[str, str] = {}
    for end in ("source", "receiver"):
        own = getattr(pair, end)
        same = (other for other, room in rooms.items() if room == whole.rooms[own])
        ends[end] = next((other for other in same if other not in ends.values()), None) or _free(
            own, whole.rooms | rooms
        )
        rooms[ends[end]] = whole.rooms[own]
    name = design.title("pairs", key)[: _LONGEST_NAME - len(suffix)] + suffix
    typed = _free(key, whole.pairs)
    pairs = design.pairs | {
        typed: dataclasses.replace(pair, name=name, source=ends["source"], receiver=ends["receiver"])
    }
    return design.changed(rooms=rooms, pairs=pairs), typed
