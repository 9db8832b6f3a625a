"""Reading a model in a child process, bounded in time and memory."""

import importlib.util
import json
import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from acoustics.ifc import child
from acoustics.ifc.reading import Reading
from acoustics.language import language, say
from acoustics.schema import InputError, parse

MAX_SECONDS, MAX_MEMORY_MB = 900, 6144
INSTALL = "pip install 'cltweb[ifc]'"
# A shape that brings the child down is left out at the next try.
_TRIES = 4
# The share of the whole at which each step starts and ends.
STEPS = {"unpack": (0.0, 0.05), "parse": (0.05, 0.2), "shapes": (0.2, 0.7), "rooms": (0.7, 1.0)}

# Is told the step, and the share of the whole that is done. Whatever it raises ends the child.
Progress = Callable[[str, float], None]

logger = logging.getLogger(__name__)


class ChildExit(NamedTuple):
    """How the child ended: its exit status, the entity that it last began to mesh, and its last output."""

    status: int
    entity: int
    output: str


def is_installed() -> bool:
    return importlib.util.find_spec("ifcopenshell") is not None


def _too_much(cause: str) -> InputError:
    advice = say("Export it without furniture, services and reinforcement, or one building at a time.")
    return InputError(f"{cause} {advice}")


def run_child(arguments: list[object], seconds: float, progress: Progress) -> ChildExit:
    """Run the child once, passing on its progress, and kill it after `seconds`."""
    root = str(Path(__file__).resolve().parents[2])
    paths = os.pathsep.join(filter(None, (root, os.environ.get("PYTHONPATH"))))
    entity, output = 0, ""
    with subprocess.Popen(
        [sys.executable, "-P", "-m", child.__name__, *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        text=True,
        errors="replace",
    ) as process:
        timer = threading.Timer(seconds, process.kill)
        timer.daemon = True
        timer.start()
        try:
            for line in process.stdout or ():
                match line.split():
                    case ["progress", step, share, number]:
                        start, end = STEPS[step]
                        entity = int(number)
                        progress(step, start + (end - start) * float(share))
                    case _:
                        output = (output + line)[-4000:]
            return ChildExit(process.wait(), entity, output)
        finally:
            timer.cancel()
            process.kill()


def read_model(
    path: Path, progress: Progress = lambda step, share: None, scratch: Path | None = None
) -> Reading:
    """The unpacked model is kept under `scratch` meanwhile. Raises `InputError`."""
    if not is_installed():
        raise InputError(
            say("Reading IFC models needs the extra “ifc”. Add it with: {command}", command=INSTALL)
        )
    path.open("rb").close()
    deadline, skipped = time.monotonic() + MAX_SECONDS, list[int]()
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for _ in range(_TRIES):
            arguments = [path, folder, MAX_MEMORY_MB, MAX_SECONDS, language(), *skipped]
            ending = run_child(arguments, deadline - time.monotonic(), progress)
            if (folder / child.REFUSAL).exists():
                raise InputError((folder / child.REFUSAL).read_text("utf-8"))
            if ending.status == 0:
                return parse(Reading, json.loads((folder / child.READING).read_bytes()))
            if time.monotonic() >= deadline:
                raise _too_much(
                    say("Reading the model takes more than {most:g} minutes.", most=MAX_SECONDS / 60)
                )
            if ending.status == child.OUT_OF_MEMORY or "bad_alloc" in ending.output:
                raise _too_much(
                    say("Reading the model takes more than {most} MB of memory.", most=MAX_MEMORY_MB)
                )
            if not ending.entity:
                break
            skipped.append(ending.entity)
    logger.info("The IFC reader ended with status %d: %s", ending.status, ending.output)
    raise _too_much(say("The model could not be read: it is damaged, or too large for this computer."))
