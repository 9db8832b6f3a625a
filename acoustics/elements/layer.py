"""One layer of a build-up, and where each of its properties comes from."""

import dataclasses
import math
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator
from pydantic.dataclasses import dataclass

from acoustics.elements.members import frame_mass
from acoustics.language import mark, say
from acoustics.materials import (
    CAVITY,
    KINDS,
    MATERIALS,
    THICKNESS_RANGE_MM,
    Density,
    GenericId,
    Kind,
    LossFactor,
    Material,
    Modulus,
    Origin,
    Stiffness,
    Thickness,
)
from acoustics.schema import CHECKED, Flag, InputError, Name, Number, Whole, dump, parse

Connection = Literal[
    "none",
    "studs",
    "staggered-studs",
    "multilayer-studs",
    "steel-studs",
    "joists",
    "battens",
    "resilient-channels",
    "resilient-clips",
    "hangers",
    "resilient-hangers",
    "pedestals",
]
CONNECTION_NAMES: dict[Connection, str] = {
    "none": mark("Cavity"),
    "studs": mark("Studs"),
    "staggered-studs": mark("Staggered studs"),
    "multilayer-studs": mark("Multilayer studs"),
    "steel-studs": mark("Steel studs"),
    "joists": mark("Joists"),
    "battens": mark("Battens"),
    "resilient-channels": mark("Resilient channels"),
    "resilient-clips": mark("Resilient clips"),
    "hangers": mark("Hangers"),
    "resilient-hangers": mark("Resilient hangers"),
    "pedestals": mark("Pedestals"),
}

PROPERTIES = ("density_kg_m3", "dynamic_stiffness_MN_m3", "youngs_modulus_GPa", "loss_factor")
_SOLID_ONLY = (*PROPERTIES, "mass_kg_m2", "plies", "product")
_CAVITY_ONLY = ("spacing_mm", "fill", "interlayer", "width_mm", "ballast_kg_m2")
USUAL_SPACING_MM = 600.0
# No loose ballast is denser, so more than this does not fit into its cavity.
_DENSEST_BALLAST_KG_M3 = 2500
# Built-in moduli of versions up to 0.2.0, in GPa, which have been raised since.
FORMER_MODULI = (("mineral-wool-board", 0.0009), ("wood-fibre-board", 0.0015))


def _assumed_spacing_mm(connection: Connection) -> float:
    """Timber frames are built at 400 or 600 mm. The closer one insulates worse, so it is the one assumed."""
    return 400.0 if connection in ("studs", "staggered-studs", "joists") else USUAL_SPACING_MM


def _former_product(own: dict[str, Any], spelled_out: dict[str, Any]) -> Material | None:
    """The built-in material as it was when a file inherited from it, so that its values stay assumed ones."""
    given = (own.get("material"), spelled_out.get("youngs_modulus_GPa"))
    if given in FORMER_MODULI and not own.get("product"):
        return dataclasses.replace(MATERIALS[own["material"]], youngs_modulus_GPa=given[1])
    return None


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Layer:
    """A sheet, slab, mat or air space.

    A property is the one stated here, or else that of `product` (the layer's own copy of a
    catalogue entry), or else that of the built-in `material`.
    """

    material: GenericId
    thickness_mm: Thickness
    name: Name = ""
    count: Annotated[Whole, Field(ge=1, le=20)] = 1
    density_kg_m3: Density | None = None
    mass_kg_m2: Annotated[Number, Field(ge=0.001, le=3000)] | None = None
    dynamic_stiffness_MN_m3: Stiffness | None = None
    youngs_modulus_GPa: Modulus | None = None
    loss_factor: LossFactor | None = None
    plies: Annotated[Whole, Field(ge=1, le=15)] | None = None
    product: Material | None = None
    connection: Connection = "none"
    spacing_mm: Annotated[Number, Field(ge=50, le=5000)] | None = None
    fill: "Layer | None" = None
    ventilated: Flag = False
    interlayer: "Layer | None" = None
    bonded: Flag = False  # rigidly joined to the next layer
    width_mm: Annotated[Number, Field(ge=5, le=1000)] | None = None  # of one stud, joist or rib
    glued: Flag = False  # the boards are glued to the ribs
    ballast_kg_m2: Annotated[Number, Field(ge=0, le=1000)] | None = None  # lying loose in the cavity

    @model_validator(mode="before")
    @classmethod
    def _forget_inherited(cls, data: Any) -> Any:
        """Undo `stated`: a value that an export only spelled out goes on following its material."""
        if not isinstance(data, dict) or not isinstance(data.get("inherited"), list):
            return data
        spelled_out = {key: data[key] for key in PROPERTIES if key in data["inherited"] and key in data}
        own = {key: value for key, value in data.items() if key != "inherited" and key not in spelled_out}
        if product := _former_product(own, spelled_out):
            own["product"] = product
        inherited = parse(cls, own).properties()
        return own | {
            key: value
            for key, value in spelled_out.items()
            if not (isinstance(value, int | float) and math.isclose(value, inherited.get(key, math.nan)))
        }

    def __post_init__(self) -> None:
        low, high = THICKNESS_RANGE_MM[self.kind]
        if not low <= self.thickness_mm <= high:
            raise InputError(
                say(
                    "must be from {low:g} to {high:g} mm for {material}",
                    low=low,
                    high=high,
                    material=self.material,
                ),
                "thickness_mm",
            )
        if self.is_cavity:
            self._check_cavity()
        else:
            self._check_solid()

    def _check_cavity(self) -> None:
        for key in _SOLID_ONLY:
            if getattr(self, key) is not None:
                raise InputError(say("does not apply to a cavity; state it on the fill"), key)
        if self.count != 1:
            raise InputError(say("does not apply to a cavity; give its whole depth"), "count")
        if self.fill and self.fill.kind not in ("fill", "resilient"):
            raise InputError(say("must be a cavity fill or an insulation board"), "fill", "material")
        if self.interlayer:
            self._check_interlayer(self.interlayer)
        if self.bonded:
            raise InputError(say("does not apply to a cavity; boards on ribs are “glued”"), "bonded")
        if self.width_mm and self.width_mm >= self.member_spacing_mm:
            raise InputError(
                say("must be less than the spacing of {spacing_mm:g} mm", spacing_mm=self.member_spacing_mm),
                "width_mm",
            )
        if (self.ballast_kg_m2 or 0) > (room := _DENSEST_BALLAST_KG_M3 * self.thickness_mm / 1000):
            raise InputError(
                say("must be at most {room:g} kg/m² to fit into this cavity", room=room), "ballast_kg_m2"
            )

    def _check_interlayer(self, interlayer: "Layer") -> None:
        if self.connection != "multilayer-studs":
            raise InputError(say("applies only to multilayer-studs"), "interlayer")
        if interlayer.kind != "resilient":
            raise InputError(say("must be a resilient material"), "interlayer", "material")
        if interlayer.total_thickness_mm >= self.thickness_mm:
            raise InputError(say("must be thinner than the stud"), "interlayer", "thickness_mm")

    def _check_solid(self) -> None:
        misplaced = [key for key in _CAVITY_ONLY if getattr(self, key) is not None]
        if self.connection != "none":
            misplaced.append("connection")
        misplaced += [flag for flag in ("ventilated", "glued") if getattr(self, flag)]
        if misplaced:
            raise InputError(say("applies only to a cavity"), misplaced[0])
        if self.density_kg_m3 is not None and self.mass_kg_m2 is not None:
            raise InputError(say("give the density or the mass, not both"), "mass_kg_m2")
        if self.mass_kg_m2 is not None and not 1 <= self.density <= 20_000:
            raise InputError(
                say("means a density of {density:.3g} kg/m³ at this thickness", density=self.density),
                "mass_kg_m2",
            )
        if self.product and self.product.generic != self.material:
            raise InputError(
                say(
                    "is a kind of {generic}, not of {material}",
                    generic=self.product.generic,
                    material=self.material,
                ),
                "product",
            )
        if self.product == MATERIALS[self.material]:
            # So that layers which mean the same are equal.
            object.__setattr__(self, "product", None)

    @property
    def kind(self) -> Kind:
        return KINDS[self.material]

    @property
    def is_cavity(self) -> bool:
        return self.material == CAVITY

    @property
    def base(self) -> Material:
        """The material that supplies what the layer does not state. A cavity has none."""
        return self.product or MATERIALS[self.material]

    @property
    def label(self) -> str:
        """Its name, or else that of its material. A cavity goes by what stands in it."""
        if self.name or not self.is_cavity:
            return self.name or say(self.base.name)
        if self.glued and self.connection in ("joists", "studs", "battens"):
            return say("Hollow box")
        if self.connection == "studs" and self.width_mm is None:
            return say("Studs or joists")  # many designs have their floor's joists as `studs`, with no width
        words = say(CONNECTION_NAMES[self.connection])
        if self.connection.endswith("hangers") and self.width_mm is not None:
            return say("{hangers} with battens", hangers=words)
        return words

    @property
    def total_thickness_mm(self) -> float:
        return self.thickness_mm * self.count

    @property
    def member_spacing_mm(self) -> float:
        """The spacing of a cavity's studs or joists: as stated, or else as assumed."""
        return self.spacing_mm or _assumed_spacing_mm(self.connection)

    @property
    def ply_count(self) -> int:
        """The number of plies of a CLT panel: as stated, or else what is usual at its thickness."""
        return self.plies or (3 if self.thickness_mm < 110 else 5 if self.thickness_mm < 210 else 7)

    @property
    def density(self) -> float:
        """The density in kg/m³."""
        if self.mass_kg_m2 is not None:
            return self.mass_kg_m2 * 1000 / self.thickness_mm
        return self.density_kg_m3 or self.base.density_kg_m3

    @property
    def total_mass_kg_m2(self) -> float:
        """The mass of all its sheets, or of a cavity's fill, ballast and members of a stated width."""
        if self.is_cavity:
            frame = frame_mass(
                self.connection, self.thickness_mm, self.width_mm or 0.0, self.member_spacing_mm
            )
            return frame + (self.ballast_kg_m2 or 0.0) + (self.fill.total_mass_kg_m2 if self.fill else 0.0)
        return self.density * self.total_thickness_mm / 1000

    def properties(self) -> dict[str, float]:
        """The value in force for each of `PROPERTIES` that applies, for one sheet."""
        if self.is_cavity:
            return {}
        values = {
            "density_kg_m3": self.density,
            "youngs_modulus_GPa": self.youngs_modulus_GPa or self.base.youngs_modulus_GPa,
            "loss_factor": self.loss_factor or self.base.loss_factor,
        }
        if self.dynamic_stiffness_MN_m3 is not None:
            values["dynamic_stiffness_MN_m3"] = self.dynamic_stiffness_MN_m3
        elif self.kind == "resilient" and self.youngs_modulus_GPa is not None:
            values["dynamic_stiffness_MN_m3"] = self.youngs_modulus_GPa * 1e6 / self.thickness_mm
        elif self.kind == "resilient":
            values["dynamic_stiffness_MN_m3"] = self.base.dynamic_stiffness(self.thickness_mm)
        return values

    def made_of(self, product: Material) -> "Layer":
        """A copy that takes from another product whatever it does not state. Raises `InputError`."""
        return parse(Layer, dump(self) | {"material": product.generic, "product": product})

    def states(self, key: str) -> bool:
        """Whether the layer itself gives this one of `PROPERTIES`."""
        return getattr(self, key) is not None or (key == "density_kg_m3" and self.mass_kg_m2 is not None)

    def origin(self, key: str) -> Origin | Literal["stated"]:
        """How far this one of `PROPERTIES` can be trusted."""
        if self.states(key):
            return "stated"
        if key == "dynamic_stiffness_MN_m3" and self.thickness_mm not in self.base.thicknesses_mm:
            return "assumed"
        return getattr(self.base.origins, key)

    def stated(self) -> dict[str, Any]:
        """As JSON data with every property spelled out; `inherited` lists those of the material."""
        inherited = {key: value for key, value in self.properties().items() if not self.states(key)}
        data = dump(self) | inherited | ({"inherited": list(inherited)} if inherited else {})
        return data | {key: inner.stated() for key in ("fill", "interlayer") if (inner := getattr(self, key))}
