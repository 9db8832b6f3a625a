"""``cltweb rate``: rate a spectrum file."""

import argparse
import json

from acoustics.design.rated_file import rate_series, rating_lines
from acoustics.files import MAX_TABLE_BYTES, read_file, read_spectra
from acoustics.schema import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a CSV, text or xlsx file, with the bands down or across"
    )
    parser.add_argument(
        "--quantity", choices=("R", "Ln"), help="default: what the file says that the values are"
    )
    parser.add_argument(
        "--column", help="among several columns of values, one's heading, its sheet or its number from 1"
    )
    parser.add_argument("--json", action="store_true", help="print the spectrum and its ratings as JSON")


def run(arguments: argparse.Namespace) -> int:
    data = read_file(arguments.file, MAX_TABLE_BYTES)
    try:
        rated = rate_series(read_spectra(data), arguments.quantity, arguments.column)
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    if arguments.json:
        print(json.dumps(rated, indent=1, allow_nan=False))
        return 0
    print("\n  ".join(rating_lines(rated)))
    for note in rated["notes"]:
        print(f"Note: {note}")
    return 0
