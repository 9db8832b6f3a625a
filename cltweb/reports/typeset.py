"""Blocks to PDF, in a process of its own.

Typst needs some megabytes for each page and keeps them, so a server that ran it would grow for good.
"""

import json
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

_HERE = Path(__file__).parent


def typeset(document: dict[str, Any], timeout_s: float | None = None) -> bytes:
    """The PDF of the data that report.typ takes. Raises `subprocess.TimeoutExpired`."""
    data = json.dumps(document, allow_nan=False).encode()
    # With -P this folder stays off the module path.
    command = [sys.executable, "-P", __file__, document["day"]]
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, timeout=timeout_s, check=True).stdout


def _main(day: str) -> None:
    import typst

    pdf = typst.compile(
        str(_HERE / "report.typ"),
        font_paths=[str(_HERE / "fonts")],
        ignore_system_fonts=True,  # so that a report looks the same wherever it is made
        sys_inputs={"data": sys.stdin.buffer.read().decode()},
        timestamp=datetime.fromisoformat(day).replace(tzinfo=UTC),
    )
    sys.stdout.buffer.write(pdf)


if __name__ == "__main__":
    _main(sys.argv[1])
