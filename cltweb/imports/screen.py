"""What the review screen shows."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import shapely
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.elements.layer import Layer
from acoustics.ifc import differences
from acoustics.ifc.assemblies import DOUBTS, Assembly, LayerName
from acoustics.ifc.proposals import NOTHING, OPTIONS, UNKNOWN
from acoustics.ifc.reading import BROKEN, GAP, Remark
from acoustics.language import say
from acoustics.plan.records import ROLES, PlanRoom
from acoustics.schema import InputError
from acoustics.uses import NOUNS
from cltweb.imports.review import Review
from cltweb.ui.numbers import short

STEPS = {
    "wait": gettext_lazy("Waiting for its turn"),
    "unpack": gettext_lazy("Unpacking the file"),
    "parse": gettext_lazy("Reading the file"),
    "shapes": gettext_lazy("Working out the shapes"),
    "rooms": gettext_lazy("Finding the rooms, and what lies between them"),
}
_KINDS = {
    "structure": gettext_lazy("Structure"),
    "board": gettext_lazy("Boards"),
    "cavity": gettext_lazy("Frames and air"),
    "screed": gettext_lazy("Screeds"),
    "ballast": gettext_lazy("Ballast"),
    "resilient": gettext_lazy("Resilient layers and insulation boards"),
    "fill": gettext_lazy("Cavity fills"),
    "covering": gettext_lazy("Coverings"),
}
_ENDS = {
    "floor": (gettext_lazy("Above"), gettext_lazy("Below")),
    "roof": (gettext_lazy("Outside"), gettext_lazy("Inside")),
    "external-wall": (gettext_lazy("Outside"), gettext_lazy("Inside")),
    "wall": (gettext_lazy("One side"), gettext_lazy("The other side")),
}
_FIRST = ("separating_floor", "party_wall", "stair_wall", "external_wall", "inner_wall")
_TINTS, _SKETCH_WIDTH_PX, _SKETCH_HEIGHT_PX = 8, 440, 260


@dataclass(frozen=True)
class RoomRow:
    """A room in its storey's table and sketch. Points are in the sketch's pixels."""

    key: str
    room: PlanRoom
    area: str
    corners: str
    label_at: str  # empty if its dwelling's name does not fit in
    tint: int | str


@dataclass(frozen=True)
class StoreySketch:
    name: str
    rooms: list[RoomRow]
    width: int
    height: int


@dataclass(frozen=True)
class MaterialRow:
    """A layer name of the model, with the option that it is taken as."""

    key: str
    name: str
    thicknesses: str
    chosen: str


@dataclass(frozen=True)
class RemarkGroup:
    """The elements that were left out or changed for one reason."""

    left_out: bool
    why: str
    count: int
    names: list[tuple[str, str]]


def _dwellings(review: Review) -> list[str]:
    return sorted({room.dwelling for room in review.composition.rooms.values()} - {""})


def _storeys(review: Review) -> list[StoreySketch]:
    """The storeys with their rooms. All sketches are to one scale."""
    rooms = review.composition.rooms
    shapes = {key: shapely.Polygon(room.outline_m) for key, room in rooms.items()}
    left, bottom, right, top = shapely.total_bounds(list(shapes.values())).tolist()
    scale = min(_SKETCH_WIDTH_PX / (right - left), _SKETCH_HEIGHT_PX / (top - bottom))
    tints = {name: number % _TINTS for number, name in enumerate(_dwellings(review))}

    def row(key: str, room: PlanRoom) -> RoomRow:
        middle = shapes[key].representative_point()
        points = [((x - left) * scale, (top - y) * scale) for x, y in (*room.outline_m, (middle.x, middle.y))]
        *corners, label = (f"{x:.1f},{y:.1f}" for x, y in points)
        fits = shapes[key].exterior.distance(middle) * scale > 3 * len(room.dwelling[:10]) + 2
        return RoomRow(
            key=key,
            room=room,
            area=short(round(shapes[key].area, 1), 5),
            corners=" ".join(corners),
            label_at=label if fits else "",
            tint=tints.get(room.dwelling, "none"),
        )

    rows = defaultdict(list)
    for key, room in sorted(
        rooms.items(), key=lambda item: (review.reading.rooms[item[0]].room.dwelling, item[1].name)
    ):
        rows[review.reading.rooms[key].storey].append(row(key, room))
    width, height = round((right - left) * scale) + 4, round((top - bottom) * scale) + 4
    return [StoreySketch(name, rows[key], width, height) for key, name in review.reading.storeys.items()]


def _taken_as(layer: Layer) -> str:
    bare = {"material": layer.material, "connection": layer.connection}
    words = next((option.label for option in OPTIONS.values() if option.fields == bare), None)
    return words or (_("Air") if layer.is_cavity else say(layer.base.name))


def _layer_words(layer: Layer) -> str:
    return f"{_taken_as(layer)} + {say(layer.fill.base.name)}" if layer.fill else _taken_as(layer)


def _card(review: Review, assembly: Assembly) -> dict[str, Any]:
    """The template context of one assembly's card."""
    composition = review.composition
    decision, proposal = composition.choices.on(assembly), composition.proposal(assembly)
    buildup, roles = composition.buildup(assembly)[1], composition.areas[assembly]
    remembered = review.remembered.on(assembly)
    return {
        "key": assembly.key,
        "name": assembly.name,
        "roles": [(say(ROLES[role]), short(round(area, 1), 5)) for role, area in roles.most_common()],
        "buildup": buildup,
        "layers": [
            (layer, short(layer.total_thickness_mm, 4), _layer_words(layer)) for layer in buildup.layers
        ],
        "ends": _ENDS[assembly.use],
        "decision": decision,
        "doubts": [] if decision.own else [say(DOUBTS[doubt]) for doubt in proposal.doubts],
        "can_be_confirmed": proposal.can_be_confirmed,
        "lacks_material": "material" in proposal.doubts,
        "can_be_turned": assembly.plies != assembly.plies[::-1],
        "is_edited": not decision.own and composition.is_edited(assembly),
        "is_remembered": not buildup.guessed and decision == remembered,
        "replacements": [(key, other.name or key) for key, other in review.replacements(assembly).items()],
    }


def _materials(review: Review, assemblies: list[Assembly]) -> list[MaterialRow]:
    choices = review.composition.choices
    thicknesses: dict[LayerName, set[float]] = defaultdict(set)
    for assembly in assemblies:
        for name, mm in assembly.names(turned=choices.on(assembly).turned):
            thicknesses[name].add(mm)
    return [
        MaterialRow(
            key=name.key,
            name=say(GAP) if name.name == GAP else name.name,
            thicknesses="; ".join(short(mm, 4) for mm in sorted(thicknesses[name])),
            chosen=choices.materials[name.key],
        )
        for name in sorted(
            thicknesses, key=lambda name: (name.proposed != UNKNOWN, name.name.casefold(), name)
        )
    ]


def _differences(review: Review) -> dict[str, Any]:
    if not (review.design.floorplan and review.design.floorplan.room_count):
        return {}
    try:
        return {"replaces": True, "differences": differences.between(review.design, review.result)}
    except InputError as error:
        return {"replaces": True, "obstacle": str(error)}


def _options_of(kind: str) -> list[tuple[str, str]]:
    return [(key, option.label) for key, option in OPTIONS.items() if option.kind == kind]


def context(review: Review) -> dict[str, Any]:
    """The template context of the review screen."""
    composition, reading = review.composition, review.reading

    def rank(assembly: Assembly) -> tuple[int, float]:
        roles = composition.areas[assembly]
        return next((n for n, role in enumerate(_FIRST) if role in roles), len(_FIRST)), -roles.total()

    assemblies = sorted(composition.areas, key=rank)
    cards = [_card(review, assembly) for assembly in assemblies]
    return _differences(review) | {
        "storeys": _storeys(review),
        "room_count": len(composition.rooms),
        "rooms_confirmed": sum(not room.guessed for room in composition.rooms.values()),
        "dwellings": _dwellings(review),
        "uses": [(use, capfirst(say(noun))) for use, noun in NOUNS.items()],
        "materials": _materials(review, assemblies),
        "options": [(label, _options_of(kind)) for kind, label in _KINDS.items()],
        "nothing": NOTHING,
        "cards": cards,
        "cards_confirmed": sum(not card["buildup"].guessed for card in cards),
        "remarks": [
            RemarkGroup(left_out, why, len(remarks), _by_name(remarks))
            for (left_out, why), remarks in reading.remarks_by_cause().items()
        ],
        "damage": next((remark.cause for remark in reading.remarks if remark.why == BROKEN), ""),
        "ignored": reading.ignored,
    }


def _by_name(remarks: list[Remark]) -> list[tuple[str, str]]:
    """Each name with its GlobalIds."""
    found = defaultdict(list)
    for remark in remarks:
        found[remark.name].append(remark.guid)
    return [(name, " ".join(guids)) for name, guids in found.items()]
