"""Spaces that overlap, as a plan's rooms must not, and those that stop far short of the storey above."""

from collections.abc import Iterator

import shapely

from acoustics.ifc.reading import Remark
from acoustics.ifc.solids import grown, polygons
from acoustics.ifc.spaces import RoomDraft, why_no_room
from acoustics.language import mark
from acoustics.plan.survey import FLOOR_M

# Assumed: rooms whose floors differ by more are on different storeys, with a slab this thick between them.
STOREY_M, _SLAB_M = 1.5, 0.2
# Assumed: a room this far above another still stands on its ceiling.
_DEEPEST_CEILING_M = 2.4


def _neighbours(drafts: list[RoomDraft]) -> Iterator[tuple[RoomDraft, RoomDraft]]:
    """Each two whose outlines meet and that are near in height, the lower one first."""
    tree = shapely.STRtree([draft.shape for draft in drafts])
    for index, first in enumerate(drafts):
        for near in sorted(tree.query(first.shape).tolist()):
            lower, upper = sorted((first, drafts[near]), key=lambda draft: draft.level)
            if near > index and upper.level - lower.top <= _DEEPEST_CEILING_M:
                yield lower, upper


def _shared_area(lower: RoomDraft, upper: RoomDraft) -> float:
    """The area in which they take the same space."""
    if min(lower.top, upper.top) - upper.level <= 0.05:
        return 0.0
    common = lower.shape.intersection(upper.shape)
    return 0.0 if grown(common, -0.01).is_empty else common.area


def _containers(drafts: list[RoomDraft]) -> dict[RoomDraft, list[RoomDraft]]:
    """Spaces that stand for a whole flat or storey, with the rooms in each."""
    inside: dict[RoomDraft, list[RoomDraft]] = {}
    for both in _neighbours(drafts):
        small, large = sorted(both, key=lambda draft: draft.shape.area)
        is_within = large.level - 0.5 < small.level < large.top - STOREY_M
        if is_within and 0.8 * small.shape.area < _shared_area(*both) < 0.9 * large.shape.area:
            inside.setdefault(large, []).append(small)
    return {
        large: rooms
        for large, rooms in inside.items()
        if len(rooms) > 1
        and sum(draft.shape.area for draft in rooms if draft.level < large.level + STOREY_M)
        > 0.6 * large.shape.area
    }


def _resolve_overlap(lower: RoomDraft, upper: RoomDraft, remarks: list[Remark]) -> RoomDraft | None:
    """Cut back one of two rooms that overlap. Gives the room of which nothing is left, if any."""
    common = _shared_area(lower, upper)
    if not common:
        return None
    small, large = sorted((lower, upper), key=lambda draft: draft.shape.area)
    if upper.level - lower.level > STOREY_M and (
        common > 0.1 * small.shape.area or lower.top - upper.level < 1
    ):
        if lower.top - upper.level > 0.5:
            remarks.append(
                lower.remark(mark("Cut off under the room above, into which it reached"), left_out=False)
            )
        lower.cut_at(upper.level - _SLAB_M)
        return None
    if common > 0.9 * large.shape.area:
        large.guids += small.guids
        remarks.append(
            small.remark(mark("A second space in the same place, taken as one room"), left_out=False)
        )
        return small
    large.shape = next(iter(polygons(large.shape.difference(small.shape))), large.shape)
    if why_no_room(large) or _shared_area(lower, upper):
        remarks.append(large.remark(mark("A space that lies within others")))
        return large
    if common > 0.1:
        remarks.append(large.remark(mark("Made smaller where another space overlaps it"), left_out=False))
    return None


def without_overlaps(drafts: list[RoomDraft], remarks: list[Remark]) -> list[RoomDraft]:
    """The rooms, cut back or left out until no two take the same space. `remarks` gets each change."""
    containers = _containers(drafts)
    for large, rooms in containers.items():
        remarks.append(large.remark(mark("A space that holds other spaces, as for a whole flat or storey")))
        for room in rooms:
            room.groups += (large.name,)
    gone = set(containers)
    for lower, upper in list(_neighbours(drafts)):
        if lower not in gone and upper not in gone and (lost := _resolve_overlap(lower, upper, remarks)):
            gone.add(lost)
    return [draft for draft in drafts if draft not in gone]


def reach_up(drafts: list[RoomDraft], remarks: list[Remark]) -> None:
    """Raise a room's top until it shares a floor with the room above. Its volume stays."""
    above: dict[RoomDraft, list[float]] = {}
    for lower, upper in _neighbours(drafts):
        if upper.level > lower.level + STOREY_M and lower.shape.intersection(upper.shape).area > 0.01:
            above.setdefault(lower, []).append(upper.level)
    for lower, levels in above.items():
        top = min(max(levels) - FLOOR_M + 0.05, min(levels) - _SLAB_M)
        if not lower.outdoors and max(levels) - lower.top > FLOOR_M - 0.005 and top > lower.top:
            lower.height = top - lower.level
            why = mark("Made higher, at the same volume, so that it shares a floor with the room above")
            remarks.append(lower.remark(why, left_out=False))
