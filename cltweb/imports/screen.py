"""What the review screen shows."""

from collections import defaultdict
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


def _storeys(review: Review) -> list[dict[str, Any]]:
    """Each with its rooms, and their outlines for a sketch. All sketches are to one scale."""
    rooms = review.composition.rooms
    shapes = {key: shapely.Polygon(room.outline_m) for key, room in rooms.items()}
    left, bottom, right, top = shapely.total_bounds(list(shapes.values())).tolist()
    scale = min(_SKETCH_WIDTH_PX / (right - left), _SKETCH_HEIGHT_PX / (top - bottom))
    tints = {
        name: n % _TINTS for n, name in enumerate(sorted({one.dwelling for one in rooms.values()} - {""}))
    }

    def row(key: str, room: PlanRoom) -> dict[str, Any]:
        middle = shapes[key].representative_point()
        points = [((x - left) * scale, (top - y) * scale) for x, y in (*room.outline_m, (middle.x, middle.y))]
        *corners, label = (f"{x:.1f},{y:.1f}" for x, y in points)
        fits = shapes[key].exterior.distance(middle) * scale > 3 * len(room.dwelling[:10]) + 2
        return {
            "key": key,
            "room": room,
            "area": short(round(shapes[key].area, 1), 5),
            "corners": " ".join(corners),
            "label_at": fits and label,
            "tint": tints.get(room.dwelling, "none"),
        }

    rows = defaultdict(list)
    for key, room in sorted(
        rooms.items(), key=lambda item: (review.reading.rooms[item[0]].room.dwelling, item[1].name)
    ):
        rows[review.reading.rooms[key].storey].append(row(key, room))
    size = {"width": round((right - left) * scale) + 4, "height": round((top - bottom) * scale) + 4}
    return [{"name": name, "rooms": rows[key]} | size for key, name in review.reading.storeys.items()]


def _taken_as(layer: Layer) -> str:
    bare = {"material": layer.material, "connection": layer.connection}
    words = next((one.label for one in OPTIONS.values() if one.fields == bare), None)
    return words or (_("Air") if layer.is_cavity else say(layer.base.name))


def _layer_words(layer: Layer) -> str:
    return " + ".join([_taken_as(layer), *([say(layer.fill.base.name)] if layer.fill else [])])


def _card(review: Review, assembly: Assembly) -> dict[str, Any]:
    composition = review.composition
    decision, made = composition.choices.on(assembly), composition.proposal(assembly)
    buildup, roles = composition.buildup(assembly)[1], composition.areas[assembly]
    remembered = review.remembered.on(assembly)
    return {
        "key": assembly.key,
        "name": assembly.name,
        "roles": [(say(ROLES[role]), short(round(area, 1), 5)) for role, area in roles.most_common()],
        "buildup": buildup,
        "layers": [(one, short(one.total_thickness_mm, 4), _layer_words(one)) for one in buildup.layers],
        "ends": _ENDS[assembly.use],
        "decision": decision,
        "doubts": [] if decision.own else [say(DOUBTS[doubt]) for doubt in made.doubts],
        "can_be_confirmed": made.can_be_confirmed,
        "lacks_material": "material" in made.doubts,
        "can_be_turned": assembly.plies != assembly.plies[::-1],
        "is_edited": not decision.own and composition.is_edited(assembly),
        "is_remembered": not buildup.guessed and decision == remembered,
        "replacements": [(key, one.name or key) for key, one in review.replacements(assembly).items()],
    }


def _materials(review: Review, assemblies: list[Assembly]) -> list[dict[str, Any]]:
    choices = review.composition.choices
    thicknesses: dict[LayerName, set[float]] = defaultdict(set)
    for assembly in assemblies:
        for name, mm in assembly.names(turned=choices.on(assembly).turned):
            thicknesses[name].add(mm)
    return [
        {
            "key": name.key,
            "name": say(GAP) if name.name == GAP else name.name,
            "thicknesses": "; ".join(short(mm, 4) for mm in sorted(thicknesses[name])),
            "chosen": choices.materials[name.key],
        }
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


def context(review: Review) -> dict[str, Any]:
    composition, reading = review.composition, review.reading

    def rank(assembly: Assembly) -> tuple[int, float]:
        roles = composition.areas[assembly]
        return next((n for n, role in enumerate(_FIRST) if role in roles), len(_FIRST)), -roles.total()

    assemblies = sorted(composition.areas, key=rank)
    cards = [_card(review, assembly) for assembly in assemblies]
    dwellings = sorted({room.dwelling for room in composition.rooms.values()} - {""})
    return _differences(review) | {
        "storeys": _storeys(review),
        "room_count": len(composition.rooms),
        "rooms_confirmed": sum(not room.guessed for room in composition.rooms.values()),
        "dwellings": dwellings,
        "uses": [(use, capfirst(say(noun))) for use, noun in NOUNS.items()],
        "materials": _materials(review, assemblies),
        "options": [
            (label, [(key, one.label) for key, one in OPTIONS.items() if one.kind == kind])
            for kind, label in _KINDS.items()
        ],
        "nothing": NOTHING,
        "cards": cards,
        "cards_confirmed": sum(not card["buildup"].guessed for card in cards),
        "remarks": [
            {"left_out": left_out, "why": why, "count": len(some), "names": _by_name(some)}
            for (left_out, why), some in reading.remarks_by_cause().items()
        ],
        "damage": next((one.cause for one in reading.remarks if one.why == BROKEN), ""),
        "ignored": reading.ignored,
    }


def _by_name(remarks: list[Remark]) -> list[tuple[str, str]]:
    """Each name with its GlobalIds."""
    found = defaultdict(list)
    for remark in remarks:
        found[remark.name].append(remark.guid)
    return [(name, " ".join(guids)) for name, guids in found.items()]
