"""Bytes to text, and text to numbers."""

import codecs
import math
import os
import re
from collections.abc import Iterator

from acoustics.files.code_pages import CODE_PAGES, likeliest
from acoustics.language import mark, say
from acoustics.schema import InputError, shown, unknown

MEGABYTE = 1024 * 1024

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"%PDF": mark("this is a PDF; copy the figures from it and paste them, or save them as CSV"),
    b"\xd0\xcf\x11\xe0": mark(
        "this is an old (.xls) or password-protected Office file; save it as xlsx or CSV"
    ),
    b"PK\x03\x04": mark("this is a zip archive or an Office file, not text"),
}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d\d0")
# Full-width forms, Arabic and Persian digits, and the dashes that stand for a minus.
_TO_ASCII = (
    {0xFF01 + index: 0x21 + index for index in range(94)}
    | {zero + digit: ord("0") + digit for zero in (0x660, 0x6F0) for digit in range(10)}
    | str.maketrans("\u3000٫−–‐‑‒", " .-----")
)
ENCODINGS = {"utf-8": "Unicode, UTF-8", "utf-16": "Unicode, UTF-16"} | CODE_PAGES


def check_size(data: bytes, limit: int) -> None:
    if len(data) > limit:
        raise InputError(say("the file is larger than {limit:g} MB", limit=limit / MEGABYTE))


def read_file(path: str | os.PathLike[str], limit: int) -> bytes:
    """The content of a file of at most `limit` bytes. A larger one is refused without reading it all."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(
            say("cannot read {path}: {strerror}", path=os.fspath(path), strerror=error.strerror)
        ) from None
    check_size(data, limit)
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    r"""Text in `encoding`, or else as its byte-order mark says, in UTF-16, UTF-8 or the likeliest code page.

    >>> decode(b"Fl\xe4che"), decode("Fläche".encode("utf-16")), decode("Плита".encode("cp1251"))
    ('Fläche', 'Fläche', 'Плита')
    """
    return decode_with_encoding(data, encoding)[0]


def decode_with_encoding(data: bytes, chosen: str | None = None) -> tuple[str, str]:
    """The text and its encoding."""
    for start, message in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(say(message))
    if chosen and chosen not in ENCODINGS:
        raise InputError(unknown(mark("encoding"), chosen, ENCODINGS))
    encodings = [chosen] if chosen else _candidates(data)
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if chosen or encoding != "utf-8" or (text := _mended_utf8(data)) == "":
                continue
        # Old programs end a file with Ctrl-Z or pad it with zeros.
        text = text.lstrip("\ufeff").rstrip("\x1a\x00")
        if "\x00" in text:
            break
        return text, encoding
    if chosen:
        raise InputError(say("the file is not text in {chosen}; choose another encoding", chosen=chosen))
    raise InputError(say("the file is damaged, or is not text; save it as UTF-8"))


def _mended_utf8(data: bytes) -> str:
    """UTF-8 into which an older editor has put a few bytes of cp1252; nothing if it is some other text."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(data) - len(text.encode("utf-8", "ignore"))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound < 3 * strays:
        return ""
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )


def _candidates(data: bytes) -> Iterator[str]:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data)):
        yield marked
    else:
        yield "utf-8"
        yield from likeliest(data)


def ascii_forms(text: str) -> str:
    return text if text.isascii() else text.translate(_TO_ASCII)


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero."""
    even, odd = data[:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def parse_number(text: str, *, below_thousand: bool = False) -> float:
    """A finite number with a decimal point or comma, and perhaps with its thousands set apart.

    "2.400" and "1,250" mean different numbers in different countries. They are refused, unless
    the caller knows that the value is `below_thousand`.

    >>> [parse_number(text) for text in ("12,5", "12.5", "−3", "1 250", "1.250,5", "0,015")]
    [12.5, 12.5, -3.0, 1250.0, 1250.5, 0.015]
    """
    plain = ascii_forms(text).strip()
    if not below_thousand and _THOUSANDS_OR_DECIMALS.fullmatch(plain):
        decimals = float(plain.replace(",", "."))
        raise InputError(
            say(
                "{given} is ambiguous; write {large:.0f} or {small:g}",
                given=shown(plain),
                large=decimals * 1000,
                small=decimals,
            )
        )
    if len(plain) <= 50:
        if not _NUMBER.fullmatch(plain.replace(",", ".")) and (grouped := _GROUPED.fullmatch(plain)):
            plain = plain.replace(grouped[1], "")
        plain = plain.replace(",", ".")
        if _NUMBER.fullmatch(plain) and math.isfinite(number := float(plain)):
            return number
    raise InputError(say("must be a number, not {input}", input=shown(text.strip())))
