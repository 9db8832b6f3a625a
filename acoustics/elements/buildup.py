"""A build-up: a stack of layers, with whatever was measured on it."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, PlainValidator
from pydantic.dataclasses import dataclass

from acoustics.elements.layer import Layer
from acoustics.language import say
from acoustics.schema import CHECKED, Flag, InputError, Key, Level, Name, Number, Spectrum, Text

Use = Literal["wall", "external-wall", "floor", "roof"]

MAX_LAYERS = 40
Layers = Annotated[tuple[Layer, ...], Field(max_length=MAX_LAYERS)]
_IsoOrAstm = Annotated[
    Spectrum,
    PlainValidator(lambda given: Spectrum.of(given, or_astm=True), json_schema_input_type=Spectrum),
    PlainSerializer(Spectrum.mapping),
]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Measured:
    """Spectra that replace the prediction, or data-sheet numbers to which it is shifted.

    `layers` are the layers that were tested, where the build-up has been changed since. The result
    is then the measurement plus the predicted effect of the change, and counts as predicted.
    `bare` says that a build-up without layers is one bare leaf, with no lining on either side.
    """

    R: Spectrum | None = None
    Ln: Spectrum | None = None
    Rw: Level | None = None
    Lnw: Level | None = None
    source: Text = ""
    layers: Layers = ()
    bare: Flag = False


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class StudTest:
    """The velocity level difference across a stud wall, for the methods of Desarnaulds and Fecelier.

    `Dv` alone serves the direct method. The indirect one also needs a wall with plain studs:
    its `reference_Dv` and its laboratory `reference_R`.
    """

    Dv: Spectrum | None = None
    reference_Dv: Spectrum | None = None
    reference_R: Spectrum | None = None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Reference:
    """What a test found. It serves validation and the library; prediction never reads it.

    `R` may cover 125 to 4000 Hz, as an ASTM test does, in place of 100 to 3150 Hz.
    """

    ratings: dict[Key, Number | None] = Field(default_factory=dict)
    R: _IsoOrAstm | None = None
    Ln: Spectrum | None = None
    family: Name = ""
    group: Name = ""
    kind: Name = "measured"
    setting: Literal["laboratory", "field"] = "laboratory"
    source: Text = ""
    note: Text = ""
    lower_bound: tuple[Key, ...] = ()
    doubtful: tuple[Key, ...] = ()

    def __hash__(self) -> int:
        return hash((self.family, self.group, self.source))


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Buildup:
    """A wall, floor or roof. Its layers run from outside or top to inside or bottom.

    Nothing passes on one that is `guessed`, as an import's is until the user has confirmed it.
    """

    name: Name = ""
    use: Use
    layers: Layers = ()
    measured: Measured | None = None
    stud_test: StudTest | None = None
    reference: Reference | None = None
    guessed: Flag = False

    def __post_init__(self) -> None:
        if not self.layers and not (self.measured and self.measured.R):
            raise InputError(say("a build-up needs at least one layer, or a measured R spectrum"), "layers")
        for path, layers in ((("layers",), self.layers), (("measured", "layers"), self.tested_layers)):
            if layers and all(layer.kind in ("cavity", "fill") for layer in layers):
                raise InputError(say("a build-up needs at least one solid layer"), *path)

    @property
    def tested_layers(self) -> tuple[Layer, ...]:
        """The layers to which `measured` belongs."""
        return self.measured.layers if self.measured and self.measured.layers else self.layers

    def with_layers(self, layers: tuple[Layer, ...]) -> "Buildup":
        """A copy with other layers, which no longer counts as measured or tested.

        A measurement stays as the anchor of the prediction, if it is known which layers it was made on.
        """
        if layers == self.layers:
            return self
        measured, tested = None, self.tested_layers
        if self.measured and tested:
            measured = replace(self.measured, layers=() if layers == tested else tested)
        return replace(self, layers=layers, measured=measured, reference=None)

    @property
    def horizontal(self) -> bool:
        """Whether it is a floor or roof, and so has an impact sound level."""
        return self.use in ("floor", "roof")

    @property
    def thickness_mm(self) -> float:
        return sum(layer.total_thickness_mm for layer in self.layers)

    @property
    def mass_kg_m2(self) -> float:
        return sum(layer.total_mass_kg_m2 for layer in self.layers)
