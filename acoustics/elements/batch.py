"""Elements of many build-ups, joined along a first axis."""

import dataclasses
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acoustics.bands import BANDS
from acoustics.elements.element import Element, Face

Rows = slice | NDArray[np.intp] | list[int]

_SPECTRA = frozenset({"R", "Ln", "delta_R", "delta_L", "loss_factor"})
_FACE_FIELDS = tuple(field.name for field in dataclasses.fields(Face))
_OWN_FIELDS = ("R", "Ln", "double", "sigma_R_dB", "sigma_Ln_dB", "extrapolation")
# Each field of an element as its face, or "" for the element itself, and its name.
_FIELD_PATHS = [("", name) for name in _OWN_FIELDS] + [
    (side, name) for side in ("first", "last") for name in _FACE_FIELDS
]


def gather(count: int, pieces: Iterable[tuple[Rows, Element]], *, one_plan: bool = False) -> Element:
    """One batch from pieces that each fill some of its rows. It is "measured" only if all are.

    With `one_plan`, a field that has no batch axis is the same in all pieces and is not copied.
    """
    columns: dict[tuple[str, str], Any] = {}
    shapes = {path: (count, len(BANDS)) if path[1] in _SPECTRA else (count,) for path in _FIELD_PATHS}
    measured_R = measured_Ln = count > 0
    for rows, piece in pieces:
        measured_R &= piece.basis_R == "measured"
        measured_Ln &= piece.basis_Ln == "measured"
        for path, shape in shapes.items():
            side, name = path
            value = getattr(getattr(piece, side) if side else piece, name)
            if one_plan and value.ndim < len(shape):
                if path not in columns:
                    columns[path] = np.broadcast_to(value, shape)
                continue
            if path not in columns:
                columns[path] = np.empty(shape)
            columns[path][rows] = value
    fields: dict[str, dict[str, Any]] = {"": {}, "first": {}, "last": {}}
    for (side, name), shape in shapes.items():
        fields[side][name] = columns[side, name] if count else np.empty(shape)
    return Element(
        **fields[""],
        first=Face(**fields["first"]),
        last=Face(**fields["last"]),
        basis_R="measured" if measured_R else "predicted",
        basis_Ln="measured" if measured_Ln else "predicted",
    )
