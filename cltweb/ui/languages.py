"""One language for Django's words and for those of `acoustics`."""

import contextlib
import functools
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.conf.locale import LANG_INFO
from django.utils import translation
from django.utils.translation import trans_real

from acoustics._language import ENGLISH, capitalised, catalogue, language, say, speaking
from acoustics.requirements.countries import ALL_COUNTRIES

LOCALE = Path(__file__).parent.parent / "locale"


@functools.cache
def _load(code: str) -> None:
    """Django reads only compiled catalogues, so ours is added to those that it has found."""
    trans_real.translation(code).merge(catalogue(LOCALE / code))


def own_name(code: str) -> str:
    """What a language calls itself.

    >>> own_name("de"), own_name("xx")
    ('Deutsch', 'xx')
    """
    return str(LANG_INFO.get(code, {}).get("name_local", code))


def label_of(text: str) -> str:
    """One of the words that `acoustics` holds in English, as a label."""
    return capitalised(say(text))


def countries() -> list[tuple[str, str]]:
    """Each code with its name, in the order of the names."""
    named = [(code, say(name)) for code, name in ALL_COUNTRIES.items()]
    return (
        named
        if language() == ENGLISH
        else sorted(named, key=lambda one: unicodedata.normalize("NFD", one[1]))
    )


@contextlib.contextmanager
def use(code: str) -> Iterator[None]:
    with speaking(code):
        if code != ENGLISH:
            _load(code)
        with translation.override(settings.LANGUAGE_CODE if code == ENGLISH else code):
            yield
