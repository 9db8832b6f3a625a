"""Measured spectra and data-sheet numbers in place of a prediction, or as its anchor."""

import dataclasses
from collections.abc import Callable

import numpy as np

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements.buildup import Buildup, Measured
from acoustics.elements.element import Element, Face
from acoustics.elements.layer import Layer
from acoustics.elements.model import NOTHING, UNKNOWN
from acoustics.ratings import Basis, Sound, weighted_unrounded
from acoustics.schema import Spectrum

# Assumed standard deviations of a rating. Laboratories differ by up to 4 dB on one bare panel
# (Dolezal and Kumer); a data sheet also leaves the shape of the spectrum to the model.
SPECTRUM_SIGMA_DB = 1.2
DATA_SHEET_SIGMA_DB = 1.5
# The predicted effect of a change is uncertain by this much, and by this share of itself.
CHANGE_SIGMA_DB = 1.0
CHANGE_SIGMA_SHARE = 0.3


@dataclasses.dataclass(frozen=True)
class _Anchored:
    spectrum: Array
    basis: Basis
    sigma_dB: Array


def anchored(buildup: Buildup, model: Callable[[tuple[Layer, ...]], Element]) -> Element:
    """A build-up that has `measured`. `model` predicts layers in the build-up's use."""
    measured = buildup.measured
    assert measured is not None
    if buildup.layers:
        element = _with_layers(buildup, measured, model)
    else:
        element = _without_layers(measured, buildup.horizontal)
    if not (measured.R and measured.R.gaps):
        return element
    # The element keeps the least R that it can have, to be rated at all; no path through it is known.
    unknown = measured.R.known * 0
    first, last = (dataclasses.replace(face, R=face.R + unknown) for face in (element.first, element.last))
    return dataclasses.replace(element, first=first, last=last)


def _with_layers(
    buildup: Buildup, measured: Measured, model: Callable[[tuple[Layer, ...]], Element]
) -> Element:
    predicted = model(buildup.layers)
    tested = predicted if buildup.tested_layers == buildup.layers else model(buildup.tested_layers)
    R = _anchor(predicted.R, tested.R, predicted.sigma_R_dB, measured.R, measured.Rw, "airborne")
    Ln = _Anchored(predicted.Ln, "predicted", predicted.sigma_Ln_dB)
    if buildup.horizontal:
        Ln = _anchor(predicted.Ln, tested.Ln, predicted.sigma_Ln_dB, measured.Ln, measured.Lnw, "impact")
    first, last = _airborne_faces(predicted, R.spectrum - predicted.R)
    if buildup.horizontal:
        first, last = _impact_faces(first, last, Ln.spectrum - predicted.Ln)
    confirmed = R.basis == "measured" and (Ln.basis == "measured" or not buildup.horizontal)
    return dataclasses.replace(
        predicted,
        R=R.spectrum,
        Ln=Ln.spectrum,
        first=first,
        last=last,
        sigma_R_dB=R.sigma_dB,
        sigma_Ln_dB=Ln.sigma_dB,
        extrapolation=predicted.extrapolation * (not confirmed),
        basis_R=R.basis,
        basis_Ln=Ln.basis,
    )


def _anchor(
    predicted: Array,
    tested: Array,
    sigma: Array,
    spectrum: Spectrum | None,
    rating: float | None,
    sound: Sound,
) -> _Anchored:
    """The measurement plus the predicted effect of what has changed since. A spectrum outranks a rating."""
    if spectrum is not None:
        # An R of 0 dB in a gap is the worst that it can be; an Ln of 0 dB would be the best.
        known, own_sigma = spectrum.array if sound == "airborne" else spectrum.known, SPECTRUM_SIGMA_DB
    elif rating is not None:
        known, own_sigma = _shifted(tested, rating, sound), DATA_SHEET_SIGMA_DB
    else:
        return _Anchored(predicted, "predicted", sigma)
    if predicted is tested or np.allclose(predicted, tested, rtol=0, atol=1e-9):
        return _Anchored(known, "measured", np.asarray(own_sigma))
    change = np.sqrt(np.mean((predicted - tested) ** 2))
    added = min(CHANGE_SIGMA_DB + CHANGE_SIGMA_SHARE * change, float(sigma))
    return _Anchored(known + predicted - tested, "predicted", np.asarray(np.hypot(own_sigma, added)))


def _shifted(spectrum: Array, rating: float, sound: Sound) -> Array:
    """A spectrum moved so that it just earns a rating, with 0.1 dB in hand for the rounding of its bands."""
    whole = np.floor(rating) + 0.1 if sound == "airborne" else np.ceil(rating) - 0.1
    return spectrum + (whole - weighted_unrounded(spectrum, sound))


def _airborne_faces(predicted: Element, surplus: Array) -> tuple[Face, Face]:
    """Share the measurement's surplus over the prediction out between structure and linings.

    A bare leaf takes all of it. Otherwise a test does not tell which part did better or worse, so
    no part is credited with a surplus, and a shortfall is taken from the linings as far as they
    have a gain, and then from the structure.
    """
    first, last = predicted.first, predicted.last
    one_leaf = first.R is last.R
    if one_leaf and not first.delta_R.any() and not last.delta_R.any():
        return dataclasses.replace(first, R=first.R + surplus), dataclasses.replace(last, R=last.R + surplus)
    shortfall = np.maximum(-surplus, 0)
    gains = np.maximum(first.delta_R, 0), np.maximum(last.delta_R, 0)
    total = gains[0] + gains[1]
    lost = np.minimum(shortfall / np.maximum(total, 1e-9), 1)
    rest = (shortfall - lost * total) / (1 if one_leaf else 2)
    first, last = (
        dataclasses.replace(face, R=np.maximum(face.R - rest, 0), delta_R=face.delta_R - lost * gain)
        for face, gain in zip((first, last), gains, strict=True)
    )
    return first, last


def _impact_faces(first: Face, last: Face, excess: Array) -> tuple[Face, Face]:
    """Keep Ln = bare Ln − both ΔL true of the measurement.

    Flanking paths pass the floating floor but not the ceiling. So where there is a ceiling, it gets
    the credit for a better result, and the floating floor the blame for a worse one.
    """
    ceiling = np.minimum(excess, 0) if last.delta_L.any() else NOTHING
    last = dataclasses.replace(last, delta_L=last.delta_L - ceiling)
    if first.lined:
        return dataclasses.replace(first, delta_L=first.delta_L - (excess - ceiling)), last
    bare = first.Ln + excess - ceiling
    return dataclasses.replace(first, Ln=bare), dataclasses.replace(last, Ln=bare)


def _without_layers(measured: Measured, horizontal: bool) -> Element:
    """A measured R with no layers counts as one bare structural leaf."""
    assert measured.R is not None
    R, Ln, sigma_Ln = measured.R.array, UNKNOWN, SPECTRUM_SIGMA_DB
    if horizontal and measured.Ln is not None:
        Ln = measured.Ln.known
    elif horizontal and measured.Lnw is not None:
        # Reciprocity gives a bare leaf's Ln its shape.
        Ln, sigma_Ln = (
            _shifted(30 * np.log10(FREQUENCIES) - R, measured.Lnw, "impact"),
            2 * DATA_SHEET_SIGMA_DB,
        )
    unknown, no = np.asarray(np.nan), np.asarray(0.0)
    face = Face(R, NOTHING, Ln, NOTHING, unknown, unknown, UNKNOWN, no, no, no, no)
    basis_Ln: Basis = "predicted" if Ln is UNKNOWN else "measured"
    return Element(
        R, Ln, face, face, no, np.asarray(SPECTRUM_SIGMA_DB), np.asarray(sigma_Ln), no, "measured", basis_Ln
    )
