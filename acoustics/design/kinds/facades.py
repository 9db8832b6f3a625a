"""Façades, as a kind of thing that is judged."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

from acoustics.design.design import Design
from acoustics.design.facade_json import facade_json
from acoustics.design.facade_judgement import FacadeJudgement, judge_each_facade
from acoustics.design.json_values import Data
from acoustics.design.kind import GroupName, Kind
from acoustics.design.signatures import unnamed, unnamed_room
from acoustics.language import mark, say, say_counted
from acoustics.uses import NOUNS


class Facades(Kind[FacadeJudgement]):
    name = results_key = "facades"
    noun = mark("Façade")
    label = mark("Façade:")
    order = 2

    def keys(self, design: Design) -> Collection[str]:
        return design.facades

    def rooms(self, design: Design, key: str) -> Sequence[str]:
        room = design.facades[key].room
        return [room] if room else []

    def judge(self, design: Design, keys: Iterable[str]) -> Iterator[tuple[str, FacadeJudgement]]:
        return judge_each_facade(design, keys)

    def buildups(self, design: Design, key: str) -> Collection[str]:
        wall = design.facades[key].wall
        return [wall] if wall else []

    def is_guessed(self, design: Design, key: str) -> bool:
        facade = design.facades[key]
        return facade.guessed or facade.levels_guessed

    def signatures(self, design: Design, keys: Iterable[str]) -> Iterator[Hashable]:
        """A façade is judged with the others of its room, so it is told by them all and its place."""
        known: dict[str, Hashable] = {}
        for key in keys:
            if (room := design.facades[key].room) is None:
                known[key] = object()
            elif key not in known:
                siblings = design.facades_by_room[room]
                facades = frozenset(enumerate(unnamed(design.facades[other], "room") for other in siblings))
                together = unnamed_room(design.rooms[room]), facades  # a frozenset is hashed only once
                known |= {other: (together, place) for place, other in enumerate(siblings)}
            yield known[key]

    def title(self, design: Design, key: str) -> str:
        return design.title("facades", key)

    def title_in_storey(self, design: Design, key: str) -> str:
        (room,) = self.rooms(design, key)
        side = design.facades[key].name.rpartition(": ")[2]
        return f"{design.found.located[room].title_in_storey}: {side}"

    def group_name(self, design: Design, key: str) -> GroupName:
        wall = design.facades[key].wall
        if not self.is_found(design, key):
            return GroupName(say("Façades"), wall)
        (room,) = self.rooms(design, key)
        words = mark("{room}, roof") if key in design.found.roofs else mark("{room}, outer wall")
        return GroupName(say(words, room=say(NOUNS[design.rooms[room].use])), wall)

    def counted(self, count: int) -> str:
        return say_counted("{count} façade", "{count} façades", count)

    def as_json(self, design: Design, key: str, judged: FacadeJudgement) -> Data:
        return facade_json(judged)


KIND = Facades()
