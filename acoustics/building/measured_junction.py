"""A junction's measured Kij under a name, as a catalogue keeps it."""

from pydantic.dataclasses import dataclass

from acoustics.building.rooms import JunctionValues
from acoustics.language import say
from acoustics.schema import CHECKED, InputError, Name, Text


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class MeasuredJunction:
    name: Name
    K_dB: JunctionValues
    source: Text

    def __post_init__(self) -> None:
        if self.K_dB == JunctionValues():
            raise InputError(say("give at least one of Ff, Fd and Df"), "K_dB")
