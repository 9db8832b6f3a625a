"""Finding and judging all pairs and façades of a plan, each size in a new process with nothing cached."""

import resource
import subprocess
import sys
import time

from acoustics.design.alike import judge_all
from benchmarks._plans import BLOCK, block


def measure(rooms: int, alike: bool) -> None:
    for one in judge_all(BLOCK):  # loads the rules, as a running server has
        _ = one.judged.verdict
    design = block(rooms, alike)
    start = time.process_time()
    found = design.found
    middle = time.process_time()
    for one in judge_all(design):
        _ = one.judged.verdict
    end = time.process_time()
    print(
        f"{len(found.rooms)} rooms, {'storeys repeated' if alike else 'no two alike'}: "
        f"{len(found.pairs)} pairs and "
        f"{len(found.facades)} façades found in {middle - start:.2f} s and judged in {end - middle:.2f} s, "
        f"{end - start:.2f} s in all; {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(int(sys.argv[1]), sys.argv[2] == "alike")
    else:
        for kind in ("alike", "unlike"):
            for count in ("200", "2000"):
                subprocess.run([sys.executable, "-m", "benchmarks.plan", count, kind], check=True)
