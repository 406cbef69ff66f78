"""Gibbs blocks of the regression that the mixture makes of the log squared shocks:

    observed[t] = sum over j of columns[j, t] b[j] + normal noise of precision precisions[t].

A country's b holds its own coefficients, then at position `w` the signed size of its random walk, then the
coefficients that all countries share. `band` and `linear` hold its factor K = L D L' as `factor_banded` leaves it:
L[s, j] = band[s, s - j], 1 / D[j] = band[j, 0]. Cutting the factor at `w` integrates out what comes before, so one
factorisation a country serves the indicator, the shared coefficients and the own ones.
"""

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import draw_banded, draw_factored, draw_random_walk
from olg.types import Array, BoolArray

FIRST_WALK_VARIANCE = 1e-4


@kernel(fastmath={"reassoc", "contract"})
def fill_normal_equations(
    columns: Array,
    observed: Array,
    precisions: Array,
    prior_mean: Array,
    prior_precision: Array,
    band: Array,
    linear: Array,
) -> None:
    """The posterior's precision matrix and linear term; `columns` has the shape (coefficients, years or more)."""
    for s in range(len(linear)):
        total = prior_precision[s] * prior_mean[s]
        for t in range(len(observed)):
            total += columns[s, t] * precisions[t] * observed[t]
        linear[s] = total
        for j in range(s + 1):
            total = 0.0
            for t in range(len(observed)):
                total += columns[s, t] * precisions[t] * columns[j, t]
            band[s, s - j] = total
        band[s, 0] += prior_precision[s]


@kernel
def log_bayes_factor(band: Array, linear: Array, b: Array, w: int, prior_precision: float) -> float:
    """For the walk, given the shared coefficients: the prior density of its size at zero over the posterior's."""
    mean = linear[w] * band[w, 0]
    for s in range(w + 1, len(b)):
        mean -= band[s, s - w] * b[s]
    return 0.5 * (mean * mean / band[w, 0] + np.log(band[w, 0] * prior_precision))


@kernel
def draw_shared(rng: Generator, bands: Array, linears: Array, included: BoolArray, w: int, b: Array) -> None:
    """Draw b[:, w + 1:] with every country's own coefficients integrated out. The first axis is the country."""
    first, size = w + 1, b.shape[1]
    band, linear, shared = np.zeros((size - first, size - first)), np.zeros(size - first), np.empty(size - first)
    for i in range(len(b)):
        for j in range(first if included[i] else w, size):
            pivot = 1.0 / bands[i, j, 0]
            for s in range(max(j, first), size):
                lower = bands[i, s, s - j] if s > j else 1.0
                linear[s - first] += lower * linears[i, j]
                for r in range(max(j, first), s + 1):
                    band[s - first, s - r] += lower * pivot * (bands[i, r, r - j] if r > j else 1.0)
    draw_banded(rng, band, linear, shared)
    for i in range(len(b)):
        for s in range(first, size):
            b[i, s] = shared[s - first]


@kernel
def draw_own(rng: Generator, band: Array, linear: Array, included: bool, w: int, b: Array) -> None:
    """Draw b[: w + 1] given the shared coefficients."""
    free = w + 1 if included else w
    for j in range(free):
        for s in range(w + 1, len(b)):
            linear[j] -= band[s, s - j] * b[s] / band[j, 0]
    b[w] = 0.0
    draw_factored(rng, band[:free], linear[:free], b[:free])


@kernel
def draw_walk(rng: Generator, columns: Array, observed: Array, precisions: Array, w: int, b: Array, fit: Array) -> None:
    """Draw the standard random walk columns[w], switch its sign and b[w]'s at random, and fill in the fitted values.

    A walk that is left out comes from its prior. `observed` and `precisions` are overwritten.
    """
    years, size = len(fit), b[w]
    walk = columns[w, :years]
    fit[:] = 0.0
    for j in range(len(b)):
        if j != w:
            coefficient = b[j]
            for t in range(years):
                fit[t] += coefficient * columns[j, t]
    if size == 0.0:
        walk[0] = np.sqrt(FIRST_WALK_VARIANCE) * rng.standard_normal()
        for t in range(1, years):
            walk[t] = walk[t - 1] + rng.standard_normal()
        return
    for t in range(years):
        observed[t] = (observed[t] - fit[t]) / size
        precisions[t] *= size * size
    draw_random_walk(rng, observed, precisions, 1.0, 0.0, FIRST_WALK_VARIANCE, walk)
    sign = 1.0 if rng.random() < 0.5 else -1.0
    for t in range(years):
        fit[t] += size * walk[t]
        walk[t] *= sign
    b[w] *= sign
