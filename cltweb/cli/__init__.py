"""The ``cltweb`` command. Each subcommand is a module with ``add_arguments`` and ``run``."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from acoustics.schema import InputError

COMMANDS = {
    "serve": "serve the application on this computer",
    "calc": "evaluate a design file",
    "rate": "rate a spectrum file",
    "validate": "compare the prediction with tested build-ups",
    "suggest": "find changes that make a pair of rooms pass",
    "report": "write the PDF report of a design file",
    "manage": "run one of Django's commands",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="cltweb", description="Sound insulation of timber buildings.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {
        name: commands.add_parser(name, help=text, description=text) for name, text in COMMANDS.items()
    }
    if not arguments or arguments[0] not in COMMANDS:
        parser.parse_args(arguments)
    # Only the chosen command is imported, so that `calc` never waits for Django or needs a database.
    command = importlib.import_module(f"cltweb.cli.{arguments[0]}")
    try:
        if arguments[0] == "manage":
            return command.run(arguments[1:])
        command.add_arguments(parsers[arguments[0]])
        return command.run(parser.parse_args(arguments))
    except InputError as error:
        print(f"cltweb {arguments[0]}: {error}", file=sys.stderr)
        return 2
