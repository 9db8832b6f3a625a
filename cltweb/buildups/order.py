"""The usual order of layers: where a new one belongs, and what cannot be built where it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from acoustics.elements.buildup import Use
from acoustics.elements.layer import Layer
from acoustics.elements.stack import FRAMING
from cltweb.ui.structure import core

_FLOORING = {"parquet", "laminate", "carpet", "vinyl"}
_SURFACES = {*_FLOORING, "roof-tiles", "decking"}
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
    """A warning that a layer cannot be built where it is."""

    layer_index: int
    text: str
    movable: bool  # it has a better place in this build-up


def _depth(layer: Layer, use: Use) -> int | None:
    """How far under the surface a layer usually lies, or None if it goes on the other side."""
    for name in (layer.material, layer.connection, layer.kind):
        for depth, names in enumerate(_OUTER[use]):
            if name in names:
                return depth
    return None


def usual_index(new: Layer, layers: Sequence[Layer], use: Use) -> int:
    """The index at which a new layer belongs."""
    carrying = core(layers, horizontal=use in ("floor", "roof"))
    if (depth := _depth(new, use)) is not None:
        return _index_by_depth(depth, layers[: carrying.start], use)
    if new.kind == "structure" or new.connection == "joists":
        return carrying.stop
    index = len(layers)
    if new.kind not in ("board", "covering"):  # a cavity or insulation goes behind the boards
        while index > carrying.stop and layers[index - 1].kind in ("board", "covering"):
            index -= 1
    return index


def _index_by_depth(depth: int, outer_layers: Sequence[Layer], use: Use) -> int:
    """The index of a new layer among those above or outside the structure."""
    for index in reversed(range(len(outer_layers))):
        other = _depth(outer_layers[index], use)
        # It goes under its like, but a new surface goes on top of the old one.
        if other is not None and (other < depth or 0 < other == depth):
            return index + 1
    return 0


def empty_cavity(layers: Sequence[Layer]) -> int | None:
    """The deepest cavity that a fill could go into."""
    empty = [
        at
        for at, layer in enumerate(layers)
        if layer.is_cavity and not (layer.fill or layer.ventilated or layer.connection == "pedestals")
    ]
    return max(empty, key=lambda at: layers[at].thickness_mm, default=None)


def _is_laid(layer: Layer) -> bool:
    """Whether a layer is held by its weight alone."""
    return layer.material in _FLOORING or layer.kind in ("screed", "ballast")


def _hangs(layers: Sequence[Layer], index: int, carrying: range) -> bool:
    """Whether a laid layer is under the structure. Ballast may lie on a ceiling there."""
    layer = layers[index]
    if not _is_laid(layer) or index < carrying.stop:
        return False
    if layer.kind == "ballast" and index < len(layers) - 1:
        return False
    return any(layers[at].kind == "structure" or layers[at].connection in FRAMING for at in carrying)


def _cover(layers: Sequence[Layer], index: int) -> Layer | None:
    """The first heavy layer above one that should be the surface."""
    if layers[index].material not in _SURFACES:
        return None
    return next((above for above in layers[:index] if above.kind in ("structure", "screed", "ballast")), None)


def remarks(layers: Sequence[Layer], use: Use) -> Iterator[Remark]:
    """Remarks on the layers that nobody would build where they are. The prediction takes them as they are."""
    horizontal = use in ("floor", "roof")
    carrying = core(layers, horizontal=horizontal)
    for index, layer in enumerate(layers):
        if not horizontal:
            if _is_laid(layer):
                text = _("%(layer)s is for floors, and this is a wall.") % {"layer": layer.label}
                yield Remark(index, text, movable=False)
        elif _hangs(layers, index, carrying):
            text = _("%(layer)s hangs under the structure.") % {"layer": layer.label}
            yield Remark(index, text, movable=True)
        elif cover := _cover(layers, index):
            names = {"layer": layer.label, "cover": cover.label}
            yield Remark(index, _("%(layer)s is a surface, but lies under %(cover)s.") % names, movable=True)
