import pytest

from acoustics.materials import MATERIALS
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue import search
from cltweb.catalogue.records import usual_words

EVERYTHING = [
    *(search.Candidate(id, str(one.name), str(one.about)) for id, one in ASSEMBLIES.items()),
    *map(search.candidate, MATERIALS.values()),
]
MEANT = {
    "plasterboard": "gypsum-board",
    "Plaster board": "gypsum-board",
    "12,5 mm plasterboards": "gypsum-board",
    "plasterbaord": "gypsum-board",
    "fire plasterboard": "fire-gypsum-board",
    "rockwool": "mineral-wool",
    "rock wool": "mineral-wool",
    "Fermacell": "gypsum-fibre-board",
    "fermacel": "gypsum-fibre-board",
    "Estrich": "cement-screed",
    "Fliessestrich": "anhydrite-screed",
    "BSP": "clt",
    "steel stud": "+steel-studs",
    "CW 75": "+steel-studs",
    "Schuettung": "chippings-loose",
    "SCHÜTTUNG": "chippings-loose",
    "Trittschall": "mineral-wool-impact-board",
    "wood fiber board": "wood-fibre-board",
    "Federschiene": "+resilient-channels",
    "osb": "osb",
    "studs": "+studs",
}


def test_the_first_match_is_what_a_builder_means(catalogue):
    assert {typed: search.find(typed, EVERYTHING)[0] for typed in MEANT} == MEANT


@pytest.mark.parametrize("typed", ["unobtainium", "12", "x" * 200])
def test_nonsense_finds_nothing(catalogue, typed):
    assert search.find(typed, EVERYTHING) == []


def test_a_product_is_found_by_its_maker_and_by_the_words_of_its_generic_material(catalogue):
    listed = [search.Candidate("p", "Quiet 15", "Acme", "gypsum-board"), *EVERYTHING]
    assert search.find("acme drywall", listed) == ["p"]
    found = search.find("drywall", listed)
    assert found.index("gypsum-board") < found.index("p")


def test_every_shipped_word_finds_something_that_exists():
    assert usual_words().keys() <= {one.id for one in EVERYTHING}
