"""Section drawings: a build-up to scale as SVG, with the usual hatches and no text but numbers."""

from collections.abc import Sequence

from acoustics.elements.layer import Layer
from cltweb.ui.numbers import short

INK = "#2b3238"
TIMBER, TIMBER_DARK, GRAIN = "#f0dfbb", "#e5cd9e", "#b8975c"
WOOL, WOOL_LINE = "#fbf5d8", "#b9a34a"

_FILLS = {
    "structure": TIMBER,
    "board": "#f1f1ee",
    "screed": "#dfe1e1",
    "ballast": "#e9e5dc",
    "resilient": WOOL,
    "fill": WOOL,
    "covering": "#6d747a",
    "cavity": "#fff",
}
_WOODEN = {"osb", "chipboard", "mdf", "plywood", "timber-boarding", "laminate", "parquet", "decking"}
_FOAMS = {"eps-board", "eps-impact-board", "vacuum-panel", "foam-underlay", "composite-foam"}
_DARK = {"rubber", "sheet-metal", "hpl-panel", "mastic-asphalt"}


def _rect(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'fill="{fill}" stroke="{stroke}" stroke-width=".7"/>'
    )


def _path(steps: str, stroke: str = INK, width: float = 0.6, extra: str = "") -> str:
    return f'<path d="{steps}" fill="none" stroke="{stroke}" stroke-width="{width}" {extra}/>'


def _diagonals(top: float, height: float, width: float, step: float, *, rising: bool = True) -> str:
    """Lines at 45 degrees, cut off at the layer's edges."""
    lines = []
    for index in range(1, int((width + height) / step) + 1):
        start = index * step - height
        left, right = max(start, 0), min(start + height, width)
        y = top + height - (left - start) if rising else top + left - start
        lines.append(
            f"M{left:.1f} {y:.1f}l{right - left:.1f} {(left - right) if rising else (right - left):.1f}"
        )
    return "".join(lines)


def _loops(top: float, height: float, width: float) -> str:
    """The draughtsman's sign for fibrous insulation."""
    count = max(1, round(width / min(max(height * 0.45, 5), 22)))
    half, rise = width / count / 2, height - 1
    loop = f"c{half * 1.5:.2f} 0 {-half / 2:.2f} {{0:.2f}} {half:.2f} {{0:.2f}}"
    return _path(f"M0 {top + height - 0.5:.1f}" + (loop.format(-rise) + loop.format(rise)) * count, WOOL_LINE)


def _grains(top: float, height: float, width: float, step: float, size: float) -> str:
    """Rows of dots, each shifted against the last."""
    rows = max(1, round(height / step * 1.3))
    lines = "".join(
        f"M{2 + (row * 0.38 % 1) * step:.1f} {top + (row + 0.5) * height / rows:.1f}H{width - 2}"
        for row in range(rows)
    )
    dashes = f'stroke-dasharray=".1 {step} .1 {step * 0.7:.1f} .1 {step * 1.3:.1f}" stroke-linecap="round"'
    return _path(lines, "#8f9496", round(min(size, height / 2), 1), dashes)


def _plies(layer: Layer, top: float, height: float, width: float) -> str:
    count = layer.ply_count
    ply, parts = height / count, []
    for index in range(1, count, 2):
        y = top + index * ply
        joints = "".join(f"M{x} {y:.1f}v{ply:.1f}" for x in range(14 + index % 4 * 6, int(width), 36))
        parts += [_rect(0, y, width, ply, TIMBER_DARK, GRAIN), _path(joints, GRAIN)]
    return "".join(parts)


def _sheet(layer: Layer, top: float, height: float, width: float) -> str:
    material, fill = layer.material, _FILLS[layer.kind]
    if material == "clt":
        hatch = _plies(layer, top, height, width)
    elif material in ("glulam", "dowelled-timber"):
        hatch = _path("".join(f"M{x} {top:.1f}v{height:.1f}" for x in range(12, int(width), 12)), GRAIN)
    elif material in _WOODEN:
        fill, hatch = TIMBER_DARK, _path(_diagonals(top, height, width, 7), GRAIN)
    elif material in _DARK:
        fill, hatch = "#6d747a", ""
    elif material in _FOAMS:
        both = _diagonals(top, height, width, 9) + _diagonals(top, height, width, 9, rising=False)
        fill, hatch = "#eef4f6", _path(both, "#a3bcc6", 0.5)
    elif material == "elastomer-pads":
        fill, hatch = (
            "#fff",
            "".join(_rect(width * at - 14, top, 28, height, "#6d747a") for at in (0.25, 0.75)),
        )
    elif layer.kind in ("resilient", "fill"):
        hatch = _loops(top, height, width)
    elif layer.kind == "screed" or material in ("concrete", "masonry"):
        fill, hatch = _FILLS["screed"], _path(_diagonals(top, height, width, 8), "#9aa1a5")
    elif layer.kind == "ballast":
        hatch = _grains(top, height, width, 7, 2.8)
    else:
        hatch = _grains(top, height, width, 5, 0.9) if layer.kind == "board" else ""
    return _rect(0, top, width, height, fill) + hatch + _rect(0, top, width, height, "none", INK)


def _connector(layer: Layer, x: float, top: float, height: float, scale: float, *, second: bool) -> str:
    kind, stud = layer.connection, min(max(50 * scale, 6), 30)

    def timber(y: float, depth: float) -> str:
        cross = f"M{x - stud / 2:.1f} {y:.1f}l{stud:.1f} {depth:.1f}m0 {-depth:.1f}l{-stud:.1f} {depth:.1f}"
        return _rect(x - stud / 2, y, stud, depth, TIMBER, INK) + _path(cross, GRAIN)

    if kind in ("studs", "joists", "battens"):
        return timber(top, height)
    if kind == "staggered-studs":
        return timber(top + second * height * 0.3, height * 0.7)
    if kind == "multilayer-studs":
        return timber(top, height) + _rect(x - stud / 2, top + height * 0.4, stud, height * 0.2, "#6d747a")
    foot = f"M{x - 8:.1f} {top + height - 1:.1f}h16M{x - 5:.1f} {top + 1:.1f}h10"
    if kind in ("hangers", "pedestals"):
        return _path(f"{foot}M{x:.1f} {top:.1f}v{height:.1f}", INK, 1.2 if kind == "hangers" else 3)
    step = height / 8
    spring = f"M{x:.1f} {top:.1f}v{step * 2:.1f}l4 {step / 2:.1f}" + "".join(
        f"l{side} {step:.1f}" for side in (-8, 8, -8)
    )
    return _path(f"{foot}{spring}l4 {step / 2:.1f}v{step * 2:.1f}", INK, 1.2)


def _cavity(layer: Layer, top: float, height: float, width: float, scale: float) -> str:
    parts = []
    if layer.fill:
        depth = min(layer.fill.total_thickness_mm / layer.thickness_mm, 1) * height
        parts += [
            _rect(0, top + height - depth, width, depth, WOOL),
            _loops(top + height - depth, depth, width),
        ]
    if layer.ventilated:
        parts.append(
            _path(f"M{width / 2 - 12:.1f} {top + height / 2:.1f}h24m-4 -2.5l4 2.5l-4 2.5", "#0d5c75", 1)
        )
    if layer.connection != "none":
        parts += [_connector(layer, width * at, top, height, scale, second=at > 0.5) for at in (0.25, 0.75)]
    return "".join(parts)


def _spread(wanted: list[float], gap: float) -> list[float]:
    """Positions as near to the wanted ones as a least distance allows, none above the first gap."""
    placed: list[float] = []
    for position in wanted:
        placed.append(max(position, placed[-1] + gap if placed else gap / 2))
    return placed


def section(
    layers: Sequence[Layer],
    *,
    width: int = 200,
    height: int = 300,
    scale: float | None = None,
    labels: bool = True,
) -> str:
    """The layers from top to bottom, at `scale` pixels per millimetre or else as large as fits `height`.

    With `labels`, each layer has its number and the whole its thickness. Layers too thin to see are
    drawn one pixel thick. The drawing holds no text of the user's, so it is safe to show as it is.
    """
    total = sum(layer.total_thickness_mm for layer in layers) or 1
    margin, left, right = (8, 20, 32) if labels else (1, 1, 1)
    scale = scale or min((height - 2 * margin) / total, 1.0)
    inner, y = width - left - right, float(margin)
    parts, middles = [], []
    for layer in layers:
        depth, start = max(layer.thickness_mm * scale, 1), y
        for _ in range(layer.count):
            parts.append(
                _cavity(layer, y, depth, inner, scale) if layer.is_cavity else _sheet(layer, y, depth, inner)
            )
            y += depth
        middles.append((start + y) / 2)
    bottom = y + margin
    if labels and layers:
        places = _spread(middles, 13)
        bottom = max(bottom, places[-1] + margin)
        for number, (middle, place) in enumerate(zip(middles, places, strict=True), 1):
            parts.append(_path(f"M{inner} {middle:.1f}h4L{inner + 12} {place:.1f}h2", "#8a9399"))
            parts.append(f'<text x="{inner + 17}" y="{place + 3.6:.1f}">{number}</text>')
        parts.append(_path(f"M-6 {margin}V{y:.1f}M-9 {margin}h6M-9 {y:.1f}h6", "#8a9399"))
        centre = max((margin + y) / 2, 24)
        bottom = max(bottom, 48)
        parts.append(
            f'<text transform="translate(-10 {centre:.1f}) rotate(-90)" text-anchor="middle">'
            f"{short(total, 4)} mm</text>"
        )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-left} 0 {width} {bottom:.0f}" width="{width}" '
        f'height="{bottom:.0f}" role="img" aria-label="Section, {short(total, 4)} mm thick" font-size="10.5" '
        f'font-family="Inter, sans-serif" fill="#59636c">{"".join(parts)}</svg>'
    )
