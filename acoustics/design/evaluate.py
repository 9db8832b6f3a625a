"""From a design to its results. Pages, the command line, the API and the report all come through here."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from acoustics.building.facade_insulation import FacadeResult
from acoustics.building.flanking import evaluate_pairs
from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import Judgement, rules
from acoustics.elements.assess import Assessment, assess, named_doubts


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

    @cached_property
    def facades(self) -> dict[str, FacadeJudgement]:
        return {key: self.facade(key) for key in self.design.facades}

    def some_pairs(self, keys: Iterable[str]) -> dict[str, Judgement]:
        design, applying = self.design, rules(self.design)
        results = evaluate_pairs({key: design.pairs[key] for key in keys}, design.rooms, design.buildups)
        return {key: Judgement(design, applying, result) for key, result in results.items()}

    def pair(self, key: str) -> Judgement:
        return self.some_pairs([key])[key]

    def facade(self, key: str) -> FacadeJudgement:
        design, facade = self.design, self.design.facades[key]
        wall = None if facade.wall is None else assess(design.buildups[facade.wall]).R
        volume = None if facade.room is None else design.rooms[facade.room].volume
        doubts = () if facade.wall is None else named_doubts(design.buildups, [facade.wall])
        return FacadeJudgement(FacadeResult(facade, wall, volume, doubts), design.margin_dB)


def evaluate(design: Design) -> Results:
    return Results(design)
