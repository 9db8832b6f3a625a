"""Every page in German, between two readings in English."""

import functools
import re
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path

import polib
import pytest
from django.urls import reverse

from cltweb.accounts.models import Role
from cltweb.projects import example, store
from tests.cltweb.test_route_matrix import QUERIES, ROUTES, ids_of

ROOT = Path(__file__).parents[2]
_LABELS = ("aria-label", "title", "placeholder", "alt", "data-tip", "data-confirm")
_FOR_PEOPLE = (*_LABELS, "data-figure")
# None of these is a German word too.
ENGLISH = re.compile(r"\b(the|is|are|of|and|or|with|to|not|from|for|by|on|it|than|this|your?)\b", re.I)
DECIMAL_POINT = re.compile(r"\d\.\d+\s?(dB|mm|m\b|m²|m³|kg|MN|Hz|%)")
# The example's own names and ids, which are a user's words and stay as they were typed.
GIVEN_NAMES = {"External wall", "Party wall", "Window", "lower"}


@functools.cache
def translated_texts():
    """The English texts that read otherwise in German, straight from the translators' files."""
    files = [file for package in ("acoustics", "cltweb") for file in (ROOT / package).glob("locale/de/*.po")]
    entries = [entry for file in files for entry in polib.pofile(str(file))]
    return {entry.msgid for entry in entries if any(map(str.isalpha, entry.msgid))} - {
        entry.msgstr for entry in entries
    }


class Page(HTMLParser):
    """Its `texts` for people, and by attribute the `commas` between digits that only a program reads."""

    def __init__(self, response):
        super().__init__()
        self.texts, self.commas = [], Counter()
        self.feed(response.text)

    def handle_data(self, data):
        if data.strip() and self.lasttag != "script":
            self.texts.append(" ".join(data.split()))

    def handle_starttag(self, tag, attrs):
        is_typed_in = tag == "input" and dict(attrs).get("type", "text") == "text"
        for name, value in attrs:
            if name in _LABELS and value:
                self.texts.append(value)
            if name not in _FOR_PEOPLE and not (is_typed_in and name == "value"):
                self.commas.update(name for _comma in re.findall(r"\d,\d", value or ""))


@pytest.fixture
def owner(member):
    return member("Ada", Role.OWNER)


@pytest.fixture
def project(team, owner):
    return store.create(team, owner, example.design().changed(name="Zwei Wohnungen"))


def left_in_english(page):
    """The texts that the translators have German for, and those that they were never given."""
    return {
        text
        for text in page.texts
        if text not in GIVEN_NAMES and (text in translated_texts() or ENGLISH.search(text))
    }


@pytest.mark.parametrize("name", [name for name, (get, _post) in ROUTES.items() if get])
def test_a_page_in_german(name, owner_client, project, owner):
    address = reverse(name, kwargs=ids_of(name, project, owner)) + QUERIES.get(name, "")
    english = owner_client.get(address)
    german = owner_client.get(address, headers={"Accept-Language": "de"})
    assert english.status_code in (200, 302)
    assert (german.status_code, german["Content-Type"]) == (english.status_code, english["Content-Type"])
    if english.status_code == 302 or "html" not in english["Content-Type"]:
        return
    in_english, in_german = Page(english), Page(german)
    assert left_in_english(in_german) == set()
    assert list(filter(DECIMAL_POINT.search, in_german.texts)) == []
    assert ('<html lang="de">' in german.text) == ("<html" in english.text)
    assert in_german.commas == in_english.commas
    assert Page(owner_client.get(address)).texts == in_english.texts


def test_the_overview_has_the_trades_own_german_words(owner_client, project):
    address = reverse("verdicts:overview", args=[project.pk])
    english, german = (
        Page(owner_client.get(address, headers={"Accept-Language": code})) for code in ("en", "de")
    )
    assert {"Build-ups", "Rooms and pairs", "Requirements", "Report"} <= left_in_english(english)
    assert {"Aufbauten", "Räume und Paare", "Anforderungen", "Bericht"} <= set(german.texts)
