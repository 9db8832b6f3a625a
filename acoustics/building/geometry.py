"""The sizes that follow from a pair's rooms, and the geometry that cannot be built."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from acoustics.building.rooms import Flank, Pair, Room, RunsOn
from acoustics.elements.buildup import Buildup
from acoustics.schema import InputError, Problem

# Plans are measured to faces or to centre lines, so a size may exceed its room's by this factor.
SLACK = 1.05
# A room that is longer than the overlap by less than a wall's thickness ends at the same wall.
FLUSH_M = 0.3
# The flanks surround the separating element if they cover this much of its edge; four or more
# flanks, which leave no side out, may be measured more loosely.
COVERED, COVERED_BY_FOUR = 0.97, 0.85


class Span(NamedTuple):
    """The sizes of one flank, in m and m²."""

    length: float
    source_area: float
    receiver_area: float
    runs_on: RunsOn


class Layout(NamedTuple):
    """The sizes of a pair, in m, m² and m³. `across` is the separating floor's width or the wall's height."""

    length: float
    across: float
    area: float
    source: Room
    receiver: Room
    spans: tuple[Span, ...]

    @property
    def perimeter(self) -> float:
        return 2 * (self.length + self.across)


def extent(pair: Pair, room: Room) -> tuple[float, float, float]:
    """A room's size along the separating element, across it, and away from it."""
    if pair.arrangement == "stacked":
        return room.length_m, room.width_m, room.height_m
    if pair.shared_wall == "length":
        return room.length_m, room.height_m, room.width_m
    return room.width_m, room.height_m, room.length_m


def _overlap(pair: Pair, source: Room, receiver: Room) -> tuple[float, float]:
    length, across, _ = map(min, extent(pair, source), extent(pair, receiver))
    given_across = pair.overlap_width_m if pair.arrangement == "stacked" else None
    length, across = pair.overlap_length_m or length, given_across or across
    if pair.area_m2 is None or (pair.overlap_length_m and given_across):
        return length, across
    if pair.arrangement == "side-by-side":
        return pair.overlap_length_m or pair.area_m2 / across, across
    if pair.overlap_length_m:
        return length, pair.area_m2 / length
    if given_across:
        return pair.area_m2 / across, across
    # Only the area is known: take the squarest rectangle that fits.
    short = min(math.sqrt(pair.area_m2), length, across)
    return (pair.area_m2 / short, short) if length >= across else (short, pair.area_m2 / short)


def _running_on(pair: Pair, source: Room, receiver: Room, overlap: tuple[float, float]) -> list[RunsOn]:
    """For each flank, the room that reaches past it. Rooms of unlike size are flush at the first flank."""
    found: list[RunsOn] = [flank.runs_on or "neither" for flank in pair.flanks]
    rooms: tuple[tuple[RunsOn, Room], ...] = (("source", source), ("receiver", receiver))
    for axis in (0, 1):
        ends = [i for i, flank in enumerate(pair.flanks) if flank.along and (flank.along == "length") == axis]
        if not ends or any(pair.flanks[i].runs_on for i in ends):
            continue
        larger = [name for name, room in rooms if extent(pair, room)[axis] > overlap[axis] + FLUSH_M]
        free = [i for i in reversed(ends) if pair.flanks[i].position != "floor"]
        for index, name in zip(free, larger, strict=False):
            found[index] = name
    return found


def layout(pair: Pair, rooms: Mapping[str, Room]) -> Layout:
    """Fill in every size that the pair leaves to its rooms."""
    source, receiver = rooms[pair.source], rooms[pair.receiver]
    length, across = _overlap(pair, source, receiver)
    source_depth, receiver_depth = extent(pair, source)[2], extent(pair, receiver)[2]
    spans = []
    for flank, runs_on in zip(
        pair.flanks, _running_on(pair, source, receiver, (length, across)), strict=True
    ):
        junction = flank.length_m or (length if flank.along == "length" else across)
        if flank.position == "wall":
            spans.append(Span(junction, junction * source_depth, junction * receiver_depth, runs_on))
        else:
            spans.append(Span(junction, source.floor_area, receiver.floor_area, runs_on))
    return Layout(length, across, pair.area_m2 or length * across, source, receiver, tuple(spans))


def missing_flanks(pair: Pair, sizes: Layout) -> str:
    """What is missing round the separating element, in words; empty if the flanks surround it."""
    if not pair.flanks:
        return "No flanks are given"
    if pair.arrangement == "side-by-side":
        given = {flank.position for flank in pair.flanks}
        if absent := [position for position in ("floor", "ceiling", "wall") if position not in given]:
            return f"No flanking {' or '.join(absent)} is given"
    covered = sum(span.length for span in sizes.spans)
    if covered < sizes.perimeter * (COVERED_BY_FOUR if len(pair.flanks) >= 4 else COVERED):
        return f"The flanks cover {covered:.1f} m of the separating element's {sizes.perimeter:.1f} m edge"
    return ""


def check_pair(pair: Pair, rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]) -> None:
    """Raise `InputError`, with paths inside the pair, if it cannot be built. Its references must exist."""
    problems = [*_misused(pair, buildups), *_oversized(pair, rooms[pair.source], rooms[pair.receiver])]
    if pair.source == pair.receiver:
        problems.insert(0, Problem(("receiver",), "a room cannot be paired with itself"))
    if problems:
        raise InputError(problems=problems)


def _misused(pair: Pair, buildups: Mapping[str, Buildup]) -> Iterator[Problem]:
    def described(key: str) -> str:
        return f"“{buildups[key].name or key}” is a {buildups[key].use.removeprefix('external-')}"

    stacked = pair.arrangement == "stacked"
    if buildups[pair.separating].horizontal != stacked:
        needed = "stacked rooms need a floor" if stacked else "rooms side by side need a wall"
        yield Problem(("separating",), f"{described(pair.separating)}, but {needed} between them")
    for index, flank in enumerate(pair.flanks):
        if stacked and flank.position != "wall":
            yield Problem(("flanks", index, "position"), "the flanks of stacked rooms are walls")
            continue
        if flank.position == "floor" and flank.runs_on in ("source", "receiver"):
            yield Problem(("flanks", index, "runs_on"), "a room cannot run on past its floor")
        for field, key in (("buildup", flank.buildup), ("receiver_buildup", flank.receiver_buildup)):
            if key is not None and not suits(buildups[key], flank):
                message = f"{described(key)}, but this flank's position is {flank.position}"
                yield Problem(("flanks", index, field), message)


def suits(buildup: Buildup, flank: Flank) -> bool:
    """Whether a build-up can stand in a flank's position. A pitched roof can be the wall of an attic."""
    return buildup.use != "floor" if flank.position == "wall" else buildup.horizontal


def _oversized(pair: Pair, source: Room, receiver: Room) -> Iterator[Problem]:
    # Either room may be turned by a right angle, so only the best fit is a limit.
    longest = min(max(room.length_m, room.width_m) for room in (source, receiver))
    if pair.arrangement == "stacked":
        largest = min(source.floor_area, receiver.floor_area)
        edge = min(2 * (room.length_m + room.width_m) for room in (source, receiver))
        overlaps = {"overlap_length_m": pair.overlap_length_m, "overlap_width_m": pair.overlap_width_m}
    else:
        height = min(source.height_m, receiver.height_m)
        largest, edge = longest * height, 2 * (longest + height)
        overlaps = {"overlap_length_m": pair.overlap_length_m}
    too_long = [field for field, size in overlaps.items() if size and size > longest * SLACK]
    for field in too_long:
        yield Problem((field,), f"is longer than these rooms allow: at most {longest:g} m")
    area = pair.area_m2 or math.prod(_overlap(pair, source, receiver))
    if area > largest * SLACK and not too_long:
        field = next(name for name, size in {"area_m2": pair.area_m2, **overlaps}.items() if size)
        message = (
            f"a separating area of {area:.4g} m² is more than these rooms allow: at most {largest:.4g} m²"
        )
        yield Problem((field,), message)
    for index, flank in enumerate(pair.flanks):
        if flank.length_m and flank.length_m > edge * SLACK:
            message = f"is longer than the whole edge of the separating element: at most {edge:.4g} m"
            yield Problem(("flanks", index, "length_m"), message)
