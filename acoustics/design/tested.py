"""The results printed in the five papers, as build-ups with a `reference`."""

import functools
from importlib.resources import files

from acoustics.design.file import read_design
from acoustics.elements.buildup import Buildup


@functools.cache
def tested_buildups() -> dict[str, Buildup]:
    return read_design((files("acoustics") / "data/tested.json").read_bytes()).buildups
