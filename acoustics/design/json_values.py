"""Figures and spectra as JSON data."""

from typing import Any

from acoustics.bands import round_number, to_mapping
from acoustics.ratings import Quantity

Data = dict[str, Any]


def rounded(value: float | None, decimals: int = 1) -> float | None:
    return None if value is None else round_number(value, decimals)


def quantity_json(quantity: Quantity | None) -> Data | None:
    if quantity is None:
        return None
    return {
        "spectrum": to_mapping(quantity.spectrum),
        "ratings": quantity.ratings,
        "basis": quantity.basis,
        "sigma_dB": quantity.sigma_dB,
    }
