"""Published laws as rows for the fit. They steer it where tests are few, and are never scored."""

import itertools
import math
from collections.abc import Iterator

from acoustics.elements.buildup import Buildup, Reference, Use
from acoustics.elements.layer import Layer
from acoustics.elements.published import dolezal
from acoustics.materials import MATERIALS


def _row(law: str, use: Use, layers: tuple[Layer, ...], kind: str = "law", **ratings: float) -> Buildup:
    reference = Reference(ratings=dict(ratings), group=f"law-{law}", kind=kind)
    return Buildup(use=use, layers=layers, reference=reference)


def _bare_clt() -> Iterator[Buildup]:
    """The mass laws of Dolezal and Kumer, and the rule of thumb Ln,w = 128 − 22 lg m'."""
    for thickness in (80, 140):
        panel = Layer(material="clt", thickness_mm=thickness)
        yield _row("clt-wall", "wall", (panel,), Rw=dolezal.clt_wall_Rw(panel.total_mass_kg_m2))
    for thickness in (140, 200, 280):
        panel = Layer(material="clt", thickness_mm=thickness)
        mass = panel.total_mass_kg_m2
        yield _row(
            "clt-floor", "floor", (panel,), Rw=dolezal.clt_floor_Rw(mass), Lnw=128 - 22 * math.log10(mass)
        )


def _heavy() -> Iterator[Buildup]:
    """ISO 12354-1 and -2, annex B: Rw = 37.5 lg m' − 42 from 150 kg/m², and Ln,w = 164 − 35 lg m'."""
    for material, mass in itertools.product(("concrete", "masonry"), (150, 170, 200, 270, 350, 450, 650)):
        slab = Layer(material=material, thickness_mm=1000 * mass / MATERIALS[material].density_kg_m3)
        ratings = {"Rw": 37.5 * math.log10(mass) - 42}
        if material == "concrete":
            ratings["Lnw"] = 164 - 35 * math.log10(mass)
        yield _row(f"{material}-{mass}", "floor", (slab,), "standard", **ratings)


def _rendered() -> Iterator[Buildup]:
    """The formula of Dolezal and Kumer for rendered insulation."""
    panel = Layer(material="clt", thickness_mm=100)
    for render_mm, stiffness in ((7, 4), (7, 10), (15, 8), (15, 20)):
        render = Layer(material="render", thickness_mm=render_mm)
        board = Layer(material="mineral-wool-board", thickness_mm=160, dynamic_stiffness_MN_m3=stiffness)
        Rw = dolezal.etics_Rw(panel.total_mass_kg_m2, render.total_mass_kg_m2, stiffness, 0, False)
        yield _row("etics", "external-wall", (render, board, panel), Rw=Rw)


def _floating_on_concrete() -> Iterator[Buildup]:
    """ISO 12354-2 annex C: ΔLw = 13 lg m' − 14.2 lg s' + 20.8."""
    slab = Layer(material="concrete", thickness_mm=180)
    for screed_mm, stiffness in ((50, 30), (50, 10), (70, 6)):
        screed = Layer(material="cement-screed", thickness_mm=screed_mm)
        mat = Layer(material="mineral-wool-impact-board", thickness_mm=30, dynamic_stiffness_MN_m3=stiffness)
        gain = 13 * math.log10(screed.total_mass_kg_m2) - 14.2 * math.log10(stiffness) + 20.8
        yield _row(
            "floating", "floor", (screed, mat, slab), Lnw=164 - 35 * math.log10(slab.total_mass_kg_m2) - gain
        )


def law_rows() -> list[Buildup]:
    return [*_bare_clt(), *_heavy(), *_rendered(), *_floating_on_concrete()]
