"""The façades' rows in the workbook."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from acoustics.design.evaluate import Results
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.json_values import rounded
from acoustics.language import say
from acoustics.ratings import Quantity
from cltweb.reports.marks import VERDICTS
from cltweb.ui.spreadsheets import Cell


def quantities(results: Results) -> Iterator[tuple[str, str, dict[str, Quantity | None]]]:
    for key, facade in results.facades.items():
        spectra = {"R'": facade.result.R_apparent, "D2m,nT": facade.difference.D2mnT}
        yield _("Façade"), results.design.title("facades", key), spectra


def verdicts(facade: FacadeJudgement) -> Iterator[Sequence[Cell]]:
    for check in facade.checks:
        rule: list[Cell] = [None, None]
        if check.rule:
            name = ", ".join([say(check.rule.name), *[_("unconfirmed")] * check.rule.unconfirmed])
            rule = [name, say(check.rule.date)]
        descriptor = ", ".join([check.descriptor, *[_("all the room’s façades")] * check.with_others])
        figures = [check.required_dB, rounded(check.value, 1), check.surplus_dB, rounded(check.chance, 2)]
        yield [*rule, descriptor, *figures, str(VERDICTS[check.verdict]), None]
    if not facade.checks:
        figures = [None, rounded(facade.result.value, 1), None, None]
        yield [None, None, facade.result.descriptor, *figures, str(VERDICTS[facade.verdict]), None]


def notes(results: Results) -> Iterator[Sequence[Cell]]:
    design = results.design
    for key, facade in results.facades.items():
        yield from ([design.title("facades", key), note] for note in facade.result.warnings + facade.readings)
