import subprocess
import sys
from pathlib import Path


def test_imports_point_one_way():
    """The contracts are in pyproject.toml. In a process of its own, since the linter takes over logging."""
    code = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))"
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parent.parent, capture_output=True)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
