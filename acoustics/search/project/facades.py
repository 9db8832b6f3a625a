"""How far the façades of a room fall short, by the same judgement that pages use."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from acoustics.bands import Array
from acoustics.design.alike import Alike
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.facade_room import judge_room
from acoustics.search.project.pairs import UNRATED_DB
from acoustics.search.project.space import Space, Vectors


def _shortfalls(judged: FacadeJudgement, dials: Mapping[int, int]) -> Iterator[float]:
    openings = [judged.result.parts[1 + index] for index in dials]
    for check in judged.checks:
        if check.required_dB is None:
            continue
        traffic = check.result is not None and check.result.traffic
        if any(part.Rw is None or (traffic and part.Ctr is None) for part in openings):
            yield UNRATED_DB
        surplus, margin = (
            (check.result.surplus_dB, judged.margin_dB) if check.result else (check.surplus_dB, 0)
        )
        if check.verdict in ("fail", "tight") or (surplus is not None and surplus < margin):
            # Where only the chance is too low, each further decibel must still count.
            missing = margin - (surplus or 0)
            yield 1 + max(missing, 0) + 1 / (1 + max(-missing, 0))


class Facades:
    """An item is a room's façades, and those of like rooms with the same dials."""

    def __init__(self, space: Space, groups: Sequence[Alike]) -> None:
        self.space, whole = space, space.design.whole
        group_of = {key: group for group in groups for key in group.keys}
        rooms: dict[tuple[bool, str], list[str]] = defaultdict(list)
        for key, facade in whole.facades.items():
            rooms[facade.room is None, facade.room or key].append(key)
        self.keys: list[list[str]] = []
        self.axes: list[list[int]] = []
        self._dials: list[dict[str, Mapping[int, int]]] = []
        self._first: list[list[FacadeJudgement]] = []
        items: dict[object, list[str]] = {}
        for keys in rooms.values():
            judged = [one for key in keys if isinstance(one := group_of[key].judged, FacadeJudgement)]
            if not any(one.checks for one in judged):
                continue
            dials = {key: space.dials.of_openings("facades", key) for key in keys}
            same = tuple((group_of[key].keys[0], *own.items()) for key, own in dials.items())
            if same not in items:
                self.keys.append(items.setdefault(same, []))
                walls = [space.axis_of[wall] for key in keys if (wall := whole.facades[key].wall)]
                self.axes.append(
                    list(dict.fromkeys([*walls, *(a for own in dials.values() for a in own.values())]))
                )
                self._dials.append(dials)
                self._first.append(judged)
            items[same] += keys

    def _judged(self, item: int, vector: Vectors) -> list[FacadeJudgement]:
        space, axes = self.space, self.axes[item]
        if (vector[axes] == space.start[axes]).all():
            return self._first[item]
        design, facades = copy.copy(space.design.whole), {}
        for key, dials in self._dials[item].items():
            facades[key] = facade = design.facades[key]
            if new := {
                i: space.dials[axis].values[vector[axis]] for i, axis in dials.items() if vector[axis]
            }:
                openings = tuple(new.get(index, one) for index, one in enumerate(facade.openings))
                facades[key] = replace(facade, openings=openings)
        walls = {space.keys[axis]: space.versions[vector[axis]] for axis in axes if axis < space.fixed}
        vars(design).update(buildups=walls, facades=facades)
        judged = judge_room(design, list(facades), 0)
        return [judged[key] for key in facades]

    def short(self, items: Vectors, vectors: Vectors) -> Array:
        """As `Pairs.short`. No rule for façades is shown beside another."""
        found = np.zeros((len(items), 2))
        for row, item in enumerate(items.tolist()):
            judged = zip(self._judged(item, vectors[row]), self._dials[item].values(), strict=True)
            found[row, 0] = sum(sum(_shortfalls(one, dials)) for one, dials in judged)
        return found
