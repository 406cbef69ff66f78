"""The Gibbs steps for the cycle's persistence and volatility; `kernel` has the equations and shapes."""

import math

from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import draw_random_walk
from olg.projections.sampling.distributions import draw_inverse_gamma, draw_truncated_normal
from olg.projections.sampling.mixture import draw_components
from olg.projections.trend_cycle.kernel_inputs import (
    RHO_VARIANCE,
    VOLATILITY_VARIANCE,
    Setup,
)
from olg.types import Array

_OFFSET = 1e-10  # Keeps the log of a squared shock finite.
_LOG_VARIANCE_STEP = 0.6


@kernel
def _chance_inside(rho: float, variance: float) -> float:
    """That an uncut step from rho ends in [0, 1)."""
    scale = 1.0 / math.sqrt(2.0 * variance)
    return 0.5 * (math.erf((1.0 - rho) * scale) + math.erf(rho * scale))


@kernel
def draw_cycle_persistence(
    rng: Generator, setup: Setup, c: Array, precisions: Array, rho: Array, parameters: Array
) -> None:
    """Metropolis steps for each rho[t] and for the variance; cutting a step divides its density by `_chance_inside`."""
    last, variance = len(rho) - 1, parameters[RHO_VARIANCE]
    link, log_step = 1.0 / variance, _LOG_VARIANCE_STEP * rng.standard_normal()
    other_variance = variance * math.exp(log_step)
    squares, log_odds, odds = 0.0, 0.0, 1.0
    for t in range(last + 1):
        precision, linear = 1.0 / setup.initial_cycle_persistence_deviation**2, 0.0
        if t > 0:
            precision = link + precisions[t] * c[t - 1] ** 2
            linear = link * rho[t - 1] + precisions[t] * c[t - 1] * c[t]
        if t < last:
            precision += link
            linear += link * rho[t + 1]
        proposal = draw_truncated_normal(rng, linear / precision, 1.0 / math.sqrt(precision), 0.0, 1.0)
        if t == last:
            rho[t] = proposal
        else:
            chance, proposed_chance = _chance_inside(rho[t], variance), _chance_inside(proposal, variance)
            if rng.random() * proposed_chance < chance:
                rho[t], chance = proposal, proposed_chance
            odds *= chance / _chance_inside(rho[t], other_variance)
        if t > 0:
            squares += (rho[t] - rho[t - 1]) ** 2
        if t % 32 == 31 or t == last:  # One logarithm for many years, before the product can overflow.
            log_odds, odds = log_odds + math.log(odds), 1.0
    log_odds -= (setup.cycle_persistence_shape + last / 2) * log_step
    log_odds -= (setup.cycle_persistence_scale + squares / 2) * (1.0 / other_variance - link)
    if -rng.standard_exponential() < log_odds:
        parameters[RHO_VARIANCE] = other_variance


@kernel
def draw_volatility(
    rng: Generator, setup: Setup, c: Array, rho: Array, psi: Array, parameters: Array, observed: Array, weights: Array
) -> None:
    for t in range(len(c)):
        observed[t] = math.log((c[t] - (rho[t] * c[t - 1] if t > 0 else 0.0)) ** 2 + _OFFSET)
    draw_components(rng, observed, psi, observed, weights)
    first_variance = setup.initial_volatility_deviation**2
    draw_random_walk(rng, observed, weights, parameters[VOLATILITY_VARIANCE], 0.0, first_variance, psi)
    squares = 0.0
    for t in range(1, len(c)):
        squares += (psi[t] - psi[t - 1]) ** 2
    shape, scale = setup.volatility_shape + (len(c) - 1) / 2, setup.volatility_scale + squares / 2
    parameters[VOLATILITY_VARIANCE] = draw_inverse_gamma(rng, shape, scale)
