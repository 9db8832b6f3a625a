"""Where a found pair lies: its two rooms among their neighbours, with its flanks numbered."""

import functools
from collections.abc import Iterable

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from acoustics.plan.found import Found
from acoustics.plan.located import Located
from acoustics.plan.outlines import XY

_WIDTH, _HEIGHT, _MARGIN_M = 360, 260, 1.4
_MARK_PX = 20


def _moved_apart(points: Iterable[XY]) -> list[XY]:
    """The centres of the flanks' marks, each moved to the right until it covers no earlier one."""
    marks: list[XY] = []
    for x, y in points:
        while any(abs(x - other_x) < _MARK_PX and abs(y - other_y) < _MARK_PX for other_x, other_y in marks):
            x += _MARK_PX
        marks.append((x, y))
    return marks


def key_plan(found: Found, key: str) -> SafeString:
    """A small plan, as SVG, that shows where the pair `key` lies in its storey."""
    pair = found.pairs[key]
    source, receiver = found.located[pair.source], found.located[pair.receiver]
    xs, ys = zip(*source.outline.ring, *receiver.outline.ring, strict=True)
    scale = min(_WIDTH / (max(xs) - min(xs) + 2 * _MARGIN_M), _HEIGHT / (max(ys) - min(ys) + 2 * _MARGIN_M))
    middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2

    def to_pixels(point: XY) -> XY:
        x, y = (point[0] - middle[0]) * scale, (middle[1] - point[1]) * scale
        return round(_WIDTH / 2 + x, 1), round(_HEIGHT / 2 + y, 1)

    def is_in_view(room: Located) -> bool:
        (left, bottom), (right, top) = to_pixels(room.outline.bounds[:2]), to_pixels(room.outline.bounds[2:])
        return room.storey == receiver.storey and left < _WIDTH and right > 0 and top < _HEIGHT and bottom > 0

    rooms = [(room, "other") for room in found.located.values() if room is not receiver and is_in_view(room)]
    rooms += [(receiver, "own"), (source, "above" if pair.arrangement == "stacked" else "own")]
    marks = _moved_apart(to_pixels(joint.at_m) for joint in found.joints[key])
    joined = functools.partial(format_html_join, "")
    return format_html(
        '<svg class="place sheet" viewBox="0 0 {} {}" role="img" aria-label="{}">{}{}</svg>',
        _WIDTH,
        _HEIGHT,
        _("The two rooms in plan, with the flanks numbered"),
        joined(
            '<polygon class="{}" points="{}"/>',
            (
                (kind, " ".join("{},{}".format(*to_pixels(p)) for p in room.outline.ring))
                for room, kind in rooms
            ),
        ),
        joined(
            '<g transform="translate({} {})"><circle r="9"/><text dy="4">{}</text></g>',
            ((f"{x}", f"{y}", number) for number, (x, y) in enumerate(marks, 1)),
        ),
    )
