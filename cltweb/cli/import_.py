"""``cltweb import``: make a design with a floor plan from an IFC model."""

import argparse
import dataclasses
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from acoustics.design.design import Design
from acoustics.design.file import load_design, to_document
from acoustics.ifc import bcf, differences, reimport, source
from acoustics.ifc.assemblies import DOUBTS
from acoustics.ifc.compose import Choices, Composition
from acoustics.ifc.process import read_model
from acoustics.ifc.reading import Reading
from acoustics.schema import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.ifc", type=Path, help="an IFC model, plain or zipped")
    parser.add_argument(
        "-o", "--output", metavar="DESIGN.json", type=Path, required=True, help="where to write it"
    )
    parser.add_argument("--into", metavar="EARLIER.json", help="a design whose settings and choices are kept")
    parser.add_argument("--country", metavar="CODE", help="whose requirement holds, such as AT")
    parser.add_argument("--building", choices=("flats", "terraced"), help="default: flats")
    parser.add_argument(
        "--confirm",
        action="store_true",
        help="confirm the proposals, once you have checked them; else nothing passes",
    )
    parser.add_argument("--bcf", metavar="OUT.bcf", type=Path, help="also write the failing pairs as BCF 2.1")


def _check_targets(arguments: argparse.Namespace) -> None:
    for target in filter(None, (arguments.output, arguments.bcf)):
        if target.resolve() == arguments.file.resolve():
            raise InputError(f"{target}: this is the model; write to another file")
        if target.is_dir() or not target.parent.is_dir():
            raise InputError(f"{target}: must be a file in a folder that exists")


def _room_lines(composition: Composition) -> Iterator[str]:
    for room in sorted(composition.rooms.values(), key=lambda room: (room.dwelling, room.name)):
        dwelling = f"dwelling {room.dwelling}" if room.dwelling else "no dwelling"
        yield f"Room {room.name}: {room.use}, {dwelling}"


def _buildup_lines(composition: Composition) -> Iterator[str]:
    for assembly in composition.areas:
        _, buildup = composition.buildup(assembly)
        caveat = ", not confirmed" if buildup.guessed else ""
        yield f"\nBuild-up {buildup.name} ({buildup.use}{caveat})"
        for layer in buildup.layers:
            taken_as = layer.connection if layer.connection != "none" else layer.material
            yield f"  {layer.total_thickness_mm:g} mm {layer.name or layer.label}: {taken_as}"
        yield from (f"  Warning: {DOUBTS[doubt]}" for doubt in composition.proposal(assembly).doubts)


def _remark_lines(reading: Reading) -> Iterator[str]:
    for (left_out, why), remarks in reading.remarks_by_cause().items():
        names = Counter(remark.name for remark in remarks)
        listed = [f"{name} ({count} times)" if count > 1 else name for name, count in names.items()]
        yield f"{'Left out' if left_out else 'Changed'}: {why.rstrip('.')}: {'; '.join(listed)}"
    if reading.ignored:
        yield "Not used: " + ", ".join(f"{count} {kind}" for kind, count in reading.ignored.items())


def _summary_lines(composition: Composition, start: Design, design: Design, output: Path) -> Iterator[str]:
    """What was read, how it differs from the design that it went into, and what is left to do."""
    yield from _room_lines(composition)
    yield from _buildup_lines(composition)
    yield ""
    yield from _remark_lines(composition.reading)
    if start.floorplan:
        for difference in differences.between(start, design):
            yield f"Differs: {difference.name} {difference.change}"
    yield f"\nWrote {output}: {len(composition.reading.rooms)} rooms and {len(design.found.pairs)} pairs."
    if any(room.guessed for room in composition.rooms.values()):
        yield "These are proposals, so nothing passes yet. Check them, and run this again with --confirm."
    if design.country is None:
        yield "No country is chosen, so no legal requirement applies. Give one with --country."


def run(arguments: argparse.Namespace) -> int:
    _check_targets(arguments)
    start = load_design(arguments.into) if arguments.into else Design()
    start = start.changed(
        **{key: given for key in ("country", "building") if (given := getattr(arguments, key))}
    )
    try:
        reading = reimport.with_known_ids(read_model(arguments.file), start)
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    choices = reimport.choices_so_far(reading, start, None, Choices())
    if arguments.confirm:
        choices = Composition(reading, choices).all_confirmed()
    composition = reimport.composed(reading, choices, start, choices)
    design = reimport.merged(start, composition, None)
    if not design.name:
        design = dataclasses.replace(design, name=source.stem(arguments.file.name))
    arguments.output.write_text(json.dumps(to_document(design), ensure_ascii=False, indent=1), "utf-8")
    if arguments.bcf:
        arguments.bcf.write_bytes(bcf.archive(design, reading, arguments.file.name, "cltweb"))
    for line in _summary_lines(composition, start, design, arguments.output):
        print(line)
    return 0
