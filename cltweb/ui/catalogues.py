"""Compiling cltweb's .po files into a folder that `LOCALE_PATHS` names. Django reads only compiled ones."""

import hashlib
import uuid
from collections.abc import Iterable
from pathlib import Path

from django.utils.translation import to_locale

from acoustics.language import compiled_catalogue

SOURCES = Path(__file__).parent.parent / "locale"


def compile_into(locale_path: Path, codes: Iterable[str]) -> None:
    """Write each language's catalogue, unless it is there already and was made from the present sources."""
    for code in codes:
        sources = sorted((SOURCES / code).glob("*.po"))
        if not sources:
            continue
        digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest().encode()
        folder = locale_path / to_locale(code) / "LC_MESSAGES"
        catalogue, stamp = folder / "django.mo", folder / "sources.sha256"
        if catalogue.exists() and stamp.exists() and stamp.read_bytes() == digest:
            continue
        folder.mkdir(parents=True, exist_ok=True)
        _write_atomically(catalogue, compiled_catalogue(SOURCES / code))
        _write_atomically(stamp, digest)


def _write_atomically(file: Path, content: bytes) -> None:
    """Processes start side by side, and none may read half a file."""
    draft = file.with_name(f"{uuid.uuid4().hex}.draft")
    draft.write_bytes(content)
    draft.replace(file)
