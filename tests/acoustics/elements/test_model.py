"""What must hold for any plausible stack, since a search exploits every hole."""

import dataclasses
import random

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.design.tested import tested_buildups as library
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured, Reference
from acoustics.elements.layer import PROPERTIES
from acoustics.elements.predict import predict, predict_all, predict_layers, predict_variants
from acoustics.materials import MATERIALS
from acoustics.ratings import unrounded, weighted_unrounded
from acoustics.schema import Spectrum
from acoustics.validation import compare, scores
from tests.designs import CLT, FLOOR, GYPSUM, cavity, layer

FIXINGS = [
    "none",
    "studs",
    "battens",
    "resilient-channels",
    "resilient-clips",
    "hangers",
    "resilient-hangers",
]


def any_of(dice, *kinds):
    material = dice.choice([m for m in MATERIALS.values() if m.kind in kinds])
    return layer(material.id, dice.choice(material.thicknesses_mm))


def plausible(seed):
    dice = random.Random(seed)

    def lining():
        depth = dice.choice([30, 50, 100, 200])
        air = cavity(depth, dice.choice(FIXINGS), dice.choice([None, depth]))
        if air.connection != "none":
            air = dataclasses.replace(air, spacing_mm=dice.choice([300, 400, 600]))
        gap = dice.choice([air, any_of(dice, "resilient")])
        return dice.choice([[], [any_of(dice, "board")], [gap, any_of(dice, "board")]])

    core = dice.choice(
        [
            [any_of(dice, "structure")],
            [CLT, cavity(dice.choice([30, 100]), fill=dice.choice([None, 30])), CLT],
            [any_of(dice, "board"), cavity(160, "studs", dice.choice([None, 100])), any_of(dice, "board")],
        ]
    )
    if dice.random() < 0.5:
        return Buildup(use="wall", layers=(*lining()[::-1], *core, *lining()))
    top = [
        any_of(dice, "covering"),
        any_of(dice, "screed"),
        any_of(dice, "resilient"),
        any_of(dice, "ballast"),
    ]
    return Buildup(use="floor", layers=(*top[dice.choice([0, 1, 4]) : dice.choice([3, 4])], *core, *lining()))


STACKS = [plausible(seed) for seed in range(200)]


def ratings(buildup, layers=None):
    element = predict_layers(layers or buildup.layers, buildup.use)
    found = [weighted_unrounded(element.R, "airborne"), unrounded(element.R, "airborne", "Ctr50_5000")]
    if buildup.horizontal:
        found += [weighted_unrounded(element.Ln, "impact"), unrounded(element.Ln, "impact", "CI50_2500")]
    return np.array(found)


def each_layer_replaced(change):
    """How the ratings move, wherever `change` gives other layers for one."""
    moves = [
        ratings(buildup, (*buildup.layers[:index], *new, *buildup.layers[index + 1 :])) - ratings(buildup)
        for buildup in STACKS
        for index, old in enumerate(buildup.layers)
        if (new := change(old))
    ]
    assert len(moves) > 20
    return moves


def test_any_jumble_of_layers_gives_finite_results_and_words():
    dice = random.Random(1)
    for _ in range(300):
        layers = [any_of(dice, "structure", "board", "screed", "ballast", "resilient", "covering")]
        layers += [any_of(dice, *(m.kind for m in MATERIALS.values())) for _ in range(dice.randrange(4))]
        layers += [
            dataclasses.replace(cavity(50, dice.choice(FIXINGS)), ventilated=dice.random() < 0.3)
            for _ in range(dice.randrange(3))
        ]
        dice.shuffle(layers)
        result = assess(Buildup(use=dice.choice(["floor", "roof"]), layers=tuple(layers)))
        assert np.isfinite([result.R.spectrum, result.Ln.spectrum]).all()
        assert "nan" not in " ".join(result.notes + result.warnings + result.assumed).split()


def test_r_is_the_same_from_either_side():
    inside = (CLT, layer("wood-fibre-board", 40), layer("osb", 15), cavity(40, "battens"), CLT)
    for buildup in [*STACKS, Buildup(use="wall", layers=inside)]:
        turned = predict_layers(buildup.layers[::-1], buildup.use)
        assert pytest.approx(predict(buildup).R, abs=0.01) == turned.R


def test_splitting_a_layer_into_touching_halves_changes_little():
    def halves(old):
        if old.thickness_mm < 2:
            return None
        fill = old.fill and halves(old.fill)[0]
        return [dataclasses.replace(old, thickness_mm=old.thickness_mm / 2, fill=fill)] * 2

    assert max(np.abs(move).max() for move in each_layer_replaced(halves)) < 0.5


@pytest.mark.parametrize("name", ["thickness_mm", "spacing_mm", *PROPERTIES])
def test_one_percent_of_any_input_moves_no_rating_by_a_decibel(name):
    def nudged(old):
        value = ({"thickness_mm": old.thickness_mm, "spacing_mm": old.spacing_mm} | old.properties()).get(
            name
        )
        return value and [dataclasses.replace(old, **{name: value * 1.01})]

    assert max(np.abs(move).max() for move in each_layer_replaced(nudged)) < 1


def test_filling_a_cavity_never_lowers_rw_by_more_than_a_decibel():
    def filled(old):
        return (
            old.is_cavity
            and not old.fill
            and [dataclasses.replace(old, fill=layer("mineral-wool", old.thickness_mm))]
        )

    assert min(move[0] for move in each_layer_replaced(filled)) > -1


@pytest.mark.parametrize(
    "better",
    [
        {"studs": "staggered-studs", "battens": "resilient-channels", "hangers": "resilient-hangers"},
        {"studs": "resilient-channels", "battens": "resilient-clips", "resilient-clips": "none"},
        {"studs": "multilayer-studs", "battens": "none", "resilient-hangers": "none"},
    ],
)
def test_a_better_connection_never_lowers_rw_by_more_than_a_decibel(better):
    def improved(old):
        return old.connection in better and [dataclasses.replace(old, connection=better[old.connection])]

    assert min(move[0] for move in each_layer_replaced(improved)) > -1


@pytest.mark.parametrize("material", ["clt", "cavity"])
def test_a_thicker_panel_or_deeper_cavity_never_lowers_rw_by_more_than_a_decibel(material):
    def thicker(old):
        return old.material == material and [dataclasses.replace(old, thickness_mm=old.thickness_mm * 1.3)]

    assert min(move[0] for move in each_layer_replaced(thicker)) > -1


def test_a_batch_gives_the_numbers_of_one_at_a_time():
    batch = predict_all(STACKS)
    for name in ("R", "Ln", "sigma_R_dB"):
        np.testing.assert_allclose(
            getattr(batch, name), [getattr(predict(b), name) for b in STACKS], atol=1e-6
        )
    varied = predict_variants(Buildup(use="floor", layers=FLOOR), {(3, "thickness_mm"): [120, 160]})
    np.testing.assert_allclose(varied.Ln[1], predict_layers(FLOOR, "floor").Ln, atol=1e-6)


def test_prediction_never_reads_the_reference():
    plain = Buildup(use="wall", layers=(CLT,))
    labelled = dataclasses.replace(plain, reference=Reference(ratings={"Rw": 70}))
    assert (predict(labelled).R == predict(plain).R).all()


def test_a_shallow_lining_helps_rw_and_harms_the_bass():
    # The guide, sections 2.5 and 3.4: a dip near 80 Hz.
    wall = Buildup(use="wall", layers=(CLT, cavity(50, "resilient-clips", 50), GYPSUM))
    gain = predict(wall).R - predict_layers([CLT], "wall").R
    assert gain[: BANDS.index(100)].min() < 0 < gain[BANDS.index(500)]
    assert "helps Rw" in assess(wall).notes[0]


def test_the_papers_laboratory_results_are_met_within_the_stated_accuracy():
    found = scores(compare(library()))["all"]
    assert found["Rw"].mean_absolute <= 2.5
    assert abs(found["Rw"].bias) <= 1.5


def test_uncertainty_grows_outside_the_tested_buildups_and_is_told():
    usual, odd = (assess(Buildup(use="wall", layers=(layer("clt", size),))) for size in (100, 600))
    assert odd.R.sigma_dB > 1.4 * usual.R.sigma_dB
    assert ("far outside" in " ".join(odd.warnings), usual.warnings) == (True, ())


def test_a_data_sheet_shifts_the_prediction_and_a_spectrum_replaces_it():
    sheet = assess(Buildup(use="floor", layers=FLOOR, measured=Measured(Rw=61, Lnw=53)))
    assert (sheet.R.weighted, sheet.Ln.weighted, sheet.R.basis) == (61, 53, "measured")
    flat = Spectrum.of(dict.fromkeys(BANDS[3:19], 40))
    tested = assess(Buildup(use="wall", layers=(CLT,), measured=Measured(R=flat)))
    assert (tested.R.weighted, tested.R.ratings["C50_3150"]) == (40, None)


def test_an_assumed_stiffness_is_named_and_a_stated_one_is_not():
    stated = (FLOOR[0], dataclasses.replace(FLOOR[1], dynamic_stiffness_MN_m3=8), *FLOOR[2:])
    told = [
        "s' =" in " ".join(assess(Buildup(use="floor", layers=layers)).assumed) for layers in (FLOOR, stated)
    ]
    assert told == [True, False]


JOIST_TOPS = [
    (layer("laminate", 8), layer("foam-underlay", 3)),
    (layer("dry-screed", 25), layer("mineral-wool-impact-board", 20)),
    (layer("dry-screed", 25), layer("mineral-wool-impact-board", 20), layer("chippings-loose", 40)),
    (layer("cement-screed", 50), layer("mineral-wool-impact-board", 30)),
]


def joist_floor(top, *below):
    return ratings(Buildup(use="floor", layers=(*top, layer("osb", 22), *below)))


@pytest.mark.parametrize("top", JOIST_TOPS)
@pytest.mark.parametrize("ceiling", ["none", "resilient-channels"])
def test_a_joist_floor_gives_the_same_whether_or_not_its_joists_are_named(top, ceiling):
    named = joist_floor(top, cavity(220, "studs", 100), cavity(30, ceiling), GYPSUM)
    assert joist_floor(top, cavity(250, ceiling, 100), GYPSUM) == pytest.approx(named, abs=1)


@pytest.mark.parametrize("top", JOIST_TOPS)
def test_taking_the_ceiling_off_a_joist_floor_does_not_make_it_quieter(top):
    Lnw_open, Lnw_closed = (
        joist_floor(top, cavity(220, "studs", 100), *ceiling)[2] for ceiling in ((), (GYPSUM,))
    )
    assert Lnw_open > Lnw_closed - 1
