"""The full calculation, in pieces that can be typeset apart."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.design.kind import Kind
from acoustics.design.kinds import all_kinds
from cltweb.reports import blocks, buildup_pages, check_pages, facade_pages, marks, pair_pages
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.findings import MAX_TYPED_APART, Findings
from cltweb.ui.numbers import chance
from cltweb.verdicts import phrases
from cltweb.verdicts.rows import Row

_ROWS_IN_A_PIECE = 400
# By the name of a kind that has more to show than its checks.
_PAGES = {"pairs": pair_pages.page, "facades": facade_pages.page}


def _list(findings: Findings) -> Iterator[list[Block]]:
    numbers = {id(group): str(number) for number, group in enumerate(findings.judged_groups, 1)}
    rows: list[list[Cell]] = [
        [
            numbers.get(id(group), "–"),
            group.kind.title(findings.design, key),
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


def _chosen(findings: Findings, kind: Kind, most: int | None) -> list[str]:
    if most is None:
        return list(kind.keys(findings.design))
    own = (group for group in findings.apart if group.kind is kind)
    return [group.key for group in own if group.judged.verdict != "no-requirement" or not group.is_found]


def _head(findings: Findings, counts: list[int], most: int | None) -> Iterator[list[Block]]:
    """`counts` are those of each kind's chosen subjects. A few that all have their page need no list."""
    is_selection = sum(counts) < len(findings.alike)
    is_cut = most is not None and max(*counts, len(findings.design.buildups)) > most
    if not (is_cut or is_selection or len(findings.alike) > MAX_TYPED_APART):
        return
    said = _("Every verdict is listed first. The calculations of façades, pairs and build-ups follow.")
    if is_selection:
        said += " " + _("Of each group with a requirement, the worst is calculated in full.")
    head = [blocks.opening(_("Appendix"), _("The full calculation"), said)]
    if is_cut:
        cut = _(
            "Only the worst %(most)d pairs, the worst %(most)d façades and the first %(most)d build-ups "
            "are calculated in full. The command “cltweb report --all” has no such limit."
        )
        head += blocks.notes(_("Left out"), [cut % {"most": most}])
    listed = _list(findings)
    yield head + next(listed, [])
    yield from listed


def pieces(findings: Findings, most: int | None) -> Iterator[list[Block]]:
    """With `most`, the worst of each group that has a requirement or is typed; else every record."""
    design = findings.design
    # Pairs come last, as each starts a new page and the others run on.
    chosen = {kind: _chosen(findings, kind, most) for kind in reversed(all_kinds().values())}
    yield from _head(findings, [len(keys) for keys in chosen.values()], most)
    for kind, keys in chosen.items():
        page = _PAGES.get(kind.name, check_pages.page)
        for key, judged in kind.judge(design, keys[:most]):
            yield page(design, Row(kind, key, kind.title(design, key), judged))
    for key in list(design.buildups)[:most]:
        parts = buildup_pages.page(design.title("buildups", key), findings.results.buildups[key])
        yield [blocks.fitted(list(parts))]
