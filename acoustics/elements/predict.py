"""Predict build-ups: one, many different ones, or one with its numbers varied by arrays."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from acoustics.bands import Array
from acoustics.elements.anchoring import anchored
from acoustics.elements.batch import Rows, gather
from acoustics.elements.buildup import Buildup, Use
from acoustics.elements.constants import FITTED, Constants
from acoustics.elements.element import Element
from acoustics.elements.layer import PROPERTIES, Layer
from acoustics.elements.model import element_of
from acoustics.elements.parts import Part, Sort, part_of, sort_of
from acoustics.elements.stack import plan_of
from acoustics.language import mark, say
from acoustics.schema import InputError, Problem, dump, parse, unknown

VARIABLE = (
    "thickness_mm",
    "mass_kg_m2",
    *PROPERTIES,
    "spacing_mm",
    "width_mm",
    "ballast_kg_m2",
    "fill.thickness_mm",
    "fill.density_kg_m3",
)
# Rows computed at once: enough to spread the cost of each call, and few enough to keep memory small.
_CHUNK = 6144
_HORIZONTAL = ("floor", "roof")


def predict_layers(layers: Sequence[Layer], use: Use, constants: Constants = FITTED) -> Element:
    """The model alone, without a cache or a measurement."""
    plan = plan_of(tuple(map(sort_of, layers)), use in _HORIZONTAL)
    return element_of(plan, [part_of(layer) for layer in layers], use, constants)


@functools.lru_cache(maxsize=2048)
def predict(buildup: Buildup) -> Element:
    """R and Ln of a build-up and of its faces, honouring `measured`. The arrays are read-only.

    >>> from acoustics.ratings import weighted
    >>> panel = Buildup(use="wall", layers=(Layer(material="clt", thickness_mm=100),))
    >>> bool(32 <= weighted(predict(panel).R, "airborne") <= 35)  # 34 dB in the Stora Enso guide
    True
    """
    model = functools.partial(predict_layers, use=buildup.use)
    element = anchored(buildup, model) if buildup.measured else model(buildup.layers)
    for record in (element, element.first, element.last):
        for value in vars(record).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
    return element


def predict_all(buildups: Sequence[Buildup]) -> Element:
    """`predict` for any build-ups, as a batch on the first axis.

    Those with the same sorts of layers are computed together. It is quickest where they share
    `Layer` objects, because each object is read once.
    """
    return gather(len(buildups), _pieces(buildups))


def _pieces(buildups: Sequence[Buildup]) -> Iterator[tuple[Rows, Element]]:
    numbers: dict[int, int] = {}
    sorts: list[Sort] = []
    parts: list[Part] = []
    groups: dict[tuple[Use, tuple[Sort, ...]], list[list[int]]] = defaultdict(list)
    for row, buildup in enumerate(buildups):
        if buildup.measured:
            yield [row], predict(buildup)
            continue
        for layer in buildup.layers:
            if id(layer) not in numbers:
                numbers[id(layer)] = len(parts)
                sorts.append(sort_of(layer))
                parts.append(part_of(layer))
        stack = [numbers[id(layer)] for layer in buildup.layers]
        groups[buildup.use, tuple([sorts[number] for number in stack])].append([row, *stack])
    table = np.array(parts, dtype=float)
    for (use, key), members in groups.items():
        for start in range(0, len(members), _CHUNK):
            rows, *stacks = np.array(members[start : start + _CHUNK]).T
            columns = [Part(*table[stack].T[:, :, None]) for stack in stacks]
            yield rows, element_of(plan_of(key, use in _HORIZONTAL), columns, use)


def predict_variants(buildup: Buildup, varied: Mapping[tuple[int, str], ArrayLike]) -> Element:
    """One stack with some of its numbers replaced by arrays of one length, as a batch.

    A key is a layer's position and one of `VARIABLE`. `measured` is not applied.

    >>> panel = Buildup(use="wall", layers=(Layer(material="clt", thickness_mm=100),))
    >>> predict_variants(panel, {(0, "thickness_mm"): [80, 100, 120]}).R.shape
    (3, 21)
    """
    columns = _checked_columns(buildup, varied)
    count = len(next(iter(columns.values())))
    plan = plan_of(tuple(map(sort_of, buildup.layers)), buildup.horizontal)

    def piece(rows: slice) -> tuple[Rows, Element]:
        parts = [
            part_of(
                layer, {name: values[rows, None] for (at, name), values in columns.items() if at == index}
            )
            for index, layer in enumerate(buildup.layers)
        ]
        return rows, element_of(plan, parts, buildup.use)

    return gather(count, (piece(slice(at, at + _CHUNK)) for at in range(0, count, _CHUNK)), one_plan=True)


def _checked_columns(
    buildup: Buildup, varied: Mapping[tuple[int, str], ArrayLike]
) -> dict[tuple[int, str], Array]:
    """The arrays, once a layer has accepted the least and the greatest value of each."""
    columns = {key: np.asarray(values, dtype=float) for key, values in varied.items()}
    shapes = {values.shape for values in columns.values()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 1 or not shape[0]:
        raise InputError(say("give one or more lists of values, all of one length"))
    for (index, name), values in columns.items():
        if not 0 <= index < len(buildup.layers):
            raise InputError(say("there is no such layer"), "layers", index)
        if name not in VARIABLE:
            raise InputError(unknown(mark("input"), name, VARIABLE), "layers", index)
        for value in (values.min(), values.max()):
            try:
                parse(Layer, _with_value(buildup.layers[index], name, float(value)))
            except InputError as error:
                moved = [Problem(("layers", index, *found.path), found.message) for found in error.problems]
                raise InputError(problems=moved) from None
    return columns


def _with_value(layer: Layer, name: str, value: float) -> dict[str, object]:
    """A layer as JSON data, with one of `VARIABLE` set. A density or a mass displaces the other."""
    data = dump(layer)
    owner = data.setdefault("fill", {}) if name.startswith("fill.") else data
    if name.endswith(("density_kg_m3", "mass_kg_m2")):
        owner.pop("density_kg_m3", None)
        owner.pop("mass_kg_m2", None)
    owner[name.removeprefix("fill.")] = value
    return data
