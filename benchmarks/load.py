"""Many users, each editing once in two seconds for a minute, against servers started here on loopback.

SQLite is served by `cltweb serve`. PostgreSQL, where DATABASE_URL names a server, is served by gunicorn
from a scratch database.
"""

import argparse
import json
import random
import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from tests.servers import Installation, scratch_database

PAUSE_S = 2
VERSIONS = "import json; print(json.dumps({str(p.pk): p.version for p in Project.objects.all()}))"


def keep_editing(architect, moments):
    """Each edit's milliseconds, from when it was due, so that a stalled server cannot hide its queue."""
    times = []
    for step, due in enumerate(moments):
        time.sleep(max(0, due - time.perf_counter()))
        # No two users type the same thickness, so that no prediction comes from a cache.
        architect.thickness = round(20 + step + due % 1, 3)
        architect.edit(architect.thickness)
        times.append(1000 * (time.perf_counter() - due))
    return times


def peak_memory(pid):
    """The peak resident megabytes of a process and of each of its children, as Linux reports them."""
    found = []
    for file in Path("/proc").glob("[0-9]*/status"):
        try:
            status = file.read_text()
        except OSError:  # the process has just ended
            continue
        if re.search(rf"^P?Pid:\s+{pid}$", status, re.MULTILINE):
            found += [int(kilobytes) * 1024 / 1e6 for kilobytes in re.findall(r"VmHWM:\s+(\d+)", status)]
    return found


def measure(database_url, users, seconds):
    """Prints the figures, and tells whether every edit was answered and kept."""
    edits, chance = seconds // PAUSE_S, random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "data", database_url)
        with installation.serving(gunicorn=bool(database_url)) as server, ThreadPoolExecutor(users) as pool:
            architects = installation.sign_up(users)
            for architect in architects:
                architect.open_editor(server.port)
            starts = [time.perf_counter() + 1 + chance.uniform(0, PAUSE_S) for _ in architects]
            jobs = [
                pool.submit(keep_editing, architect, start + PAUSE_S * np.arange(edits))
                for architect, start in zip(architects, starts, strict=True)
            ]
            errors = [job.exception() for job in jobs if job.exception()]
            memory = ", ".join(f"{megabytes:.0f}" for megabytes in peak_memory(server.pid)) or "unknown"
            versions = json.loads(installation.shell(VERSIONS))
            lost = sum(
                versions[each.project] != 1 + edits or each.open_editor(server.port) != each.thickness
                for each in architects
            )
    print("PostgreSQL, gunicorn:" if database_url else "SQLite, waitress:")
    print(f"  {users * edits} edits by {users} users in {seconds} s: {len(errors)} errors, {lost} lost any")
    if errors:
        print(f"  The first error: {errors[0]!r}")
    else:
        median, p95 = np.percentile([job.result() for job in jobs], [50, 95])
        print(f"  median {median:.0f} ms, p95 {p95:.0f} ms (target 250 ms)")
    print(f"  peak memory by process: {memory} MB (target 300 MB)")
    return not errors and not lost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, help="by default 50, and on PostgreSQL also 100 and 150")
    parser.add_argument("--seconds", type=int, default=60)
    asked = parser.parse_args()
    is_sound = measure("", asked.users or 50, asked.seconds)
    for users in [asked.users] if asked.users else [50, 100, 150]:
        with scratch_database() as url:
            if not url:
                print("PostgreSQL: not measured; set DATABASE_URL to a server that lets you add databases.")
                break
            is_sound &= measure(url, users, asked.seconds)
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
