"""Results on site as pages and reports write them. What no test could find is shown as a bound."""

import numpy as np

from acoustics.bands import Array
from acoustics.design.judged import Figure
from acoustics.design.pair_words import figures
from acoustics.language import say
from acoustics.ratings import Quantity, Sound
from acoustics.requirements.descriptors import ratings_of
from acoustics.requirements.measurable import BAND_DB, bounded
from acoustics.requirements.verdicts import Check
from cltweb.ui.numbers import figure


def _after(sign: str, number: str) -> str:
    return f"{sign}\u00a0{number}" if sign else number


def rating(value: float | None, sound: Sound, decimals: int = 0) -> str:
    """
    >>> rating(10, "impact"), rating(48, "impact"), rating(None, "airborne")
    ('<\\xa030', '48', '–')
    """
    sign, held = ("", None) if value is None else bounded(value, sound)
    return _after(sign, figure(held, 0 if sign else decimals))


def band(level: float, sound: Sound) -> str:
    sign, held = bounded(level, sound, BAND_DB)
    return f"{sign}{figure(held, 0 if sign else 1)}"


def curve(spectrum: Array, sound: Sound) -> Array:
    """A spectrum to draw: it has no points beyond the bound."""
    beyond = spectrum > BAND_DB[sound] if sound == "airborne" else spectrum < BAND_DB[sound]
    return np.where(beyond, np.nan, spectrum)


def is_beyond(quantity: Quantity) -> bool:
    return quantity.basis == "predicted" and bool(bounded(quantity.weighted, quantity.sound)[0])


def large(symbol: str, quantity: Quantity) -> tuple[str, str, str, str]:
    """For a rating in large figures: its label, its value, its adaptation terms, and how sure it is.

    A symbol that is not a laboratory's is a result on site.
    """
    names = ("C", "Ctr") if quantity.sound == "airborne" else ("CI",)
    if symbol not in ("Rw", "Ln,w") and is_beyond(quantity):
        return symbol, rating(quantity.weighted, quantity.sound), "", say("beyond what a test can find")
    terms = "; ".join(figure(quantity.ratings[name]) for name in names)
    basis = say("measured") if quantity.basis == "measured" else say("predicted")
    sure = f"± {figure(quantity.sigma_dB, 1)} dB, {basis}"
    return f"{symbol} ({'; '.join(names)})", figure(quantity.weighted), f"({terms})", sure


def shown(number: Figure) -> str:
    return _after(number.bound, figure(number.value, number.decimals))


def shown_signed(number: Figure) -> str:
    return _after(number.bound, figure(number.value, number.decimals, signed=True))


def value(check: Check) -> str:
    return shown(figures(check)[0])


def value_with_unit(check: Check) -> str:
    return value(check) if check.value is None else value(check) + ratings_of(check.symbol)[0].unit


def spare(check: Check) -> str:
    return shown_signed(figures(check)[1])
