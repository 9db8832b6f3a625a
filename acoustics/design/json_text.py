"""The results as JSON text, written pair by pair, so that a large design needs little memory."""

import json
from collections.abc import Iterable, Iterator

from acoustics.design.evaluate import Results
from acoustics.design.facade_json import facade_json
from acoustics.design.json_values import Data
from acoustics.design.results import _pair, _without_records

# Indenting takes several times as long as writing, so larger designs get one line for each record.
_MOST_RECORDS_INDENTED = 100


def _section(name: str, records: Iterable[tuple[str, Data]], indent: int | None) -> Iterator[str]:
    yield f',\n "{name}": {{'
    for index, (key, record) in enumerate(records):
        text = json.dumps(record, indent=indent, allow_nan=False).replace("\n", "\n  ")
        yield f"{',' * bool(index)}\n  {json.dumps(key)}: {text}"
    yield "\n }"


def json_text(results: Results) -> Iterator[str]:
    """The text of `to_json`, in pieces."""
    design = results.design
    indent = 1 if len(design.pairs) + len(design.facades) <= _MOST_RECORDS_INDENTED else None
    yield json.dumps(_without_records(results), indent=1, allow_nan=False).removesuffix("\n}")
    yield from _section("pairs", ((key, _pair(judged)) for key, judged in results.each_pair()), indent)
    yield from _section("facades", ((key, facade_json(one)) for key, one in results.facades.items()), indent)
    yield "\n}\n"
