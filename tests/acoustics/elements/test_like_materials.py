"""Two materials with the same properties in the same place give the same result."""

import dataclasses
import random

import numpy as np
import pytest

from acoustics.elements.element import Face
from acoustics.elements.predict import predict_layers
from tests.acoustics.elements.test_model import STACKS
from tests.designs import CLT, GYPSUM, cavity, layer

SLABS = ["concrete", "cement-screed", "anhydrite-screed", "mastic-asphalt", "masonry", "lightweight-screed"]
LIKE = [
    SLABS,
    ["gypsum-board", "fire-gypsum-board", "gypsum-fibre-board", "cement-board", "dry-screed", "chipboard"],
    ["osb", "plywood"],
    ["laminate", "parquet", "carpet", "tiles", "vinyl"],
    ["chippings-loose", "chippings-cement-bound", "gravel"],
    ["mineral-wool-impact-board", "wood-fibre-impact-board", "mineral-wool-board", "hemp-board"],
    ["eps-impact-board", "eps-board", "rubber", "foam-underlay"],
]
MAT = layer("mineral-wool-impact-board", 30)
JOISTS = (layer("osb", 22), cavity(220, "studs", 100), GYPSUM)


def numbers(layers, use):
    element = predict_layers(layers, use)
    faces = [
        getattr(face, f.name) for face in (element.first, element.last) for f in dataclasses.fields(Face)
    ]
    return np.hstack([element.R, element.Ln, element.double, element.sigma_R_dB, *faces])


def renamed(layers, index, material):
    old = layers[index]
    return (*layers[:index], layer(material, old.thickness_mm, **old.properties()), *layers[index + 1 :])


def test_renaming_a_layer_of_a_random_stack_changes_nothing():
    dice, tried = random.Random(2), 0
    for buildup in STACKS:
        for index, old in enumerate(buildup.layers):
            names = next((names for names in LIKE if old.material in names), None)
            if names and old.kind != "structure":
                tried += 1
                other = renamed(buildup.layers, index, dice.choice(names))
                np.testing.assert_allclose(
                    numbers(other, buildup.use), numbers(buildup.layers, buildup.use), atol=1e-6
                )
    assert tried > 300


@pytest.mark.parametrize("base", [(CLT,), JOISTS, (layer("concrete", 200),)])
@pytest.mark.parametrize("bed", [(), (MAT,), (cavity(80, "pedestals"),), (cavity(50, "battens"), MAT)])
def test_a_slab_is_a_topping_by_its_place(bed, base):
    layers = (layer("cement-screed", 60), *bed, *base)
    for name in SLABS:
        np.testing.assert_allclose(numbers(renamed(layers, 0, name), "floor"), numbers(layers, "floor"))


@pytest.mark.parametrize("name", ["eps-impact-board", "rubber", "wood-fibre-board"])
@pytest.mark.parametrize("top", [layer("cement-screed", 60), layer("dry-screed", 25)])
def test_open_pores_do_not_count_under_a_floating_floor(top, name):
    layers = (top, MAT, CLT)
    np.testing.assert_allclose(numbers(renamed(layers, 1, name), "floor"), numbers(layers, "floor"))
