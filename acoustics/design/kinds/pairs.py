"""Pairs of rooms, as a kind of thing that is judged."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

from acoustics.building.transmission import buildup_keys
from acoustics.design.demands import same_dwelling
from acoustics.design.design import Design
from acoustics.design.json_values import Data
from acoustics.design.judgement import Judgement, judge_each_pair
from acoustics.design.kind import GroupName, Kind
from acoustics.design.pair_json import pair_json
from acoustics.design.signatures import unnamed, unnamed_room
from acoustics.language import mark, say, say_counted
from acoustics.uses import NOUNS, USES


class Pairs(Kind[Judgement]):
    name = results_key = "pairs"
    noun = mark("Pair")
    order = 1

    def keys(self, design: Design) -> Collection[str]:
        return design.pairs

    def rooms(self, design: Design, key: str) -> Sequence[str]:
        pair = design.pairs[key]
        return pair.source, pair.receiver

    def judge(self, design: Design, keys: Iterable[str]) -> Iterator[tuple[str, Judgement]]:
        return judge_each_pair(design, keys)

    def buildups(self, design: Design, key: str) -> Collection[str]:
        return buildup_keys(design.pairs[key])

    def is_guessed(self, design: Design, key: str) -> bool:
        return any(flank.guessed for flank in design.pairs[key].flanks)

    def signatures(self, design: Design, keys: Iterable[str]) -> Iterator[Hashable]:
        for key in keys:
            pair = design.pairs[key]
            source, receiver = design.rooms[pair.source], design.rooms[pair.receiver]
            rooms = unnamed_room(source), unnamed_room(receiver), same_dwelling(pair, source, receiver)
            yield rooms, unnamed(pair, "source", "receiver")

    def title(self, design: Design, key: str) -> str:
        return design.title("pairs", key)

    def title_in_storey(self, design: Design, key: str) -> str:
        first, second = (design.found.located[room].title_in_storey for room in self.rooms(design, key))
        if design.pairs[key].arrangement == "stacked":
            return say("{first} over {second}", first=first, second=second)
        return say("{first} beside {second}", first=first, second=second)

    def group_name(self, design: Design, key: str) -> GroupName:
        pair = design.pairs[key]
        uses = [design.rooms[room].use for room in self.rooms(design, key)]
        stacked = pair.arrangement == "stacked"
        if not self.is_found(design, key):
            words = (
                mark("Stacked: {first} and {second}") if stacked else mark("Adjoining: {first} and {second}")
            )
        elif stacked:
            words = mark("{first} over {second}")
        else:
            uses.sort(key=USES.index)
            words = (
                mark("{first} beside {second}, with a door")
                if pair.openings
                else mark("{first} beside {second}")
            )
        first, second = (say(NOUNS[use]) for use in uses)
        return GroupName(say(words, first=first, second=second), pair.separating)

    def counted(self, count: int) -> str:
        return say_counted("{count} pair", "{count} pairs", count)

    def as_json(self, design: Design, key: str, judged: Judgement) -> Data:
        return pair_json(judged)


KIND = Pairs()
