"""A design's verdicts, what to build, and its ratings and spectra as an xlsx workbook."""

import math
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from acoustics.bands import BANDS, Array, round_half_up
from acoustics.design.design import Design
from acoustics.design.evaluate import Results
from acoustics.design.judgement import Judgement, caveats
from acoustics.language import say
from acoustics.plan.notes import TITLES
from acoustics.ratings import RATING_NAMES, Quantity
from acoustics.requirements.measurable import RATING_DB
from acoustics.schema import InputError
from cltweb.reports import building_rows, facade_rows
from cltweb.reports.findings import Findings
from cltweb.reports.marks import VERDICTS
from cltweb.reports.method_pages import disclaimer
from cltweb.reports.pdf import SOFTWARE
from cltweb.ui import site_values
from cltweb.ui.spreadsheets import Cell, to_xlsx
from cltweb.ui.symbols import rating_symbol
from cltweb.verdicts import phrases

MAX_RECORDS_IN_WORKBOOK = 2000
MAX_PAIRS_WITH_PATHS = 200

_RATINGS = list(dict.fromkeys(RATING_NAMES["airborne"] + RATING_NAMES["impact"]))

Row = Sequence[Cell]


def _levels(spectrum: Array) -> Row:
    return [level if math.isfinite(level) else None for level in round_half_up(spectrum, 1).tolist()]


def _rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else float(round_half_up(value, decimals))


def _quantities(results: Results) -> Iterator[tuple[Row, Quantity]]:
    title = results.design.title
    found = [
        (_("Build-up"), title("buildups", key), {"R": one.R, "Ln": one.Ln})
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
        found.append((_("Pair"), title("pairs", key), spectra))
        back = {"DnT": site.reverse.DnT, "L'n": site.reverse.Ln_apparent, "L'nT": site.reverse.LnT}
        found.append((_("Pair, in reverse"), title("pairs", key), back))
    found += facade_rows.quantities(results)
    for kind, name, quantities in found:
        yield from (([kind, name, symbol], one) for symbol, one in quantities.items() if one)


def _checks(judgement: Judgement) -> Iterator[Row]:
    checks = [(ruling, check) for ruling in judgement.rulings for check in ruling.checks]
    parts = {"whole": [], "wall": [_("For the wall.")], "door": [_("For the door.")]}
    for ruling, check in checks:
        rule = [say(ruling.rule.name), *[_("unconfirmed")] * ruling.rule.unconfirmed]
        rule += [_("for comparison")] * (ruling.role == "beside")
        bounded = site_values.value(check), site_values.spare(check)
        found = bounded if check.shown[0] else (check.value, check.surplus_dB)
        figures = [check.limit.limit_dB, *found, _rounded(check.chance, 2)]
        verdict = _("Advisory") if check.limit.advisory else str(VERDICTS[check.verdict])
        about = " ".join([*parts[check.limit.part], phrases.about(judgement, check)])
        yield [", ".join(rule), say(ruling.rule.date), check.limit.descriptor, *figures, verdict, about]
    if not checks:
        yield [*[None] * 7, str(VERDICTS[judgement.verdict]), None]


def _verdicts(findings: Findings) -> Iterator[Row]:
    results, title = findings.results, findings.design.title
    head = [_("Kind"), _("Name"), _("Rule"), _("Date"), _("Descriptor"), _("Limit, dB"), _("Result, dB")]
    head += [_("To spare, dB"), _("Chance"), _("Verdict"), _("Judged as")]
    yield [*head, _("Storey"), _("Dwelling"), _("Group")]
    places = building_rows.places(findings)
    for key, pair in results.pairs.items():
        yield from ([_("Pair"), title("pairs", key), *row, *places["pairs", key]] for row in _checks(pair))
    for key, facade in results.facades.items():
        for row in facade_rows.verdicts(facade):
            yield [_("Façade"), title("facades", key), *row, *places["facades", key]]


def _paths(results: Results) -> Iterator[Row]:
    yield [_("Pair"), _("Flank"), _("Path"), _("Quantity"), _("Share"), *BANDS]
    for key, judgement in results.pairs.items():
        name = results.design.title("pairs", key)
        for path in judgement.result.paths:
            for symbol, spectrum, share in (("R", path.R, path.share_R), ("Ln", path.Ln, path.share_Ln)):
                if spectrum is not None:
                    yield [name, path.flank, path.path, symbol, round(share, 4), *_levels(spectrum)]


def _notes(results: Results) -> Iterator[Row]:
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
    for key, pair in results.pairs.items():
        yield from ([design.title("pairs", key), note] for note in pair.warnings)
    yield from facade_rows.notes(results)


def workbook(design: Design) -> bytes:
    """Levels are in dB, and a band or rating that is not known is an empty cell."""
    whole = design.whole
    if len(whole.buildups) + len(whole.pairs) + len(whole.facades) > MAX_RECORDS_IN_WORKBOOK:
        refusal = _(
            "A workbook holds up to %(most)d build-ups, pairs and façades. "
            "Export the design file and use cltweb calc --json."
        )
        raise InputError(refusal % {"most": MAX_RECORDS_IN_WORKBOOK})
    findings = Findings(design)
    results = findings.results
    quantities, head = list(_quantities(results)), [_("Kind"), _("Name"), _("Quantity")]
    bases = {"measured": _("measured"), "predicted": _("predicted")}
    terms = map(rating_symbol, _RATINGS[1:])
    ratings: list[Row] = [[*head, _("Basis"), _("Sigma, dB"), _("weighted"), *terms]]
    ratings += [
        [*about, bases.get(one.basis, one.basis), one.sigma_dB, *map(one.ratings.get, _RATINGS)]
        for about, one in quantities
    ]
    spectra: list[Row] = [[*head, *BANDS], *([*about, *_levels(one.spectrum)] for about, one in quantities)]
    sheets = {_("Verdicts"): list(_verdicts(findings)), **building_rows.sheets(findings)}
    sheets |= {_("Ratings"): ratings, _("Spectra"): spectra}
    if len(results.pairs) <= MAX_PAIRS_WITH_PATHS:
        sheets[_("Paths")] = list(_paths(results))
    return to_xlsx(sheets | {_("Notes"): list(_notes(results))})
