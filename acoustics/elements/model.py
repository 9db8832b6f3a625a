"""The model as a whole: from a plan and its numbers to an `Element`."""

import functools
from collections.abc import Sequence

import numpy as np

from acoustics.bands import BANDS, FREQUENCIES, Array, energy
from acoustics.elements.arithmetic import Value, smooth_step
from acoustics.elements.buildup import Use
from acoustics.elements.chain import Chain
from acoustics.elements.constants import FITTED, Constants
from acoustics.elements.contact import cast_mass
from acoustics.elements.element import Element, Face
from acoustics.elements.impact import bare_level, covered_level
from acoustics.elements.parts import Part
from acoustics.elements.stack import Plan
from acoustics.elements.uncertainty import uncertainty

UNKNOWN = np.full(len(BANDS), np.nan)
NOTHING = np.zeros(len(BANDS))
UNKNOWN.flags.writeable = NOTHING.flags.writeable = False
_FLAGS = (np.broadcast_to(0.0, ()), np.broadcast_to(1.0, ()))  # read-only, so they can be shared
_DECIBELS_LOST = np.array(-10 / np.log(10))  # `np.log` takes half the time of `np.log10`
_LABORATORY_SLOPE = 500 / FREQUENCIES  # 3 dB for each octave (assumed)
_HALF_COMPOSITE_KG_M2 = 150.0  # assumed: where the mass law of ISO 12354-1 for heavy elements begins


def element_of(plan: Plan, parts: Sequence[Part], use: Use, constants: Constants = FITTED) -> Element:
    """Predict one build-up, or a batch with one plan. A field that a batch shares has no batch axis."""
    chain = Chain(plan, parts, constants, use)
    first, last = plan.first, plan.last
    has_front, has_back = bool(first or plan.gaps[0]), bool(last < len(plan.leaves) - 1 or plan.gaps[-1])
    R_first = _insulation(chain.sealed(first, first))
    R_last = R_first if first == last else _insulation(chain.sealed(last, last))
    front = back = NOTHING
    gains = []
    if has_front:
        front = _insulation(chain.transmission(first, first, front=True, back=False)) - R_first
        gains.append(front)
    if has_back:
        back = _insulation(chain.transmission(last, last, front=False, back=True)) - R_last
        gains.append(back)
    transmission = chain.transmission(first, last, front=True, back=True)
    if gains and first != last:
        core = _insulation(chain.transmission(first, last, front=False, back=False))
        gains.append(core - np.maximum(R_first, R_last))
    whole = transmission
    if len(gains) > 1:
        whole = transmission * energy(constants.second_lining_loss * _all_but_the_largest(gains))
    R = _insulation(whole + 10 ** (-constants.laboratory_limit / 10) * _LABORATORY_SLOPE)
    Ln = Ln_bare = UNKNOWN
    above = below = NOTHING
    if use in ("floor", "roof"):
        Ln_bare, covered = bare_level(chain), covered_level(chain)
        above, Ln = Ln_bare - covered, covered
        if first != last or has_back:
            gain = _insulation(transmission) - R_first - front
            gain = gain - constants.ceiling_impact_loss * np.maximum(np.minimum(front, gain), 0)
            below = _ceiling_gain(covered, gain, constants)
            Ln = covered - below

    sigma_R, sigma_Ln, extrapolation = uncertainty(chain, use, R)
    return Element(
        R=R,
        Ln=Ln,
        first=_face(chain, first, range(1, first + 1), R_first, front, Ln_bare, above),
        last=_face(chain, last, range(last + 1, len(plan.leaves)), R_last, back, Ln_bare, below),
        double=_FLAGS[plan.double],
        sigma_R_dB=_scalar(sigma_R),
        sigma_Ln_dB=_scalar(sigma_Ln),
        extrapolation=_scalar(extrapolation),
    )


def _insulation(transmission: Array) -> Array:
    return _DECIBELS_LOST * np.log(transmission)


def _ceiling_gain(level: Array, gain: Array, constants: Constants) -> Array:
    """ΔL of a ceiling. The quieter the floor above it, the larger the share that passes round its edges.

    That share is F / (F + E), with the floor's energy E and a limit F that falls as 1/f (form assumed).
    """
    limit = energy(constants.impact_limit) * _LABORATORY_SLOPE
    passing = limit / (limit + energy(level))
    return _insulation(passing + (1 - passing) * energy(-gain))


def _all_but_the_largest(gains: list[Array]) -> Array:
    """The sum of the gains without the largest, by band. A loss counts as no gain."""
    positive = [np.maximum(gain, 0) for gain in gains]
    return sum(positive) - functools.reduce(np.maximum, positive)


def _face(
    chain: Chain, number: int, gaps: range, R: Array, delta_R: Array, Ln: Array, delta_L: Array
) -> Face:
    plan, leaf = chain.plan, chain.leaves[number]
    return Face(
        R=R,
        delta_R=delta_R,
        Ln=Ln,
        delta_L=delta_L,
        mass_kg_m2=_scalar(leaf.mass),
        critical_frequency_Hz=_scalar(leaf.critical_Hz),
        loss_factor=leaf.loss_factor,
        solid_timber=_FLAGS[plan.is_timber(number)],
        framed=_FLAGS[plan.framed],
        lined=_FLAGS[len(gaps) > 0],
        resilient=_FLAGS[len(gaps) > 0 and not all(map(plan.is_rigid, gaps))],
        composite=_composite(chain, number) if number in plan.topped else _FLAGS[0],
    )


def _composite(chain: Chain, number: int) -> Array:
    return _scalar(smooth_step(cast_mass(chain.layers(chain.plan.leaves[number])), _HALF_COMPOSITE_KG_M2, 6))


def _scalar(value: Value) -> Array:
    """A float or a column, without the axis that it had for the bands."""
    return value[:, 0] if isinstance(value, np.ndarray) else np.array(value)
