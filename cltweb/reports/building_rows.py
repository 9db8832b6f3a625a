"""The workbook's sheets that follow the building: groups, storeys, dwellings and what to build."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from django.utils.translation import gettext as _

from acoustics.design.json_values import rounded
from acoustics.requirements.verdicts import WORST_FIRST, Verdict, worst
from cltweb.reports import openings, result_pages, specification
from cltweb.reports.findings import Findings, Place, some_of
from cltweb.reports.marks import VERDICTS
from cltweb.ui.spreadsheets import Cell
from cltweb.verdicts import phrases

Row = Sequence[Cell]
_NAMES_IN_A_CELL = 100


def places(findings: Findings) -> dict[Place, Row]:
    """The storeys, the dwellings and the number of the group of each pair and façade."""
    found: dict[Place, Row] = {}
    for number, group in enumerate(findings.groups, 1):
        for place in ((group.section, key) for key in group.keys):
            storeys = map(findings.storey_title, findings.storeys_of(place))
            found[place] = [
                "; ".join(storeys) or None,
                "; ".join(findings.dwellings_of(place)) or None,
                number,
            ]
    return found


def _groups(findings: Findings) -> Iterator[Row]:
    head = [_("Group"), _("Name"), _("Number"), _("Build-up"), _("Verdict"), _("To spare, dB"), _("Chance")]
    yield [*head, _("Reservations"), _("The worst"), _("In words")]
    for number, group in enumerate(findings.groups, 1):
        judged, shown = group.judged, phrases.spare(group.judged)
        yield [
            *(number, group.title, len(group.members), group.element, str(VERDICTS[judged.verdict])),
            *(shown if shown.startswith(">") else judged.surplus_dB, rounded(judged.chance, 2)),
            ", ".join(result_pages.reservations(group)),
            *(findings.design.title(group.section, group.key), judged.headline),
        ]


def _counted(
    findings: Findings, noun: str, titles: dict[str, str], of: Callable[[Place], list[str]]
) -> Iterator[Row]:
    """A pair between two storeys or dwellings counts for both."""
    counts: dict[str, Counter[Verdict]] = defaultdict(Counter)
    for place, alike in findings.alike.items():
        for key in of(place):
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
            assumed = [_("a guess")] * buildup.guessed + ["kg/m²"] * specification.mass_is_assumed(layer)
            yield [
                *(title, number, layer.label, layer.count, layer.thickness_mm),
                *(rounded(layer.total_mass_kg_m2, 1), rounded(stiffness, 2)),
                *(", ".join(specification.fixings(layer)), ", ".join(assumed + ["s'"] * is_assumed)),
            ]


def _junctions(findings: Findings) -> Iterator[Row]:
    yield [_("Junction"), _("Detail"), _("Assumed"), _("Exception"), _("Number of pairs"), _("Where")]
    for one in specification.junctions(findings):
        flags = [_("yes") if flag else _("no") for flag in (one.assumed, one.is_exception)]
        names = some_of([findings.design.title("pairs", key) for key in one.pairs], _NAMES_IN_A_CELL)
        yield [one.title, "; ".join(one.how), *flags, len(one.pairs), names]


def _openings(findings: Findings, where: dict[Place, Row]) -> Iterator[Row]:
    head = [_("Opening"), _("Where"), _("Storey"), _("Dwelling"), _("Group"), _("Number"), _("m² each")]
    yield [*head, _("In the design"), _("Must have"), _("Least rating, dB"), _("Least rating with Ctr, dB")]
    for section, key, one, need in openings.schedule(findings):
        yield [
            *(openings.name(one), findings.design.title(section, key), *where[section, key]),
            *(one.count, one.area_m2, openings.given(one), openings.must_have(one, need)),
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
