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
    found: list[list[Cases]] = [[_as_given(flank) for flank in pair.flanks]]
    for axis, (source, receiver) in enumerate([_past(offset) for offset in both] for both in offsets):
        ends = [index for index in range(len(pair.flanks)) if _ends(pair, index) == axis]
        if not source + receiver or not ends or any(pair.flanks[index].runs_on for index in ends):
            continue
        larger = _cases("source", source), _cases("receiver", receiver)
        larger = larger if source >= receiver else (larger[1], larger[0])
        taken, at_last = 0.0, {}
        for index in reversed([index for index in ends if pair.flanks[index].position != "floor"]):
            at_last[index] = taken + lengths[index] / 2 < overlap[1 - axis]  # a side may come in pieces
            taken += lengths[index]
        # The floors of rooms side by side are level, so the higher room runs on at the ceiling.
        turns = (False, True) if pair.arrangement == "stacked" or axis == 0 else (False,)
        found = [
            [
                larger[at_last[index] == turned] if index in at_last else cases
                for index, cases in enumerate(one)
            ]
            for one in found
            for turned in turns
        ]
    return found


def _as_given(flank: Flank) -> Cases:
    if flank.runs_on in ("source", "receiver") and flank.offset_m is not None:
        return _cases(flank.runs_on, _past(flank.offset_m))
    return ((flank.runs_on or "neither", 1.0),)


def _cases(room: RunsOn, share: float) -> Cases:
    """The larger share comes first."""
    shares: Cases = (("neither", 1 - share), (room, share))
    return tuple(sorted((one for one in shares if one[1] > 1e-9), key=lambda one: -one[1]))


def runs_lengthwise(pair: Pair, index: int) -> bool:
    """Whether a flank's `along` means the overlap's length. Side by side, all but the height does."""
    along = pair.flanks[index].along
    return along == "length" or (along == "width" and pair.arrangement == "side-by-side")


def _ends(pair: Pair, index: int) -> int | None:
    """The axis of the overlap at whose end a flank stands, if it follows the rooms."""
    return int(runs_lengthwise(pair, index)) if pair.flanks[index].along else None
