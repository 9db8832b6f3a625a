import io
import json
import os
import subprocess
import sys
import types

import pytest

from cltweb import cli
from tests.servers import Installation


@pytest.fixture
def command(monkeypatch):
    """Runs a function in the place of `cltweb calc`."""

    def run(function, *options):
        module = types.SimpleNamespace(
            add_arguments=lambda parser: parser.add_argument("--json", action="store_true"),
            run=lambda arguments: function() or 0,
        )
        monkeypatch.setitem(sys.modules, "cltweb.cli.calc", module)
        return cli.main(["calc", *options])

    return run


def console(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding=encoding))
    return sys.stdout.buffer


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("ascii", "facade R'w >= 55, C -2, 3 m2"), ("cp1252", "façade R'w >= 55, C -2, 3 m²")],
)
def test_signs_that_a_console_lacks_keep_their_meaning(command, monkeypatch, encoding, expected):
    shown = console(monkeypatch, encoding)
    assert command(lambda: print("façade R′w ≥ 55, C −2, 3 m²", end="")) == 0
    assert shown.getvalue().decode(encoding) == expected


def test_json_is_utf_8_on_any_console(command, monkeypatch):
    shown = console(monkeypatch, "cp1252")
    command(lambda: print('"Łódź façade"'), "--json")
    assert json.loads(shown.getvalue()) == "Łódź façade"


def test_ctrl_c_ends_a_command_quietly(command, capsys):
    def interrupted():
        raise KeyboardInterrupt

    assert (command(interrupted), capsys.readouterr().err) == (130, "")


def test_a_file_that_cannot_be_written_is_named(command, capsys, tmp_path):
    assert command(lambda: (tmp_path / "missing/out.pdf").write_bytes(b"")) == 2
    assert "out.pdf: No such file or directory" in capsys.readouterr().err


def test_a_closed_pipe_ends_a_command_quietly(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = ["cltweb", "calc", "acoustics/data/example.json", "--json"]
    process = Installation(tmp_path).start(*arguments, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (process.communicate()[1], process.returncode) == ("", 141)


@pytest.mark.parametrize("arguments", [[], ["calculate"], ["--", "calc"], ["serve", "--port", "eighty"]])
def test_wrong_arguments_get_the_usage(arguments, capsys):
    with pytest.raises(SystemExit) as caught:
        cli.main(arguments)
    assert (caught.value.code, capsys.readouterr().err[:13]) == (2, "usage: cltweb")
