"""The texts of the built-in data that users see, and which are therefore translated."""

from collections.abc import Iterator

from acoustics.materials import MATERIALS


def data_words() -> Iterator[tuple[str, str]]:
    """Each text, and the file that it is in."""
    yield from ((material.name, "acoustics/data/materials.csv") for material in MATERIALS.values())
