"""The fields and buttons of a live form, applied to a record's JSON data.

A field is named ``kind:path``, as in ``number:layers.2.thickness_mm``. The kind says how to read
what was typed; whether the value is allowed is for the record to say.
"""

import copy
from collections.abc import Callable, Iterator
from typing import Any

from django.core.exceptions import BadRequest
from django.utils.translation import gettext as _

from acoustics.files import parse_number
from acoustics.schema import InputError
from cltweb.ui.lengths import length
from cltweb.ui.numbers import plain, short

KINDS = ("number", "whole", "text", "choice", "flag")

Data = dict[str, Any]
# Changes the data in place, given the text after the action's name. It may name the path of what to focus.
Action = Callable[[Data, str], str | None]


def at(data: Any, path: str) -> Any:
    """What is at a dotted path, or None."""
    for step in filter(None, path.split(".")):
        if isinstance(data, list):
            data = data[int(step)] if step.isdecimal() and len(step) < 5 and int(step) < len(data) else None
        else:
            data = data.get(step) if isinstance(data, dict) else None
    return data


def assign(data: Data, path: str, value: Any) -> None:
    """Set a value, making the objects above it; None removes it, and any object left empty by that."""
    above, _dot, key = path.rpartition(".")
    if at(data, above) is None and value is not None:
        assign(data, above, {})
    holder = at(data, above)
    if not isinstance(holder, dict):
        if value is not None:
            raise InputError(_("this field is no longer there"))
    elif value is not None:
        holder[key] = value
    else:
        holder.pop(key, None)
        if above and not holder:
            assign(data, above, None)


def shown(value: Any) -> str:
    """A value as its field shows it. A spectrum, which a field cannot show, leaves it empty."""
    if isinstance(value, bool):
        return "on" if value else ""
    if isinstance(value, int | float):
        return short(value)
    return value if isinstance(value, str) else ""


def shows(kind: str, text: str, value: Any) -> bool:
    """Whether a field is as the page gave it, which may have been in another language."""
    if kind == "number" and isinstance(value, float):
        return text.replace(",", ".") == plain(value)
    return text == shown(value)


def read(kind: str, text: str, path: str = "") -> Any:
    """What was typed, as a value; None for an empty field. A path ending in _mm or _m takes any unit."""
    if kind == "flag":
        return bool(text)
    if not text.strip():
        return None
    if kind in ("text", "choice"):
        return text
    unit = next((unit for unit in ("mm", "m") if path.endswith(f"_{unit}")), "")
    try:
        if unit and (converted := length(text, unit)) is not None:
            return converted
        # "12," is on its way to "12,5".
        number = parse_number(text.strip().removesuffix(",").removesuffix("."))
    except ValueError:
        if unit:
            raise InputError(_('must be a number, such as 12,5, or a length, such as 6 cm or 5/8"')) from None
        raise InputError(_("must be a number, such as 12.5 or 12,5")) from None
    return int(number) if kind == "whole" and number.is_integer() else number


def holders(data: Any, path: str = "") -> Iterator[tuple[str, Data]]:
    """Every object in the data with its path, which ends in a dot unless it is empty."""
    if isinstance(data, dict):
        yield path, data
        for key, value in data.items():
            yield from holders(value, f"{path}{key}.")
    elif isinstance(data, list):
        for index, value in enumerate(data):
            yield from holders(value, f"{path}{index}.")


def _entry(data: Data, path: str) -> tuple[str, list[Any], int]:
    above, _dot, step = path.rpartition(".")
    if not isinstance(entries := at(data, above), list) or at(entries, step or "?") is None:
        raise BadRequest("no such entry")
    return above, entries, int(step)


def _move(data: Data, path: str, by: int, button: str) -> str:
    above, entries, index = _entry(data, path)
    new_index = min(max(index + by, 0), len(entries) - 1)
    entries.insert(new_index, entries.pop(index))
    return f"{button}:{above}.{new_index}"


def _remove(data: Data, path: str) -> str:
    above, entries, index = _entry(data, path)
    del entries[index]
    return f"remove:{above}.{min(index, len(entries) - 1)}"


def _duplicate(data: Data, path: str) -> None:
    _above, entries, index = _entry(data, path)
    entries.insert(index + 1, copy.deepcopy(entries[index]))


COMMON_ACTIONS: dict[str, Action] = {
    "up": lambda data, path: _move(data, path, -1, "up"),
    "down": lambda data, path: _move(data, path, 1, "down"),
    "remove": _remove,
    "duplicate": _duplicate,
    "clear": lambda data, path: assign(data, path, None),
}
