"""The ``cltweb`` command. Each subcommand is a module with ``add_arguments`` and ``run``."""

import argparse
import errno
import importlib
import keyword
import os
import sys
from collections.abc import Sequence

from cltweb import __version__
from cltweb.cli import console

COMMANDS = {
    "serve": "serve the application on this computer",
    "calc": "evaluate a design file",
    "rate": "rate a spectrum file",
    "validate": "compare the prediction with tested build-ups",
    "suggest": "find changes that make a pair of rooms pass",
    "report": "write the PDF report of a design file",
    "import": "make a design with a floor plan from an IFC model",
    "manage": "run one of Django's commands",
}


# What a shell reports for a program ended by SIGINT and by SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    # Our arrays are too small to gain from threads, and a pool of them for each process costs memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    console.set_up(json="--json" in arguments)
    try:
        try:
            return _run(arguments)
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"cltweb {arguments[0]}: {place}{error.strerror or error}", file=sys.stderr)
        if error.errno == errno.ENOSPC:
            _discard_output()
        return 2


def _discard_output() -> None:
    """Python flushes once more as it exits, which would fail again, with a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(arguments: list[str]) -> int:
    # Imported here so that Ctrl-C is handled during the slow imports too.
    from acoustics.schema import InputError

    parser = argparse.ArgumentParser(prog="cltweb", description="Sound insulation of timber buildings.")
    parser.add_argument("--version", action="version", version=f"cltweb {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {
        name: commands.add_parser(name, help=text, description=text) for name, text in COMMANDS.items()
    }
    if not arguments or arguments[0] not in COMMANDS:
        parser.parse_args(arguments)
        parser.error("the command must come first")
    # Only the chosen command is imported, so that `calc` never waits for Django or needs a database.
    module = f"{arguments[0]}_" if keyword.iskeyword(arguments[0]) else arguments[0]
    command = importlib.import_module(f"cltweb.cli.{module}")
    try:
        if arguments[0] == "manage":
            return command.run(arguments[1:])
        command.add_arguments(parsers[arguments[0]])
        return command.run(parser.parse_args(arguments))
    except InputError as error:
        print(f"cltweb {arguments[0]}: {error}", file=sys.stderr)
        return 2
