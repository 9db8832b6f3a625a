"""A state of the search as a design, and in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from acoustics.building.geometry import layout
from acoustics.design.design import Design
from acoustics.language import both, mark, quoted_list, say
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.search import variants
from acoustics.search.option import ChangedPart
from acoustics.search.project.space import Space, State, Vectors
from acoustics.search.project.variables import StoredEntry, Variable, flank_with_detail

_MEMBERS = {
    "slab": mark("the slab"),
    "external": mark("the external wall"),
    "party": mark("the party wall"),
    "inner": mark("the inner wall"),
}
_OPENINGS = {"windows": mark("Windows"), "doors": mark("Doors"), "vents": mark("Vents")}
_STRIPS = {
    "above": mark("above the slab"),
    "below": mark("below the slab"),
    "both": mark("above and below the slab"),
}


def listed(names: Sequence[str]) -> str:
    return quoted_list(list(dict.fromkeys(names)))


def _detail(kind: Kind, old: Detail, new: Detail) -> str:
    at_slab, said = "slab" in KINDS[kind].choices, []
    if new.through != old.through:
        cut = say("cut the slab at the wall") if at_slab else say("cut all panels where they meet")
        said.append(
            cut
            if new.through == "none"
            else say("let {member} run through", member=say(_MEMBERS[new.through]))
        )
    if new.bearing != old.bearing:
        where = say(_STRIPS[new.bearing]) if at_slab else say("at the ends of the panels")
        said.append(say("lay elastic strips {where}, with decoupled fasteners", where=where))
    return both(said)


def _of_family(design: Design, changed: Sequence[tuple[Variable, int]]) -> ChangedPart:
    variable, value = changed[0]
    owners = [other.owner for other, _ in changed if other.owner]
    if variable.sort == "opening":
        rooms = defaultdict(list)
        for other, chosen in changed:
            rooms[other.labels[chosen]].append(other.owner)
        choices = "; ".join(
            say("{rating} in {rooms}", rating=label, rooms=listed(rooms[label]))
            for label in sorted(rooms, reverse=True)
        )
        return ChangedPart(
            say(_OPENINGS[variable.family]),
            (say("choose {choices}", choices=choices),),
            openings=variable.family,
        )
    text = (
        _detail(variable.kind, variable.values[0], variable.values[value])
        if variable.kind
        else variable.labels[value]
    )
    key, new = variable.places[0].key if variable.places else "", variable.values[value]
    if variable.kind:
        key, index = min(
            variable.flanks, key=lambda at: design.whole.pairs[at[0]].flanks[at[1]].runs_on != "neither"
        )
        new = {index: flank_with_detail(design, key, index, new)}
    pair = design.whole.pairs[key]
    shown = variants.drawn_flank(pair, layout(pair, design.whole.rooms), new)
    if owners:
        text += say(", in {rooms}", rooms=listed(owners))
    return ChangedPart(variable.family, (text,), junction=shown)


def _changed_variables(space: Space, vector: Vectors) -> Iterator[tuple[Variable, int]]:
    values = vector[space.variables.first :].tolist()
    return ((variable, value) for variable, value in zip(space.variables.all, values, strict=True) if value)


def parts(space: Space, state: State, vector: Vectors) -> list[ChangedPart]:
    moves, families = defaultdict(list), defaultdict(list)
    for step in (space.steps[number] for number in sorted(state)):
        if step.moves:
            moves[space.keys[step.axes[0]]].append(step.text)
    for variable, value in _changed_variables(space, vector):
        families[variable.sort, variable.family, variable.values[0] if variable.kind else None].append(
            (variable, value)
        )
    found = [
        ChangedPart(space.design.title("buildups", key), tuple(texts), key) for key, texts in moves.items()
    ]
    return found + [
        _of_family(space.design, families[key]) for key in sorted(families, key=lambda key: key[:2])
    ]


def _with_entry(record: Any, field: str, number: int, entry: Any) -> Any:
    entries = getattr(record, field)
    return replace(record, **{field: (*entries[:number], entry, *entries[number + 1 :])})


def _set(record: Any, variable: Variable, value: Any, place: StoredEntry) -> Any:
    if variable.sort == "flanks":
        return variants.with_flanks(record, value)
    if variable.sort == "detail":
        return _with_entry(
            record, "overrides", place.number, replace(record.overrides[place.number], detail=value)
        )
    ratings = {name: getattr(value, name) for name in ("Rw", "Dnew", "Ctr", "R", "Dne")}
    return _with_entry(record, "openings", place.number, replace(record.openings[place.number], **ratings))


def design_of(space: Space, vector: Vectors) -> Design:
    """What is found in the plan is never stored: its build-ups, details and openings change instead."""
    design, plan = space.design, space.design.floorplan
    typed: dict[str, Any] = {"pairs": dict(design.pairs), "facades": dict(design.facades)}
    storeys = {key: dict(storey.rooms) for key, storey in plan.storeys.items()} if plan else {}
    details: dict[Kind, Detail] = {}
    for variable, value in _changed_variables(space, vector):
        if variable.kind and not variable.places:
            details[variable.kind] = variable.values[value]
        for place in variable.places:
            records = (storeys if place.planned else typed)[place.where]
            records[place.key] = _set(records[place.key], variable, variable.values[value], place)
    if plan:
        changed = {key: replace(storey, rooms=storeys[key]) for key, storey in plan.storeys.items()}
        plan = replace(plan, details=plan.details | details, storeys=changed)
    buildups = {key: space.versions[vector[axis]] for axis, key in enumerate(space.keys)}
    return design.changed(buildups=buildups, floorplan=plan, **typed)
