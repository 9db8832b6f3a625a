"""A prediction that may be too good says so, wherever a verdict rests on it."""

import pytest

from acoustics.building.facade import Facade, Opening
from acoustics.design.evaluate import evaluate
from acoustics.design.results import to_json
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured
from acoustics.search.options import for_pair
from tests.designs import CLT, FAILING, FLOOR, GYPSUM, cavity, layer, two_rooms

STUD_WALL = (GYPSUM, cavity(100, "studs", 80), GYPSUM)
WOOD_FIBRE = (layer("render", 7), layer("wood-fibre-board", 160), CLT)
ASPHALT = (layer("mastic-asphalt", 40), *FLOOR[1:])


def doubted(use, layers, measured=None):
    result = assess(Buildup(use=use, layers=layers, measured=measured))
    told = ["too good" in " ".join(texts) for texts in (result.doubts, result.warnings)]
    assert told[0] == told[1]
    return told[0]


@pytest.mark.parametrize("layers", [STUD_WALL, WOOD_FIBRE])
def test_a_kind_that_the_model_overrates_is_doubted_unless_it_was_measured(layers):
    assert (doubted("wall", layers), doubted("wall", layers, Measured(Rw=40))) == (True, False)


def test_slabs_are_doubted_on_an_impact_board_but_not_on_a_terrace():
    slab = layer("paving-slab", 40)
    assert doubted("floor", (slab, *FLOOR[1:]))
    assert not doubted("roof", (slab, layer("eps-board", 200), layer("clt", 140)))


def test_a_frame_that_is_only_implied_is_named_and_makes_the_result_less_sure():
    implied, given = (
        assess(Buildup(use="wall", layers=(GYPSUM, cavity(100, connection, 80), GYPSUM)))
        for connection in ("none", "staggered-studs")
    )
    assert ["frame is assumed" in " ".join(wall.warnings) for wall in (implied, given)] == [True, False]
    assert implied.R.sigma_dB > given.R.sigma_dB


@pytest.mark.parametrize(
    ("below", "warned"), [(FLOOR[1:], True), ((layer("foam-underlay", 5), *FLOOR), False)]
)
def test_a_carpet_needs_something_firm_to_lie_on(below, warned):
    floor = assess(Buildup(use="floor", layers=(layer("carpet", 8), *below)))
    assert ("no surface to walk on" in " ".join(floor.warnings)) == warned


def test_a_test_of_one_sound_leaves_the_other_in_doubt():
    tests = (Measured(Rw=60), Measured(Lnw=50), Measured(Rw=60, Lnw=50))
    assert [doubted("floor", ASPHALT, measured) for measured in tests] == [True, True, False]


def test_a_test_does_not_vouch_for_a_kind_of_layer_that_came_after_it():
    thinner = (layer("mastic-asphalt", 30), *FLOOR[1:])
    tests = [Measured(Rw=60, Lnw=50, layers=tested) for tested in (FLOOR, thinner)]
    assert [doubted("floor", ASPHALT, measured) for measured in tests] == [True, False]


def test_a_published_method_that_gives_much_less_is_named():
    # 300 mm at 500 kg/m³: the floor mass law gives 12.2 lg 150 + 15 = 41.5 dB.
    thick = Buildup(use="floor", layers=(layer("clt", 300, density_kg_m3=500),))
    assert "Dolezal and Kumer gives only Rw 41.5 dB" in assess(thick).doubts[0]
    assert not doubted("floor", thick.layers, Measured(Rw=45))
    assert not doubted("floor", (layer("clt", 140),))


def test_a_pair_repeats_the_doubts_of_its_separating_element():
    doubtful, sound = (evaluate(two_rooms("floor", layers)) for layers in (ASPHALT, FLOOR))
    (doubt,) = doubtful.pair("pair").result.doubts
    assert doubt.startswith("“Separating floor”: For the one asphalt screed")
    assert doubt in to_json(doubtful)["pairs"]["pair"]["warnings"]
    assert sound.pair("pair").result.doubts == ()


def test_side_by_side_the_floor_that_carries_the_steps_counts_too():
    design = two_rooms("wall", [CLT]).with_record(
        "buildups", "slab", Buildup(name="Slab", use="floor", layers=ASPHALT)
    )
    (doubt,) = evaluate(design).pair("pair").result.doubts
    assert doubt.startswith("“Slab”: For the one asphalt screed")


def test_a_facade_repeats_the_doubts_of_its_wall():
    facade = Facade(area_m2=10, wall="between", required_dB=33, openings=(Opening(area_m2=2, Rw=35),))
    design = two_rooms("wall", WOOD_FIBRE).with_record("facades", "north", facade)
    assert "rendered wood fibre" in evaluate(design).facade("north").result.warnings[0]


def test_every_option_for_a_stud_wall_is_offered_with_the_doubt():
    options = for_pair(FAILING["stud wall"], "pair", budget=8000).options
    assert {"stud walls" in " ".join(option.doubts) for option in options} == {True}
