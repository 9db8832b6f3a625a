"""What the editor shows of a build-up: its rows of layers, charts and pending updates."""

import functools
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language, gettext_lazy

from acoustics.elements.assess import Assessment, assess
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
    """One layer's row in the editor."""

    path: str
    layer: Layer
    in_view: set[str]  # those of the layer's optional fields that apply to it and are always shown
    errors: list[str]  # paths of the faulty fields that are always in view
    has_hidden_error: bool
    # All that the row's HTML follows from, so that an edit renders only the rows that it changed.
    cache_key: str

    @functools.cached_property
    def properties(self) -> dict[str, Property]:
        """The material's properties, by name. Only a row that is not in the cache needs them."""
        owner, path = self.layer, self.path
        if owner.fill:  # a cavity has no properties of its own, so its row shows those of its fill
            owner, path = owner.fill, f"{path}.fill"
        properties = {}
        for key, value in owner.properties().items():
            origin = owner.origin(key)
            is_assumed = origin == "assumed"
            properties[key] = Property(f"{path}.{key}", short(value, 3), str(_ORIGINS[origin]), is_assumed)
        return properties


@dataclass(frozen=True)
class UpdateNotice:
    """What the catalogue's newer values would change, in words, and the result with them."""

    lines: list[str]
    result: Assessment


def _is_cast_on_timber(layer: Layer, below: Layer | None) -> bool:
    if below is None or layer.material not in WET:
        return False
    return below.material in TIMBER or (below.kind == "board" and layer.kind == "structure")


def _optional_fields(buildup: Buildup, index: int) -> set[str]:
    """The optional fields that a layer's row shows: those that apply, and those set, to be cleared."""
    layer = buildup.layers[index]
    below = buildup.layers[index + 1] if index + 1 < len(buildup.layers) else None
    has_joists = buildup.horizontal and layer.connection in ("joists", "studs")
    applicable = {
        "width_mm": layer.connection in _MEMBERS,
        "glued": has_joists,
        # Ballast lies on the next layer, and a hung ceiling cannot carry it.
        "ballast_kg_m2": has_joists and buildup.use == "floor" and not (below and below.is_cavity),
        "bonded": buildup.horizontal and _is_cast_on_timber(layer, below),
    }
    shown = {key for key, applies in applicable.items() if applies or getattr(layer, key)}
    if "width_mm" in shown:
        shown.add("spacing_mm")
    return shown


def _row(form: LiveForm, index: int, layer: Layer) -> Row:
    path = f"layers.{index}"
    optional = _optional_fields(form.record, index)
    always_shown = ("thickness_mm", "count", "connection", "dynamic_stiffness_MN_m3", *optional)
    errors = [field for field in form.errors if field.startswith(f"{path}.")]
    visible_errors = [field for field in errors if field.endswith(always_shown)]
    content = form.data["layers"][index], sorted(optional), form.typed, form.errors
    cache_key = repr((form.id, form.editable, get_language(), path, content))
    return Row(path, layer, optional, visible_errors, visible_errors != errors, cache_key)


def _update_notice(form: LiveForm) -> UpdateNotice | None:
    update = updates.find(form.record, materials.available(form.project.team if form.project else None))
    if update is None:
        return None
    lines = [
        f"{old.label}: {line}"
        for old, new in update.layers
        for line in words.differences(_compared_values(old), _compared_values(new), form.design)
    ]
    return UpdateNotice(list(dict.fromkeys(lines)), assess(update.buildup))


def _compared_values(layer: Layer) -> dict[str, str | float]:
    rounded = {key: float(plain(value, 4)) for key, value in layer.properties().items()}
    return {"behaves like": layer.material, **rounded}


def context(form: LiveForm) -> dict[str, Any]:
    """The template context of the editor."""
    buildup: Buildup = form.record
    result = assess(buildup)
    remarks = list(order.remarks(buildup.layers, buildup.use))
    return {
        "form": form,
        "project": form.project,
        "buildup": buildup,
        "title": form.design.title("buildups", form.key),
        "result": result,
        "rows": [_row(form, index, layer) for index, layer in enumerate(buildup.layers)],
        "layer_labels": [layer.label for layer in buildup.layers],
        "remarks": remarks,
        "warning_count": len(result.warnings) + len(remarks) + buildup.guessed,
        "uses": USES.items(),
        "charts": list(charts.of_buildup(result).values()),
        "terms": [
            (rating_symbol(name), quantity.ratings[name])
            for quantity in (result.R, result.Ln)
            if quantity
            for name in RATING_NAMES[quantity.sound][1:]
        ],
        "update": _update_notice(form),
    }
