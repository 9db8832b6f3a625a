"""Every fitted constant of the model, with its unit, its physical prior and what it stands for.

`scripts/calibrate.py` fits them to laboratory results and writes ``data/calibration.json``. A fit
pays for leaving the prior: moving a constant by its `spread` (a factor) costs as much as missing
one test by its expected error. So a constant on which the tests are silent stays at its prior.
"""

import json
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any


def _constant(prior: float, spread: float, unit: str, note: str) -> Any:
    return field(default=prior, metadata={"spread": spread, "unit": unit, "note": note})


@dataclass(frozen=True, slots=True)
class Constants:
    """The defaults are the priors."""

    # Leaves
    timber_shear: float = _constant(0.45, 1.3, "1", "(speed of sound / shear wave speed)² in solid timber")
    coincidence_onset: float = _constant(1.05, 1.12, "1", "middle of the rise to coincidence, over fc")
    slab_radiation: float = _constant(2.0, 1.5, "1", "what concrete and masonry add to Cremer's law")
    slab_reach: float = _constant(8.0, 2.0, "1", "multiple of fc at which half of that is left")
    rib_radiation: float = _constant(3.0, 2.0, "1", "what joists add to the transmission of a thin deck")
    # Damping of leaves
    mounting_loss: float = _constant(0.25, 1.6, "√Hz", "loss factor × √f from a light leaf's edges")
    timber_edge_share: float = _constant(0.7, 1.6, "1", "edge loss of a timber leaf over that of masonry")
    contact_loss: float = _constant(0.02, 1.8, "1", "loss factor from friction between unlike layers")
    ballast_damping: float = _constant(5.0, 2.0, "1", "at 5, pure ballast has its own loss factor")
    paving_loss: float = _constant(0.08, 2.0, "1", "loss factor from the joints of loose paving")
    bedding_loss: float = _constant(0.06, 1.8, "1", "loss factor that a resilient bed gives the leaf on it")
    joist_loss: float = _constant(0.03, 2.0, "1", "loss factor that joists give the deck on them")
    # Cavities
    air_stiffness: float = _constant(1.1, 1.25, "1", "stiffness of the air over that at normal incidence")
    empty_loss: float = _constant(0.4, 1.4, "1", "loss factor of the resonance of an empty cavity")
    filled_loss: float = _constant(0.5, 1.4, "1", "loss factor of the resonance of a filled cavity")
    empty_coupling: float = _constant(12.0, 1.6, "ρc", "wave impedance of an empty 100 mm cavity at 500 Hz")
    filled_coupling: float = _constant(1.2, 1.5, "ρc", "wave impedance of a filled cavity")
    grazing_coupling: float = _constant(4.0, 2.0, "1", "power of grazing waves over that of the air spring")
    fill_attenuation: float = _constant(4.0, 1.5, "Np/m", "decay in 30 kg/m³ fibre at 500 Hz")
    cladding_leak: float = _constant(0.5, 1.4, "1", "share of the sound that passes round a light cladding")
    tile_leak: float = _constant(0.08, 1.6, "1", "the same round tiles or another heavy cladding")
    joint_contact: float = _constant(0.5, 1.5, "1", "share of its s' that a board has, loose in a joint")
    # Connections: each isolation lowers the path by 20 lg of its value, against a rigid line
    stud_isolation: float = _constant(0.5, 2.0, "1", "screwed timber; below 1, as the boards also resonate")
    batten_isolation: float = _constant(1.3, 1.4, "1", "battens and pedestals, over studs")
    screw_isolation: float = _constant(1.0, 1.4, "1", "battens screwed through insulation, over studs")
    steel_isolation: float = _constant(4.0, 1.6, "1", "thin steel studs, at 500 Hz")
    staggered_isolation: float = _constant(6.0, 1.6, "1", "staggered studs on shared plates, at 500 Hz")
    resilient_isolation: float = _constant(10.0, 1.5, "1", "resilient channels, at 500 Hz")
    hanger_isolation: float = _constant(12.0, 1.5, "1", "resilient hangers under a floor, at 500 Hz")
    lining_share: float = _constant(0.4, 2.0, "1", "share of these two that is left in a wall's lining")
    isolation_slope: float = _constant(0.3, 1.6, "1", "exponent of these four isolations with frequency")
    edge_isolation: float = _constant(14.0, 1.6, "1", "the edges of a free or floating leaf, at 500 Hz")
    anchor_isolation: float = _constant(8.0, 1.8, "1", "anchors through insulation boards, at 500 Hz")
    edge_slope: float = _constant(0.25, 1.6, "1", "exponent of these two isolations with frequency")
    # Studs, joists and battens
    stud_impedance: float = _constant(3.0, 2.0, "1", "their impedance at 500 Hz over that of their mass")
    rigid_slope: float = _constant(1.0, 1.5, "1", "exponent of that with frequency")
    depth_exponent: float = _constant(0.75, 1.6, "1", "exponent of that with their depth")
    stud_limit: float = _constant(15.0, 2.0, "1", "the most isolation that their impedance can add")
    frame_mass_share: float = _constant(0.4, 1.5, "1", "share of their mass that moves with the boards")
    fixing_stiffness: float = _constant(
        1.0, 1.6, "1", "stiffness of connections over that in `bridge.FIXINGS`"
    )
    span_stiffness: float = _constant(300.0, 1.5, "1", "k b⁴/B of a board on them: 97 hinged, 500 clamped")
    span_loss: float = _constant(0.2, 1.6, "1", "loss factor of a board's resonance between them")
    deck_span_loss: float = _constant(1.6, 1.3, "1", "what a heavy deck on joists adds to that")
    stud_loss: float = _constant(0.12, 1.6, "1", "the same between the timber studs of a wall")
    # Resilient layers
    layer_stiffness: float = _constant(1.0, 1.3, "1", "stiffness under a wet screed over s'")
    dry_stiffness: float = _constant(1.0, 1.5, "1", "the same under a dry floating layer")
    load_exponent: float = _constant(0.7, 1.5, "1", "exponent of a mat's stiffening under load")
    laid_stiffness: float = _constant(0.5, 1.8, "1", "stiffness of unloaded boards on a roof over s'")
    board_load: float = _constant(1.0, 2.0, "1", "their further stiffening under about 50 kg/m²")
    layer_loss: float = _constant(0.5, 1.4, "1", "loss factor of the resonance, beyond the material's own")
    dry_loss: float = _constant(0.5, 1.5, "1", "the same under a dry floating layer")
    board_loss: float = _constant(0.3, 1.5, "1", "the same for anchored insulation boards")
    layer_coupling: float = _constant(1.0, 1.6, "1", "a layer's wave impedance over √(s' m')")
    layer_attenuation: float = _constant(1.0, 1.8, "1", "decay of waves across it, over exp(−η k d)")
    layer_mass_share: float = _constant(0.33, 1.3, "1", "share of its mass that moves with each leaf")
    glued_mass_share: float = _constant(
        0.1, 1.5, "1", "the same in a wall, where Dolezal and Kumer found little"
    )
    floating_spread: float = _constant(1.0, 1.6, "1", "f0 over where the gain bends away from 40 lg f")
    spread_slope: float = _constant(1.0, 1.35, "1", "at 1 the gain above it is 30 lg f, at 2 it is 20 lg f")
    # Whole build-ups
    second_lining_loss: float = _constant(0.3, 1.6, "1", "share of each lesser gain that is lost")
    laboratory_limit: float = _constant(86.0, 1.03, "dB", "R of a laboratory's own flanking at 500 Hz")
    # Impact
    timber_contact_Hz: float = _constant(1300.0, 1.25, "Hz", "where the hammer's force falls off on softwood")
    hardness_exponent: float = _constant(1.2, 1.25, "1", "exponent of that with the surface's density")
    soft_contact: float = _constant(0.012, 1.8, "m²", "the hammer's 7 cm², enlarged as a covering stiffens")
    impact_low_Hz: float = _constant(90.0, 1.4, "Hz", "below it Ln + R rises, as few modes radiate")
    screed_impact: float = _constant(0.3, 2.0, "1", "impact power through a wet screed, over reciprocity")
    screed_low_Hz: float = _constant(300.0, 1.6, "Hz", "below it that rises on a timber floor")
    dry_impact: float = _constant(0.3, 2.2, "1", "as `screed_impact`, for a dry floating layer on a panel")
    dry_low_Hz: float = _constant(120.0, 1.6, "Hz", "below it that rises")
    joist_impact: float = _constant(4.0, 2.2, "1", "the same on joists, over that on a panel")
    joist_screed_impact: float = _constant(1.5, 1.8, "1", "the same for a wet screed")
    impact_limit: float = _constant(32.0, 1.15, "dB", "Ln at 500 Hz of the paths round a ceiling")
    ceiling_impact_loss: float = _constant(
        0.3, 1.8, "1", "share of a ceiling's ΔL lost under a floating floor"
    )


CALIBRATION: dict[str, Any] = json.loads((files("acoustics") / "data/calibration.json").read_text("utf-8"))
FITTED = Constants(**CALIBRATION["constants"])
