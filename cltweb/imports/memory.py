"""A team's choices, kept for its next model.

By a layer name's key, the option that was chosen. By an assembly's key, the layers that were confirmed and
their direction, or a copy of the build-up that was picked instead.
"""

import dataclasses
import hashlib
import json

from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.ifc.compose import Choices, Composition, Decision
from acoustics.ifc.proposals import NOTHING, OPTIONS
from acoustics.ifc.reading import Reading
from acoustics.schema import dump, parse
from cltweb.accounts.models import Team
from cltweb.imports.models import Remembered


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


def _layers(buildup: Buildup) -> str:
    return _digest(dump(buildup).get("layers"))


def recall(team: Team, reading: Reading, design: Design) -> Choices:
    """An assembly counts as confirmed only if it comes out with the very layers that were confirmed."""
    stored = dict(Remembered.objects.filter(team=team).values_list("key", "value"))
    materials = {k: one for k, one in stored.items() if isinstance(one, str) and one in (*OPTIONS, NOTHING)}
    known = {one: stored[one.key] for one in Composition(reading, Choices()).areas if one.key in stored}
    decisions = {one.key: Decision(turned=value.get("turned", False)) for one, value in known.items()}
    composition, own = Composition(reading, Choices(materials=materials, assemblies=dict(decisions))), {}
    for assembly, value in known.items():
        if "own" in value:
            buildup = parse(Buildup, value["own"])
            key = next(
                (k for k, one in design.buildups.items() if one == buildup), f"team-{_digest(value['own'])}"
            )
            own[key], decisions[assembly.key] = buildup, Decision(own=key)
        elif value["layers"] == _layers(composition.proposal(assembly).buildup):
            decisions[assembly.key] = dataclasses.replace(decisions[assembly.key], confirmed=True)
    return Choices(materials=materials, assemblies=decisions, own=own)


def keep(team: Team, composition: Composition) -> None:
    """What stands in for a missing element says nothing about another model, and is not kept."""
    choices, values, withdrawn = composition.choices, dict[str, object](), []
    for assembly in (one for one in composition.areas if one.plies):
        decision, (_, buildup) = choices.on(assembly), composition.buildup(assembly)
        for name, _mm in assembly.names(turned=decision.turned):
            if choices.materials.get(name.key):
                values[name.key] = choices.materials[name.key]
        if buildup.guessed:
            withdrawn.append(assembly.key)
        elif decision.own or composition.is_edited(assembly):
            values[assembly.key] = {"own": dump(buildup)}
        else:
            values[assembly.key] = {"layers": _layers(buildup), "turned": decision.turned}
    Remembered.objects.filter(team=team, key__in=withdrawn).delete()
    rows = [Remembered(team=team, key=key, value=value) for key, value in sorted(values.items())]
    Remembered.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["team", "key"], update_fields=["value"]
    )
