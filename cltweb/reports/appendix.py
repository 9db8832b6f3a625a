"""The full calculation, in pieces that can be typeset apart."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.design.design import Section
from cltweb.reports import blocks, buildup_pages, facade_pages, marks, verdict_pages
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.findings import MAX_TYPED_APART, Findings
from cltweb.ui.numbers import chance
from cltweb.verdicts import phrases

_ROWS_IN_A_PIECE = 400


def _list(findings: Findings) -> Iterator[list[Block]]:
    numbers = {id(group): str(number) for number, group in enumerate(findings.judged_groups, 1)}
    rows: list[list[Cell]] = [
        [
            numbers.get(id(group), "–"),
            findings.design.title(group.section, key),
            phrases.spare(alike.judged),
            chance(alike.judged.chance),
            str(marks.VERDICTS[alike.judged.verdict]),
        ]
        for group in findings.groups
        for key, alike in group.members
    ]
    head = [_("Group"), _("Pair of rooms or façade"), _("To spare, dB"), _("Chance"), _("Verdict")]
    for start in range(0, len(rows), _ROWS_IN_A_PIECE):
        yield [blocks.table(head, rows[start : start + _ROWS_IN_A_PIECE], "lwrrr")]


def pieces(findings: Findings, most: int | None) -> Iterator[list[Block]]:
    """With `most`, the worst of each group that has a requirement or is typed; else every record.

    A few records that all have their page need no list before them.
    """
    design, results = findings.design, findings.results

    def chosen(section: Section) -> list[str]:
        if most is None:
            return list(getattr(design, section))
        found = getattr(findings.found, section)
        own = (group for group in findings.apart if group.section == section)
        return [one.key for one in own if one.judged.verdict != "no-requirement" or one.key not in found]

    pairs, facades, buildups = chosen("pairs"), chosen("facades"), list(design.buildups)
    said = _("Every verdict is listed first. The calculations of façades, pairs and build-ups follow.")
    if most and len(pairs) + len(facades) < len(findings.alike):
        said += " " + _("Of each group with a requirement, the worst is calculated in full.")
    head = [blocks.opening(_("Appendix"), _("The full calculation"), said)]
    if is_cut := most and max(map(len, (pairs, facades, buildups))) > most:
        cut = _(
            "Only the worst %(most)d pairs, the worst %(most)d façades and the first %(most)d build-ups "
            "are calculated in full. The command “cltweb report --all” has no such limit."
        )
        head += blocks.notes(_("Left out"), [cut % {"most": most}])
    if is_cut or len(findings.alike) > len(pairs) + len(facades) or len(findings.alike) > MAX_TYPED_APART:
        listed = _list(findings)
        yield head + next(listed, [])
        yield from listed
    for key in facades[:most]:
        yield [blocks.together(*facade_pages.facade_page(design, key, results.facade(key)))]
    for key in pairs[:most]:
        yield list(verdict_pages.pair_page(key, results.pair(key)))
    for key in buildups[:most]:
        page = buildup_pages.page(design.title("buildups", key), results.buildups[key])
        yield [blocks.fitted(list(page))]
