"""The cover, the contents and the summary."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.rules import caveats
from acoustics.language import say
from acoustics.requirements.countries import ALL_COUNTRIES
from cltweb.reports import blocks, method_pages, result_pages, specification
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.findings import Findings, some_of
from cltweb.reports.plan_drawing import Plans
from cltweb.ui import drawings
from cltweb.ui.numbers import chance, short
from cltweb.ui.symbols import MEANINGS
from cltweb.verdicts import groups, phrases

_PICTURE_MM = 112
_ROWS_IN_SUMMARY = 8
_SYMBOLS = (
    "Rw",
    "R'w",
    "DnT,w",
    "Ln,w",
    "L'n,w",
    "L'nT,w",
    "R'res,w",
    "D2m,nT,w",
    "C",
    "Ctr",
    "CI",
    "Kij",
    "s'",
)


@dataclass(frozen=True)
class Cover:
    """`logo` is a PNG that `logos.cleaned` has made."""

    author: str = ""
    client: str = ""
    address: str = ""
    revision: str = ""
    logo: bytes | None = None


def _picture(findings: Findings, plans: Plans | None) -> Block | None:
    """The building, or without a plan the first build-up that separates two rooms."""
    if plans:
        return blocks.picture(plans.stacked(_PICTURE_MM), _("The building’s storeys"))
    design = findings.design
    keys = (*(pair.separating for pair in design.pairs.values()), *design.buildups)
    if layers := next((design.buildups[key].layers for key in keys if design.buildups[key].layers), None):
        return blocks.picture(drawings.section(layers, width=520, height=280, labels=False), _("Section"))
    return None


def cover(findings: Findings, plans: Plans | None, title: str, given: Cover, day: str, status: str) -> Block:
    design = findings.design
    country = say(ALL_COUNTRIES[design.country]) if design.country else _("No country")
    building = _("Flats") if design.building == "flats" else _("Terraced houses")
    facts = {
        _("Client"): given.client,
        _("Author"): given.author,
        _("Building"): f"{building}, {country}",
        _("Date"): day,
        _("Revision"): given.revision,
        _("Status"): status,
    }
    head = [blocks.text(_("Sound insulation report"), "kicker")]
    head += [
        blocks.text(title, "title" if len(title) < 70 else "figure"),
        blocks.text(given.address, "address"),
    ]
    shown = [
        blocks.stack(blocks.text(name, "small"), blocks.text(fact, "fact"))
        for name, fact in facts.items()
        if fact
    ]
    return blocks.cover(given.logo, blocks.stack(*head, gap_pt=13), _picture(findings, plans), shown)


def contents(findings: Findings, *, appendix: bool) -> Iterator[Block]:
    design = findings.design
    yield blocks.text(_("Contents"), "figure")
    yield blocks.contents(_("Appendix: the full calculation") if appendix else "")
    yield blocks.heading(_("How to read the verdicts"), 3)
    values = {"margin": short(design.margin_dB), "chance": short(100 * (design.least_chance or 0))}
    if design.least_chance:
        passing = _(
            "Meets every limit with the margin of %(margin)s dB to spare, and with a chance of at least "
            "%(chance)s %% of passing a test on site."
        )
        tight = _("Meets the limits, but with less than the margin or with a lower chance. A test may fail.")
    else:
        passing = _("Meets every limit with the margin of %(margin)s dB to spare.")
        tight = _("Meets the limits, but with less than the margin. A test may fail.")
    meanings = {
        "pass": passing % values,
        "tight": tight,
        "fail": _("Misses a limit. The design must change."),
        "unknown": _("Something is missing, guessed or cannot be calculated. This is not a pass."),
        "no-requirement": _("No limit was applied. This is not a pass either."),
    }
    yield blocks.table([], [(blocks.verdict(verdict), words) for verdict, words in meanings.items()], "lw")
    yield blocks.heading(_("Symbols"), 3)
    yield blocks.table([], [(symbol, _(MEANINGS[symbol])) for symbol in _SYMBOLS], "lw")
    yield blocks.NEW_PAGE


def _answer(findings: Findings, counts: Counter[str]) -> str:
    total = counts.total() - counts["no-requirement"]
    if findings.found.errors:
        return _("The floor plan has errors. No verdict can be relied on until they are mended.")
    if not counts:
        return _("The design has no pairs of rooms and no façades yet.")
    if not total:
        return _("Nothing has a requirement yet, so nothing has passed.")
    if count := counts["fail"]:
        words = ngettext(
            "The design does not meet its requirements yet: %(count)d of %(total)d checks fails.",
            "The design does not meet its requirements yet: %(count)d of %(total)d checks fail.",
            count,
        )
    elif count := counts["unknown"]:
        words = ngettext(
            "The outcome is still open: %(count)d of %(total)d checks has no verdict.",
            "The outcome is still open: %(count)d of %(total)d checks have no verdict.",
            count,
        )
    elif count := counts["tight"]:
        words = ngettext(
            "The design is predicted to meet its limits, but %(count)d of %(total)d checks is tight.",
            "The design is predicted to meet its limits, but %(count)d of %(total)d checks are tight.",
            count,
        )
    else:
        return _("Everything that was checked is predicted to pass, with the margin to spare.")
    return words % {"count": count, "total": total}


def _guesses(findings: Findings, used: list[str]) -> list[str]:
    design = findings.design
    names = [design.title("buildups", key) for key in used if design.buildups[key].guessed]
    names += findings.rooms_in_short(key for key, room in design.rooms.items() if room.guessed)
    return names + [
        kind.title(design, key) for kind, key, _alike in findings.in_order() if kind.is_guessed(design, key)
    ]


def _doubts_of_checks(judged: list[Judged]) -> Iterator[str]:
    """How many of the checks rest on something that is less than sure."""
    if count := sum(subject.has_stand_in for subject in judged):
        yield ngettext(
            "%(count)d check uses a stand-in, because the rule’s own limit is not known.",
            "%(count)d checks use a stand-in, because the rule’s own limit is not known.",
            count,
        ) % {"count": count}
    if count := sum(subject.is_doubtful for subject in judged):
        yield ngettext(
            "%(count)d check meets its limits on a prediction that is in doubt. A test may come out worse.",
            "%(count)d checks meet their limits on a prediction that is in doubt. A test may come out worse.",
            count,
        ) % {"count": count}
    if count := sum(subject.has_junction_stand_in for subject in judged):
        yield ngettext(
            "%(count)d check uses a cautious stand-in for a junction that has no published values.",
            "%(count)d checks use a cautious stand-in for a junction that has no published values.",
            count,
        ) % {"count": count}
    if count := sum(subject.lacks_a_rule for subject in judged):
        yield ngettext(
            "%(count)d façade is judged by the value entered for it. Check that the law asks no more.",
            "%(count)d façades are judged by the values entered for them. Check that the law asks no more.",
            count,
        ) % {"count": count}


def _assumptions(findings: Findings, used: list[str]) -> Iterator[str]:
    assumed = [
        findings.design.title("buildups", key) for key in used if findings.results.buildups[key].assumed
    ]
    if assumed:
        yield _("These build-ups rest on assumed values, which the products must match: %(list)s.") % {
            "list": some_of(assumed, 5)
        }
    if count := sum(junction.assumed for junction in specification.junctions(findings)):
        yield ngettext(
            "%(count)d junction detail is assumed and must be confirmed.",
            "%(count)d junction details are assumed and must be confirmed.",
            count,
        ) % {"count": count}


def _note_titles(design: Design, *levels: str) -> str:
    return some_of([say(title) for title, _notes in groups.notes_by_kind(design, *levels)], 9)


def _reservations(findings: Findings) -> Iterator[str]:
    design, used = findings.design, list(specification.buildups(findings))
    if titles := _note_titles(design, "error", "warning"):
        yield _("To check in the floor plan: %(list)s.") % {"list": titles}
    if names := _guesses(findings, used):
        yield _("Guessed and not confirmed, so nothing passes on them: %(list)s.") % {
            "list": some_of(names, 3)
        }
    if findings.required:
        yield from _doubts_of_checks([alike.judged for _key, alike in findings.required])
        yield from caveats(design)
    yield from _assumptions(findings, used)
    if titles := _note_titles(design, "unjudged"):
        yield _("Not judged: %(list)s.") % {"list": titles}


def _table(findings: Findings) -> Iterator[Block]:
    """The worst groups. Open ones keep their share of the rows, however many fail."""
    judged = findings.judged_groups
    open_ones = [group for group in judged if group.judged.verdict == "unknown"][:2]
    others = [group for group in judged if all(group is not other for other in open_ones)]
    chosen = {id(group) for group in (*open_ones, *others[: _ROWS_IN_SUMMARY - len(open_ones)])}
    rows: list[list[Cell]] = [
        [
            str(number),
            blocks.stack(
                blocks.text(result_pages.title(group), "strong"), blocks.text(group.judged.headline, "muted")
            ),
            phrases.spare(group.judged),
            chance(group.judged.chance),
            result_pages.verdict(group),
        ]
        for number, group in enumerate(judged, 1)
        if id(group) in chosen
    ]
    if rows:
        head = [_("No."), _("From the worst down"), _("To spare, dB"), _("Chance"), _("Verdict")]
        yield blocks.table(head, rows, "lwrrr")
    if count := len(judged) - len(rows):
        words = ngettext(
            "%(count)d more group is under “Results”.", "%(count)d more groups are under “Results”.", count
        )
        yield blocks.text(words % {"count": count}, "muted")


def summary(findings: Findings) -> Iterator[Block]:
    counts: Counter[str] = Counter(dict(groups.counted(findings.groups)))
    parts = [blocks.text(_answer(findings, counts), "lead")]
    if counts:
        said = _("Each check is one pair of neighbouring rooms, or one outer wall or roof of a room.")
        if cited := [
            method_pages.cited(rule) for role, rule in method_pages.applied(findings) if role != "beside"
        ]:
            said += " " + _("They are judged by: %(list)s.") % {"list": "; ".join(cited)}
        order = ("pass", "tight", "fail", "unknown", "no-requirement")
        tiles = [blocks.tile(verdict, counts[verdict]) for verdict in order]
        parts += [blocks.text(said), blocks.columns(tiles, [8 + len(tile["word"]) for tile in tiles])]
    parts += blocks.notes(_("Before relying on these verdicts"), _reservations(findings), warning=True)
    parts += [*_table(findings), blocks.text(method_pages.disclaimer(), "muted")]
    yield blocks.chapter(_("Summary"))
    yield blocks.fitted(parts, below_heading=True)
