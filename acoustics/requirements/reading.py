"""How a rule wants its limits to be read."""

from typing import Annotated

import numpy as np
from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.bands import Array
from acoustics.language import say
from acoustics.schema import CHECKED, Flag, Number

Allowance = Annotated[Number, Field(ge=0, le=20)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class VolumeStep:
    from_m3: Annotated[Number, Field(gt=0)]
    stricter_dB: Allowance


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Reading:
    """What a prediction must keep in hand takes the place of a smaller margin.

    Below `small_area_m2` of separating area, Dn,w takes the place of R'w. `volume_steps` make the limits
    stricter for a large receiving room.
    """

    airborne_in_hand_dB: Allowance = 0.0
    impact_in_hand_dB: Allowance = 0.0
    door_in_hand_dB: Allowance = 0.0
    negative_impact_terms_count: Flag = True
    soft_coverings_count: Flag = True
    small_area_m2: Annotated[Number, Field(ge=0, le=100)] = 0.0
    volume_steps: Annotated[tuple[VolumeStep, ...], Field(max_length=20)] = ()

    def stricter_dB(self, volume_m3: float) -> float:
        """What the limits rise by for a receiving room of this volume."""
        return float(self.stricter_by_volume(np.asarray(volume_m3)))

    def stricter_by_volume(self, volumes_m3: Array) -> Array | float:
        """`stricter_dB` for many rooms."""
        stricter: Array | float = 0.0
        for step in self.volume_steps:
            stricter = np.maximum(stricter, np.where(volumes_m3 >= step.from_m3, step.stricter_dB, 0))
        return stricter

    @property
    def sentences(self) -> list[str]:
        in_hand = {
            say("airborne sound"): self.airborne_in_hand_dB,
            say("impact sound"): self.impact_in_hand_dB,
            say("a door"): self.door_in_hand_dB,
        }
        kept = ", ".join(
            say("{value:g} dB for {what}", value=value, what=what) for what, value in in_hand.items() if value
        )
        steps = ", ".join(
            say("{stricter_dB:g} dB from {from_m3:g} m³", stricter_dB=step.stricter_dB, from_m3=step.from_m3)
            for step in self.volume_steps
        )
        said = {
            say("A prediction must keep in hand: {kept}.", kept=kept): kept,
            say("A negative impact term counts as zero."): not self.negative_impact_terms_count,
            say("Soft and loose-laid floor coverings do not count."): not self.soft_coverings_count,
            say(
                "A separating area under {small_area_m2:g} m² is judged by Dn,w.",
                small_area_m2=self.small_area_m2,
            ): self.small_area_m2,
            say("The limits are stricter for a large receiving room: by {steps}.", steps=steps): steps,
        }
        return [sentence for sentence, holds in said.items() if holds]
