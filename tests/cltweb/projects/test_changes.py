import copy

import pytest

from cltweb.projects import changes, example, words


def described(edit, section="buildups", key="floor"):
    before = changes.snapshot(example.design(), section, key)
    after = copy.deepcopy(before)
    edit(after)
    return words.describe(
        {"section": section, "key": key, "before": before, "after": after}, example.design()
    )


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda d: d["layers"][5].update(thickness_mm=180), ["CLT: thickness 160 mm → 180 mm"]),
        (lambda d: d["layers"].pop(0), ["removed 10 mm Parquet"]),
        (lambda d: d["layers"].append({"material": "osb", "thickness_mm": 15}), ["added 15 mm OSB"]),
        (lambda d: d["layers"].append(dict(d["layers"][7])), ["added 12.5 mm Gypsum board"]),
        (lambda d: d["layers"].append(d["layers"].pop(0)), ["moved 10 mm Parquet to place 8"]),
        (lambda d: d["layers"][0].update(material="tiles"), ["replaced 10 mm Parquet with 10 mm Tiles"]),
        (
            lambda d: d["layers"][6]["fill"].update(thickness_mm=40),
            ["Resilient clips: fill: thickness 50 mm → 40 mm"],
        ),
        (lambda d: d.update(name="Deck"), ["name “Separating floor” → “Deck”"]),
    ],
)
def test_a_change_of_layers_is_told_in_words(edit, expected):
    assert described(edit) == expected


def test_a_reference_is_told_by_the_name_of_what_it_refers_to():
    lines = described(lambda d: d["flanks"][0].update(buildup="internal"), "pairs", "vertical")
    assert lines == ["North wall: build-up “External wall” → “Internal wall”"]
