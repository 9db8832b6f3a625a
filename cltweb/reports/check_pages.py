"""The answer and the table of checks of any subject, and its page in the appendix."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.design.judged import CheckRow, Judged
from acoustics.language import say
from acoustics.uses import NOUNS
from cltweb.reports import blocks
from cltweb.reports.blocks import Block, Cell
from cltweb.ui.numbers import chance, figure, short
from cltweb.ui.site_values import shown, shown_signed
from cltweb.verdicts.rows import Row


def answer(judged: Judged) -> Block:
    return blocks.columns([blocks.verdict(judged.verdict), blocks.text(judged.headline, "lead")], [0, 1])


def room_text(design: Design, key: str) -> str:
    room = design.rooms[key]
    size = " × ".join(short(side) for side in (room.length_m, room.width_m, room.height_m))
    use = ", ".join(filter(None, (say(NOUNS[room.use]), room.dwelling)))
    return f"{design.title('rooms', key)} ({use}, {size} m, {figure(room.volume, 1)} m³)"


def _cells(check: CheckRow) -> list[Cell]:
    requirement: Cell = check.requirement
    if check.about and check.standing == "deciding":
        requirement = blocks.stack(check.requirement, blocks.text(check.about, "small"))
    unit = "" if check.unit in ("", " dB") else check.unit  # the heading says dB
    return [
        check.source,
        requirement,
        shown(check.value) + unit,
        shown_signed(check.surplus) + unit,
        chance(check.chance),
        _("Advisory") if check.advisory else blocks.verdict(check.verdict),
    ]


def checks(judged: Judged, *, compared: bool = False) -> Iterator[Block]:
    """The limits that decide, and if `compared` those of the rules that they replace."""
    wanted = ("deciding", "compared") if compared else ("deciding",)
    rows = [_cells(check) for check in judged.rows if check.standing in wanted]
    if rows:
        head = [_("Rule"), _("Requirement"), _("Result, dB"), _("To spare, dB"), _("Chance"), _("Verdict")]
        yield blocks.table(head, rows, "wxrrrr")


def page(design: Design, row: Row) -> list[Block]:
    """For a kind that has no page of its own."""
    judged, rooms = row.judged, (room_text(design, room) for room in row.kind.rooms(design, row.key))
    return [
        blocks.together(
            blocks.opening(say(row.kind.noun), row.title, " · ".join(rooms)),
            answer(judged),
            blocks.text(" ".join(filter(None, (judged.weakest, *judged.advice)))),
            *checks(judged, compared=True),
            *blocks.notes(_("Warnings"), judged.warnings, warning=True),
            *blocks.notes(_("How the rule is read"), judged.readings),
        )
    ]
