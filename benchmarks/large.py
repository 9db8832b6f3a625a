"""Large projects, no two pairs alike: the memory of `calc`, one edit, and an edit during an import."""

import dataclasses
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from acoustics import Design, load_design, to_document
from benchmarks._plans import block
from tests.servers import Installation

REPLACE = """
from acoustics import load_design
from cltweb.projects import store
store.edit(Project.objects.get(pk="{project}"), None, lambda old: load_design({file!r}))
"""
IMPORT = """
from acoustics import load_design
from cltweb.projects import store
store.create(Project.objects.get(pk="{project}").team, None, load_design({file!r}))
"""


def typed(count: int) -> Design:
    example = load_design("acoustics/data/example.json")
    rooms, pairs, kinds = dict(example.rooms), {}, list(example.pairs.values())
    for number in range(count):
        kind = kinds[number % 2]
        own = f"room-{number // 2}"
        rooms[own] = dataclasses.replace(example.rooms["upper"], height_m=2.7 + number / 50_000)
        pairs[f"pair-{number}"] = dataclasses.replace(kind, source=own)
    return example.changed(rooms=rooms, pairs=pairs)


def written(design: Design, file: Path) -> str:
    file.write_text(json.dumps(to_document(design)), "utf-8")
    return str(file)


def calc(file: str, what: str) -> None:
    start = time.perf_counter()
    command = [sys.executable, "-m", "cltweb", "calc", file, "--json"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    seconds = time.perf_counter() - start
    print(f"calc --json, {what}: {usage.ru_maxrss / 1024:.0f} MB (target 400 MB), {seconds:.1f} s")


def seconds_of(architect, thickness: float) -> float:
    start = time.perf_counter()
    architect.edit(thickness)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large, huge = (
            written(typed(2000), folder / "large.json"),
            written(typed(10_000), folder / "huge.json"),
        )
        calc(large, "2,000 pairs")
        calc(written(block(2000, alike=False), folder / "plan.json"), "a plan of 2,000 rooms")
        installation = Installation(folder / "data")
        with installation.serving() as server:
            owner, other = installation.sign_up(2)
            installation.shell(REPLACE.format(project=owner.project, file=large))
            for architect in (owner, other):
                architect.open_editor(server.port)
            times = [seconds_of(owner, 20 + step / 8) for step in range(50)]
            median, p95 = np.percentile(times, [50, 95])
            print(f"One edit among 2,000 pairs: median {median:.3f} s, p95 {p95:.3f} s (target 0.15 s)")
            code = IMPORT.format(project=owner.project, file=huge)
            importing, times = installation.start("cltweb", "manage", "shell", "-v0", "-c", code), []
            while importing.poll() is None:
                times.append(seconds_of(other, 20 + len(times) / 8))
                time.sleep(0.1)
            assert importing.returncode == 0
            print(
                f"Another's edit while 10,000 pairs are imported: "
                f"at worst {max(times):.2f} s of {len(times)} (target 1 s)"
            )


if __name__ == "__main__":
    main()
