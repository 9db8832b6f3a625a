"""The chapters of each group's results, and of what they leave open."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.language import say
from cltweb.reports import blocks, check_pages
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.findings import Findings, some_of
from cltweb.ui.numbers import figure, short
from cltweb.verdicts import groups
from cltweb.verdicts.groups import Group

MAX_GROUPS, MAX_BUILDUPS = 100, 100
_NOTES_OF_A_KIND = {"error": 20, "warning": 8, "unjudged": 3}


def title(group: Group) -> str:
    return f"{group.title} ({len(group.members)}×)" if len(group.members) > 1 else group.title


def reservations(group: Group) -> list[str]:
    words = []
    if group.doubtful:
        words.append(_("in doubt"))
    if any(alike.judged.has_stand_in for _key, alike in group.members):
        words.append(_("stand-in limit"))
    return words


def verdict(group: Group) -> Block:
    flags = (blocks.text(words, "caution") for words in reservations(group))
    return blocks.stack(blocks.verdict(group.judged.verdict), *flags, gap_pt=5)


def _group(number: int, group: Group, notes: dict[str, int]) -> Block:
    judged, about = group.judged, []
    if len(group.members) > 1:
        about.append(_("The figures are those of the worst: “%(name)s”.") % {"name": group.worst_title})
    if group.element:
        about.append(_("Build-up: %(name)s.") % {"name": group.element})
    doubts = (doubt for _key, alike in group.members for doubt in alike.judged.doubts)
    own = {notes.setdefault(line, len(notes) + 1) for line in dict.fromkeys((*judged.warnings, *doubts))}
    if own:
        about.append(
            _("Warnings: %(numbers)s.") % {"numbers": ", ".join(f"W{warning}" for warning in sorted(own))}
        )
    head = blocks.stack(
        blocks.text(f"{number}\u2002{title(group)}", "subhead"),
        f"{judged.headline} {judged.weakest}".strip(),
        blocks.text(" ".join(about), "small"),
        gap_pt=6,
    )
    return blocks.together(blocks.columns([head, verdict(group)], [1, 0]), *check_pages.checks(judged))


def _buildups(findings: Findings) -> Iterator[Block]:
    bases = {"measured": _("measured"), "predicted": _("predicted")}
    rows: list[list[Cell]] = [
        [
            findings.design.title("buildups", key),
            short(result.buildup.thickness_mm) if result.buildup.layers else "–",
            figure(result.buildup.mass_kg_m2 or None),
            *(
                f"{figure(q.weighted)} ± {figure(q.sigma_dB, 1)}, {bases.get(q.basis, q.basis)}" if q else "–"
                for q in (result.R, result.Ln)
            ),
        ]
        for key, result in list(findings.results.buildups.items())[:MAX_BUILDUPS]
    ]
    if rows:
        yield blocks.heading(_("All build-ups, as in a laboratory"))
        yield blocks.table([_("Build-up"), "mm", "kg/m²", "Rw, dB", "Ln,w, dB"], rows, "wrrrr")
        yield from blocks.left_out(MAX_BUILDUPS, len(findings.design.buildups))


def results(findings: Findings) -> Iterator[Block]:
    judged, notes = findings.judged_groups, dict[str, int]()
    if judged or findings.design.buildups:
        yield blocks.chapter(_("Results"))
    if judged:
        yield blocks.heading(_("Pairs of rooms and façades"))
    yield from (_group(number, group, notes) for number, group in enumerate(judged[:MAX_GROUPS], 1))
    yield from blocks.left_out(MAX_GROUPS, len(judged))
    if notes:
        yield blocks.heading(_("Warnings"))
        yield blocks.table([], [(f"W{number}", line) for line, number in notes.items()], "lw")
    yield from _buildups(findings)


def _plan_notes(findings: Findings, level: str, heading: str) -> Iterator[Block]:
    rows, most = [], _NOTES_OF_A_KIND[level]
    for kind, notes in groups.notes_by_kind(findings.design, level):
        lines = [blocks.text(note.text) for note in notes[:most]]
        if len(notes) > most:
            more = _("And %(count)d more, which the workbook lists.") % {"count": len(notes) - most}
            lines.append(blocks.text(more, "muted"))
        rows.append((blocks.text(say(kind), "strong"), blocks.stack(*lines, gap_pt=5)))
    if rows:
        yield blocks.heading(heading)
        yield blocks.table([], rows, "wx")


def left_open(findings: Findings) -> Iterator[Block]:
    parts = [
        *_plan_notes(findings, "error", _("Errors in the floor plan")),
        *_plan_notes(findings, "warning", _("To check in the floor plan")),
        *_plan_notes(findings, "unjudged", _("Not judged")),
    ]
    free: dict[str, list[str]] = {}
    for group in findings.groups:
        if group.judged.verdict == "no-requirement":
            free.setdefault(group.judged.headline, []).append(title(group))
    if free:
        rows = [(blocks.text(why, "strong"), some_of(titles, 30)) for why, titles in free.items()]
        parts += [blocks.heading(_("Without a requirement")), blocks.table([], rows, "wx")]
    if parts:
        yield blocks.chapter(_("What the verdicts do not cover"))
        yield from parts
