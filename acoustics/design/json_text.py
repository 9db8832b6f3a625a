"""The results as JSON text, written subject by subject, so that a large design needs little memory."""

import json
from collections.abc import Iterable, Iterator

from acoustics.design.evaluate import Results
from acoustics.design.json_values import Data
from acoustics.design.kinds import all_kinds
from acoustics.design.results import general_json, sections_json

# Indenting takes several times as long as writing, so larger designs get one line for each record.
_MOST_RECORDS_INDENTED = 100


def _section(name: str, records: Iterable[tuple[str, Data]], indent: int | None) -> Iterator[str]:
    yield f',\n "{name}": {{'
    separator = ""
    for key, record in records:
        text = json.dumps(record, indent=indent, allow_nan=False).replace("\n", "\n  ")
        yield f"{separator}\n  {json.dumps(key)}: {text}"
        separator = ","
    yield "\n }"


def json_text(results: Results) -> Iterator[str]:
    """The text of `to_json`, in pieces."""
    count = sum(len(kind.keys(results.design)) for kind in all_kinds().values())
    indent = 1 if count <= _MOST_RECORDS_INDENTED else None
    yield json.dumps(general_json(results), indent=1, allow_nan=False).removesuffix("\n}")
    for name, records in sections_json(results):
        yield from _section(name, records, indent)
    yield "\n}\n"
