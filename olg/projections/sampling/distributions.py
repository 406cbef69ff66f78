"""Scalar draws that numpy's generator lacks."""

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel


@kernel
def draw_inverse_gamma(rng: Generator, shape: float, scale: float) -> float:
    """A draw from the density proportional to x^(-shape - 1) exp(-scale / x)."""
    return scale / rng.standard_gamma(shape)


@kernel
def draw_truncated_normal(rng: Generator, mean: float, deviation: float, lower: float, upper: float) -> float:
    """An exact draw between the bounds, which may be infinite or far in a tail; nan if the arguments are not valid.

    Rejection from a normal, a uniform or an exponential, whichever suits the interval.
    """
    low, high = (lower - mean) / deviation, (upper - mean) / deviation
    if not low < high:
        return np.nan
    if high < 0.0:
        low, high, deviation = -high, -low, -deviation
    nearest = max(low, 0.0)
    if (high - low) * max(nearest, 0.5) < 1.0:
        while True:
            score = low + (high - low) * rng.random()
            if 2.0 * rng.standard_exponential() >= (score - nearest) * (score + nearest):
                break
    elif low < 0.3:
        while True:
            score = rng.standard_normal()
            if low <= score <= high:
                break
    else:
        rate = 0.5 * (low + np.hypot(low, 2.0))
        while True:
            score = low + rng.standard_exponential() / rate
            if score <= high and 2.0 * rng.standard_exponential() >= (score - rate) ** 2:
                break
    return min(max(mean + deviation * score, lower), upper)
