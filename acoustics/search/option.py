"""One option of a search."""

from dataclasses import dataclass

from acoustics.building.rooms import Pair, RunsOn
from acoustics.design.design import Design


@dataclass(frozen=True)
class ChangedPart:
    """What changes in one place, and what to draw: a `buildup`, a pair's flank as it will be, or openings."""

    title: str
    changes: tuple[str, ...]
    buildup: str | None = None
    junction: tuple[Pair, int, RunsOn] | None = None
    openings: str = ""  # "doors", "windows" or "vents"


@dataclass(frozen=True, eq=False)
class Option:
    """Thickness and mass are the sums of what is added to each build-up that changes."""

    labels: tuple[str, ...]
    changes: tuple[str, ...]
    design: Design
    changed_buildups: tuple[str, ...]
    thickness_mm: float
    mass_kg_m2: float
    surplus_dB: float
    far_outside: bool
    doubts: tuple[str, ...] = ()  # why a test may be worse than its prediction
    parts: tuple[ChangedPart, ...] = ()
