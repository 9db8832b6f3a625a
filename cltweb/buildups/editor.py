"""What the editor shows of a build-up: its rows of layers, charts and pending updates."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language, gettext_lazy

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.parts import TIMBER, WET
from acoustics.elements.stack import FRAMING
from acoustics.ratings import RATING_NAMES
from cltweb.buildups import charts, order, updates
from cltweb.catalogue import materials
from cltweb.projects import words
from cltweb.projects.live import LiveForm
from cltweb.ui.numbers import plain, short
from cltweb.ui.symbols import rating_symbol

USES = {
    "floor": gettext_lazy("Floor"),
    "wall": gettext_lazy("Internal or party wall"),
    "external-wall": gettext_lazy("External wall"),
    "roof": gettext_lazy("Roof or terrace"),
}
# Members whose width and spacing belong in view, as an architect draws them.
_MEMBERS = FRAMING | {"battens"}
_ORIGINS = {
    "assumed": gettext_lazy("assumed"),
    "declared": gettext_lazy("declared"),
    "measured": gettext_lazy("measured"),
    "stated": gettext_lazy("your value"),
}


@dataclass(frozen=True)
class Property:
    """A property's field: its path, the value that applies while it is empty, and where that is from."""

    path: str
    in_force: str
    origin: str
    assumed: bool


@dataclass(frozen=True)
class Row:
    path: str
    layer: Layer
    properties: dict[str, Property]
    in_view: set[str]  # those of the layer's optional fields that apply to it and are always shown
    errors: list[str]  # paths of the faulty fields that are always in view
    has_hidden_error: bool
    # All that the row's HTML follows from, so that an edit renders only the rows that it changed.
    grounds: str


def _applying(buildup: Buildup, index: int) -> set[str]:
    """A field that is set stays in view even where it no longer applies, so that it can be cleared."""
    layer, following = buildup.layers[index], buildup.layers[index + 1 : index + 2]
    joists = buildup.horizontal and layer.connection in ("joists", "studs")
    cast_on_timber = layer.material in WET and any(
        below.material in TIMBER or (below.kind == "board" and layer.kind == "structure")
        for below in following
    )
    applies = {
        "width_mm": layer.connection in _MEMBERS,
        "glued": joists,
        # Ballast lies on the next layer, and a hung ceiling cannot carry it.
        "ballast_kg_m2": joists
        and buildup.use == "floor"
        and not any(below.is_cavity for below in following),
        "bonded": buildup.horizontal and cast_on_timber,
    }
    found = {key for key, does in applies.items() if does or getattr(layer, key)}
    return found | ({"spacing_mm"} if "width_mm" in found else set())


def _row(form: LiveForm, index: int, layer: Layer) -> Row:
    path = f"layers.{index}"
    # A cavity has no properties of its own, so its row shows those of its fill.
    owner, owner_path = (layer.fill, f"{path}.fill") if layer.fill else (layer, path)
    properties = {
        key: Property(f"{owner_path}.{key}", short(value, 3), str(_ORIGINS[origin]), origin == "assumed")
        for key, value in owner.properties().items()
        for origin in [owner.origin(key)]
    }
    applying = _applying(form.record, index)
    always_shown = ("thickness_mm", "count", "connection", "dynamic_stiffness_MN_m3", *applying)
    faulty = [at for at in form.errors if at.startswith(f"{path}.")]
    in_view = [at for at in faulty if at.endswith(always_shown)]
    shown = form.data["layers"][index], sorted(applying), form.typed, form.errors
    grounds = repr((form.id, form.editable, get_language(), path, shown))
    return Row(path, layer, properties, applying, in_view, in_view != faulty, grounds)


def _update(form: LiveForm) -> dict[str, Any] | None:
    update = updates.find(form.record, materials.available(form.project.team if form.project else None))
    if update is None:
        return None
    lines = [
        f"{old.label}: {line}"
        for old, new in update.layers
        for line in words.differences(_to_show(old), _to_show(new), form.design)
    ]
    return {"lines": list(dict.fromkeys(lines)), "result": assess(update.buildup)}


def _to_show(layer: Layer) -> dict[str, Any]:
    return {"behaves like": layer.material} | {k: float(plain(v, 4)) for k, v in layer.properties().items()}


def context(form: LiveForm) -> dict[str, Any]:
    buildup: Buildup = form.record
    result = assess(buildup)
    return {
        "form": form,
        "project": form.project,
        "buildup": buildup,
        "title": form.design.title("buildups", form.key),
        "result": result,
        "rows": [_row(form, index, layer) for index, layer in enumerate(buildup.layers)],
        "remarks": (remarks := list(order.remarks(buildup.layers, buildup.use))),
        "warning_count": len(result.warnings) + len(remarks) + buildup.guessed,
        "uses": USES.items(),
        "charts": list(charts.of_buildup(result).values()),
        "terms": [
            (rating_symbol(name), quantity.ratings[name])
            for quantity in (result.R, result.Ln)
            if quantity
            for name in RATING_NAMES[quantity.sound][1:]
        ],
        "update": _update(form),
    }
