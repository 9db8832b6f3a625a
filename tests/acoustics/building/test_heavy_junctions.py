"""Junctions with concrete, masonry or a composite slab say that their values are assumed."""

import pytest

from acoustics.building.junctions import AT_500_HZ
from acoustics.design.evaluate import evaluate
from acoustics.elements.buildup import Buildup
from tests.designs import CLT, WET, layer, two_rooms

CONCRETE = layer("concrete", 200)


def result_of(design):
    return evaluate(design).pair("pair").result


def assumed(design):
    return [
        text
        for text in result_of(design).warnings
        if "Kij is assumed" in text or "junction is assumed" in text
    ]


@pytest.mark.parametrize(
    ("use", "layers", "words"),
    [
        ("wall", [layer("render", 10), layer("masonry", 240)], "concrete or masonry meets timber"),
        ("floor", [*WET, CONCRETE], "concrete or masonry meets timber"),
        ("floor", [*WET, layer("concrete", 80, bonded=True), CLT], "composite slab"),
    ],
)
def test_a_heavy_element_among_timber_is_warned_of(use, layers, words):
    assert any(words in text for text in assumed(two_rooms(use, layers)))


def test_a_screed_on_timber_is_no_such_junction():
    assert assumed(two_rooms("floor", [*WET, CLT])) == []


def test_like_concrete_elements_meet_as_rigid_junctions():
    design = two_rooms("floor", [CONCRETE])
    for key, use in (("outer", "external-wall"), ("inner", "wall")):
        design = design.with_record("buildups", key, Buildup(use=use, layers=(CONCRETE,)))
    by_flank = [
        [
            round(path.K[AT_500_HZ], 1)
            for path in result_of(design).paths
            if path.index == index and path.K is not None
        ]
        for index in (0, 2)
    ]
    assert by_flank == [[5.7] * 3, [8.7] * 3]  # ISO 12354-1 annex E at equal masses: a T and a cross
    assert "between these heavy elements" in assumed(design)[0]
