"""Junctions with concrete, masonry or a composite slab say that their values are assumed."""

import pytest

from acoustics.building.junctions import AT_500_HZ
from acoustics.design.evaluate import evaluate
from acoustics.elements.buildup import Buildup
from tests.designs import CLT, GYPSUM, JOISTS, WET, cavity, layer, two_rooms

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


def corner_K(layers):
    """Of the path Df at the first flank."""
    result = result_of(two_rooms("floor", layers))
    return next(path.K[AT_500_HZ] for path in result.paths if path.path == "Df")


@pytest.mark.parametrize("bonded", [True, False])
def test_a_composite_slab_meets_timber_as_concrete_of_its_mass_does(bonded):
    composite = corner_K([*WET, layer("concrete", 140, bonded=bonded), CLT])
    assert composite == pytest.approx(corner_K([*WET, layer("concrete", 140 + 47 / 2.4)]), abs=0.1)
    assert composite < corner_K([*WET, CLT]) - 3


@pytest.mark.parametrize(
    "base", [[layer("clt", 160)], [layer("osb", 22), JOISTS, cavity(60, "resilient-hangers"), GYPSUM]]
)
def test_a_concrete_topping_of_any_depth_leaves_a_pair_no_worse_by_more_than_a_decibel(base):
    plain = result_of(two_rooms("floor", [*WET, *base]))
    for depth in (30, 45, 60, 80, 120):
        topped = result_of(two_rooms("floor", [*WET, layer("concrete", depth, bonded=True), *base]))
        assert topped.R_apparent.weighted >= plain.R_apparent.weighted - 1
        assert topped.Ln_apparent.weighted <= plain.Ln_apparent.weighted + 1


def test_a_light_levelling_screed_leaves_the_junction_that_of_timber():
    levelled = corner_K([*WET, layer("lightweight-screed", 80), CLT])
    assert levelled == pytest.approx(corner_K([*WET, CLT]), abs=0.01)


@pytest.mark.parametrize(
    ("structure", "source"),
    [
        ([CLT], "ISO 12354-1 annex F"),
        ([CONCRETE], "assumed for concrete or masonry"),
        ([layer("concrete", 80, bonded=True), CLT], "assumed for concrete or masonry"),
        ([layer("osb", 22), JOISTS], "assumed for studs or joists"),
    ],
)
def test_only_a_junction_of_solid_timber_names_the_table_as_its_source(structure, source):
    assert result_of(two_rooms("floor", [*WET, *structure])).junction_source(0) == source
