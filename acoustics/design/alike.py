"""Subjects that differ only in their names, as on repeated storeys, judged once for all."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass

from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds

# Where something is judged: the name of its kind, and its id.
Subject = tuple[str, str]


@dataclass(frozen=True)
class Alike:
    """Subjects with the same results. `judged` is the first of `keys`, whose rooms its words name."""

    kind: Kind
    keys: list[str]
    judged: Judged

    @property
    def subjects(self) -> list[Subject]:
        return [(self.kind.name, key) for key in self.keys]


def by_signature(design: Design, kind: Kind, keys: Iterable[str] | None = None) -> dict[Hashable, list[str]]:
    """The ids of all of a kind's subjects, or of some, in groups that have the same results."""
    whole = design.whole
    keys = list(kind.keys(whole) if keys is None else keys)
    groups: dict[Hashable, list[str]] = {}
    for key, signature in zip(keys, kind.signatures(whole, keys), strict=True):
        groups.setdefault(signature, []).append(key)
    return groups


def judge_groups(design: Design, kind: Kind, groups: Collection[list[str]]) -> list[Alike]:
    firsts = kind.judge(design.whole, (keys[0] for keys in groups))
    return [Alike(kind, keys, judged) for keys, (_, judged) in zip(groups, firsts, strict=True)]


def judge_all(design: Design, only: Collection[Subject] | None = None) -> list[Alike]:
    """Every subject of every kind, typed or found, or `only` some."""
    judged = []
    for name, kind in all_kinds().items():
        keys = [key for key in kind.keys(design.whole) if only is None or (name, key) in only]
        judged += judge_groups(design, kind, by_signature(design, kind, keys).values())
    return judged


def users_of(design: Design, buildups: Collection[str]) -> list[Subject]:
    """The subjects that rest on any of these build-ups."""
    whole, wanted = design.whole, set(buildups)
    return [
        (name, key)
        for name, kind in all_kinds().items()
        for key in kind.keys(whole)
        if not wanted.isdisjoint(kind.buildups(whole, key))
    ]
