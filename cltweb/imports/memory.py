"""A team's choices, kept for its next model.

By a layer name's key, the option that was chosen. By an assembly's key, the layers that were confirmed and
their direction, or a copy of the build-up that was picked instead.
"""

import dataclasses
import hashlib
import json
from collections.abc import Mapping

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


def _layers_digest(buildup: Buildup) -> str:
    return _digest(dump(buildup).get("layers"))


def _remembered_materials(stored: Mapping[str, object]) -> dict[str, str]:
    known = (*OPTIONS, NOTHING)
    return {key: option for key, option in stored.items() if isinstance(option, str) and option in known}


def _replacement(data: object, design: Design) -> tuple[str, Buildup]:
    """A build-up that the team picked before, under the project's own key if the project has it."""
    buildup = parse(Buildup, data)
    same = (key for key, other in design.buildups.items() if other == buildup)
    return next(same, f"team-{_digest(data)}"), buildup


def recall(team: Team, reading: Reading, design: Design) -> Choices:
    """The team's earlier choices that apply to this model.

    An assembly counts as confirmed only if it comes out with the very layers that were confirmed.
    """
    stored = dict(Remembered.objects.filter(team=team).values_list("key", "value"))
    materials = _remembered_materials(stored)
    known = [assembly for assembly in Composition(reading, Choices()).areas if assembly.key in stored]
    decisions = {
        assembly.key: Decision(turned=stored[assembly.key].get("turned", False)) for assembly in known
    }
    composition = Composition(reading, Choices(materials=materials, assemblies=dict(decisions)))
    own = {}
    for assembly in known:
        value = stored[assembly.key]
        if "own" in value:
            key, buildup = _replacement(value["own"], design)
            own[key], decisions[assembly.key] = buildup, Decision(own=key)
        elif value["layers"] == _layers_digest(composition.proposal(assembly).buildup):
            decisions[assembly.key] = dataclasses.replace(decisions[assembly.key], confirmed=True)
    return Choices(materials=materials, assemblies=decisions, own=own)


def remember(team: Team, composition: Composition) -> None:
    """Store the choices for the team's next model."""
    choices, values, withdrawn = composition.choices, dict[str, object](), []
    for assembly in composition.areas:
        if not assembly.plies:  # what stands in for a missing element says nothing about another model
            continue
        decision, (_, buildup) = choices.on(assembly), composition.buildup(assembly)
        for name, _mm in assembly.names(turned=decision.turned):
            if choices.materials.get(name.key):
                values[name.key] = choices.materials[name.key]
        if buildup.guessed:
            withdrawn.append(assembly.key)
        elif decision.own or composition.is_edited(assembly):
            values[assembly.key] = {"own": dump(buildup)}
        else:
            values[assembly.key] = {"layers": _layers_digest(buildup), "turned": decision.turned}
    Remembered.objects.filter(team=team, key__in=withdrawn).delete()
    rows = [Remembered(team=team, key=key, value=value) for key, value in sorted(values.items())]
    Remembered.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["team", "key"], update_fields=["value"]
    )
