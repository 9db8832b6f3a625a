"""The memory of `cltweb report` with its child processes, on Linux. No two pairs are alike."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from benchmarks._plans import block
from benchmarks.large import typed, written

TARGET_MB = 400


def _peak_mb(process: int) -> float:
    """The peak so far of a process, plus those of its living children: never less than they held at once."""
    try:
        status = Path(f"/proc/{process}/status").read_text()
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except OSError:
        return 0
    own = sum(int(line.split()[1]) for line in status.splitlines() if line.startswith("VmHWM"))
    return own / 1024 + sum(_peak_mb(int(child)) for child in children)


def report(file: str, what: str, *flags: str) -> bool:
    output, start, peak = Path(file).with_suffix(".pdf"), time.perf_counter(), 0.0
    process = subprocess.Popen([sys.executable, "-m", "cltweb", "report", file, "-o", output, *flags])
    while process.poll() is None:
        peak = max(peak, _peak_mb(process.pid))
        time.sleep(0.01)
    assert process.returncode == 0
    seconds, pages = time.perf_counter() - start, len(PdfReader(output).pages)
    name = " ".join(("report", *flags))
    print(
        f"{name}, {what}: {peak:.0f} MB (target {TARGET_MB} MB), {pages} pages, {seconds:.0f} s", flush=True
    )
    return peak <= TARGET_MB


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        met = []
        for count in (200, 2000):
            file = written(typed(count), Path(name) / "typed.json")
            met += [report(file, f"{count:,} pairs", *flags) for flags in ((), ("--appendix",))]
            if count == 200:
                met.append(report(file, f"{count:,} pairs", "--all"))
        plan = block(1300, alike=False)
        file = written(plan, Path(name) / "plan.json")
        met.append(report(file, f"a plan with {len(plan.whole.pairs):,} pairs", "--appendix"))
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
