"""From a design to its results. Pages, the command line, the API and the report all come through here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement, judge_room
from acoustics.design.facade_room import FacadeRoom
from acoustics.design.judged import Judged
from acoustics.design.judgement import Judgement, judge_each_pair
from acoustics.design.kind import Kind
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

    def each(self, kind: Kind) -> Iterator[tuple[str, Judged]]:
        """Every subject of one kind with its id. None is kept, so a large design needs little memory."""
        return kind.judge(self.design, kind.keys(self.design))

    def some_pairs(self, keys: Iterable[str]) -> dict[str, Judgement]:
        return dict(judge_each_pair(self.design, keys))

    def pair(self, key: str) -> Judgement:
        return self.some_pairs([key])[key]

    def facade(self, key: str) -> FacadeJudgement:
        """It is judged with the other façades of its room."""
        if key not in self._judged_facades:
            self._judged_facades.update(judge_room(FacadeRoom.around(self.design, key)))
        return self._judged_facades[key]

    @worded
    def _judged_facades(self) -> dict[str, FacadeJudgement]:
        return {}


def evaluate(design: Design) -> Results:
    """The results of what is typed and of what is found in the floor plan, alike.

    What is found has its names and notes in the language that is spoken now.
    """
    return Results(design.whole)
