"""Printing to consoles and pipes whose encoding lacks some of our signs."""

import codecs
import io
import sys
import unicodedata

PLAIN = {"≥": ">=", "≤": "<=", "→": "->", "±": "+/-", "×": "x", "Δ": "D", "σ": "sigma"}
PLAIN |= dict.fromkeys("−–—·", "-") | dict.fromkeys("′’‘", "'") | dict.fromkeys("“”", '"')


def _plain(error: UnicodeError) -> tuple[str, int]:
    """Spell what cannot be encoded in ASCII. A lost minus sign or ≥ would change a result's meaning."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    spelt = (
        PLAIN.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
        for sign in error.object[error.start : error.end]
    )
    return "".join(spelt), error.end


def set_up(json: bool) -> None:
    """JSON is UTF-8 wherever it goes; text for people keeps the console's encoding."""
    codecs.register_error("cltweb-plain", _plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if json and stream is sys.stdout else None
            stream.reconfigure(encoding=encoding, errors="cltweb-plain")
