"""Rooms, pairs of rooms and their flanks, as the design file gives them."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator
from pydantic.dataclasses import dataclass

from acoustics.schema import CHECKED, Flag, InputError, Key, Name, Number, Spectrum, shown

MAX_FLANKS = 24

Length = Annotated[Number, Field(ge=0.1, le=200)]
Area = Annotated[Number, Field(ge=0.01, le=40_000)]

Arrangement = Literal["stacked", "side-by-side"]
Position = Literal["wall", "floor", "ceiling"]
Shape = Literal["T", "X"]
Through = Literal["separating", "flank", "none"]
Bearing = Literal["none", "above", "below", "both"]
RunsOn = Literal["neither", "source", "receiver"]


def _number_or_spectrum(given: Any) -> float | Spectrum:
    if isinstance(given, dict | Spectrum):
        return Spectrum.of(given)
    if isinstance(given, bool) or not isinstance(given, int | float) or not -30 <= given <= 150:
        raise InputError(f"must be a number from -30 to 150 dB or a spectrum, not {shown(given)}")
    return float(given)


NumberOrSpectrum = Annotated[
    float | Spectrum,
    PlainValidator(_number_or_spectrum, json_schema_input_type=float | Spectrum),
    PlainSerializer(lambda value: value.mapping() if isinstance(value, Spectrum) else value),
]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Room:
    name: Name = ""
    length_m: Length
    width_m: Length
    height_m: Length
    volume_m3: Annotated[Number, Field(ge=1, le=1_000_000)] | None = None

    @property
    def floor_area(self) -> float:
        return self.length_m * self.width_m

    @property
    def volume(self) -> float:
        return self.volume_m3 or self.floor_area * self.height_m


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class JunctionValues:
    """Kij by path, in place of the junction table's."""

    Ff: NumberOrSpectrum | None = None
    Fd: NumberOrSpectrum | None = None
    Df: NumberOrSpectrum | None = None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Flank:
    """An element that meets the separating one. Without `length_m`, `along` takes it from the rooms.

    `runs_on` names a room that reaches past this junction. The flank then bounds only the other room,
    and the separating element itself carries on in its place. With `along`, it follows the rooms too.
    `Dnf_dB` is a laboratory's Dn,f for the path Ff, measured on a junction `Dnf_length_m` long.
    """

    name: Name = ""
    buildup: Key
    receiver_buildup: Key | None = None
    length_m: Length | None = None
    along: Literal["length", "width", "height"] | None = None
    position: Position = "wall"
    junction: Shape = "T"
    through: Through | None = None
    bearing: Bearing = "none"
    flip: Flag = False
    runs_on: RunsOn | None = None
    K_dB: JunctionValues | None = None
    Dnf_dB: NumberOrSpectrum | None = None
    Dnf_length_m: Length | None = None

    def __post_init__(self) -> None:
        if self.length_m is None and self.along is None:
            raise InputError("is required", "length_m")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Pair:
    """Two rooms and what lies between them. Sizes that are left out follow the rooms.

    Side by side, the rooms meet along their `shared_wall`, over `overlap_length_m` of it.
    """

    name: Name = ""
    source: Key
    receiver: Key
    arrangement: Arrangement
    separating: Key
    area_m2: Area | None = None
    shared_wall: Literal["length", "width"] = "length"
    overlap_length_m: Length | None = None
    overlap_width_m: Length | None = None
    same_dwelling: Flag = False
    in_situ_correction: Flag = False
    flanks: Annotated[tuple[Flank, ...], Field(max_length=MAX_FLANKS)] = ()
