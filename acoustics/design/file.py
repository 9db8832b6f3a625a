"""The design file: JSON data to a `Design` and back."""

import os
from typing import Any

from acoustics.design.design import FORMAT, Design
from acoustics.files import MAX_JSON_BYTES, read_file, read_json
from acoustics.language import say
from acoustics.schema import InputError, dump, parse, shown


def from_document(document: object) -> Design:
    """A design from the parsed JSON of a design file. Raises `InputError`."""
    if not isinstance(document, dict):
        raise InputError(say("a design file holds one JSON object"))
    if "format" not in document:
        raise InputError(say('is required, and must be "{format}"', format=FORMAT), "format")
    if document["format"] != FORMAT:
        raise InputError(
            say('must be "{format}", not {given}', format=FORMAT, given=shown(document["format"])), "format"
        )
    return parse(Design, {key: value for key, value in document.items() if key != "format"})


def read_design(data: bytes) -> Design:
    """A design from the bytes of a design file, in whichever encoding it was saved."""
    return from_document(read_json(data))


def load_design(path: str | os.PathLike[str]) -> Design:
    """As `read_design`, with the file's name in front of an error."""
    data = read_file(path, MAX_JSON_BYTES)
    try:
        return read_design(data)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def load_valid_design(path: str | os.PathLike[str]) -> Design:
    """For a command: a floor plan with errors is bad input too."""
    design = load_design(path)
    if errors := design.found.errors:
        raise InputError("\n".join(f"{os.fspath(path)}: floorplan: {note.text}" for note in errors[:20]))
    return design


def to_document(design: Design) -> dict[str, Any]:
    """The JSON data of a design file that states every property of every layer."""
    settings = {"name": design.name, "building": design.building, "margin_dB": design.margin_dB}
    document: dict[str, Any] = {"format": FORMAT} | settings | dump(design)
    for key, buildup in design.buildups.items():
        written = document["buildups"][key]
        if buildup.layers:
            written["layers"] = [layer.stated() for layer in buildup.layers]
        if buildup.measured and buildup.measured.layers:
            written["measured"]["layers"] = [layer.stated() for layer in buildup.measured.layers]
    return document
