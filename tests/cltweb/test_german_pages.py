"""Every page in German, between two readings in English."""

import re
from collections import Counter
from html.parser import HTMLParser

import pytest
from django.urls import reverse

from cltweb.projects import example
from tests.cltweb.test_route_matrix import QUERIES, ROUTES, ids_of

_FOR_PEOPLE = ("aria-label", "title", "placeholder", "alt", "data-tip", "data-confirm", "data-figure")


class Page(HTMLParser):
    """Its `words`, and by attribute the `commas` between digits that only a program reads."""

    def __init__(self, response):
        super().__init__()
        self.words, self.commas = [], Counter()
        self.feed(response.text)

    def handle_data(self, data):
        self.words += data.split()

    def handle_starttag(self, tag, attrs):
        is_typed_in = tag == "input" and dict(attrs).get("type", "text") == "text"
        for name, value in attrs:
            if name not in _FOR_PEOPLE and not (is_typed_in and name == "value"):
                self.commas.update(name for _comma in re.findall(r"\d,\d", value or ""))


@pytest.mark.parametrize("name", [name for name, (get, _post) in ROUTES.items() if get])
def test_a_page_in_german(name, owner_client, project, owner):
    if name in ("home", "projects:example"):
        example.load()
    address = reverse(name, kwargs=ids_of(name, project, owner)) + QUERIES.get(name, "")
    english = owner_client.get(address)
    if english.status_code != 200 or "html" not in english["Content-Type"]:
        assert english.status_code < 500
        return
    german = owner_client.get(address, headers={"Accept-Language": "de"})
    assert german.status_code == 200
    assert ('<html lang="de">' in german.text) == ("<html" in english.text)
    assert Page(german).commas == Page(english).commas
    assert Page(owner_client.get(address)).words == Page(english).words
