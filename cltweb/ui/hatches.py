"""The hatch of each material in a section, as SVG."""

from acoustics.elements.layer import Layer

INK = "#2b3238"
TIMBER, TIMBER_DARK, GRAIN = "#f0dfbb", "#e5cd9e", "#b8975c"
WOOL, WOOL_LINE = "#fbf5d8", "#b9a34a"
BALLAST, DARK = "#e9e5dc", "#6d747a"

_KIND_FILLS = {
    "structure": TIMBER,
    "board": "#f1f1ee",
    "screed": "#dfe1e1",
    "ballast": BALLAST,
    "resilient": WOOL,
    "fill": WOOL,
    "covering": DARK,
}
_WOODEN = {"osb", "chipboard", "mdf", "plywood", "timber-boarding", "laminate", "parquet", "decking"}
_FOAMS = {"eps-board", "eps-impact-board", "vacuum-panel", "foam-underlay", "composite-foam"}
_DARK = {"rubber", "sheet-metal", "hpl-panel", "mastic-asphalt"}
_MATERIAL_FILLS = {
    "wood-fibre-sheathing": "#e3cfa6",
    "concrete": "#cfd3d4",
    "masonry": "#ecd0c2",
    "vinyl": "#4f7f8c",
    "elastomer-pads": "#fff",
    **dict.fromkeys(_WOODEN, TIMBER_DARK),
    **dict.fromkeys(_DARK, DARK),
    **dict.fromkeys(_FOAMS, "#eef4f6"),
}


def rect(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'fill="{fill}" stroke="{stroke}" stroke-width=".7"/>'
    )


def path(steps: str, stroke: str = INK, width: float = 0.6, extra: str = "") -> str:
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


def loops(top: float, height: float, width: float) -> str:
    """The draughtsman's sign for fibrous insulation."""
    count = max(1, round(width / min(max(height * 0.45, 5), 22)))
    half, rise = width / count / 2, height - 1
    loop = f"c{half * 1.5:.2f} 0 {-half / 2:.2f} {{0:.2f}} {half:.2f} {{0:.2f}}"
    return path(f"M0 {top + height - 0.5:.1f}" + (loop.format(-rise) + loop.format(rise)) * count, WOOL_LINE)


def grains(top: float, height: float, width: float, step: float, size: float) -> str:
    """Rows of dots, each shifted against the last."""
    rows = max(1, round(height / step * 1.3))
    lines = "".join(
        f"M{2 + (row * 0.38 % 1) * step:.1f} {top + (row + 0.5) * height / rows:.1f}H{width - 2}"
        for row in range(rows)
    )
    dashes = f'stroke-dasharray=".1 {step} .1 {step * 0.7:.1f} .1 {step * 1.3:.1f}" stroke-linecap="round"'
    return path(lines, "#8f9496", round(min(size, height / 2), 1), dashes)


def _plies(layer: Layer, top: float, height: float, width: float) -> str:
    count = layer.ply_count
    ply, parts = height / count, []
    for index in range(1, count, 2):
        y = top + index * ply
        joints = "".join(f"M{x} {y:.1f}v{ply:.1f}" for x in range(14 + index % 4 * 6, int(width), 36))
        parts += [rect(0, y, width, ply, TIMBER_DARK, GRAIN), path(joints, GRAIN)]
    return "".join(parts)


def _lamellas(top: float, height: float, width: float) -> str:
    return path("".join(f"M{x} {top:.1f}v{height:.1f}" for x in range(12, int(width), 12)), GRAIN)


def _tiles(top: float, height: float, width: float) -> str:
    """Roof tiles, each with its tail on the head of the next."""
    count = max(2, round(width / 36))
    step, half = width / count, height / 2
    outlines = ""
    for index in range(count):
        run = step * 1.25 if index < count - 1 else step
        outlines += f"M{index * step:.1f} {top:.1f}l{run:.1f} {half:.1f}v{half:.1f}l{-run:.1f} {-half:.1f}z"
    return f'<path d="{outlines}" fill="#d9a184" stroke="{INK}" stroke-width=".6"/>'


def shear_keys(joint: float, reach: float, width: float) -> str:
    """A bonded joint: a heavy line, with crossed screws that `reach` into both layers."""
    size = min(reach, 7)
    cross = f"l{2 * size:.1f} {2 * size:.1f}m0 {-2 * size:.1f}l{-2 * size:.1f} {2 * size:.1f}"
    screws = "".join(f"M{x - size:.1f} {joint - size:.1f}{cross}" for x in range(16, int(width) - 8, 32))
    return path(f"M0 {joint:.1f}H{width}", INK, 1.6) + path(screws, INK, 1)


def _material_hatch(layer: Layer, top: float, height: float, width: float) -> str | None:
    """The hatch of a material that has one of its own."""
    match layer.material:
        case "clt":
            return _plies(layer, top, height, width)
        case "glulam":
            return _lamellas(top, height, width)
        case "dowelled-timber":
            thickness = min(height / 5, 5)
            dowel = rect(0, top + (height - thickness) / 2, width, thickness, "#cfa968", GRAIN)
            return _lamellas(top, height, width) + dowel
        case "wood-fibre-sheathing":
            return grains(top, height, width, 4, 0.9) + loops(top, height, width)
        case "concrete":
            dashed = path(_diagonals(top, height, width, 6), "#7d858a", 0.6, 'stroke-dasharray="3 3"')
            return path(_diagonals(top, height, width, 12), "#7d858a") + dashed
        case "masonry":
            joints = "".join(f"M{x} {top:.1f}v{height:.1f}" for x in range(30, int(width) - 6, 62))
            return path(_diagonals(top, height, width, 6), "#b9836a") + path(joints, "#f6f1ec", 3)
        case "lightweight-screed":
            return path(_diagonals(top, height, width, 16), "#9aa1a5") + grains(top, height, width, 6, 1.6)
        case "elastomer-pads":
            return "".join(rect(width * share - 14, top, 28, height, DARK) for share in (0.25, 0.75))
    return None


def _family_hatch(layer: Layer, top: float, height: float, width: float) -> str:
    """The hatch that a material shares with its like, or else with all of its kind."""
    if layer.material in _DARK or layer.material == "vinyl":
        return ""
    if layer.material in _WOODEN:
        return path(_diagonals(top, height, width, 7), GRAIN)
    if layer.material in _FOAMS:
        crossed = _diagonals(top, height, width, 9) + _diagonals(top, height, width, 9, rising=False)
        return path(crossed, "#a3bcc6", 0.5)
    match layer.kind:
        case "resilient" | "fill":
            return loops(top, height, width)
        case "screed":
            return path(_diagonals(top, height, width, 8), "#9aa1a5")
        case "ballast":
            return grains(top, height, width, 7, 2.8)
        case "board":
            return grains(top, height, width, 5, 0.9)
    return ""


def sheet(layer: Layer, top: float, height: float, width: float) -> str:
    """One sheet of a layer that is no cavity."""
    if layer.material == "roof-tiles":
        return _tiles(top, height, width)
    fill = _MATERIAL_FILLS.get(layer.material, _KIND_FILLS[layer.kind])
    hatch = _material_hatch(layer, top, height, width)
    if hatch is None:
        hatch = _family_hatch(layer, top, height, width)
    return rect(0, top, width, height, fill) + hatch + rect(0, top, width, height, "none", INK)
