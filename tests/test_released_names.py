"""Programs written against a release keep working: names.txt lists each module's names and arguments."""

import functools
import importlib
import inspect
from pathlib import Path

import pytest

LISTS = sorted((Path(__file__).parent / "data/releases").glob("*/names.txt"))


def still_offered(module, entry):
    path, bracket, arguments = entry.removesuffix(")").partition("(")
    *owners, name = path.split(".")
    owner = functools.reduce(lambda found, step: getattr(found, step, None), owners, module)
    if not hasattr(owner, name):
        return any(name in vars(base).get("__annotations__", ()) for base in getattr(owner, "__mro__", ()))
    if not bracket:
        return True
    parameters = inspect.signature(getattr(owner, name)).parameters.values()
    named = [one for one in parameters if one.name != "self" and "VAR_" not in one.kind.name]
    old = arguments.split(",") if arguments else []
    kept = [one.name for one in named if one.name in old] == old
    return kept and all(one.name in old or one.default is not one.empty for one in named)


@pytest.mark.parametrize("listing", LISTS, ids=lambda listing: listing.parent.name)
def test_every_released_name_and_argument_is_still_there(listing):
    lines = [line.split() for line in listing.read_text("utf-8").splitlines()]
    gone = [
        f"{module}.{entry}"
        for module, *entries in lines
        for entry in entries
        if not still_offered(importlib.import_module(module), entry)
    ]
    assert sum(map(len, lines)) > 50
    assert gone == []
