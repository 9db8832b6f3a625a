"""The kinds of thing that are judged. Every module here has a `KIND`, and needs no entry anywhere else."""

import functools
import pkgutil
from importlib import import_module

from acoustics.design.kind import Kind


@functools.cache
def all_kinds() -> dict[str, Kind]:
    """By name, in their `order`."""
    kinds = [import_module(f"{__name__}.{module.name}").KIND for module in pkgutil.iter_modules(__path__)]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: (kind.order, kind.name))}
