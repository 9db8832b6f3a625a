"""The limits that a search aims at: those that decide, and those beside them unless a set is chosen."""

from acoustics.design.design import Design
from acoustics.design.judged import Role
from acoustics.design.judgement import Judgement
from acoustics.requirements.verdicts import Check


def roles(design: Design) -> tuple[Role, ...]:
    return ("leading", "targets") if design.requirement_set else ("leading", "targets", "beside")


def aimed_at(judged: Judgement) -> list[Check]:
    rulings = [ruling for ruling in judged.rulings if ruling.role in roles(judged.design)]
    return [check for ruling in rulings for check in ruling.checks if not check.limit.advisory]


def passes(judged: Judgement) -> bool:
    """Whether it passes all that the search aims at, apart from sound that is not modelled."""
    return judged.verdict != "tight" and all(
        check.verdict == "pass" for check in aimed_at(judged) if check.value is not None
    )
