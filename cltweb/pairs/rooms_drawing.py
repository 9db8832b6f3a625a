"""The two rooms as SVG, with an arrow for each path that is as thick as the path's share.

A view cuts through two opposite flanks. It is laid out from the source room to the receiving room
(u, zero in the separating element) and from one flank to the other (v), and then turned.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import zip_longest

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from acoustics.building.flanking import PairResult, Path
from acoustics.building.geometry import extent
from acoustics.building.wording import flank_name
from acoustics.ratings import Sound
from cltweb.pairs.charts import colour, percent
from cltweb.pairs.junction_drawing import ROOM, SEPARATING
from cltweb.ui.charts import MUTED
from cltweb.ui.drawings import INK, TIMBER

SMALLEST_SHARE_DRAWN = 0.01

_PIXELS_PER_METRE, _HALF, _RUN_ON, _LABEL = 32, 5, 34, 22
_LONGEST_NAME = 22

Point = tuple[float, float]


def _cuts(result: PairResult) -> Iterator[tuple[str, float, int | None, int | None]]:
    """Each view's kind, its width in m, and the flanks at its two sides."""
    sizes, flanks = result.layout, result.pair.flanks
    if result.pair.arrangement == "side-by-side":
        ceilings, floors, walls = (
            [index for index, flank in enumerate(flanks) if flank.position == position]
            for position in ("ceiling", "floor", "wall")
        )
        groups = [
            (_("Section"), sizes.across, ceilings, floors),
            (_("Plan"), sizes.length, walls[::2], walls[1::2]),
        ]
    else:
        order = sorted(
            range(len(flanks)),
            key=lambda index: _is_short(result, index),
        )
        long, short = order[:2], order[2:]
        groups = [
            (_("Cross section"), sizes.across, long[::2], long[1::2]),
            (_("Long section"), sizes.length, short[::2], short[1::2]),
        ]
    for kind, width, first, second in groups:
        for sides in list(zip_longest(first, second)) or [(None, None)]:
            yield kind, width, *sides


def _is_short(result: PairResult, index: int) -> bool:
    sizes, length = result.layout, result.layout.spans[index].length
    if along := result.pair.flanks[index].along:
        return along != "length"
    return abs(length - sizes.across) < abs(length - sizes.length)


def _course(path: Path, runs_on: str) -> list[Point]:
    """A flanking path's corners as (u, distance from its flank)."""
    by_flank, beyond, by_separating = [(46, 22), (30, 0)], [(30, -19), (0, -19)], [(28, 38), (0, 22)]
    entry = by_separating if path.path == "Df" else beyond if runs_on == "source" else by_flank
    leaving = by_separating if path.path == "Fd" else beyond if runs_on == "receiver" else by_flank
    if path.path == "DFf":
        entry = [(10, 24), (10, 0)]
    return [*((-u, inward) for u, inward in entry), (0, 0), *reversed(leaving)]


def _arrow(points: Sequence[Point], share: float, stroke: str) -> str:
    width = 0.8 + 6.5 * math.sqrt(share)
    (x0, y0), (x, y) = points[-2:]
    angle, head = math.degrees(math.atan2(y - y0, x - x0)), 2.5 + width * 0.7
    line = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return (
        f'<path d="M{line}" fill="none" stroke="{stroke}" stroke-width="{width:.1f}" '
        'stroke-linejoin="round"/>'
        f'<path transform="translate({x:.1f} {y:.1f}) rotate({angle:.0f})" fill="{stroke}" '
        f'd="M-1 {-head:.1f}L{head * 1.4:.1f} 0L-1 {head:.1f}z"/>'
    )


@dataclass(frozen=True)
class _Sheet:
    stacked: bool
    mirrored: bool = False  # the sound goes upwards or to the left

    def at(self, u: float, v: float) -> Point:
        u = -u if self.mirrored else u
        return (v, u) if self.stacked else (u, v)

    def corners(self, u: Point, v: Point) -> tuple[Point, Point]:
        (left, right), (top, bottom) = map(sorted, zip(*map(self.at, u, v), strict=True))
        return (left, top), (right, bottom)

    def box(self, u: Point, v: Point, fill: str, stroke: str = INK, extra: str = "") -> str:
        (left, top), (right, bottom) = self.corners(u, v)
        return (
            f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}" '
            f'fill="{fill}" stroke="{stroke}" stroke-width=".8" {extra}/>'
        )

    def text(self, u: float, v: float, words: str, fill: str = MUTED, *, along_flank: bool = False) -> str:
        x, y = self.at(u, v)
        turn = " rotate(-90)" * (along_flank and self.stacked)
        return (
            f'<text transform="translate({x:.1f} {y:.1f}){turn}" y="4" fill="{fill}">{escape(words)}</text>'
        )


def _view(result: PairResult, sound: Sound, kind: str, width_m: float, sides: Sequence[int | None]) -> str:
    pair, sizes = result.pair, result.layout
    sheet, shares = _Sheet(pair.arrangement == "stacked", result.is_reverse), result.shares_by_element(sound)
    width = min(max(width_m * _PIXELS_PER_METRE, 130), 170)
    before, after = (
        min(max(extent(pair, room)[2] * _PIXELS_PER_METRE, 85), 110)
        for room in (sizes.source, sizes.receiver)[:: -1 if result.is_reverse else 1]
    )
    rooms = [sheet.box((-before, after), (0, width), ROOM, "none")]
    panels, labels, arrows, limits = [], [], [], []
    for index, edge, inward in zip(sides, (0, width), (1, -1), strict=True):
        runs_on = "neither" if index is None else result.runs_on(index)
        outside = edge - inward * (_HALF if runs_on == "neither" else _RUN_ON)
        limits.append(outside)
        across = (edge - _HALF, edge + _HALF)
        if index is None:
            panels.append(sheet.box((-before, after), across, "#fff", MUTED, 'stroke-dasharray="3 3"'))
            labels.append(sheet.text(0, outside - inward * 11, _("not given"), along_flank=True))
            continue
        panels.append(
            sheet.box((-before * (runs_on != "source"), after * (runs_on != "receiver")), across, TIMBER)
        )
        if runs_on != "neither":
            rooms.append(
                sheet.box((0, -before if runs_on == "source" else after), (edge, outside), ROOM, "none")
            )
        name = flank_name(pair, index)
        name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        words = f"{name} · {percent(shares[index])}" if shares[index] else name
        labels.append(sheet.text((after - before) / 2, outside - inward * 11, words, INK, along_flank=True))
        for path in result.ranked(sound):
            if path.index == index and path.share(sound) >= SMALLEST_SHARE_DRAWN:
                course = [sheet.at(u, edge + inward * v) for u, v in _course(path, runs_on)]
                arrows.append(_arrow(course, path.share(sound), colour(index)))
    panels.append(sheet.box((-_HALF, _HALF), (limits[0], limits[1]), SEPARATING))
    if shares[None] >= SMALLEST_SHARE_DRAWN:
        arrows.append(_arrow([sheet.at(-26, width / 2), sheet.at(22, width / 2)], shares[None], colour(None)))
        labels.append(sheet.text(45 if sheet.stacked else 53, width / 2, percent(shares[None]), colour(None)))
    aside = width / 2 if sheet.stacked else width / 2 - 17
    labels.append(sheet.text(-before + (13 if sheet.stacked else 32), aside, pgettext("room", "Source")))
    labels.append(sheet.text(after - (13 if sheet.stacked else 32), aside, pgettext("room", "Receiver")))
    (left, top), (right, bottom) = sheet.corners(
        (-before - 1, after + 1), (limits[0] - _LABEL, limits[1] + _LABEL)
    )
    wide, high = round(right - left), round(bottom - top + 18)
    labels.append(f'<text x="{left + wide / 2:.0f}" y="{bottom + 14:.0f}" fill="{MUTED}">{kind}</text>')
    paths = {
        "airborne": _("%(view)s, with the paths of airborne sound"),
        "impact": _("%(view)s, with the paths of impact sound"),
    }
    label = paths[sound] % {"view": kind}
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.0f} {top:.0f} {wide} {high}" '
        f'width="{wide}" height="{high}" role="img" aria-label="{label}" '
        'font-size="11" font-family="Inter, sans-serif" text-anchor="middle">'
        f"{''.join(rooms + panels + arrows + labels)}</svg>"
    )


def rooms(result: PairResult, sound: Sound) -> list[str]:
    """Views that together show every flank: two for the usual four. The flanks' names are escaped."""
    return [_view(result, sound, kind, width, sides) for kind, width, *sides in _cuts(result)]


def arrangement(kind: str) -> str:
    """A small picture of two rooms, stacked or side by side."""
    sheet = _Sheet(kind == "stacked")
    parts = (
        sheet.box((-36, 36), (-32, 32), TIMBER),
        sheet.box((-31, 31), (-27, 27), ROOM),
        sheet.box((-3, 3), (-32, 32), SEPARATING),
        _arrow([sheet.at(-17, 0), sheet.at(14, 0)], 0.1, colour(None)),
    )
    return f'<svg viewBox="-38 -38 76 76" width="76" height="76" aria-hidden="true">{"".join(parts)}</svg>'
