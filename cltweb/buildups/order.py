"""The usual order of layers: where a new one belongs, and what cannot be built where it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from acoustics.elements.buildup import Use
from acoustics.elements.layer import Layer
from acoustics.elements.stack import FRAMING
from cltweb.ui.structure import core

_FLOORING = {"parquet", "laminate", "carpet", "vinyl"}
_DECKS = {"osb", "chipboard", "plywood", "mdf", "timber-boarding"}
_IMPACT_BOARDS = {"mineral-wool-impact-board", "wood-fibre-impact-board", "eps-impact-board"}

# What goes above or outside the structure, from the surface inwards, by material, connection or kind.
_OUTER: dict[Use, tuple[set[str], ...]] = {
    "floor": (
        {"covering"},
        {"foam-underlay"},
        {"screed"},
        {"pedestals", "membrane"},
        {*_IMPACT_BOARDS, "elastomer-pads", "rubber", "composite-foam"},
        {"resilient", "lightweight-screed"},
        {"ballast"},
        {*_DECKS, "concrete"},
    ),
    "roof": (
        {"covering", "paving-slab", "sheet-metal"},
        {"pedestals"},
        {"ballast", "screed"},
        {"membrane"},
        {"resilient", "wood-fibre-sheathing"},
        {*_DECKS, "concrete"},
    ),
    "external-wall": (
        {"render", "hpl-panel", "sheet-metal", "timber-boarding", "cement-board", "roof-tiles"},
        {"membrane"},
        {"resilient", "wood-fibre-sheathing"},
    ),
    "wall": (),
}


class Remark(NamedTuple):
    at: int
    text: str
    movable: bool  # it has a better place in this build-up


def _depth(layer: Layer, use: Use) -> int | None:
    """How far under the surface a layer usually lies, or None if it goes on the other side."""
    for name in (layer.material, layer.connection, layer.kind):
        for depth, names in enumerate(_OUTER[use]):
            if name in names:
                return depth
    return None


def place(new: Layer, layers: Sequence[Layer], use: Use) -> int:
    """The index at which a new layer belongs."""
    carrying = core(layers, horizontal=use in ("floor", "roof"))
    if (depth := _depth(new, use)) is not None:
        at = carrying.start
        for index in reversed(range(carrying.start)):
            other = _depth(layers[index], use)
            # It goes under its like, but a new surface goes on top of the old one.
            if other is not None and (other < depth or 0 < other == depth):
                break
            at = index
        return at
    if new.kind == "structure" or new.connection == "joists":
        return carrying.stop
    at = len(layers)
    if new.kind not in ("board", "covering"):  # a cavity or insulation goes behind the boards
        while at > carrying.stop and layers[at - 1].kind in ("board", "covering"):
            at -= 1
    return at


def empty_cavity(layers: Sequence[Layer]) -> int | None:
    """The deepest cavity that a fill could go into."""
    empty = [
        at
        for at, layer in enumerate(layers)
        if layer.is_cavity and not (layer.fill or layer.ventilated or layer.connection == "pedestals")
    ]
    return max(empty, key=lambda at: layers[at].thickness_mm, default=None)


def remarks(layers: Sequence[Layer], use: Use) -> Iterator[Remark]:
    """The layers that nobody would build where they are. The prediction takes them as they stand."""
    horizontal = use in ("floor", "roof")
    carrying = core(layers, horizontal=horizontal)
    is_carried = any(layers[at].kind == "structure" or layers[at].connection in FRAMING for at in carrying)
    for at, layer in enumerate(layers):
        laid = layer.material in _FLOORING or layer.kind in ("screed", "ballast")
        cover = next((one for one in layers[:at] if one.kind in ("structure", "screed", "ballast")), None)
        names = {"layer": layer.label, "cover": cover and cover.label}
        if laid and not horizontal:
            yield Remark(at, _("%(layer)s is for floors, and this is a wall.") % names, False)
        elif (
            laid and is_carried and at >= carrying.stop and (layer.kind != "ballast" or at == len(layers) - 1)
        ):
            yield Remark(at, _("%(layer)s hangs under the structure.") % names, True)
        elif cover and horizontal and layer.material in {*_FLOORING, "roof-tiles", "decking"}:
            yield Remark(at, _("%(layer)s is a surface, but lies under %(cover)s.") % names, True)
