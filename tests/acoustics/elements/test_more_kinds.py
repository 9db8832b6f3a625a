"""Joists, boxes, steel studs, composite slabs, concrete, masonry and tiled roofs."""

import dataclasses
import math
import random

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured
from acoustics.elements.explain import chain_of
from acoustics.elements.predict import predict_all, predict_layers, predict_variants
from acoustics.elements.uncertainty import sigma_by_band
from acoustics.materials import MATERIALS
from acoustics.ratings import weighted, weighted_unrounded
from acoustics.schema import InputError, Spectrum, parse
from tests.designs import CLT, FLOOR, GYPSUM, cavity, layer

SKIN = layer("plywood", 27)


def joists(depth=220, **more):
    return layer("cavity", depth, **{"connection": "joists", "spacing_mm": 600, "width_mm": 80} | more)


def Rw(*layers, use="wall"):
    return weighted_unrounded(predict_layers(layers, use).R, "airborne")


def quality(layers):
    """Rw and −Ln,w of a floor: higher is better in both."""
    element = predict_layers(layers, "floor")
    return np.array([weighted_unrounded(element.R, "airborne"), -weighted_unrounded(element.Ln, "impact")])


def test_joists_of_a_stated_width_and_ballast_count_in_the_mass():
    joists = layer("cavity", 240, connection="joists", spacing_mm=625, width_mm=80, ballast_kg_m2=50)
    floor = Buildup(use="floor", layers=(layer("osb", 22), joists))
    assert floor.mass_kg_m2 == pytest.approx(0.022 * 600 + 0.24 * 0.08 / 0.625 * 470 + 50)


@pytest.mark.parametrize(
    ("given", "place", "cause"),
    [
        ({"material": "cavity", "width_mm": 400, "spacing_mm": 400}, "width_mm", "less than the spacing"),
        ({"material": "cavity", "ballast_kg_m2": 300}, "ballast_kg_m2", "at most 250 kg/m²"),
        ({"material": "cavity", "bonded": True}, "bonded", "does not apply to a cavity"),
        ({"material": "clt", "glued": True}, "glued", "only to a cavity"),
        ({"material": "clt", "width_mm": 60}, "width_mm", "only to a cavity"),
        ({"material": "clt", "ballast_kg_m2": 60}, "ballast_kg_m2", "only to a cavity"),
    ],
)
def test_an_impossible_field_is_refused_with_its_place(given, place, cause):
    with pytest.raises(InputError) as refused:
        parse(Buildup, {"use": "floor", "layers": [{"thickness_mm": 100} | given]})
    (problem,) = refused.value.problems
    assert problem.path == ("layers", 0, place)
    assert cause in problem.message


@pytest.mark.parametrize("mass", [160, 200, 280, 400, 550, 700])
@pytest.mark.parametrize(("material", "density"), [("concrete", 2400), ("masonry", 1800), ("masonry", 1000)])
def test_concrete_and_masonry_follow_the_mass_laws_of_iso_12354(material, density, mass):
    slab = predict_layers([layer(material, 1000 * mass / density, density_kg_m3=density)], "floor")
    assert weighted(slab.R, "airborne") == pytest.approx(37.5 * math.log10(mass) - 42, abs=2)
    if material == "concrete":
        assert weighted(slab.Ln, "impact") == pytest.approx(164 - 35 * math.log10(mass), abs=2)


def test_a_bond_gives_the_stiffness_of_steiners_theorem():
    def stiffness(*layers):
        return chain_of(Buildup(use="floor", layers=layers)).leaves[0].bending_stiffness

    # Two equal plates give 2 h³ apart and (2 h)³ as one. Their moduli differ too much to count as one layer.
    upper, lower = layer("concrete", 100), layer("concrete", 100, density_kg_m3=4800)
    assert stiffness(dataclasses.replace(upper, bonded=True), lower) / stiffness(
        upper, lower
    ) == pytest.approx(4, rel=0.01)


def test_a_glued_box_is_one_timber_leaf_with_the_mass_of_all_its_parts():
    box = Buildup(use="floor", layers=(SKIN, joists(160, glued=True, ballast_kg_m2=50), SKIN))
    face = assess(box).element.first
    assert (face.solid_timber, face.framed, face.mass_kg_m2) == (1, 0, pytest.approx(box.mass_kg_m2))


def test_a_bond_or_glue_that_cannot_act_is_named():
    bonded = (layer("cement-screed", 60, bonded=True), *FLOOR[1:])
    glued = (SKIN, joists(glued=True))
    told = [" ".join(assess(Buildup(use="floor", layers=layers)).warnings) for layers in (bonded, glued)]
    assert ("counts as loose" in told[0], "count as screwed" in told[1]) == (True, True)


def test_open_joists_are_a_structure_and_no_cavity_at_the_surface():
    floor = assess(Buildup(use="floor", layers=(*FLOOR[:3], SKIN, joists())))
    assert (floor.element.first.framed, floor.warnings) == (1, ())


def test_steel_studs_lie_between_timber_studs_and_none():
    timber, steel, free = (
        Rw(GYPSUM, cavity(100, kind, 80), GYPSUM) for kind in ("studs", "steel-studs", "none")
    )
    assert timber + 2 < steel < free


def test_timber_studs_without_a_spacing_take_the_worse_of_the_usual_two():
    walls = [
        Rw(GYPSUM, dataclasses.replace(cavity(100, "studs", 80), spacing_mm=spacing), GYPSUM)
        for spacing in (None, 400, 600)
    ]
    assert walls[0] == walls[1] < walls[2]


def test_a_loose_board_in_a_joint_lies_between_a_spring_under_load_and_a_filled_cavity():
    board = layer("mineral-wool-impact-board", 30)
    assert Rw(CLT, board, CLT, use="floor") < Rw(CLT, board, CLT) < Rw(CLT, cavity(30, fill=30), CLT)


def test_tiles_gain_more_than_a_light_cladding_but_less_than_a_sealed_slab():
    below = (layer("wood-fibre-sheathing", 22), cavity(200, "studs", 200), CLT)
    battens = cavity(60, "battens")
    vented = dataclasses.replace(battens, ventilated=True)
    light, tiled = (Rw(top, vented, *below, use="roof") for top in (SKIN, layer("roof-tiles", 20)))
    assert light + 3 < tiled
    assert Rw(layer("roof-tiles", 20), battens, *below, use="roof") == tiled  # they never lie airtight


def any_floor(seed):
    dice = random.Random(seed)
    top = dice.choice(
        [(), FLOOR[:2], FLOOR[:3], (layer("vinyl", 3), layer("lightweight-screed", 60), FLOOR[1])]
    )
    ceiling = dice.choice([(), (cavity(80, "resilient-hangers", 60), GYPSUM)])
    ribs = joists(dice.choice([160, 240]), ballast_kg_m2=dice.choice([0, 40]))
    core = dice.choice(
        [
            (SKIN, ribs),
            (SKIN, dataclasses.replace(ribs, glued=True), SKIN),
            (layer("concrete", 80, bonded=True), layer("dowelled-timber", dice.choice([120, 200]))),
            (layer("concrete", dice.choice([140, 220])),),
        ]
    )
    return (*top, *core, *ceiling)


FLOORS = [any_floor(seed) for seed in range(80)]


def moves(change):
    found = [
        quality((*layers[:index], *new, *layers[index + 1 :])) - quality(layers)
        for layers in FLOORS
        for index, old in enumerate(layers)
        if (new := change(old))
    ]
    assert len(found) > 20
    return np.array(found)


def test_ballast_in_a_cavity_or_a_thicker_slab_never_makes_a_floor_worse():
    def heavier(old):
        if old.connection == "joists":
            return [dataclasses.replace(old, ballast_kg_m2=old.ballast_kg_m2 + 30)]
        return old.kind == "structure" and [dataclasses.replace(old, thickness_mm=old.thickness_mm * 1.25)]

    assert moves(heavier).min() > -0.5


def test_a_little_more_width_or_ballast_moves_no_rating_by_much():
    def nudged(old):
        wider = old.width_mm and {"width_mm": old.width_mm * 1.01, "ballast_kg_m2": old.ballast_kg_m2 + 0.1}
        return wider and [dataclasses.replace(old, **wider)]

    assert 0 < np.abs(moves(nudged)).max() < 0.2


def test_splitting_a_layer_of_a_box_or_a_composite_slab_changes_little():
    def halves(old):
        ballast = old.ballast_kg_m2 and old.ballast_kg_m2 / 2
        half = dataclasses.replace(old, thickness_mm=old.thickness_mm / 2, ballast_kg_m2=ballast)
        return not old.fill and [half, half]

    assert np.abs(moves(halves)).max() < 0.5


def test_a_batch_of_these_kinds_gives_the_numbers_of_one_at_a_time():
    batch = predict_all([Buildup(use="floor", layers=layers) for layers in FLOORS])
    np.testing.assert_allclose(batch.Ln, [predict_layers(layers, "floor").Ln for layers in FLOORS], atol=1e-6)
    open_joists = Buildup(use="floor", layers=(SKIN, joists()))
    varied = predict_variants(open_joists, {(1, "width_mm"): [60, 120], (1, "ballast_kg_m2"): [0, 30]})
    wide = predict_layers((SKIN, joists(width_mm=120, ballast_kg_m2=30)), "floor")
    np.testing.assert_allclose(varied.R[1], wide.R, atol=1e-6)


def test_any_jumble_with_the_new_fields_gives_finite_results():
    dice, materials = random.Random(3), list(MATERIALS.values())
    for _ in range(200):
        chosen = [MATERIALS["osb"], *dice.sample(materials, 3)]
        layers = [layer(m.id, dice.choice(m.thicknesses_mm), bonded=dice.random() < 0.3) for m in chosen]
        layers += [joists(glued=dice.random() < 0.5, ballast_kg_m2=20) for _ in range(dice.randrange(3))]
        dice.shuffle(layers)
        result = assess(Buildup(use=dice.choice(["floor", "roof"]), layers=tuple(layers)))
        assert np.isfinite([result.R.spectrum, result.Ln.spectrum]).all()
        assert "nan" not in " ".join(result.notes + result.warnings).split()


def test_a_predicted_band_is_less_sure_than_its_rating_but_a_measured_one_is_not():
    predicted = assess(Buildup(use="wall", layers=(CLT,))).R
    by_band = sigma_by_band(predicted)
    assert by_band[BANDS.index(50)] > by_band[BANDS.index(160)] >= predicted.sigma_dB
    tested = assess(Buildup(use="wall", measured=Measured(R=Spectrum.of(dict.fromkeys(BANDS, 40))))).R
    assert set(sigma_by_band(tested)) == {tested.sigma_dB}
