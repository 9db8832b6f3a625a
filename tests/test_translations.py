"""Every language has every text of the source, no other, and with the same placeholders."""

import functools
import re

import polib
import pytest

from acoustics.language import ENGLISH, languages
from scripts import catalogues

_PLACEHOLDER = re.compile(r"%\(\w+\)[.\d]*[a-z]|%%|\{[^{}]*\}|</?[a-z]+\b[^<>]*>")

messages = functools.cache(catalogues.messages)


def faults(entry):
    """A form for one may leave the count out."""
    texts = list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]
    if entry.fuzzy or not all(texts):
        yield "not translated"
        return
    one, several = (
        set(_PLACEHOLDER.findall(text)) for text in (entry.msgid, entry.msgid_plural or entry.msgid)
    )
    found = [set(_PLACEHOLDER.findall(text)) for text in texts]
    if found[-1] != several or not all(one & several <= own <= one | several for own in found):
        yield "other placeholders"
    if "%(" in entry.msgid and any("%" in _PLACEHOLDER.sub("", text) for text in texts):
        yield "a lone percent sign"


@pytest.mark.parametrize("part", catalogues.PARTS)
@pytest.mark.parametrize("code", [code for code in languages() if code != ENGLISH])
def test_a_catalogue_is_complete(code, part):
    entries = polib.pofile(str(catalogues.file_of(code, part)))
    held = {catalogues.Message(entry.msgid, entry.msgctxt, entry.msgid_plural) for entry in entries}
    assert held == messages()[part].keys(), f"run: python -m scripts.catalogues {code} {part}"
    assert [(entry.msgid, fault) for entry in entries for fault in faults(entry)] == []


@pytest.mark.parametrize(
    ("english", "german", "fault"),
    [
        ("Wall", "", "not translated"),
        ("%(count)d rooms", "%(anzahl)d Räume", "other placeholders"),
        ("{size:g} m", "{size} m", "other placeholders"),
        ("<strong>Now</strong>", "<strong>Jetzt", "other placeholders"),
        ("%(share)s per cent", "%(share)s %", "a lone percent sign"),
    ],
)
def test_a_fault_is_found(english, german, fault):
    assert list(faults(polib.POEntry(msgid=english, msgstr=german))) == [fault]
