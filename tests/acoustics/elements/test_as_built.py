"""What must hold for floors, walls and roofs as architects build them, foils and hung ceilings included."""

import dataclasses
import random

import numpy as np
import pytest

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.elements.explain import chain_of
from acoustics.elements.predict import predict_layers
from acoustics.ratings import weighted_unrounded
from tests.designs import BOARDING, CLT, FLOOR, GYPSUM, JOISTS, RIBS, cavity, layer

FOIL, DECK, MAT = layer("membrane", 0.2), layer("osb", 22), FLOOR[1]
CONCRETE, LIGHT_SCREED = layer("concrete", 80, bonded=True), layer("lightweight-screed", 60)
BALLASTED = dataclasses.replace(JOISTS, ballast_kg_m2=80)
HUNG = (cavity(100, "resilient-hangers", 60), GYPSUM)

TOPS = [
    (),
    FLOOR[:2],
    FLOOR[:3],
    (*FLOOR[:2], LIGHT_SCREED),
    (layer("vinyl", 3), LIGHT_SCREED, MAT),
    (layer("dry-screed", 25), layer("wood-fibre-impact-board", 20)),
]
SLABS = [
    (DECK, JOISTS),
    (DECK, BALLASTED),
    (BOARDING, RIBS, BOARDING),
    (CLT, JOISTS),
    (CONCRETE, layer("dowelled-timber", 160)),
    (CONCRETE, DECK, JOISTS),
    (layer("concrete", 180),),
]
CEILINGS = [(), (cavity(30, "battens"), GYPSUM), HUNG, (cavity(60, "hangers"), cavity(30, "battens"), GYPSUM)]
OUTSIDES = [
    (),
    (layer("render", 7), layer("mineral-wool-board", 160)),
    (BOARDING, layer("cavity", 30, connection="battens", ventilated=True), layer("mineral-wool-board", 160)),
]
WALLS = [(CLT,), (layer("masonry", 175),), (GYPSUM, cavity(75, "steel-studs", 60), GYPSUM)]
LININGS = [(), (cavity(40, "battens", 40), GYPSUM), (cavity(10), cavity(50, "steel-studs", 40), GYPSUM)]
TILES = [(layer("roof-tiles", 22), cavity(80, "battens"), layer("wood-fibre-sheathing", 22))]
ROOFS = [(layer("wood-fibre-board", 200), CLT), (JOISTS, DECK)]


def built(seed):
    dice = random.Random(seed)
    floor, wall = ("floor", TOPS, SLABS, CEILINGS), ("external-wall", OUTSIDES, WALLS, LININGS)
    use, *choices = dice.choice([floor, floor, floor, wall, wall, ("roof", TILES, ROOFS, CEILINGS)])
    return use, tuple(layer for options in choices for layer in dice.choice(options))


BUILT = {built(seed) for seed in range(150)}


def quality(layers, use="floor"):
    """Rw, and −Ln,w of a floor: higher is better in both."""
    element = predict_layers(layers, use)
    quiet = -weighted_unrounded(element.Ln, "impact") if use == "floor" else 0
    return np.array([weighted_unrounded(element.R, "airborne"), quiet])


def moves(change):
    found = [
        quality((*layers[:index], *new, *layers[index + 1 :]), use) - quality(layers, use)
        for use, layers in BUILT
        for index, old in enumerate(layers)
        if (new := change(old))
    ]
    assert len(found) > 20
    return np.array(found)


def heavier(old):
    if old.connection == "joists":
        return [dataclasses.replace(old, ballast_kg_m2=(old.ballast_kg_m2 or 0) + 30)]
    solid = old.kind in ("structure", "screed", "ballast")
    return solid and [dataclasses.replace(old, thickness_mm=old.thickness_mm * 1.25)]


def softer(old):
    key = "dynamic_stiffness_MN_m3"
    return old.kind == "resilient" and [dataclasses.replace(old, **{key: 0.6 * old.properties()[key]})]


def better_connected(old):
    better = {"battens": "resilient-channels", "hangers": "resilient-hangers", "resilient-hangers": "none"}
    return old.connection in better and [dataclasses.replace(old, connection=better[old.connection])]


@pytest.mark.parametrize("change", [heavier, softer, better_connected])
def test_an_improvement_never_costs_more_than_a_decibel(change):
    assert moves(change).min() > -1


def test_a_foil_under_any_layer_changes_little():
    assert np.abs(moves(lambda old: old.material != "roof-tiles" and [old, FOIL])).max() < 1


@pytest.mark.parametrize("below", [(), (FOIL,), (GYPSUM,), HUNG])
def test_ballast_between_joists_goes_with_the_deck_and_never_with_a_ceiling(below):
    bare, ballasted = (
        np.array([leaf.mass for leaf in chain_of(Buildup(use="floor", layers=(DECK, ribs, *below))).leaves])
        for ribs in (JOISTS, BALLASTED)
    )
    assert ballasted - bare == pytest.approx([80, 0][: len(bare)])


def test_ballast_under_a_raised_floor_lies_on_the_structure():
    void = layer("cavity", 150, connection="pedestals", ballast_kg_m2=60)
    face = predict_layers((DECK, void, CLT), "floor").first
    assert face.mass_kg_m2 == pytest.approx(47 + 60)


def test_a_screed_floats_on_a_joist_floor_whose_deck_has_a_topping():
    face = predict_layers((*FLOOR[:2], LIGHT_SCREED, DECK, JOISTS), "floor").first
    assert (face.framed, face.lined) == (1, 1)


def test_porous_sheathing_behind_a_ventilated_cladding_insulates_like_the_same_board_as_insulation():
    sheathed, insulated = (
        (*OUTSIDES[2][:2], layer(material, 22), cavity(160, "studs", 160), DECK, GYPSUM)
        for material in ("wood-fibre-sheathing", "wood-fibre-board")
    )
    assert quality(sheathed, "wall") == pytest.approx(quality(insulated, "wall"), abs=2)
    assert quality(sheathed[::-1], "wall") == pytest.approx(quality(sheathed, "wall"))


def test_an_assumed_spacing_holds_for_the_mass_as_for_the_sound():
    assumed, stated = (
        Buildup(use="floor", layers=(DECK, dataclasses.replace(JOISTS, spacing_mm=spacing), GYPSUM))
        for spacing in (None, 400)
    )
    assert assumed.mass_kg_m2 == stated.mass_kg_m2
    assert (quality(assumed.layers) == quality(stated.layers)).all()


@pytest.mark.parametrize(
    ("use", "doubted", "sound", "words"),
    [
        ("floor", (LIGHT_SCREED, MAT, CLT), (*FLOOR[:2], LIGHT_SCREED, CLT), "lightweight screed"),
        ("floor", (DECK, BALLASTED), (DECK, dataclasses.replace(BALLASTED, glued=True), DECK), "Ballast in"),
        (
            "floor",
            (*FLOOR, cavity(50, "resilient-hangers"), GYPSUM),
            (*FLOOR, *HUNG),
            "shallow hung ceiling",
        ),
        (
            "roof",
            (*TILES[0], JOISTS, DECK),
            (*TILES[0][:2], DECK, JOISTS, DECK),
            "porous sheathing",
        ),
        (
            "wall",
            (CLT, GYPSUM, cavity(60, fill=60), GYPSUM, CLT),
            (GYPSUM, CLT, cavity(60, fill=60), CLT, GYPSUM),
            "inside its joint",
        ),
    ],
)
def test_a_kind_that_may_test_worse_is_doubted_and_its_neighbour_is_not(use, doubted, sound, words):
    told = [words in " ".join(assess(Buildup(use=use, layers=layers)).doubts) for layers in (doubted, sound)]
    assert told == [True, False]


def test_the_impact_level_of_roofing_is_called_unrealistic():
    roof = Buildup(use="roof", layers=(layer("sheet-metal", 0.7), cavity(60, "battens"), CLT))
    assert "no surface to walk on" in " ".join(assess(roof).warnings)
