"""Pairs and façades as rows of a list of verdicts."""

from collections.abc import Iterable
from dataclasses import dataclass

from acoustics.design.design import Design, Section
from acoustics.design.evaluate import evaluate
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import Judgement
from acoustics.requirements.verdicts import WORST_FIRST


@dataclass(frozen=True)
class Row:
    section: Section
    key: str
    title: str
    judged: Judgement | FacadeJudgement

    @property
    def keys(self) -> list[str]:
        return [self.key]

    @property
    def doubtful(self) -> bool:
        """Whether it meets its limits on a prediction that a test may fall short of."""
        return self.judged.verdict in ("pass", "tight") and bool(self.judged.result.doubts)


def worst_first(design: Design, places: Iterable[tuple[Section, str]]) -> list[Row]:
    places, results = list(places), evaluate(design)
    pairs = results.some_pairs(key for section, key in places if section == "pairs")
    rows = [
        Row(
            section,
            key,
            design.title(section, key),
            pairs[key] if section == "pairs" else results.facade(key),
        )
        for section, key in places
    ]
    return sorted(rows, key=lambda row: (WORST_FIRST.index(row.judged.verdict), row.judged.surplus_dB or 0))
