"""Rooms, pairs of rooms and their flanks, as the design file gives them."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator
from pydantic.dataclasses import dataclass

from acoustics.building.opening import MAX_OPENINGS, Area, Opening
from acoustics.language import say
from acoustics.schema import CHECKED, Flag, InputError, Key, Name, Number, Spectrum, shown
from acoustics.uses import COMMON, DOMESTIC, RoomUse

MAX_FLANKS = 24
# Sizes beyond these are taken for slips of the keyboard. All are assumed; a pitched roof adds up to a half.
_MOST_VOLUME_PER_BOX = 1.5
_LARGEST_IN_A_DWELLING_M = {"length_m": 25, "width_m": 25, "height_m": 8}

Length = Annotated[Number, Field(ge=0.1, le=200)]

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
        raise InputError(
            say("must be a number from -30 to 150 dB or a spectrum, not {given}", given=shown(given))
        )
    return float(given)


NumberOrSpectrum = Annotated[
    float | Spectrum,
    PlainValidator(_number_or_spectrum, json_schema_input_type=float | Spectrum),
    PlainSerializer(lambda value: value.mapping() if isinstance(value, Spectrum) else value),
]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Room:
    """Rooms with the same `dwelling` are one dwelling. A room without one is a dwelling of its own.

    `perimeter_m` is for one that is no rectangle. Nothing passes on a room that is `guessed`.
    """

    name: Name = ""
    use: RoomUse = "living"
    dwelling: Name = ""
    length_m: Length
    width_m: Length
    height_m: Length
    volume_m3: Annotated[Number, Field(ge=1, le=1_000_000)] | None = None
    perimeter_m: Annotated[Number, Field(ge=0.3, le=40_000)] | None = None
    guessed: Flag = False

    @property
    def floor_area(self) -> float:
        return self.length_m * self.width_m

    @property
    def edge_m(self) -> float:
        return max(self.perimeter_m or 0, 2 * (self.length_m + self.width_m))

    @property
    def volume(self) -> float:
        return self.volume_m3 or self.floor_area * self.height_m

    @property
    def is_common(self) -> bool:
        """Whether it belongs to no dwelling."""
        return self.use in COMMON and not self.dwelling.strip()

    @property
    def unlikely_sizes(self) -> dict[str, str]:
        """By field, why a size is too large to believe. That flatters DnT, so nothing passes on it."""
        found = {
            field: say(
                "{size:g} m is more than a room of a dwelling has: at most {most} m",
                size=getattr(self, field),
                most=most,
            )
            for field, most in _LARGEST_IN_A_DWELLING_M.items()
            if self.use in DOMESTIC and getattr(self, field) > most
        }
        if self.volume > _MOST_VOLUME_PER_BOX * (box := self.floor_area * self.height_m):
            found["volume_m3"] = say(
                "{volume:g} m³ does not fit a room whose sides give {box:.4g} m³", volume=self.volume, box=box
            )
        return found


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
    `offset_m` is how far that room reaches past; a little leaves the flank nearly in line.
    `jointed` says that a separating floor is cut over this wall, so that a cross counts as a T.
    `receiver_flip` is `flip` for the receiving room, where that differs.
    `Dnf_dB` is a laboratory's Dn,f for the path Ff, measured on a junction `Dnf_length_m` long.
    A `guessed` build-up has not been confirmed by the user, and nothing passes on it.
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
    receiver_flip: Flag | None = None
    runs_on: RunsOn | None = None
    offset_m: Annotated[Number, Field(ge=0, le=200)] | None = None
    jointed: Flag = False
    K_dB: JunctionValues | None = None
    Dnf_dB: NumberOrSpectrum | None = None
    Dnf_length_m: Length | None = None
    guessed: Flag = False

    def __post_init__(self) -> None:
        if self.length_m is None and self.along is None:
            raise InputError(say("is required"), "length_m")

    @property
    def effective_receiver_buildup(self) -> str:
        """The id of its build-up in the receiving room."""
        return self.receiver_buildup or self.buildup

    @property
    def effective_junction(self) -> Shape:
        """The shape whose Kij holds."""
        return "T" if self.jointed else self.junction


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Conditions:
    """Circumstances of a pair for which some rules have limits of their own."""

    lowest_storey: Flag = False
    lift: Flag = False
    restaurant: Flag = False
    loud: Flag = False
    late: Flag = False


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Pair:
    """Two rooms and what lies between them. Sizes that are left out follow the rooms.

    Side by side, the rooms meet along their `shared_wall`, over `overlap_length_m` of it. `openings`
    are the doors in that wall, and part of its area. `stated_Lnw` is an L'n,w from a test or a specialist,
    for impact sound that is not modelled: from a stair's flights, or up from the room below. `stated_CI` is
    its adaptation term, over the range that the rule uses.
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
    openings: Annotated[tuple[Opening, ...], Field(max_length=MAX_OPENINGS)] = ()
    conditions: Conditions = Conditions()
    stated_Lnw: Annotated[Number, Field(ge=20, le=100)] | None = None
    stated_CI: Annotated[Number, Field(ge=-20, le=30)] | None = None
