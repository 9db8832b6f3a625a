"""How far the façades of a room fall short, by the same checks that pages show."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from acoustics.bands import Array
from acoustics.building.batches import Rows
from acoustics.design.alike import Alike
from acoustics.design.design import Design
from acoustics.design.facade_room import FacadeRoom
from acoustics.search.project.space import DECIDING, UNRATED_DB, Space, Vectors


class _Item(NamedTuple):
    """A room as it is now, and by façade the axis of each opening that can change, by its index."""

    room: FacadeRoom
    opening_axes: Mapping[str, Mapping[int, int]]


def _rooms(design: Design) -> list[list[str]]:
    """The ids of the façades that are judged together."""
    rooms: dict[tuple[str | None, str], list[str]] = {}
    for key, facade in design.facades.items():
        rooms.setdefault((facade.room, "" if facade.room else key), []).append(key)
    return list(rooms.values())


def _shortfalls(room: FacadeRoom, key: str, variable_openings: Mapping[int, int]) -> Iterator[float]:
    openings = [room.results[key].parts[1 + index] for index in variable_openings]
    for check in room.checks(key):
        if check.required_dB is None:
            continue
        if any(part.Rw is None or (check.traffic and part.Ctr is None) for part in openings):
            yield UNRATED_DB
        if check.result:
            surplus, margin = check.result.surplus_dB, room.criteria.margin_dB
        else:
            surplus, margin = check.surplus_dB, 0
        if check.verdict in ("fail", "tight") or (surplus is not None and surplus < margin):
            # Where only the chance is too low, each further decibel must still count.
            missing = margin - (surplus or 0)
            yield 1 + max(missing, 0) + 1 / (1 + max(-missing, 0))


class Facades:
    """An item is a room's façades, and those of like rooms with the same variables. Otherwise as `Pairs`."""

    work_per_item, work_per_batch = 8, 0

    def __init__(self, space: Space, groups: Sequence[Alike]) -> None:
        self._space = space
        self.keys: list[list[str]] = []
        self.axes: list[list[int]] = []
        self._items: list[_Item] = []
        group_of = {key: group for group in groups for key in group.keys}
        keys_by_variables: dict[object, list[str]] = {}
        for keys in _rooms(space.design.whole):
            if all(group_of[key].judged.verdict == "no-requirement" for key in keys):
                continue
            openings = {key: space.variables.of_openings("facades", key) for key in keys}
            same = tuple((group_of[key].keys[0], *axes.items()) for key, axes in openings.items())
            if same not in keys_by_variables:
                self.keys.append(keys_by_variables.setdefault(same, []))
                self._add(_Item(FacadeRoom.around(space.design.whole, keys[0]), openings))
            keys_by_variables[same] += keys

    def _add(self, item: _Item) -> None:
        walls = [result.facade.wall for result in item.room.results.values()]
        axes = [self._space.axis_of[wall] for wall in walls if wall]
        axes += [axis for own in item.opening_axes.values() for axis in own.values()]
        self.axes.append(list(dict.fromkeys(axes)))
        self._items.append(item)

    def similarity(self, item: int) -> object:
        return tuple(axis for axis in self.axes[item] if axis < self._space.fixed)

    def _room(self, item: int, vector: Vectors) -> FacadeRoom:
        space, (room, opening_axes) = self._space, self._items[item]
        walls = [axis for axis in self.axes[item] if axis < space.fixed]
        if any(vector[axis] != axis for axis in walls):
            room = room.with_walls({space.keys[axis]: space.versions[vector[axis]] for axis in walls})
        changed = {}
        for key, axes in opening_axes.items():
            new = {
                index: space.variables[axis].values[vector[axis]]
                for index, axis in axes.items()
                if vector[axis]
            }
            if new:
                present = room.results[key].facade.openings
                changed[key] = tuple(new.get(index, opening) for index, opening in enumerate(present))
        return room.with_openings(changed)

    def shortfalls(self, items: Rows, vectors: Vectors) -> Array:
        """No rule for façades is shown beside another, so the second column is zero."""
        shortfall = np.zeros((len(items), 2))
        for row, item in enumerate(items.tolist()):
            room = self._room(item, vectors[row])
            for key, axes in self._items[item].opening_axes.items():
                shortfall[row, DECIDING] += sum(_shortfalls(room, key, axes))
        return shortfall
