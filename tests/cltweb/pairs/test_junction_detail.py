import dataclasses
import itertools
from typing import get_args
from xml.etree import ElementTree

import pytest

from acoustics.building.rooms import Through
from acoustics.design.evaluate import evaluate
from cltweb.pairs import junction_detail, junction_drawing
from cltweb.pairs.junction_drawing import STRIP
from cltweb.projects import example
from cltweb.ui.hatches import TIMBER

SCREED = "#dfe1e1"


def drawn(key, index, **changed):
    design = example.design()
    flanks = list(design.pairs[key].flanks)
    flanks[index] = dataclasses.replace(flanks[index], **changed)
    design = design.with_record("pairs", key, dataclasses.replace(design.pairs[key], flanks=tuple(flanks)))
    return ElementTree.fromstring(junction_detail.detail(design, evaluate(design).pair(key).result, index))


def filled(svg, fill):
    return [element for element in svg.iter() if element.get("fill") == fill]


def test_a_floor_on_a_double_wall_shows_both_leaves_the_screed_and_the_strip_to_scale():
    svg = drawn("vertical", 2)
    (screed,), (strip,) = filled(svg, SCREED), filled(svg, STRIP)
    scale = float(screed.get("height")) / 65
    panels = sorted(float(panel.get("height")) / scale for panel in filled(svg, TIMBER))
    # The far leaf runs past, the near one stands above and below the floor.
    assert panels == pytest.approx([100, 100, 100, 160], abs=1)
    assert float(strip.get("height")) == pytest.approx(100 * scale + 2, abs=0.5)


@pytest.mark.parametrize(("key", "index"), [("vertical", 0), *(("horizontal", index) for index in range(3))])
def test_every_junction_has_as_many_strips_as_its_schematic(key, index):
    pair = example.design().pairs[key]
    for through, bearing in itertools.product((*get_args(Through), None), ("none", "above", "below", "both")):
        changed = {"through": through, "bearing": bearing}
        schematic = junction_drawing.junction(pair, dataclasses.replace(pair.flanks[index], **changed))
        assert len(filled(drawn(key, index, **changed), STRIP)) == schematic.count(STRIP), changed
