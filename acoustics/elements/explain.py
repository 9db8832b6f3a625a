"""What shapes a build-up's curves: marks for the chart, and notes in plain words."""

from dataclasses import dataclass
from typing import Literal

from acoustics.bands import BANDS
from acoustics.elements.buildup import Buildup
from acoustics.elements.chain import Chain
from acoustics.elements.constants import FITTED
from acoustics.elements.gap import resonance_frequency
from acoustics.elements.parts import part_of, sort_of
from acoustics.elements.stack import plan_of


@dataclass(frozen=True)
class Mark:
    """A place on the frequency axis. A resonance has `low_Hz` equal to `high_Hz`."""

    label: str
    low_Hz: float
    high_Hz: float
    kind: Literal["resonance", "coincidence"]


def chain_of(buildup: Buildup) -> Chain:
    return Chain(plan_of(tuple(map(sort_of, buildup.layers))), list(map(part_of, buildup.layers)), FITTED)


def marks_of(buildup: Buildup) -> tuple[Mark, ...]:
    if not buildup.layers:
        return ()
    chain = chain_of(buildup)
    leaf = chain.leaves[chain.plan.first]
    marks = [Mark("Coincidence", round(leaf.lower_critical_Hz), round(leaf.upper_critical_Hz), "coincidence")]
    for number, gap in chain.gaps.items():
        at = round(
            resonance_frequency(gap.stiffness, chain.leaves[number - 1].mass, chain.leaves[number].mass)
        )
        marks.append(Mark("Resonance", at, at, "resonance"))
    return tuple(mark for mark in marks if mark.high_Hz >= BANDS[0] and mark.low_Hz <= BANDS[-1])


def notes_of(buildup: Buildup) -> tuple[str, ...]:
    return tuple(
        f"{mark.label} at {mark.low_Hz:g} Hz lowers the insulation there." for mark in marks_of(buildup)
    )
