"""A kind of thing that is judged, such as pairs of rooms. Each module of `kinds` has one."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from acoustics.design.design import Design
from acoustics.design.json_values import Data, rounded
from acoustics.design.judged import Judged
from acoustics.language import say

J = TypeVar("J", bound=Judged)


class GroupName(NamedTuple):
    """What like subjects have in common: some words, and the id of their build-up if they have one."""

    title: str
    buildup: str | None = None


class Kind(ABC, Generic[J]):
    """It finds its subjects in a design, names them and judges them. Each design here is a `Design.whole`.

    A subject's key must differ from those of other kinds that stand in the floor plan or under "checks".
    """

    name: str  # in addresses and results
    noun: str  # capitalised, and marked for translation
    label = ""  # stands before a title in a list, where titles do not show the kind
    results_key = "checks"  # under which its subjects stand in the JSON results
    order = 100  # among the kinds, in the results, the workbook and the report

    @abstractmethod
    def keys(self, design: Design) -> Collection[str]:
        """The ids of all its subjects."""

    @abstractmethod
    def rooms(self, design: Design, key: str) -> Sequence[str]:
        """The ids of a subject's rooms. On the plan, it is shown in the first."""

    @abstractmethod
    def judge(self, design: Design, keys: Iterable[str]) -> Iterator[tuple[str, J]]:
        """Some subjects with their ids, in the order given."""

    def judge_one(self, design: Design, key: str) -> J:
        return next(self.judge(design, [key]))[1]

    def buildups(self, design: Design, key: str) -> Collection[str]:
        """The ids of the build-ups that a subject rests on."""
        return ()

    def is_guessed(self, design: Design, key: str) -> bool:
        """Whether something in its own record is a guess that nobody has confirmed."""
        return False

    def is_found(self, design: Design, key: str) -> bool:
        """Whether it follows from the floor plan, and was not typed."""
        rooms = self.rooms(design, key)
        return bool(rooms) and rooms[0] in design.found.rooms

    def signatures(self, design: Design, keys: Iterable[str]) -> Iterator[Hashable]:
        """For each subject, all that its figures depend on besides the design's settings and build-ups.

        Subjects with equal signatures are judged once. By default no two are equal.
        """
        return (object() for _ in keys)

    def title(self, design: Design, key: str) -> str:
        rooms = ", ".join(design.title("rooms", room) for room in self.rooms(design, key))
        return f"{say(self.noun)}: {rooms or key}"

    def title_in_storey(self, design: Design, key: str) -> str:
        """Of a found subject, in a list under its storey's name."""
        rooms = ", ".join(design.found.located[room].title_in_storey for room in self.rooms(design, key))
        return f"{say(self.noun)}: {rooms}"

    def group_name(self, design: Design, key: str) -> GroupName:
        """Subjects with the same one and the same verdict are listed together."""
        return GroupName(say(self.noun))

    def counted(self, count: int) -> str:
        """So many of its subjects, in words."""
        return f"{count} × {say(self.noun)}"

    def as_json(self, design: Design, key: str, judged: J) -> Data:
        return {
            "kind": self.name,
            "rooms": list(self.rooms(design, key)),
            "verdict": judged.verdict,
            "chance": rounded(judged.chance, 2),
            "summary": " ".join(filter(None, (judged.headline, judged.weakest, *judged.advice))),
            "warnings": list(judged.warnings),
            "checks": [
                {
                    "rule": row.rule.id if row.rule else None,
                    "descriptor": row.descriptor,
                    "limit": row.limit,
                    "value": rounded(row.value.value),
                    "margin_dB": row.surplus.value,
                    "chance": rounded(row.chance, 2),
                    "verdict": row.verdict,
                }
                for row in judged.rows
            ],
        }
