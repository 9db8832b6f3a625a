"""Pairs and façades from outlines. Sizes are worked out by hand; rooms are 2.5 m high."""

from itertools import pairwise

import pytest

from acoustics import InputError, evaluate, from_document, to_document, to_json
from acoustics.plan.located import detached
from tests.plans import ELEMENTS, box, design, document, room

LEFT, RIGHT = box(0, 0, 5, 4), box(5.3, 0, 8.3, 4)
TWO = {"a": room("A", LEFT), "b": room("B", RIGHT)}
ABOVE = {"c": room("C", LEFT), "d": room("D", RIGHT)}


def flanks(pair):
    return sorted((f.position, f.buildup, f.length_m, f.junction, f.through, f.runs_on) for f in pair.flanks)


def said(plan, kind):
    return [note for note in plan.found.notes if note.kind == kind]


def test_two_flats_on_two_storeys_give_four_pairs():
    found = design(TWO, ABOVE).found
    assert {key: pair.area_m2 for key, pair in found.pairs.items()} == {
        "a|b": 10,
        "c|d": 10,
        "c|a": 20,
        "d|b": 12,
    }
    assert found.rooms["b"].volume == 30
    assert flanks(found.pairs["a|b"]) == [
        ("ceiling", "floor", 4, "X", "none", "neither"),
        ("floor", "floor", 4, "T", "flank", "neither"),
        *[("wall", "external", 2.5, "T", "none", "neither")] * 2,
    ]
    assert flanks(found.pairs["c|a"]) == [
        ("wall", "external", 4, "T", "separating", "neither"),
        *[("wall", "external", 5, "T", "separating", "neither")] * 2,
        ("wall", "party", 4, "X", "separating", "neither"),
    ]
    assert [(f.buildup, f.junction) for f in found.pairs["c|d"].flanks[:2]] == [("floor", "X"), ("roof", "T")]
    assert [(n.rooms, n.level) for n in found.notes if n.kind == "diagonal"] == [
        (("a", "d"), "unjudged"),
        (("b", "c"), "unjudged"),
    ]


def test_a_found_pair_has_the_results_of_the_same_pair_typed():
    walls = [("external", 5, "T"), ("external", 5, "T"), ("external", 4, "T"), ("party", 4, "T")]
    size = {"length_m": 5, "width_m": 4, "height_m": 2.5}
    typed = {
        "source": "up",
        "receiver": "down",
        "arrangement": "stacked",
        "separating": "floor",
        # A slab that is cut over the party wall leaves each half a T.
        "flanks": [
            {"buildup": b, "length_m": m, "junction": j, "through": "separating"} for b, m, j in walls
        ],
    }
    both = document(TWO, ABOVE) | {"rooms": {"up": size, "down": size}, "pairs": {"typed": typed}}
    pairs = to_json(evaluate(from_document(both)))["pairs"]
    for name in ("DnT", "LnT", "verdict"):
        assert pairs["c|a"][name] == pairs["typed"][name]


@pytest.mark.parametrize(("gap", "paired"), [(0, True), (0.75, True), (0.76, False)])
def test_rooms_share_a_wall_across_at_most_75_cm(gap, paired):
    plan = design({"a": room("A", LEFT), "b": room("B", box(5 + gap, 0, 9, 4))})
    assert bool(plan.found.pairs) == paired != bool(said(plan, "diagonal"))
    assert len(said(plan, "alone")) == 2 * (not paired)


@pytest.mark.parametrize(("level", "paired"), [(2.5, True), (3.7, True), (3.71, False)])
def test_rooms_share_a_floor_across_at_most_120_cm(level, paired):
    plan = design({"a": room("A", LEFT)}, {"c": room("C", LEFT, level_m=level)})
    assert bool(plan.found.pairs) == paired != bool(said(plan, "diagonal"))


@pytest.mark.parametrize(("shared_m", "paired"), [(0.4, True), (0.39, False)])
def test_a_pair_shares_a_square_metre(shared_m, paired):
    assert (
        bool(design({"a": room("A", LEFT), "b": room("B", box(5.3, 4 - shared_m, 9, 8))}).found.pairs)
        == paired
    )


def test_rooms_that_meet_round_a_corner_are_one_pair_with_two_ends():
    wrapped = [[0, 0], [8, 0], [8, 3], [4, 3], [4, 7], [0, 7]]
    found = design({"a": room("A", wrapped), "b": room("B", box(4.3, 3.3, 8, 7))}).found
    [pair] = found.pairs.values()
    assert (pair.area_m2, found.rooms["a"].volume) == (pytest.approx(7.4 * 2.5), 100)
    assert [(f.position, f.length_m) for f in pair.flanks] == [
        ("floor", 7.4),
        ("ceiling", 7.4),
        ("wall", 2.5),
        ("wall", 2.5),
    ]
    assert sum(f.area_m2 for key, f in found.facades.items() if key.startswith("a|wall")) == 22 * 2.5


def test_a_wall_that_opens_out_is_shared_as_far_as_it_is_near():
    """From 0.3 m to 1.2 m in 4 m, so 0.75 m half way."""
    [pair] = design(
        {"a": room("A", LEFT), "b": room("B", [[5.3, 0], [9, 0], [9, 4], [6.2, 4]])}
    ).found.pairs.values()
    assert pair.area_m2 == pytest.approx(2 * 2.5, abs=0.3)


def test_a_narrow_room_between_two_others_parts_them():
    rooms = {
        "a": room("A", LEFT),
        "duct": room("", box(5.1, 0, 5.6, 4), use="plant"),
        "b": room("B", box(5.7, 0, 9, 4)),
    }
    assert set(design(rooms).found.pairs) == {"a|duct", "b|duct"}


@pytest.mark.parametrize(
    ("right", "runs_on", "offset"), [(5.1, "neither", None), (6, "source", 1), (8, "source", None)]
)
def test_a_larger_room_above_runs_on_past_the_wall_below(right, runs_on, offset):
    [pair] = design({"a": room("A", LEFT)}, {"c": room("C", box(0, 0, right, 4))}).found.pairs.values()
    assert sorted((f.runs_on, f.offset_m) for f in pair.flanks)[-1] == (runs_on, offset)


def test_moving_a_wall_a_little_makes_no_result_jump():
    levels = [
        evaluate(design({"a": room("A", LEFT)}, {"c": room("C", box(0, 0, 5 + step / 10, 4))}))
        .pairs["c|a"]
        .result.R_apparent.spectrum[3:19]
        .mean()
        for step in range(25)
    ]
    assert abs(levels[-1] - levels[0]) > 1
    assert max(abs(b - a) for a, b in pairwise(levels)) < 0.8


def test_a_slab_over_a_room_runs_through_under_the_party_wall_above():
    found = design({"shop": room("", box(0, 0, 8.3, 4), use="business")}, ABOVE).found
    floor = found.pairs["c|d"].flanks[0]
    assert (floor.position, floor.junction, floor.through) == ("floor", "T", "flank")


def test_a_terrace_over_a_flat_is_judged_for_steps_and_leaves_the_roof_a_facade():
    upper = {"c": room("C", box(0, 0, 2, 4)), "deck": room("C", box(2.3, 0, 5, 4), use="balcony")}
    plan = design({"a": room("A", LEFT)}, upper)
    judged = evaluate(plan).pairs["deck|a"]
    assert (judged.result.pair.separating, judged.result.area_m2) == ("roof", 10.8)
    assert {check.sound for _, check in judged.binding} == {"impact"}
    assert plan.found.facades["a|roof"].area_m2 == pytest.approx((3 - 0.375) * 4, abs=0.01)
    assert sum(key.startswith("c|wall") for key in plan.found.facades) == 4
    assert said(design({"a": room("A", LEFT)}, {"c": upper["c"]}), "terrace")


def test_a_stair_well_is_paired_with_each_storey_and_gives_no_pass_for_steps():
    well = room("", RIGHT, use="stair", height_m=5.5)
    plan = design({"a": room("A", LEFT), "well": well}, {"c": room("C", LEFT)})
    assert {key: pair.area_m2 for key, pair in plan.found.pairs.items()} == {
        "c|a": 20,
        "a|well": 10,
        "c|well": 10,
    }
    assert evaluate(plan).pairs["c|well"].verdict in ("unknown", "fail")
    assert sum(f.area_m2 for key, f in plan.found.facades.items() if key.startswith("well|wall")) == 10 * 5.5
    assert said(plan, "flights")
    assert len(said(plan, "entrance")) == 2


def test_pairs_inside_a_dwelling_are_left_out_unless_a_limit_covers_them():
    inside = document({"a": room("A", LEFT), "b": room("A", RIGHT, use="bedroom")})
    assert not from_document(inside).found.pairs
    assert said(from_document(inside), "inside")
    target = {"descriptor": "DnT,w", "limit_dB": 40, "same_dwelling": True}
    assert list(from_document(inside | {"targets": [target]}).found.pairs) == ["a|b"]


def test_the_separating_floor_stands_in_with_a_warning():
    elements = {role: key for role, key in ELEMENTS.items() if role not in ("roof", "base_floor")}
    warnings = " ".join(evaluate(design(TWO, elements=elements)).pairs["a|b"].warnings)
    assert "stands in for the roof" in warnings
    assert "stands in for the lowest floor" in warnings


def test_nothing_passes_without_a_needed_buildup():
    plan = design(TWO, elements={role: key for role, key in ELEMENTS.items() if role != "external_wall"})
    assert "elements.external_wall" in plan.found.errors[0].text
    assert evaluate(plan).pairs["a|b"].verdict in ("unknown", "fail")


def test_a_wall_with_unlike_sides_is_taken_the_worse_way_until_its_direction_is_given():
    def level(**override):
        rooms = {
            "c": room("C", LEFT, overrides=[{"part": "wall", "towards": "d", **override}]),
            "d": ABOVE["d"],
        }
        below = {
            "a": room("A", LEFT, overrides=[{"part": "wall", "towards": "b", **override}]),
            "b": TWO["b"],
        }
        judged = evaluate(design(below, rooms, elements=ELEMENTS | {"party_wall": "half-lined"})).pairs["c|a"]
        return judged.result.R_apparent.spectrum[3:19].mean(), len(judged.remarks)

    unknown, bare, lined = level(), level(faces="first"), level(faces="last")
    assert unknown == (bare[0], 1)
    assert lined[0] > bare[0]
    assert lined[1] == 0


def test_doors_go_to_their_pair_and_windows_to_their_facade():
    door = {"kind": "door", "area_m2": 2, "Rw": 37, "at_m": [5, 1]}
    window = {"area_m2": 3, "Rw": 35, "at_m": [2, -0.1]}
    sides = {"street": {"facing_deg": 180, "required_dB": 40}, "yard": {"facing_deg": 0, "required_dB": 30}}
    plan = design({"a": room("A", LEFT, openings=[door, window]), "b": TWO["b"]}, sides=sides)
    assert [one.Rw for one in plan.found.pairs["a|b"].openings] == [37]
    facades = plan.found.facades
    assert [
        (facades[f"a|{k}"].area_m2, facades[f"a|{k}"].required_dB)
        for k in ("wall-1", "wall-3", "wall-4", "roof")
    ] == [
        (12.5, 40),
        (12.5, 30),
        (10, None),
        (20, 40),
    ]
    assert [one.Rw for one in facades["a|wall-1"].openings] == [35]
    assert said(plan, "noise")


def test_no_facade_passes_before_a_window_is_drawn():
    sides = {str(way): {"facing_deg": way, "required_dB": 20} for way in (0, 90, 180, 270)}
    results = evaluate(design(TWO, sides=sides))
    assert "unknown" in {judged.verdict for key, judged in results.facades.items() if key.startswith("a|")}


def test_a_door_that_is_larger_than_its_wall_gives_no_pass():
    door = {"kind": "door", "area_m2": 20, "Rw": 90, "at_m": [5, 1]}
    plan = design({"a": room("A", LEFT, openings=[door]), "b": TWO["b"]})
    assert evaluate(plan).pairs["a|b"].verdict in ("unknown", "fail")
    assert said(plan, "opening")


def test_overlapping_and_self_crossing_outlines_are_errors_and_give_no_pass():
    rooms = TWO | {"e": room("E", box(7, 3, 11, 7)), "bow": room("F", [[20, 0], [24, 4], [24, 0], [20, 4]])}
    plan = design(rooms)
    assert [(note.kind, note.rooms) for note in plan.found.errors] == [
        ("outline", ("bow",)),
        ("overlap", ("b", "e")),
    ]
    assert evaluate(plan).pairs["a|b"].verdict in ("unknown", "fail")


def repeated(**storey):
    given = document(TWO)
    given["floorplan"]["storeys"]["up"] = {"level_m": 3, "height_m": 2.5, "repeats": "s0"} | storey
    return from_document(given)


def test_a_repeated_storey_has_new_flats_and_keeps_its_results_when_detached():
    plan = repeated()
    assert set(plan.found.pairs) == {"a|b", "a@up|b@up", "a@up|a", "b@up|b"}
    own = plan.changed(floorplan=detached(plan.floorplan, "up"))
    assert own.floorplan.storeys["up"].rooms["a@up"].dwelling == "A · up"
    assert own.found.pairs == plan.found.pairs
    assert from_document(to_document(plan)).floorplan == plan.floorplan


def test_row_houses_stay_one_dwelling_over_their_storeys():
    plan = repeated(same_dwellings=True)
    assert set(plan.found.pairs) == {"a|b", "a@up|b@up"}
    assert "“A” is on several storeys" in said(plan, "inside")[1].text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"elements": {"party_wall": "floor"}},
            "floorplan.elements.party_wall: “floor” is a floor, but a wall",
        ),
        (
            {"elements": {"roof": "rooof"}},
            "floorplan.elements.roof: unknown buildup 'rooof'; did you mean 'roof'",
        ),
        ({"details": {"base": {"through": "party"}}}, "floorplan.details.base.through: must be 'slab' or"),
        (
            {"storeys": {"s": {"level_m": 0, "height_m": 2, "repeats": "t"}}},
            "floorplan.storeys.s.repeats: unknown",
        ),
        ({"sides": {"n": {"facing_deg": 0, "outdoor_dB": 60}}}, "floorplan.sides.n.indoor_dB: give both"),
    ],
)
def test_bad_input_is_named_by_place_and_cause(change, message):
    with pytest.raises(InputError) as refused:
        design(TWO, **change)
    assert str(refused.value).startswith(message)


def test_room_ids_are_unique_in_the_design():
    with pytest.raises(InputError, match=r"storeys.s1.rooms.a: another room of the plan has this id"):
        design(TWO, TWO)
    with pytest.raises(InputError, match=r"rooms.a: a room of the floor plan has this id too"):
        from_document(document(TWO) | {"rooms": {"a": {"length_m": 3, "width_m": 3, "height_m": 2}}})


def test_too_many_rooms_are_refused_before_any_is_looked_at():
    given = document({f"r{n}": room("", LEFT) for n in range(20)})
    given["floorplan"]["storeys"] |= {
        f"u{n}": {"level_m": n, "height_m": 2, "repeats": "s0"} for n in range(150)
    }
    with pytest.raises(InputError, match="a plan can have 3000 rooms, and this has 3020"):
        from_document(given)
