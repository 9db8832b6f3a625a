"""A design's verdicts, what to build, and its ratings and spectra as an xlsx workbook."""

import math
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from acoustics.bands import BANDS, Array, round_half_up
from acoustics.design.design import Design
from acoustics.design.evaluate import Results
from acoustics.design.json_values import rounded
from acoustics.design.judged import CheckRow
from acoustics.design.kinds import all_kinds
from acoustics.design.rules import caveats
from acoustics.language import say
from acoustics.plan.notes import TITLES
from acoustics.ratings import RATING_NAMES, Quantity
from acoustics.requirements.measurable import RATING_DB
from acoustics.schema import InputError
from cltweb.reports import building_rows
from cltweb.reports.findings import Findings
from cltweb.reports.marks import VERDICTS
from cltweb.reports.method_pages import disclaimer
from cltweb.reports.pdf import SOFTWARE
from cltweb.ui import site_values
from cltweb.ui.spreadsheets import Cell, to_xlsx
from cltweb.ui.symbols import rating_symbol
from cltweb.verdicts import rows

MAX_RECORDS_IN_WORKBOOK = 2000
MAX_PAIRS_WITH_PATHS = 200

_RATINGS = list(dict.fromkeys(RATING_NAMES["airborne"] + RATING_NAMES["impact"]))

Row = Sequence[Cell]


def _levels(spectrum: Array) -> Row:
    return [level if math.isfinite(level) else None for level in round_half_up(spectrum, 1).tolist()]


def _quantities(results: Results, subjects: list[rows.Row]) -> Iterator[tuple[Row, Quantity]]:
    """Each spectrum, after the cells that say what it is."""
    groups = [
        (_("Build-up"), results.design.title("buildups", key), {"R": result.R, "Ln": result.Ln})
        for key, result in results.buildups.items()
    ]
    groups += [(noun, row.title, spectra) for row in subjects for noun, spectra in row.judged.quantities]
    for noun, name, spectra in groups:
        yield from (([noun, name, symbol], quantity) for symbol, quantity in spectra.items() if quantity)


def _rule(check: CheckRow) -> Row:
    """Its name and its date."""
    if check.rule is None:
        return [None, None]
    name = [say(check.rule.name)]
    if check.rule.unconfirmed:
        name.append(_("unconfirmed"))
    if check.standing != "deciding":
        name.append(_("for comparison"))
    return [", ".join(name), say(check.rule.date)]


def _check(check: CheckRow) -> Row:
    figures: Row = [rounded(check.value.value), check.surplus.value]
    if check.value.bound:
        figures = [site_values.shown(check.value), site_values.shown_signed(check.surplus)]
    verdict = _("Advisory") if check.advisory else str(VERDICTS[check.verdict])
    about = f"{check.scope} {check.about}".strip() or None
    return [*_rule(check), check.descriptor, check.limit, *figures, rounded(check.chance, 2), verdict, about]


def _verdicts(findings: Findings, subjects: list[rows.Row]) -> Iterator[Row]:
    head = [_("Kind"), _("Name"), _("Rule"), _("Date"), _("Descriptor"), _("Limit, dB"), _("Result, dB")]
    head += [_("To spare, dB"), _("Chance"), _("Verdict"), _("Judged as")]
    yield [*head, _("Storey"), _("Dwelling"), _("Group")]
    places = building_rows.places(findings)
    for row in subjects:
        without_checks: Row = [*[None] * 7, str(VERDICTS[row.judged.verdict]), None]
        for cells in [_check(check) for check in row.judged.rows] or [without_checks]:
            yield [say(row.kind.noun), row.title, *cells, *places[row.subject]]


def _paths(results: Results) -> Iterator[Row]:
    yield [_("Pair"), _("Flank"), _("Path"), _("Quantity"), _("Share"), *BANDS]
    for key, judgement in results.pairs.items():
        name = results.design.title("pairs", key)
        for path in judgement.result.paths:
            for symbol, spectrum, share in (("R", path.R, path.share_R), ("Ln", path.Ln, path.share_Ln)):
                if spectrum is not None:
                    yield [name, path.flank, path.path, symbol, round(share, 4), *_levels(spectrum)]


def _notes(results: Results, subjects: list[rows.Row]) -> Iterator[Row]:
    design = results.design
    yield [_("About"), _("Note")]
    yield [_("Project"), design.name]
    yield [_("Margin, dB"), design.margin_dB]
    yield [_("Least chance"), design.least_chance]
    yield [SOFTWARE, disclaimer()]
    bounds = _(
        "Ratings and spectra are as computed. No site test finds an impact rating under %(impact)d dB or an "
        "airborne one over %(airborne)d dB: read those as negligible sound."
    )
    yield [_("Bounds"), bounds % RATING_DB]
    if len(design.pairs) > MAX_PAIRS_WITH_PATHS:
        yield [
            _("Paths"),
            _("Left out, as there are more than %(most)d pairs.") % {"most": MAX_PAIRS_WITH_PATHS},
        ]
    yield from ([_("Requirements"), caveat] for caveat in caveats(design))
    for note in design.found.notes:
        about = _("Not judged: %(kind)s") if note.level == "unjudged" else _("Floor plan: %(kind)s")
        yield [about % {"kind": say(TITLES[note.kind])}, note.text]
    for key, buildup in results.buildups.items():
        yield from ([design.title("buildups", key), note] for note in buildup.warnings + buildup.assumed)
    for row in subjects:
        yield from ([row.title, note] for note in (*row.judged.warnings, *row.judged.readings))


def workbook(design: Design) -> bytes:
    """Levels are in dB, and a band or rating that is not known is an empty cell."""
    whole = design.whole
    every = [(name, key) for name, kind in all_kinds().items() for key in kind.keys(whole)]
    if len(whole.buildups) + len(every) > MAX_RECORDS_IN_WORKBOOK:
        refusal = _(
            "A workbook holds up to %(most)d build-ups, pairs and façades. "
            "Export the design file and use cltweb calc --json."
        )
        raise InputError(refusal % {"most": MAX_RECORDS_IN_WORKBOOK})
    findings = Findings(design)
    results, subjects = findings.results, rows.of_subjects(whole, every)
    quantities, head = list(_quantities(results, subjects)), [_("Kind"), _("Name"), _("Quantity")]
    bases = {"measured": _("measured"), "predicted": _("predicted")}
    terms = map(rating_symbol, _RATINGS[1:])
    ratings: list[Row] = [[*head, _("Basis"), _("Sigma, dB"), _("weighted"), *terms]]
    ratings += [
        [*about, bases[quantity.basis], quantity.sigma_dB, *map(quantity.ratings.get, _RATINGS)]
        for about, quantity in quantities
    ]
    spectra: list[Row] = [
        [*head, *BANDS],
        *([*about, *_levels(quantity.spectrum)] for about, quantity in quantities),
    ]
    sheets = {_("Verdicts"): list(_verdicts(findings, subjects)), **building_rows.sheets(findings)}
    sheets |= {_("Ratings"): ratings, _("Spectra"): spectra}
    if len(whole.pairs) <= MAX_PAIRS_WITH_PATHS:
        sheets[_("Paths")] = list(_paths(results))
    return to_xlsx(sheets | {_("Notes"): list(_notes(results, subjects))})
