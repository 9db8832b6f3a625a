"""Finding materials by what people type: names, makers, and the catalogue's search words."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from acoustics.language import say
from acoustics.materials import MATERIALS, Material
from cltweb.catalogue.materials import KIND_NAMES
from cltweb.catalogue.models import WordsEntry

_MAX_TERMS = 8
# A shorter term must start a word, as "GK" or "ply" lie inside too many others.
_SHORTEST_INSIDE = 4
_LIKENESS_OF_A_TYPO = 0.8
_SIZE = re.compile(r"\d+(x\d*)?(mm|cm)?|mm|cm|x")


class Candidate(NamedTuple):
    """Something to be found: by its name, the small print `about` it, or the words of its `generic`."""

    id: str
    name: str
    about: str = ""
    generic: str = ""


def candidate(material: Material) -> Candidate:
    about = f"{material.maker} {material.generic} {KIND_NAMES[material.kind]}"
    if (name := say(material.name)) != material.name:
        about += f" {material.name}"
    return Candidate(material.id, name, about, material.generic)


@functools.lru_cache(maxsize=20_000)
def folded(text: str) -> str:
    """Words without case, accents and punctuation. An umlaut is the same however it is typed.

    >>> folded("Schüttung"), folded("SCHUETTUNG"), folded("Fließ-Estrich")
    ('schuttung', 'schuttung', 'fliess estrich')
    """
    bare = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e", "", bare).replace("fiber", "fibre")))


def _joined(text: str) -> str:
    """Without spaces and plural, so that "rock wool" is "rockwool" and "stud" is "studs"."""
    return text.replace(" ", "").removesuffix("s")


def _has(text: str, terms: Sequence[str]) -> bool:
    return all(
        f" {term}" in f" {text}" if len(term) < _SHORTEST_INSIDE else term.removesuffix("s") in text
        for term in terms
    )


def _rank(item: Candidate, terms: Sequence[str], words: Mapping[str, list[str]]) -> tuple[int, int] | None:
    """Lower is better: how it matches, and then how early the matching word stands."""
    name, own, whole = folded(item.name), words.get(item.id, []), _joined("".join(terms))
    if _joined(name) == whole:
        return 0, 0
    for position, word in enumerate(own):
        if _joined(word) == whole:
            return 1, position
    if _has(name, terms):
        return 2, 0 if name.startswith(terms[0]) else 1
    for position, word in enumerate(own):
        if _has(word, terms):
            return 3, position if word.startswith(terms[0]) else position + 100
    text = f"{name} {folded(item.about)}"
    if _has(text, terms):
        return 4, 0
    return (5, 0) if _has(" ".join([text, *own, *words.get(item.generic, [])]), terms) else None


def _words() -> dict[str, list[str]]:
    return {key: [folded(word) for word in entry.words] for key, entry in WordsEntry.current().items()}


def find(query: str, candidates: Iterable[Candidate]) -> list[str]:
    """The ids of those that match, best first; among equals, and for an empty query, in the order given.

    If nothing matches, sizes such as "12.5 mm" are left out, and then slips of spelling are forgiven.
    """
    listed, terms = list(candidates), folded(query).split()[:_MAX_TERMS]
    if not terms:
        return [item.id for item in listed]
    words = _words()

    def matching(terms: Sequence[str]) -> list[str]:
        ranks = {item.id: rank for item in listed if terms and (rank := _rank(item, terms, words))}
        return sorted(ranks, key=ranks.__getitem__)

    def corrected(terms: Sequence[str]) -> list[str]:
        texts = [*(folded(item.name) for item in listed), *(word for own in words.values() for word in own)]
        known = set(" ".join(texts).split())
        return [[*difflib.get_close_matches(t, known, 1, _LIKENESS_OF_A_TYPO), t][0] for t in terms]

    without_sizes = [term for term in terms if not _SIZE.fullmatch(term)]
    return matching(terms) or matching(without_sizes) or matching(corrected(without_sizes))


def generics_named_in(texts: Iterable[str]) -> dict[str, str]:
    """For each text, such as a product's name, the generic material whose longest word it holds, if any."""
    words = _words()
    known = [
        (word, position, key)
        for key, material in MATERIALS.items()
        for position, word in enumerate([folded(material.name), *words.get(key, [])])
    ]
    known.sort(key=lambda entry: (-len(entry[0]), entry[1]))
    found = {}
    for text in texts:
        padded = f" {folded(text)} "
        held = (key for word, _, key in known if (word if len(word) > 5 else f" {word} ") in padded)
        found[text] = next(held, "")
    return found
