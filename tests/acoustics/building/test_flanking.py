"""Expected values are worked by hand from the junction table and Speranza's equations."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.bands import BANDS, decibels, energy
from acoustics.building.batches import stack, take
from acoustics.building.defaults import default_flanks
from acoustics.building.flanking import evaluate_pair, evaluate_pairs
from acoustics.building.geometry import check_pair, layout
from acoustics.building.in_situ import site_loss_factor
from acoustics.building.junctions import edge_of
from acoustics.building.paths import faces, flank_paths, screed_edge_base
from acoustics.building.rooms import Flank, Pair, Room
from acoustics.elements.buildup import Buildup
from acoustics.elements.predict import predict, predict_all
from acoustics.ratings import weighted
from acoustics.schema import InputError, parse

AT_500, AT_5000 = BANDS.index(500), BANDS.index(5000)


def layer(material, thickness_mm, **more):
    return {"material": material, "thickness_mm": thickness_mm, **more}


def buildup(use, *layers):
    return parse(Buildup, {"use": use, "layers": layers})


def flat(use, **levels):
    return parse(
        Buildup, {"use": use, "measured": {k: dict.fromkeys(map(str, BANDS), v) for k, v in levels.items()}}
    )


PANEL, SLAB = layer("clt", 100, mass_kg_m2=50), layer("clt", 200, mass_kg_m2=100)
GAP = layer("cavity", 60, fill=layer("mineral-wool", 50))
BOARD, SCREED = layer("gypsum-board", 12.5), layer("cement-screed", 60)
MAT = layer("mineral-wool-impact-board", 30)
BUILDUPS = {
    "wall": buildup("wall", PANEL),
    "lined": buildup("external-wall", PANEL, GAP, BOARD),
    "double": buildup("wall", PANEL, GAP, PANEL),
    "studs": buildup("wall", BOARD, GAP | {"connection": "studs"}, BOARD),
    "slab": buildup("floor", SLAB),
    "floor": buildup("floor", SCREED, MAT, SLAB),
    "ceiled": buildup("floor", SCREED, MAT, SLAB, GAP | {"connection": "resilient-hangers"}, BOARD),
    "concrete": buildup("floor", layer("concrete", 210, mass_kg_m2=500)),
    "flat wall": flat("wall", R=40),
    "flat floor": flat("floor", R=50, Ln=70),
}
ROOM = Room(length_m=5, width_m=4, height_m=2.5)
ROOMS = {"a": ROOM, "b": ROOM, "large": Room(length_m=7, width_m=4, height_m=2.5)}


def pair_of(separating, *flanks, **more):
    arrangement = "stacked" if BUILDUPS[separating].horizontal else "side-by-side"
    fields = {"source": "a", "receiver": "b", "arrangement": arrangement, "separating": separating}
    flanks = [
        flank if isinstance(flank, Flank) else {"buildup": "wall", "length_m": 4} | flank for flank in flanks
    ]
    return parse(Pair, fields | {"flanks": flanks} | more)


def result_of(separating, *flanks, **more):
    pair = pair_of(separating, *flanks, **more)
    check_pair(pair, ROOMS, BUILDUPS)
    return evaluate_pair(pair, ROOMS, BUILDUPS)


def paths_of(separating, **flank):
    return {path.path: path for path in result_of(separating, flank).paths}


def K_of(separating, band=AT_500, **flank):
    paths = paths_of(separating, **flank)
    return [paths[name].K[band] for name in ("Ff", "Fd", "Df")]


def warned(result, words):
    return any(words in warning for warning in result.warnings)


FLOOR = {"buildup": "floor", "position": "floor"}


@pytest.mark.parametrize(
    ("separating", "flank", "at_500", "at_5000"),
    [
        ("floor", {"junction": "T", "through": "separating"}, (22, 15), (25.3, 18.3)),
        ("floor", {"junction": "X", "through": "separating"}, (23, 18), (26.3, 21.3)),
        ("slab", {"junction": "X", "through": "flank"}, (13.01, 18), (9.71, 21.3)),  # M = lg 2
        ("floor", {"junction": "T", "through": "flank"}, (8, 14), (8, 14)),
        ("wall", {"junction": "T", "through": "none"}, (15, 14), (15, 14)),
        ("wall", FLOOR | {"junction": "T", "through": "flank"}, (3, 14), (3, 14)),
        ("wall", FLOOR | {"buildup": "slab", "through": "none"}, (8.99, 14), (8.99, 14)),  # M = −lg 2
    ],
)
def test_every_junction_of_the_table_has_its_values_and_no_warning(separating, flank, at_500, at_5000):
    for band, (straight, corner) in ((AT_500, at_500), (AT_5000, at_5000)):
        assert K_of(separating, band, **flank) == pytest.approx([straight, corner, corner], abs=0.01)
    assert not warned(result_of(separating, flank), "cautious")


@pytest.mark.parametrize(
    ("separating", "flank", "gains"),
    [
        ("floor", {"through": "separating", "bearing": "above"}, (5, 5, 0)),
        ("floor", {"through": "separating", "bearing": "below"}, (5, 0, 5)),
        ("floor", {"through": "separating", "bearing": "both"}, (10, 5, 5)),
        ("floor", {"through": "flank", "bearing": "both"}, (0, 5, 5)),
        ("wall", FLOOR | {"through": "flank", "bearing": "above"}, (0, 5, 5)),
        ("wall", FLOOR | {"through": "flank", "bearing": "below"}, (0, 0, 0)),
        ("wall", FLOOR | {"through": "flank", "bearing": "below", "position": "ceiling"}, (0, 5, 5)),
        ("wall", FLOOR | {"through": "separating", "bearing": "below"}, (10, 5, 5)),
    ],
)
def test_a_strip_adds_5_dB_to_each_path_that_crosses_it(separating, flank, gains):
    without = K_of(separating, **flank | {"bearing": "none"})
    assert np.subtract(K_of(separating, **flank), without) == pytest.approx(gains)
    assert warned(result_of(separating, flank), "gains nothing") == (gains == (0, 0, 0))


@pytest.mark.parametrize("junction", ["T", "X"])
@pytest.mark.parametrize("separating", ["floor", "wall", "double"])
def test_a_junction_that_is_not_described_is_no_better_than_any_that_is(junction, separating):
    unknown = result_of(separating, {"junction": junction})
    assert warned(unknown, "not stated what runs through")
    for through in ("separating", "flank", "none"):
        known = result_of(separating, {"junction": junction, "through": through})
        assert unknown.R_apparent.weighted <= known.R_apparent.weighted


def test_a_cross_with_every_panel_cut_takes_the_values_of_a_T_and_says_so():
    assert K_of("floor", junction="X", through="none") == pytest.approx([15, 14, 14])
    assert warned(result_of("floor", {"junction": "X", "through": "none"}), "no values are published")


def test_a_concrete_flank_is_capped_by_the_rigid_junction():
    flank = {"buildup": "concrete", "position": "floor", "through": "flank"}
    # M = −1: 5.7 − 14.1 + 5.7 straight across, and 5.7 + 5.7 round the corner.
    assert K_of("wall", **flank) == pytest.approx([-2.7, 11.4, 11.4])
    assert warned(result_of("wall", flank), "Kij is assumed")


def test_a_stud_wall_and_an_unknown_mass_are_warned_of():
    assert warned(result_of("floor", {"buildup": "studs", "through": "separating"}), "studs or joists")
    flank = {"buildup": "flat wall", "junction": "X", "through": "flank"}
    assert K_of("flat floor", **flank)[0] == pytest.approx(10)
    assert warned(result_of("flat floor", flank), "equal masses")


def test_a_screeded_slab_that_runs_through_counts_both_screeds_if_they_are_cut_at_the_wall():
    result, face = result_of("wall", FLOOR | {"through": "flank"}), predict(BUILDUPS["floor"]).first
    along = result.paths[1]
    assert pytest.approx(face.R + 2 * face.delta_R + 3 + decibels(12.5 / 4)) == along.R
    assert along.Ln == pytest.approx(face.Ln - face.delta_L - face.delta_R - 3 - decibels(20 / 4))
    assert warned(result, "only if the screed is cut at the wall")
    assert not warned(result_of("wall", FLOOR | {"through": "flank", "Dnf_dB": 61}), "screed is cut")


def test_kij_has_a_lower_limit():
    # 10 lg(4 (1/10 + 1/10)) between the walls, 10 lg(4 (1/10 + 1/20)) between wall and floor.
    assert K_of("floor", K_dB={"Ff": -20, "Fd": -20, "Df": -20}) == pytest.approx(
        [-0.97, -2.22, -2.22], abs=0.01
    )


def test_a_measured_kij_replaces_the_table_and_its_strips_on_its_own_path():
    assert K_of("floor", through="separating", bearing="both", K_dB={"Fd": 11}) == pytest.approx([32, 11, 20])


def test_a_measured_dnf_replaces_the_straight_path():
    measured = dict.fromkeys(map(str, BANDS), 60)
    assert (
        pytest.approx(63.52, abs=0.01) == paths_of("floor", Dnf_dB=measured)["Ff"].R
    )  # 10 lg(20 · 4.5 / 40)
    assert (
        pytest.approx(58.93, abs=0.01) == paths_of("wall", Dnf_dB=measured)["Ff"].R
    )  # 10 lg(12.5 · 2.5 / 40)
    assert weighted(paths_of("floor", Dnf_dB=60, Dnf_length_m=2)["Ff"].R, "airborne") == 60


def test_only_the_lining_that_faces_the_room_shields_a_path():
    bare = paths_of("floor", through="separating")
    lining = predict(BUILDUPS["lined"]).last.delta_R
    assert lining[AT_500] > 10
    for flank, linings in (
        ({"buildup": "lined"}, (2, 1, 1)),
        ({"buildup": "lined", "flip": True}, (0, 0, 0)),
        ({"buildup": "lined", "receiver_buildup": "wall"}, (1, 1, 0)),
        ({"buildup": "wall", "receiver_buildup": "lined"}, (1, 0, 1)),
    ):
        paths = paths_of("floor", through="separating", **flank)
        for name, count in zip(("Ff", "Fd", "Df"), linings, strict=True):
            assert pytest.approx(count * lining, abs=0.01) == paths[name].R - bare[name].R, (flank, name)


def test_a_floor_shows_its_screed_and_a_ceiling_its_underside():
    floor = predict(BUILDUPS["floor"])
    flank = FLOOR | {"K_dB": {"Ff": 3}}
    above, below = (paths_of("wall", **flank | {"position": at})["Ff"].R for at in ("floor", "ceiling"))
    assert above - below == pytest.approx(2 * floor.first.delta_R)
    assert below == pytest.approx(floor.last.R + 3 + decibels(12.5 / 4))


def test_a_suspended_ceiling_does_not_shield_the_paths_down_the_walls():
    bare, ceiled = paths_of("floor", through="separating"), paths_of("ceiled", through="separating")
    assert ceiled["Dd"].Ln[AT_500] < bare["Dd"].Ln[AT_500] - 5
    assert ceiled["Df"].Ln == pytest.approx(bare["Df"].Ln, abs=0.01)
    assert pytest.approx(bare["Df"].R, abs=0.01) == ceiled["Df"].R


def test_a_double_wall_gains_only_where_the_flank_is_cut():
    # VBAcoustic adds its 20 dB to the continuous flank's value.
    assert K_of("double", through="none")[0] == pytest.approx(8 + 20)
    assert K_of("double", through="separating")[0] == pytest.approx(8 + 20)
    assert K_of("double", **FLOOR, through="none")[0] == pytest.approx(3 + 20)
    assert K_of("double", through="flank") == pytest.approx([8, 14, 14])
    assert warned(result_of("double", {"through": "flank"}), "cavity of the double wall")


@pytest.mark.parametrize(
    ("flank", "rating"),
    [
        ({}, 38),
        ({"junction": "X"}, 38),
        ({"bearing": "above"}, 33),
        ({"bearing": "both"}, 28),
        ({"through": "flank"}, 52),
    ],
)
def test_the_screeds_edge_is_a_path_of_its_own(flank, rating):
    path = paths_of("floor", **{"through": "separating"} | flank)["DFf"]  # 45 − ΔK − 10 lg(20 / 4)
    assert weighted(path.Ln, "impact") == rating
    assert path.R is None


def test_the_screeds_edge_depends_on_the_floating_floor():
    floors = (
        (SCREED, MAT, SLAB),
        (layer("parquet", 10), layer("foam-underlay", 3), SCREED, layer("wood-fibre-impact-board", 20), SLAB),
        (layer("dry-screed", 25), MAT, SLAB),
        (SLAB, GAP, BOARD),
    )
    assert [screed_edge_base(buildup("floor", *layers)) for layers in floors] == pytest.approx(
        [45, 46, 42, np.nan], nan_ok=True
    )
    assert "DFf" not in paths_of("concrete", through="separating")


def test_impact_sound_goes_sideways_through_the_floor():
    paths = paths_of("flat wall", buildup="flat floor", position="floor", through="flank")
    assert paths["Ff"].Ln == pytest.approx(70 - 3 - 6.99, abs=0.01)  # 10 lg(20 / 4)
    assert paths["Fd"].Ln == pytest.approx(70 + (50 - 40) / 2 - 14 - 6.99, abs=0.01)
    assert (paths["Dd"].Ln, paths["Df"].Ln) == (None, None)


def test_without_a_floor_the_impact_sound_next_door_is_unknown():
    result = result_of("wall", FLOOR | {"position": "ceiling", "length_m": 10}, {"length_m": 5})
    assert (result.Ln_apparent, result.LnT, result.weakest("impact")) == (None, None, "")
    assert not result.complete
    assert warned(result, "No flanking floor")


@pytest.mark.parametrize(
    ("lengths", "complete"),
    [
        ((), False),
        ((5, 5, 4), False),
        ((1, 1, 1, 1), False),
        ((5, 4, 5, 4), True),
        ((4.7, 3.7, 4.7, 3.7), True),
        ((9, 9), True),
    ],
)
def test_a_pair_is_complete_when_its_flanks_surround_the_floor(lengths, complete):
    result = result_of("floor", *({"length_m": length, "through": "separating"} for length in lengths))
    assert result.complete == complete
    assert warned(result, "better than the building will be") != complete


def test_the_loss_factor_on_site_follows_annex_c():
    # At 1000 Hz: 0.03 − 97 / (485 √1000) + 343 · 18 (10^−2.299 + 10^−1.599) / (π² · 20 · 1000)
    assert site_loss_factor(np.full(21, 0.03), 97.0, 20.0, 18.0)[BANDS.index(1000)] == pytest.approx(
        0.02462, abs=1e-5
    )


def test_the_in_situ_correction_moves_r_and_ln_by_the_ratio_of_loss_factors():
    leaf = predict(BUILDUPS["slab"]).first
    gain = decibels(site_loss_factor(leaf.loss_factor, 100.0, 20.0, 18.0) / leaf.loss_factor)
    plain, corrected = (result_of("slab", {}, in_situ_correction=on).paths[0] for on in (False, True))
    assert pytest.approx(gain) == corrected.R - plain.R
    assert corrected.Ln - plain.Ln == pytest.approx(-gain)
    measured = [
        result_of("flat floor", {"buildup": "flat wall"}, in_situ_correction=on) for on in (False, True)
    ]
    assert measured[0].DnT.spectrum == pytest.approx(measured[1].DnT.spectrum)


def test_sigma_grows_from_the_elements_by_the_flanks_share():
    alone, flanked = (
        result_of("flat floor"),
        result_of("flat floor", {"buildup": "flat wall", "K_dB": {"Ff": 0, "Fd": 99, "Df": 99}}),
    )
    element = float(alone.separating.sigma_R_dB)
    share = 10**-4.699 / (10**-4.699 + 10**-5)
    assert alone.DnT.sigma_dB == round(np.hypot(element, 1.5), 1)
    assert flanked.DnT.sigma_dB == round(np.sqrt(element**2 + (2 * share) ** 2 + 1.5**2), 1)


def test_the_weakest_element_is_named_in_words():
    result = result_of(
        "ceiled", {"name": "North wall", "through": "flank"}, {"name": "W2", "buildup": "lined"}
    )
    assert result.weakest("airborne").startswith("Most sound goes through the north wall (")
    assert result.ranked("airborne")[0].route == "along the north wall"
    assert result.paths[-2].route == "from the floor into “W2”"


@pytest.mark.parametrize(
    ("floor", "wall", "bearing"),
    [
        ("ceiled", "lined", "none"),
        ("ceiled", "wall", "both"),
        ("floor", "lined", "above"),
        ("floor", "wall", "above"),
    ],
)
def test_advice_on_strips_follows_annex_b(floor, wall, bearing):
    without, with_both = result_of(floor, {"buildup": wall}, {"buildup": wall, "bearing": "both"}).advice
    assert (without.bearing, without.followed, with_both.followed) == (bearing, bearing == "none", True)


def test_a_slab_that_runs_into_the_next_dwelling_needs_everything():
    (advice,) = result_of("wall", FLOOR | {"through": "flank", "bearing": "both"}, {}).advice
    assert (advice.bearing, advice.followed) == ("both", False)
    assert result_of("wall", FLOOR | {"through": "none"}).advice == ()


@pytest.mark.parametrize(
    ("separating", "sizes", "area", "lengths"),
    [
        ("floor", {}, 20, [5, 4, 5, 4]),
        ("floor", {"overlap_length_m": 3}, 12, [3, 4, 3, 4]),
        ("floor", {"area_m2": 9}, 9, [3, 3, 3, 3]),
        ("wall", {}, 12.5, [5, 5, 2.5, 2.5]),
        ("wall", {"shared_wall": "width"}, 10, [4, 4, 2.5, 2.5]),
        ("wall", {"area_m2": 5}, 5, [2, 2, 2.5, 2.5]),
    ],
)
def test_default_flanks_follow_the_rooms(separating, sizes, area, lengths):
    arrangement = pair_of(separating).arrangement
    result = result_of(separating, *default_flanks(arrangement, separating, BUILDUPS, {"studs"}), **sizes)
    assert result.area_m2 == pytest.approx(area)
    assert [span.length for span in result.layout.spans] == pytest.approx(lengths)
    assert result.complete
    assert not warned(result, "cautious")


def test_a_given_length_stops_following_the_rooms():
    flank = Flank(buildup="wall", along="length", length_m=3)
    assert layout(pair_of("floor", flank, source="large"), ROOMS).spans[0].length == 3


def test_under_a_larger_room_the_floor_itself_is_the_flank():
    # Of the two short walls, the lined one is run past: losing the bare one would flatter the result.
    flanks = default_flanks("stacked", "floor", BUILDUPS)
    flanks = (flanks[0], flanks[3], flanks[2], flanks[1])
    assert [flank.buildup for flank in flanks[1::2]] == ["wall", "lined"]
    assert result_of("floor", *flanks[::-1], source="large").layout.spans[0].runs_on == "source"
    result = result_of("floor", *flanks, source="large")
    assert [span.runs_on for span in result.layout.spans] == ["neither", "neither", "neither", "source"]
    paths = {path.path: path for path in result.paths if path.index == 3}
    floor = predict(BUILDUPS["floor"]).first
    assert [path.K[AT_500] for path in paths.values()] == pytest.approx([14, 3, 14])
    assert pytest.approx(floor.R + floor.delta_R + 3 + decibels(20 / 4)) == paths["Fd"].R
    assert layout(pair_of("floor", *flanks, receiver="large"), ROOMS).spans[3].runs_on == "receiver"


@pytest.mark.parametrize("room", ["source", "receiver"])
def test_a_larger_room_runs_on_at_the_end_that_lets_more_through(room):
    flanks = list(default_flanks("stacked", "floor", BUILDUPS))
    flanks[1] = dataclasses.replace(flanks[1], buildup="wall", through="flank")

    def DnT(end):
        stated = [
            dataclasses.replace(one, runs_on=room if index == end else None)
            for index, one in enumerate(flanks)
        ]
        return result_of("floor", *stated, **{room: "large"}).DnT.weighted

    assert DnT(None) == DnT(3) < DnT(1) - 3


def test_default_flanks_need_build_ups_to_choose_from():
    with pytest.raises(InputError, match="need a wall"):
        default_flanks("stacked", "floor", {"floor": BUILDUPS["floor"]})


@pytest.mark.parametrize(
    ("separating", "flanks", "fields", "message"),
    [
        ("floor", [], {"receiver": "a"}, "receiver: a room cannot be paired with itself"),
        ("floor", [], {"area_m2": 25, "source": "large"}, "area_m2: .* at most 20 m²"),
        ("wall", [], {"area_m2": 14}, "area_m2: .* at most 12.5 m²"),
        ("floor", [], {"overlap_length_m": 6}, "overlap_length_m: .* at most 5 m"),
        ("floor", [], {"overlap_width_m": 5}, "overlap_width_m: .* at most 20 m²"),
        (
            "wall",
            [],
            {"arrangement": "stacked"},
            "separating: “wall” is a wall, but stacked rooms need a floor",
        ),
        ("floor", [], {"arrangement": "side-by-side"}, "separating: “floor” is a floor"),
        ("wall", [{"position": "floor"}], {}, r"flanks\[0\].buildup: “wall” is a wall"),
        ("wall", [{"receiver_buildup": "floor"}], {}, r"flanks\[0\].receiver_buildup: “floor” is a floor"),
        ("floor", [FLOOR], {}, r"flanks\[0\].position: the flanks of stacked rooms are walls"),
        ("wall", [FLOOR | {"runs_on": "source"}], {}, r"flanks\[0\].runs_on"),
        ("floor", [{"length_m": 40}], {}, r"flanks\[0\].length_m: .* at most 18 m"),
    ],
)
def test_impossible_geometry_names_its_place(separating, flanks, fields, message):
    with pytest.raises(InputError, match=message):
        result_of(separating, *flanks, **fields)


WALLS = st.sampled_from([key for key, one in BUILDUPS.items() if not one.horizontal])
FLOORS = st.sampled_from([key for key, one in BUILDUPS.items() if one.horizontal])


@st.composite
def pairs(draw):
    separating = draw(WALLS | FLOORS)
    positions = ["wall"] if BUILDUPS[separating].horizontal else ["wall", "floor", "ceiling"]
    flanks = [
        {
            "position": position,
            "buildup": draw(WALLS if position == "wall" else FLOORS),
            "length_m": draw(st.floats(0.1, 5)),
            "junction": draw(st.sampled_from("TX")),
            "through": draw(st.sampled_from([None, "separating", "flank", "none"])),
            "flip": draw(st.booleans()),
            "runs_on": None if position == "floor" else draw(st.sampled_from([None, "source", "receiver"])),
        }
        for position in draw(st.lists(st.sampled_from(positions), max_size=4))
    ]
    return pair_of(separating, *flanks, in_situ_correction=draw(st.booleans()))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(pairs(), min_size=1, max_size=4))
def test_any_pairs_give_the_same_together_as_alone_and_strips_never_harm(drawn):
    together = evaluate_pairs(dict(enumerate(drawn)), ROOMS, BUILDUPS)
    for pair, result in zip(drawn, together.values(), strict=True):
        alone = evaluate_pair(pair, ROOMS, BUILDUPS)
        assert np.array_equal(result.DnT.spectrum, alone.DnT.spectrum)
        assert (result.DnT.sigma_dB, result.warnings) == (alone.DnT.sigma_dB, alone.warnings)
        assert np.all(result.R_apparent.spectrum <= result.paths[0].R + 0.05)
        assert sum(path.share_R for path in result.paths) == pytest.approx(1)
        flanks = tuple(dataclasses.replace(flank, bearing="both") for flank in pair.flanks)
        improved = evaluate_pair(dataclasses.replace(pair, flanks=flanks), ROOMS, BUILDUPS)
        assert np.all(improved.DnT.spectrum >= result.DnT.spectrum)
        if result.LnT:
            assert np.array_equal(result.LnT.spectrum, alone.LnT.spectrum)
            assert np.all(improved.LnT.spectrum <= result.LnT.spectrum)
            assert sum(path.share_Ln for path in result.paths) == pytest.approx(1)


def test_floors_and_junctions_broadcast_to_a_table_of_the_single_results():
    floors, bearings = ("floor", "ceiled", "concrete"), ("none", "both")
    pair = pair_of("floor", {"through": "separating"})
    sizes, wall = layout(pair, ROOMS), predict(BUILDUPS["wall"])
    separating = take(predict_all([BUILDUPS[key] for key in floors]), np.s_[:, None])
    edges = stack(
        [edge_of(pair, sizes, 0, dataclasses.replace(pair.flanks[0], bearing=one)) for one in bearings]
    )
    base = np.array([[screed_edge_base(BUILDUPS[key])] for key in floors])
    airborne, impact = flank_paths(
        separating, *faces(pair.flanks[0], "neither", separating, wall, wall), edges, base
    ).energies()
    for row, floor in enumerate(floors):
        for column, bearing in enumerate(bearings):
            paths = result_of(floor, {"through": "separating", "bearing": bearing}).paths[1:]
            assert airborne[row, column] == pytest.approx(
                sum(energy(-p.R) for p in paths if p.R is not None), rel=1e-9, abs=0
            )
            assert impact[row, column] == pytest.approx(
                sum(energy(p.Ln) for p in paths if p.Ln is not None), rel=1e-9, abs=0
            )
