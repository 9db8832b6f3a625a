"""Arithmetic that is quick both on the floats of one build-up and on the columns of a batch."""

import math
from typing import Any

import numpy as np

from acoustics.bands import Array

# A float, or an array that broadcasts against the bands.
Value = Any

# numpy takes a third longer over a float than over these.
ARRAY_ZERO, ARRAY_ONE = np.array(0.0), np.array(1.0)


def least(first: Value, second: Value) -> Value:
    """`np.minimum`, without its microsecond of overhead on plain floats."""
    if type(first) is type(second) is float:
        return first if first < second else second
    return np.minimum(first, second)


def most(first: Value, second: Value) -> Value:
    """`np.maximum`, likewise."""
    if type(first) is type(second) is float:
        return first if first > second else second
    return np.maximum(first, second)


def natural_log(value: Value) -> Value:
    """`np.log`, likewise."""
    return math.log(value) if type(value) is float else np.log(value)


def weighted_sum(first: Value, second: Value, spectra: Array) -> Array:
    """first × spectra[0] + second × spectra[1], for floats or columns. One matrix product is quickest."""
    if type(first) is type(second) is float or not (shape := np.broadcast(first, second).shape):
        return np.array((first, second)).dot(spectra)
    columns = np.empty((shape[0], 2))
    columns[:, :1], columns[:, 1:] = first, second
    return columns.dot(spectra)


def flat_and(spectrum: Array) -> Array:
    """A flat spectrum of ones and this one, with which `weighted_sum` gives first + second × spectrum."""
    return np.array([np.ones_like(spectrum), spectrum])


def smooth_step(value: Value, middle: float, sharpness: int) -> Value:
    """A smooth step from 0 to 1: xⁿ / (1 + xⁿ) with x = value / middle."""
    power = (value / middle) ** sharpness
    return power / (1 + power)
