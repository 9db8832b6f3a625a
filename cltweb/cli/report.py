"""``cltweb report``: write the PDF report of a design file."""

import argparse
from datetime import date
from pathlib import Path

from acoustics.design.file import _load_sound_design
from cltweb.cli.pdf_output import prepare


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file")
    parser.add_argument(
        "-o", "--output", metavar="OUT.pdf", type=Path, required=True, help="where to write it"
    )
    parser.add_argument("--all", action="store_true", help="give every record a page, however many")


def run(arguments: argparse.Namespace) -> int:
    design, output = _load_sound_design(arguments.file), arguments.output
    prepare(output, [arguments.file])
    from cltweb.reports import pdf

    output.write_bytes(pdf.report(design, date.today(), unlimited=arguments.all))
    return 0
