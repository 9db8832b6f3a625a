"""The predictions of the build-ups' versions, in tables from which any choice of them is soon a batch."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np

from acoustics.bands import RATED, Array
from acoustics.building import floating
from acoustics.building.batches import Rows, stack, take
from acoustics.building.path_energies import element_sigmas
from acoustics.building.paths import screed_edge_base
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.elements.predict import predict_all

T = TypeVar("T")

SYMMETRICAL = -1
# Faces that differ by less than this, on average over the rated bands, are alike.
_ALIKE_DB = 0.05


class Table(Generic[T]):
    """A growing list of records of arrays, each kept as one row of numbers."""

    def __init__(self) -> None:
        self._rows: list[Array] = []

    def __len__(self) -> int:
        return len(self._rows)

    def extend(self, batch: T) -> None:
        self._last_batch = batch
        arrays = [value for value in vars(batch).values() if isinstance(value, np.ndarray)]
        self._rows.extend(np.concatenate([array.reshape(len(array), -1) for array in arrays], axis=1))

    def __getitem__(self, numbers: Rows) -> T:
        """A batch of these records. Fields that are no arrays are those of the last batch added."""
        distinct, places = np.unique(numbers, return_inverse=True)
        rows = np.array([self._rows[number] for number in distinct.tolist()])
        fields, start = dict(vars(self._last_batch)), 0
        for name, value in fields.items():
            if isinstance(value, np.ndarray):
                end = start + value[0].size
                fields[name] = rows[:, start:end].reshape(-1, *value.shape[1:])[places]
                start = end
        return type(self._last_batch)(**fields)


class Versions:
    """The predictions of a growing list of build-ups. Version n has the faces 2 n and 2 n + 1.

    `weaker_face` is 0 for the first, 1 for the last, or `SYMMETRICAL`.
    """

    def __init__(self, buildups: Sequence[Buildup], uncovered: bool) -> None:
        self._buildups, self._uncovered = buildups, uncovered
        self._elements, self.faces = Table[Element](), Table[Face]()
        self.screed_base = np.empty(0)
        self.extrapolation = np.empty(0)
        self.sigmas = np.empty((0, 2))
        self.weaker_face = np.empty(0, dtype=np.intp)

    def update(self) -> "Versions":
        """Predicts the build-ups that the list has gained."""
        new = self._buildups[len(self._elements) :]
        if not new:
            return self
        if self._uncovered:
            new = [floating.uncovered(buildup) for buildup in new]
        element = predict_all(new)
        self._elements.extend(element)
        sides, faces = stack([element.first, element.last]), np.arange(2 * len(new))
        self.faces.extend(take(sides, (faces % 2, faces // 2)))
        first, last = sides.R / 2 + sides.delta_R  # what each face adds to a flanking path
        difference = (first - last)[:, RATED].mean(axis=1)
        weaker_face = np.where(abs(difference) < _ALIKE_DB, SYMMETRICAL, difference > 0)
        self.weaker_face = np.append(self.weaker_face, weaker_face)
        self.screed_base = np.append(self.screed_base, [screed_edge_base(buildup) for buildup in new])
        self.extrapolation = np.append(self.extrapolation, element.extrapolation)
        self.sigmas = np.concatenate([self.sigmas, element_sigmas([element])[0]])
        return self

    def separating(self, first_faces: Rows) -> Element:
        """The elements that show these faces to their source rooms."""
        first, last = self.faces[first_faces], self.faces[first_faces ^ 1]
        return replace(self._elements[first_faces // 2], first=first, last=last)
