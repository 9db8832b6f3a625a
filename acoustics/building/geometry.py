"""The sizes that follow from a pair's rooms, and the geometry that cannot be built."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from acoustics.building.offsets import Cases, placements, runs_lengthwise
from acoustics.building.rooms import Flank, Pair, Position, Room, RunsOn
from acoustics.building.wording import position_name
from acoustics.elements.buildup import Buildup
from acoustics.language import either, lowered, mark, say
from acoustics.schema import InputError, Problem

# Plans are measured to faces or to centre lines, so a size may exceed its room's by this factor.
SLACK = 1.05
# The flanks surround the separating element if they cover this much of its edge. They may be measured
# more loosely where the gap is too short to be one of the four sides, or half of one.
COVERED, COVERED_BY_FOUR = 0.97, 0.85
_GAP_PER_SHORT_SIDE = 0.4


class Span(NamedTuple):
    """The sizes of one flank, in m and m².

    Where a room is offset only a little, `cases` has each way in which the flank counts, with its share.
    `runs_on` is the first of them.
    """

    length: float
    source_area: float
    receiver_area: float
    runs_on: RunsOn
    cases: Cases = ()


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


def layout(pair: Pair, rooms: Mapping[str, Room]) -> Layout:
    """Fill in every size that the pair leaves to its rooms. A larger room runs on at the last flank."""
    return possible_layouts(pair, rooms)[0]


def possible_layouts(pair: Pair, rooms: Mapping[str, Room]) -> list[Layout]:
    """A layout for each end at which a larger room may run on."""
    source, receiver = rooms[pair.source], rooms[pair.receiver]
    length, across = _overlap(pair, source, receiver)
    first, second = extent(pair, source), extent(pair, receiver)
    lengths = [
        flank.length_m or (length if runs_lengthwise(pair, index) else across)
        for index, flank in enumerate(pair.flanks)
    ]
    offsets = [(first[axis] - size, second[axis] - size) for axis, size in enumerate((length, across))]
    areas = [
        (junction * first[2], junction * second[2])
        if flank.position == "wall"
        else (source.floor_area, receiver.floor_area)
        for flank, junction in zip(pair.flanks, lengths, strict=True)
    ]
    return [
        Layout(
            length,
            across,
            pair.area_m2 or length * across,
            source,
            receiver,
            tuple(
                Span(size, *two, cases[0][0], cases)
                for size, two, cases in zip(lengths, areas, placed, strict=True)
            ),
        )
        for placed in placements(pair, lengths, (length, across), offsets)
    ]


def covering_layout(pair: Pair, rooms: Mapping[str, Room]) -> Layout:
    """A layout that lets through no less than any of `possible_layouts`, whatever the flanks are made of."""
    layouts, spans = possible_layouts(pair, rooms), []
    for alike in zip(*(sizes.spans for sizes in layouts), strict=True):
        cases = sorted((case for span in alike for case in span.cases), key=lambda case: case[1])
        most = tuple(sorted(dict(cases).items(), key=lambda case: (case[0] != "neither", -case[1])))
        spans.append(alike[0]._replace(runs_on=most[0][0], cases=most))
    return layouts[0]._replace(spans=tuple(spans))


def missing_flanks(pair: Pair, sizes: Layout) -> str:
    """What is missing round the separating element, in words; empty if the flanks surround it."""
    if not pair.flanks:
        return say("No flanks are given")
    edges: dict[Position, float] = {"wall": sizes.perimeter}
    if pair.arrangement == "side-by-side":
        edges = {"floor": sizes.length, "ceiling": sizes.length, "wall": 2 * sizes.across}
    covered = dict.fromkeys(edges, 0.0)
    for flank, span in zip(pair.flanks, sizes.spans, strict=True):
        covered[flank.position] += span.length
    if absent := [position for position in edges if not covered[position]]:
        return say(
            "No flanking {positions} is given",
            positions=either(lowered(position_name(position)) for position in absent),
        )
    # A floor that is too long makes up for no wall.
    gap = sum(max(edges[position] - covered[position], 0) for position in edges)
    loose = min(
        (1 - COVERED_BY_FOUR) * sizes.perimeter, _GAP_PER_SHORT_SIDE * min(sizes.length, sizes.across)
    )
    if gap > max((1 - COVERED) * sizes.perimeter, loose):
        found = sizes.perimeter - gap
        return say(
            "The flanks cover {found:.1f} m of the separating element's {perimeter:.1f} m edge",
            found=found,
            perimeter=sizes.perimeter,
        )
    return ""


def check_pair(pair: Pair, rooms: Mapping[str, Room], buildups: Mapping[str, Buildup]) -> None:
    """Raise `InputError`, with paths inside the pair, if it cannot be built. Its references must exist."""
    problems = [*_misused(pair, buildups), *_oversized(pair, rooms[pair.source], rooms[pair.receiver])]
    if pair.source == pair.receiver:
        problems.insert(0, Problem(("receiver",), say("a room cannot be paired with itself")))
    if problems:
        raise InputError(problems=problems)


def _misused(pair: Pair, buildups: Mapping[str, Buildup]) -> Iterator[Problem]:
    def described(key: str) -> str:
        said = {"floor": mark("“{name}” is a floor"), "roof": mark("“{name}” is a roof")}
        return say(said.get(buildups[key].use, mark("“{name}” is a wall")), name=buildups[key].name or key)

    stacked = pair.arrangement == "stacked"
    if buildups[pair.separating].horizontal != stacked:
        needed = mark("stacked rooms need a floor") if stacked else mark("rooms side by side need a wall")
        yield Problem(
            ("separating",),
            say("{found}, but {needed} between them", found=described(pair.separating), needed=say(needed)),
        )
    if stacked and pair.openings:
        yield Problem(("openings",), say("doors belong in a wall, but these rooms are stacked"))
    for index, flank in enumerate(pair.flanks):
        if stacked and flank.position != "wall":
            yield Problem(("flanks", index, "position"), say("the flanks of stacked rooms are walls"))
            continue
        if flank.position == "floor" and flank.runs_on in ("source", "receiver"):
            yield Problem(("flanks", index, "runs_on"), say("a room cannot run on past its floor"))
        for field, key in (("buildup", flank.buildup), ("receiver_buildup", flank.receiver_buildup)):
            if key is not None and not suits(buildups[key], flank):
                message = say(
                    "{found}, but this flank's position is {position}",
                    found=described(key),
                    position=lowered(position_name(flank.position)),
                )
                yield Problem(("flanks", index, field), message)


def suits(buildup: Buildup, flank: Flank) -> bool:
    """Whether a build-up can stand in a flank's position. A pitched roof can be the wall of an attic."""
    return buildup.use != "floor" if flank.position == "wall" else buildup.horizontal


def _largest_sizes(pair: Pair, source: Room, receiver: Room) -> tuple[float, float, float]:
    """The longest side, the largest area and the longest edge that two rooms can share.

    Either room may be turned by a right angle, so only the best fit is a limit.
    """
    longest = min(max(room.length_m, room.width_m, room.perimeter_m or 0) for room in (source, receiver))
    if pair.arrangement == "stacked":
        return longest, min(source.floor_area, receiver.floor_area), min(source.edge_m, receiver.edge_m)
    height = min(source.height_m, receiver.height_m)
    return longest, longest * height, 2 * (longest + height)


def _oversized_overlap(pair: Pair, area: float, longest: float, largest: float) -> Iterator[Problem]:
    overlaps = {"overlap_length_m": pair.overlap_length_m}
    if pair.arrangement == "stacked":
        overlaps["overlap_width_m"] = pair.overlap_width_m
    too_long = [field for field, size in overlaps.items() if size and size > longest * SLACK]
    for field in too_long:
        yield Problem(
            (field,), say("is longer than these rooms allow: at most {longest:g} m", longest=longest)
        )
    if area > largest * SLACK and not too_long:
        field = next(name for name, size in {"area_m2": pair.area_m2, **overlaps}.items() if size)
        message = say(
            "a separating area of {area:.4g} m² is more than these rooms allow: at most {largest:.4g} m²",
            area=area,
            largest=largest,
        )
        yield Problem((field,), message)


def _oversized(pair: Pair, source: Room, receiver: Room) -> Iterator[Problem]:
    longest, largest, edge = _largest_sizes(pair, source, receiver)
    area = pair.area_m2 or math.prod(_overlap(pair, source, receiver))
    yield from _oversized_overlap(pair, area, longest, largest)
    if (doors := sum(opening.total_area_m2 for opening in pair.openings)) > area * (1 + 1e-9):
        message = say(
            "the doors, {doors:g} m², are larger than the wall that they are part of, {area:.4g} m²",
            doors=doors,
            area=area,
        )
        yield Problem(("openings",), message)
    for index, flank in enumerate(pair.flanks):
        if flank.length_m and flank.length_m > edge * SLACK:
            message = say(
                "is longer than the whole edge of the separating element: at most {edge:.4g} m", edge=edge
            )
            yield Problem(("flanks", index, "length_m"), message)
