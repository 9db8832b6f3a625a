"""The design file: JSON data to a `Design` and back."""

from typing import Any

from acoustics.design.design import FORMAT, Design
from acoustics.schema import InputError, dump, parse, shown


def from_document(document: object) -> Design:
    """A design from the parsed JSON of a design file. Raises `InputError`."""
    if not isinstance(document, dict):
        raise InputError("a design file holds one JSON object")
    if "format" not in document:
        raise InputError(f'is required, and must be "{FORMAT}"', "format")
    if document["format"] != FORMAT:
        raise InputError(f'must be "{FORMAT}", not {shown(document["format"])}', "format")
    return parse(Design, {key: value for key, value in document.items() if key != "format"})


def to_document(design: Design) -> dict[str, Any]:
    """The JSON data of a design file that states every property of every layer."""
    settings = {"name": design.name, "building": design.building, "margin_dB": design.margin_dB}
    document = {"format": FORMAT} | settings | dump(design)
    for key, buildup in design.buildups.items():
        written = document["buildups"][key]
        if buildup.layers:
            written["layers"] = [layer.stated() for layer in buildup.layers]
        if buildup.measured and buildup.measured.layers:
            written["measured"]["layers"] = [layer.stated() for layer in buildup.measured.layers]
    return document
