"""Draws of a whole state path from its banded precision matrix, in time linear in its length.

A linear Gaussian model gives the states x the density exp(-x'Kx/2 + b'x), which is N(K^-1 b, K^-1).
`band[t, k]` holds K[t, t - k], with shape (states, bandwidth + 1), and `linear` holds b. Start both at zero, add the
model's equations, then draw. A regression is the case bandwidth = states - 1.
"""

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.types import Array


@kernel(inline="always")
def add_equation(
    band: Array, linear: Array, last: int, weights: tuple[float, ...], value: float, precision: float
) -> None:
    """Add: sum over k of weights[k] x[last - k] = value + noise of the given precision.

    `weights` is a tuple of floats. Terms before x[0] are left out; a known one belongs in `value`.
    """
    terms = min(len(weights), last + 1)
    for i in range(terms):
        weighted = precision * weights[i]
        linear[last - i] += weighted * value
        for j in range(i, terms):
            band[last - i, j - i] += weighted * weights[j]


@kernel
def factor_banded(band: Array, linear: Array) -> None:
    """Factor K = L D L' in place: `band` gets 1/D in column 0 and L after it, and `linear` gets L^-1 b."""
    states, columns = band.shape
    for t in range(states):
        reach = min(t, columns - 1)
        for k in range(reach - 1, 0, -1):  # Row t of L D.
            entry = band[t, k]
            for j in range(k + 1, reach + 1):
                entry -= band[t, j] * band[t - k, j - k]
            band[t, k] = entry
        pivot, solved = band[t, 0], linear[t]
        for k in range(1, reach + 1):
            lower = band[t, k] * band[t - k, 0]
            pivot -= lower * band[t, k]
            solved -= lower * linear[t - k]
            band[t, k] = lower
        band[t, 0] = 1.0 / pivot if pivot > 0.0 else np.nan
        linear[t] = solved


@kernel
def solve_factored(band: Array, linear: Array, states: Array) -> None:
    """Turn the standard normal numbers in `states` into a draw; zeros give the mean. Follows `factor_banded`."""
    count, columns = band.shape
    for t in range(count - 1, -1, -1):
        value = linear[t] * band[t, 0] + states[t] * np.sqrt(band[t, 0])
        for k in range(min(count - 1 - t, columns - 1), 0, -1):
            value -= band[t + k, k] * states[t + k]
        states[t] = value


@kernel
def log_evidence(band: Array, linear: Array) -> float:
    """(b'K^-1 b - log |K|) / 2, the states' part of the log marginal likelihood. Follows `factor_banded`."""
    total = 0.0
    for t in range(band.shape[0]):
        total += linear[t] ** 2 * band[t, 0] + np.log(band[t, 0])
    return 0.5 * total


@kernel
def draw_factored(rng: Generator, band: Array, linear: Array, states: Array) -> None:
    """Fill `states` with a draw. Follows `factor_banded`, and may be repeated."""
    for t in range(band.shape[0]):
        states[t] = rng.standard_normal()
    solve_factored(band, linear, states)


@kernel
def draw_banded(rng: Generator, band: Array, linear: Array, states: Array) -> None:
    """Fill `states` with a draw, overwriting `band` and `linear`. It holds nan if K is not positive definite."""
    factor_banded(band, linear)
    draw_factored(rng, band, linear, states)


@kernel
def draw_random_walk(
    rng: Generator,
    observed: Array,
    precisions: Array,
    step_variance: float,
    first_mean: float,
    first_variance: float,
    states: Array,
) -> None:
    """The tridiagonal case, without a band: x[t] = x[t - 1] + step, observed[t] = x[t] + noise, x[0] normal.

    `precisions` are the noise's, zero where nothing is observed (`observed` must still be finite there).
    All arrays have one length; `observed` and `precisions` are overwritten.
    """
    last, link = len(states) - 1, 1.0 / step_variance
    precision, linear = 1.0 / first_variance, first_mean / first_variance
    for t in range(last + 1):
        precision += precisions[t]
        linear += precisions[t] * observed[t]
        inverse_pivot = 1.0 / (precision + link if t < last else precision)
        observed[t], precisions[t] = linear, inverse_pivot
        precision *= link * inverse_pivot
        linear *= link * inverse_pivot
    later = 0.0
    for t in range(last, -1, -1):
        later = (observed[t] + link * later) * precisions[t] + rng.standard_normal() * np.sqrt(precisions[t])
        states[t] = later
