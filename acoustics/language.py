"""The language of sentences, which is English unless `speaking` says otherwise.

A language is a folder of .po files under `locale`. They are read as they are, so no tool compiles them.
"""

import contextlib
import functools
import gettext
import io
import string
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

T = TypeVar("T")

ENGLISH = "en"
LOCALE = Path(__file__).parent / "locale"

_current = ContextVar("language", default=ENGLISH)
language = _current.get


@functools.cache
def languages() -> tuple[str, ...]:
    return ENGLISH, *sorted(folder.name for folder in LOCALE.iterdir() if any(folder.glob("*.po")))


@contextlib.contextmanager
def speaking(code: str) -> Iterator[None]:
    """Results are worded in this language, if their words are asked for inside the block."""
    if code not in languages():
        raise ValueError(f"unknown language {code!r}; there are {', '.join(languages())}")
    token = _current.set(code)
    try:
        yield
    finally:
        _current.reset(token)


@functools.cache
def catalogue(folder: Path) -> gettext.GNUTranslations:
    """All the .po files of one language's folder."""
    import polib

    whole = polib.POFile()
    for file in sorted(folder.glob("*.po")):
        part = polib.pofile(str(file), encoding="utf-8")
        whole.metadata |= part.metadata
        whole.extend(part)
    return gettext.GNUTranslations(io.BytesIO(whole.to_binary()))


@functools.cache
def _own(code: str) -> gettext.NullTranslations:
    return gettext.NullTranslations() if code == ENGLISH else catalogue(LOCALE / code)


def mark(text: str) -> str:
    """Marks a constant for the catalogue. `say` translates it where it is used."""
    return text


def decimal_sign() -> str:
    return say_in("decimal sign", ".")


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        if "," in format_spec:
            text = text.replace(",", say_in("thousands sign", ","))
        return text.replace(".", decimal_sign()) if isinstance(value, float) else text


_FORMATTER = _Formatter()


def _filled(text: str, values: dict[str, Any]) -> str:
    if not values:
        return text
    return text.format_map(values) if language() == ENGLISH else _FORMATTER.vformat(text, (), values)


def say(text: str, /, **values: Any) -> str:
    """A sentence in the current language. A float among the values gets that language's decimal sign.

    >>> say("{size:g} m is too long", size=2.5)
    '2.5 m is too long'
    """
    return _filled(_own(language()).gettext(text) if text else "", values)


def say_in(context: str, text: str, /, **values: Any) -> str:
    """For a word whose translation depends on where it stands."""
    return _filled(_own(language()).pgettext(context, text), values)


def say_counted(one: str, several: str, count: int, /, **values: Any) -> str:
    return _filled(_own(language()).ngettext(one, several, count), values | {"count": count})


def numeral(value: float, spec: str = "g") -> str:
    """A number that stands outside a sentence, with the language's decimal sign."""
    return format(value, spec).replace(".", decimal_sign())


def quoted(name: str) -> str:
    return say("“{name}”", name=name)


def either(choices: Iterable[str]) -> str:
    return say(" or ").join(choices)


def both(things: Iterable[str]) -> str:
    return say(" and ").join(things)


def lowered(label: str) -> str:
    """A label as it stands inside a sentence. Other languages may need their capitals."""
    return label.lower() if language() == ENGLISH else label


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the later capitals, such as those of German nouns."""
    return text[:1].upper() + text[1:]


class worded(Generic[T]):
    """A `cached_property` that holds words, and so is kept for each language apart."""

    def __init__(self, function: Callable[[Any], T]) -> None:
        self.function, self.__doc__ = function, function.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> "worded[T]": ...

    @overload
    def __get__(self, instance: object, owner: type) -> T: ...

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return self
        kept, key = vars(instance), f"{self.function.__name__} in {language()}"
        if key not in kept:
            kept[key] = self.function(instance)
        return kept[key]
