"""One language for Django's words and for those of `acoustics`."""

import contextlib
import functools
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from django.conf.locale import LANG_INFO
from django.utils import translation
from django.utils.translation import trans_null, trans_real

from acoustics.language import ENGLISH, capitalised, catalogue, language, say, speaking
from acoustics.requirements.countries import ALL_COUNTRIES

LOCALE = Path(__file__).parent.parent / "locale"


def _direct_in_english(name: str) -> Callable[..., Any]:
    direct, looked_up = getattr(trans_null, name), getattr(trans_real, name)
    return lambda *arguments: (direct if language() == ENGLISH else looked_up)(*arguments)


# Looking English up in Django's catalogues, only to find nothing, would take a tenth of an edit's time.
for _name in ("gettext", "ngettext", "pgettext", "get_language"):
    setattr(translation._trans, _name, _direct_in_english(_name))  # type: ignore[attr-defined]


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
        if code == ENGLISH:
            yield
            return
        _load(code)
        with translation.override(code):
            yield
