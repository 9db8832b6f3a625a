"""Import every IFC model in a folder, and print its rooms, pairs and time: the table in docs/ifc.md.

Run it as ``python -m scripts.import_models FOLDER``. If the folder has an ``expected.json``, the spaces and
the walled pairs in it are looked for: ``{file: {"spaces": {GlobalId: {"name"}}, "pairs": [{"a_guid",
"b_guid", "covered"}]}}``, where `covered` is the share of their border that is wall or floor.
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

from acoustics.design.design import Design
from acoustics.ifc import reimport
from acoustics.ifc.compose import Choices, Composition
from acoustics.ifc.process import read_model
from acoustics.schema import InputError

SUFFIXES = (".ifc", ".ifczip", ".zip", ".gz")


def score(design: Design, expected: dict[str, Any]) -> tuple[str, list[str]]:
    """The counts that were found, and a line for each that was not. Pairs within a dwelling count too."""
    found = design.found
    rooms = {guid: key for key, room in found.located.items() for guid in room.record.ifc_spaces}
    touching = {frozenset((wall.room, wall.other)) for wall in found.walls if wall.other != wall.room}
    touching |= {frozenset((slab.upper, slab.lower)) for slab in found.slabs}
    names = {guid: space["name"] for guid, space in expected["spaces"].items()}
    spaces = [f"space {name} is left out" for guid, name in names.items() if guid not in rooms]
    walled = [(pair["a_guid"], pair["b_guid"]) for pair in expected["pairs"] if pair["covered"] >= 0.5]
    pairs = []
    for first, second in walled:
        both = frozenset((rooms.get(first, first), rooms.get(second, second)))
        if both not in touching:
            why = "are one room" if len(both) == 1 else "make no pair"
            pairs.append(f"{names[first]} and {names[second]} {why}")
    counts = f"{len(names) - len(spaces)} of {len(names)} spaces, "
    counts += f"{len(walled) - len(pairs)} of {len(walled)} walled pairs"
    return counts, spaces + pairs


def main(folder: Path) -> None:
    expected = json.loads(listed.read_bytes()) if (listed := folder / "expected.json").exists() else {}
    for path in sorted(path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES):
        start, used = time.perf_counter(), sum(os.times()[:4])
        try:
            design = reimport.merged(Design(), Composition(read_model(path), Choices()), None)
        except InputError as error:
            print(f"{path.name}: refused. {error}")
            continue
        found = design.found
        print(
            f"{path.name}: {len(found.rooms)} rooms, {len(found.pairs)} pairs, "
            f"{time.perf_counter() - start:.1f} s ({sum(os.times()[:4]) - used:.1f} s of processor time)"
        )
        lines = [f"error: {note.text}" for note in found.errors]
        if own := expected.get(path.name.removesuffix(".gz")):
            counts, missed = score(design, own)
            lines += [counts, *missed]
        print(*(f"  {line}\n" for line in lines), sep="", end="", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
