"""Joists, boxes, steel studs, composite slabs, concrete, masonry and tiled roofs."""

import pytest

from acoustics.elements.buildup import Buildup
from acoustics.schema import InputError, parse
from tests.designs import layer


def test_joists_of_a_stated_width_and_ballast_count_in_the_mass():
    joists = layer("cavity", 240, connection="joists", spacing_mm=625, width_mm=80, ballast_kg_m2=50)
    floor = Buildup(use="floor", layers=(layer("osb", 22), joists))
    assert floor.mass_kg_m2 == pytest.approx(0.022 * 600 + 0.24 * 0.08 / 0.625 * 470 + 50)


@pytest.mark.parametrize(
    ("given", "place", "cause"),
    [
        ({"material": "cavity", "width_mm": 400, "spacing_mm": 400}, "width_mm", "less than the spacing"),
        ({"material": "cavity", "ballast_kg_m2": 300}, "ballast_kg_m2", "at most 250 kg/m²"),
        ({"material": "cavity", "bonded": True}, "bonded", "does not apply to a cavity"),
        ({"material": "clt", "glued": True}, "glued", "only to a cavity"),
        ({"material": "clt", "width_mm": 60}, "width_mm", "only to a cavity"),
        ({"material": "clt", "ballast_kg_m2": 60}, "ballast_kg_m2", "only to a cavity"),
    ],
)
def test_an_impossible_field_is_refused_with_its_place(given, place, cause):
    with pytest.raises(InputError) as refused:
        parse(Buildup, {"use": "floor", "layers": [{"thickness_mm": 100} | given]})
    (problem,) = refused.value.problems
    assert problem.path == ("layers", 0, place)
    assert cause in problem.message
