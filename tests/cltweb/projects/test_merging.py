import copy

import pytest

from cltweb.projects import merging


def record(text):
    """ "a1 b2" is a layer of material a, 1 mm thick, on one of material b, 2 mm thick."""
    return {"layers": [{"material": word[0], "thickness_mm": int(word[1:])} for word in text.split()]}


@pytest.mark.parametrize(
    ("base", "one", "other", "expected"),
    [
        ("a1 b1 c1", "a2 b1 c1", "a1 b1 c3", "a2 b1 c3"),
        ("a1 b1 c1", "a1 b1 c2", "b1 c1", "b1 c2"),
        ("a1 b1 c1", "a1 b2 c1", "x1 a1 b1 c1", "x1 a1 b2 c1"),
        ("a1 b1 c1", "a2 b1 c1", "b1 c1 a1", "b1 c1 a2"),
        ("a1 b1 c1", "x1 a1 b1 c1", "a1 b1 c1 y1", "x1 a1 b1 c1 y1"),
        ("a1 b1 c1", "b1 c1", "a1 b1", "b1"),
        ("a1 b1 c1", "x1 b1 c1", "a1 y1 c1", "x1 y1 c1"),
        ("a1 b1 c1", "b1 c1", "a1 c1 b1", "c1 b1"),
        ("a1 a1 b1", "a2 a1 b1", "a1 a3 b1", "a2 a3 b1"),
        ("a1 b1", "a1 b1 x1", "a2 b1 x1", "a2 b1 x1"),
    ],
)
def test_edits_of_different_layers_are_joined_in_either_order(base, one, other, expected):
    for sides in ((one, other), (other, one)):
        assert merging.joined(record(base), *map(record, sides)) == record(expected)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a2 b1 c1", "a3 b1 c1"),
        ("a2 b1 c1", "b1 c1"),
        ("a2 b1 c1", "x1 b1 c1"),
        ("x1 b1 c1", "y1 b1 c1"),
        ("a1 x1 b1 c1", "a1 y1 b1 c1"),
        ("b1 a1 c1", "a1 c1 b1"),
        ("a1 x1 b1 c1", "b1 c1 a1"),
    ],
)
def test_edits_of_the_same_thing_clash(one, other):
    for sides in ((one, other), (other, one)):
        with pytest.raises(merging.ClashError):
            merging.joined(record("a1 b1 c1"), *map(record, sides))


@pytest.mark.parametrize("claim", [{"measured": {"Rw": 70}}, {"guessed": False}])
def test_a_measurement_or_a_confirmation_never_lands_on_layers_that_its_author_has_not_seen(claim):
    base = record("a9 b9") | {"guessed": True}
    sides = copy.deepcopy(base) | claim, base | record("a1 b9")
    for mine, theirs in (sides, sides[::-1]):
        with pytest.raises(merging.ClashError):
            merging.joined(base, mine, theirs)


def test_renumbered_rows_are_named():
    moved = dict(merging.renumbered(record("a1 b1 c1 d1"), record("a1 c2 d1")))
    assert moved == {"layers.1": None, "layers.2": "layers.1", "layers.3": "layers.2"}
