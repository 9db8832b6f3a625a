"""The two rooms as SVG, with an arrow for each path that is as thick as the path's share.

A view cuts through two opposite flanks. It is laid out from the source room to the receiving room
(u, zero in the separating element) and from one flank to the other (v), and then turned.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import zip_longest
from typing import NamedTuple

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


class _Cut(NamedTuple):
    """What one view shows: its title, the rooms' width in it, and the indices of the flanks at its sides."""

    title: str
    width_m: float
    flanks: tuple[int | None, int | None]


def _cuts(result: PairResult) -> Iterator[_Cut]:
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
        order = sorted(range(len(flanks)), key=lambda index: _is_short(result, index))
        long, short = order[:2], order[2:]
        groups = [
            (_("Cross section"), sizes.across, long[::2], long[1::2]),
            (_("Long section"), sizes.length, short[::2], short[1::2]),
        ]
    for title, width, first, second in groups:
        if not (first or second):
            yield _Cut(title, width, (None, None))
        for sides in zip_longest(first, second):
            yield _Cut(title, width, sides)


def _is_short(result: PairResult, index: int) -> bool:
    sizes, length = result.layout, result.layout.spans[index].length
    if along := result.pair.flanks[index].along:
        return along != "length"
    return abs(length - sizes.across) < abs(length - sizes.length)


def _course(path: Path, runs_on: str) -> list[Point]:
    """A flanking path's corners as (u, distance from its flank)."""
    by_flank, beyond, by_separating = [(46, 22), (30, 0)], [(30, -19), (0, -19)], [(28, 38), (0, 22)]
    entry = beyond if runs_on == "source" else by_flank
    leaving = beyond if runs_on == "receiver" else by_flank
    if path.path == "Df":
        entry = by_separating
    elif path.path == "Fd":
        leaving = by_separating
    elif path.path == "DFf":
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
    """Turns (u, v) into the drawing's (x, y), and draws boxes and text there."""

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
        turn = " rotate(-90)" if along_flank and self.stacked else ""
        return (
            f'<text transform="translate({x:.1f} {y:.1f}){turn}" y="4" fill="{fill}">{escape(words)}</text>'
        )


def _clamped_pixels(metres: float, least: int, most: int) -> float:
    return min(max(metres * _PIXELS_PER_METRE, least), most)


def _flank_label(result: PairResult, index: int, share: float) -> str:
    name = flank_name(result.pair, index)
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    return f"{name} · {percent(share)}" if share else name


class _View:
    """One cut through both rooms. Its shapes are gathered in four lists, each drawn over the one before."""

    def __init__(self, result: PairResult, sound: Sound, cut: _Cut) -> None:
        self.result, self.sound, self.title = result, sound, cut.title
        self.sheet = _Sheet(result.pair.arrangement == "stacked", result.is_reverse)
        self.shares = result.shares_by_element(sound)
        source, receiver = result.layout.source, result.layout.receiver
        if result.is_reverse:
            source, receiver = receiver, source
        self.width = _clamped_pixels(cut.width_m, 130, 170)
        self.source_depth = _clamped_pixels(extent(result.pair, source)[2], 85, 110)
        self.receiver_depth = _clamped_pixels(extent(result.pair, receiver)[2], 85, 110)
        self.rooms = [
            self.sheet.box((-self.source_depth, self.receiver_depth), (0, self.width), ROOM, "none")
        ]
        self.panels: list[str] = []
        self.arrows: list[str] = []
        self.labels: list[str] = []
        first, second = cut.flanks
        self.v_limits = self._add_side(first, 0, 1), self._add_side(second, self.width, -1)
        self._add_separating()
        self._add_room_names()

    def _add_side(self, index: int | None, edge: float, inward: int) -> float:
        """Draw the flank at v = `edge`, or a dashed outline for none. Returns the v of its outside."""
        if index is not None:
            self._add_flanking_paths(index, edge, inward)
            return self._add_flank(index, edge, inward)
        outside = edge - inward * _HALF
        along, across = (-self.source_depth, self.receiver_depth), (edge - _HALF, edge + _HALF)
        self.panels.append(self.sheet.box(along, across, "#fff", MUTED, 'stroke-dasharray="3 3"'))
        self.labels.append(self.sheet.text(0, outside - inward * 11, _("not given"), along_flank=True))
        return outside

    def _add_flank(self, index: int, edge: float, inward: int) -> float:
        runs_on = self.result.runs_on(index)
        start, end = -self.source_depth, self.receiver_depth
        outside = edge - inward * (_HALF if runs_on == "neither" else _RUN_ON)
        if runs_on == "source":
            self.rooms.append(self.sheet.box((0, start), (edge, outside), ROOM, "none"))
            start *= 0  # a zero with the sign of its side
        elif runs_on == "receiver":
            self.rooms.append(self.sheet.box((0, end), (edge, outside), ROOM, "none"))
            end *= 0
        self.panels.append(self.sheet.box((start, end), (edge - _HALF, edge + _HALF), TIMBER))
        middle = (self.receiver_depth - self.source_depth) / 2
        words = _flank_label(self.result, index, self.shares[index])
        self.labels.append(self.sheet.text(middle, outside - inward * 11, words, INK, along_flank=True))
        return outside

    def _add_flanking_paths(self, index: int, edge: float, inward: int) -> None:
        runs_on = self.result.runs_on(index)
        for path in self.result.ranked(self.sound):
            if path.index == index and path.share(self.sound) >= SMALLEST_SHARE_DRAWN:
                course = [self.sheet.at(u, edge + inward * v) for u, v in _course(path, runs_on)]
                self.arrows.append(_arrow(course, path.share(self.sound), colour(index)))

    def _add_separating(self) -> None:
        """Draw the separating element and the direct path."""
        sheet, middle, share = self.sheet, self.width / 2, self.shares[None]
        self.panels.append(sheet.box((-_HALF, _HALF), self.v_limits, SEPARATING))
        if share >= SMALLEST_SHARE_DRAWN:
            self.arrows.append(_arrow([sheet.at(-26, middle), sheet.at(22, middle)], share, colour(None)))
            self.labels.append(sheet.text(45 if sheet.stacked else 53, middle, percent(share), colour(None)))

    def _add_room_names(self) -> None:
        inset, v = (13, self.width / 2) if self.sheet.stacked else (32, self.width / 2 - 17)
        self.labels.append(self.sheet.text(inset - self.source_depth, v, pgettext("room", "Source")))
        self.labels.append(self.sheet.text(self.receiver_depth - inset, v, pgettext("room", "Receiver")))

    def svg(self) -> str:
        (left, top), (right, bottom) = self.sheet.corners(
            (-self.source_depth - 1, self.receiver_depth + 1),
            (self.v_limits[0] - _LABEL, self.v_limits[1] + _LABEL),
        )
        wide, high = round(right - left), round(bottom - top + 18)
        caption = f'<text x="{left + wide / 2:.0f}" y="{bottom + 14:.0f}" fill="{MUTED}">{self.title}</text>'
        if self.sound == "airborne":
            label = _("%(view)s, with the paths of airborne sound") % {"view": self.title}
        else:
            label = _("%(view)s, with the paths of impact sound") % {"view": self.title}
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.0f} {top:.0f} {wide} {high}" '
            f'width="{wide}" height="{high}" role="img" aria-label="{label}" '
            'font-size="11" font-family="Inter, sans-serif" text-anchor="middle">'
            f"{''.join(self.rooms + self.panels + self.arrows + self.labels)}{caption}</svg>"
        )


def rooms(result: PairResult, sound: Sound) -> list[str]:
    """Views that together show every flank: two for the usual four. The flanks' names are escaped."""
    return [_View(result, sound, cut).svg() for cut in _cuts(result)]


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
