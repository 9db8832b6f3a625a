"""A build-up's page: its section, layers, spectra and ratings."""

from collections.abc import Iterator
from dataclasses import replace

from acoustics.bands import BANDS
from acoustics.elements.assess import Assessment
from acoustics.elements.layer import Layer
from acoustics.ratings import RATING_NAMES, Quantity
from cltweb.reports import blocks, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.ui import charts, drawings, site_values
from cltweb.ui.numbers import figure, short
from cltweb.ui.symbols import rating_symbol

_STIFFNESS = "dynamic_stiffness_MN_m3"
_ORDERS = {
    "floor": "Floor, from top to bottom",
    "roof": "Roof, from outside to inside",
    "external-wall": "External wall, from outside to inside",
    "wall": "Wall",
}


def _details(layer: Layer) -> Iterator[str]:
    if layer.is_cavity and layer.connection == "none":
        yield "free-standing"
    elif layer.is_cavity and layer.name:
        yield replace(layer, name="").label.lower()
    if layer.glued:
        yield "glued ribs"
    if layer.width_mm:
        yield f"{short(layer.width_mm)} mm wide"
    if layer.spacing_mm:
        yield f"{short(layer.spacing_mm)} mm apart"
    for inner in filter(None, (layer.fill, layer.interlayer)):
        yield f"{short(inner.total_thickness_mm)} mm {inner.label}"
    if layer.ballast_kg_m2:
        yield f"{short(layer.ballast_kg_m2)} kg/m² of ballast"
    if layer.bonded:
        yield "bonded to the next layer"
    if layer.ventilated:
        yield "ventilated"
    if stiffness := layer.properties().get(_STIFFNESS):
        yield f"s' {short(stiffness, 3)} MN/m³, {layer.origin(_STIFFNESS)}"


def _layer(number: int, layer: Layer) -> list[Cell]:
    details = ", ".join(_details(layer))
    name = blocks.stack(layer.label, blocks.text(details, "small")) if details else layer.label
    thickness = f"{layer.count} × " * (layer.count > 1) + short(layer.thickness_mm)
    return [str(number), name, thickness, figure(layer.total_mass_kg_m2, 1)]


def _level(level: float, quantity: Quantity) -> str:
    return figure(level, 1) if quantity.basis == "measured" else site_values.band(level, quantity.sound)


def by_band(quantities: dict[str, Quantity]) -> Block:
    """The spectra as a table with the bands across, which stays on one page."""
    head = ["Hz", *(str(band) if band < 1000 else f"{band / 1000:g}k" for band in BANDS)]
    rows = [
        [symbol, *(_level(level, one) for level in one.spectrum.tolist())]
        for symbol, one in quantities.items()
    ]
    return blocks.stack(blocks.table(head, rows, "l" + "f" * len(BANDS), dense=True))


def _rated(symbol: str, rating: str, quantity: Quantity, result: Assessment, height: int) -> Block:
    curves = charts.rated_curves(symbol, quantity, "Reference curve")
    drawn = plots.spectra(curves, result.marks if quantity.sound == "airborne" else (), height)
    terms = [
        f"{rating_symbol(name)}\u00a0{figure(quantity.ratings[name])}"
        for name in RATING_NAMES[quantity.sound][1:]
        if name not in ("C", "Ctr", "CI") and quantity.ratings[name] is not None
    ]
    chart = blocks.picture(drawn, f"{symbol} by frequency", 84)
    return blocks.stack(
        blocks.rating(rating, quantity), chart, blocks.text(" · ".join(terms), "small"), gap_pt=7
    )


def page(title: str, result: Assessment) -> Iterator[Block]:
    buildup = result.buildup
    if buildup.layers:
        size = f"{short(buildup.thickness_mm)} mm · {figure(buildup.mass_kg_m2)} kg/m²"
        yield blocks.opening("Build-up", title, f"{_ORDERS[buildup.use]} · {size}")
        rows = [_layer(number, layer) for number, layer in enumerate(buildup.layers, 1)]
        width = 300 if any(layer.spacing_mm for layer in buildup.layers) else 240
        section = drawings.section(buildup.layers, width=width, height=200, whole_bay=True)
        drawing = blocks.picture(section, "Section", width / 4)
        yield blocks.columns([drawing, blocks.table(["", "Layer", "mm", "kg/m²"], rows, "lwrr")], [0, 1])
    else:
        yield blocks.opening("Build-up", title, "Known only by its measurement")
    rated = [_rated("R", "Rw", result.R, result, 160)]
    rated.append(_rated("Ln", "Ln,w", result.Ln, result, 160) if result.Ln else blocks.text(""))
    yield blocks.columns(rated)
    yield by_band({"R": result.R} | ({"Ln": result.Ln} if result.Ln else {}))
    yield from blocks.notes("Warnings", result.warnings, warning=True)
    yield from blocks.notes("Assumed", result.assumed)
    yield from blocks.notes("What shapes the curves", result.notes)
    checks = [
        " ".join((f"{check.title}: {check.summary}.", *check.warnings)) for check in result.published_in_range
    ]
    yield from blocks.notes("Cross-checks by published methods", checks)
    if buildup.measured and buildup.measured.source:
        yield from blocks.notes("Source of the measurement", [buildup.measured.source])
