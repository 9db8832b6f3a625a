"""A found pair's flanks, gathered piece by piece and then made into few records."""

import functools
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from acoustics.building.offsets import CLEAR_M, FLUSH_M
from acoustics.building.rooms import MAX_FLANKS, Bearing, Flank, Position, RunsOn, Shape, Through
from acoustics.building.wording import position_name
from acoustics.language import mark, say
from acoustics.plan.choices import Choice, Choices
from acoustics.plan.found import Joint
from acoustics.plan.outlines import TINY_M
from acoustics.plan.records import ROLES

SHORTEST_M, LONGEST_M = 0.1, 200.0
_PLACES = {
    "roof": mark("the roof"),
    "terrace": mark("the terrace"),
    "inner_floor": mark("a floor inside a dwelling"),
}


def length_m(length: float) -> float:
    """A length to the millimetre, and within what a record takes."""
    return min(max(round(length + TINY_M, 3), SHORTEST_M), LONGEST_M)


class FlankConstruction(NamedTuple):
    """All of a flank but its length.

    `offset` is how far the source room, or if negative the receiver, runs on.
    """

    position: Position
    source: Choice
    receiver: Choice
    junction: Shape
    through: Through | None
    bearing: Bearing
    offset: float = 0.0
    jointed: bool = False

    @property
    def name(self) -> str:
        """In English, as it sets the order of the flanks."""
        if self.position == "wall":
            own = self.receiver if self.offset > 0 else self.source
            return ROLES[own.role] if self.offset or self.source.role == self.receiver.role else "Wall"
        return "Roof" if self.source.role == self.receiver.role == "roof" else self.position.capitalize()

    @property
    def title(self) -> str:
        name = self.name
        return position_name(self.position) if name == self.position.capitalize() else say(name)


def offset_of(source_m: float, receiver_m: float) -> float:
    """The offset of two rooms, from how far each reaches past a junction.

    Offsets that count the same are the same.
    """
    offset = min(source_m, CLEAR_M) - min(receiver_m, CLEAR_M)
    size = round(abs(offset) + TINY_M, 2)
    return math.copysign(size, offset) if size > FLUSH_M else 0.0


class FlankSegment(NamedTuple):
    """A stretch of a junction along which the flank is built alike."""

    length: float
    construction: FlankConstruction
    joint: Joint


def _longest_first(segment: FlankSegment) -> tuple[Any, ...]:
    """An order that does not depend on how the plan is turned or written."""
    construction = segment.construction
    named = construction.source.buildup or "", construction.receiver.buildup or "", construction.through or ""
    return (
        -round(segment.length + TINY_M, 3),
        named,
        construction.junction,
        construction.bearing,
        construction.offset,
        construction.jointed,
    )


def _joined(segments: list[FlankSegment], keys: list[Any]) -> list[FlankSegment]:
    """Segments with the same key as one, which is built like its longest."""
    groups: dict[Any, list[FlankSegment]] = {}
    for key, segment in zip(keys, segments, strict=True):
        groups.setdefault(key, []).append(segment)
    return [group[0] if len(group) == 1 else _merged(group) for group in groups.values()]


def _merged(segments: list[FlankSegment]) -> FlankSegment:
    longest, *others = sorted(segments, key=_longest_first)
    joints = [
        joint for segment in others for joint in (segment.joint._replace(others=()), *segment.joint.others)
    ]
    joint = longest.joint._replace(others=(*longest.joint.others, *joints))
    return FlankSegment(sum(segment.length for segment in segments), longest.construction, joint)


def of_one_side(segments: list[FlankSegment]) -> list[FlankSegment]:
    """Like segments as one flank. A sliver counts to the longest."""
    if len(segments) == 1:
        return segments
    segments = _joined(
        segments, [(segment.construction, segment.joint.override is None) for segment in segments]
    )
    longest = min(range(len(segments)), key=lambda index: _longest_first(segments[index]))
    return _joined(
        segments,
        [longest if segment.length < SHORTEST_M - TINY_M else n for n, segment in enumerate(segments)],
    )


def _within_limit(segments: list[FlankSegment]) -> tuple[list[FlankSegment], bool]:
    """No more than a pair can have, and whether they still stand for all."""
    if len(segments) > MAX_FLANKS or any(segment.length < SHORTEST_M - TINY_M for segment in segments):
        segments = _joined(segments, [segment.construction for segment in segments])
    if len(segments) > MAX_FLANKS:
        segments = _joined(
            segments,
            [
                segment.construction._replace(offset=round(segment.construction.offset * 2) / 2)
                for segment in segments
            ],
        )
        return sorted(segments, key=_longest_first)[:MAX_FLANKS], len(segments) <= MAX_FLANKS
    return segments, True


@functools.lru_cache(maxsize=16384)
def _flank(
    name: str, length: float, construction: FlankConstruction, flips: tuple[bool, bool], guessed: bool
) -> Flank:
    runs_on: RunsOn = (
        "source" if construction.offset > 0 else "receiver" if construction.offset < 0 else "neither"
    )
    return Flank(
        name=name,
        buildup=construction.source.buildup or "",
        receiver_buildup=None
        if construction.receiver.buildup == construction.source.buildup
        else construction.receiver.buildup,
        length_m=length,
        position=construction.position,
        junction=construction.junction,
        through=construction.through,
        bearing=construction.bearing,
        flip=flips[0],
        receiver_flip=None if flips[0] == flips[1] else flips[1],
        runs_on=runs_on,
        offset_m=abs(construction.offset) if 0 < abs(construction.offset) < CLEAR_M else None,
        jointed=construction.jointed,
        guessed=guessed,
    )


def _order(segment: FlankSegment) -> tuple[Any, ...]:
    return (
        ("floor", "ceiling", "wall").index(segment.construction.position),
        segment.construction.name,
        _longest_first(segment),
    )


class Flanks(NamedTuple):
    """A pair's flanks, the junction of each, and remarks on what they rest on."""

    records: tuple[Flank, ...]
    joints: tuple[Joint, ...]
    remarks: tuple[str, ...]


def _is_flipped(choices: Choices, construction: FlankConstruction, choice: Choice) -> bool:
    return (
        construction.position == "wall"
        and (choice.faces or choices.weaker_face(choice.buildup or "")) == "first"
    )


def remarks(choices: Choices, used: set[Choice]) -> Iterator[str]:
    for choice in used:
        key = choice.buildup or ""
        name = choices.buildups[key].name or key
        if choice.stand_in:
            place = _PLACES.get(choice.role, mark("the lowest floor"))
            yield say(
                "“{name}” stands in for {place}, which has no build-up of its own.",
                name=name,
                place=say(place),
            )
        elif choice.role.endswith("wall") and choice.faces is None and choices.weaker_face(key):
            yield say(
                "The sides of “{name}” differ. The plan does not say which is where, so the worse counts.",
                name=name,
            )


def _without_far_wall(segment: FlankSegment) -> FlankSegment:
    """Where a room runs on for good, the other's wall is the whole flank."""
    construction = segment.construction
    if abs(construction.offset) < CLEAR_M:
        return segment
    own = construction.receiver if construction.offset > 0 else construction.source
    return FlankSegment(segment.length, construction._replace(source=own, receiver=own), segment.joint)


def flanks_of(choices: Choices, segments: list[FlankSegment], separating: Choice) -> Flanks:
    """The flanks that these segments make.

    A flank without a build-up is left out, which keeps the pair from passing.
    """
    segments = list(map(_without_far_wall, segments))
    segments, complete = _within_limit(
        [
            segment
            for segment in segments
            if segment.construction.source.buildup and segment.construction.receiver.buildup
        ]
    )
    segments.sort(key=_order)
    alike, seen, records = Counter(segment.construction.name for segment in segments), Counter[str](), []
    for length, construction, _ in segments:
        seen[name := construction.name] += 1
        flips = (
            _is_flipped(choices, construction, construction.source),
            _is_flipped(choices, construction, construction.receiver),
        )
        title = f"{construction.title} {seen[name]}" if alike[name] > 1 else construction.title
        records.append(_flank(title, length_m(length), construction, flips, not complete))
    used = {
        separating,
        *(
            choice
            for segment in segments
            for choice in (segment.construction.source, segment.construction.receiver)
        ),
    }
    return Flanks(
        tuple(records),
        tuple(segment.joint for segment in segments),
        tuple(sorted(set(remarks(choices, used)))),
    )
