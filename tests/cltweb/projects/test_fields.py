import pytest

from acoustics.schema import InputError
from cltweb.projects import fields


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("60", 60),
        ("60mm", 60),
        (" 6 CM ", 60),
        ("1,25\u00a0cm", 12.5),
        ("0.160 m", 160),
        ('5/8"', 15.875),
        ("⅝″", 15.875),
        ("1½”", 38.1),
        ("1-1/2 in", 38.1),
        ("1 1/2''", 38.1),
        ("2 inches", 50.8),
        ("1.125 Zoll", 28.575),
        ("2'", 609.6),
        ("1'-6\"", 457.2),
    ],
)
def test_a_length_is_read_in_the_unit_that_it_names(text, millimetres):
    assert fields.read("number", text, "layers.0.thickness_mm") == pytest.approx(millimetres)


def test_a_size_in_metres_takes_other_units_too():
    assert [fields.read("number", text, "height_m") for text in ("270 cm", "2700mm", "2,700 m")] == [2.7] * 3


@pytest.mark.parametrize(
    "text", ["5/8", '5/0"', "mm", "6 km", "6 cm 5 mm", "1,250 mm", "nan cm", "9" * 400 + '/1"']
)
def test_what_is_no_clear_length_is_refused(text):
    with pytest.raises(InputError, match="or a length"):
        fields.read("number", text, "thickness_mm")


def test_only_a_length_takes_a_unit_of_length():
    with pytest.raises(InputError):
        fields.read("number", "6 cm", "mass_kg_m2")
