"""Where a new layer lands, what is remarked on, and what a copy is called."""

import dataclasses
import re

import pytest
from django.urls import reverse

from acoustics.elements.layer import Layer
from cltweb.buildups import order, starting_points
from cltweb.projects import example, store
from tests.helpers import hidden_fields, post_live, saved

TEMPLATES = starting_points.templates()


@pytest.mark.parametrize(
    ("template", "choice", "index"),
    [
        ("floor-bare", "parquet", 0),
        ("floor-visible", "parquet", 0),
        ("floor-dowelled", "foam-underlay", 1),
        ("floor-dowelled", "carpet", 0),
        ("floor-visible", "eps-board", 2),
        ("floor-composite", "chippings-loose", 2),
        ("floor-joists", "chippings-loose", 2),
        ("floor-visible", "concrete", 3),
        ("floor-visible", "gypsum-board", 4),
        ("floor-ceiling", "+battens", 5),
        ("floor-box", "+resilient-hangers", 6),
        ("wall-bare", "gypsum-board", 1),
        ("wall-studs", "+resilient-channels", 2),
        ("external-etics", "wood-fibre-board", 2),
        ("external-etics", "+battens", 3),
        ("external-etics", "gypsum-board", 4),
        ("roof-flat", "paving-slab", 0),
        ("roof-flat", "eps-board", 3),
    ],
)
def test_a_new_layer_lands_where_it_belongs(client, catalogue, template, choice, index):
    reply = post_live(client, f"{reverse('buildups:try')}?template={template}", action=f"add:{choice}")
    assert f'data-focus="live-layers.{index}.thickness_mm"' in reply.text
    assert reply.context["buildup"].layers[index].material == ("cavity" if choice[0] == "+" else choice)


def test_a_fill_goes_into_an_empty_cavity(client, catalogue):
    address = f"{reverse('buildups:try')}?template=floor-open-joists"
    layers = post_live(client, address, action="add:cellulose").context["buildup"].layers
    assert (len(layers), layers[4].fill.material) == (5, "cellulose")


def test_no_usual_buildup_gets_a_remark():
    usual = [*TEMPLATES.values(), *example.design().buildups.values()]
    assert [remark for buildup in usual for remark in order.remarks(buildup.layers, buildup.use)] == []


@pytest.mark.parametrize(
    ("use", "materials", "remark"),
    [
        ("floor", "clt parquet", "Parquet hangs under the structure."),
        ("floor", "clt gravel", "Gravel hangs under the structure."),
        ("floor", "cement-screed parquet clt", "Parquet is a surface, but lies under Cement screed."),
        ("wall", "cement-screed clt", "Cement screed is for floors, and this is a wall."),
    ],
)
def test_an_absurd_order_gets_a_remark(use, materials, remark):
    layers = [
        Layer(material=name, thickness_mm=60 if name != "parquet" else 10) for name in materials.split()
    ]
    assert [found.text for found in order.remarks(layers, use)] == [remark]


def test_a_misplaced_layer_is_put_right_in_one_click(owner_client, project, catalogue):
    address = project.record_url("buildups", "floor")
    reply = post_live(owner_client, address, action="move:0:7")
    post_live(owner_client, address, action=re.search(r'data-action="(settle:\d+)"', reply.text)[1])
    assert saved(project) == example.design()


def test_a_guess_stays_one_through_an_edit_until_it_is_confirmed(owner_client, project, owner):
    guess = dataclasses.replace(example.design().buildups["floor"], guessed=True)
    store.edit(project, owner, lambda design: design.with_record("buildups", "floor", guess))
    address = project.record_url("buildups", "floor")
    assert (
        "Confirm these layers"
        in post_live(owner_client, address, {"number:layers.1.thickness_mm": "70"}).text
    )
    assert "Confirm these layers" not in post_live(owner_client, address, action="confirm:").text
    assert not saved(project).buildups["floor"].guessed


def test_a_copy_is_offered_to_another_project_under_a_name_of_its_own(owner_client, project, team, owner):
    state = hidden_fields(owner_client.get(project.record_url("buildups", "floor")))
    carry = f"{reverse('buildups:carry')}?from={project.pk}"
    assert owner_client.post(carry, state, follow=True).context["form"].initial["project"] is None
    other = store.create(team, owner, example.design())
    store.edit(project, owner, lambda design: design.changed(margin_dB=3))
    initial = owner_client.post(carry, state, follow=True).context["form"].initial
    assert initial == {"project": other, "name": "Separating floor (copy)"}
    for _ in range(2):
        owner_client.post(reverse("buildups:adopt"), initial | {"project": other.pk})
    names = {buildup.name for buildup in saved(other).buildups.values() if buildup.use == "floor"}
    assert names == {"Separating floor", "Separating floor (copy)", "Separating floor (copy 2)"}
