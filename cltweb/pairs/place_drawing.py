"""Where a found pair lies: its two rooms among their neighbours, with its flanks numbered."""

import functools

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from acoustics.plan.found import Found
from acoustics.plan.located import Located
from acoustics.plan.outlines import XY

_WIDTH, _HEIGHT, _MARGIN_M = 360, 260, 1.4
_MARK_PX = 20


def place(found: Found, key: str) -> SafeString:
    pair = found.pairs[key]
    source, receiver = found.located[pair.source], found.located[pair.receiver]
    xs, ys = zip(*source.outline.ring, *receiver.outline.ring, strict=True)
    scale = min(_WIDTH / (max(xs) - min(xs) + 2 * _MARGIN_M), _HEIGHT / (max(ys) - min(ys) + 2 * _MARGIN_M))
    middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2

    def at(point: XY) -> XY:
        x, y = (point[0] - middle[0]) * scale, (middle[1] - point[1]) * scale
        return round(_WIDTH / 2 + x, 1), round(_HEIGHT / 2 + y, 1)

    def is_in_view(room: Located) -> bool:
        (left, bottom), (right, top) = at(room.outline.bounds[:2]), at(room.outline.bounds[2:])
        return room.storey == receiver.storey and left < _WIDTH and right > 0 and top < _HEIGHT and bottom > 0

    rooms = [(room, "other") for room in found.located.values() if room is not receiver and is_in_view(room)]
    rooms += [(receiver, "own"), (source, "above" if pair.arrangement == "stacked" else "own")]
    marks: list[XY] = []
    for joint in found.joints[key]:
        x, y = at(joint.at_m)
        while any(abs(x - a) < _MARK_PX and abs(y - b) < _MARK_PX for a, b in marks):
            x += _MARK_PX
        marks.append((x, y))
    joined = functools.partial(format_html_join, "")
    return format_html(
        '<svg class="place sheet" viewBox="0 0 {} {}" role="img" aria-label="{}">{}{}</svg>',
        _WIDTH,
        _HEIGHT,
        _("The two rooms in plan, with the flanks numbered"),
        joined(
            '<polygon class="{}" points="{}"/>',
            ((kind, " ".join("{},{}".format(*at(p)) for p in room.outline.ring)) for room, kind in rooms),
        ),
        joined(
            '<g transform="translate({} {})"><circle r="9"/><text dy="4">{}</text></g>',
            ((f"{x}", f"{y}", number) for number, (x, y) in enumerate(marks, 1)),
        ),
    )
