"""A prediction that a test may not bear out says so, wherever a verdict rests on it."""

import pytest

from acoustics.building.facade import Facade, Opening
from acoustics.design.evaluate import evaluate
from acoustics.design.results import to_json
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured
from acoustics.elements.layer import Layer
from acoustics.schema import parse
from acoustics.search.options import for_pair
from tests.designs import CLT, FLOOR, GYPSUM, cavity, layer, two_rooms

STUD_WALL = (GYPSUM, cavity(100, "studs", 80), cavity(15, "resilient-channels"), GYPSUM)
JOIST_FLOOR = (layer("osb", 22), cavity(220, "joists", 100), GYPSUM)
WOOD_FIBRE = (layer("render", 7), layer("wood-fibre-board", 200), CLT)
ASPHALT = (layer("mastic-asphalt", 40), *FLOOR[1:])


def doubted(use, layers, measured=None):
    result = assess(Buildup(use=use, layers=layers, measured=measured))
    told = ["may come out worse" in " ".join(texts) for texts in (result.doubts, result.warnings)]
    assert told[0] == told[1]
    return told[0]


@pytest.mark.parametrize("layers", [STUD_WALL, WOOD_FIBRE])
def test_a_kind_that_the_model_overrates_is_doubted_unless_it_was_measured(layers):
    assert (doubted("wall", layers), doubted("wall", layers, Measured(Rw=40))) == (True, False)


def test_kinds_whose_bias_is_corrected_are_not_doubted():
    assert not doubted("wall", (GYPSUM, cavity(100, "studs", 80), GYPSUM))
    assert not doubted("external-wall", (layer("render", 7), layer("mineral-wool-board", 160), CLT))


def test_a_joist_floor_is_doubted_only_with_a_rigid_ceiling():
    hung = (*JOIST_FLOOR[:2], cavity(30, "resilient-channels"), GYPSUM)
    assert (doubted("floor", JOIST_FLOOR), doubted("floor", hung)) == (True, False)


def test_a_carpet_is_doubted_only_where_it_alone_softens_the_steps():
    carpet = layer("carpet", 8)
    assert (doubted("floor", (carpet, FLOOR[-1])), doubted("floor", (carpet, *FLOOR))) == (True, False)


def test_a_file_that_inherited_the_softer_render_board_of_0_2_0_keeps_it_and_is_doubted():
    exported = {"material": "mineral-wool-board", "thickness_mm": 180, "youngs_modulus_GPa": 0.0009}
    exported |= {"dynamic_stiffness_MN_m3": 5, "inherited": ["youngs_modulus_GPa", "dynamic_stiffness_MN_m3"]}
    board = parse(Layer, exported)
    assert board.properties()["dynamic_stiffness_MN_m3"] == pytest.approx(5)
    wall = assess(Buildup(use="external-wall", layers=(layer("render", 7), board, CLT)))
    assert "unusually soft board" in " ".join(wall.doubts)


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
    assert doubt.startswith("“Separating floor”: The one asphalt screed")
    assert doubt in to_json(doubtful)["pairs"]["pair"]["warnings"]
    assert sound.pair("pair").result.doubts == ()


def test_side_by_side_the_floor_that_carries_the_steps_counts_too():
    design = two_rooms("wall", [CLT]).with_record(
        "buildups", "slab", Buildup(name="Slab", use="floor", layers=ASPHALT)
    )
    (doubt,) = evaluate(design).pair("pair").result.doubts
    assert doubt.startswith("“Slab”: The one asphalt screed")


def test_a_facade_repeats_the_doubts_of_its_wall():
    facade = Facade(area_m2=10, wall="between", required_dB=33, openings=(Opening(area_m2=2, Rw=35),))
    design = two_rooms("wall", WOOD_FIBRE).with_record("facades", "north", facade)
    assert "Render on heavy insulation" in evaluate(design).facade("north").result.warnings[0]


def test_an_option_is_offered_with_the_doubts_of_its_own_layers():
    options = for_pair(two_rooms("wall", STUD_WALL, "GB-EAW"), "pair", budget=8000).options
    kept = [
        {"studs", "resilient-channels"}
        <= {one.connection for one in option.design.buildups["between"].layers}
        for option in options
    ]
    assert ["stud walls" in " ".join(option.doubts) for option in options] == kept
    assert any(kept)
