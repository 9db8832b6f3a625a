"""The search's moves on joists, boxes, composite slabs, concrete and steel studs: all can be built."""

import dataclasses
import itertools

import pytest

from acoustics.elements.buildup import Buildup
from acoustics.search.anatomy import Anatomy
from acoustics.search.improvements import improvements
from acoustics.search.moves import Freedom, applied, combinations
from acoustics.search.savings import savings
from tests.designs import BOARDING, CLT, FAILING, GYPSUM, JOISTS, RIBS, WET, cavity, layer

OSB, WOOL = layer("osb", 22), layer("mineral-wool", 160)
HUNG = (cavity(70, "resilient-hangers"), cavity(30, "battens"), GYPSUM)
FLOORS = {
    name: design.buildups["between"]
    for name, design in FAILING.items()
    if design.buildups["between"].use == "floor"
} | {
    name: Buildup(use="floor", layers=layers)
    for name, layers in {
        "joists over boarding": (*WET, OSB, JOISTS, BOARDING),
        "open joists with ballast": (*WET, OSB, dataclasses.replace(JOISTS, ballast_kg_m2=60)),
        "joists under a panel": (*WET, CLT, JOISTS),
        "joists under a panel, with a ceiling": (*WET, CLT, dataclasses.replace(JOISTS, fill=WOOL), *HUNG),
        "joists with hangers and battens": (*WET, OSB, JOISTS, *HUNG),
        "panel with hangers and battens": (*WET, CLT, *HUNG),
        "box of panels": (*WET, layer("clt", 60), RIBS, layer("clt", 60)),
        "full box": (*WET, BOARDING, dataclasses.replace(RIBS, fill=WOOL), BOARDING),
        "bonded screed": (layer("cement-screed", 60, bonded=True), CLT),
    }.items()
}


def moves_of(buildup):
    return list(improvements(Anatomy(buildup), Freedom()))


def variants_of(buildup):
    for moves in (moves_of(buildup), list(savings(Anatomy(buildup)))):
        for together in combinations(buildup, moves, 2):
            yield applied(buildup, together).layers


def skeleton(layers):
    return [(one.connection, one.width_mm, one.glued) for one in layers if one.connection == "joists"], [
        (top.material, below.material) for top, below in itertools.pairwise(layers) if top.bonded
    ]


@pytest.mark.parametrize("name", FLOORS)
def test_every_variant_of_a_floor_can_be_built(name):
    floor = FLOORS[name]
    for layers in variants_of(floor):
        assert skeleton(layers) == skeleton(floor.layers)
        assert sum(one.connection.endswith("hangers") for one in layers) <= 1
        for above, one, below in zip((None, *layers), layers, (*layers[1:], None), strict=False):
            if one.glued:
                assert {above, below} <= set(floor.layers) - {*WET}
                assert not below.is_cavity
            if one.fill:
                assert below is not None
            if one.ballast_kg_m2:
                assert below in (None, BOARDING, layer("clt", 60))
                filled = one.fill.thickness_mm if one.fill else 0
                assert one.ballast_kg_m2 / 1.5 + filled <= one.thickness_mm  # chippings of 1500 kg/m³


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("open joists", "add a ceiling: 2 × 12.5 mm fire-rated gypsum board, on resilient channels"),
        ("open joists", "put 120 mm mineral wool between the joists"),
        ("open joists", "make the joists 280 mm deep instead of 220 mm"),
        (
            "joists on battens",
            "fix the boards of the ceiling on 27 mm resilient channels instead of 24 mm battens",
        ),
        ("hollow box", "put 90 kg/m² of loose ballast into the hollow box"),
        ("composite slab", "add 50 mm cement screed floating on"),
        ("concrete slab", "add 50 mm cement screed floating on"),
        ("concrete slab", "make the slab (Concrete) 200 mm instead of 160 mm"),
        ("masonry wall", "on steel studs, over 50 mm of filled cavity"),
        ("steel stud wall", "deepen the studs from 50 to 75 mm"),
    ],
)
def test_a_structure_gets_the_moves_that_a_builder_would_try(name, words):
    assert any(words in move.text for move in moves_of(FAILING[name].buildups["between"]))


def test_ballast_in_a_box_can_be_saved():
    box = Buildup(use="floor", layers=(BOARDING, dataclasses.replace(RIBS, ballast_kg_m2=90), BOARDING))
    assert [applied(box, [move]).layers[1].ballast_kg_m2 for move in savings(Anatomy(box))] == [45, None]
