import ast
import subprocess
import sys
from pathlib import Path


def test_imports_point_one_way():
    """The contracts are in pyproject.toml. In a process of its own, since the linter takes over logging."""
    code = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))"
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parent.parent, capture_output=True)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")


# What named tuples and Django offer under such names is public.
_DOCUMENTED = {"_asdict", "_base_manager", "_default_manager", "_fields", "_meta", "_replace", "_state"}


def is_private(name):
    return name.startswith("_") and not name.startswith("__") and name != "_" and name not in _DOCUMENTED


def foreign_private_names(source):
    """Those that a module imports, or takes from an object without defining them itself."""
    nodes = list(ast.walk(ast.parse(source)))
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            yield from filter(is_private, [*node.module.split("."), *(alias.name for alias in node.names)])
        elif isinstance(node, ast.Attribute) and is_private(node.attr):
            is_own = node.attr in own or getattr(node.value, "id", None) in ("self", "cls")
            if not is_own:
                yield node.attr


def test_no_module_uses_the_private_names_of_another():
    root = Path(__file__).parent.parent
    files = [file for package in ("acoustics", "cltweb") for file in (root / package).rglob("*.py")]
    found = {file: list(foreign_private_names(file.read_text("utf-8"))) for file in files}
    assert {name: used for name, used in found.items() if used} == {}
    assert [file for file in files if any(map(is_private, file.relative_to(root).parts))] == []


def test_a_foreign_private_name_is_found():
    source = "from a._b import _c, d\nd._e(self._f, d._g, d._replace)\ndef _g(): ..."
    assert list(foreign_private_names(source)) == ["_b", "_c", "_e"]
