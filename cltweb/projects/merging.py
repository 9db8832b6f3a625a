"""Two people's edits of one record's JSON data, joined where they do not touch the same thing."""

import json
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

# The first of each says something about the second, so it cannot be set beside another's change of that.
_BOUND = (
    ("measured", "layers"),
    ("stud_test", "layers"),
    ("guessed", "layers"),
    ("guessed", "buildup"),
    ("guessed", "wall"),
    ("arrangement", "flanks"),
    ("arrangement", "openings"),
    ("requirement_set", "country"),
)


class ClashError(Exception):
    """Both changed the same thing, each in their own way."""


def joined(base: Any, mine: Any, theirs: Any) -> Any:
    """`base` with both edits. An edit follows its layer, flank or opening when the other has moved that.

    >>> joined({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 1, "b": 3})
    {'a': 2, 'b': 3}
    """
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    sides = (base, mine, theirs)
    if all(isinstance(side, dict) and "100" not in side for side in sides):  # a spectrum is one value
        return _joined_objects(*sides)
    if all(isinstance(side, list) and all(isinstance(one, dict) for one in side) for side in sides):
        return _joined_lists(*sides)
    raise ClashError


def _joined_objects(base: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    for one, other in ((mine, theirs), (theirs, mine)):
        if _kind(one) != _kind(base) and _kind(one) != _kind(other):
            raise ClashError
        for claim, subject in _BOUND:
            claimed = one.get(claim) not in (base.get(claim), other.get(claim))
            if claimed and other.get(subject) not in (base.get(subject), one.get(subject)):
                raise ClashError
    values = {key: joined(base.get(key), mine.get(key), theirs.get(key)) for key in theirs | mine}
    return {key: value for key, value in values.items() if value is not None}


def _kind(entry: dict[str, Any]) -> tuple[Any, ...]:
    """What an entry is, as against its sizes."""
    return tuple(entry.get(key) for key in ("material", "product", "connection", "kind", "descriptor"))


def _origins(base: list[Any], edited: list[Any]) -> list[int | None]:
    """For each edited entry, the index in `base` that it came from; None for a new one."""
    old, new = ([json.dumps(entry, sort_keys=True) for entry in side] for side in (base, edited))
    if len(old) == len(new) and sum(a != b for a, b in zip(old, new, strict=True)) == 1:
        return [at if _kind(base[at]) == _kind(entry) else None for at, entry in enumerate(edited)]
    found: list[int | None] = [None] * len(new)
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for tag, start, end, first, last in blocks:
        if tag == "equal":
            found[first:last] = range(start, end)
    for at, text in enumerate(new):
        if found[at] is None:
            found[at] = next((i for i, was in enumerate(old) if was == text and i not in found), None)
    for _tag, start, end, first, last in blocks:
        gone = [index for index in range(start, end) if index not in found]
        come = [at for at in range(first, last) if found[at] is None]
        for at in come:
            were, are = (
                [index for index in indices if _kind(side[index]) == _kind(edited[at])]
                for indices, side in ((gone, base), (come, edited))
            )
            if len(were) == len(are):  # else it is a guess which became which
                found[at] = were[are.index(at)]
    return found


def _added(entries: list[Any], origins: list[int | None]) -> dict[int, list[Any]]:
    """The new entries, by the index in the base of the one before them."""
    added: dict[int, list[Any]] = {}
    last = -1
    for entry, origin in zip(entries, origins, strict=True):
        if origin is None:
            added.setdefault(last, []).append(entry)
        else:
            last = origin
    return added


def _joined_lists(base: list[Any], mine: list[Any], theirs: list[Any]) -> list[Any]:
    sides = [(side, _origins(base, side)) for side in (mine, theirs)]
    kept = [{at: entry for entry, at in zip(*side, strict=True) if at is not None} for side in sides]
    moved = [list(entries) for entries in kept if list(entries) != sorted(entries)]
    if len(moved) == 2 and moved[0] != moved[1]:
        raise ClashError
    order = moved[0] if moved else []
    order += [at for at in range(len(base)) if at not in order]
    added = [_added(*side) for side in sides]
    if moved and any(new and list(entries) != moved[0] for new, entries in zip(added, kept, strict=True)):
        raise ClashError  # the place of a new entry was chosen among neighbours that have since moved
    result = []
    for at in (-1, *order):
        if at >= 0 and (entry := joined(base[at], kept[0].get(at), kept[1].get(at))) is not None:
            result.append(entry)
        result += joined(None, added[0].get(at), added[1].get(at)) or []
    return result


def renumbered(before: dict[str, Any], after: dict[str, Any]) -> Iterator[tuple[str, str | None]]:
    """The path of each entry of a record's lists that has another place now, with that, or None if gone."""
    for key, entries in before.items():
        if (
            isinstance(entries, list)
            and entries != after.get(key)
            and entries
            and isinstance(entries[0], dict)
        ):
            origins = _origins(entries, after.get(key, []))
            for index in range(len(entries)):
                if index not in origins:
                    yield f"{key}.{index}", None
                elif origins.index(index) != index:
                    yield f"{key}.{index}", f"{key}.{origins.index(index)}"
