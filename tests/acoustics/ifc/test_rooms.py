"""Rooms from spaces and walls. Expected sizes are those that the models are built with."""

import pytest

from acoustics.ifc import entities
from acoustics.ifc.differences import area_of
from acoustics.schema import InputError
from tests.ifc_models import FINISH, SLAB, Model, box, flats, guid

BOARD = [("Gipskarton", 12.5), ("Mineralwolle", 75), ("Gipskarton", 12.5)]


def rooms(reading):
    return {read_room.room.name: read_room.room for read_room in reading.rooms.values()}


def said(reading, words):
    return [remark.name for remark in reading.remarks if words in remark.why]


@pytest.mark.parametrize(
    "options",
    [{}, {"schema": "IFC2X3", "unit": "mm"}, {"unit": "ft"}, {"turn_deg": 33, "shift": (4.5e6, 5.3e6)}],
    ids=str,
)
def test_any_version_unit_and_place_gives_the_same_pairs(imported, options):
    design = imported(flats(**options))
    areas = {(p.arrangement, round(p.area_m2, 1)) for p in design.found.pairs.values()}
    assert (len(design.found.pairs), areas) == (4, {("side-by-side", 10), ("stacked", 20), ("stacked", 16)})
    assert {design.buildups[pair.separating].thickness_mm for pair in design.found.pairs.values()} == {300}
    assert [(storey.name, storey.level_m) for storey in design.floorplan.storeys.values()] == [
        ("Storey 0", 0),
        ("Storey 1", 2.8),
    ]
    (window,) = design.found.located[guid("Top 1")].record.openings
    assert (window.kind, window.area_m2, window.width_m, window.Rw) == (
        "window",
        1.8,
        pytest.approx(1.5, abs=0.005),
        None,
    )


def test_an_orphan_unit_assignment_changes_nothing(read):
    model = flats(unit="mm")
    model.new("IfcUnitAssignment", [model.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")])
    assert {room.height_m for room in rooms(read(model)).values()} == {2.5}


def test_a_wrong_unit_is_named_as_the_cause(read):
    model = flats(unit="mm")
    model.file.by_type("IfcSIUnit")[0].Prefix = None
    with pytest.raises(InputError, match="unit"):
        read(model)


def test_an_l_shaped_room_keeps_its_shape_and_a_column_is_filled_in(read):
    model = Model()
    model.space("L", [(0, 0), (6, 0), (6, 2), (2, 2), (2, 5), (0, 5)], holes=[box(1, 1, 1.3, 1.3)])
    room = rooms(read(model))["L"]
    assert (len(room.outline_m), area_of(room)) == (6, pytest.approx(18))


def test_a_room_round_another_keeps_clear_of_it(imported):
    model = Model()
    model.space("Loft", box(0, 0, 8, 8), holes=[box(3, 3, 5, 5)])
    model.space("Core", box(3.1, 3.1, 4.9, 4.9))
    (pair,) = imported(model).found.pairs.values()
    assert pair.area_m2 == pytest.approx(4 * 1.8 * 2.5, abs=0.1)


def test_a_room_is_cut_at_its_finish_and_at_the_slab_that_it_pokes_into(read):
    model = Model()
    model.shell(5, 4)
    model.slab("Above", box(0, 0, 5, 4), 2.7, SLAB)
    model.space("Tall", box(0, 0, 5, 4), level=-0.1, height=4)
    room = rooms(read(model))["Tall"]
    assert (room.level_m, room.height_m, room.volume_m3) == (0, 2.5, None)


def test_a_room_that_stops_short_of_the_slab_still_shares_its_floor(imported):
    model = Model()
    model.space("Low", box(0, 0, 5, 4), height=2.4)
    model.slab("Slab", box(0, 0, 5, 4), 4, SLAB)
    model.space("High", box(0, 0, 5, 4), level=4)
    found = imported(model).found
    assert (len(found.pairs), found.rooms[guid("Low")].volume_m3) == (1, 48)


def test_a_room_under_a_pitched_roof_has_its_mean_height(read):
    model = Model()
    gable = model.new(
        "IfcAxis2Placement3D", model.point((0, 5, 0)), model.new("IfcDirection", (0.0, -1.0, 0.0)), None
    )
    body = model.prism([(0, 0), (6, 0), (6, 1), (3, 4), (0, 1)], 5, position=gable)
    model.product("IfcSpace", "Attic", (0, 0, 0), shapes={"Body": body})
    room = rooms(read(model))["Attic"]
    assert (area_of(room), room.height_m) == (pytest.approx(30), pytest.approx(2.5, abs=0.03))


def test_a_space_with_only_a_footprint_takes_the_height_of_its_box(read):
    model = Model(unit="mm")
    bounds = model.new("IfcBoundingBox", model.point((0, 0, 0)), 5000.0, 4000.0, 2700.0)
    model.product(
        "IfcSpace", "Flat", (1, 2, 3), shapes={"FootPrint": model.loop(box(0, 0, 5, 4)), "Box": bounds}
    )
    room = rooms(read(model))["Flat"]
    assert (sorted(room.outline_m), room.level_m, room.height_m) == (sorted(box(1, 2, 6, 6)), 3, 2.7)


def test_every_space_is_a_room_or_is_listed_with_its_cause(read):
    model = flats()
    model.product("IfcSpace", "Shapeless", (0, 0, 0))
    solid = model.space("Broken", box(20, 0, 24, 4)).Representation.Representations[0].Items[0]
    model.file.remove(solid.SweptArea)
    model.space("Roof space", box(0, 0, 9, 4), level=5.5, LongName="Roof")
    model.space("Sliver", box(30, 0, 30.1, 4))
    model.space("Gross", box(-0.3, -0.3, 9.6, 4.3))
    model.product("IfcFurnishingElement", "Sofa", (0, 0, 0))
    model.wall("Garden wall", (20, 10), (30, 10), SLAB)
    reading = read(model)
    causes = {remark.name: remark.why for remark in reading.remarks if remark.left_out}
    expected = {"Shapeless": "no shape", "Broken": "damaged", "Roof space": "roof", "Sliver": "narrower"}
    expected |= {"Gross": "holds other spaces", "Garden wall": "bounds no room"}
    assert {name: words for name, words in expected.items() if words in causes[name]} == expected
    assert (len(reading.rooms), reading.ignored) == (4, {"IfcFurnishingElement": 1})


def test_an_entity_that_stopped_the_reader_is_skipped_and_listed(tmp_path):
    model = flats()
    loaded = entities.load(model.save(tmp_path), lambda *_: None, [model.file.by_guid(guid("Party 0")).id()])
    assert [(remark.name, remark.guid) for remark in loaded.remarks] == [("Party 0", guid("Party 0"))]


def test_spaces_that_overlap_or_repeat_are_parted(imported):
    model = Model()
    model.space("First", box(0, 0, 5, 4), height=3.5)
    model.space("Twin", box(0, 0, 5, 4), height=3.5)
    model.space("Second", box(4.5, 0, 8, 4))
    model.space("Above", box(0, 0, 5, 4), level=3)
    model.space("Same id", box(20, 0, 25, 4), key="Above")
    found = imported(model).found
    assert sorted((room.outline.area, room.height) for room in found.located.values()) == [
        (14, 2.5), (18, 2.8), (20, 2.5), (20, 2.5),
    ]  # fmt: skip
    assert {guid("First"), guid("Twin")} in [set(room.record.ifc_spaces) for room in found.located.values()]


def test_without_spaces_the_rooms_lie_between_the_walls_and_keep_their_ids(read):
    reading = read(flats(spaces=False))
    sizes = sorted((room.level_m, room.height_m, round(area_of(room), 2)) for room in rooms(reading).values())
    assert sizes == [(0, 2.5, 16), (0, 2.5, 20), (2.8, 2.5, 16), (2.8, 2.5, 20)]
    assert read(flats(spaces=False, width=5)).rooms.keys() == reading.rooms.keys()


def test_an_area_that_was_given_no_space_is_listed(read):
    model = flats()
    model.file.remove(model.file.by_guid(guid("Top 2")))
    assert said(read(model), "has no space") == ["16.0 m² at a level of 0.00 m"]


def two_spaces(gap, names=("Wohnen", "Küche"), walls=True):
    model = Model()
    if walls:
        model.shell(8, 4)
    model.space(names[0], box(0, 0, 5, 4))
    model.space(names[1], box(5 + gap, 0, 8, 4))
    return model


def test_an_open_plan_is_one_room(read):
    (room,) = rooms(read(two_spaces(0))).values()
    assert (room.use, area_of(room), room.ifc_spaces) == (
        "living",
        pytest.approx(32),
        (guid("Wohnen"), guid("Küche")),
    )


def test_a_wide_opening_with_nothing_in_it_makes_an_open_plan(read):
    model = two_spaces(0.1)
    model.opening("Arch", model.wall("Wall", (5.1, 0), (5.1, 4), BOARD), box(4.9, 0.3, 5.2, 3.7), 0, 2.3)
    assert len(read(model).rooms) == 1


def test_rooms_drawn_to_the_middle_of_their_wall_stay_apart(imported):
    model = two_spaces(0, ("Top 1", "Top 2"))
    model.wall("Wall", (5.05, 0), (5.05, 4), BOARD)
    design = imported(model)
    (pair,) = design.found.pairs.values()
    assert (design.buildups[pair.separating].thickness_mm, pair.openings) == (100, ())


@pytest.mark.parametrize(
    "model",
    [lambda: two_spaces(0, walls=False), lambda: two_spaces(0.3), lambda: two_spaces(0, ("Top 1", "Top 2"))],
)
def test_a_wall_that_is_only_missing_from_the_model_joins_no_rooms(read, model):
    assert len(read(model()).rooms) == 2


def test_a_passage_in_a_wall_is_an_opening_without_a_rating(imported):
    model = two_spaces(0.1, ("Top 1", "Top 2"))
    model.wall("Wall", (5.1, 0), (5.1, 2.8), BOARD)
    (pair,) = imported(model).found.pairs.values()
    assert [(opening.area_m2, opening.Rw) for opening in pair.openings] == [(pytest.approx(1.2 * 2.5), None)]


def test_a_stair_well_drawn_storey_by_storey_is_one_room(read):
    model = Model()
    model.slab("Slab", box(-2, -2, 6, 6), 2.8, FINISH + SLAB, holes=[box(0, 0, 3, 4)])
    model.space("Treppe EG", box(0, 0, 3, 4))
    model.space("Treppe OG", box(0, 0, 3, 4), level=2.8)
    (room,) = rooms(read(model)).values()
    assert (room.use, room.level_m, room.height_m) == ("stair", 0, 5.3)


def test_a_door_between_two_rooms_counts_once_however_deep_its_opening(imported):
    model = flats()
    model.opening("Door", model.file.by_guid(guid("Party 0")), box(4, 0.1, 6.3, 1), 0, 2, "IfcDoor")
    found = imported(model).found
    assert [
        (opening.kind, opening.area_m2) for pair in found.pairs.values() for opening in pair.openings
    ] == [("door", 1.8)]
    assert not any(opening.kind == "door" for facade in found.facades.values() for opening in facade.openings)


def test_a_curtain_wall_gives_each_room_its_part_of_the_glass(read):
    model = flats()
    panes = [
        model.wall(f"Pane {x}", (x, 4.1), (x + 2, 4.1), 0.03, 0, 5.3, kind="IfcPlate") for x in (2, 4, 6)
    ]
    whole = model.product("IfcCurtainWall", "Glass", (0, 0, 0))
    model.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=panes)
    glass = {
        name: opening.area_m2
        for name, room in rooms(read(model)).items()
        for opening in room.openings
        if opening.name == "Glass"
    }
    assert glass == {f"Top {flat} Wohnen": 2.5 * (3 if flat % 2 else 2.7) for flat in (1, 2, 3, 4)}


def test_a_wall_too_thick_for_a_pair_is_listed(read):
    model = two_spaces(0.9)
    model.wall("Thick", (5.9, 0), (5.9, 4), [("Mauerwerk", 900)])
    assert len(said(read(model), "thick")) == 1
