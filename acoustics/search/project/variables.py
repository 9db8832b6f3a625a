"""What a search can set besides the build-ups. A variable's first value is the present one."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from acoustics.building.doors import opening_insulation
from acoustics.building.envelope import ASSUMED_CTR_DB
from acoustics.building.geometry import Layout
from acoustics.building.opening import Opening
from acoustics.building.rooms import Flank, Pair, Through
from acoustics.building.wording import position_name
from acoustics.design.design import Design, Section
from acoustics.language import lowered, numeral, say
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.plan.found import Joint, Wall
from acoustics.plan.located import Located
from acoustics.plan.outlines import Line
from acoustics.plan.records import PlanOpening
from acoustics.search import variants

# Assumed to be what makers offer: Rw of doors and windows, and Dn,e,w of vents.
# Above the usual ones are special products, or two doors or windows in a row.
USUAL_DB = {"doors": max(variants.DOOR_RATINGS), "windows": 44, "vents": 50}
RATINGS = {
    "doors": (*variants.DOOR_RATINGS, 52),
    "windows": (29, 32, 35, 38, 41, 44, 47, 50),
    "vents": (35, 40, 45, 50, 55),
}
_SLAB_THROUGH: dict[str, Through] = {"slab": "flank", "wall": "separating", "none": "none"}


class StoredEntry(NamedTuple):
    """An entry of a stored record's openings or overrides. `where` is a section, or a plan's storey."""

    planned: bool
    where: str
    key: str
    number: int


@dataclass(frozen=True, eq=False)
class Variable:
    """Variables of one `family` are changed together, as one change. Those that need not be are then spared.

    `values` are details, openings, or a typed pair's changed flanks by their index; `labels` tell them
    apart within the family. `owner` names the room or pair, and `flanks` the found ones that a detail sets.
    """

    sort: Literal["detail", "flanks", "opening"]
    family: str
    values: Sequence[Any]
    labels: Sequence[str]
    owner: str = ""
    kind: Kind | None = None
    places: list[StoredEntry] = field(default_factory=list)
    flanks: list[tuple[str, int]] = field(default_factory=list)


def _details(kind: Kind, now: Detail) -> list[Detail]:
    """No strip is taken out, and no wall is made to run through a slab."""
    junction = KINDS[kind]
    members = dict.fromkeys([now.through, *(member for member in junction.choices if member != "wall")])
    bearings = [
        bearing for bearing in junction.bearings if now.bearing in ("none", bearing) or bearing == "both"
    ]
    return list(dict.fromkeys([now, *(Detail(through=m, bearing=b) for m in members for b in bearings)]))


def flank_with_detail(design: Design, key: str, index: int, detail: Detail) -> Flank:
    """A found pair's flank as the plan would give it with another detail."""
    whole = design.whole
    pair, joint = whole.pairs[key], design.found.joints[key][index]
    flank = pair.flanks[index]
    through: Through | None
    if pair.arrangement == "stacked":
        through = "flank" if detail.through == "wall" else "separating"
        cut = detail.through == "none" and flank.junction == "X"
        return replace(flank, through=through, bearing=detail.bearing, jointed=cut)
    if flank.position != "wall":
        unborne = flank.position == "floor" and flank.junction == "T" and joint.kind.startswith("slab")
        through = "flank" if unborne and not joint.override else _SLAB_THROUGH.get(detail.through)
    elif joint.part != "end":  # the wall itself, where it carries on down a deeper room
        return flank
    else:
        located = design.found.located
        own = "inner" if located[pair.source].lives_with(located[pair.receiver]) else "party"
        first, second = joint.kind.split("-")
        met = second if first == own else first
        meanings: dict[str, Through] = {own: "separating", met: "flank", "none": "none"}
        through = meanings.get(detail.through)
    return replace(flank, through=through, bearing=detail.bearing)


def _better(opening: Opening, family: str) -> list[Opening]:
    """It keeps its Ctr. One in a façade that lacks a Ctr can also keep its rating and get the assumed one."""
    rated = opening_insulation(opening)
    stated = opening.Dnew if opening.kind == "vent" else opening.Rw
    now = stated or (rated.weighted if rated else 0)
    Ctr = opening.Ctr
    if opening.spectrum and rated:
        Ctr = min(rated.ratings["Ctr"] or 0, 0)
    ratings: list[float] = [rating for rating in RATINGS[family] if rating > now]
    if Ctr is None and family != "doors":
        Ctr, ratings = ASSUMED_CTR_DB, [*filter(None, [stated]), *ratings]
    name = "Dnew" if opening.kind == "vent" else "Rw"
    changes: list[dict[str, Any]] = [{name: rating} for rating in ratings]
    return [opening, *(replace(opening, Ctr=Ctr, R=None, Dne=None, **change) for change in changes)]


def is_special(variable: Variable, value: int) -> bool:
    """Whether it is an opening that is better than the usual products."""
    opening = variable.values[value]
    return variable.sort == "opening" and (opening.Rw or opening.Dnew or 0) > USUAL_DB[variable.family]


def _rating(opening: Opening) -> str:
    symbol, rating = ("Dn,e,w", opening.Dnew) if opening.kind == "vent" else ("Rw", opening.Rw)
    term = "" if opening.Ctr is None else f" (Ctr {numeral(opening.Ctr)} dB)".replace("-", "−")
    return "" if rating is None else f"{symbol} {numeral(rating)} dB{term}"


class Variables:
    """Makes each variable once, and gives its axis: its place in `all`, counted from `first`."""

    def __init__(self, design: Design, first: int) -> None:
        self.design, self.first = design, first
        self.all: list[Variable] = []
        self._axes: dict[object, int] = {}
        self._walls: dict[str, list[tuple[Wall, Line]]] = defaultdict(list)
        for wall in design.found.walls:
            self._walls[wall.room].append((wall, Line.between(wall.start, wall.end)))

    def __getitem__(self, axis: int) -> Variable:
        return self.all[axis - self.first]

    def _add(self, identity: object, variable: Variable) -> int:
        self._axes[identity] = self.first + len(self.all)
        self.all.append(variable)
        return self._axes[identity]

    def _stored(self, room: Located, number: int) -> StoredEntry:
        assert self.design.floorplan
        return StoredEntry(
            True, self.design.floorplan.storeys[room.storey].repeats or room.storey, room.own, number
        )

    def _title(self, room: Located) -> str:
        return self.design.found.located[room.own].title

    def of_joint(self, key: str, index: int, joint: Joint) -> int:
        assert self.design.floorplan
        identity: object = joint.kind
        family, owner, places = say(KINDS[joint.kind].title), "", []
        now = self.design.floorplan.details.get(joint.kind) or KINDS[joint.kind].usual
        if joint.override and joint.override.detail:
            room, now = self.design.found.located[joint.room], joint.override.detail
            identity = place = self._stored(room, room.record.overrides.index(joint.override))
            family, owner, places = (
                say("{family}, where it has its own detail", family=family),
                self._title(room),
                [place],
            )
        if (axis := self._axes.get(("detail", identity))) is None:
            values = _details(joint.kind, now)
            labels = [f"{detail.through} {detail.bearing}" for detail in values]
            variable = Variable("detail", family, values, labels, owner, joint.kind, places)
            axis = self._add(("detail", identity), variable)
        self[axis].flanks.append((key, index))
        return axis

    def of_flanks(self, key: str, pair: Pair, sizes: Layout) -> dict[int, int]:
        """By a typed pair's flank. Those of one build-up and position get the same detail."""
        groups: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index, flank in enumerate(pair.flanks):
            groups[flank.buildup, flank.position].append(index)
        axes: dict[int, int] = {}
        for (buildup, position), indices in groups.items():
            alike: dict[str, dict[int, Flank]] = {"": {}}
            for index in indices:
                for text, flank in variants.junction_changes(pair, sizes, index, saving=False):
                    alike.setdefault(text, {})[index] = flank
            own, separating = (self.design.title("buildups", used) for used in (buildup, pair.separating))
            if position != "wall":
                own += f" ({lowered(position_name(pair.flanks[indices[0]].position))})"
            family = say("{flank} at {separating}", flank=own, separating=separating)
            owner, places = self.design.title("pairs", key), [StoredEntry(False, "pairs", key, 0)]
            variable = Variable("flanks", family, list(alike.values()), list(alike), owner, None, places)
            axes |= dict.fromkeys(indices, self._add((key, buildup, position), variable))
        return axes

    def _of_opening(
        self, identity: object, place: StoredEntry, opening: Opening, owner: str, outer: bool
    ) -> int:
        if (axis := self._axes.get(identity)) is None:
            family = "vents" if opening.kind == "vent" else "windows" if outer else "doors"
            values = _better(opening, family)
            axis = self._add(identity, Variable("opening", family, values, list(map(_rating, values)), owner))
        if place not in self[axis].places:
            self[axis].places.append(place)
        return axis

    def _wall_of(self, room: Located, opening: PlanOpening) -> Wall | None:
        def rank(entry: tuple[Wall, Line]) -> tuple[float, bool]:
            wall, line = entry
            return round(line.distance(opening.at_m), 2), (wall.other is None) == (opening.kind == "door")

        return min(self._walls[room.key], key=rank)[0] if self._walls[room.key] else None

    def _nearby_rooms(self, rooms: Sequence[str]) -> list[Located]:
        """These rooms, and their neighbours in the open air."""
        located = self.design.found.located
        behind = [located[wall.other] for room in rooms for wall, _ in self._walls[room] if wall.other]
        return list(
            dict.fromkeys([*(located[room] for room in rooms), *(room for room in behind if room.outdoors)])
        )

    def _drawn(self, section: Section, key: str, rooms: Sequence[str]) -> list[tuple[Located, int]]:
        """The openings that are drawn in and around these rooms, those in this wall first."""
        lines = [
            line for room in rooms for wall, line in self._walls[room] if key in (wall.pair, wall.facade)
        ]

        def rank(entry: tuple[Located, int]) -> tuple[bool, float]:
            room, number = entry
            opening = room.record.openings[number]
            wall = self._wall_of(room, opening)
            in_it = wall is not None and key == (wall.pair if section == "pairs" else wall.facade)
            return not in_it, min((line.distance(opening.at_m) for line in lines), default=math.inf)

        nearby = self._nearby_rooms(rooms)
        return sorted(
            ((room, number) for room in nearby for number in range(len(room.record.openings))), key=rank
        )

    def of_openings(self, section: Section, key: str) -> Mapping[int, int]:
        """By the opening's index. One that the plan only assumes has no variable."""
        record, outer = getattr(self.design.whole, section)[key], section == "facades"
        if not record.openings:
            return {}
        if key in getattr(self.design, section):
            places = [StoredEntry(False, section, key, index) for index in range(len(record.openings))]
            owner = self.design.title(section, key)
            return {p.number: self._of_opening(p, p, record.openings[p.number], owner, outer) for p in places}
        axes: dict[int, int] = {}
        for room, number in self._drawn(
            section, key, [record.room] if outer else [record.source, record.receiver]
        ):
            drawn = room.record.openings[number]
            plain, place = drawn.unplaced(), self._stored(room, number)
            free = (
                index
                for index, opening in enumerate(record.openings)
                if index not in axes and opening == plain
            )
            if (index := next(free, None)) is not None:
                # Like windows in one wall stay alike.
                twins = room.own, plain, room.outline.nearest_edge(drawn.at_m)
                identity = place if drawn.kind == "door" else twins
                axes[index] = self._of_opening(identity, place, plain, self._title(room), outer)
        return axes
