"""Which column of a maker's spreadsheet holds what: a guess from its headings, and the user's choice."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from acoustics.files.tables import Rows
from acoustics.materials import MATERIALS
from cltweb.catalogue import search
from cltweb.catalogue.search import folded

MAX_KINDS = 100
_ROWS_SEARCHED_FOR_HEADINGS = 50


class Meaning(NamedTuple):
    """A column's values, times `factor`, are those of `column` of the export, given in `unit`."""

    label: Any
    column: str
    unit: str = ""
    factor: float = 1


MEANINGS = {
    "name": Meaning(_("Name"), "name"),
    "maker": Meaning(_("Maker"), "maker"),
    "generic": Meaning(_("Kind of product"), "generic"),
    "thicknesses_mm": Meaning(_("Thickness, mm"), "thicknesses_mm", "mm"),
    "thicknesses_cm": Meaning(_("Thickness, cm"), "thicknesses_mm", "cm", 10),
    "density_kg_m3": Meaning(_("Density, kg/m³"), "density_kg_m3", "kg/m3"),
    "density_g_cm3": Meaning(_("Density, g/cm³"), "density_kg_m3", "g/cm3", 1000),
    "mass_kg_m2": Meaning(_("Mass, kg/m²"), "mass_kg_m2", "kg/m2"),
    "dynamic_stiffnesses_MN_m3": Meaning(
        _("Dynamic stiffness s′, MN/m³"), "dynamic_stiffnesses_MN_m3", "MN/m3"
    ),
    "youngs_modulus_GPa": Meaning(_("Young’s modulus, GPa"), "youngs_modulus_GPa", "GPa"),
    "youngs_modulus_MPa": Meaning(_("Young’s modulus, N/mm²"), "youngs_modulus_GPa", "N/mm2|MPa", 0.001),
    "loss_factor": Meaning(_("Loss factor"), "loss_factor"),
    "source": Meaning(_("Source"), "source"),
    "id": Meaning(_("Id in this catalogue"), "id"),
    "density_is": Meaning(_("Origin of the density"), "density_is"),
    "youngs_modulus_is": Meaning(_("Origin of the modulus"), "youngs_modulus_is"),
    "loss_factor_is": Meaning(_("Origin of the loss factor"), "loss_factor_is"),
    "dynamic_stiffness_is": Meaning(_("Origin of the stiffness"), "dynamic_stiffness_is"),
    "retired": Meaning(_("Retired"), "retired"),
}
# Searched for in folded headings; the first that fits is taken. A quantity in another unit matches none.
_OTHER_UNIT = r"\b(in|inch|inches|ft|lb|lbs|pcf|psi|psf|kn|kpa|m)\b(?! ?(mm|cm|kg|mn|n|gpa|mpa)\b)"
_THICKNESS = r"thick|dicke|starke|epaisseur|spessore|^[dt] (mm|cm)$"
_MODULUS = r"modul|young|^e (gpa|mpa|n mm2)$"
_HEADINGS = [
    ("", r"price|preis|pallet|palette|paket|\bpack|toleran|\bnr\b|\bno\b|number|nummer|\bean\b|shear|schub"),
    ("dynamic_stiffnesses_MN_m3", r"\bmn m3\b|^(dyn\w* (stiffness|steifigkeit)( s)?|s)$"),
    ("mass_kg_m2", r"^(?!.*(load|last)).*\bkg (m2|qm)\b"),
    ("density_g_cm3", r"\b(g cm3|kg dm3)\b"),
    ("density_kg_m3", r"\bkg m3\b|^(density|rohdichte|dichte|raumgewicht)$"),
    ("youngs_modulus_GPa", rf"(?=.*({_MODULUS})).*\b(gpa|kn mm2)\b"),
    ("youngs_modulus_MPa", rf"(?=.*({_MODULUS})).*\b(mpa|n mm2|mn m2)\b"),
    ("", _OTHER_UNIT),
    ("thicknesses_cm", rf"(?=.*({_THICKNESS})).*\bcm\b"),
    ("thicknesses_mm", _THICKNESS),
    ("loss_factor", r"loss factor|verlustfaktor"),
    ("maker", r"maker|manufacturer|hersteller|brand$|^marke|fabricant|supplier|lieferant"),
    (
        "generic",
        r"^(generic|material|werkstoff|baustoff|kind|art)$|categor|kategorie|gruppe|group|\w ?type?$",
    ),
    ("source", r"source|quelle|data ?sheet|datenblatt|prufbericht|test report"),
    ("name", r"name|produ[ck]t|produit|bezeichnung|artikel|article|item|designation|^type?$"),
]


def meaning_of(heading: str) -> str:
    """The key in `MEANINGS` that a heading suggests, if any.

    >>> [meaning_of(text) for text in ("Dicke [cm]", "s' (MN/m³)", "Preis €/m²", "Thickness (in)")]
    ['thicknesses_cm', 'dynamic_stiffnesses_MN_m3', '', '']
    """
    text = folded(heading[:200])
    if own := next((name for name in MEANINGS if folded(name) == text), None):
        return own
    return next((name for name, pattern in _HEADINGS if re.search(pattern, text)), "")


def _is_of_units(row: list[str]) -> bool:
    return any(re.fullmatch(r"mm|cm|(kg|g|mn|n) ?c?m+[23]|[gm]pa", folded(cell)) for cell in row)


def find_top(rows: Rows) -> int:
    """The row with the most headings that are known; failing any, the first of the fullest."""

    def likeness(index: int) -> tuple[int, int]:
        texts = [cell for cell in headings_at(rows, index)[0] if re.search(r"[^\W\d]", cell)]
        is_title = sum(map(bool, rows[index])) < 2 or _is_of_units(rows[index])
        return (0, 0) if is_title else (len({meaning_of(cell) for cell in texts} - {""}), len(texts))

    return max(range(min(len(rows), _ROWS_SEARCHED_FOR_HEADINGS)), key=likeness)


def headings_at(rows: Rows, top: int) -> tuple[list[str], int]:
    """The headings, with their units if those stand in the next row, and the index of the first product."""
    if rows[top + 1 : top + 2] and _is_of_units(rows[top + 1]):
        return [
            f"{name} {unit}".strip() for name, unit in zip(rows[top], rows[top + 1], strict=True)
        ], top + 2
    return rows[top], top + 1


@dataclass
class Matching:
    """How a table is read. `maker`, `generic` and `source` stand in where no column gives them."""

    top: int
    meanings: list[str]  # for each column, one of `MEANINGS` or nothing
    maker: str = ""
    generic: str = ""
    source: str = ""
    origin: str = "declared"
    generics: dict[str, str] = field(default_factory=dict)  # by kind of product, or else by name

    @property
    def kind_column(self) -> int | None:
        return next(
            (self.meanings.index(name) for name in ("generic", "name") if name in self.meanings), None
        )


def _guessed_meanings(headings: list[str]) -> list[str]:
    """Each column's meaning. Of two for one thing the first is taken, and a density before a mass."""
    guesses, taken = list(map(meaning_of, headings)), {""}
    if any(name.startswith("density_") and name != "density_is" for name in guesses):
        taken.add("mass_kg_m2")
    if "name" not in guesses and "id" not in guesses and "generic" in guesses:
        guesses[guesses.index("generic")] = "name"
    if "generic" not in map(folded, headings) and "name" in guesses:
        taken.add("id")  # a maker's own number
    found = []
    for name in guesses:
        column = MEANINGS[name].column if name else ""
        found.append("" if column in taken else name)
        taken.add(column)
    return found


def chosen(rows: Rows, posted: Mapping[str, Any], source: str) -> Matching:
    """What the preview's form says, and a guess for whatever it has not asked yet."""
    numbers = map(str, range(1, len(rows) + 1))
    top = int(posted["top"]) - 1 if posted.get("top", "") in numbers else find_top(rows)
    headings, first = headings_at(rows, top)
    meanings = _guessed_meanings(headings)
    if posted.get("matched_top") == str(top + 1):
        meanings = [
            name if (name := posted.get(f"column-{i}")) in MEANINGS else "" for i in range(len(headings))
        ]
    matching = Matching(
        top,
        meanings,
        posted.get("maker", "").strip(),
        posted.get("generic", ""),
        posted.get("source", source).strip(),
        posted.get("origin", "declared"),
    )
    if (column := matching.kind_column) is not None:
        matching.generics = _chosen_generics(rows[first:], column, posted)
    return matching


def _chosen_generics(rows: Rows, column: int, posted: Mapping[str, Any]) -> dict[str, str]:
    """The generic material of each kind of product in a column; none if there are too many to ask about."""
    texts = (" ".join(row[column].split()) for row in rows if sum(map(bool, row)) > 1)
    kinds = [kind for kind in dict.fromkeys(texts) if kind and kind not in MATERIALS]
    if len(kinds) > MAX_KINDS:
        return {}
    answered = {posted.get(f"kind-{i}"): posted.get(f"generic-{i}", "") for i in range(MAX_KINDS)}
    guesses = search.generics_named_in(kinds)
    return {kind: answered.get(kind, guesses[kind]) for kind in kinds}
