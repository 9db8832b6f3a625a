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
    """To the millimetre, and within what a record takes."""
    return min(max(round(length + TINY_M, 3), SHORTEST_M), LONGEST_M)


class Make(NamedTuple):
    """All of a flank but its length. `offset` is how far the source, or if negative the receiver, runs on."""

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
    """From how far each room reaches past a junction. Offsets that count the same are the same."""
    offset = min(source_m, CLEAR_M) - min(receiver_m, CLEAR_M)
    size = round(abs(offset) + TINY_M, 2)
    return math.copysign(size, offset) if size > FLUSH_M else 0.0


class Part(NamedTuple):
    length: float
    make: Make
    joint: Joint


def _longest_first(part: Part) -> tuple[Any, ...]:
    """An order that does not depend on how the plan is turned or written."""
    make = part.make
    named = make.source.buildup or "", make.receiver.buildup or "", make.through or ""
    return -round(part.length + TINY_M, 3), named, make.junction, make.bearing, make.offset, make.jointed


def _joined(parts: list[Part], keys: list[Any]) -> list[Part]:
    """Parts with the same key as one, which is made like its longest."""
    groups: dict[Any, list[Part]] = {}
    for key, part in zip(keys, parts, strict=True):
        groups.setdefault(key, []).append(part)
    return [group[0] if len(group) == 1 else _as_one(group) for group in groups.values()]


def _as_one(parts: list[Part]) -> Part:
    longest, *others = sorted(parts, key=_longest_first)
    joints = [joint for part in others for joint in (part.joint._replace(others=()), *part.joint.others)]
    joint = longest.joint._replace(others=(*longest.joint.others, *joints))
    return Part(sum(part.length for part in parts), longest.make, joint)


def of_one_side(parts: list[Part]) -> list[Part]:
    """Like parts as one flank. A sliver counts to the longest."""
    if len(parts) == 1:
        return parts
    parts = _joined(parts, [(part.make, part.joint.override is None) for part in parts])
    longest = min(range(len(parts)), key=lambda index: _longest_first(parts[index]))
    return _joined(
        parts, [longest if part.length < SHORTEST_M - TINY_M else n for n, part in enumerate(parts)]
    )


def _few(parts: list[Part]) -> tuple[list[Part], bool]:
    """No more than a pair can have, and whether they still stand for all."""
    if len(parts) > MAX_FLANKS or any(part.length < SHORTEST_M - TINY_M for part in parts):
        parts = _joined(parts, [part.make for part in parts])
    if len(parts) > MAX_FLANKS:
        parts = _joined(parts, [part.make._replace(offset=round(part.make.offset * 2) / 2) for part in parts])
        return sorted(parts, key=_longest_first)[:MAX_FLANKS], len(parts) <= MAX_FLANKS
    return parts, True


@functools.lru_cache(maxsize=16384)
def _flank(name: str, length: float, make: Make, flips: tuple[bool, bool], guessed: bool) -> Flank:
    runs_on: RunsOn = "source" if make.offset > 0 else "receiver" if make.offset < 0 else "neither"
    return Flank(
        name=name,
        buildup=make.source.buildup or "",
        receiver_buildup=None if make.receiver.buildup == make.source.buildup else make.receiver.buildup,
        length_m=length,
        position=make.position,
        junction=make.junction,
        through=make.through,
        bearing=make.bearing,
        flip=flips[0],
        receiver_flip=None if flips[0] == flips[1] else flips[1],
        runs_on=runs_on,
        offset_m=abs(make.offset) if 0 < abs(make.offset) < CLEAR_M else None,
        jointed=make.jointed,
        guessed=guessed,
    )


def _order(part: Part) -> tuple[Any, ...]:
    return ("floor", "ceiling", "wall").index(part.make.position), part.make.name, _longest_first(part)


class Flanks(NamedTuple):
    records: tuple[Flank, ...]
    joints: tuple[Joint, ...]
    remarks: tuple[str, ...]


def _is_flipped(choices: Choices, make: Make, choice: Choice) -> bool:
    return make.position == "wall" and (choice.faces or choices.weaker_face(choice.buildup or "")) == "first"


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


def _without_far_wall(part: Part) -> Part:
    """Where a room runs on for good, the other's wall is the whole flank."""
    make = part.make
    if abs(make.offset) < CLEAR_M:
        return part
    own = make.receiver if make.offset > 0 else make.source
    return Part(part.length, make._replace(source=own, receiver=own), part.joint)


def made(choices: Choices, parts: list[Part], separating: Choice) -> Flanks:
    """A flank without a build-up is left out, which keeps the pair from passing."""
    parts = list(map(_without_far_wall, parts))
    parts, complete = _few(
        [part for part in parts if part.make.source.buildup and part.make.receiver.buildup]
    )
    parts.sort(key=_order)
    alike, seen, records = Counter(part.make.name for part in parts), Counter[str](), []
    for length, make, _ in parts:
        seen[name := make.name] += 1
        flips = _is_flipped(choices, make, make.source), _is_flipped(choices, make, make.receiver)
        records.append(
            _flank(
                make.title + f" {seen[name]}" * (alike[name] > 1), length_m(length), make, flips, not complete
            )
        )
    used = {separating, *(choice for part in parts for choice in (part.make.source, part.make.receiver))}
    return Flanks(tuple(records), tuple(p.joint for p in parts), tuple(sorted(set(remarks(choices, used)))))
