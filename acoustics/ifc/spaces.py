"""Drafts of rooms: from spaces, fitted between the slabs, and as the outlines that a plan takes."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass, field

import shapely

from acoustics.ifc import uses
from acoustics.ifc.model import Fabric, Hit, Space
from acoustics.ifc.reading import HIGHEST_M, LARGEST_M, LEAST_M2, LOWEST_M, NARROWEST_M, Remark
from acoustics.ifc.solids import UP, Solid, at_height, grown, polygons, spread
from acoustics.language import mark, say
from acoustics.plan.located import locate
from acoustics.plan.outlines import Ring
from acoustics.plan.records import MAX_CORNERS, MAX_CORNERS_OF_A_ROOM, MAX_ROOMS, FloorPlan, PlanRoom, Storey
from acoustics.plan.survey import Survey
from acoustics.schema import InputError
from acoustics.uses import OUTDOORS, RoomUse

# Assumed: a floor's finish lies this far above a space's base at most, and a ceiling at least this far.
_FINISH_M, _HEADROOM_M = 0.4, 1.5
_SLIT_M = 0.01


@dataclass(eq=False)
class RoomDraft:
    """A room that is still being cut, joined and named.

    `mean_height` gives its volume. `labels` are the name and long name of each space that is in it.
    """

    key: str
    shape: shapely.Polygon
    level: float
    height: float
    mean_height: float
    labels: list[tuple[str, str]] = field(default_factory=list)
    guids: list[str] = field(default_factory=list)
    use: RoomUse = "other"
    groups: tuple[str, ...] = ()
    dwelling: str = ""
    sloped: bool = False

    @property
    def top(self) -> float:
        return self.level + self.height

    @property
    def outdoors(self) -> bool:
        return self.use in OUTDOORS

    @property
    def full_name(self) -> str:
        return " + ".join(dict.fromkeys(title(*label) for label in self.labels)) or say("Room")

    @property
    def name(self) -> str:
        """Short enough for a plan."""
        first, *others = self.labels
        more = [long or short for short, long in others]
        more = [say("{count} more", count=len(more))] if len(more) > 1 else more
        return " + ".join([title(*first), *more])[:150] or say("Room")

    def remark(self, why: str, *, left_out: bool = True) -> Remark:
        return Remark(why, self.full_name, self.guids[0] if self.guids else "", left_out)

    def cut_at(self, top: float) -> None:
        self.height = top - self.level
        self.mean_height = min(self.mean_height, self.height)


def title(name: str, long_name: str) -> str:
    return name if long_name.casefold() in name.casefold() else f"{name} {long_name}".strip()


def slab_hits(hits: list[Hit]) -> list[Hit]:
    return [hit for hit in hits if hit.element.kind in ("slab", "panel")]


def _floor(hits: list[Hit], base: float) -> float:
    tops = [hit.end for hit in slab_hits(hits) if hit.end <= base + _FINISH_M]
    return max([base, *tops])


def _ceiling(hits: list[Hit], level: float, top: float) -> float:
    """The height of the first slab that a ray meets with headroom under it, or pitched; at most `top`."""
    pitched = [hit for hit in slab_hits(hits) if abs(hit.element.solid.normal[2]) < 0.98]
    above = [hit for hit in slab_hits(hits) if hit.start > level + (0 if hit in pitched else _HEADROOM_M)]
    return min([top, *(hit.start for hit in above)])


def fit_between_slabs(draft: RoomDraft, fabric: Fabric, solid: Solid | None = None) -> None:
    """Raise a room's floor to the finish, and lower its top to the ceiling or roof that it pokes into."""
    points = at_height(spread(draft.shape, 64, 0.01), 0)
    rays = fabric.rays(points, UP, draft.level - 0.01, draft.top)
    own = solid.crossings(points, UP) if solid else [[]] * len(points)
    own = [found if len(found) > 1 else [draft.level, draft.top] for found in own]
    base = statistics.median_low(found[0] for found in own)
    level = statistics.median_low(_floor(hits, base) for hits in rays)
    tops = [_ceiling(hits, level, found[-1]) for hits, found in zip(rays, own, strict=True)]
    usual, mean = statistics.median_low(tops), statistics.fmean(tops)
    draft.sloped = sum(abs(top - usual) < 0.02 for top in tops) < len(tops) / 2
    draft.level, draft.mean_height = level, mean - level
    draft.height = (mean if draft.sloped else usual) - level


def why_no_room(draft: RoomDraft) -> str:
    """The reason why a draft cannot be a room, or nothing if it can."""
    left, bottom, right, top = draft.shape.bounds
    if max(right - left, top - bottom) > LARGEST_M or draft.height > HIGHEST_M:
        return mark("A space over {long} m long or {high} m high. Is the model’s unit right?")
    if draft.shape.area < LEAST_M2 or grown(draft.shape, -NARROWEST_M / 2).is_empty:
        return mark("A space under {area} m², or narrower than {narrow} m")
    if not -1_000 < draft.level < 9_900:
        return mark("A space that lies kilometres above or below the ground")
    return mark("A space less than {low:g} m high") if draft.height < LOWEST_M else ""


def from_spaces(spaces: list[Space], fabric: Fabric, remarks: list[Remark]) -> Iterator[RoomDraft]:
    """A draft for each usable area of each space. `remarks` gets what is left out."""
    keys: set[str] = set()
    for space in spaces:
        name = title(space.name, space.long_name)
        use = uses.use_of(space.long_name, space.name)
        parts = polygons(grown(grown(space.footprint, 0.002), -0.002).simplify(0.003))
        if use == "no-room" or not parts:
            why = (
                mark("A roof, garden, shaft or gross area, by its name")
                if parts
                else mark("A space without an area")
            )
            remarks.append(Remark(why, name, space.guid))
            continue
        for part in parts:
            key, height = space.guid, space.top - space.level
            while key in keys:
                key = f"{space.guid}-{len(keys) + len(key)}"
            keys.add(key)
            draft = RoomDraft(
                key, part, space.level, height, height, [(space.name, space.long_name)], [space.guid]
            )
            draft.use = use or ("balcony" if space.external else "other")
            draft.groups, draft.dwelling = space.groups, space.dwelling
            if draft.outdoors:  # often drawn as a thin slab
                draft.height = draft.mean_height = max(height, 2.0)
            if not why_no_room(draft):
                fit_between_slabs(draft, fabric, None if draft.outdoors else space.solid)
            if why := why_no_room(draft):
                remarks.append(draft.remark(why if part is parts[0] else mark("A loose sliver of a space")))
            else:
                yield draft


def _without_holes(draft: RoomDraft, others: list[RoomDraft]) -> shapely.Polygon:
    """A hole is filled, unless a room stands in it. Then a slit joins it to the outside."""
    shape = draft.shape
    while shape.interiors:
        hole = shapely.Polygon(shape.interiors[0])
        beside = (other for other in others if other.level < draft.top and other.top > draft.level)
        if any(other is not draft and grown(hole, -0.02).intersects(other.shape) for other in beside):
            line = shapely.shortest_line(hole, shape.exterior)
            shape = polygons(shape.difference(line.buffer(_SLIT_M, cap_style="square")))[0]
        else:
            shape = shapely.Polygon(shape.exterior, list(shape.interiors)[1:])
    return shape


def outline_of(draft: RoomDraft, others: list[RoomDraft]) -> Ring:
    """A room's outline: simple, to the millimetre, without spikes or too many corners."""
    shape, tolerance = _without_holes(draft, others), 0.005
    shape = polygons(shape.intersection(grown(grown(shape, -0.02), 0.021)))[0]
    while True:
        simple = polygons(shapely.set_precision(shape.simplify(tolerance), 0.001))[0]
        ring = polygons(shapely.Polygon(simple.exterior).simplify(0.002).normalize())[0].exterior.coords[:-1]
        if len(ring) <= MAX_CORNERS_OF_A_ROOM:
            return tuple((round(x, 3), round(y, 3)) for x, y in reversed(ring))
        tolerance *= 1.5


def record_of(draft: RoomDraft, others: list[RoomDraft]) -> PlanRoom:
    outline = outline_of(draft, others)
    is_prism = abs(draft.mean_height - draft.height) < 0.02
    return PlanRoom(
        name=draft.name,
        use=draft.use,
        dwelling=draft.dwelling,
        outline_m=outline,
        level_m=round(draft.level, 3),
        height_m=round(draft.height, 3),
        volume_m3=None if is_prism else max(round(draft.shape.area * draft.mean_height, 2), 1.0),
        ifc_spaces=tuple(dict.fromkeys(draft.guids))[:200],
        guessed=True,
    )


def survey_of(drafts: list[RoomDraft]) -> Survey:
    """Who touches whom, just as the plan will find it."""
    rooms = {draft.key: record_of(draft, drafts) for draft in drafts}
    corners = sum(len(room.outline_m) for room in rooms.values())
    if len(rooms) > MAX_ROOMS or corners > MAX_CORNERS:
        raise InputError(
            say(
                "The model has {rooms} rooms with {corners} corners, and a plan can have {most_rooms} "
                "with {most_corners}. Export one building or some storeys at a time.",
                rooms=len(rooms),
                corners=corners,
                most_rooms=MAX_ROOMS,
                most_corners=MAX_CORNERS,
            )
        )
    plan = FloorPlan(storeys={"all": Storey(level_m=0.0, height_m=1.0, rooms=rooms)})
    return Survey(locate(plan)[0].values())
