"""Records whose fields are arrays (an element, a face, an edge): stacking them and picking from them."""

import dataclasses
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def stack(records: Sequence[T]) -> T:
    """One record with the given ones along a new first axis. Text fields are those of the first."""
    first: Any = records[0]
    if dataclasses.is_dataclass(first):
        names = [field.name for field in dataclasses.fields(first)]
        return type(first)(**{name: stack([getattr(one, name) for one in records]) for name in names})  # type: ignore[return-value]
    return first if isinstance(first, str) else np.array(records)  # type: ignore[return-value]


def take(batch: T, index: Any) -> T:
    """Index the leading axes of every field: ``take(batch, np.s_[:, None])`` prepares it to broadcast."""
    whole: Any = batch
    if dataclasses.is_dataclass(whole):
        names = [field.name for field in dataclasses.fields(whole)]
        return type(whole)(**{name: take(getattr(whole, name), index) for name in names})  # type: ignore[return-value]
    return whole if isinstance(whole, str) else whole[index]
