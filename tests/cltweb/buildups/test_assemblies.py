"""Joists, studs, boxes and composite slabs in the editor, the history, the drawings and the sweep."""

import dataclasses
import itertools
import re
from xml.etree import ElementTree

import pytest

from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup, Reference
from acoustics.materials import MATERIALS
from cltweb.buildups import starting_points
from cltweb.buildups.actions import LayerActions
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.library.nearest import nearest
from cltweb.projects import changes, words
from cltweb.ui import drawings, hatches
from tests.designs import BOARDING, CLT, JOISTS, RIBS, layer
from tests.helpers import figures, post_live, saved

FULL = dataclasses.replace(JOISTS, fill=layer("mineral-wool", 100), ballast_kg_m2=90, glued=True)


@pytest.fixture
def address(project, catalogue):
    return project.record_url("buildups", "floor")


def layers(project):
    return saved(project).buildups["floor"].layers


def floor(*layers, **more):
    return Buildup(use="floor", layers=layers, **more)


def changed(buildup, *choices):
    data = changes.as_data(buildup)
    for choice in choices:
        LayerActions(None, None).material(data, f"layers.1:{choice}")
        data = changes.as_data(buildup := changes.parse_record("buildups", "", data))
    return buildup.layers


@pytest.mark.parametrize(
    "start",
    [
        FULL,
        layer("cavity", 5, spacing_mm=50),
        layer("cavity", 300, connection="joists", width_mm=900, spacing_mm=1200, ballast_kg_m2=700),
        layer("cavity", 120, connection="multilayer-studs", interlayer=layer("rubber", 100)),
        layer("concrete", 80, bonded=True),
    ],
)
def test_any_assembly_can_follow_any_other(start):
    for first, second in itertools.product(ASSEMBLIES, repeat=2):
        connections = {layer.connection for layer in changed(floor(CLT, start, CLT), first, second)}
        assert {layer.connection for layer in ASSEMBLIES[second].layers} <= connections


@pytest.mark.parametrize("choice", [key for key in ASSEMBLIES if key != "+composite"])
def test_a_layer_is_labelled_as_it_was_picked(choice):
    assert changed(floor(CLT, FULL), choice)[1].label == ASSEMBLIES[choice].name


def test_joists_that_become_steel_studs_keep_their_depth_and_fill_only():
    new = changed(floor(CLT, FULL), "+steel-studs")[1]
    assert (new.thickness_mm, new.fill, new.width_mm, new.ballast_kg_m2, new.glued) == (
        220,
        FULL.fill,
        50,
        None,
        False,
    )


def test_a_panel_becomes_a_box_with_its_skins(owner_client, project, address):
    post_live(owner_client, address, action="template:floor-bare")
    post_live(owner_client, address, action="material:layers.0:+hollow-box")
    post_live(owner_client, address, {"number:layers.1.ballast_kg_m2": "80"})
    assert layers(project) == (BOARDING, dataclasses.replace(RIBS, ballast_kg_m2=80), BOARDING)
    sweep = project.record_url("buildups", "floor", "options:sweep")
    response = owner_client.get(sweep, {"input": "1.ballast_kg_m2", "pair": ""})
    assert "2 Hollow box: width" in response.text
    assert min(figures(response)[0].data[0].x) == 20


@pytest.mark.parametrize(("material", "bonded"), [("cement-screed", True), ("mineral-wool-board", False)])
def test_only_what_is_cast_stays_bonded(owner_client, project, address, material, bonded):
    post_live(owner_client, address, action="template:floor-composite")
    post_live(owner_client, address, action=f"material:layers.2:{material}")
    assert (layers(project)[2].material, layers(project)[2].bonded) == (material, bonded)


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("floor-visible", set()),
        ("wall-lined", set()),
        ("floor-joists", {"3.width_mm", "3.spacing_mm", "3.glued", "4.spacing_mm"}),
        ("floor-composite", {"2.bonded"}),
        ("wall-steel-studs", {"1.width_mm", "1.spacing_mm"}),
        ("floor-box", {"4.width_mm", "4.spacing_mm", "4.glued", "4.ballast_kg_m2"}),
    ],
)
def test_controls_show_only_where_they_apply(client, catalogue, template, expected):
    page = client.get("/try/", {"template": template}).text
    assert (
        set(re.findall(r':layers\.(\d\.(?:bonded|glued|width_mm|spacing_mm|ballast_kg_m2))"', page))
        == expected
    )


def test_the_history_names_joists():
    def told(before, after):
        return list(
            words.differences(*(changes.as_data(floor(CLT, cavity)) for cavity in (before, after)), Design())
        )

    assert told(JOISTS, dataclasses.replace(JOISTS, width_mm=100)) == ["Joists: width 80 mm → 100 mm"]
    steel = layer("cavity", 75, connection="steel-studs")
    assert told(JOISTS, steel) == ["replaced 220 mm Joists with 75 mm Steel studs"]


def test_a_tested_floor_is_nearer_if_it_has_ballast_too_and_its_studs_count_as_joists():
    plain = layer("cavity", 220, connection="studs")
    tested = {
        key: floor(BOARDING, cavity, reference=Reference())
        for key, cavity in {"empty": plain, "full": dataclasses.replace(plain, ballast_kg_m2=90)}.items()
    }
    first, second = nearest(floor(BOARDING, dataclasses.replace(JOISTS, ballast_kg_m2=90)), tested)
    assert (first.key, first.distance, first.differences) == ("full", 0, [])
    assert "90 kg/m² of ballast" in second.differences[0]


@pytest.mark.parametrize("options", [{"scale": 1}, {"width": 300}])
def test_a_whole_bay_has_its_joists_at_their_width_and_spacing(options):
    svg = ElementTree.fromstring(drawings.section([JOISTS], whole_bay=True, **options))
    first, second = (
        {key: float(rect.get(key)) for key in ("x", "width", "height")} for rect in svg.findall("{*}rect")
    )
    scale = first["height"] / 220
    assert (first["width"] / scale, (second["x"] - first["x"]) / scale) == pytest.approx((80, 625), abs=1)


def test_the_new_materials_have_hatches_of_their_own_and_a_template():
    drawn = {name: hatches.sheet(layer(name, 20), 0, 20, 100) for name in MATERIALS}
    used = {layer.material for template in starting_points.templates().values() for layer in template.layers}
    new = "concrete masonry vinyl roof-tiles wood-fibre-sheathing dowelled-timber lightweight-screed"
    for name in new.split():
        assert (list(drawn.values()).count(drawn[name]), name in used) == (1, True), name
