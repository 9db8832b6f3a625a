"""The chapter of the storeys' plans."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from cltweb.reports import blocks, marks
from cltweb.reports.blocks import Block
from cltweb.reports.findings import some_of
from cltweb.reports.plan_drawing import Plans

MAX_PLANS = 40


def _swatch(verdict: str) -> Block:
    floor = "M.2 .2h9v4.8h-9z"
    body = marks.area(verdict, floor) + f'<path d="{floor}" fill="none" stroke="#8a9399" stroke-width=".12"/>'
    if verdict != "no-requirement":
        body += marks.sign(verdict, 4.7, 2.6, 3) + marks.line(verdict, "M10.5 2.6h7")
    word = str(marks.VERDICTS[verdict])
    return blocks.stack(blocks.picture(marks.svg(18, 5.2, body), word, 18), blocks.text(word, "small"))


def _key() -> Block:
    return blocks.columns(
        [_swatch(verdict) for verdict in ("pass", "tight", "fail", "unknown", "no-requirement")]
    )


def chapter(plans: Plans) -> Iterator[Block]:
    storeys: dict[str, list[str]] = defaultdict(list)
    roofs = []
    for key in plans.rooms:
        title = plans.findings.storey_title(key)
        storeys[plans.storey(key)].append(title)
        if drawn := plans.roofs(key):
            roofs.append((drawn, _("Roof over: %(storey)s") % {"storey": title}))
    drawings = [*((drawn, some_of(titles, 20)) for drawn, titles in storeys.items()), *roofs]
    yield blocks.chapter(_("Floor plans"))
    yield blocks.kept_with_next(
        blocks.text(
            _(
                "A line is the verdict of a wall. A room’s fill is that of the floor under it, and the sign "
                "over its name is the worst for that floor. Storeys with the same plan and verdicts are "
                "drawn once. A white floor, or a wall without a line, has no requirement or is not judged."
            )
        ),
        _key(),
    )
    for drawn, title in drawings[:MAX_PLANS]:
        yield blocks.together(blocks.heading(title, 3), blocks.picture(drawn, title))
    yield from blocks.left_out(MAX_PLANS, len(drawings))
