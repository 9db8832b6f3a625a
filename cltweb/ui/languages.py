"""One language for Django's words and for those of `acoustics`."""

import contextlib
import functools
import unicodedata
from collections.abc import Iterator

from django.conf import settings
from django.conf.locale import LANG_INFO
from django.utils import translation

from acoustics.language import ENGLISH, capitalised, language, languages, say, speaking
from acoustics.requirements.countries import ALL_COUNTRIES


def active() -> str:
    """Django's active language, as one of `languages()`. Outside `use`, `acoustics` follows it."""
    return _supported(translation.get_language())


@functools.lru_cache(maxsize=64)
def _supported(django_code: str | None) -> str:
    """The language in whose catalogue Django finds our words: "de" for "de-at", and English for "fr"."""
    full_code = django_code or ENGLISH
    return next((code for code in (full_code, full_code.partition("-")[0]) if code in languages()), ENGLISH)


@contextlib.contextmanager
def use(code: str) -> Iterator[None]:
    """Activate one of `languages()` for Django and for `acoustics`. English is the settings' variant of it.

    `acoustics` is told outright, since asking Django for each of its sentences slows a long page by 4 %.
    So inside this block, change the language only by another `use`.
    """
    with speaking(code), translation.override(settings.LANGUAGE_CODE if code == ENGLISH else code):
        yield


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
    """Each country's code with its name, in the order of the names."""
    named = [(code, say(name)) for code, name in ALL_COUNTRIES.items()]
    if language() == ENGLISH:
        return named
    return sorted(named, key=lambda country: unicodedata.normalize("NFD", country[1]))
