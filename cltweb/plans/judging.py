"""The verdicts of a plan's pairs and façades. After an edit, only those that it touched are judged again."""

import dataclasses
import functools
from collections import defaultdict
from typing import Any, NamedTuple
from uuid import UUID

from django.utils.translation import get_language

from acoustics.design.alike import judge_all
from acoustics.design.design import Design, Section
from acoustics.requirements.verdicts import Verdict
from cltweb.verdicts.phrases import spare

_PROJECTS_KEPT = 8

Place = tuple[Section, str]


class Result(NamedTuple):
    verdict: Verdict
    spare: str
    surplus: float | None


class _Judged(NamedTuple):
    """A result follows from the `setting`, which all share, and its own `grounds`."""

    setting: list[Any]
    grounds: dict[Place, Any]
    results: dict[Place, Result]


@functools.lru_cache(maxsize=_PROJECTS_KEPT)
def _last(project_id: UUID, language: str) -> list[_Judged]:
    return [_Judged([], {}, {})]


def _grounds(design: Design) -> dict[Place, Any]:
    """A pair with its rooms, and a façade with its room and that room's other façades."""
    found, facades = design.found, defaultdict(list)
    grounds: dict[Place, Any] = {}
    for key, pair in found.pairs.items():
        grounds["pairs", key] = pair, found.rooms[pair.source], found.rooms[pair.receiver]
    for key, facade in found.facades.items():
        facades[facade.room].append((key, facade))
        grounds["facades", key] = found.rooms[facade.room or ""], facades[facade.room]
    return grounds


def results(project_id: UUID, design: Design) -> dict[Place, Result]:
    kept = _last(project_id, get_language())
    setting = [
        getattr(design, field.name) for field in dataclasses.fields(Design) if field.name != "floorplan"
    ]
    last, grounds = kept[0], _grounds(design)
    known = last.grounds if last.setting == setting else {}
    made = {place: last.results[place] for place, own in grounds.items() if known.get(place) == own}
    for alike in judge_all(design, only=grounds.keys() - made.keys()):
        result = Result(alike.judged.verdict, spare(alike.judged), alike.judged.surplus_dB)
        made |= {(alike.section, key): result for key in alike.keys}
    kept[0] = _Judged(setting, grounds, made)
    return made
