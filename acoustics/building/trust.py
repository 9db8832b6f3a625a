"""What a pair rests on that is unknown or guessed. With any of it, the pair can fail but cannot pass."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from acoustics.building.doors import opening_insulation, opening_title, vents_among
from acoustics.building.geometry import Layout, missing_flanks
from acoustics.building.rooms import Flank, Pair
from acoustics.building.wording import flank_name
from acoustics.elements.buildup import Buildup, Use
from acoustics.elements.element import Element
from acoustics.elements.layer import Layer
from acoustics.elements.predict import predict
from acoustics.language import mark, quoted, say

INCOMPLETE = mark("flanks are missing, so the building will be worse than this")
# All assumed: the thinnest usual panels, and the most that a ceiling takes off a floor's impact level.
_THINNEST_MM = {"wall": 80, "floor": 120}
_CEILING_DB = 20.0


def is_opaque(buildup: Buildup) -> bool:
    """Whether only its test is known, so that its structure cannot be told from its linings."""
    return not buildup.layers and not (buildup.measured and buildup.measured.bare)


def at_worst(buildup: Buildup) -> Element:
    """An opaque separating element as a thin panel whose linings shield no flanking path."""
    use: Use = "floor" if buildup.horizontal else "wall"
    tested = predict(buildup)
    panel = predict(Buildup(use=use, layers=(Layer(material="clt", thickness_mm=_THINNEST_MM[use]),))).first
    Ln = np.minimum(tested.Ln + _CEILING_DB, np.maximum(tested.Ln, panel.Ln))
    face = replace(panel, R=np.minimum(tested.R, panel.R), Ln=Ln)
    return replace(tested, first=face, last=face)


def opaque_keys(flank: Flank, buildups: Mapping[str, Buildup]) -> list[str]:
    """A flank's opaque build-ups, unless a Dn,f answers for them."""
    keys = dict.fromkeys(filter(None, (flank.buildup, flank.receiver_buildup)))
    return [key for key in keys if is_opaque(buildups[key]) and flank.Dnf_dB is None]


def _doubtful_rooms(pair: Pair, sizes: Layout) -> Iterator[str]:
    for key, room in ((pair.source, sizes.source), (pair.receiver, sizes.receiver)):
        name = room.name or key
        for reason in room.unlikely_sizes.values():
            yield say("in “{name}”, {reason}", name=name, reason=reason)
        if room.guessed:
            yield say("the use, dwelling or outline of “{name}” is in doubt. Check and confirm it", name=name)


def _guessed_buildups(pair: Pair, buildups: Mapping[str, Buildup]) -> Iterator[str]:
    used = (
        pair.separating,
        *(key for flank in pair.flanks for key in (flank.buildup, flank.receiver_buildup)),
    )
    for key in dict.fromkeys(filter(None, used)):
        if buildups[key].guessed:
            yield say("“{name}” is a guess. Check and confirm its layers", name=buildups[key].name or key)


def _opaque_flanks(pair: Pair, buildups: Mapping[str, Buildup]) -> Iterator[str]:
    for key in dict.fromkeys(key for flank in pair.flanks for key in opaque_keys(flank, buildups)):
        # An inner wall is often bare. Others get much of their R from layers that shield no flanking path.
        if buildups[key].use != "wall":
            yield say(
                "“{name}” is known only by its test, which says too little of it as a flank. Give its "
                "layers or its Dn,f, or say that it is bare",
                name=buildups[key].name or key,
            )


def _guessed_flanks(pair: Pair) -> Iterator[str]:
    names = [quoted(flank_name(pair, index)) for index, flank in enumerate(pair.flanks) if flank.guessed]
    if names:
        which = say("the flanks") if len(names) == len(pair.flanks) else ", ".join(names)
        yield say("the build-ups of {which} are guesses. Check and confirm them", which=which)


def obstacles(pair: Pair, sizes: Layout, buildups: Mapping[str, Buildup]) -> Iterator[str]:
    """What keeps a pair from passing, each as a clause that can follow "No verdict yet: "."""
    if missing_flanks(pair, sizes):
        yield say(INCOMPLETE)
    yield from _doubtful_rooms(pair, sizes)
    yield from _guessed_buildups(pair, buildups)
    for index, opening in enumerate(pair.openings):
        if opening_insulation(opening) is None:
            yield say("“{name}” has no rating", name=opening_title(pair.openings, index))
    yield from _opaque_flanks(pair, buildups)
    yield from _guessed_flanks(pair)


def obstacles_besides_doors(pair: Pair, sizes: Layout, buildups: Mapping[str, Buildup]) -> Iterator[str]:
    """The `obstacles` that are left once every door has a rating."""
    return obstacles(replace(pair, openings=vents_among(pair.openings)), sizes, buildups)
