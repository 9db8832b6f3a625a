"""The search for options, flanking included, on one core: for one pair, and for a whole building."""

import resource
import time

from acoustics.search.options import for_all, for_pair
from benchmarks._plans import block
from tests.acoustics.search.plans import BARE, random_plan
from tests.designs import FAILING

for name, design in FAILING.items():
    start = time.perf_counter()
    outcome = for_pair(design, "pair")
    print(f"{name}: {outcome.searched:,} candidates in {time.perf_counter() - start:.2f} s")

BUILDINGS = {
    "storeys repeated": lambda: block(200),
    "no two storeys alike": lambda: block(200, alike=False),
    "no two alike, bare CLT": lambda: block(200, alike=False).changed(buildups=BARE),
    "no walls in line, bare CLT, Sweden": lambda: random_plan(0, "SE", 10, 10).changed(buildups=BARE),
}
for name, make in BUILDINGS.items():
    design = make()
    start = time.process_time()
    found = for_all(design)
    print(
        f"Make all pass, {len(design.found.rooms)} rooms, {name}: {len(found.options)} options of "
        f"{found.searched:,} candidates in {time.process_time() - start:.1f} s of processor time"
    )
print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
