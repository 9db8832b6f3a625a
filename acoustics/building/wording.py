"""Flanks, junctions and paths in words that need no acoustics."""

from collections.abc import Mapping

from acoustics.building.doors import is_door
from acoustics.building.rooms import Flank, Pair, Position, RunsOn, Through
from acoustics.language import ENGLISH, language, lowered, mark, quoted, say, say_in
from acoustics.ratings import Sound

THROUGH_THE_AIR = mark("through the air and the wall")


def separating_noun(pair: Pair) -> str:
    return say_in("element", "floor") if pair.arrangement == "stacked" else say("separating wall")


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
    nouns = ("wall", "floor", "ceiling", "façade", "facade", "roof")
    if language() == ENGLISH and name.lower().endswith(nouns) and name[1:].islower():
        return f"the {name.lower().removeprefix('the ')}"
    return quoted(name)


def route(pair: Pair, index: int, runs_on: RunsOn, path: str) -> str:
    """The way that a flanking path takes."""
    flank, separating = (
        _in_a_sentence(pair, index),
        say_in("separating element", "the {noun}", noun=separating_noun(pair)),
    )
    if path == "DFf":
        return say("from the screed's edge down {flank}", flank=flank)
    if path == "Ff" and runs_on == "neither":
        return say("along {flank}", flank=flank)
    beyond = say("{separating} beyond {flank}", separating=separating, flank=flank)
    start = separating if path == "Df" else beyond if runs_on == "source" else flank
    end = separating if path == "Fd" else beyond if runs_on == "receiver" else flank
    return say("from {start} into {end}", start=start, end=end)


def through_the_doors(pair: Pair) -> str:
    doors = sum(opening.count for opening in pair.openings if is_door(opening))
    every = sum(opening.count for opening in pair.openings)
    if doors == every:
        return say("through the doors") if every > 1 else say("through the door")
    if doors:
        return say("through the openings")
    return say("through the vents") if every > 1 else say("through the vent")


def weakest(pair: Pair, sound: Sound, shares: Mapping[int | None, float], direct: str = "") -> str:
    """Name the element with the largest share. The `direct` way, by default Dd, has the key None."""
    index = max(shares, key=lambda key: shares[key])
    share = shares[index]
    if share == 0:
        return ""
    way = (
        direct or say("straight through the {noun}", noun=separating_noun(pair))
        if index is None
        else say("through {flank}", flank=_in_a_sentence(pair, index))
    )
    noun = say_in("most of it", "sound") if sound == "airborne" else say_in("most of it", "impact sound")
    said = (
        mark("Most {sound} goes {way} ({share:.0f}\u00a0%).")
        if share > 0.5
        else mark("The largest part of the {sound} goes {way} ({share:.0f}\u00a0%).")
    )
    return say(said, sound=noun, way=way, share=100 * share)


def through(pair: Pair, flank: Flank, which: Through | None) -> str:
    """What runs through a flank's junction."""
    if which is None:
        return say("not stated what runs through")
    noun = lowered(position_name(flank.position))
    if which == "separating":
        noun = separating_noun(pair)
    elif flank.position == "wall" and pair.arrangement == "side-by-side":
        noun = say("flank")
    return (
        say("the {noun} is cut", noun=noun) if which == "none" else say("the {noun} runs through", noun=noun)
    )


def junction(pair: Pair, index: int, runs_on: RunsOn) -> str:
    """A junction in a few words, such as "T junction, the floor runs through, strip above"."""
    flank = pair.flanks[index]
    if runs_on == "neither":
        parts = [say("{shape} junction", shape=flank.junction), through(pair, flank, flank.through)]
    else:
        said = (
            mark("The source room and the {noun} run on past it")
            if runs_on == "source"
            else mark("The receiving room and the {noun} run on past it")
        )
        parts = [say(said, noun=separating_noun(pair))]
    if flank.bearing != "none":
        parts.append(lowered(strips(pair, index, flank.bearing)))
    return ", ".join(parts)


def strips(pair: Pair, index: int, bearing: str) -> str:
    """Where the elastic strips of a flank would lie with this `bearing`."""
    flank = pair.flanks[index]
    if bearing == "none":
        return say("No strip")
    if pair.arrangement == "stacked" or flank.position != "wall":
        places = {"above": mark("Strip above"), "below": mark("Strip below")}
        return say(places.get(bearing, mark("Strips above and below")))
    if flank.through != "separating":
        return say("Strip at the wall's end")
    places = {"above": mark("Strip on the source side"), "below": mark("Strip on the receiving side")}
    return say(places.get(bearing, mark("Strips on both sides")))
