"""The façades' rows in the workbook."""

from collections.abc import Iterator, Sequence

from acoustics.design._json import rounded
from acoustics.design.evaluate import Results
from acoustics.ratings import Quantity
from cltweb.reports.blocks import VERDICTS
from cltweb.ui.spreadsheets import Cell


def quantities(results: Results) -> Iterator[tuple[str, str, dict[str, Quantity | None]]]:
    for key, facade in results.facades.items():
        spectra = {"R'": facade.result.R_apparent, "D2m,nT": facade.result.D2mnT}
        yield "Façade", results.design.title("facades", key), spectra


def verdicts(results: Results) -> Iterator[Sequence[Cell]]:
    for key, facade in results.facades.items():
        result, name = facade.result, results.design.title("facades", key)
        figures = [
            result.required_dB,
            rounded(result.value, 1),
            facade.surplus_dB,
            rounded(facade.chance, 2),
        ]
        yield ["Façade", name, None, None, result.descriptor, *figures, VERDICTS[facade.verdict]]


def notes(results: Results) -> Iterator[Sequence[Cell]]:
    design = results.design
    for key, facade in results.facades.items():
        yield from ([design.title("facades", key), note] for note in facade.result.warnings)
