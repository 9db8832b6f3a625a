"""A material as a row of texts: what its form and its spreadsheet share."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from acoustics.elements.layer import PROPERTIES
from acoustics.files import parse_number
from acoustics.files.text import ascii_forms
from acoustics.materials import MATERIALS, THICKNESS_RANGE_MM, Kind, Material
from acoustics.schema import InputError, Problem, parse, shown
from cltweb.ui.numbers import plain, short

NUMBERS = ("density_kg_m3", "youngs_modulus_GPa", "loss_factor")
LISTS = ("thicknesses_mm", "dynamic_stiffnesses_MN_m3")
ORIGINS = {
    "density_is": "density_kg_m3",
    "youngs_modulus_is": "youngs_modulus_GPa",
    "loss_factor_is": "loss_factor",
    "dynamic_stiffness_is": "dynamic_stiffness_MN_m3",
}
COLUMNS = ("id", "name", "maker", "generic", *NUMBERS, *LISTS, *ORIGINS, "source")

# Wide ranges, assumed: they catch a wrong unit or a slipped comma, not an unusual product.
PLAUSIBLE: dict[Kind, dict[str, tuple[float, float]]] = {
    "structure": {"density_kg_m3": (250, 4000), "youngs_modulus_GPa": (1, 60)},
    "board": {"density_kg_m3": (150, 12_000), "youngs_modulus_GPa": (0.05, 250)},
    "screed": {"density_kg_m3": (500, 3500), "youngs_modulus_GPa": (0.5, 60)},
    "ballast": {"density_kg_m3": (200, 3000), "youngs_modulus_GPa": (0.001, 30)},
    "resilient": {"density_kg_m3": (5, 1500), "youngs_modulus_GPa": (1e-5, 0.1)},
    "fill": {"density_kg_m3": (5, 250), "youngs_modulus_GPa": (1e-5, 0.01)},
    "covering": {"density_kg_m3": (30, 3500), "youngs_modulus_GPa": (1e-5, 100)},
}
PLAUSIBLE_LOSS_FACTOR = {"structure": (0.001, 0.1), "board": (0.0001, 0.3), "screed": (0.001, 0.3)}
PLAUSIBLE_STIFFNESS_MN_M3 = (0.5, 2000)


def row_of(material: Material) -> dict[str, Any]:
    row = {name: getattr(material, name) for name in COLUMNS if name not in ORIGINS}
    row |= {name: "; ".join(plain(value, 12) for value in row[name]) for name in LISTS}
    return row | {column: getattr(material.origins, name) for column, name in ORIGINS.items()}


def _implausible(material: Material) -> list[Problem]:
    values = [(name, getattr(material, name), limits) for name, limits in PLAUSIBLE[material.kind].items()]
    values += [(LISTS[0], value, THICKNESS_RANGE_MM[material.kind]) for value in material.thicknesses_mm]
    values += [(LISTS[1], value, PLAUSIBLE_STIFFNESS_MN_M3) for value in material.dynamic_stiffnesses_MN_m3]
    values.append(
        ("loss_factor", material.loss_factor, PLAUSIBLE_LOSS_FACTOR.get(material.kind, (0.0001, 1)))
    )
    message = _("%(value)s is not plausible for a %(kind)s material; %(low)s to %(high)s is")
    problems = [
        Problem(
            (name,),
            message % {"value": short(value), "kind": material.kind, "low": short(low), "high": short(high)},
        )
        for name, value, (low, high) in values
        if not low <= value <= high
    ]
    if material.dynamic_stiffnesses_MN_m3 and material.kind != "resilient":
        problems.append(Problem((LISTS[1],), _("applies only to a resilient material")))
    if material.id in MATERIALS and material.generic != material.id:
        problems.append(Problem(("generic",), _("cannot be changed for a built-in material; add a new one")))
    if not material.source and any(getattr(material.origins, name) != "assumed" for name in PROPERTIES):
        problems.append(Problem(("source",), _("is required for a measured or declared value")))
    return problems


def listed(text: str) -> list[float]:
    """A comma may part two numbers or stand before decimals. Where it could do either, that is an error.

    >>> listed("12,5; 15"), listed("20,30,40"), listed("9.5,12.5")
    ([12.5, 15.0], [20.0, 30.0, 40.0], [9.5, 12.5])
    """
    parts = [part for part in re.split(r",?[\s;/|]+", ascii_forms(text).strip(" ,")) if part]
    if len(parts) == 1 and "," in (only := parts[0]):
        pieces = only.split(",")
        if "." in only or (len(pieces) > 2 and all(len(piece) > 1 for piece in pieces[1:])):
            parts = pieces
        elif len(pieces) > 2 or (len(pieces[1]) > 1 and pieces[0] != "0"):
            example = "; ".join(pieces) + (f" or {'.'.join(pieces)}" if len(pieces) == 2 else "")
            raise InputError(
                _("%(text)s is ambiguous; write %(example)s") % {"text": shown(only), "example": example[:80]}
            )
    return [parse_number(part, below_thousand=True) for part in parts]


def material_of(row: Mapping[str, str]) -> Material:
    """Raises `InputError` with a column as each path. An empty number is that of the generic material."""
    data: dict[str, Any] = {
        name: text for name in ("id", "name", "maker", "generic", "source") if (text := row.get(name))
    }
    problems, generic = [], MATERIALS.get(data.get("generic", ""))
    origins = {name: row[column].lower() for column, name in ORIGINS.items() if row.get(column)}
    for name in (*NUMBERS, *LISTS):
        text = row.get(name, "").strip()
        try:
            if name in LISTS:
                data[name] = listed(text)
            elif text:
                data[name] = parse_number(text)
            else:
                data[name], origins[name] = getattr(generic or MATERIALS["clt"], name), "assumed"
        except InputError as error:
            problems.append(Problem((name,), str(error)))
    if problems:
        raise InputError(problems=problems)
    if not data["dynamic_stiffnesses_MN_m3"]:
        origins["dynamic_stiffness_MN_m3"] = "assumed"
    try:
        material = parse(Material, data | {"origins": origins})
    except InputError as error:
        by_origin = {name: column for column, name in ORIGINS.items()}
        columns = [by_origin[str(p.path[1])] if p.path[0] == "origins" else p.path[0] for p in error.problems]
        raise InputError(
            problems=[Problem((c,), p.message) for c, p in zip(columns, error.problems, strict=True)]
        ) from None
    if problems := _implausible(material):
        raise InputError(problems=problems)
    return material
