"""JSON, read strictly: what the standard parser would let through in silence is an error here."""

import json
import math
import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from acoustics.files.text import MEGABYTE, check_size, decode
from acoustics.language import mark, say
from acoustics.schema import InputError, Path, shown

# A design with 5,000 pairs of four flanks has about 250,000 values, and takes 8 MB when indented.
MAX_JSON_BYTES = 25 * MEGABYTE
MAX_JSON_VALUES = 1_500_000
MAX_JSON_DEPTH = 32

_TOO_DEEP = mark("the JSON is nested more than {most} levels deep")
_SURROGATE = re.compile("[\ud800-\udfff]")
_HALF_A_CHARACTER = mark("has an incomplete \\u escape")


@dataclass(frozen=True)
class _Repeated:
    """Stands for an object with a key given twice, until its path is known."""

    key: str


def read_json(data: bytes) -> Any:
    """The data of a JSON file in any encoding that `decode` knows.

    >>> read_json(b'{"rooms": {"a": 1, "a": 2}}')
    Traceback (most recent call last):
    acoustics.schema.InputError: rooms: the key 'a' is given twice
    """
    check_size(data, MAX_JSON_BYTES)
    text = decode(data)
    if not text.strip():
        raise InputError(say("the file is empty"))
    # Counted before parsing, because a value takes some 25 times as much memory as its shortest text.
    if sum(map(text.count, ",[{")) > MAX_JSON_VALUES:
        raise InputError(say("the file holds more than {most:,} values", most=MAX_JSON_VALUES))
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(
            say(
                "line {line}, column {column}: not valid JSON: {cause}",
                line=error.lineno,
                column=error.colno,
                cause=_cause(error),
            )
        ) from None
    except RecursionError:
        raise InputError(say(_TOO_DEEP, most=MAX_JSON_DEPTH)) from None
    _check(document, ())
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any] | _Repeated:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    return _Repeated(Counter(key for key, _ in pairs).most_common(1)[0][0])


def _integer(digits: str) -> int | float:
    """An integer too long for a float would overflow later; as a float it is infinite and refused."""
    return int(digits) if len(digits) < 300 else float(digits)


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return say("the file ends too early")
    if after.startswith(("//", "/*", "#")):
        return say("comments are not allowed")
    if before.endswith(",") and after[0] in "]}":
        return say("remove the comma before {bracket}", bracket=after[0])
    if after[0] in "'“”„‘’":
        return say('text needs straight double quotes (")')
    if before.endswith(",") and before[-2:-1].isdigit() and after[0].isdigit():
        return say("numbers need a decimal point, not a comma")
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


def _check(value: object, path: Path) -> None:
    if isinstance(value, dict | list):
        if len(path) >= MAX_JSON_DEPTH:
            raise InputError(say(_TOO_DEEP, most=MAX_JSON_DEPTH))
        members = value.items() if isinstance(value, dict) else enumerate(value)
        for key, member in members:
            if isinstance(key, str) and _SURROGATE.search(key):
                raise InputError(
                    say("the key {key} {fault}", key=shown(key), fault=say(_HALF_A_CHARACTER)), *path
                )
            _check(member, (*path, key))
    elif isinstance(value, str) and _SURROGATE.search(value):
        raise InputError(say(_HALF_A_CHARACTER), *path)
    elif isinstance(value, float) and not math.isfinite(value):
        raise InputError(say("must be a finite number"), *path)
    elif isinstance(value, _Repeated):
        raise InputError(say("the key {key} is given twice", key=shown(value.key)), *path)
