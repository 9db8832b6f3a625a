"""A build-up's page: its section, layers, spectra and ratings."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.bands import BANDS
from acoustics.elements.assess import Assessment
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.ratings import RATING_NAMES, Quantity
from cltweb.reports import blocks, plots, specification
from cltweb.reports.blocks import Block, Cell
from cltweb.ui import charts, drawings, site_values
from cltweb.ui.numbers import figure, short
from cltweb.ui.symbols import rating_symbol


def _starred(value: str, is_assumed: bool) -> str:
    return f"{value}*" if is_assumed else value


def _layer(number: int, layer: Layer) -> list[Cell]:
    details = ", ".join(specification.fixings(layer))
    name = blocks.stack(layer.label, blocks.text(details, "small")) if details else layer.label
    thickness = short(layer.thickness_mm)
    if layer.count > 1:
        thickness = f"{layer.count} × {thickness}"
    stiffness, assumed = specification.stiffness(layer)
    mass = _starred(figure(layer.total_mass_kg_m2 or None, 1), specification.mass_is_assumed(layer))
    return [str(number), name, thickness, mass, _starred(short(stiffness, 3), assumed) if stiffness else ""]


def layers(buildup: Buildup) -> Block:
    """The section, beside the list of its layers."""
    rows = [_layer(number, layer) for number, layer in enumerate(buildup.layers, 1)]
    section = drawings.section(buildup.layers, width=270, height=165, whole_bay=True)
    table = blocks.table(["", _("Layer"), "mm", "kg/m²", "s', MN/m³"], rows, "lwrrr")
    return blocks.columns([blocks.picture(section, _("Section"), 66), table], [0, 1])


def outline(buildup: Buildup) -> str:
    if not buildup.layers:
        return _("Known only by its measurement")
    order = {
        "floor": _("Floor, from top to bottom"),
        "roof": _("Roof, from outside to inside"),
        "external-wall": _("External wall, from outside to inside"),
        "wall": _("Wall"),
    }[buildup.use]
    return f"{order} · {short(buildup.thickness_mm)} mm · {figure(buildup.mass_kg_m2)} kg/m²"


def ratings_in_short(result: Assessment) -> Iterator[str]:
    for symbol, quantity in (
        ("Rw", result.R),
        ("Ln,w", result.Ln if result.buildup.use == "floor" else None),
    ):
        if quantity:
            _label, value, _terms, sure = site_values.large(symbol, quantity)
            yield f"{symbol} {value} {sure}"


def by_frequency(symbol: str) -> str:
    return _("%(symbol)s by frequency") % {"symbol": symbol}


def _level(level: float, quantity: Quantity) -> str:
    return figure(level, 1) if quantity.basis == "measured" else site_values.band(level, quantity.sound)


def by_band(quantities: dict[str, Quantity]) -> Block:
    """The spectra as a table with the bands across, which stays on one page."""
    head = ["Hz", *(str(band) if band < 1000 else f"{short(band / 1000)}k" for band in BANDS)]
    rows = [
        [symbol, *(_level(level, quantity) for level in quantity.spectrum.tolist())]
        for symbol, quantity in quantities.items()
    ]
    return blocks.stack(blocks.table(head, rows, "l" + "f" * len(BANDS), dense=True))


def _rated(symbol: str, rating: str, quantity: Quantity, result: Assessment, height: int) -> Block:
    curves = charts.rated_curves(symbol, quantity, _("Reference curve"))
    drawn = plots.spectra(curves, result.marks if quantity.sound == "airborne" else (), height)
    terms = [
        f"{rating_symbol(name)}\u00a0{figure(quantity.ratings[name])}"
        for name in RATING_NAMES[quantity.sound][1:]
        if name not in ("C", "Ctr", "CI") and quantity.ratings[name] is not None
    ]
    chart = blocks.picture(drawn, by_frequency(symbol), 84)
    return blocks.stack(
        blocks.rating(rating, quantity), chart, blocks.text(" · ".join(terms), "small"), gap_pt=7
    )


def page(title: str, result: Assessment) -> Iterator[Block]:
    buildup = result.buildup
    yield blocks.opening(_("Build-up"), title, outline(buildup))
    if buildup.layers:
        yield layers(buildup)
        yield blocks.text(_("A value marked * is assumed."), "small")
    rated = [_rated("R", "Rw", result.R, result, 160)]
    rated.append(_rated("Ln", "Ln,w", result.Ln, result, 160) if result.Ln else blocks.text(""))
    yield blocks.columns(rated)
    yield by_band({"R": result.R} | ({"Ln": result.Ln} if result.Ln else {}))
    yield from blocks.notes(_("Warnings"), result.warnings, warning=True)
    yield from blocks.notes(_("Assumed"), result.assumed)
    yield from blocks.notes(_("What shapes the curves"), result.notes)
    checks = [
        " ".join((f"{check.title}: {check.summary}.", *check.warnings)) for check in result.published_in_range
    ]
    yield from blocks.notes(_("Cross-checks by published methods"), checks)
    if buildup.measured and buildup.measured.source:
        yield from blocks.notes(_("Source of the measurement"), [buildup.measured.source])
