"""The ratings of a spectrum file, as the JSON data of ``cltweb rate --json``."""

from collections.abc import Sequence
from typing import Any

from acoustics.bands import round_half_up
from acoustics.design.results import quantity_json
from acoustics.elements.anchoring import SPECTRUM_SIGMA_DB
from acoustics.files import Series, choose
from acoustics.ratings import RATING_NAMES, Quantity, Sound, rate_octaves, whole
from acoustics.schema import InputError, shown


def rate_series(
    found: Sequence[Series], quantity: str | None = None, column: str | None = None
) -> dict[str, Any]:
    """Rate one of a file's series as "R" or "Ln": by default as its heading says, or else as R."""
    headed = [series for series in found if quantity and series.quantity == quantity]
    series = headed[0] if len(headed) == 1 and not column else choose(found, column)
    rated_as = quantity or series.quantity or "R"
    if rated_as not in ("R", "Ln"):
        raise InputError(f"the values are headed {shown(series.label)}, which is neither R nor Ln")
    notes = list(series.notes)
    if series.quantity not in (None, rated_as):
        notes.append(f"The values are headed {shown(series.label)}, but are rated as {rated_as}, as asked.")
    sound: Sound = "airborne" if rated_as == "R" else "impact"
    if series.in_octaves:
        ratings = {name: whole(value) for name, value in rate_octaves(series.octaves(), sound).items()}
        rated: dict[str, Any] | None = {
            "spectrum": {
                str(band): float(round_half_up(dB, 1)) for band, dB in sorted(series.levels.items())
            },
            "ratings": dict.fromkeys(RATING_NAMES[sound]) | ratings,
            "basis": "measured",
            "sigma_dB": SPECTRUM_SIGMA_DB,
        }
        notes.append("These are octave bands, and are rated as such, from 125 to 2000 Hz.")
    else:
        rated = quantity_json(Quantity.of(series.spectrum().array, sound, "measured", SPECTRUM_SIGMA_DB))
    return {**(rated or {}), "quantity": rated_as, "notes": notes}
