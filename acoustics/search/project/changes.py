"""A state of the search as a design, and in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from acoustics.building.geometry import layout
from acoustics.design.design import Design
from acoustics.language import both, mark, quoted, say
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.search import variants
from acoustics.search.option import Part
from acoustics.search.project.space import Space, State, Vectors
from acoustics.search.project.variables import Dial, Place, built

_NAMED = 3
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
    names = list(dict.fromkeys(names))
    first, rest = ", ".join(map(quoted, names[:_NAMED])), len(names) - _NAMED
    return say("{names} and {count} more", names=first, count=rest) if rest > 0 else first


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


def _of_family(design: Design, turned: Sequence[tuple[Dial, int]]) -> Part:
    dial, value = turned[0]
    owners = [one.owner for one, _ in turned if one.owner]
    if dial.sort == "opening":
        rooms = defaultdict(list)
        for one, own in turned:
            rooms[one.labels[own]].append(one.owner)
        choices = "; ".join(
            say("{rating} in {rooms}", rating=label, rooms=listed(rooms[label]))
            for label in sorted(rooms, reverse=True)
        )
        return Part(
            say(_OPENINGS[dial.family]), (say("choose {choices}", choices=choices),), openings=dial.family
        )
    text = _detail(dial.kind, dial.values[0], dial.values[value]) if dial.kind else dial.labels[value]
    key, new = dial.places[0].key if dial.places else "", dial.values[value]
    if dial.kind:
        key, index = min(
            dial.flanks, key=lambda at: design.whole.pairs[at[0]].flanks[at[1]].runs_on != "neither"
        )
        new = {index: built(design, key, index, new)}
    pair = design.whole.pairs[key]
    shown = variants.drawn_flank(pair, layout(pair, design.whole.rooms), new)
    return Part(
        dial.family, (text + say(", in {rooms}", rooms=listed(owners)) * bool(owners),), junction=shown
    )


def _turned(space: Space, vector: Vectors) -> Iterator[tuple[Dial, int]]:
    values = vector[space.dials.first :].tolist()
    return ((dial, value) for dial, value in zip(space.dials.all, values, strict=True) if value)


def parts(space: Space, state: State, vector: Vectors) -> list[Part]:
    moves, families = defaultdict(list), defaultdict(list)
    for step in (space.steps[number] for number in sorted(state)):
        if step.moves:
            moves[space.keys[step.axes[0]]].append(step.text)
    for dial, value in _turned(space, vector):
        families[dial.sort, dial.family, dial.values[0] if dial.kind else None].append((dial, value))
    found = [Part(space.design.title("buildups", key), tuple(texts), key) for key, texts in moves.items()]
    return found + [
        _of_family(space.design, families[key]) for key in sorted(families, key=lambda key: key[:2])
    ]


def _with_entry(record: Any, field: str, number: int, entry: Any) -> Any:
    entries = getattr(record, field)
    return replace(record, **{field: (*entries[:number], entry, *entries[number + 1 :])})


def _set(record: Any, dial: Dial, value: Any, place: Place) -> Any:
    if dial.sort == "flanks":
        return variants.with_flanks(record, value)
    if dial.sort == "detail":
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
    for dial, value in _turned(space, vector):
        if dial.kind and not dial.places:
            details[dial.kind] = dial.values[value]
        for place in dial.places:
            records = (storeys if place.planned else typed)[place.where]
            records[place.key] = _set(records[place.key], dial, dial.values[value], place)
    if plan:
        changed = {key: replace(one, rooms=storeys[key]) for key, one in plan.storeys.items()}
        plan = replace(plan, details=plan.details | details, storeys=changed)
    buildups = {key: space.versions[vector[axis]] for axis, key in enumerate(space.keys)}
    return design.changed(buildups=buildups, floorplan=plan, **typed)
