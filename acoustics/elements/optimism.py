"""Signs that a prediction is better than a test would be, and so could give a wrong pass."""

import itertools
from collections.abc import Iterator, Sequence

from acoustics.elements.buildup import Buildup, Measured, Use
from acoustics.elements.element import Element
from acoustics.elements.layer import Layer
from acoustics.elements.parts import sort_of
from acoustics.elements.published import cross_checks
from acoustics.elements.stack import plan_of
from acoustics.ratings import weighted

ADVICE = "Allow a larger margin, or use a test."
# Rw this far above a published method is more than either's usual error (assumed).
DISAGREEMENT_DB = 3
# The methods made for CLT. Berger's law is for any leaf, and a stud type may stand for another wall.
_CLT_METHODS = ("clt-mass-law", "etics", "ljunggren")


def _of_kind(layers: Sequence[Layer], use: Use) -> Iterator[str]:
    """The kinds that came out too good when left out of the calibration, or that it flatters unchecked."""
    framed = plan_of(tuple(map(sort_of, layers)), use in ("floor", "roof")).framed
    materials = [layer.material for layer in layers]
    if framed and use != "external-wall":
        yield "For stud walls and joist floors the prediction has been several decibels too good."
    if "mastic-asphalt" in materials:
        yield "For the one asphalt screed checked, the prediction was much too good."
    if "paving-slab" in materials and any(name.endswith("-impact-board") for name in materials):
        yield "Slabs on an impact board are untested, and may be too good: a screed comes out much louder."
    if not framed and {"render", "wood-fibre-board"} in map(set, itertools.pairwise(materials)):
        yield "For the one panel with rendered wood fibre checked, the prediction was too good."


def _of_methods(buildup: Buildup, element: Element) -> Iterator[str]:
    given = [
        (Rw, check)
        for check in cross_checks(buildup)
        if check.method in _CLT_METHODS and (Rw := check.values["Rw"]) is not None
    ]
    if given:
        Rw, check = min(given, key=lambda entry: entry[0])
        if weighted(element.R, "airborne") - Rw >= DISAGREEMENT_DB:
            yield f"The method of {check.source} gives only Rw {Rw:g} dB, so the prediction may be too good."


def optimism_of(buildup: Buildup, element: Element) -> tuple[str, ...]:
    """A test answers for its own sound and its own layers; what it does not cover is still in doubt."""
    if not buildup.layers:
        return ()
    measured = buildup.measured or Measured()
    has_R = measured.R is not None or measured.Rw is not None
    has_Ln = measured.Ln is not None or measured.Lnw is not None
    covered = set()
    if has_R and (has_Ln or not buildup.horizontal):
        covered = set(_of_kind(buildup.tested_layers, buildup.use))
    found = [reason for reason in _of_kind(buildup.layers, buildup.use) if reason not in covered]
    if not has_R:
        found += _of_methods(buildup, element)
    return tuple(f"{reason} {ADVICE}" for reason in found)
