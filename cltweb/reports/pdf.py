"""The report and the one-page sheet as PDF, for the pages and the command line alike."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.elements.assess import assess
from acoustics.validation import SpectrumComparison
from cltweb import __version__
from cltweb.reports import blocks, buildup_pages, facade_pages, summary_pages, validation_pages, verdict_pages
from cltweb.reports.blocks import Block
from cltweb.reports.typeset import typeset
from cltweb.verdicts import groups

SOFTWARE = f"cltweb {__version__}"
# Of pairs, of façades and of build-ups. The summary lists them all, whatever their number.
MAX_PAGES_OF_A_KIND = 100
MAX_TYPESETTING_S = 60

_LONGEST_FOOTER_TITLE = 60


def _title(design: Design) -> str:
    return design.name or "Untitled project"


def _document(parts: Iterable[Block], title: str, project: str, day: date) -> Block:
    if len(project) > _LONGEST_FOOTER_TITLE:
        project = project[: _LONGEST_FOOTER_TITLE - 1] + "…"
    footer = blocks.text(f"{project} · {day} · {SOFTWARE} · A design aid, not a certificate")
    return {"title": title, "software": SOFTWARE, "day": str(day), "footer": footer, "blocks": list(parts)}


def _pages(design: Design, dateline: str, count: int | None) -> Iterator[Block]:
    results, found = evaluate(design), groups.worst_first(design)
    design = results.design
    yield from summary_pages.summary(results, found, _title(design), dateline)
    pairs, facades = (
        [group.key for group in found if group.section == name] for name in ("pairs", "facades")
    )
    kinds = (
        ("worst", "pairs", pairs),
        ("worst", "façades", facades),
        ("first", "build-ups", design.buildups),
    )
    cut = [
        f"Only the {which} {count} of the {len(all_)} {noun} have a page."
        for which, noun, all_ in kinds
        if count and len(all_) > count
    ]
    yield from blocks.notes("Left out", cut)
    for key, judged in results.some_pairs(filter(set(pairs[:count]).__contains__, design.pairs)).items():
        yield from verdict_pages.pair_page(key, judged)
    for key in filter(set(facades[:count]).__contains__, design.facades):
        yield from facade_pages.facade_page(design, key, results.facade(key))
    for key in list(design.buildups)[:count]:
        yield from buildup_pages.page(design.title("buildups", key), results.buildups[key])
    yield from summary_pages.methods(results, SOFTWARE)


def report(design: Design, day: date, status: str = "", *, unlimited: bool = False) -> bytes:
    """The whole report. `status` stands beside the date, as in "Issue 2: for the building permit"."""
    pages = _pages(
        design, f"{day} · {status}" if status else str(day), None if unlimited else MAX_PAGES_OF_A_KIND
    )
    return typeset(
        _document(pages, _title(design), _title(design), day), None if unlimited else MAX_TYPESETTING_S
    )


def sheet(design: Design, key: str, day: date) -> bytes:
    """One build-up on one page."""
    title = design.title("buildups", key)
    opening, *rest = buildup_pages.page(title, assess(design.buildups[key]))
    return typeset(_document([opening, blocks.fitted(rest)], title, _title(design), day), MAX_TYPESETTING_S)


def validation(comparisons: Sequence[SpectrumComparison], day: date) -> bytes:
    """Each measured spectrum with its prediction."""
    title = "Predicted against measured"
    return typeset(_document(validation_pages.pages(title, comparisons), title, title, day))
