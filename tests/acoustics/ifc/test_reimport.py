"""Importing again, and what goes back to the model."""

import dataclasses
import io
import zipfile
from xml.etree import ElementTree

import pytest

from acoustics.design.design import Design
from acoustics.ifc import bcf, differences, reimport
from acoustics.ifc.compose import Choices, Composition
from acoustics.plan.records import FloorPlan, Override, PlanOpening, PlanRoom, Storey
from acoustics.schema import parse
from tests.ifc_models import box, flats, guid

FIRST, SECOND = guid("Top 1"), guid("Top 2")
BESIDE = "|".join(sorted((FIRST, SECOND)))
OWN = {"buildups": {"mine": {"use": "wall", "layers": [{"material": "concrete", "thickness_mm": 250}]}}}


@pytest.fixture
def into(read):
    """Imports a model as the pages do, and gives the design and what that import leaves for the next."""

    def run(model, design, earlier=None, confirm=False):
        reading = reimport.with_known_ids(read(model), design)
        so_far = reimport.choices_so_far(reading, design, earlier, Choices())
        choices = Composition(reading, so_far).all_confirmed() if confirm else so_far
        composition = reimport.composed(reading, choices, design, so_far)
        result = reimport.merged(design, composition, earlier)
        assert result.found.errors == []
        return result, reimport.EarlierImport(reading=reading, choices=choices, plan=composition.plan)

    return run


def room(design, key):
    return design.found.located[key].record


def edited(design, key, **fields):
    located = design.found.located[key]
    changed = dataclasses.replace(located.record, **fields)
    return design.changed(floorplan=design.floorplan.with_room(located.storey, key, changed))


def test_the_same_model_again_changes_nothing(into):
    design, earlier = into(flats(), Design(), confirm=True)
    assert into(flats(), design, earlier)[0] == design
    assert into(flats(), design)[0] == design


def test_the_users_work_is_kept_and_the_changes_are_told(into):
    design, earlier = into(flats(), parse(Design, OWN), confirm=True)
    (window,) = room(design, FIRST).openings
    vent = PlanOpening(kind="vent", Dnew=40, at_m=(0, 2))
    own = (
        parse(Override, {"part": "foot", "towards": SECOND, "detail": {"through": "none"}}),
        Override(part="wall", towards=SECOND, at_m=(5, 2), buildup="mine"),
        Override(part="wall", towards=SECOND, at_m=(5, 3), stated_CI=-2),
    )
    openings = dataclasses.replace(window, Rw=38), vent
    overrides = (*room(design, FIRST).overrides, *own)
    design = edited(
        design, FIRST, name="Mine", use="bedroom", dwelling="A", openings=openings, overrides=overrides
    )
    floor = design.floorplan.elements["separating_floor"]
    thinner = dataclasses.replace(design.buildups[floor], layers=design.buildups[floor].layers[1:])
    design = design.with_record("buildups", floor, thinner)

    new, _ = into(flats(width=5, window_at=3), design, earlier)
    kept = room(new, FIRST)
    assert (kept.name, kept.use, kept.dwelling, kept.guessed) == ("Mine", "bedroom", "A", False)
    assert kept.openings == (dataclasses.replace(window, Rw=38, at_m=(3.75, 0)), vent)
    assert (kept.overrides[-3:], new.found.pairs[BESIDE].separating) == (own, "mine")
    assert (new.buildups[floor], new.found.pairs.keys()) == (thinner, design.found.pairs.keys())
    told = dict(differences.between(design, new))
    assert told["Top 2 Wohnen"] == "has 20.0 m² instead of 16.0"
    assert told["Mine"] == "has doors or windows of another size or place"


@pytest.mark.parametrize("with_base", [True, False])
def test_a_wall_that_the_model_has_changed_is_a_guess_again(into, with_base):
    design, earlier = into(flats(), Design(), confirm=True)
    old = design.found.pairs[BESIDE].separating
    new, _ = into(flats(party=[("CLT", 100)]), design, earlier if with_base else None)
    wall = new.buildups[new.found.pairs[BESIDE].separating]
    assert (wall.thickness_mm, wall.guessed, old in new.buildups) == (100, True, not with_base)


@pytest.mark.parametrize("with_base", [True, False])
def test_a_room_that_the_model_gives_another_use_is_a_guess_again(into, with_base):
    design, earlier = into(flats(), Design(), confirm=True)
    model = flats()
    model.file.by_guid(FIRST).LongName = "Schlafen"
    new, _ = into(model, design, earlier if with_base else None)
    assert [(room(new, key).use, room(new, key).guessed) for key in (FIRST, SECOND)] == [
        ("bedroom", True),
        ("living", False),
    ]


def test_a_stand_in_that_was_confirmed_is_a_guess_again_once_it_stands_for_another_wall(into):
    model = flats(party=None)
    model.wall("Upstairs", (5, 4), (5, 0), [("CLT", 300)], 2.8)
    design, earlier = into(model, Design(), confirm=True)
    key = design.found.pairs[BESIDE].separating
    design = design.with_record("buildups", key, dataclasses.replace(design.buildups[key], guessed=False))
    assert not into(model, design, earlier)[0].buildups[key].guessed
    assert into(flats(party=None), design, earlier)[0].buildups[key].guessed


def test_rooms_with_new_global_ids_are_known_by_their_place(into):
    design, earlier = into(flats(), Design())
    new, _ = into(flats(key="again"), design, earlier)
    assert (new.found.pairs.keys(), room(new, FIRST).ifc_spaces) == (
        design.found.pairs.keys(),
        (guid("againTop 1"),),
    )


def test_after_an_undo_the_import_before_is_the_base(into):
    design, first = into(flats(), Design())
    new, second = into(flats(party=[("CLT", 100)]), design, first)
    assert reimport.best_of([second, first], design) is first
    assert reimport.best_of([second, first], new) is second
    assert reimport.best_of([second, first], Design()) is None


def test_a_drawn_room_stays_unless_the_model_has_one_there_and_lends_the_model_no_wall(into):
    drawn = {
        name: PlanRoom(name=name, outline_m=box(x, 0, x + 3, 4)) for name, x in (("Annex", -3.3), ("Old", 1))
    }
    plan = FloorPlan(
        elements={"external_wall": "mine"}, storeys={"own": Storey(level_m=0, height_m=2.5, rooms=drawn)}
    )
    design = parse(Design, OWN).changed(floorplan=plan)
    new, _ = into(flats(), design)
    assert (len(new.found.rooms), dict(differences.between(design, new))["Old"]) == (5, "is removed")
    assert {wall.room for wall in new.found.walls if wall.buildup == "mine"} == {"Annex"}


def test_each_failing_pair_is_a_topic_with_its_spaces_its_element_and_a_remedy(into):
    start = parse(Design, {"targets": [{"descriptor": "R'w", "limit_dB": 42}]})
    design, earlier = into(flats(party=[("CLT", 60)]), start, confirm=True)
    design = edited(design, FIRST, name="<A & B>")
    files = zipfile.ZipFile(io.BytesIO(bcf.archive(design, earlier.reading, "a.ifc", "me@example.org")))
    assert ElementTree.fromstring(files.read("bcf.version")).get("VersionId") == "2.1"
    topics = {}
    for name in (name for name in files.namelist() if name.endswith("/markup.bcf")):
        markup = ElementTree.fromstring(files.read(name))
        folder = markup.find("Topic").get("Guid")
        view = ElementTree.fromstring(files.read(f"{folder}/{markup.findtext('Viewpoints/Viewpoint')}"))
        topics[frozenset(component.get("IfcGuid") for component in view.find("Components/Selection"))] = (
            markup.find("Topic")
        )
    expected = [("Top 1", "Top 2", "Party 0"), ("Top 3", "Top 4", "Party 1")]
    assert topics.keys() == {frozenset(map(guid, names)) for names in expected}
    topic = topics[frozenset(map(guid, expected[0]))]
    # The order of the schema's sequence.
    assert [child.tag for child in topic] == [
        "Title",
        "Labels",
        "CreationDate",
        "CreationAuthor",
        "Description",
    ]
    assert "<A & B>" in topic.findtext("Title")
    assert all(words in topic.findtext("Description") for words in ("fail", "42 dB", "What would fix it"))
