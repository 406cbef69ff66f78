"""Gibbs blocks of one country's growth equation, in per cent:

    y[t] = mu[t] + c[t],    c[t] = rho1 c[t-1] + rho2 c[t-2] + e[t],    mu[t] = mu[t-1] + step[t].

`precisions[t]` is that of e[t], and c is zero before the first year. All paths have the shape (years,).
"""

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import add_equation, draw_banded
from olg.projections.sampling.distributions import draw_inverse_gamma
from olg.types import Array

MOST_PROPOSALS = 100


@kernel
def draw_lags(
    rng: Generator, y: Array, mu: Array, precisions: Array, mean1: float, mean2: float, sd: float, rho: Array
) -> None:
    """Draw a stationary `rho`. If no proposal is stationary it stays, which also leaves its law invariant."""
    k11, k12, k22 = sd**-2, 0.0, sd**-2
    b1, b2 = k11 * mean1, k22 * mean2
    c1, c2 = 0.0, 0.0
    for t in range(len(y)):
        c, p = y[t] - mu[t], precisions[t]
        k11, k12, k22 = k11 + p * c1 * c1, k12 + p * c1 * c2, k22 + p * c2 * c2
        b1, b2 = b1 + p * c1 * c, b2 + p * c2 * c
        c1, c2 = c, c1
    marginal = k22 - k12 * k12 / k11
    for _ in range(MOST_PROPOSALS):
        rho2 = (b2 - k12 * b1 / k11) / marginal + rng.standard_normal() / np.sqrt(marginal)
        rho1 = (b1 - k12 * rho2) / k11 + rng.standard_normal() / np.sqrt(k11)
        if -1.0 < rho2 < 1.0 - abs(rho1):
            rho[0], rho[1] = rho1, rho2
            return


@kernel
def draw_step_variance(rng: Generator, mu: Array, belief: float, strength: float) -> float:
    """The variance of the trend's steps, whose prior is inverse gamma with shape strength T and scale shape belief."""
    squares, shape = 0.0, strength * len(mu)
    for t in range(1, len(mu)):
        squares += (mu[t] - mu[t - 1]) ** 2
    return draw_inverse_gamma(rng, shape + 0.5 * (len(mu) - 1), shape * belief + 0.5 * squares)


@kernel
def draw_trend(
    rng: Generator, y: Array, precisions: Array, rho: Array, step_variance: float, first_variance: float, mu: Array
) -> None:
    """Draw `mu` from its five-diagonal precision matrix."""
    band, linear = np.zeros((len(y), 3)), np.zeros(len(y))
    y1, y2 = 0.0, 0.0
    for t in range(len(y)):
        add_equation(band, linear, t, (1.0, -rho[0], -rho[1]), y[t] - rho[0] * y1 - rho[1] * y2, precisions[t])
        add_equation(band, linear, t, (1.0, -1.0), 0.0, 1.0 / (step_variance if t else first_variance))
        y1, y2 = y[t], y1
    draw_banded(rng, band, linear, mu)


@kernel
def fill_log_squares(y: Array, mu: Array, rho: Array, offset: float, log_squares: Array) -> None:
    """log(e[t]^2 + offset)."""
    c1, c2 = 0.0, 0.0
    for t in range(len(y)):
        c = y[t] - mu[t]
        log_squares[t] = np.log((c - rho[0] * c1 - rho[1] * c2) ** 2 + offset)
        c1, c2 = c, c1
