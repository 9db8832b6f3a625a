import copy

import pytest

from cltweb.projects import changes, example, merging
from cltweb.projects.merging import OnClash

FLOOR = changes.snapshot(example.design(), "buildups", "floor")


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
        for on_clash in (OnClash.REFUSE, OnClash.KEEP_BOTH, OnClash.KEEP_MINE):
            assert merging.merge(record(base), *map(record, sides), on_clash) == record(expected)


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
@pytest.mark.parametrize("on_clash", [OnClash.REFUSE, OnClash.KEEP_BOTH])
def test_edits_of_the_same_thing_clash(one, other, on_clash):
    for sides in ((one, other), (other, one)):
        with pytest.raises(merging.ClashError):
            merging.merge(record("a1 b1 c1"), *map(record, sides), on_clash)


@pytest.mark.parametrize("claim", [{"measured": {"Rw": 70}}, {"guessed": False}])
def test_a_measurement_or_a_confirmation_never_lands_on_layers_that_its_author_has_not_seen(claim):
    base = record("a9 b9") | {"guessed": True}
    sides = copy.deepcopy(base) | claim, base | record("a1 b9")
    for mine, theirs in (sides, sides[::-1]):
        with pytest.raises(merging.ClashError):
            merging.merge(base, mine, theirs)


def test_renumbered_rows_are_named():
    moved = dict(merging.renumbered(record("a1 b1 c1 d1"), record("a1 c2 d1")))
    assert moved == {"layers.1": None, "layers.2": "layers.1", "layers.3": "layers.2"}


@pytest.mark.parametrize("on_clash", OnClash)
def test_edits_of_different_layers_and_of_the_name_merge(on_clash):
    mine, theirs = copy.deepcopy(FLOOR), copy.deepcopy(FLOOR)
    mine["layers"][1]["thickness_mm"] = 80
    theirs["layers"][5]["thickness_mm"] = 200
    theirs["name"] = "Theirs"
    merged = merging.merge(FLOOR, mine, theirs, on_clash)
    assert merged["name"] == "Theirs"
    assert [merged["layers"][index]["thickness_mm"] for index in (1, 5)] == [80, 200]


def test_a_value_never_lands_on_a_layer_that_was_moved_into_its_place():
    base, mine, theirs = map(record, ("a1 b1 c1", "a1 b2 c1", "a1 c1 b1"))
    assert merging.merge(base, mine, theirs, OnClash.KEEP_MINE) == record("a1 c1 b2")
    assert merging.merge(base, mine, theirs, OnClash.KEEP_MY_LISTS) == mine


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        ("a2 b1 c1", "a3 b1 c4", "a2 b1 c4"),
        ("a2 b1 c1", "a3 b1", "a2 b1"),
        ("a2 b1 c1", "a3 b1 c1 x1", "a2 b1 c1 x1"),
        ("a2 b1 c1", "x1 b1 c1", "a2 b1 c1"),
        ("x1 b1 c1", "y1 b1 c1", "x1 b1 c1"),
        ("b1 a1 c1", "a1 c1 b1", "b1 a1 c1"),
    ],
)
def test_keeping_mine_settles_the_clash_and_keeps_their_other_edits(mine, theirs, expected):
    assert merging.merge(*map(record, ("a1 b1 c1", mine, theirs)), OnClash.KEEP_MINE) == record(expected)


def test_an_indirect_clash_can_keep_both_edits():
    base = {"descriptor": "Rw", "area_m2": 10}
    sides = base, base | {"descriptor": "D2m,nT,w"}, base | {"area_m2": 12}
    with pytest.raises(merging.ClashError):
        merging.merge(*sides)
    assert merging.merge(*sides, OnClash.KEEP_BOTH) == {"descriptor": "D2m,nT,w", "area_m2": 12}


def test_two_spectra_are_never_mixed():
    sides = {"100": 30, "125": 30}, {"100": 31, "125": 30}, {"100": 30, "125": 35}
    assert merging.merge(*sides, OnClash.KEEP_MINE) == sides[1]
    with pytest.raises(merging.ClashError):
        merging.merge(*sides, OnClash.KEEP_BOTH)
