"""The workbook's sheets that follow the building: groups, storeys, dwellings and what to build."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from django.utils.translation import gettext as _

from acoustics.design.alike import Subject
from acoustics.design.json_values import rounded
from acoustics.requirements.verdicts import WORST_FIRST, Verdict, worst
from cltweb.reports import openings, result_pages, specification
from cltweb.reports.findings import Findings, some_of
from cltweb.reports.marks import VERDICTS
from cltweb.ui.spreadsheets import Cell
from cltweb.verdicts import phrases

Row = Sequence[Cell]
_NAMES_IN_A_CELL = 100


def places(findings: Findings) -> dict[Subject, Row]:
    """The storeys, the dwellings and the number of the group of each subject."""
    found: dict[Subject, Row] = {}
    for number, group in enumerate(findings.groups, 1):
        for subject in ((group.kind.name, key) for key in group.keys):
            storeys = map(findings.storey_title, findings.storeys_of(subject))
            found[subject] = [
                "; ".join(storeys) or None,
                "; ".join(findings.dwellings_of(subject)) or None,
                number,
            ]
    return found


def _groups(findings: Findings) -> Iterator[Row]:
    head = [_("Group"), _("Name"), _("Number"), _("Build-up"), _("Verdict"), _("To spare, dB"), _("Chance")]
    yield [*head, _("Reservations"), _("The worst"), _("In words")]
    for number, group in enumerate(findings.groups, 1):
        judged = group.judged
        yield [
            *(number, group.title, len(group.members), group.element, str(VERDICTS[judged.verdict])),
            *(phrases.spare(judged) if judged.spare.bound else judged.surplus_dB, rounded(judged.chance, 2)),
            ", ".join(result_pages.reservations(group)),
            *(group.worst_title, judged.headline),
        ]


def _counted(
    findings: Findings, noun: str, titles: dict[str, str], of: Callable[[Subject], list[str]]
) -> Iterator[Row]:
    """A pair between two storeys or dwellings counts for both."""
    counts: dict[str, Counter[Verdict]] = defaultdict(Counter)
    for subject, alike in findings.alike.items():
        for key in of(subject):
            counts[key][alike.judged.verdict] += 1
    yield [noun, _("Worst verdict"), *(str(VERDICTS[verdict]) for verdict in WORST_FIRST)]
    for key, title in titles.items():
        yield [title, str(VERDICTS[worst(counts[key])]), *(counts[key][verdict] for verdict in WORST_FIRST)]


def _layers(findings: Findings) -> Iterator[Row]:
    head = [_("Build-up"), _("No."), _("Layer"), _("Number"), "mm", "kg/m²", "s', MN/m³"]
    yield [*head, _("Fixing and details"), _("Assumed")]
    for key in specification.buildups(findings):
        buildup, title = findings.design.buildups[key], findings.design.title("buildups", key)
        if not buildup.layers:
            yield [title, None, _("Known only by its measurement")]
        for number, layer in enumerate(buildup.layers, 1):
            stiffness, is_assumed = specification.stiffness(layer)
            flags = {
                _("a guess"): buildup.guessed,
                "kg/m²": specification.mass_is_assumed(layer),
                "s'": is_assumed,
            }
            assumed = [words for words, holds in flags.items() if holds]
            yield [
                *(title, number, layer.label, layer.count, layer.thickness_mm),
                *(rounded(layer.total_mass_kg_m2, 1), rounded(stiffness, 2)),
                *(", ".join(specification.fixings(layer)), ", ".join(assumed)),
            ]


def _junctions(findings: Findings) -> Iterator[Row]:
    yield [_("Junction"), _("Detail"), _("Assumed"), _("Exception"), _("Number of pairs"), _("Where")]
    for junction in specification.junctions(findings):
        flags = [_("yes") if flag else _("no") for flag in (junction.assumed, junction.is_exception)]
        names = some_of([findings.design.title("pairs", key) for key in junction.pairs], _NAMES_IN_A_CELL)
        yield [junction.title, "; ".join(junction.how), *flags, len(junction.pairs), names]


def _openings(findings: Findings, where: dict[Subject, Row]) -> Iterator[Row]:
    head = [_("Opening"), _("Where"), _("Storey"), _("Dwelling"), _("Group"), _("Number"), _("m² each")]
    yield [*head, _("In the design"), _("Must have"), _("Least rating, dB"), _("Least rating with Ctr, dB")]
    for kind, key, opening, need in openings.schedule(findings):
        yield [
            *(openings.name(opening), kind.title(findings.design, key), *where[kind.name, key]),
            *(opening.count, opening.area_m2, openings.given(opening), openings.must_have(opening, need)),
            *(need.plain, need.traffic),
        ]


def _stated(findings: Findings) -> Iterator[Row]:
    yield [_("Must have"), _("Where")]
    yield from (
        [what, name] for what, names in specification.stated_values(findings).items() for name in names
    )


def sheets(findings: Findings) -> dict[str, list[Row]]:
    """Those that have rows."""
    storeys = {key: findings.storey_title(key) for key in (findings.plan.storeys if findings.plan else ())}
    dwellings = {name: name for room in findings.design.rooms.values() if (name := room.dwelling.strip())}
    found = {
        _("Groups"): _groups(findings),
        _("Storeys"): _counted(findings, _("Storey"), storeys, findings.storeys_of),
        _("Dwellings"): _counted(findings, _("Dwelling"), dwellings, findings.dwellings_of),
        _("Layers"): _layers(findings),
        _("Junctions"): _junctions(findings),
        _("Windows and doors"): _openings(findings, places(findings)),
        _("Stated values"): _stated(findings),
    }
    return {name: rows for name, each in found.items() if len(rows := list(each)) > 1}
