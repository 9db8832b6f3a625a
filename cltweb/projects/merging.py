"""The three-way merge of a record's JSON data: two edits of one base, joined.

Live forms, the plan editor and both kinds of undo call `merge`, and differ only in their `OnClash`.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import Enum, auto
from typing import Any

Data = dict[str, Any]

# Each claim says something about its subject, so it clashes with another's change of that subject.
_CLAIMS_AND_SUBJECTS = (
    ("measured", "layers"),
    ("stud_test", "layers"),
    ("guessed", "layers"),
    ("guessed", "buildup"),
    ("guessed", "wall"),
    ("arrangement", "flanks"),
    ("arrangement", "openings"),
    ("requirement_set", "country"),
)
_KIND_FIELDS = ("material", "product", "connection", "kind", "descriptor")
# Of a room of the plan: its shape, and with that all that is positioned by it.
_SHAPE_FIELDS = ("storey", "outline_m")
_POSITIONED_FIELDS = (*_SHAPE_FIELDS, "openings", "overrides")


class OnClash(Enum):
    """How `merge` settles a clash.

    Edits clash directly if both change one value. They clash indirectly if one relies on what the other
    changes, as a measurement does on the layers, or a window on its room's outline.
    """

    # Any clash raises `ClashError`.
    REFUSE = auto()
    # An indirect clash keeps both edits, and a direct one raises.
    KEEP_BOTH = auto()
    # My value replaces theirs, and their other changes stay.
    KEEP_MINE = auto()
    # The same, but if either has added, removed or moved a row, my list replaces theirs.
    KEEP_MY_LISTS = auto()

    @property
    def mine_wins(self) -> bool:
        return self in (OnClash.KEEP_MINE, OnClash.KEEP_MY_LISTS)


class ClashError(Exception):
    """Two edits cannot both be kept."""


def merge(base: Any, mine: Any, theirs: Any, on_clash: OnClash = OnClash.REFUSE) -> Any:
    """`base` with both edits. An edit follows its layer, flank or opening when the other has moved that.

    None stands for a record or a value that does not exist.

    >>> merge({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 1, "b": 3})
    {'a': 2, 'b': 3}
    >>> merge({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 3, "b": 3}, OnClash.KEEP_MINE)
    {'a': 2, 'b': 3}
    """
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    try:
        if all(map(_is_object, (base, mine, theirs))):
            return _merge_objects(base, mine, theirs, on_clash)
        if all(map(_is_list_of_rows, (base, mine, theirs))):
            return _merge_lists(base, mine, theirs, on_clash)
        raise ClashError
    except ClashError:
        if on_clash.mine_wins:
            return mine
        raise


def _is_object(value: Any) -> bool:
    """A spectrum is a dictionary too, but counts as one value."""
    return isinstance(value, dict) and "100" not in value


def _is_list_of_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _merge_objects(base: Data, mine: Data, theirs: Data, on_clash: OnClash) -> Data:
    is_displaced = _is_displaced(base, mine, theirs)
    if on_clash is OnClash.REFUSE and (
        is_displaced or _clashes_indirectly(base, mine, theirs) or _clashes_indirectly(base, theirs, mine)
    ):
        raise ClashError
    values = {key: merge(base.get(key), mine.get(key), theirs.get(key), on_clash) for key in theirs | mine}
    if is_displaced and on_clash.mine_wins:
        values |= {name: mine.get(name) for name in _POSITIONED_FIELDS}
    return {key: value for key, value in values.items() if value is not None}


def _values(data: Data, names: tuple[str, ...]) -> tuple[Any, ...]:
    return tuple(data.get(name) for name in names)


def _kind(data: Data) -> tuple[Any, ...]:
    """What an object is, as against its sizes."""
    return _values(data, _KIND_FIELDS)


def _clashes_indirectly(base: Data, edit: Data, other: Data) -> bool:
    """Whether `edit` changes the object's kind, or makes a claim about something that `other` changes."""
    if _kind(edit) not in (_kind(base), _kind(other)):
        return True
    return any(
        edit.get(claim) not in (base.get(claim), other.get(claim))
        and other.get(subject) not in (base.get(subject), edit.get(subject))
        for claim, subject in _CLAIMS_AND_SUBJECTS
    )


def _is_displaced(base: Data, mine: Data, theirs: Data) -> bool:
    """Whether one edit reshapes a room, and the other positions something by its old outline."""
    if "outline_m" not in base or _values(mine, _SHAPE_FIELDS) == _values(theirs, _SHAPE_FIELDS):
        return False
    before = _values(base, _POSITIONED_FIELDS)
    return before not in (_values(mine, _POSITIONED_FIELDS), _values(theirs, _POSITIONED_FIELDS))


@dataclass(frozen=True)
class _ListEdit:
    """An edited list, in terms of the indices of its base."""

    # The rows that are still there, in their new order.
    remaining: dict[int, Data]
    # The new rows, by the row before them; -1 is the start.
    added: dict[int, list[Data]]

    @classmethod
    def between(cls, base: list[Data], edited: list[Data]) -> "_ListEdit":
        remaining: dict[int, Data] = {}
        added: dict[int, list[Data]] = {}
        previous = -1
        for row, origin in zip(edited, _origins(base, edited), strict=True):
            if origin is None:
                added.setdefault(previous, []).append(row)
            else:
                remaining[origin] = row
                previous = origin
        return cls(remaining, added)

    @property
    def order(self) -> list[int]:
        return list(self.remaining)


def _merge_lists(base: list[Data], mine: list[Data], theirs: list[Data], on_clash: OnClash) -> list[Data]:
    """Raises `ClashError` if the edits disagree on which rows there are, or on their order."""
    if on_clash is not OnClash.REFUSE and _rows_stay_put(base, mine) and _rows_stay_put(base, theirs):
        return [merge(*rows, on_clash) for rows in zip(base, mine, theirs, strict=True)]
    if on_clash is OnClash.KEEP_MY_LISTS:
        raise ClashError
    my_edit, their_edit = _ListEdit.between(base, mine), _ListEdit.between(base, theirs)

    def added_after(index: int) -> list[Data]:
        return merge(None, my_edit.added.get(index), their_edit.added.get(index)) or []

    rows = list(added_after(-1))
    for index in _merged_order(len(base), my_edit, their_edit):
        my_row, their_row = my_edit.remaining.get(index), their_edit.remaining.get(index)
        if my_row is not None and their_row is not None:
            rows.append(merge(base[index], my_row, their_row, on_clash))
        elif my_row not in (None, base[index]) or their_row not in (None, base[index]):
            raise ClashError  # one has changed a row that the other has removed
        rows += added_after(index)
    return rows


def _rows_stay_put(base: list[Data], edited: list[Data]) -> bool:
    """Whether a list still holds the same layers, flanks or openings at the same positions."""
    return len(base) == len(edited) and all(
        old == new or (new not in base and old.get("material") == new.get("material"))
        for old, new in zip(base, edited, strict=True)
    )


def _merged_order(length: int, mine: _ListEdit, theirs: _ListEdit) -> list[int]:
    """All indices of the base, in the order of the edit that has moved rows, if one has."""
    new_orders = [edit.order for edit in (mine, theirs) if edit.order != sorted(edit.order)]
    if not new_orders:
        return list(range(length))
    if new_orders[0] != new_orders[-1]:
        raise ClashError
    order = new_orders[0] + [index for index in range(length) if index not in new_orders[0]]
    if any(edit.added and edit.order != order for edit in (mine, theirs)):
        raise ClashError  # a new row was put among neighbours that have since moved
    return order


def _origins(base: list[Data], edited: list[Data]) -> list[int | None]:
    """For each edited row, the index in `base` that it came from; None for a new one."""
    old = [json.dumps(row, sort_keys=True) for row in base]
    new = [json.dumps(row, sort_keys=True) for row in edited]
    if _differ_in_one_row(old, new):
        return [index if _kind(base[index]) == _kind(row) else None for index, row in enumerate(edited)]
    origins: list[int | None] = [None] * len(new)
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for tag, old_start, old_end, new_start, new_end in blocks:
        if tag == "equal":
            origins[new_start:new_end] = range(old_start, old_end)
    _match_moved_rows(old, new, origins)
    for _tag, old_start, old_end, new_start, new_end in blocks:
        old_kinds = {i: _kind(base[i]) for i in range(old_start, old_end) if i not in origins}
        new_kinds = {i: _kind(edited[i]) for i in range(new_start, new_end) if origins[i] is None}
        _match_changed_rows(old_kinds, new_kinds, origins)
    return origins


def _differ_in_one_row(old: list[str], new: list[str]) -> bool:
    return len(old) == len(new) and sum(a != b for a, b in zip(old, new, strict=True)) == 1


def _match_moved_rows(old: list[str], new: list[str], origins: list[int | None]) -> None:
    """Fill in the origins of rows that stand unchanged at another position."""
    for index, text in enumerate(new):
        if origins[index] is None:
            origins[index] = next((i for i, was in enumerate(old) if was == text and i not in origins), None)


def _match_changed_rows(
    old_kinds: dict[int, Any], new_kinds: dict[int, Any], origins: list[int | None]
) -> None:
    """Fill in the origins of a block's changed rows, from the kinds of its unmatched rows by index."""
    for index, kind in new_kinds.items():
        before = [i for i, other in old_kinds.items() if other == kind]
        after = [i for i, other in new_kinds.items() if other == kind]
        if len(before) == len(after):  # else it is a guess which became which
            origins[index] = before[after.index(index)]


def renumbered(before: Data, after: Data) -> Iterator[tuple[str, str | None]]:
    """The old and the new path of each row of a record's lists that has moved; None for one that is gone."""
    for key, rows in before.items():
        if not rows or not _is_list_of_rows(rows) or rows == after.get(key):
            continue
        origins = _origins(rows, after.get(key, []))
        for index in range(len(rows)):
            if index not in origins:
                yield f"{key}.{index}", None
            elif origins.index(index) != index:
                yield f"{key}.{index}", f"{key}.{origins.index(index)}"
