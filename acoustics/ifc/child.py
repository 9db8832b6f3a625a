"""The process that reads a model. Its arguments are those of `main`.

It prints its progress, and leaves in the folder either the reading or the reason why there is none.
That reason, and the names that it makes up, are in the language that it is given.
"""

import json
import sys
from pathlib import Path

from acoustics.ifc import limits, source
from acoustics.language import speaking
from acoustics.schema import InputError, dump

READING, REFUSAL = "reading.json", "refusal.txt"
OUT_OF_MEMORY = 3


def _report(step: str, share: float = 0.0, entity: int = 0) -> None:
    """This also ends a child whose parent has gone, as the pipe is then closed."""
    print("progress", step, f"{share:.3f}", entity, flush=True)


def _read(path: Path, folder: Path, skipped: set[int]) -> None:
    _report("unpack")
    source.prepare(path, folder / "model.ifc")
    _report("parse")
    from acoustics.ifc import entities, read

    model = entities.load(
        folder / "model.ifc", lambda share, entity: _report("shapes", share, entity), skipped
    )
    reading = read.read(model, lambda share: _report("rooms", share))
    (folder / READING).write_text(json.dumps(dump(reading)), "utf-8")


def main(path: str, folder: str, megabytes: str, seconds: str, language: str, *skipped: str) -> int:
    limits.bind(int(megabytes) * 2**20, float(seconds))
    try:
        with speaking(language):
            _read(Path(path), Path(folder), set(map(int, skipped)))
    except InputError as error:
        (Path(folder) / REFUSAL).write_text(str(error), "utf-8")
    except MemoryError:
        return OUT_OF_MEMORY
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
