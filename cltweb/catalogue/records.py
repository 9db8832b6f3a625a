"""The records that only the catalogue has, and those of them that ship with the product."""

import csv
from dataclasses import replace
from importlib.resources import files
from typing import Annotated

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.building.facade import Opening
from acoustics.building.octaves import Octaves
from acoustics.language import numeral, say
from acoustics.materials import Origin
from acoustics.ratings import rate
from acoustics.schema import CHECKED, InputError, Key, Name, Text, parse

MAX_WORDS = 200
# Ends the name of an assumed product in a design, so that plans, reports and files show it too.
ASSUMED_MARK = " (assumed)"


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class OpeningProduct:
    """A window, door or vent. `opening` has its rating and its usual size, and `origin` is the rating's."""

    name: Annotated[Name, Field(min_length=1, max_length=100)]
    maker: Annotated[Name, Field(max_length=80)] = ""
    opening: Opening
    origin: Origin = "assumed"
    source: Text = ""

    def __post_init__(self) -> None:
        opening = self.opening
        if opening.Rw is None and opening.Dnew is None and not opening.spectrum:
            raise InputError(say("give a rating or a spectrum"), "opening", "Rw")
        if self.origin != "assumed" and not self.source:
            raise InputError(say("is required for a measured or declared value"), "source")

    def as_opening(self) -> Opening:
        """The copy that a design keeps."""
        name = f"{self.maker} {say(self.name)}".strip()
        if self.origin == "assumed":
            name += ASSUMED_MARK
        return replace(self.opening, name=name)

    @property
    def rating(self) -> str:
        """Its weighted rating and Ctr in words.

        >>> OpeningProduct(name="Vent", opening=Opening(kind="vent", Dnew=40, Ctr=-3)).rating
        'Dn,e,w 40 dB, Ctr −3 dB'
        """
        opening = self.opening
        weighted, term = opening.Dnew if opening.kind == "vent" else opening.Rw, opening.Ctr
        if isinstance(opening.spectrum, Octaves):
            weighted, term = opening.spectrum.ratings
        elif opening.spectrum:
            rated = rate(opening.spectrum.array, "airborne")
            weighted, term = float(rated["weighted"]), float(rated["Ctr"])
        text = f"{'Dn,e,w' if opening.kind == 'vent' else 'Rw'} {numeral(weighted or 0)} dB"
        return text if term is None else f"{text}, Ctr {numeral(term)} dB".replace("-", "−")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class SearchWords:
    """What people type for one material or frame. The earlier a word stands, the surer it means this one."""

    words: Annotated[tuple[Key, ...], Field(max_length=MAX_WORDS)]


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((files("cltweb.catalogue") / "data" / name).read_text("utf-8").splitlines()))


def generic_openings() -> dict[str, OpeningProduct]:
    """The built-in openings, by id. They are nobody's products: every value is assumed."""
    found = {}
    for row in _rows("openings.csv"):
        key, name, kind = row.pop("id"), row.pop("name"), row.pop("kind")
        opening = {"kind": kind} | {column: float(text) for column, text in row.items() if text}
        found[key] = parse(OpeningProduct, {"name": name, "opening": opening})
    return found


def usual_words() -> dict[str, SearchWords]:
    return {row["finds"]: SearchWords(words=tuple(row["words"].split("; "))) for row in _rows("words.csv")}
