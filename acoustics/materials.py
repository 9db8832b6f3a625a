"""Materials: the built-in generic ones, and products that behave like one of them.

The built-in values are typical ones and all count as assumed. For a resilient material the
modulus is the dynamic one, so that s' = E / thickness wherever no s' is declared.
"""

import csv
from importlib.resources import files
from typing import Annotated, Literal, cast

from pydantic import AfterValidator, Field
from pydantic.dataclasses import dataclass

from acoustics.language import mark, say
from acoustics.schema import CHECKED, InputError, Key, Name, Number, Text, unknown

Kind = Literal["structure", "board", "screed", "ballast", "resilient", "fill", "covering", "cavity"]
Origin = Literal["measured", "declared", "assumed"]

CAVITY = "cavity"

# Thinner or thicker than this is a slip of the unit or the keyboard.
THICKNESS_RANGE_MM: dict[Kind, tuple[float, float]] = {
    "structure": (10, 1000),
    "board": (0.1, 300),
    "screed": (1, 500),
    "ballast": (1, 1000),
    "resilient": (0.2, 1000),
    "fill": (1, 2000),
    "covering": (0.05, 200),
    "cavity": (1, 3000),
}

_ROWS = list(csv.DictReader((files("acoustics") / "data/materials.csv").read_text("utf-8").splitlines()))
KINDS: dict[str, Kind] = {row["id"]: cast(Kind, row["kind"]) for row in _ROWS} | {CAVITY: "cavity"}


def _built_in(name: str) -> str:
    if name not in KINDS:
        raise InputError(unknown(mark("material"), name, KINDS))
    return name


GenericId = Annotated[Key, AfterValidator(_built_in)]
Thickness = Annotated[Number, Field(gt=0)]
Density = Annotated[Number, Field(ge=1, le=20_000)]
Modulus = Annotated[Number, Field(ge=1e-6, le=500)]
LossFactor = Annotated[Number, Field(ge=0.0001, le=1)]
Stiffness = Annotated[Number, Field(ge=0.05, le=100_000)]


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Origins:
    """Whether each value of a material was measured, declared by its maker, or assumed."""

    density_kg_m3: Origin = "assumed"
    youngs_modulus_GPa: Origin = "assumed"
    loss_factor: Origin = "assumed"
    dynamic_stiffness_MN_m3: Origin = "assumed"


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Material:
    """A catalogue entry. `generic` is the built-in material whose kind and behaviour it shares."""

    id: Key
    name: Name
    generic: GenericId
    density_kg_m3: Density
    youngs_modulus_GPa: Modulus
    loss_factor: LossFactor
    thicknesses_mm: Annotated[tuple[Thickness, ...], Field(max_length=50)] = ()
    # Either none, or one s' for each of the thicknesses.
    dynamic_stiffnesses_MN_m3: Annotated[tuple[Stiffness, ...], Field(max_length=50)] = ()
    origins: Origins = Origins()
    maker: Name = ""
    source: Text = ""

    def __post_init__(self) -> None:
        if self.generic == CAVITY:
            raise InputError(say("a cavity is an air space, not a product"), "generic")
        if len(self.dynamic_stiffnesses_MN_m3) not in (0, len(self.thicknesses_mm)):
            raise InputError(say("needs one value for each thickness"), "dynamic_stiffnesses_MN_m3")

    @property
    def kind(self) -> Kind:
        return KINDS[self.generic]

    def dynamic_stiffness(self, thickness_mm: float) -> float:
        """s' in MN/m³: the value given for the nearest thickness, scaled to this one, or else E / t."""
        if not self.dynamic_stiffnesses_MN_m3:
            return self.youngs_modulus_GPa * 1e6 / thickness_mm
        given = zip(self.thicknesses_mm, self.dynamic_stiffnesses_MN_m3, strict=True)
        nearest, stiffness = min(given, key=lambda entry: abs(entry[0] - thickness_mm))
        return stiffness * nearest / thickness_mm


MATERIALS: dict[str, Material] = {
    row["id"]: Material(
        id=row["id"],
        name=row["name"],
        generic=row["id"],
        density_kg_m3=float(row["density_kg_m3"]),
        youngs_modulus_GPa=float(row["youngs_modulus_GPa"]),
        loss_factor=float(row["loss_factor"]),
        thicknesses_mm=tuple(map(float, row["thicknesses_mm"].split())),
    )
    for row in _ROWS
}
