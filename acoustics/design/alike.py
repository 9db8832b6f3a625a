"""Pairs and façades that differ only in their names, as on repeated storeys, judged once for all."""

import dataclasses
import functools
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from acoustics.building.facade import Facade
from acoustics.building.rooms import Pair, Room
from acoustics.design.demands import same_dwelling
from acoustics.design.design import Design, Section
from acoustics.design.evaluate import evaluate
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import Judgement
from acoustics.requirements.verdicts import WORST_FIRST


@functools.cache
def _fields(kind: type, *left_out: str) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind) if field.name not in left_out)


def _values(record: Any, *left_out: str) -> tuple[Any, ...]:
    return tuple([getattr(record, name) for name in _fields(type(record), "name", *left_out)])  # type: ignore[arg-type]


def _room(room: Room | None) -> Hashable:
    return room and (_values(room, "dwelling"), room.is_common)


def _pair(design: Design, pair: Pair) -> Hashable:
    source, receiver = design.rooms[pair.source], design.rooms[pair.receiver]
    rooms = _room(source), _room(receiver), same_dwelling(pair, source, receiver)
    return rooms, _values(pair, "source", "receiver")


def _grouped(signatures: Iterable[tuple[str, Hashable]]) -> list[list[str]]:
    groups: dict[Hashable, list[str]] = {}
    for key, signature in signatures:
        groups.setdefault(signature, []).append(key)
    return list(groups.values())


def like_pairs(design: Design) -> list[list[str]]:
    """The ids of all pairs, in groups that have the same results."""
    whole = design.whole
    return _grouped((key, _pair(whole, pair)) for key, pair in whole.pairs.items())


def like_facades(design: Design) -> list[list[str]]:
    """The same for façades, each of which is judged with the others of its room."""
    whole = design.whole
    rooms: dict[str | None, list[tuple[str, Facade]]] = {}
    for key, facade in whole.facades.items():
        rooms.setdefault(facade.room, []).append((key, facade))
    kinds: dict[Hashable, int] = {}
    signatures: list[tuple[str, Hashable]] = []
    for room, own in rooms.items():
        if room is None:
            signatures += [(key, key) for key, _ in own]
            continue
        together = _room(whole.rooms[room]), *(_values(facade, "room") for _, facade in own)
        kind = kinds.setdefault(together, len(kinds))
        signatures += [(key, (kind, place)) for place, (key, _) in enumerate(own)]
    return _grouped(signatures)


@dataclass(frozen=True)
class Alike:
    """`judged` is the first of `keys`, and its words name that one's rooms."""

    section: Section
    keys: list[str]
    judged: Judgement | FacadeJudgement

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first."""
        return WORST_FIRST.index(self.judged.verdict), self.judged.surplus_dB or 0


def judge_all(design: Design, only: Collection[tuple[Section, str]] | None = None) -> list[Alike]:
    """Every pair and façade, typed or found, or `only` some."""

    def chosen(section: Section, groups: list[list[str]]) -> list[list[str]]:
        kept = ([key for key in keys if only is None or (section, key) in only] for keys in groups)
        return [keys for keys in kept if keys]

    results = evaluate(design)
    pairs, facades = chosen("pairs", like_pairs(design)), chosen("facades", like_facades(design))
    judged = results.some_pairs(keys[0] for keys in pairs)
    return [Alike("pairs", keys, judged[keys[0]]) for keys in pairs] + [
        Alike("facades", keys, results.facade(keys[0])) for keys in facades
    ]
