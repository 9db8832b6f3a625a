"""A layer as the model sees it: a `Sort` that decides the formulas, and a `Part` that feeds them.

A part's numbers are floats for one build-up and columns of shape (n, 1) for a batch, so that the
same formulas serve both.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from acoustics.elements.arithmetic import Value, least
from acoustics.elements.layer import USUAL_SPACING_MM, Connection, Layer
from acoustics.elements.members import frame_mass
from acoustics.elements.traits import TRAITS

AIR_IMPEDANCE = 413.0  # Pa s/m
SPEED_OF_SOUND = 343.0  # m/s

TIMBER = frozenset(name for name, traits in TRAITS.items() if traits.form == "panel")
WET = frozenset(name for name, traits in TRAITS.items() if traits.form == "slab" and not traits.open_joints)
FIBROUS = frozenset(name for name, traits in TRAITS.items() if traits.open_pores)
_RIBS = ("joists", "studs", "battens")
DEFAULT_SPACING_MM = USUAL_SPACING_MM
DEFAULT_INTERLAYER = Layer(material="composite-foam", thickness_mm=20)


class Sort(NamedTuple):
    """Everything about a layer that is not a number."""

    material: str
    connection: Connection
    ventilated: bool
    bonded: bool = False
    glued: bool = False


class Part(NamedTuple):
    """A layer's numbers, in SI units and for all its sheets together. Zero where one does not apply."""

    thickness: Value
    mass: Value
    modulus: Value = 0.0
    loss_factor: Value = 0.0
    compliance: Value = 0.0  # 1/s' of a resilient layer, or of a stud's interlayer
    plies: Value = 0.0
    spacing: Value = 0.0
    fibre_thickness: Value = 0.0  # of whatever absorbs sound
    frame_mass: Value = 0.0  # of a cavity's studs or joists; its `mass` is that of its fill
    ballast: Value = 0.0  # the mass that lies loose in a cavity


Layers = Sequence[tuple[Sort, Part]]


def sort_of(layer: Layer) -> Sort:
    glued = layer.glued and layer.connection in _RIBS
    return Sort(layer.material, layer.connection, layer.ventilated, layer.bonded, glued)


def part_of(layer: Layer, varied: Mapping[str, Value] | None = None) -> Part:
    """The numbers of a layer. `varied` replaces fields of the layer by columns, in the layer's units."""
    given = vars(layer) | dict(varied) if varied else vars(layer)
    if layer.is_cavity:
        return _cavity(layer, given, varied or {})
    base, sheet_mm, count = layer.base, given["thickness_mm"], layer.count
    thickness = sheet_mm * count / 1000
    if given["mass_kg_m2"] is not None and not (varied and "density_kg_m3" in varied):
        mass = given["mass_kg_m2"] * count
    else:
        mass = _stated(given["density_kg_m3"], base.density_kg_m3) * thickness
    modulus = _stated(given["youngs_modulus_GPa"], base.youngs_modulus_GPa) * 1e9
    if given["dynamic_stiffness_MN_m3"] is not None:
        compliance = count / (given["dynamic_stiffness_MN_m3"] * 1e6)
    elif base.dynamic_stiffnesses_MN_m3 and given["youngs_modulus_GPa"] is None:
        lookup = np.vectorize(base.dynamic_stiffness) if varied else base.dynamic_stiffness
        compliance = count / (lookup(sheet_mm) * 1e6)
    else:
        compliance = thickness / modulus
    loss_factor = _stated(given["loss_factor"], base.loss_factor)
    fibre = thickness if layer.material in FIBROUS else 0.0
    return Part(thickness, mass, modulus, loss_factor, compliance, float(layer.plies or 0), 0.0, fibre)


def _stated(value: Value, default: float) -> Value:
    return default if value is None else value


def _cavity(layer: Layer, given: Mapping[str, Value], varied: Mapping[str, Value]) -> Part:
    depth = given["thickness_mm"] / 1000
    mass = fibre = compliance = frame = 0.0
    if layer.fill:
        inner = {key.removeprefix("fill."): varied[key] for key in varied if key.startswith("fill.")}
        fill = part_of(layer.fill, inner)
        mass, fibre = fill.mass, fill.fibre_thickness
        # A fill that fits into every cavity of a batch stays one number, and is worked out once.
        if not varied or np.any(fibre > depth):
            fibre = least(fibre, depth)
    if layer.connection == "multilayer-studs":
        compliance = part_of(layer.interlayer or DEFAULT_INTERLAYER).compliance
    spacing_mm = _stated(given["spacing_mm"], layer.member_spacing_mm)
    if given["width_mm"] is not None:
        frame = frame_mass(layer.connection, given["thickness_mm"], given["width_mm"], spacing_mm)
    ballast = _stated(given["ballast_kg_m2"], 0.0)
    return Part(depth, mass, 0.0, 0.0, compliance, 0.0, spacing_mm / 1000, fibre, frame, ballast)
