"""The search for options, flanking included, on one core."""

import resource
import time

from acoustics.search.options import for_pair
from tests.designs import FAILING

for name, design in FAILING.items():
    start = time.perf_counter()
    outcome = for_pair(design, "pair")
    print(f"{name}: {outcome.searched:,} candidates in {time.perf_counter() - start:.2f} s")
print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
