"""The verdicts of all that is found in a plan. After an edit, only those that it touched are judged again."""

import dataclasses
import functools
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import UUID

from django.utils.translation import get_language

from acoustics.design.alike import Subject, by_signature, judge_groups
from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds
from acoustics.requirements.verdicts import Verdict
from cltweb.verdicts.phrases import spare

_PROJECTS_KEPT = 8


class Result(NamedTuple):
    verdict: Verdict
    spare: str
    surplus: float | None


class _Verdicts(NamedTuple):
    """Results by the name of their kind and their signature. They hold for these `settings` of a design."""

    settings: list[object]
    results: dict[str, dict[Hashable, Result]]


@dataclass
class _Cache:
    last: _Verdicts = field(default_factory=lambda: _Verdicts([], {}))


@functools.lru_cache(maxsize=_PROJECTS_KEPT)
def _cache_of(project_id: UUID, language: str) -> _Cache:
    return _Cache()


def _result(judged: Judged) -> Result:
    return Result(judged.verdict, spare(judged), judged.surplus_dB)


def _group_results(
    whole: Design, kind: Kind, groups: dict[Hashable, list[str]], known: dict[Hashable, Result]
) -> list[Result]:
    """The result of each group of like subjects. Only those whose signature is not `known` are judged."""
    earlier = [known.get(signature) for signature in groups]
    new = [keys for keys, result in zip(groups.values(), earlier, strict=True) if result is None]
    fresh = (_result(alike.judged) for alike in judge_groups(whole, kind, new))
    return [result or next(fresh) for result in earlier]


def results(project_id: UUID, design: Design) -> dict[Subject, Result]:
    cache, whole = _cache_of(project_id, get_language()), design.whole
    names = (setting.name for setting in dataclasses.fields(Design) if setting.name != "floorplan")
    last, now = cache.last, _Verdicts([getattr(design, name) for name in names], {})
    known = last.results if last.settings == now.settings else {}
    by_subject: dict[Subject, Result] = {}
    for name, kind in all_kinds().items():
        groups = by_signature(whole, kind, (key for key in kind.keys(whole) if kind.is_found(whole, key)))
        own = _group_results(whole, kind, groups, known.get(name, {}))
        now.results[name] = dict(zip(groups, own, strict=True))
        for keys, result in zip(groups.values(), own, strict=True):
            by_subject |= {(name, key): result for key in keys}
    cache.last = now
    return by_subject
