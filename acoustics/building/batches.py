"""Records whose fields are arrays (an element, a face, an edge): stacking them and picking from them."""

import dataclasses
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")


def _fields(value: Any) -> list[str]:
    return [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []


def stack(records: Sequence[T]) -> T:
    """One record with the given ones along a new first axis. Text fields are those of the first."""
    first = records[0]
    kind: Any = type(first)
    if dataclasses.is_dataclass(first):
        return kind(**{name: stack([getattr(one, name) for one in records]) for name in vars(first)})
    return first if isinstance(first, str) else cast(T, np.array(records))


def take(batch: T, index: Any) -> T:
    """Index the leading axes of every field: ``take(batch, np.s_[:, None])`` prepares it to broadcast."""
    kind: Any = type(batch)
    if dataclasses.is_dataclass(batch):
        return kind(**{name: take(value, index) for name, value in vars(batch).items()})
    return batch if isinstance(batch, str) else cast(Any, batch)[index]
