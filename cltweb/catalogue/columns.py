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


def _out_of_range(material: Material) -> list[Problem]:
    values = [(name, getattr(material, name), limits) for name, limits in PLAUSIBLE[material.kind].items()]
    values += [(LISTS[0], value, THICKNESS_RANGE_MM[material.kind]) for value in material.thicknesses_mm]
    values += [(LISTS[1], value, PLAUSIBLE_STIFFNESS_MN_M3) for value in material.dynamic_stiffnesses_MN_m3]
    values.append(
        ("loss_factor", material.loss_factor, PLAUSIBLE_LOSS_FACTOR.get(material.kind, (0.0001, 1)))
    )
    message = _("%(value)s is not plausible for a %(kind)s material; %(low)s to %(high)s is")
    return [
        Problem(
            (name,),
            message % {"value": short(value), "kind": material.kind, "low": short(low), "high": short(high)},
        )
        for name, value, (low, high) in values
        if not low <= value <= high
    ]


def _implausible(material: Material) -> list[Problem]:
    problems = _out_of_range(material)
    if material.dynamic_stiffnesses_MN_m3 and material.kind != "resilient":
        problems.append(Problem((LISTS[1],), _("applies only to a resilient material")))
    if material.id in MATERIALS and material.generic != material.id:
        problems.append(Problem(("generic",), _("cannot be changed for a built-in material; add a new one")))
    if not material.source and any(getattr(material.origins, name) != "assumed" for name in PROPERTIES):
        problems.append(Problem(("source",), _("is required for a measured or declared value")))
    return problems


def listed(text: str) -> list[float]:
    """The numbers of a list. Where a comma could part two or stand before decimals, that is an error.

    >>> listed("12,5; 15"), listed("20,30,40"), listed("9.5,12.5")
    ([12.5, 15.0], [20.0, 30.0, 40.0], [9.5, 12.5])
    """
    parts = [part for part in re.split(r",?[\s;/|]+", ascii_forms(text).strip(" ,")) if part]
    if len(parts) == 1 and "," in parts[0]:
        parts = _split_at_commas(parts[0])
    return [parse_number(part, below_thousand=True) for part in parts]


def _split_at_commas(text: str) -> list[str]:
    """The numbers of a text without spaces: one, if its comma stands before decimals."""
    pieces = text.split(",")
    if "." in text or (len(pieces) > 2 and all(len(piece) > 1 for piece in pieces[1:])):
        return pieces
    if len(pieces) == 2 and (len(pieces[1]) <= 1 or pieces[0] == "0"):
        return [text]
    example = "; ".join(pieces)
    if len(pieces) == 2:
        example += f" or {'.'.join(pieces)}"
    raise InputError(
        _("%(text)s is ambiguous; write %(example)s") % {"text": shown(text), "example": example[:80]}
    )


def _material_data(row: Mapping[str, str]) -> dict[str, Any]:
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
    return data | {"origins": origins}


def _at_its_column(problem: Problem) -> Problem:
    if problem.path[0] == "origins":
        column_of = {name: column for column, name in ORIGINS.items()}
        return Problem((column_of[str(problem.path[1])],), problem.message)
    return Problem(problem.path[:1], problem.message)


def material_of(row: Mapping[str, str]) -> Material:
    """The material of a row, in which an empty number is the generic material's.

    Raises `InputError` with a column as each path.
    """
    data = _material_data(row)
    try:
        material = parse(Material, data)
    except InputError as error:
        raise InputError(problems=[_at_its_column(problem) for problem in error.problems]) from None
    if problems := _implausible(material):
        raise InputError(problems=problems)
    return material
