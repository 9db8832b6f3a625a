"""The façades' rows in the workbook."""

from collections.abc import Iterator, Sequence

from acoustics.design._json import rounded
from acoustics.design.evaluate import Results
from acoustics.ratings import Quantity
from cltweb.reports.blocks import VERDICTS
from cltweb.ui.spreadsheets import Cell


def quantities(results: Results) -> Iterator[tuple[str, str, dict[str, Quantity | None]]]:
    for key, facade in results.facades.items():
        spectra = {"R'": facade.result.R_apparent, "D2m,nT": facade.difference.D2mnT}
        yield "Façade", results.design.title("facades", key), spectra


def verdicts(results: Results) -> Iterator[Sequence[Cell]]:
    for key, facade in results.facades.items():
        name = results.design.title("facades", key)
        for check in facade.checks:
            rule = check.rule.name + ", unconfirmed" * check.rule.unconfirmed if check.rule else None
            descriptor = check.descriptor + ", all the room’s façades" * check.with_others
            figures = [check.required_dB, rounded(check.value, 1), check.surplus_dB, rounded(check.chance, 2)]
            date = check.rule.date if check.rule else None
            yield ["Façade", name, rule, date, descriptor, *figures, VERDICTS[check.verdict]]
        if not facade.checks:
            figures = [None, rounded(facade.result.value, 1), None, None]
            yield ["Façade", name, None, None, facade.result.descriptor, *figures, VERDICTS[facade.verdict]]


def notes(results: Results) -> Iterator[Sequence[Cell]]:
    design = results.design
    for key, facade in results.facades.items():
        yield from ([design.title("facades", key), note] for note in facade.result.warnings + facade.readings)
