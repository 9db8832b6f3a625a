"""The tested build-ups that are most like a given one, and how they differ from it."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import chain, groupby, zip_longest
from operator import attrgetter
from typing import NamedTuple

from django.utils.translation import gettext as _

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.language import language, numeral
from acoustics.ratings import stc, whole

# A build-up that differs by more than about this many whole layers says little about another.
FARTHEST = 4.5
_SYMBOLS = {
    "Rw": "Rw",
    "Rw_apparent": "R'w",
    "DnTw": "DnT,w",
    "STC": "STC",
    "Lnw": "Ln,w",
    "Lnw_apparent": "L'n,w",
    "LnTw": "L'nT,w",
    "IIC": "IIC",
}

_PRESENT_OR_NOT = ("fill", "ballast_kg_m2", "glued", "bonded")

# A layer of the user's and its counterpart in a tested build-up. One of the two may be missing.
LayerPair = tuple[Layer | None, Layer | None]


@dataclass(frozen=True)
class Neighbour:
    """A tested build-up that is like the user's, and its differences in words."""

    key: str
    buildup: Buildup
    distance: float
    differences: list[str]


def ratings_in_words(buildup: Buildup) -> str:
    """A tested build-up's ratings as one line."""
    test = buildup.reference
    if test is None:
        return ""
    ratings = dict(test.ratings)
    if test.R and test.setting == "laboratory" and ratings.get("Rw") is None and ratings.get("STC") is None:
        ratings["STC"] = whole(stc(test.R.known))
    phrases = []
    for name, symbol in _SYMBOLS.items():
        if (value := ratings.get(name)) is not None:
            bound = "≥ " if name in test.lower_bound else ""
            doubt = _(" (doubtful)") if name in test.doubtful else ""
            phrases.append(f"{symbol} {bound}{numeral(value)} dB{doubt}")
    return ", ".join(phrases)


def _runs_of_one_kind(layers: Sequence[Layer]) -> list[list[Layer]]:
    return [list(run) for _kind, run in groupby(layers, attrgetter("kind"))]


def _aligned(own: Sequence[Layer], tested: Sequence[Layer]) -> list[LayerPair]:
    """The layers of both side by side. Runs of one kind are matched, and within them like materials."""
    mine, theirs = _runs_of_one_kind(own), _runs_of_one_kind(tested)
    matcher = SequenceMatcher(None, [run[0].kind for run in mine], [run[0].kind for run in theirs], False)
    pairs: list[LayerPair] = []
    for tag, start, end, other_start, other_end in matcher.get_opcodes():
        runs, other_runs = mine[start:end], theirs[other_start:other_end]
        if tag == "equal":
            pairs += chain.from_iterable(map(_aligned_by_material, runs, other_runs))
        else:
            pairs += [(layer, None) for layer in chain(*runs)]
            pairs += [(None, layer) for layer in chain(*other_runs)]
    return pairs


def _aligned_by_material(own: list[Layer], tested: list[Layer]) -> Iterator[LayerPair]:
    if len(own) == len(tested):
        return zip(own, tested, strict=True)
    mine, theirs = [layer.material for layer in own], [layer.material for layer in tested]
    opcodes = SequenceMatcher(None, mine, theirs, False).get_opcodes()
    return chain.from_iterable(
        zip_longest(own[start:end], tested[other_start:other_end])
        for _tag, start, end, other_start, other_end in opcodes
    )


def _members(layer: Layer) -> str:
    """A cavity's kind of members. Joists count as studs, as many tested floors have them so."""
    return "studs" if layer.connection == "joists" else layer.connection


def _distance(own: Layer | None, tested: Layer | None) -> float:
    """How unlike two layers are: from 0 to 1, which is as much as a whole layer more or less."""
    if own and tested:
        unlike = (
            (own.material != tested.material)
            + (_members(own) != _members(tested))
            + sum(bool(getattr(own, key)) != bool(getattr(tested, key)) for key in _PRESENT_OR_NOT)
        )
        return min(0.3 * unlike + 0.5 * abs(math.log2(own.total_thickness_mm / tested.total_thickness_mm)), 1)
    alone = own or tested
    return 0.3 if alone and alone.kind == "covering" else 1


def _description(layer: Layer, label: str) -> str:
    """A layer in words, under this label, with the details that matter to sound."""
    details = []
    if layer.fill:
        details.append(_("filled"))
    if layer.bonded:
        details.append(_("bonded"))
    if layer.ballast_kg_m2:
        details.append(_("%(mass)s kg/m² of ballast") % {"mass": numeral(layer.ballast_kg_m2)})
    if layer.kind == "resilient":
        details.append(f"s' {numeral(layer.properties()['dynamic_stiffness_MN_m3'], '.3g')}")
    words = f"{numeral(layer.total_thickness_mm)} mm {label}"
    return f"{words} ({', '.join(details)})" if details else words


def _unnamed(layer: Layer) -> Layer:
    return replace(layer, name="") if layer.name else layer


def _substitution(own: Layer, tested: Layer) -> str:
    """What the tested build-up has in place of a layer, or nothing if the two read alike."""
    if own.is_cavity:  # a name would hide what differs, or make a difference of none
        own, tested = _unnamed(own), _unnamed(tested)
    own_label = own.label
    yours, theirs = _description(own, own_label), _description(tested, tested.label)
    same_frame = _members(own) == _members(tested) == "studs" and own.glued == tested.glued
    if yours == theirs or (same_frame and yours == _description(tested, own_label)):
        return ""
    return _("%(tested)s for your %(own)s") % {"tested": theirs, "own": yours}


@functools.lru_cache(maxsize=1024)
def _difference(own: Layer | None, tested: Layer | None, language_code: str) -> str:
    """One pair's difference in words. An edit changes one layer, so the other pairs come from the cache."""
    if own and tested:
        return _substitution(own, tested)
    if own:
        return _("no %(layer)s") % {"layer": own.label}
    if tested:
        return _("also %(layer)s") % {"layer": _description(tested, tested.label)}
    return ""


def _differences(pairs: list[LayerPair]) -> list[str]:
    code = language()
    return [phrase for own, tested in pairs if (phrase := _difference(own, tested, code))]


class _Match(NamedTuple):
    distance: float
    key: str
    pairs: list[LayerPair]


def _best_match(buildup: Buildup, key: str, tested: Buildup) -> _Match:
    """The alignment with a tested build-up. A wall may have been tested the other way round."""
    orders = [tested.layers]
    if buildup.use == "wall":
        orders.append(tested.layers[::-1])
    alignments = (_aligned(buildup.layers, layers) for layers in orders)
    matches = (_Match(sum(_distance(*pair) for pair in pairs), key, pairs) for pairs in alignments)
    return min(matches, key=attrgetter("distance"))


def nearest(buildup: Buildup, tested: Mapping[str, Buildup], count: int = 3) -> list[Neighbour]:
    """The `count` tested build-ups of the same use that are most like this one, the nearest first."""
    matches = [
        _best_match(buildup, key, other)
        for key, other in tested.items()
        if other.use == buildup.use and other.reference and other.reference.kind != "calculated"
    ]
    return [
        Neighbour(key, tested[key], distance, _differences(pairs))
        for distance, key, pairs in sorted(matches, key=attrgetter("distance"))[:count]
        if distance <= FARTHEST
    ]
