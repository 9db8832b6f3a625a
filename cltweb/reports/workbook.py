"""All verdicts, ratings and spectra of a design as an xlsx workbook."""

import math
from collections.abc import Iterator, Sequence

from acoustics._plan.silences import TITLES
from acoustics.bands import BANDS, Array, round_half_up
from acoustics.design.evaluate import Results
from acoustics.design.judgement import caveats
from acoustics.ratings import RATING_NAMES, Quantity
from acoustics.requirements._findable import RATING_DB
from acoustics.schema import InputError
from cltweb.reports import facade_rows
from cltweb.reports.blocks import VERDICTS
from cltweb.reports.pdf import SOFTWARE
from cltweb.reports.summary_pages import DISCLAIMER
from cltweb.ui import site_values
from cltweb.ui.spreadsheets import Cell, to_xlsx
from cltweb.ui.symbols import rating_symbol
from cltweb.verdicts import phrases

MAX_RECORDS_IN_WORKBOOK = 2000
MAX_PAIRS_WITH_PATHS = 200

_RATINGS = list(dict.fromkeys(RATING_NAMES["airborne"] + RATING_NAMES["impact"]))
_AS_COMPUTED = (
    f"Ratings and spectra are as computed. No site test finds an impact rating under {RATING_DB['impact']} "
    f"dB or an airborne one over {RATING_DB['airborne']} dB: read those as negligible sound."
)

Row = Sequence[Cell]


def _levels(spectrum: Array) -> Row:
    return [level if math.isfinite(level) else None for level in round_half_up(spectrum, 1).tolist()]


def _rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else float(round_half_up(value, decimals))


def _quantities(results: Results) -> Iterator[tuple[Row, Quantity]]:
    title = results.design.title
    found = [
        ("Build-up", title("buildups", key), {"R": one.R, "Ln": one.Ln})
        for key, one in results.buildups.items()
    ]
    for key, judgement in results.pairs.items():
        site = judgement.result
        spectra = {
            "R'": site.R_apparent,
            "Dn": site.Dn,
            "DnT": site.DnT,
            "L'n": site.Ln_apparent,
            "L'nT": site.LnT,
        }
        found.append(("Pair", title("pairs", key), spectra))
        back = {"DnT": site.reverse.DnT, "L'n": site.reverse.Ln_apparent, "L'nT": site.reverse.LnT}
        found.append(("Pair, in reverse", title("pairs", key), back))
    found += facade_rows.quantities(results)
    for kind, name, quantities in found:
        yield from (([kind, name, symbol], one) for symbol, one in quantities.items() if one)


def _verdicts(results: Results) -> Iterator[Row]:
    yield [
        "Kind",
        "Name",
        "Rule",
        "Date",
        "Descriptor",
        "Limit, dB",
        "Result, dB",
        "To spare, dB",
        "Chance",
        "Verdict",
        "Judged as",
    ]
    for key, judgement in results.pairs.items():
        name = results.design.title("pairs", key)
        checks = [(ruling, check) for ruling in judgement.rulings for check in ruling.checks]
        for ruling, check in checks:
            rule = (
                ruling.rule.name
                + ", unconfirmed" * ruling.rule.unconfirmed
                + " (for comparison)" * (ruling.role == "beside")
            )
            found = (
                (site_values.value(check), site_values.spare(check))
                if check.shown[0]
                else (check.value, check.surplus_dB)
            )
            figures = [check.limit.limit_dB, *found, _rounded(check.chance, 2)]
            verdict = "Advisory" if check.limit.advisory else VERDICTS[check.verdict]
            part = f"For the {check.limit.part}. " * (check.limit.part != "whole")
            about = part + phrases.about(judgement, check)
            yield ["Pair", name, rule, ruling.rule.date, check.limit.descriptor, *figures, verdict, about]
        if not checks:
            yield ["Pair", name, *[None] * 7, VERDICTS[judgement.verdict]]
    yield from facade_rows.verdicts(results)


def _paths(results: Results) -> Iterator[Row]:
    yield ["Pair", "Flank", "Path", "Quantity", "Share", *BANDS]
    for key, judgement in results.pairs.items():
        name = results.design.title("pairs", key)
        for path in judgement.result.paths:
            for symbol, spectrum, share in (("R", path.R, path.share_R), ("Ln", path.Ln, path.share_Ln)):
                if spectrum is not None:
                    yield [name, path.flank, path.path, symbol, round(share, 4), *_levels(spectrum)]


def _notes(results: Results) -> Iterator[Row]:
    design = results.design
    yield ["About", "Note"]
    yield ["Project", design.name]
    yield ["Margin, dB", design.margin_dB]
    yield [SOFTWARE, DISCLAIMER]
    yield ["Bounds", _AS_COMPUTED]
    if len(design.pairs) > MAX_PAIRS_WITH_PATHS:
        yield ["Paths", f"Left out, as there are more than {MAX_PAIRS_WITH_PATHS} pairs."]
    yield from (["Requirements", caveat] for caveat in caveats(design))
    for note in design.found.notes:
        yield [
            ("Not judged: " if note.level == "unjudged" else "Floor plan: ") + TITLES[note.kind],
            note.text,
        ]
    for key, buildup in results.buildups.items():
        yield from ([design.title("buildups", key), note] for note in buildup.warnings + buildup.assumed)
    for key, pair in results.pairs.items():
        yield from ([design.title("pairs", key), note] for note in pair.warnings)
    yield from facade_rows.notes(results)


def workbook(results: Results) -> bytes:
    """Levels are in dB, and a band or rating that is not known is an empty cell."""
    design = results.design
    if len(design.buildups) + len(design.pairs) + len(design.facades) > MAX_RECORDS_IN_WORKBOOK:
        raise InputError(
            f"A workbook holds up to {MAX_RECORDS_IN_WORKBOOK} build-ups, pairs and façades. "
            "Export the design file and use cltweb calc --json."
        )
    quantities, head = list(_quantities(results)), ["Kind", "Name", "Quantity"]
    ratings: list[Row] = [[*head, "Basis", "Sigma, dB", *map(rating_symbol, _RATINGS)]]
    ratings += [
        [*about, one.basis, one.sigma_dB, *map(one.ratings.get, _RATINGS)] for about, one in quantities
    ]
    spectra: list[Row] = [[*head, *BANDS], *([*about, *_levels(one.spectrum)] for about, one in quantities)]
    sheets = {"Verdicts": list(_verdicts(results)), "Ratings": ratings, "Spectra": spectra}
    if len(results.pairs) <= MAX_PAIRS_WITH_PATHS:
        sheets["Paths"] = list(_paths(results))
    return to_xlsx(sheets | {"Notes": list(_notes(results))})
