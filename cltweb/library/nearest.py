"""The tested build-ups that are most like a given one, and how they differ from it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import chain, groupby, zip_longest
from operator import attrgetter

from django.utils.translation import gettext as _

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.language import numeral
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

Pair = tuple[Layer | None, Layer | None]


@dataclass(frozen=True)
class Neighbour:
    key: str
    buildup: Buildup
    distance: float
    differences: list[str]


def ratings_in_words(buildup: Buildup) -> str:
    found = buildup.reference
    if found is None:
        return ""
    ratings = dict(found.ratings)
    if found.R and found.setting == "laboratory" and ratings.get("Rw") is None and ratings.get("STC") is None:
        ratings["STC"] = whole(stc(found.R.known))
    return ", ".join(
        f"{symbol} {'≥ ' * (name in found.lower_bound)}{numeral(value)} dB"
        + _(" (doubtful)") * (name in found.doubtful)
        for name, symbol in _SYMBOLS.items()
        if (value := ratings.get(name)) is not None
    )


def _pairs(own: Sequence[Layer], tested: Sequence[Layer]) -> list[Pair]:
    """The layers of both side by side. Runs of one kind are matched, and within them like materials."""
    mine, theirs = (
        [list(run) for __, run in groupby(layers, attrgetter("kind"))] for layers in (own, tested)
    )
    matcher = SequenceMatcher(None, [run[0].kind for run in mine], [run[0].kind for run in theirs], False)
    pairs: list[Pair] = []
    for tag, start, end, other_start, other_end in matcher.get_opcodes():
        runs, other_runs = mine[start:end], theirs[other_start:other_end]
        if tag == "equal":
            pairs += chain.from_iterable(map(_by_material, runs, other_runs))
        else:
            pairs += [(layer, None) for layer in chain(*runs)]
            pairs += [(None, layer) for layer in chain(*other_runs)]
    return pairs


def _by_material(own: list[Layer], tested: list[Layer]) -> Iterator[Pair]:
    if len(own) == len(tested):
        return zip(own, tested, strict=True)
    matcher = SequenceMatcher(None, [one.material for one in own], [one.material for one in tested], False)
    return chain.from_iterable(
        zip_longest(own[start:end], tested[other_start:other_end])
        for _tag, start, end, other_start, other_end in matcher.get_opcodes()
    )


def _members(layer: Layer) -> str:
    """Many tested floors have their joists as `studs`."""
    return "studs" if layer.connection == "joists" else layer.connection


def _distance(own: Layer | None, tested: Layer | None) -> float:
    if own and tested:
        unlike = (
            (own.material != tested.material)
            + (_members(own) != _members(tested))
            + sum(bool(getattr(own, key)) != bool(getattr(tested, key)) for key in _PRESENT_OR_NOT)
        )
        return min(0.3 * unlike + 0.5 * abs(math.log2(own.total_thickness_mm / tested.total_thickness_mm)), 1)
    alone = own or tested
    return 0.3 if alone and alone.kind == "covering" else 1


def _told(layer: Layer) -> str:
    details = [_("filled")] * bool(layer.fill) + [_("bonded")] * layer.bonded
    if layer.ballast_kg_m2:
        details.append(_("%(mass)s kg/m² of ballast") % {"mass": numeral(layer.ballast_kg_m2)})
    if layer.kind == "resilient":
        details.append(f"s' {numeral(layer.properties()['dynamic_stiffness_MN_m3'], '.3g')}")
    return f"{numeral(layer.total_thickness_mm)} mm {layer.label}" + (
        f" ({', '.join(details)})" if details else ""
    )


def _difference(own: Layer | None, tested: Layer | None) -> str:
    if own and tested:
        if own.is_cavity:  # a name would hide what differs, or make a difference of none
            own, tested = replace(own, name=""), replace(tested, name="")
        joists = _members(own) == _members(tested) == "studs" and own.glued == tested.glued
        return (
            ""
            if _told(own) == _told(replace(tested, name=own.label) if joists else tested)
            else _("%(tested)s for your %(own)s") % {"tested": _told(tested), "own": _told(own)}
        )
    return (
        _("no %(layer)s") % {"layer": own.label}
        if own
        else _("also %(layer)s") % {"layer": _told(tested)}
        if tested
        else ""
    )


def nearest(buildup: Buildup, tested: Mapping[str, Buildup], count: int = 3) -> list[Neighbour]:
    found = []
    for key, other in tested.items():
        if other.use == buildup.use and other.reference and other.reference.kind != "calculated":
            for layers in (other.layers, other.layers[::-1]) if buildup.use == "wall" else (other.layers,):
                pairs = _pairs(buildup.layers, layers)
                found.append((sum(_distance(*pair) for pair in pairs), key, pairs))
    best: dict[str, Neighbour] = {}
    for distance, key, pairs in sorted(found, key=lambda entry: entry[0]):
        if distance <= FARTHEST and key not in best and len(best) < count:
            best[key] = Neighbour(
                key, tested[key], distance, [text for pair in pairs if (text := _difference(*pair))]
            )
    return list(best.values())
