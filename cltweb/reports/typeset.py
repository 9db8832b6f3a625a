"""Blocks to PDF, in processes of their own.

Typst needs some megabytes for each page and keeps them. So a server never runs it, and an appendix is set
in volumes, one after the other, which are then joined.
"""

import contextlib
import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from acoustics.schema import InputError

# Of JSON. It is about 15 pages of pairs, or 500 rows of a list.
VOLUME_BYTES = 300_000

_PROGRAM = Path(__file__).with_name("typeset_process.py")
_OUT_OF_MEMORY = re.compile(r"MemoryError|memory alloc|allocate memory|failed to map|failed to spawn thread")
_KILLED = -9  # as the system ends a process when memory runs out


@contextlib.contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError(
            _("The report ran out of memory. Leave out the appendix, or make it where more memory is free.")
        ) from None


def _run(*arguments: str | Path, deadline: float | None, data: bytes = b"") -> str:
    # With -P this folder stays off the module path.
    command = [sys.executable, "-P", _PROGRAM, *arguments]
    timeout = deadline and max(deadline - time.monotonic(), 0)
    done = subprocess.run(command, input=data, capture_output=True, timeout=timeout, check=False)
    said = done.stderr.decode(errors="replace")
    if done.returncode == _KILLED or (done.returncode and _OUT_OF_MEMORY.search(said)):
        raise MemoryError
    if done.returncode:
        raise RuntimeError(f"typesetting ended with status {done.returncode}: {said}")
    return done.stdout.decode()


def _volumes(pieces: Iterable[list[Any]]) -> Iterator[list[Any]]:
    volume: list[Any] = []
    size = 0
    for piece in pieces:
        own = len(json.dumps(piece))
        if volume and size + own > VOLUME_BYTES:
            yield volume
            volume, size = [], 0
        volume += piece
        size += own
    if volume:
        yield volume


def typeset(
    document: dict[str, Any], timeout_s: float | None = None, appendix: Iterable[list[Any]] = ()
) -> bytes:
    """The PDF of the data that report.typ takes. Raises `subprocess.TimeoutExpired` and `InputError`."""
    deadline = timeout_s and time.monotonic() + timeout_s
    with tempfile.TemporaryDirectory() as name, within_memory():
        folder, files = Path(name), list[Path]()

        def add(data: dict[str, Any]) -> None:
            files.append(folder / f"{len(files):06}.pdf")
            _run(
                "set",
                files[-1],
                data["day"],
                deadline=deadline,
                data=json.dumps(data, allow_nan=False).encode(),
            )

        add(document)
        pages = 0
        for volume in _volumes(appendix):
            add(
                document
                | {"blocks": volume, "dense": True, "pages_before": pages, "page": document["appendix_page"]}
            )
            pages += int(_run("count", files[-1], deadline=deadline))
        if len(files) == 1:
            return files[0].read_bytes()
        _run("join", folder / "whole", deadline=deadline)
        return (folder / "whole").read_bytes()
