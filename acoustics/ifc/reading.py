"""What was read from a model, before anyone has confirmed it. It is stored as JSON."""

from typing import Literal

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.language import mark, say
from acoustics.plan.outlines import WALL_M
from acoustics.plan.records import ElementPart, PlanOpening, PlanRoom
from acoustics.schema import CHECKED

# Why a stack is not simply as the model gives it. `assemblies.DOUBTS` has the words.
Doubt = Literal["missing", "open", "void", "glazed", "thickness", "direction", "roof-window", "mixed"]
GAP = mark("Gap between elements")
BROKEN = mark(
    "The file is damaged: it refers to parts that it does not hold. Rooms, walls or doors may be missing "
    "that are not listed here. Export it again."
)
# Assumed: what is smaller, lower or narrower than this is no room, and nor is what is larger.
LEAST_M2, LOWEST_M, NARROWEST_M, LARGEST_M, HIGHEST_M = 0.5, 1.0, 0.3, 140, 60


@dataclass(frozen=True, config=CHECKED)
class Ply:
    """A layer as the model names it."""

    name: str
    thickness_mm: float


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Stack:
    """The layers of all elements at one place: from a room outwards in a wall, and else from the top down."""

    plies: tuple[Ply, ...] = ()
    types: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Surface:
    """A wall, floor or roof of a room. `stacks` are numbers in the reading, and `elements` GlobalIds."""

    room: str
    part: ElementPart
    towards: str | None = None
    edge: int = 0
    at_m: tuple[float, float]
    area_m2: float
    stacks: tuple[int, ...]
    elements: tuple[str, ...] = ()
    has_void: bool = False


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class ReadRoom:
    """A room as it was read, and its storey.

    `room` has its own level and height. `opening_ids` has a GlobalId for each of its openings.
    """

    storey: str
    room: PlanRoom
    opening_ids: tuple[str, ...] = ()

    @property
    def openings(self) -> list[tuple[str, PlanOpening]]:
        return list(zip(self.opening_ids, self.room.openings, strict=True))


@dataclass(frozen=True, config=CHECKED)
class Remark:
    """Something of the model that was `left_out`, or else changed.

    `why` is stored in English, and `cause` gives it in the reader's language.
    """

    why: str
    name: str
    guid: str = ""
    left_out: bool = True

    @property
    def cause(self) -> str:
        sizes = {"area": LEAST_M2, "low": LOWEST_M, "narrow": NARROWEST_M, "long": LARGEST_M}
        return say(self.why, high=HIGHEST_M, thick=WALL_M, **sizes)


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Reading:
    """The rooms of a model and the layers between them.

    `storeys` has their names, lowest first. Coordinates are the model's own.
    """

    name: str = ""
    project_guid: str = ""
    storeys: dict[str, str] = Field(default_factory=dict)
    rooms: dict[str, ReadRoom] = Field(default_factory=dict)
    stacks: tuple[Stack, ...] = ()
    places: tuple[Surface, ...] = ()
    remarks: tuple[Remark, ...] = ()
    # How many elements there are of each class that plays no part, such as furniture.
    ignored: dict[str, int] = Field(default_factory=dict)

    def remarks_by_cause(self) -> dict[tuple[bool, str], list[Remark]]:
        """The remarks by whether they were left out, which come first, and why."""
        found: dict[tuple[bool, str], list[Remark]] = {}
        for remark in sorted(self.remarks, key=lambda remark: not remark.left_out):
            found.setdefault((remark.left_out, remark.cause), []).append(remark)
        return found
