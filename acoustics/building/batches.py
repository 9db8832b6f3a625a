"""Records whose fields are arrays (an element, a face, an edge): stacking them and picking from them."""

import dataclasses
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Rows = NDArray[np.intp]


def stack(records: Sequence[T]) -> T:
    """One record with the given ones along a new first axis. Text fields are those of the first."""
    first = records[0]
    kind: Any = type(first)
    if dataclasses.is_dataclass(first):
        return kind(**{name: stack([getattr(record, name) for record in records]) for name in vars(first)})
    return first if isinstance(first, str) else cast(T, np.array(records))


def take(batch: T, index: Any) -> T:
    """Index the leading axes of every field: ``take(batch, np.s_[:, None])`` prepares it to broadcast."""
    kind: Any = type(batch)
    if dataclasses.is_dataclass(batch):
        return kind(**{name: take(value, index) for name, value in vars(batch).items()})
    return batch if batch is None or isinstance(batch, str) else cast(Any, batch)[index]
