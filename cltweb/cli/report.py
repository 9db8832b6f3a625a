"""``cltweb report``: write the PDF report of a design file."""

import argparse
from datetime import date
from pathlib import Path

from acoustics.design.file import load_valid_design
from acoustics.language import ENGLISH, languages
from acoustics.schema import InputError
from cltweb.cli.pdf_output import prepare

_COVER = {
    "author": "who made the report",
    "client": "for whom",
    "address": "the site’s address",
    "revision": "such as B",
}
_LONGEST = 200


def _cover_text(given: str) -> str:
    if len(given) > _LONGEST:
        raise argparse.ArgumentTypeError(f"can have {_LONGEST} characters")
    return given.encode(errors="replace").decode()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file")
    parser.add_argument(
        "-o", "--output", metavar="OUT.pdf", type=Path, required=True, help="where to write it"
    )
    parser.add_argument("--appendix", action="store_true", help="add the full calculation of each group")
    parser.add_argument("--all", action="store_true", help="add it for every record, however many")
    parser.add_argument("--language", choices=languages(), default=ENGLISH, help="of the report")
    cover = parser.add_argument_group("on the cover")
    for name, meaning in _COVER.items():
        cover.add_argument(f"--{name}", metavar="TEXT", type=_cover_text, default="", help=meaning)
    cover.add_argument("--logo", metavar="PICTURE", type=Path, help="the office’s logo, as PNG or JPEG")


def _logo(file: Path) -> bytes:
    from cltweb.reports import logos

    with file.open("rb") as opened:
        try:
            return logos.cleaned(opened.read(logos.MAX_BYTES + 1))
        except InputError as error:
            raise InputError(f"{file}: {error}") from None


def run(arguments: argparse.Namespace) -> int:
    output = arguments.output
    prepare(output, [arguments.file], arguments.language)
    from cltweb.reports import pdf
    from cltweb.reports.front_pages import Cover
    from cltweb.reports.typeset import within_memory

    with within_memory():
        design = load_valid_design(arguments.file)
    cover = Cover(
        **{name: getattr(arguments, name) for name in _COVER}, logo=arguments.logo and _logo(arguments.logo)
    )
    options = {"unlimited": arguments.all, "appendix": arguments.appendix, "language": arguments.language}
    output.write_bytes(pdf.report(design, date.today(), cover=cover, **options))
    return 0
