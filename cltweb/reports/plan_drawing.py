"""A storey's plan with its verdicts, and all storeys for the cover. Units are millimetres."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape

import shapely
from shapely.ops import polylabel

from acoustics.plan.found import Slab, Wall
from acoustics.plan.located import Located
from acoustics.plan.outlines import WALL_M, XY, Line, Ring
from acoustics.requirements.verdicts import WORST_FIRST, Verdict, worst
from cltweb.reports import marks
from cltweb.reports.findings import Findings, room_name
from cltweb.ui.numbers import short
from cltweb.verdicts.markers import Marker, markers

WIDTH_MM, _HIGHEST_MM, _EDGE_MM = 174, 88, 3
_LARGEST_MM_PER_M = 14
_LETTER_MM, _SIGN_MM = 1.25, 3.0
_INK, _MUTED, _WALLS = "#1c2227", "#59636c", "#dfe2e2"
_MOST_ROOMS_ON_COVER = 600


def _footprint(rooms: Iterable[Located]) -> list[Ring]:
    """The rooms with the walls between and round them."""
    grown = shapely.union_all([room.outline.polygon.buffer(WALL_M / 2, join_style="mitre") for room in rooms])
    parts = shapely.get_parts(grown.buffer(-0.1, join_style="mitre").simplify(0.02))
    return [tuple(ring.coords) for ring in shapely.get_rings(parts)]


def _steps(rings: Iterable[Iterable[XY]], close: str = "z") -> str:
    return "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in ring) + close for ring in rings)


def _text(x: float, y: float, words: str, fill: str, room_mm: float) -> str:
    most = int(room_mm / _LETTER_MM)
    words = "".join(letter if letter.isprintable() else " " for letter in words)
    if most < 4 or not words:
        return ""
    words = words if len(words) <= most else words[: most - 1] + "…"
    return (
        f'<text x="{x:.2f}" y="{y:.2f}" font-size="2.2" text-anchor="middle" fill="{fill}">'
        f"{escape(words)}</text>"
    )


class Plans:
    """All storeys are drawn at one scale and in one place."""

    def __init__(self, findings: Findings) -> None:
        self.findings, found = findings, findings.found
        self.rooms: dict[str, list[Located]] = defaultdict(list)
        for room in sorted(found.located.values(), key=lambda room: room.level):
            self.rooms[room.storey].append(room)
        self.walls: dict[str, list[Wall]] = defaultdict(list)
        for wall in found.walls:
            self.walls[wall.room].append(wall)
        self.floors: dict[str, list[Slab]] = defaultdict(list)
        for slab in found.slabs:
            if slab.upper:
                self.floors[slab.upper].append(slab)
        self.markers: dict[str, list[Marker]] = defaultdict(list)
        for marker in markers(findings.design):
            self.markers[marker.room.storey].append(marker)
        left, bottom, right, top = shapely.total_bounds([r.outline.polygon for r in found.located.values()])
        self.middle, self.top = (left + right) / 2, top + WALL_M / 2
        wide, deep = right - left + WALL_M, top - bottom + WALL_M
        self.scale = min((WIDTH_MM - 2 * _EDGE_MM) / wide, _HIGHEST_MM / deep, _LARGEST_MM_PER_M)
        self.height = deep * self.scale + 2 * _EDGE_MM + 4
        self.thinner = min(max(self.scale / 6, 0.35), 1)

    def _at(self, point: XY) -> XY:
        x, y = point
        return WIDTH_MM / 2 + (x - self.middle) * self.scale, _EDGE_MM + (self.top - y) * self.scale

    def _path(self, rings: Iterable[Ring], close: str = "z") -> str:
        return _steps((map(self._at, ring) for ring in rings), close)

    def _verdict(self, part: Wall | Slab) -> Verdict:
        return self.findings.found_verdicts.get(part.pair or part.facade, "no-requirement")

    def _areas(self, slabs: Iterable[Slab]) -> Iterator[str]:
        rings: dict[Verdict, list[Ring]] = defaultdict(list)
        for slab in slabs:
            rings[self._verdict(slab)] += slab.rings
        yield from (
            marks.area(verdict, self._path(rings[verdict])) for verdict in WORST_FIRST if rings[verdict]
        )

    def _walls(self, rooms: Sequence[Located]) -> Iterator[str]:
        lines: dict[Verdict, list[Ring]] = defaultdict(list)
        longest: dict[str | None, tuple[Line, Verdict]] = {}
        drawn_from: dict[str | None, str] = {}
        for wall in (wall for room in rooms for wall in self.walls[room.key] if wall.start != wall.end):
            verdict, key = self._verdict(wall), wall.pair or wall.facade
            if verdict == "no-requirement" or drawn_from.setdefault(key, wall.room) != wall.room:
                continue
            line = Line.between(wall.start, wall.end)
            line = line.part(0, line.length, wall.gap_m / 2 if wall.other else 0.14)
            lines[verdict].append((line.start, line.end))
            if key not in longest or line.length > longest[key][0].length:
                longest[key] = line, verdict
        for verdict in reversed(WORST_FIRST):
            if lines[verdict]:
                yield marks.line(verdict, self._path(lines[verdict], ""), self.thinner)
        for line, verdict in longest.values():
            if line.length * self.scale > 2 * _SIGN_MM:
                yield marks.sign(verdict, *self._at(line.at(0.4 * line.length)), _SIGN_MM)

    def _label(self, room: Located, slabs: Sequence[Slab]) -> str:
        polygon = room.outline.polygon
        if math.sqrt(room.outline.area) * self.scale < 2.5 * _SIGN_MM:
            return ""
        is_box = polygon.area > 0.9 * polygon.convex_hull.area
        centre = polygon.centroid if is_box else polylabel(polygon, 0.1)
        left, _bottom, right, _top = polygon.bounds
        across = polygon.intersection(shapely.LineString([(left, centre.y), (right, centre.y)])).length
        (x, y), room_mm = self._at((centre.x, centre.y)), across * self.scale - 1
        verdict = worst(self._verdict(slab) for slab in slabs)
        if verdict != "no-requirement":
            y += 1.2
        return (
            marks.sign(verdict, x, y - 4, _SIGN_MM)
            + _text(x, y, room_name(room.record), _INK, room_mm)
            + _text(x, y + 2.7, room.record.dwelling, _MUTED, room_mm)
        )

    def _scale_bar(self) -> str:
        metres = next((step for step in (500, 200, 100, 50, 20, 10, 5, 2) if step * self.scale <= 40), 1)
        length, y = metres * self.scale, self.height - 1.5
        return (
            f'<path d="M{_EDGE_MM} {y - 1}v1h{length:.2f}v-1" fill="none" '
            f'stroke="{_MUTED}" stroke-width=".2"/>'
        ) + _text(_EDGE_MM + length + 5, y, f"{short(metres)} m", _MUTED, 20)

    def _drawing(self, rooms: Sequence[Located], slabs: dict[str, list[Slab]], walls: Iterable[str]) -> str:
        outlines = self._path(room.outline.ring for room in rooms)
        parts = [
            f'<path d="{self._path(_footprint(rooms))}" fill="{_WALLS}" fill-rule="evenodd"/>',
            f'<path d="{outlines}" fill="#fff"/>',
            *self._areas(slab for room in rooms for slab in slabs.get(room.key, ())),
            f'<path d="{outlines}" fill="none" stroke="#8a9399" stroke-width=".12"/>',
            *walls,
            *(self._label(room, slabs.get(room.key, ())) for room in rooms),
            self._scale_bar(),
        ]
        return marks.svg(WIDTH_MM, self.height, "".join(parts))

    def storey(self, key: str) -> str:
        """Its walls, the floor that it stands on, and a sign for each further verdict in its rooms."""
        verdicts = self.findings.found_verdicts
        signs = (
            marks.sign(verdicts[marker.key], *self._at(marker.at), _SIGN_MM) for marker in self.markers[key]
        )
        return self._drawing(self.rooms[key], self.floors, [*self._walls(self.rooms[key]), *signs])

    def roofs(self, key: str) -> str | None:
        """The roofs over a storey, if any has a requirement."""
        own, slabs = {room.key for room in self.rooms[key]}, defaultdict(list)
        for slab in self.findings.found.slabs:
            if slab.upper is None and slab.lower in own and self._verdict(slab) != "no-requirement":
                slabs[slab.lower].append(slab)
        return self._drawing(self.rooms[key], slabs, ()) if slabs else None

    def stacked(self, height: float) -> str:
        """The storeys as plates, seen from above and pulled apart."""
        cos, sin, thick = math.cos(math.radians(28)), math.sin(math.radians(28)), 0.35

        def seen(ring: Ring, up: float) -> list[XY]:
            moved = ((x - self.middle, y - self.top) for x, y in ring)
            return [(x * cos - y * sin, -(x * sin + y * cos) * 0.42 - up) for x, y in moved]

        plates, count = [], len(self.findings.found.located)
        for number, rooms in enumerate(self.rooms.values()):
            up, outer = 5.5 * number, _footprint(rooms)
            detailed = count <= _MOST_ROOMS_ON_COVER or number == len(self.rooms) - 1
            plates += [
                ([seen(ring, up - thick) for ring in outer], "#a98544"),
                ([seen(ring, up) for ring in outer], "#dcc08a"),
                ([seen(room.outline.ring, up) for room in rooms if detailed], "#fbf7ee"),
            ]
        xs, ys = zip(*(point for rings, _fill in plates for ring in rings for point in ring), strict=True)
        left, right, top, bottom = min(xs), max(xs), min(ys), max(ys)
        scale = min((WIDTH_MM - 2) / (right - left), (height - 2) / (bottom - top))
        across, down = (WIDTH_MM - (left + right) * scale) / 2, (height - (top + bottom) * scale) / 2

        def placed(ring: list[XY]) -> list[XY]:
            return [(across + x * scale, down + y * scale) for x, y in ring]

        body = "".join(
            f'<path d="{_steps(map(placed, rings))}" fill="{fill}" fill-rule="evenodd" stroke="#7d6230" '
            'stroke-width=".12" stroke-linejoin="round"/>'
            for rings, fill in plates
            if rings
        )
        return marks.svg(WIDTH_MM, height, body)
