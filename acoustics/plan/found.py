"""All that follows from a floor plan. None of it is ever stored."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from acoustics.building.facade import Facade
from acoustics.building.rooms import Pair, Room
from acoustics.plan.details import Kind
from acoustics.plan.located import Located
from acoustics.plan.outlines import XY, Ring
from acoustics.plan.records import Override, Role


class Wall(NamedTuple):
    """A stretch of one room's outline, with the room on its left. A shared wall is listed for both rooms.

    `other` is the room behind it, `gap_m` away. `pair` and `facade` are the ids of what judges it.
    """

    room: str
    start: XY
    end: XY
    other: str | None
    gap_m: float
    role: Role
    buildup: str | None
    overridden: bool
    pair: str | None
    facade: str | None


class Slab(NamedTuple):
    """The floor that two rooms share, or with no `upper` room the roof of one. Rings may be holes."""

    upper: str | None
    lower: str
    rings: tuple[Ring, ...]
    role: Role
    buildup: str | None
    overridden: bool
    pair: str | None
    facade: str | None


class Joint(NamedTuple):
    """The junction of one flank: its kind, and how an `Override` in `room` names this place, or does so."""

    kind: Kind
    room: str
    part: Literal["foot", "head", "end"]
    towards: str | None
    at_m: XY
    override: Override | None = None
    others: tuple["Joint", ...] = ()  # the further places of a flank that is made of several


class Note(NamedTuple):
    """An `error` must be mended before the plan can be relied on. `unjudged` is what no verdict covers."""

    level: Literal["error", "warning", "unjudged"]
    kind: str
    text: str
    rooms: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Found:
    """Rooms, pairs and façades by id; what to draw; and what to say.

    `joints` has one entry for each of a pair's flanks, and `remarks` what a pair's result rests on.
    """

    located: dict[str, Located] = field(default_factory=dict)
    rooms: dict[str, Room] = field(default_factory=dict)
    pairs: dict[str, Pair] = field(default_factory=dict)
    facades: dict[str, Facade] = field(default_factory=dict)
    walls: list[Wall] = field(default_factory=list)
    slabs: list[Slab] = field(default_factory=list)
    joints: dict[str, tuple[Joint, ...]] = field(default_factory=dict)
    remarks: dict[str, tuple[str, ...]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    @property
    def drawn(self) -> list[Wall | Slab]:
        return [*self.walls, *self.slabs]

    @cached_property
    def roofs(self) -> set[str]:
        """The ids of the façades that are roofs."""
        return {slab.facade for slab in self.slabs if slab.facade}

    @property
    def errors(self) -> list[Note]:
        return [note for note in self.notes if note.level == "error"]
