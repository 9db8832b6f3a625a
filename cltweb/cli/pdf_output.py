"""What the commands that write a PDF do first."""

import atexit
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

import django
from django.conf import settings

from acoustics.language import ENGLISH
from acoustics.schema import InputError


def prepare(output: Path, inputs: Iterable[str], language: str = ENGLISH) -> None:
    """Refuse to overwrite an input, and let `cltweb.reports` be imported and write in this language."""
    if output.is_file() and any(map(output.samefile, inputs)):
        raise InputError(f"{output}: is the design file itself; choose another name for the report")
    if not settings.configured:
        _set_up_translation(language)


def _set_up_translation(language: str) -> None:
    """Translation needs Django's settings, though no data folder or database."""
    from cltweb.ui import catalogues

    locale_path = Path(tempfile.mkdtemp(prefix="cltweb-locale-"))
    atexit.register(shutil.rmtree, locale_path, ignore_errors=True)
    catalogues.compile_into(locale_path, [language])
    settings.configure(USE_I18N=True, LANGUAGE_CODE="en-gb", LOCALE_PATHS=[locale_path])
    django.setup()
