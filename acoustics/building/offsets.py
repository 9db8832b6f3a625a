"""Rooms of unlike size: at which flank the larger one runs on, and how far that counts.

A wall that is offset by a little still stands almost in line with the next. So a flank is taken as partly
in line and partly run past, and no size makes a result jump.
"""

from collections.abc import Sequence

from acoustics.building.rooms import Flank, Pair, RunsOn

# A room that is longer than the overlap by less than a wall's thickness ends at the same wall.
FLUSH_M = 0.3
# Assumed: from this offset on, the two walls no longer act as one flank.
CLEAR_M = 2.0

Cases = tuple[tuple[RunsOn, float], ...]


def _past(offset_m: float) -> float:
    """The share that counts as run past. What is left in line fades out slowly, as it carries most sound."""
    return 1 - (1 - min(max((offset_m - FLUSH_M) / (CLEAR_M - FLUSH_M), 0), 1)) ** 2


def placements(
    pair: Pair, lengths: Sequence[float], overlap: Sequence[float], offsets: Sequence[tuple[float, float]]
) -> list[list[Cases]]:
    """Each way in which the rooms can lie: for each flank, the rooms that reach past it, with their shares.

    `offsets` say by axis how far the source and the receiver exceed the `overlap`. A larger room runs on at
    one end of the axis, and if the other is larger too, that one at the other end. Nothing says at which.
    """
    ways: list[list[Cases]] = [[_as_given(flank) for flank in pair.flanks]]
    for axis, (source, receiver) in enumerate(map(_past, both) for both in offsets):
        ends = [index for index in range(len(pair.flanks)) if _ends(pair, index) == axis]
        if not source + receiver or not ends or any(pair.flanks[index].runs_on for index in ends):
            continue
        at_last_end = _at_last_end(pair, ends, lengths, overlap[1 - axis])
        choices = _end_choices(pair, axis, source, receiver)
        ways = [_placed(way, at_last_end, *choice) for way in ways for choice in choices]
    return ways


def _at_last_end(pair: Pair, ends: Sequence[int], lengths: Sequence[float], side_m: float) -> dict[int, bool]:
    """By flank, whether it stands at the last end of its axis. A side may come in pieces."""
    taken, at_last_end = 0.0, {}
    for index in reversed(ends):
        if pair.flanks[index].position != "floor":
            at_last_end[index] = taken + lengths[index] / 2 < side_m
            taken += lengths[index]
    return at_last_end


def _end_choices(pair: Pair, axis: int, source: float, receiver: float) -> list[tuple[Cases, Cases]]:
    """The cases at the first and the last end of an axis, given the share by which each room runs past."""
    larger, smaller = _cases("source", source), _cases("receiver", receiver)
    if source < receiver:
        larger, smaller = smaller, larger
    # The floors of rooms side by side are level, so the higher room runs on at the ceiling.
    if pair.arrangement == "side-by-side" and axis == 1:
        return [(smaller, larger)]
    return [(smaller, larger), (larger, smaller)]


def _placed(way: list[Cases], at_last_end: dict[int, bool], first: Cases, last: Cases) -> list[Cases]:
    placed = list(way)
    for index, is_last in at_last_end.items():
        placed[index] = last if is_last else first
    return placed


def _as_given(flank: Flank) -> Cases:
    if flank.runs_on in ("source", "receiver") and flank.offset_m is not None:
        return _cases(flank.runs_on, _past(flank.offset_m))
    return ((flank.runs_on or "neither", 1.0),)


def _cases(room: RunsOn, share: float) -> Cases:
    """The larger share comes first."""
    shares: Cases = (("neither", 1 - share), (room, share))
    return tuple(sorted((case for case in shares if case[1] > 1e-9), key=lambda case: -case[1]))


def runs_lengthwise(pair: Pair, index: int) -> bool:
    """Whether a flank's `along` means the overlap's length. Side by side, all but the height does."""
    along = pair.flanks[index].along
    return along == "length" or (along == "width" and pair.arrangement == "side-by-side")


def _ends(pair: Pair, index: int) -> int | None:
    """The axis of the overlap at whose end a flank stands, if it follows the rooms."""
    return int(runs_lengthwise(pair, index)) if pair.flanks[index].along else None
