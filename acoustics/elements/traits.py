"""What a design file cannot state about a material. The model knows a material by this and its numbers alone.

So two materials with the same traits and the same stated properties give the same result.
"""

from typing import Literal, NamedTuple

from acoustics.materials import KINDS

# panel: solid timber. slab: cast or laid in place. sheet: any other layer that is part of a leaf.
# coat: spread on what lies behind it. foil: limp. grains: a bed. mat: a spring over the whole area.
# tiles: small pieces that overlap.
# pads: springs with air between them. fill: carries nothing.
Form = Literal["panel", "slab", "sheet", "coat", "tiles", "foil", "grains", "mat", "pads", "fill", "cavity"]


class Traits(NamedTuple):
    form: Form
    grain: float = 1.0  # bending stiffness across the grain over that along it (assumed)
    crossed: bool = False  # plies at right angles add to that
    open_pores: bool = False
    open_joints: bool = False


_OF_KIND: dict[str, Traits] = {
    "structure": Traits("slab"),
    "screed": Traits("slab"),
    "board": Traits("sheet"),
    "covering": Traits("sheet"),
    "ballast": Traits("grains"),
    "resilient": Traits("mat"),
    "fill": Traits("fill", open_pores=True),
    "cavity": Traits("cavity"),
}
_POROUS = Traits("mat", open_pores=True)

TRAITS: dict[str, Traits] = {name: _OF_KIND[kind] for name, kind in KINDS.items()} | {
    "clt": Traits("panel", grain=0.06, crossed=True),
    "glulam": Traits("panel", grain=0.06),
    "dowelled-timber": Traits("panel", grain=0.03),
    "roof-tiles": Traits("tiles"),
    "osb": Traits("sheet", grain=0.5),
    "plywood": Traits("sheet", grain=0.5),
    "timber-boarding": Traits("sheet", grain=0.1),
    "decking": Traits("sheet", grain=0.06, open_joints=True),
    "paving-slab": Traits("slab", open_joints=True),
    "wood-fibre-sheathing": Traits("sheet", open_pores=True),
    "dry-screed": Traits("sheet"),
    "render": Traits("coat"),
    "membrane": Traits("foil"),
    "elastomer-pads": Traits("pads"),
    "mineral-wool-impact-board": _POROUS,
    "wood-fibre-impact-board": _POROUS,
    "mineral-wool-board": _POROUS,
    "wood-fibre-board": _POROUS,
    "hemp-board": _POROUS,
    "composite-foam": _POROUS,
}
