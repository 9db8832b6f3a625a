"""The build-up and the junction detail that hold at a place: an override, or else the plan's own."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, cast

from acoustics.building.offsets import FLUSH_M
from acoustics.elements.buildup import Buildup
from acoustics.elements.predict import predict
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.plan.found import Joint
from acoustics.plan.located import Located
from acoustics.plan.outlines import ALIKE, TINY_M, XY, Line
from acoustics.plan.records import STANDS_IN, FloorPlan, Override, Role
from acoustics.plan.survey import CORNER_M, CROSS_WALL_M, FLOOR_M, Piece, Survey
from acoustics.ratings import weighted

Faces = Literal["first", "last"]
WallKind = Literal["inner", "party", "external"]
WALL_KINDS: dict[Role, WallKind] = {
    "inner_wall": "inner",
    "party_wall": "party",
    "stair_wall": "party",
    "external_wall": "external",
}
OTHER_FACE: dict[Faces | None, Faces | None] = {"first": "last", "last": "first", None: None}


class Choice(NamedTuple):
    """The build-up that holds for a wall, floor or roof.

    `faces` is the layer towards the room, if that is known. `stand_in`: the role has no build-up.
    """

    role: Role
    buildup: str | None
    faces: Faces | None = None
    overridden: bool = False
    stand_in: bool = False


class _OverriddenJunction(NamedTuple):
    """An overridden junction where it lies today: along a line at one level, or up a wall's end."""

    room: Located
    override: Override
    line: Line
    gap: float

    def joint(self, kind: Kind) -> Joint:
        override = self.override
        return Joint(
            kind,
            self.room.key,
            cast(Any, override.part),
            override.towards,
            override.at_m or self.line.middle,
            override,
        )


def _rank(override: Override) -> tuple[bool, bool, bool]:
    """The narrower of two overrides holds."""
    return override.storey is not None, override.towards is not None, override.at_m is not None


class Choices:
    """Looks up the build-up and the junction detail for each wall, floor, roof and junction of a plan."""

    def __init__(self, plan: FloorPlan, buildups: Mapping[str, Buildup], survey: Survey) -> None:
        self.plan, self.buildups, self.survey = plan, buildups, survey
        # For the notes: the overrides that hold somewhere, by identity, and the roles that lack a build-up.
        self.applied: set[int] = set()
        self.missing: dict[Role, None] = {}
        self.wall_at = functools.cache(self._wall_at)
        self.of_role = functools.cache(self._of_role)
        self.weaker_face = functools.cache(self._weaker_face)
        self.weakness = functools.cache(self._weakness)
        self.floor_of = functools.cache(self._floor_of)
        self.ceiling_of = functools.cache(self._ceiling_of)
        self._slabs: dict[int, list[tuple[float, _OverriddenJunction]]] = defaultdict(list)
        self._ends: list[tuple[XY, _OverriddenJunction]] = []
        for room in survey.rooms:
            for override in room.overrides:
                if override.detail:
                    self._mark(room, override)
            # A floor is there, even if no pair asks for it.
            for lower in (None, *(stack.lower for stack in survey.below[room])) if room.overrides else ():
                self.applied.update(map(id, self._on_floor(room, lower)))

    def _of_role(self, role: Role) -> Choice:
        own = role
        while own not in self.plan.elements and own in STANDS_IN:
            own = STANDS_IN[own]
        key = self.plan.elements.get(own)
        if key is None:
            self.missing[own] = None
        return Choice(role, key, stand_in=own != role and own == "separating_floor")

    def _narrowest(self, found: Iterable[Override], field: str) -> Override | None:
        fitting = [override for override in found if getattr(override, field) is not None]
        self.applied.update(map(id, fitting))
        return max(reversed(fitting), key=_rank, default=None)

    def _is_at(self, override: Override, room: Located, edge: int | None, other: Located | None) -> bool:
        if override.towards is None:
            behind = other is None or other.outdoors
        else:
            behind = other is not None and other.is_called(override.towards)
        return behind and (override.at_m is None or edge in (None, room.outline.nearest_edge(override.at_m)))

    def _on_wall(self, room: Located, edge: int | None, other: Located | None) -> list[Override]:
        return [
            override
            for override in room.overrides
            if override.part == "wall" and self._is_at(override, room, edge, other)
        ]

    def wall(self, piece: Piece) -> Choice:
        return self.wall_at(piece.room, piece.stretch.edge, piece.other, piece.opposite_edge)

    def _wall_at(self, room: Located, edge: int, other: Located | None, opposite: int) -> Choice:
        if other is None or other.outdoors or room.outdoors:
            choice = self.of_role("external_wall")
        elif room.lives_with(other):
            choice = self.of_role("inner_wall")
        else:
            choice = self.of_role(
                "stair_wall" if "stair" in (room.record.use, other.record.use) else "party_wall"
            )
        if choice.role == "external_wall":
            choice = choice._replace(
                faces="first" if room.outdoors and other and not other.outdoors else "last"
            )
        if not (room.record.overrides or (other and other.record.overrides)):
            return choice
        own = self._on_wall(room, edge, other)
        both = own + (self._on_wall(other, opposite, room) if other and other is not room else [])
        if given := self._narrowest(both, "buildup"):
            choice = choice._replace(buildup=given.buildup, overridden=True)
        if choice.role != "external_wall" and (turned := self._narrowest(both, "faces")):
            is_own = any(turned is override for override in own)
            return choice._replace(
                faces=turned.faces if is_own else OTHER_FACE[turned.faces], overridden=True
            )
        return choice

    def _on_floor(self, upper: Located, lower: Located | None) -> list[Override]:
        return [
            override
            for override in upper.overrides
            if override.part == "floor"
            and (override.towards is None or (lower and lower.is_called(override.towards)))
        ]

    def _or_given(self, role: Role, found: list[Override]) -> Choice:
        given = self._narrowest(found, "buildup")
        return Choice(role, given.buildup, overridden=True) if given else self.of_role(role)

    def floor(self, upper: Located, lower: Located | None) -> Choice:
        role: Role = "base_floor"
        if lower and upper.outdoors:
            role = "terrace"
        elif lower:
            role = "inner_floor" if upper.lives_with(lower) else "separating_floor"
        return self._or_given(role, self._on_floor(upper, lower))

    def roof(self, room: Located) -> Choice:
        return self._or_given("roof", [override for override in room.overrides if override.part == "roof"])

    def _floor_of(self, room: Located) -> Choice:
        """A room's floor as a flank: the weakest, where it has several."""
        found = [self.floor(room, stack.lower) for stack in self.survey.below[room]]
        if not found or self.survey.ground(room).area:
            found.append(self.floor(room, None))
        return self.weakest(found)

    def _ceiling_of(self, room: Located) -> Choice:
        found = [self.floor(stack.upper, room) for stack in self.survey.above[room]]
        if not found or self.survey.roof(room).area:
            found.append(self.roof(room))
        return self.weakest(found)

    def weakest(self, found: list[Choice]) -> Choice:
        """The weakest of some choices. A guess comes first, since it may be weaker than it seems."""
        if len(set(found)) == 1:
            return found[0]

        def rank(choice: Choice) -> tuple[bool, float, str]:
            key = choice.buildup
            return key is None or self.buildups[key].guessed, self.weakness(key), key or ""

        return max(found, key=rank)

    def _weakness(self, key: str | None) -> float:
        if key is None:
            return math.inf
        element = predict(self.buildups[key])
        known = self.buildups[key].horizontal and math.isfinite(element.Ln[5])
        return float(weighted(element.Ln, "impact") if known else 100) - float(
            weighted(element.R, "airborne")
        )

    def _weaker_face(self, key: str) -> Faces | None:
        """The side of a wall that is worse as a flank, or None if the two are alike."""
        element = predict(self.buildups[key])
        first, last = (face.R / 2 + face.delta_R for face in (element.first, element.last))
        difference = float((first - last)[3:19].mean())
        return None if abs(difference) < 0.05 else "first" if difference < 0 else "last"

    def of_pair(self, source: Located, receiver: Located, *, stacked: bool) -> dict[str, Any]:
        """The fields of a pair that an override gives."""
        if stacked:
            found = self._on_floor(source, receiver)
        else:
            found = self._on_wall(source, None, receiver) + self._on_wall(receiver, None, source)
        given = {field: self._narrowest(found, field) for field in ("conditions", "stated_Lnw", "stated_CI")}
        return {field: getattr(override, field) for field, override in given.items() if override}

    def _mark(self, room: Located, override: Override) -> None:
        level = room.top if override.part == "head" else room.level
        pieces = self.survey.pieces(room, level)
        if override.part == "end":
            pieces = [piece for band in self.survey.bands(room) for piece in band.pieces]
        marked = [
            _OverriddenJunction(room, override, piece.line, piece.gap)
            for piece in pieces
            if self._is_at(
                override, room, None if override.part == "end" else piece.stretch.edge, piece.other
            )
        ]
        if marked:
            self.applied.add(id(override))
        if override.part != "end":
            self._slabs[math.floor(level / FLOOR_M)] += [(level, each) for each in marked]
        elif marked and override.at_m:
            ends = [(each.line.at(at, each.gap / 2), each) for each in marked for at in (0, each.line.length)]
            self._ends.append(min(ends, key=lambda end: math.dist(end[0], override.at_m or end[0])))

    def usual(self, kind: Kind) -> Detail:
        return self.plan.details.get(kind) or _USUAL[kind]

    def along(self, line: Line, level: float, joint: Joint) -> Iterator[tuple[float, Detail, Joint]]:
        """A slab's junction along a wall, in parts: the length of each, its detail and its place."""
        if not self._slabs:
            yield line.length, self.usual(joint.kind), joint
            return
        step, spans = math.floor(level / FLOOR_M), []
        for at, marked in (each for near in range(step - 2, step + 3) for each in self._slabs.get(near, ())):
            own = marked.line
            aside = own.out(line.middle)
            if abs(at - level) > FLOOR_M + TINY_M or abs(own.cosine(line)) < ALIKE:
                continue
            low, high = sorted(min(max(line.along(end), 0), line.length) for end in (own.start, own.end))
            if -FLUSH_M <= aside <= marked.gap + FLUSH_M and high - low > min(CROSS_WALL_M, line.length / 2):
                spans.append(
                    (
                        low * (low > CROSS_WALL_M),
                        high if line.length - high > CROSS_WALL_M else line.length,
                        marked,
                    )
                )
        steps = sorted({0.0, line.length, *(end for span in spans for end in span[:2])})
        for low, high in itertools.pairwise(steps):
            over = [marked for start, end, marked in spans if start <= low and high <= end]
            yield high - low, *self._detail(over, joint)

    def at_end(self, point: XY, level: float, joint: Joint) -> tuple[Detail, Joint]:
        """The junction at a wall's end."""
        near = [
            marked
            for end, marked in self._ends
            if marked.room.level < level < marked.room.top and math.dist(end, point) < CORNER_M * 0.75
        ]
        return self._detail(near, joint)

    def _detail(self, marked: list[_OverriddenJunction], joint: Joint) -> tuple[Detail, Joint]:
        if not marked:
            return self.usual(joint.kind), joint
        narrowest = max(reversed(marked), key=lambda junction: _rank(junction.override))
        return cast(Detail, narrowest.override.detail), narrowest.joint(joint.kind)


_USUAL = {kind: junction.usual for kind, junction in KINDS.items()}
