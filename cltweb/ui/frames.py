"""A cavity in a section, as SVG: its fill and ballast, and its joists, studs, battens or hangers."""

from acoustics.elements.layer import Layer
from cltweb.ui.hatches import BALLAST, DARK, GRAIN, INK, TIMBER, WOOL, grains, loops, path, rect

# Both are only for drawing what a layer does not state.
_WIDTH_MM, _BALLAST_KG_M3 = 50, 1500
_CARRIED_MM = 30  # the depth of a batten or channel under hangers


def bay_mm(layer: Layer) -> float:
    """The width that shows two of a cavity's members, with a margin."""
    return 1.1 * (layer.member_spacing_mm + (layer.width_mm or _WIDTH_MM))


def member_centres(layer: Layer, width: float, scale: float) -> list[float]:
    """The members' centres: at their spacing where two fit in, else two drawn closer, or only one."""
    step = layer.member_spacing_mm * scale
    bays = min(int((width + 0.5 - bay_mm(layer) * scale + step) / step), int(width / 4))
    if bays < 1:
        return [width * 0.22, width * 0.78] if (layer.width_mm or 0) * scale <= width * 0.44 else [width / 2]
    step = max(step, 4)
    return [(width - bays * step) / 2 + index * step for index in range(bays + 1)]


def _timber(x: float, top: float, breadth: float, depth: float) -> str:
    cross = f"l{breadth:.1f} {depth:.1f}m0 {-depth:.1f}l{-breadth:.1f} {depth:.1f}"
    left = x - breadth / 2
    return rect(left, top, breadth, depth, TIMBER, INK) + path(f"M{left:.1f} {top:.1f}{cross}", GRAIN)


def _steel_stud(x: float, top: float, flange: float, depth: float) -> str:
    """A steel stud's section: a C with lips."""
    lip, web = min(depth / 6, 5), max(depth - 2.4, 0)
    start = f"M{x + flange / 2:.1f} {top + 1.2 + lip:.1f}"
    return path(f"{start}v{-lip:.1f}h{-flange:.1f}v{web:.1f}h{flange:.1f}v{-lip:.1f}", INK, 1.4)


def _rod(x: float, top: float, height: float, *, sprung: bool) -> str:
    if not sprung:
        return f"M{x - 5:.1f} {top + 1:.1f}h10m-5 -1v{height:.1f}"
    step = height / 8
    coils = "".join(f"l{side} {step:.1f}" for side in (-8, 8, -8))
    lead = f"M{x - 5:.1f} {top + 1:.1f}h10m-5 -1v{step * 2:.1f}l4 {step / 2:.1f}"
    return f"{lead}{coils}l4 {step / 2:.1f}v{step * 2:.1f}"


def _hanger(layer: Layer, x: float, top: float, height: float, breadth: float, scale: float) -> str:
    """A hanger, with the batten that it carries if that has a width, and else with a channel."""
    depth = min(_CARRIED_MM * scale, height / 2)
    rod = path(_rod(x, top, height - depth, sprung=layer.connection != "hangers"), INK, 1.2)
    if layer.width_mm:
        return rod + _timber(x, top + height - depth, breadth, depth)
    side = max(depth - 1, 0)
    channel = f"M{x:.1f} {top + height - depth:.1f}h{-breadth / 2:.1f}v{side:.1f}h{breadth:.1f}v{-side:.1f}z"
    return rod + path(channel, INK, 1.2)


def _member(layer: Layer, x: float, top: float, height: float, scale: float, *, second: bool) -> str:
    kind = layer.connection
    breadth = max(layer.width_mm * scale, 2) if layer.width_mm else min(max(_WIDTH_MM * scale, 6), 30)
    if kind in ("studs", "joists", "battens"):
        ends = "".join(f"M{x - breadth / 2:.1f} {y:.1f}h{breadth:.1f}" for y in (top, top + height))
        return _timber(x, top, breadth, height) + (path(ends, INK, 2.4) if layer.glued else "")
    if kind == "staggered-studs":
        offset = height * 0.3 if second else 0
        return _timber(x, top + offset, breadth, height * 0.7)
    if kind == "multilayer-studs":
        interlayer = rect(x - breadth / 2, top + height * 0.4, breadth, height * 0.2, DARK)
        return _timber(x, top, breadth, height) + interlayer
    if kind == "steel-studs":
        return _steel_stud(x, top, breadth, height)
    if kind in ("hangers", "resilient-hangers"):
        return _hanger(layer, x, top, height, breadth, scale)
    foot = f"M{x - 8:.1f} {top + height - 1:.1f}h16"
    rigid = kind == "pedestals"
    return path(foot + _rod(x, top, height, sprung=not rigid), INK, 3 if rigid else 1.2)


def cavity(layer: Layer, top: float, height: float, width: float, scale: float) -> str:
    """A cavity with its members. Ballast lies at the bottom, and the fill on that."""
    parts, floor = [], top + height
    if layer.ballast_kg_m2:
        depth = min(layer.ballast_kg_m2 / _BALLAST_KG_M3 * 1000 / layer.thickness_mm, 1) * height
        floor -= depth
        parts += [rect(0, floor, width, depth, BALLAST), grains(floor, depth, width, 7, 2.8)]
    if layer.fill and floor - top > 1:
        depth = min(layer.fill.total_thickness_mm / layer.thickness_mm * height, floor - top)
        parts += [rect(0, floor - depth, width, depth, WOOL), loops(floor - depth, depth, width)]
    if layer.ventilated:
        arrow = f"M{width / 2 - 12:.1f} {top + height / 2:.1f}h24m-4 -2.5l4 2.5l-4 2.5"
        parts.append(path(arrow, "#0d5c75", 1))
    if layer.connection != "none":
        parts += [
            _member(layer, x, top, height, scale, second=index % 2 == 1)
            for index, x in enumerate(member_centres(layer, width, scale))
        ]
    return "".join(parts)
