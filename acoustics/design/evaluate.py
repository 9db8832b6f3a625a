"""From a design to its results. Pages, the command line, the API and the report all come through here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from acoustics.building.flanking import BATCH, evaluate_pairs
from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.facade_room import judge_room
from acoustics.design.judgement import Judgement, rules
from acoustics.elements.assess import Assessment, assess
from acoustics.language import worded


@dataclass(frozen=True, eq=False)
class Results:
    """Each section is worked out when first asked for; `pair` and `facade` give one record alone."""

    design: Design

    @cached_property
    def buildups(self) -> dict[str, Assessment]:
        return {key: assess(buildup) for key, buildup in self.design.buildups.items()}

    @cached_property
    def pairs(self) -> dict[str, Judgement]:
        return self.some_pairs(self.design.pairs)

    @worded
    def facades(self) -> dict[str, FacadeJudgement]:
        return {key: self.facade(key) for key in self.design.facades}

    def some_pairs(self, keys: Iterable[str]) -> dict[str, Judgement]:
        design, applying = self.design, rules(self.design)
        results = evaluate_pairs({key: design.pairs[key] for key in keys}, design.rooms, design.buildups)
        remarks = design.found.remarks
        return {
            key: Judgement(design, applying, result, remarks.get(key, ())) for key, result in results.items()
        }

    def each_pair(self) -> Iterator[tuple[str, Judgement]]:
        """As `pairs`, but none is kept."""
        keys = list(self.design.pairs)
        for start in range(0, len(keys), BATCH):
            yield from self.some_pairs(keys[start : start + BATCH]).items()

    def pair(self, key: str) -> Judgement:
        return self.some_pairs([key])[key]

    def facade(self, key: str) -> FacadeJudgement:
        """It is judged with the other façades of its room."""
        if key not in self._judged_facades:
            room, by_room = self.design.facades[key].room, self._facades_by_room
            keys = by_room[room] if room else [key]
            self._judged_facades.update(judge_room(self.design, keys, len(by_room.get(None, ()))))
        return self._judged_facades[key]

    @worded
    def _judged_facades(self) -> dict[str, FacadeJudgement]:
        return {}

    @cached_property
    def _facades_by_room(self) -> dict[str | None, list[str]]:
        found: dict[str | None, list[str]] = {}
        for key, facade in self.design.facades.items():
            found.setdefault(facade.room, []).append(key)
        return found


def evaluate(design: Design) -> Results:
    """The results of what is typed and of what is found in the floor plan, alike.

    What is found has its names and notes in the language that is spoken now.
    """
    return Results(design.whole)
