"""What the commands that write a PDF do first."""

from collections.abc import Iterable
from pathlib import Path

import django
from django.conf import settings

from acoustics.schema import InputError


def prepare(output: Path, inputs: Iterable[str]) -> None:
    """Refuse to overwrite an input, and let `cltweb.reports` be imported."""
    if output.is_file() and any(map(output.samefile, inputs)):
        raise InputError(f"{output}: is the design file itself; choose another name for the report")
    # Translation needs settings, though no data folder or database.
    if not settings.configured:
        settings.configure(USE_I18N=True, LANGUAGE_CODE="en-gb")
        django.setup()
