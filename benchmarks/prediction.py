"""A double wall with all its ratings, one at a time and in a batch, against phonometry in the same run.

phonometry needs Python 3.13, so the run moves to a throwaway environment if PYTHON313 or the PATH has one.
"""

import importlib.util
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

from acoustics.bands import FREQUENCIES
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.predict import predict_layers, predict_variants
from acoustics.ratings import rate

PACKAGES = ("phonometry", "pydantic", "shapely")  # it brings numpy; `acoustics` needs the others
BATCH, ROUNDS = 100_000, 15
PANEL = Layer(material="clt", thickness_mm=100)
CAVITY = Layer(material="cavity", thickness_mm=60, fill=Layer(material="mineral-wool", thickness_mm=60))
WALL = Buildup(use="wall", layers=(PANEL, CAVITY, PANEL))


def best_seconds(works: list[tuple[Callable[[], object], int]]) -> list[float]:
    """Processor time for one call of each. They take turns, so that a busy spell hits all alike."""
    timers = [(timeit.Timer(work, timer=time.process_time), calls) for work, calls in works]
    rounds = [[timer.timeit(calls) / calls for timer, calls in timers] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def rival() -> Callable[[], object]:
    import phonometry

    building = getattr(phonometry, "building", phonometry)
    wall, rating = building.double_wall_transmission_loss, building.weighted_rating_extended
    return lambda: rating(wall(FREQUENCIES, 47.0, 47.0, 0.06).transmission_loss, FREQUENCIES)


def measure(with_rival: bool) -> None:
    dice = np.random.default_rng(0)
    varied = {(index, "thickness_mm"): dice.uniform(60, 160, BATCH) for index in range(3)}
    works = [
        (lambda: rate(predict_layers(WALL.layers, "wall").R, "airborne"), 300),
        (lambda: rate(predict_variants(WALL, varied).R, "airborne"), 1),
    ]
    single, whole_batch, *others = best_seconds([*works, (rival(), 100)] if with_rival else works)
    batch = whole_batch / BATCH
    print(
        f"One at a time, uncached: {single * 1e6:.0f} µs. In a batch of {BATCH:,}: {batch * 1e6:.1f} µs each."
    )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    if with_rival:
        other = others[0]
        print(
            f"phonometry: {other * 1e6:.0f} µs, which is {other / single:.1f} and "
            f"{other / batch:.0f} times as long."
        )
    else:
        print("No Python 3.13 was found, so phonometry was not measured. Set PYTHON313.")


def main() -> None:
    has_rival = importlib.util.find_spec("phonometry") is not None
    python = os.environ.get("PYTHON313") or shutil.which("python3.13")
    if has_rival or not python or subprocess.run([python, "-V"], capture_output=True).returncode:
        measure(has_rival)
        return
    with tempfile.TemporaryDirectory() as folder:
        inner = str(Path(folder) / "bin/python")
        subprocess.run([python, "-m", "venv", folder], check=True)
        subprocess.run([inner, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        sys.exit(subprocess.run([inner, "-m", "benchmarks.prediction"]).returncode)


main()
