"""Flanks, junctions and paths in words that need no acoustics."""

from collections.abc import Mapping

from acoustics._language import say_in
from acoustics.building import _doors
from acoustics.building.rooms import Flank, Pair, Position, RunsOn, Through
from acoustics.ratings import Sound

_THROUGH_THE_AIR = "through the air and the wall"


def separating_noun(pair: Pair) -> str:
    return "floor" if pair.arrangement == "stacked" else "separating wall"


def position_name(position: Position) -> str:
    if position == "wall":
        return say_in("position", "Wall")
    return say_in("position", "Floor") if position == "floor" else say_in("position", "Ceiling")


def flank_name(pair: Pair, index: int) -> str:
    """A flank's own name, or else its position and number."""
    flank = pair.flanks[index]
    return flank.name or f"{position_name(flank.position)} {index + 1}"


def _in_a_sentence(pair: Pair, index: int) -> str:
    """ "North wall" becomes "the north wall"; a name such as "W3" is left as it is."""
    name = flank_name(pair, index)
    if name.lower().endswith(("wall", "floor", "ceiling", "façade", "facade", "roof")) and name[1:].islower():
        return f"the {name.lower().removeprefix('the ')}"
    return f"“{name}”"


def route(pair: Pair, index: int, runs_on: RunsOn, path: str) -> str:
    """The way that a flanking path takes."""
    flank, separating = _in_a_sentence(pair, index), f"the {separating_noun(pair)}"
    if path == "DFf":
        return f"from the screed's edge down {flank}"
    if path == "Ff" and runs_on == "neither":
        return f"along {flank}"
    beyond = f"{separating} beyond {flank}"
    start = separating if path == "Df" else beyond if runs_on == "source" else flank
    end = separating if path == "Fd" else beyond if runs_on == "receiver" else flank
    return f"from {start} into {end}"


def _through_the_doors(pair: Pair) -> str:
    doors = sum(opening.count for opening in pair.openings if _doors.is_door(opening))
    every = sum(opening.count for opening in pair.openings)
    return f"through the {'door' if doors == every else 'opening' if doors else 'vent'}{'s' * (every > 1)}"


def weakest(pair: Pair, sound: Sound, shares: Mapping[int | None, float], direct: str = "") -> str:
    """Name the element with the largest share. The `direct` way, by default Dd, has the key None."""
    index = max(shares, key=lambda key: shares[key])
    share = shares[index]
    if share == 0:
        return ""
    way = (
        direct or f"straight through the {separating_noun(pair)}"
        if index is None
        else f"through {_in_a_sentence(pair, index)}"
    )
    noun = "sound" if sound == "airborne" else "impact sound"
    amount = f"Most {noun}" if share > 0.5 else f"The largest part of the {noun}"
    return f"{amount} goes {way} ({100 * share:.0f}\u00a0%)."


def through(pair: Pair, flank: Flank, which: Through | None) -> str:
    """What runs through a flank's junction."""
    own = "flank" if flank.position == "wall" and pair.arrangement == "side-by-side" else flank.position
    return {
        "separating": f"the {separating_noun(pair)} runs through",
        "flank": f"the {own} runs through",
        "none": f"the {own} is cut",
        None: "not stated what runs through",
    }[which]


def junction(pair: Pair, index: int, runs_on: RunsOn) -> str:
    """A junction in a few words, such as "T junction, the floor runs through, strip above"."""
    flank = pair.flanks[index]
    if runs_on == "neither":
        parts = [f"{flank.junction} junction", through(pair, flank, flank.through)]
    else:
        room = "source" if runs_on == "source" else "receiving"
        parts = [f"The {room} room and the {separating_noun(pair)} run on past it"]
    if flank.bearing != "none":
        parts.append(strips(pair, index, flank.bearing).lower())
    return ", ".join(parts)


def strips(pair: Pair, index: int, bearing: str) -> str:
    """Where the elastic strips of a flank would lie with this `bearing`."""
    flank = pair.flanks[index]
    if bearing == "none":
        return "No strip"
    if pair.arrangement == "stacked" or flank.position != "wall":
        return "Strips above and below" if bearing == "both" else f"Strip {bearing}"
    if flank.through != "separating":
        return "Strip at the wall's end"
    return {"above": "Strip on the source side", "below": "Strip on the receiving side"}.get(
        bearing, "Strips on both sides"
    )
