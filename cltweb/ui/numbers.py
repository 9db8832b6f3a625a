"""Numbers as the pages write them."""

import math

from acoustics.bands import round_half_up
from acoustics.language import decimal_sign


def figure(value: float | None, decimals: int = 0, *, signed: bool = False) -> str:
    """A result, with a real minus sign, and a dash where there is none.

    >>> figure(-2), figure(2.25, 1, signed=True), figure(None)
    ('−2', '+2.3', '–')
    """
    if value is None or not math.isfinite(value):
        return "–"
    rounded = value if isinstance(value, int) else float(round_half_up(value, decimals)) + 0.0
    plus = "+" if signed and rounded else ""
    text = f"{rounded:{plus}.{decimals}f}".replace("-", "−")
    return text.replace(".", decimal_sign()) if decimals else text


def plain(value: float, digits: int = 6) -> str:
    """A number for a program to read: with a point in every language, and without exponent or trailing zeros.

    >>> plain(12.5), plain(100.0), plain(0.00003), plain(4.6875, 3)
    ('12.5', '100', '0.00003', '4.69')
    """
    return f"{float(f'{value:.{digits}g}'):.10f}".rstrip("0").rstrip(".")


def short(value: float, digits: int = 6) -> str:
    """An input as people read it: `plain`, with their language's decimal sign."""
    text = plain(value, digits)
    return text.replace(".", decimal_sign()) if "." in text else text


def chance(probability: float | None) -> str:
    """A chance of passing. The method is too rough to promise either certainty.

    >>> chance(0.843), chance(0.9999), chance(None)
    ('84\\xa0%', '>\\xa095\\xa0%', '–')
    """
    if probability is None:
        return "–"
    if not 0.05 <= probability <= 0.95:
        return ">\u00a095\u00a0%" if probability > 0.5 else "<\u00a05\u00a0%"
    return f"{100 * probability:.0f}\u00a0%"
