"""A model's file, unpacked and checked before the parser sees it."""

import codecs
import contextlib
import gzip
import itertools
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

from acoustics.language import mark, say
from acoustics.schema import InputError

MAX_MB = 500
_NOT_IFC = mark(
    "This is not an IFC file. Export the model as IFC2X3 or IFC4, in a file ending in .ifc or .ifczip."
)
_CHUNK = 2**20
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
# Earlier and draft versions have the entities that matter here in the same form.
_READ_AS = {rb"IFC2X.*": b"IFC2X3", rb"IFC4X[1-3].*": b"IFC4X3_ADD2", rb"IFC4(_.*|RC.*)?": b"IFC4"}


def too_large() -> str:
    return say(
        "A model can be {most} MB, unpacked. Export it without furniture, services and reinforcement.",
        most=MAX_MB,
    )


def stem(file_name: str) -> str:
    """A name for the design.

    >>> stem("House 2.1.ifc.gz")
    'House 2.1'
    """
    name = re.sub(r"(\.(ifc|ifczip|zip|gz))+$", "", file_name, flags=re.IGNORECASE)
    return "".join(filter(str.isprintable, name))[:200]


def _member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    models = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(".ifc") and not Path(member.filename).name.startswith("._")
    ]
    if len(models) != 1:
        raise InputError(
            say("The zip file must hold one file ending in .ifc, and it holds {count}.", count=len(models))
        )
    if models[0].flag_bits & 1:
        raise InputError(say("The zip file has a password. Pack the model without one."))
    if models[0].file_size > MAX_MB * 2**20:
        raise InputError(too_large())
    return models[0]


@contextlib.contextmanager
def _unpacked(file: IO[bytes]) -> Iterator[IO[bytes]]:
    start = file.read(2)
    file.seek(0)
    try:
        if start == b"PK":
            with zipfile.ZipFile(file) as archive, archive.open(_member(archive)) as member:
                yield member
        else:
            yield cast(IO[bytes], gzip.GzipFile(fileobj=file)) if start == b"\x1f\x8b" else file
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, UnicodeDecodeError):
        raise InputError(say("The packed file is damaged or cut short. Pack the model again.")) from None
    except NotImplementedError:
        raise InputError(say("The zip file is packed in an unusual way. Unpack it first.")) from None


def _header(start: bytes) -> bytes:
    if not start.strip():
        raise InputError(say("The file is empty."))
    before, mark, rest = start.partition(b"ISO-10303-21")
    if not mark or re.sub(rb"/\*.*?\*/", b"", before, flags=re.DOTALL).strip():
        is_xml = b"ifcxml" in start[:2000].lower()
        raise InputError(f"{say('ifcXML cannot be read.')} {say(_NOT_IFC)}" if is_xml else say(_NOT_IFC))
    if not (found := _SCHEMA.search(rest)):
        raise InputError(say("The file is damaged or cut short: its header names no version of IFC."))
    for pattern, schema in _READ_AS.items():
        if re.fullmatch(pattern, found[1].strip().upper()):
            return mark + rest[: found.start(1)] + schema + rest[found.end(1) :]
    name = ascii(found[1][:40].decode("latin-1"))
    raise InputError(say("Its format is {name}.", name=name) + " " + say(_NOT_IFC))


def _escaped(found: re.Match[str]) -> str:
    """Bytes that are no UTF-8 are taken as Western European."""
    letters = (
        bytes([ord(character) - 0xDC00]).decode("cp1252", "replace")
        if "\udc80" <= character <= "\udcff"
        else character
        for character in found[0]
    )
    return "\\X2\\" + "".join(letters).encode("utf-16-be").hex().upper() + "\\X0\\"


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """In ASCII, as IFC prescribes. Some tools write other letters as they are, and the parser drops those."""
    data = file.read(_CHUNK)
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding, errors = ("utf-16", "replace") if is_wide else ("utf-8-sig", "surrogateescape")
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    while data:
        text = decoder.decode(data)
        yield (text if text.isascii() else re.sub(r"[^\x00-\x7f]+", _escaped, text)).encode()
        data = file.read(_CHUNK)


def check_start(file: IO[bytes]) -> None:
    """Refuse at once what is plainly no model. A packed file is left to the bounded child."""
    is_packed = file.read(2) in (b"PK", b"\x1f\x8b")
    file.seek(0)
    if not is_packed:
        _header(next(_chunks(file), b""))
        file.seek(0)


def prepare(path: Path, target: Path) -> None:
    """Write the model to `target` as plain IFC of a version that the parser knows."""
    with path.open("rb") as packed, _unpacked(packed) as file, target.open("wb") as out:
        chunks, end = _chunks(file), b""
        for chunk in itertools.chain([_header(next(chunks, b""))], chunks):
            out.write(chunk)
            if out.tell() > MAX_MB * 2**20:
                raise InputError(too_large())
            end = (end + chunk[-4096:])[-4096:]
    if b"END-ISO-10303-21" not in end:
        raise InputError(say("The file is cut short: its end is missing. Export or copy it again."))
