"""Published laws as rows for the fit. They steer it where tests are few, and are never scored."""

import math

from acoustics.elements.buildup import Buildup, Reference, Use
from acoustics.elements.layer import Layer
from acoustics.elements.published import dolezal


def _row(law: str, use: Use, layers: tuple[Layer, ...], **ratings: float) -> Buildup:
    reference = Reference(ratings=dict(ratings), group=f"law-{law}", kind="law")
    return Buildup(use=use, layers=layers, reference=reference)


def law_rows() -> list[Buildup]:
    rows = []
    for thickness in (80, 140):
        panel = Layer(material="clt", thickness_mm=thickness)
        rows.append(_row("clt-wall", "wall", (panel,), Rw=dolezal.clt_wall_Rw(panel.total_mass_kg_m2)))
    for thickness in (140, 200, 280):
        panel = Layer(material="clt", thickness_mm=thickness)
        mass = panel.total_mass_kg_m2
        Rw, Lnw = dolezal.clt_floor_Rw(mass), 128 - 22 * math.log10(mass)
        rows.append(_row("clt-floor", "floor", (panel,), Rw=Rw, Lnw=Lnw))
    for material, thicknesses in (
        ("concrete", (70, 100, 140, 200, 280)),
        ("masonry", (90, 115, 175, 240, 365)),
    ):
        for thickness in thicknesses:
            slab = Layer(material=material, thickness_mm=thickness)
            size = math.log10(slab.total_mass_kg_m2)  # ISO 12354-1 and -2, annex B
            ratings = {"Rw": 37.5 * size - 42} | ({"Lnw": 164 - 35 * size} if material == "concrete" else {})
            rows.append(_row(f"{material}-{thickness}", "floor", (slab,), **ratings))
    panel = Layer(material="clt", thickness_mm=100)
    for render_mm, stiffness in ((7, 4), (7, 10), (15, 8), (15, 20)):
        render = Layer(material="render", thickness_mm=render_mm)
        board = Layer(material="mineral-wool-board", thickness_mm=160, dynamic_stiffness_MN_m3=stiffness)
        Rw = dolezal.etics_Rw(panel.total_mass_kg_m2, render.total_mass_kg_m2, stiffness, 0, False)
        rows.append(_row("etics", "external-wall", (render, board, panel), Rw=Rw))
    slab = Layer(material="concrete", thickness_mm=180)
    size = math.log10(slab.total_mass_kg_m2)
    for screed_mm, stiffness in ((50, 30), (50, 10), (70, 6)):
        screed = Layer(material="cement-screed", thickness_mm=screed_mm)
        mat = Layer(material="mineral-wool-impact-board", thickness_mm=30, dynamic_stiffness_MN_m3=stiffness)
        gain = 13 * math.log10(screed.total_mass_kg_m2) - 14.2 * math.log10(stiffness) + 20.8
        rows.append(_row("floating", "floor", (screed, mat, slab), Lnw=164 - 35 * size - gain))
    return rows
