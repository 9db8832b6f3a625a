"""Designs that fail in different ways, for the search's tests and its benchmark."""

from acoustics.building.defaults import default_flanks
from acoustics.building.rooms import Pair, Room
from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer


def layer(material, thickness_mm, **more):
    return Layer(material=material, thickness_mm=thickness_mm, **more)


def cavity(depth, connection="none", fill=None):
    return layer("cavity", depth, connection=connection, fill=fill and layer("mineral-wool", fill))


CLT, GYPSUM = layer("clt", 100), layer("gypsum-board", 12.5)
WET = (layer("cement-screed", 50), layer("eps-impact-board", 20))
BOARDING = layer("timber-boarding", 31)
JOISTS = layer("cavity", 220, connection="joists", width_mm=80, spacing_mm=625)
RIBS = layer("cavity", 178, connection="joists", width_mm=31, spacing_mm=250, glued=True)
FLOOR = (
    layer("cement-screed", 60),
    layer("mineral-wool-impact-board", 30),
    layer("chippings-loose", 80),
    layer("clt", 160),
)


def two_rooms(use, layers, country="AT", **settings):
    """Build-ups "between", "outer", "inner" and "slab", and the pair "pair" with its usual flanks."""
    buildups = {
        "slab": Buildup(name="Slab", use="floor", layers=FLOOR),
        "outer": Buildup(
            name="Outer wall",
            use="external-wall",
            layers=(layer("render", 7), layer("mineral-wool-board", 160), CLT),
        ),
        "inner": Buildup(name="Inner wall", use="wall", layers=(CLT,)),
        "between": Buildup(name=f"Separating {use}", use=use, layers=tuple(layers)),
    }
    arrangement = "stacked" if use == "floor" else "side-by-side"
    flanks = default_flanks(arrangement, "between", buildups)
    pair = Pair(source="a", receiver="b", arrangement=arrangement, separating="between", flanks=flanks)
    rooms = dict.fromkeys("ab", Room(length_m=5, width_m=4, height_m=2.6))
    return Design(country=country, buildups=buildups, rooms=rooms, pairs={"pair": pair}, **settings)


FAILING = {
    "bare floor": two_rooms("floor", [layer("clt", 140)]),
    "screed without ballast": two_rooms("floor", [layer("parquet", 14), *WET, layer("clt", 140)], "DE"),
    "dry floor": two_rooms(
        "floor", [layer("dry-screed", 25), layer("wood-fibre-impact-board", 20), layer("clt", 160)], "FR"
    ),
    "ceiling on battens": two_rooms("floor", [*WET, layer("clt", 160), cavity(40, "battens"), GYPSUM], "SE"),
    "joist floor": two_rooms("floor", [*WET, layer("osb", 22), cavity(220, "studs"), GYPSUM], "CH"),
    "good floor, bare flanks": two_rooms("floor", FLOOR, "FI"),
    "bare wall": two_rooms("wall", [CLT], "IT"),
    "empty double wall": two_rooms("wall", [CLT, cavity(30), CLT]),
    "stud wall": two_rooms("wall", [GYPSUM, cavity(100, "studs"), GYPSUM], "GB-EAW"),
    "terraced houses": two_rooms(
        "wall", [GYPSUM, CLT, cavity(40, fill=40), CLT, GYPSUM], building="terraced"
    ),
    "open joists": two_rooms("floor", [*WET, BOARDING, JOISTS], "IT"),
    "joists on battens": two_rooms(
        "floor", [*WET, layer("osb", 22), JOISTS, cavity(24, "battens"), GYPSUM], "CH"
    ),
    "hollow box": two_rooms("floor", [*WET, BOARDING, RIBS, BOARDING], "DE"),
    "composite slab": two_rooms(
        "floor", [layer("vinyl", 2.5), layer("concrete", 80, bonded=True), layer("clt", 160)], "DE"
    ),
    "concrete slab": two_rooms("floor", [layer("concrete", 160)], "FR"),
    "masonry wall": two_rooms(
        "wall", [layer("render", 10), layer("masonry", 115), layer("render", 10)], "IT"
    ),
    "steel stud wall": two_rooms("wall", [GYPSUM, cavity(50, "steel-studs"), GYPSUM], "GB-EAW"),
}
