import re
from xml.etree import ElementTree

import pytest

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.materials import MATERIALS
from acoustics.requirements.countries import ALL_COUNTRIES
from cltweb.ui import charts, drawings
from cltweb.ui.named_section import named_section
from cltweb.ui.templatetags.ui import explained, symbols


def test_symbols_are_typeset_and_all_else_is_escaped():
    assert symbols("<b> L'nT,w") == '&lt;b&gt; <span class="symbol">L′<sub>nT,w</sub></span>'


def test_words_that_only_look_like_symbols_are_left_alone():
    assert "span" not in explained("CLT, Rwanda, the rooms' walls, it's")


def test_a_name_cannot_act_as_plotly_markup_or_template():
    assert charts.text('<a href="x">%{y}</a> Rw') == '&lt;a href="x"&gt;&#37;{y}&lt;/a&gt; R<sub>w</sub>'


def test_a_section_is_to_scale():
    layers = [Layer(material="concrete", thickness_mm=50), Layer(material="concrete", thickness_mm=150)]
    heights = re.findall(r'height="([\d.]+)" fill="none"', drawings.section(layers, scale=0.5))
    assert heights == ["25.0", "75.0"]


@pytest.mark.parametrize("material", MATERIALS)
def test_every_material_draws_as_valid_svg_without_the_users_text(material):
    svg = drawings.section([Layer(material=material, thickness_mm=20, name="<script>")])
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "script" not in svg


def test_the_home_page_counts_the_countries_that_can_be_chosen(client, db):
    assert f"{len(ALL_COUNTRIES)} countries" in client.get("/").text


@pytest.mark.parametrize(("use", "across"), [("floor", "height"), ("wall", "width")])
def test_the_editors_section_names_its_layers_as_text_and_stands_a_wall_upright(use, across):
    layers = (Layer(material="osb", thickness_mm=20, name="<b>&"), Layer(material="clt", thickness_mm=100))
    svg = ElementTree.fromstring(named_section(Buildup(use=use, layers=layers)))
    parts = svg.findall("g[@class='part']")
    assert ["".join(part.itertext()) for part in parts] == ["20 <b>&", "100 CLT"]
    assert [float(part.find("rect").get(across)) for part in parts] == [20, 100]
