"""Build-ups from the elements of a model, and that no guess passes."""

import dataclasses

import pytest

from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.ifc import reimport
from acoustics.ifc.assemblies import Assembly, buildup_of
from acoustics.ifc.compose import Choices, Composition
from acoustics.ifc.proposals import OPTIONS, propose
from acoustics.ifc.reading import Ply
from acoustics.schema import parse
from tests.ifc_models import FINISH, OUTER, PARTY, SLAB, Model, box, flats, guid

# So low that any wall or floor meets it.
EASY = parse(Design, {"targets": [{"descriptor": "R'w", "limit_dB": 20}]})
BESIDE = "|".join(sorted((guid("Top 1"), guid("Top 2"))))
STACKED = f"{guid('Top 3')}|{guid('Top 1')}"


def layers(design, key):
    return [(layer.material, layer.total_thickness_mm) for layer in design.buildups[key].layers]


def from_the_first_flat(design):
    pair = design.found.pairs[BESIDE]
    return layers(design, pair.separating)[:: 1 if pair.source == guid("Top 1") else -1]


def verdict(design, key=BESIDE):
    return evaluate(design).pair(key).verdict


def test_finish_and_slab_are_one_floor_and_an_outer_wall_runs_inwards(imported):
    design = imported(flats())
    floor = [("cement-screed", 60), ("mineral-wool-impact-board", 40), ("clt", 200)]
    assert layers(design, design.found.pairs[STACKED].separating) == floor
    outer = layers(design, design.floorplan.elements["external_wall"])
    assert outer == [("render", 10), ("wood-fibre-board", 190), ("clt", 100)]


@pytest.mark.parametrize(
    ("start", "end", "sense", "step"),
    [((5, 0), (5, 4), "NEGATIVE", 1), ((5, 4), (5, 0), "POSITIVE", 1), ((5.3, 0), (5.3, 4), "POSITIVE", -1)],
)
def test_a_walls_layers_follow_its_placement_and_sense(imported, start, end, sense, step):
    model = flats(party=None)
    model.wall("Party", start, end, PARTY, sense=sense)
    expected = [("gypsum-fibre-board", 15), ("clt", 100), ("cavity", 70), ("clt", 115)]
    assert from_the_first_flat(imported(model)) == expected[::step]


@pytest.mark.parametrize(
    ("options", "doubts"), [({}, ()), ({"upwards": True}, ()), ({"axis": None}, ("direction",))]
)
def test_a_slabs_layers_follow_its_solid_and_are_a_guess_without_a_usage(read, options, doubts):
    model = Model()
    model.space("Room", box(0, 0, 5, 4))
    model.slab("Floor", box(0, 0, 5, 4), 0, FINISH + SLAB, **options)
    (stack,) = [stack for stack in read(model).stacks if stack.plies]
    assert ([(ply.name, ply.thickness_mm) for ply in stack.plies], stack.doubts) == (FINISH + SLAB, doubts)


def test_two_walls_with_an_unmodelled_gap_are_one_and_a_copy_counts_once(imported):
    model = flats(party=None)
    for name, x in (("Left", 5.12), ("Copy", 5.12), ("Right", 5.3)):
        model.wall(name, (x, 0), (x, 4), [("CLT", 120)])
    assert from_the_first_flat(imported(model)) == [("clt", 120), ("cavity", 60), ("clt", 120)]


def test_a_suspended_ceiling_belongs_to_its_floor(imported):
    model = flats()
    model.slab("Ceiling", box(0, 0, 5, 4), 2.3, [("Plasterboard", 15)], "IfcCovering")
    design = imported(model)
    *_, cavity, board = design.buildups[design.found.pairs[STACKED].separating].layers
    assert (cavity.connection, cavity.thickness_mm, board.material) == ("hangers", 200, "gypsum-board")
    assert design.found.located[guid("Top 1")].height == 2.285


def test_the_reference_view_has_its_widths_among_the_quantities(imported):
    model = flats(party=None, unit="mm")
    wall = model.wall("Party", (5, 4), (5, 0), 0.3)
    widths = {"Gypsum board": 20.0, "CLT": 280.0}
    parts = [
        model.new("IfcMaterialConstituent", name, None, model.new("IfcMaterial", name)) for name in widths
    ]
    model.material(wall, model.new("IfcMaterialConstituentSet", MaterialConstituents=parts))
    quantities = [
        model.new(
            "IfcPhysicalComplexQuantity",
            name,
            None,
            [model.new("IfcQuantityLength", "Width", LengthValue=mm)],
            "Layer",
        )
        for name, mm in widths.items()
    ]
    definition = model.root("IfcElementQuantity", Quantities=quantities)
    model.root("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=definition)
    assert sorted(from_the_first_flat(imported(model))) == [("clt", 280), ("gypsum-board", 20)]


def test_a_wall_in_parts_has_a_layer_for_each(imported):
    model = flats(party=None)
    parts = []
    for name, x, depth in (("Gipskarton", 5, 0.02), ("CLT", 5.02, 0.28)):
        parts.append(model.wall(name, (x, 4), (x, 0), depth, kind="IfcBuildingElementPart"))
        model.material(parts[-1], model.new("IfcMaterial", name))
    model.root(
        "IfcRelAggregates", RelatingObject=model.product("IfcWall", "Whole", (0, 0, 0)), RelatedObjects=parts
    )
    assert from_the_first_flat(imported(model)) == [("gypsum-board", 20), ("clt", 280)]


def test_only_what_is_confirmed_passes(read, imported):
    reading = read(flats())
    confirmed = Composition(reading, Choices()).all_confirmed()
    assert verdict(imported(flats(), EASY)) == "pass"
    for part in ("rooms", "assemblies"):
        choices = dataclasses.replace(confirmed, **{part: {}})
        design = reimport.merged(EASY, Composition(reading, choices), None)
        assert {judgement.verdict for judgement in evaluate(design).pairs.values()} == {"unknown"}, part


def listed(model):
    wall = model.wall("Party", (5, 4), (5, 0), 0.3)
    model.material(wall, model.new("IfcMaterialList", [model.new("IfcMaterial", n) for n in ("Gips", "CLT")]))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda model: None,
        lambda model: model.wall("Party", (5, 4), (5, 0), [("012021070", 300)]),
        lambda model: model.wall("Party", (5, 4), (5, 0), [("Mineralwolle", 0), ("Luft", 300)]),
        lambda model: model.wall("Party", (5, 4), (5, 2.6), PARTY),
        listed,
    ],
    ids=["no element", "unknown material", "nothing solid", "a third of a wall", "no thicknesses"],
)
def test_a_wall_that_the_model_does_not_tell_never_passes_though_its_like_upstairs_does(imported, spoil):
    model = flats(party=None)
    model.wall("Upstairs", (5, 4), (5, 0), PARTY, 2.8)
    spoil(model)
    design = imported(model, EASY)
    upstairs = "|".join(sorted((guid("Top 3"), guid("Top 4"))))
    assert (verdict(design), verdict(design, upstairs)) == ("unknown", "pass")


def test_a_floor_with_a_hole_between_two_flats_never_passes(imported):
    model = Model()
    for level in (0, 2.8):
        model.space(f"Top {level:.0f}", box(0, 0, 5, 4), level)
    model.slab("Slab", box(0, 0, 5, 4), 2.8, FINISH + SLAB, holes=[box(1, 1, 2.2, 3)])
    design = imported(model)
    assert [design.buildups[pair.separating].guessed for pair in design.found.pairs.values()] == [True]


def test_of_two_buildups_along_one_wall_the_weaker_counts(imported):
    model = flats(party=None)
    model.wall("Heavy", (5, 4), (5, 1.5), [("Stahlbeton", 300)])
    model.wall("Light", (5, 1.5), (5, 0), [("CLT", 80)])
    assert from_the_first_flat(imported(model)) == [("clt", 80)]


def with_unconfirmed(reading, name):
    """The design with all else confirmed, and the key of that build-up."""
    first = Composition(reading, Choices())
    (key,) = (assembly.key for assembly in first.areas if assembly.name.startswith(name))
    choices = first.all_confirmed()
    del choices.assemblies[key]
    return reimport.merged(EASY, Composition(reading, choices), None), key


def test_confirming_the_stronger_part_of_a_wall_later_does_not_make_it_stand_for_the_weaker(read):
    model = flats(party=None)
    model.wall("Heavy", (5, 4), (5, 1.5), [("Stahlbeton", 300)])
    model.wall("Light", (5, 1.5), (5, 0), [("CLT", 80)])
    model.wall("Heavy too", (5, 4), (5, 0), [("Stahlbeton", 300)], 2.8)
    design, key = with_unconfirmed(read(model), "Heavy")
    design = design.with_record("buildups", key, dataclasses.replace(design.buildups[key], guessed=False))
    assert (from_the_first_flat(design), verdict(design)) == ([("clt", 80)], "unknown")


def test_a_guess_among_a_rooms_floors_counts_as_its_flank_however_strong_it_seems(read):
    model = Model()
    for name, corners, level in (
        ("Top 1", box(0, 0, 5, 4), 2.8),
        ("Top 2", box(5.3, 0, 9, 4), 2.8),
        ("Top 3", box(0, 0, 9, 1.9), 0),
        ("Top 4", box(0, 2.1, 9, 4), 0),
    ):
        model.space(name, corners, level)
    corners = box(-0.3, -0.3, 9.3, 4.3)
    for number, ends in enumerate(zip(corners, corners[1:] + corners[:1], strict=True)):
        model.wall(f"Outer {number}", *ends, OUTER, 0, 5.3)
    model.wall("Party", (5, 4), (5, 0), PARTY, 2.8)
    model.slab("Light", box(0, 0, 9, 2), 2.8, [("CLT", 300)])
    model.slab("Heavy", box(0, 2, 9, 4), 2.8, [*FINISH, ("Stahlbeton", 200)])
    model.slab("Roof", corners, 5.5, SLAB)
    design, key = with_unconfirmed(read(model), "Heavy")
    confirmed = design.with_record("buildups", key, dataclasses.replace(design.buildups[key], guessed=False))
    assert (verdict(design), verdict(confirmed)) == ("unknown", "pass")


def test_a_house_without_pairs_has_no_warning_about_its_lowest_floor(imported):
    model = Model()
    model.shell(5, 4)
    model.space("Top 1", box(0, 0, 5, 4))
    assert [note.text for note in imported(model).found.notes if note.kind == "override"] == []


def test_a_partition_stays_itself_when_its_rooms_are_given_to_different_flats(read):
    model = flats(party=None)
    model.wall("Upstairs", (5, 4), (5, 0), PARTY, 2.8)
    model.wall("Partition", (5, 4), (5, 0), [("CLT", 80)])
    model.file.by_guid(guid("Top 2")).Name = "Top 1"
    design = reimport.merged(Design(), Composition(read(model), Choices()), None)
    room = design.found.located[guid("Top 2")]
    plan = design.floorplan.with_room(room.storey, room.key, dataclasses.replace(room.record, dwelling="New"))
    assert from_the_first_flat(design.changed(floorplan=plan)) == [("clt", 80)]


@pytest.mark.parametrize(
    ("use", "given"),
    [
        (
            "floor",
            [
                ("Chape", 60, "cement-screed"),
                ("Sous-couche", 20, "mineral-wool-impact-board"),
                ("Béton armé", 200, "concrete"),
            ],
        ),
        (
            "floor",
            [
                ("Beton - Estrich", 50, "cement-screed"),
                ("Dämmung", 40, "wood-fibre-impact-board"),
                ("Sperrholz", 140, "clt"),
            ],
        ),
        (
            "floor",
            [
                ("Plywood", 19, "plywood"),
                ("Wood joists", 240, "joists"),
                ("Metal Stud Layer", 45, "hangers"),
                ("GYP. BD", 12, "gypsum-board"),
            ],
        ),
        (
            "wall",
            [
                ("Gipsplaat", 12.5, "gypsum-board"),
                ("Steenwol", 70, "studs-filled"),
                ("Plaque de plâtre", 13, "gypsum-board"),
            ],
        ),
        (
            "wall",
            [("Kalkzandsteen", 150, "masonry"), ("Spouw", 50, "cavity"), ("Porenbeton", 150, "aerated")],
        ),
        (
            "wall",
            [
                ("Ortbeton - verputzt", 7, "render"),
                ("CLT", 100, "clt"),
                ("Air", 30, "battens"),
                ("Gips", 15, "gypsum-board"),
            ],
        ),
        ("wall", [("2X6 WOOD STUDS W/ BATT. INSULATION", 140, "studs-filled"), ("Solid", 20, "")]),
    ],
)
def test_materials_are_proposed_by_name_thickness_and_place(use, given):
    assert propose([Ply(name, mm) for name, mm, _ in given], use) == [option for *_, option in given]


def made(*plies, materials=None):
    return buildup_of(Assembly("wall", tuple(Ply(*ply) for ply in plies), (), ("Type",)), materials or {})


def test_single_plies_are_one_panel_and_studs_take_the_fill_that_follows_them():
    panel, frame, _ = made(
        *[("Fichte", 30)] * 3, ("Konstruktionsholz", 120), ("Dämmung weich", 120), ("OSB", 15)
    ).buildup.layers
    assert (panel.material, panel.thickness_mm, panel.plies) == ("clt", 90, 3)
    assert (frame.connection, frame.thickness_mm, frame.fill.material) == ("studs", 120, "mineral-wool")


@pytest.mark.parametrize("mm", [0.1, 30, 1250])
def test_every_option_gives_a_buildup_at_any_thickness(mm):
    ((name, _),) = Assembly("wall", (Ply("X", mm),), (), ()).names()
    for key, option in OPTIONS.items():
        first, _ = made(("X", mm), ("CLT", 100), materials={name.key: key}).buildup.layers
        assert first.material == option.fields["material"]
