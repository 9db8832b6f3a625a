"""The report and the one-page sheet as PDF, for the pages and the command line alike."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.elements.assess import assess
from acoustics.language import ENGLISH
from acoustics.language import language as current_language
from acoustics.validation import SpectrumComparison
from cltweb import __version__
from cltweb.reports import (
    blocks,
    buildup_pages,
    front_pages,
    method_pages,
    plan_pages,
    result_pages,
    tender_pages,
    validation_pages,
)
from cltweb.reports.appendix import pieces
from cltweb.reports.blocks import Block
from cltweb.reports.findings import Findings
from cltweb.reports.front_pages import Cover
from cltweb.reports.plan_drawing import Plans
from cltweb.reports.typeset import typeset, within_memory
from cltweb.ui import languages

SOFTWARE = f"cltweb {__version__}"
# Of pairs, of façades and of build-ups in the appendix, which lists every verdict whatever their number.
MAX_PAGES_OF_A_KIND = 100
MAX_TYPESETTING_S = 60

_LONGEST_FOOTER_TITLE = 50
_BLANK = Cover()


def _title(design: Design) -> str:
    return design.name or _("Untitled project")


def _document(parts: Iterable[Block], title: str, project: str, day: date, author: str = "") -> Block:
    footer = [Truncator(project).chars(_LONGEST_FOOTER_TITLE), str(day), SOFTWARE]
    places = {"page": "{page}", "pages": "{pages}"}
    return {
        "title": title,
        "author": author or SOFTWARE,
        "day": str(day),
        "language": current_language(),
        "footer": blocks.text(" · ".join([*footer, _("A design aid, not a certificate")])),
        "page": _("Page %(page)s of %(pages)s") % places,
        "appendix_page": _("Page A%(page)s") % places,
        "dense": True,
        "blocks": list(parts),
    }


def _body(findings: Findings, day: date, status: str, cover: Cover, *, appendix: bool) -> Iterator[Block]:
    plans = Plans(findings) if findings.found.located else None
    yield front_pages.cover(findings, plans, _title(findings.design), cover, str(day), status)
    yield from front_pages.contents(findings, appendix=appendix)
    yield from front_pages.summary(findings)
    yield from plan_pages.chapter(plans) if plans else ()
    yield from tender_pages.chapter(findings)
    yield from result_pages.results(findings)
    yield from result_pages.left_open(findings)
    yield from method_pages.chapter(findings)


def report(
    design: Design,
    day: date,
    status: str = "",
    *,
    unlimited: bool = False,
    appendix: bool = False,
    cover: Cover = _BLANK,
    language: str = ENGLISH,
    timeout_s: float | None = None,
) -> bytes:
    """The whole report. `status` is printed on the cover, as in "Issue 2: for the building permit".

    `unlimited` adds the appendix with every record. Raises `InputError` if memory runs out.
    """
    with languages.use(language), within_memory():
        findings, title = Findings(design), _title(design)
        appendix = (appendix or unlimited) and bool(findings.alike or design.buildups)
        body = _body(findings, day, status, cover, appendix=appendix)
        return typeset(
            _document(body, title, title, day, cover.author) | {"dense": False},
            timeout_s,
            pieces(findings, None if unlimited else MAX_PAGES_OF_A_KIND) if appendix else (),
        )


def sheet(design: Design, key: str, day: date, language: str = ENGLISH) -> bytes:
    """One build-up on one page."""
    with languages.use(language):
        title = design.title("buildups", key)
        page = blocks.fitted(list(buildup_pages.page(title, assess(design.buildups[key]))))
        return typeset(_document([page], title, _title(design), day), MAX_TYPESETTING_S)


def validation(comparisons: Sequence[SpectrumComparison], day: date) -> bytes:
    """Each measured spectrum with its prediction."""
    title = _("Predicted against measured")
    return typeset(_document(validation_pages.pages(title, comparisons), title, title, day))
