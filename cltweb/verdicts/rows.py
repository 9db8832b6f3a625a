"""Subjects of any kind as rows of a list of verdicts."""

from collections.abc import Collection
from dataclasses import dataclass

from acoustics.design.alike import Subject
from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds


@dataclass(frozen=True)
class Row:
    kind: Kind
    key: str
    title: str
    judged: Judged

    @property
    def subject(self) -> Subject:
        return self.kind.name, self.key

    @property
    def keys(self) -> list[str]:
        return [self.key]

    @property
    def doubtful(self) -> bool:
        return self.judged.is_doubtful


def of_subjects(design: Design, subjects: Collection[Subject]) -> list[Row]:
    """Each judged under its own names, kind by kind."""
    whole = design.whole
    return [
        Row(kind, key, kind.title(whole, key), judged)
        for name, kind in all_kinds().items()
        for key, judged in kind.judge(whole, [key for own, key in subjects if own == name])
    ]


def worst_first(design: Design, subjects: Collection[Subject]) -> list[Row]:
    return sorted(of_subjects(design, subjects), key=lambda row: row.judged.severity)
