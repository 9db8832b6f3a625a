"""What façades and their rules both speak of: descriptors, and the noise outdoors."""

from typing import Literal

from pydantic.dataclasses import dataclass

from acoustics.language import mark
from acoustics.schema import CHECKED, Flag, Level

FacadeDescriptor = Literal["R'res,w", "R'res,w + Ctr", "D2m,nT,w", "D2m,nT,w + Ctr"]

Period = Literal["day", "night", "den", "whole_day", "max"]
# For each, its symbol and what to ask for.
PERIODS: dict[Period, tuple[str, str]] = {
    "day": ("Lday", mark("level by day")),
    "night": ("Lnight", mark("level by night")),
    "den": ("Lden", mark("day-evening-night level")),
    "whole_day": ("LAeq,24h", mark("level over 24 hours")),
    "max": ("LAmax", mark("maximum level")),
}
Source = Literal["road", "rail", "aircraft"]
Circumstance = Literal["road", "rail", "aircraft", "far", "courtyard", "no_classed_route", "sensitive_zone"]
CIRCUMSTANCES: dict[Circumstance, str] = {
    "road": mark("road traffic dominates"),
    "rail": mark("rail traffic dominates"),
    "aircraft": mark("aircraft dominate"),
    "far": mark("it faces away from the noise"),
    "courtyard": mark("it faces a closed courtyard"),
    "no_classed_route": mark("no classed road or railway is near"),
    "sensitive_zone": mark("the site is in a sensitive zone"),
}


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Noise:
    """Free-field A-weighted levels. `side` is for levels that were taken on the building's noisy side."""

    day_dB: Level | None = None
    night_dB: Level | None = None
    den_dB: Level | None = None
    whole_day_dB: Level | None = None
    max_dB: Level | None = None
    source: Source | None = None
    side: Literal["far", "courtyard"] | None = None
    no_classed_route: Flag = False
    sensitive_zone: Flag = False

    def level(self, period: Period) -> float | None:
        level: float | None = getattr(self, f"{period}_dB")
        return level

    def holds(self, circumstance: Circumstance | None) -> bool:
        return circumstance is not None and (
            circumstance in (self.source, self.side) or getattr(self, circumstance, False)
        )
