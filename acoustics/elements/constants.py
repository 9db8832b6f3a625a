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
    timber_shear: float = _constant(0.25, 1.5, "1", "(speed of sound / shear wave speed)² in solid timber")
    mounting_loss: float = _constant(0.25, 1.6, "√Hz", "loss factor × √f from a light leaf's edges")
    ballast_damping: float = _constant(
        5.0, 2.0, "1", "at 5, a leaf that is all ballast has the ballast's loss factor"
    )
    contact_loss: float = _constant(
        0.02, 1.8, "1", "loss factor from friction between unlike layers in contact"
    )
    timber_edge_share: float = _constant(0.7, 1.6, "1", "edge loss of a timber leaf over that of masonry")
    bedding_loss: float = _constant(0.06, 1.8, "1", "loss factor that a resilient bed gives the leaf on it")
    # Cavities
    air_stiffness: float = _constant(
        1.2, 1.25, "1", "stiffness of a cavity's air over that at normal incidence"
    )
    empty_loss: float = _constant(0.4, 1.4, "1", "loss factor of the resonance of an empty cavity")
    filled_loss: float = _constant(0.5, 1.4, "1", "loss factor of the resonance of a filled cavity")
    empty_coupling: float = _constant(4.0, 1.6, "ρc", "wave impedance of an empty, reverberant cavity")
    filled_coupling: float = _constant(1.2, 1.5, "ρc", "wave impedance of a filled cavity")
    fill_attenuation: float = _constant(4.0, 1.5, "Np/m", "decay in 30 kg/m³ fibre at 500 Hz")
    cladding_leak: float = _constant(
        0.5, 1.4, "1", "share of the sound that passes round a ventilated cladding"
    )
    # Connections: each lowers the path through it by 20 lg of its value, against a rigid line
    stud_isolation: float = _constant(0.5, 2.0, "1", "screwed timber; below 1, as the boards also resonate")
    batten_isolation: float = _constant(1.0, 1.4, "1", "battens and pedestals, over studs")
    resilient_isolation: float = _constant(5.0, 1.5, "1", "resilient channels, at 500 Hz")
    edge_isolation: float = _constant(14.0, 1.6, "1", "the edges of a free or floating leaf, at 500 Hz")
    isolation_slope: float = _constant(0.25, 1.6, "1", "exponent of the isolation's rise with frequency")
    rigid_slope: float = _constant(1.0, 1.5, "1", "exponent of `stud_impedance` with frequency")
    span_loss: float = _constant(0.15, 1.6, "1", "loss factor of a board's resonance between its fixings")
    depth_exponent: float = _constant(0.75, 1.6, "1", "exponent of `stud_impedance` with the depth")
    span_stiffness: float = _constant(
        300.0, 1.5, "1", "k b⁴/B of a board between studs: 97 hinged, 500 clamped"
    )
    # Resilient layers
    layer_stiffness: float = _constant(1.0, 1.3, "1", "stiffness of a built-in resilient layer over its s'")
    dry_stiffness: float = _constant(1.0, 1.5, "1", "the same under a dry floating layer")
    dry_loss: float = _constant(0.4, 1.5, "1", "as `layer_loss`, under a dry floating layer")
    layer_loss: float = _constant(0.4, 1.4, "1", "loss factor of its resonance, beyond the material's own")
    board_loss: float = _constant(0.3, 1.5, "1", "the same for anchored insulation boards")
    layer_attenuation: float = _constant(1.0, 1.8, "1", "decay of waves across it, over exp(−η k d)")
    layer_coupling: float = _constant(1.0, 1.6, "1", "its wave impedance over √(s' m')")
    layer_mass_share: float = _constant(0.33, 1.3, "1", "share of its mass that moves with each leaf")
    anchor_isolation: float = _constant(
        8.0, 1.8, "1", "as for connections: anchors through insulation boards"
    )
    screw_isolation: float = _constant(1.0, 1.4, "1", "battens screwed through insulation, over studs")
    # Whole build-ups
    second_lining_loss: float = _constant(0.3, 1.6, "1", "share of each lesser gain that is lost")
    # Impact
    timber_contact_Hz: float = _constant(1300.0, 1.25, "Hz", "where the hammer's force falls off on softwood")
    impact_low_Hz: float = _constant(90.0, 1.4, "Hz", "below it Ln + R rises, as few modes radiate")
    screed_impact: float = _constant(1.0, 1.6, "1", "impact power through a wet screed, over reciprocity")
    dry_impact: float = _constant(0.6, 2.2, "1", "the same through a dry floating layer on a solid panel")
    ceiling_impact_loss: float = _constant(
        0.15, 1.8, "1", "share of a ceiling's ΔL lost under a floating floor"
    )
    joist_impact: float = _constant(3.0, 1.8, "1", "as `dry_impact`, on joists")
    # Finer terms of leaves
    coincidence_onset: float = _constant(1.05, 1.12, "1", "middle of the rise to coincidence, over fc")
    paving_loss: float = _constant(0.2, 2.0, "1", "loss factor from the joints of loose paving")
    # Finer terms of cavities, and of studs, joists and battens
    grazing_coupling: float = _constant(4.0, 2.0, "1", "power of grazing waves over that of the air spring")
    stud_impedance: float = _constant(2.0, 2.0, "1", "their impedance at 500 Hz over that of their mass")
    stud_limit: float = _constant(20.0, 2.0, "1", "the most isolation that their impedance can add")
    # Finer terms of resilient layers
    floating_spread: float = _constant(1.0, 1.6, "1", "f0 over where the gain bends away from 40 lg f")
    spread_slope: float = _constant(1.0, 1.4, "1", "at 1 the gain above it is 30 lg f, at 2 it is 20 lg f")
    load_exponent: float = _constant(0.7, 1.5, "1", "exponent of an impact board's stiffening under load")
    board_load: float = _constant(1.0, 2.0, "1", "stiffening of insulation boards under 50 kg/m²")
    # The test itself
    laboratory_limit: float = _constant(88.0, 1.05, "dB", "R of a laboratory's own flanking at 500 Hz")


CALIBRATION: dict[str, Any] = json.loads((files("acoustics") / "data/calibration.json").read_text("utf-8"))
FITTED = Constants(**CALIBRATION["constants"])
