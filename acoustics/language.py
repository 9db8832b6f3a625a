"""The language of sentences, which is English unless `speaking` or `follow` says otherwise.

A language is a folder of .po files under `locale`. They are read as they are, so no tool compiles them.
"""

import contextlib
import functools
import gettext
import io
import string
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

T = TypeVar("T")

ENGLISH = "en"
LOCALE = Path(__file__).parent / "locale"

_spoken: ContextVar[str | None] = ContextVar("language", default=None)
_host_language: Callable[[], str] | None = None
_DECIMAL_SIGNS: dict[str, str] = {}  # by language, since every number on a page asks for it


def language() -> str:
    """The code of the current language."""
    if spoken := _spoken.get():
        return spoken
    return _host_language() if _host_language else ENGLISH


def follow(host_language: Callable[[], str]) -> None:
    """Outside `speaking`, use the language of the host program, such as a web framework's active one.

    `host_language` is called for every sentence, and must return one of `languages()`.
    """
    global _host_language
    _host_language = host_language


@functools.cache
def languages() -> tuple[str, ...]:
    """The codes of the languages that have a catalogue, after English."""
    return ENGLISH, *sorted(folder.name for folder in LOCALE.iterdir() if any(folder.glob("*.po")))


@contextlib.contextmanager
def speaking(code: str) -> Iterator[None]:
    """Results are worded in this language, if their words are asked for inside the block."""
    if code not in languages():
        raise ValueError(f"unknown language {code!r}; there are {', '.join(languages())}")
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


def compiled_catalogue(folder: Path) -> bytes:
    """All the .po files of one language's folder, as the content of one .mo file."""
    import polib

    merged = polib.POFile()
    for file in sorted(folder.glob("*.po")):
        entries = polib.pofile(str(file), encoding="utf-8")
        merged.metadata |= entries.metadata
        merged.extend(entries)
    return merged.to_binary()


def catalogue(folder: Path) -> gettext.GNUTranslations:
    """The translations in one language's folder."""
    return gettext.GNUTranslations(io.BytesIO(compiled_catalogue(folder)))


@functools.cache
def _translations(code: str) -> gettext.NullTranslations:
    return gettext.NullTranslations() if code == ENGLISH else catalogue(LOCALE / code)


def mark(text: str) -> str:
    """Marks a constant for the catalogue. `say` translates it where it is used."""
    return text


def decimal_sign() -> str:
    """The current language's decimal point or comma."""
    code = language()
    if code not in _DECIMAL_SIGNS:
        _DECIMAL_SIGNS[code] = say_in("decimal sign", ".")
    return _DECIMAL_SIGNS[code]


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        if "," in format_spec:
            text = text.replace(",", say_in("thousands sign", ","))
        return text.replace(".", decimal_sign()) if isinstance(value, float) else text


_FORMATTER = _Formatter()


def _formatted(text: str, values: dict[str, Any], code: str) -> str:
    if not values:
        return text
    return text.format_map(values) if code == ENGLISH else _FORMATTER.vformat(text, (), values)


def say(text: str, /, **values: Any) -> str:
    """A sentence in the current language. A float among the values gets that language's decimal sign.

    >>> say("{size:g} m is too long", size=2.5)
    '2.5 m is too long'
    """
    if not text:  # gettext would answer with the catalogue's header
        return ""
    code = language()
    return _formatted(_translations(code).gettext(text), values, code)


def say_in(context: str, text: str, /, **values: Any) -> str:
    """As `say`, for a word whose translation depends on its context."""
    code = language()
    return _formatted(_translations(code).pgettext(context, text), values, code)


def say_counted(singular: str, plural: str, count: int, /, **values: Any) -> str:
    """A sentence in the form that suits `count`, which is also one of its values."""
    code = language()
    return _formatted(_translations(code).ngettext(singular, plural, count), values | {"count": count}, code)


def numeral(value: float, spec: str = "g") -> str:
    """A number that stands outside a sentence, with the language's decimal sign."""
    return format(value, spec).replace(".", decimal_sign())


def quoted(name: str) -> str:
    return say("“{name}”", name=name)


def quoted_list(names: Sequence[str], most: int = 3) -> str:
    """The first few names in quotes, and how many more there are."""
    first = ", ".join(map(quoted, names[:most]))
    if len(names) <= most:
        return first
    return say("{names} and {count} more", names=first, count=len(names) - most)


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
        # Stored as `functools.cached_property` stores, beside the instance's fields and never in one.
        cache, key = instance.__dict__, f"{self.function.__name__} in {language()}"
        if key not in cache:
            cache[key] = self.function(instance)
        return cache[key]
