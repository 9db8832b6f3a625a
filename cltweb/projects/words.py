"""Changes to a design, in words."""

import contextlib
import json
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.design.design import Design
from acoustics.elements.layer import Layer
from acoustics.language import quoted, say
from acoustics.materials import CAVITY, MATERIALS
from acoustics.plan.records import ROLES
from acoustics.schema import InputError, Problem, parse
from cltweb.projects import field_names
from cltweb.projects.changes import SETTINGS, Change
from cltweb.ui.numbers import short

NOUNS = {
    "buildups": gettext_lazy("build-up"),
    "rooms": gettext_lazy("room"),
    "pairs": gettext_lazy("pair"),
    "facades": gettext_lazy("façade"),
    "storeys": gettext_lazy("storey"),
    "plan_rooms": gettext_lazy("room"),
    "overrides": gettext_lazy("exception"),
    "layers": gettext_lazy("layer"),
    "flanks": gettext_lazy("flank"),
    "openings": gettext_lazy("opening"),
    "targets": gettext_lazy("target"),
}
_UNITS = {
    "_MN_m3": "MN/m³",
    "_kg_m3": "kg/m³",
    "_kg_m2": "kg/m²",
    "_GPa": "GPa",
    "_mm": "mm",
    "_m2": "m²",
    "_m3": "m³",
    "_dB": "dB",
    "_m": "m",
}
_FIELDS = {
    "buildup": gettext_lazy("build-up"),
    "receiver_buildup": gettext_lazy("build-up in the receiving room"),
    "separating": gettext_lazy("separating element"),
    "youngs_modulus": gettext_lazy("Young’s modulus"),
    "count": gettext_lazy("number"),
    "through": gettext_lazy("what runs through"),
    "bearing": gettext_lazy("elastic strips"),
    "measured": gettext_lazy("measurement"),
    "product": gettext_lazy("catalogue data"),
    "bonded": gettext_lazy("bonded to the next layer"),
    "glued": gettext_lazy("glued to the boards"),
    "floorplan": gettext_lazy("floor plan"),
    "elements": gettext_lazy("build-ups"),
    "at": gettext_lazy("position"),
    "ifc_spaces": gettext_lazy("IFC spaces"),
    "K": "Kij",
    "Dnf": "Dn,f",
    "Lnw": "Ln,w",
    "stated_Lnw": gettext_lazy("stated L'n,w"),
    "stated_CI": gettext_lazy("stated CI"),
    "guessed": gettext_lazy("is a guess"),
}
_NAMING = ("material", "thickness_mm", "name", "connection", "glued", "width_mm", "spacing_mm")
_REFERENCES = {
    "source": "rooms",
    "receiver": "rooms",
    "room": "rooms",
    "separating": "buildups",
    "buildup": "buildups",
    "receiver_buildup": "buildups",
    "wall": "buildups",
} | dict.fromkeys(ROLES, "buildups")


def _field(key: str) -> tuple[str, str]:
    """A field's name in words, and its unit."""
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    stem = key.removesuffix(suffix)
    return str(_FIELDS.get(stem) or field_names.translated(stem)), _UNITS.get(suffix, "")


def _title(design: Design, section: str, key: str) -> str:
    return design.title(section, key) if key in getattr(design, section, ()) else key  # type: ignore[arg-type]


def subject(change: Change, design: Design) -> str:
    """What was changed: 'Build-up “Party wall”'."""
    if change["section"] == SETTINGS:
        return _("Project settings")
    if change["section"] == "floorplan":
        return _("Floor plan")
    name = (change["after"] or change["before"] or {}).get("name")
    name = name or _title(design, change["section"], change["key"])
    return f"{NOUNS[change['section']].capitalize()} {quoted(name)}"


def describe(change: Change, design: Design) -> list[str]:
    """A line for each difference. `design` supplies the names of the records that are referred to."""
    if change["before"] is None:
        return [_("added")]
    if change["after"] is None:
        return [_("deleted")]
    return list(differences(change["before"], change["after"], design))


def _row_name(data: Mapping[str, Any], noun: str, number: int) -> str:
    if "material" not in data:
        return data.get("name") or f"{noun} {number}"
    if data["material"] == CAVITY:
        with contextlib.suppress(InputError):
            return parse(Layer, {key: data[key] for key in _NAMING if key in data}).label
    generic = MATERIALS.get(data["material"])
    return (
        data.get("name")
        or data.get("product", {}).get("name")
        or (say(generic.name) if generic else _("Cavity"))
    )


def _value_in_words(key: str, value: Any, design: Design) -> str:
    if value in (None, ""):
        return _("not set")
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return f"{short(value)} {_field(key)[1]}".strip()
    if isinstance(value, dict) and "material" in value:
        return f"{short(value['thickness_mm'])} mm {_row_name(value, '', 0)}"
    if isinstance(value, dict | list):
        return (value.get("name") if isinstance(value, dict) else "") or _("given")
    return quoted(_title(design, _REFERENCES[key], value) if key in _REFERENCES else value)


def _identity(data: Mapping[str, Any]) -> tuple[Any, Any, Any]:
    return data.get("material"), data.get("product", {}).get("id"), data.get("connection", "none")


def differences(before: Mapping[str, Any], after: Mapping[str, Any], design: Design) -> Iterator[str]:
    """A line for each value that differs between two objects."""
    for key in {**after, **before}:
        old, new = before.get(key), after.get(key)
        if old == new or (old is None and new is False):  # an older revision lacks a newer flag
            continue
        if key in NOUNS and isinstance(old, list) and new is not None:
            yield from _list_differences(str(NOUNS[key]), old, new, design)
        elif key == "layers":
            yield _("now only anchors the prediction") if new else _("applies as it is again")
        else:
            yield from _field_differences(key, old, new, design)


def _field_differences(key: str, old: Any, new: Any, design: Design) -> Iterator[str]:
    label = _field(key)[0]
    is_same_object = isinstance(old, dict) and isinstance(new, dict) and _identity(old) == _identity(new)
    if is_same_object and "100" not in old:  # a spectrum is one value
        yield from (f"{label}: {line}" for line in differences(old, new, design))
    elif (was := _value_in_words(key, old, design)) == (now := _value_in_words(key, new, design)):
        yield _("%(field)s changed") % {"field": label}
    else:
        yield f"{label} {was} → {now}"


def _list_differences(noun: str, before: list[Any], after: list[Any], design: Design) -> Iterator[str]:
    def named(entries: list[Any], index: int) -> str:
        entry = entries[index]
        return (
            _value_in_words("", entry, design) if "material" in entry else _row_name(entry, noun, index + 1)
        )

    old, new = ([json.dumps(entry, sort_keys=True) for entry in entries] for entries in (before, after))
    for tag, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if tag == "equal":
            continue
        gone = [
            index
            for index in range(old_start, old_end)
            if old[index] not in new or old.count(old[index]) > new.count(old[index])
        ]
        for index in range(new_start, new_end):
            if 0 < new.count(new[index]) <= old.count(new[index]):
                yield _("moved %(what)s to place %(place)d") % {
                    "what": named(after, index),
                    "place": index + 1,
                }
            elif not gone:
                yield _("added %(what)s") % {"what": named(after, index)}
            elif _identity(before[replaced := gone.pop(0)]) == _identity(after[index]):
                name = _row_name(after[index], noun, index + 1)
                yield from (f"{name}: {line}" for line in differences(before[replaced], after[index], design))
            else:
                yield _("replaced %(old)s with %(new)s") % {
                    "old": named(before, replaced),
                    "new": named(after, index),
                }
        yield from (_("removed %(what)s") % {"what": named(before, index)} for index in gone)


def problem_in_words(problem: Problem, design: Design, skip: int = 0) -> str:
    """A problem with its path as a person would name it, less the first `skip` steps."""
    steps: list[str] = []
    path = problem.path
    for index in range(skip, len(path)):
        step, earlier = path[index], path[index - 1] if index else None
        if index == 1 and earlier in NOUNS:
            steps[-1:] = [f"{NOUNS[str(earlier)]} {quoted(_title(design, str(earlier), str(step)))}"]
        elif isinstance(step, int):
            steps[-1:] = [f"{NOUNS.get(str(earlier), earlier)} {step + 1}"]
        else:
            steps.append(_field(step)[0])
    sentence = f"{', '.join(steps)}: {problem.message}" if steps else problem.message
    return sentence[:1].upper() + sentence[1:].rstrip(".") + ("" if sentence.endswith("?") else ".")
