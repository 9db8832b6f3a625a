"""What a rule asks of a façade."""

from pydantic.dataclasses import dataclass

from acoustics.schema import CHECKED, Key, Level


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class FacadeLimit:
    descriptor: Key
    limit_dB: Level
