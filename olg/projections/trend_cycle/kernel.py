"""The Gibbs sampler of the trend-cycle filter.

    y[t] = tau[t] + c[t]
    tau[t] = tau[t-1] + g[t] + N(0, trend variance)            between the bounds
    g[t] = mu + phi g[t-1] + N(0, drift variance)              |phi| < 1, or phi = 1 and mu = 0
    c[t] = rho[t] c[t-1] + N(0, exp(psi[t]))
    psi[t] = psi[t-1] + N(0, volatility variance)
    rho[t] = rho[t-1] + N(0, cycle persistence variance)       each step cut to [0, 1), or rho = 0

y, psi and rho have the shape (years,). `states` interleaves g[0], tau[0], g[1], tau[1], ..., which gives their joint
precision matrix a bandwidth of two.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import add_equation, draw_factored, draw_random_walk, factor_banded, log_evidence
from olg.projections.sampling.distributions import draw_inverse_gamma, draw_truncated_normal
from olg.projections.sampling.mixture import draw_components
from olg.types import Array

PARAMETERS = (
    "trend_variance",
    "drift_variance",
    "drift_persistence",
    "drift_intercept",
    "volatility_variance",
    "cycle_persistence_variance",
)
TREND_VARIANCE, DRIFT_VARIANCE, PHI, MU, VOLATILITY_VARIANCE, RHO_VARIANCE = range(len(PARAMETERS))

_EXACT = 1e14  # The precision of an observation without a cycle.
_OFFSET = 1e-10  # Keeps the log of a squared shock finite.
_ATTEMPTS = 3
_LOG_VARIANCE_STEP = 0.6
_PHI_STEP = 1.5
_SWEEPS_PER_JUMP = 3


class Setup(NamedTuple):
    """`FilterPriors` as numba takes them."""

    has_cycle: bool
    has_rho: bool
    has_phi: bool
    has_mu: bool
    lower: float
    upper: float
    trend_shape: float
    trend_scale: float
    drift_shape: float
    drift_scale: float
    volatility_shape: float
    volatility_scale: float
    cycle_persistence_shape: float
    cycle_persistence_scale: float
    initial_trend_mean: float
    initial_trend_deviation: float
    initial_drift_mean: float
    initial_drift_deviation: float
    initial_volatility_deviation: float
    initial_cycle_persistence_deviation: float
    drift_persistence_mean: float
    drift_persistence_deviation: float
    drift_intercept_deviation: float


@kernel
def build_precision(
    y: Array, setup: Setup, parameters: Array, precisions: Array, rho: Array, band: Array, linear: Array
) -> None:
    """The precision (2 years, 3) and linear term of `states`, given the precisions exp(-psi) of the cycle's shocks."""
    band.fill(0.0)
    linear.fill(0.0)
    trend_precision, drift_precision = 1.0 / parameters[TREND_VARIANCE], 1.0 / parameters[DRIFT_VARIANCE]
    phi, mu = parameters[PHI], parameters[MU]
    band[0, 0] = 1.0 / setup.initial_drift_deviation**2
    linear[0] = setup.initial_drift_mean * band[0, 0]
    band[1, 0] = 1.0 / setup.initial_trend_deviation**2 + precisions[0]
    linear[1] = setup.initial_trend_mean / setup.initial_trend_deviation**2 + precisions[0] * y[0]
    for t in range(1, len(y)):
        add_equation(band, linear, 2 * t, (1.0, 0.0, -phi), mu, drift_precision)
        add_equation(band, linear, 2 * t + 1, (1.0, -1.0, -1.0), 0.0, trend_precision)
        add_equation(band, linear, 2 * t + 1, (1.0, 0.0, -rho[t]), y[t] - rho[t] * y[t - 1], precisions[t])


@kernel
def _keep_if_within(proposal: Array, lower: float, upper: float, states: Array) -> bool:
    for i in range(1, len(states), 2):
        if proposal[i] < lower or proposal[i] > upper:
            return False
    for i in range(len(states)):
        states[i] = proposal[i]
    return True


@kernel
def _draw_within_bounds(
    rng: Generator, band: Array, linear: Array, lower: float, upper: float, proposal: Array, states: Array
) -> bool:
    """Draw all states at once, and keep the first draw whose trend respects the bounds."""
    factor_banded(band, linear)
    for _ in range(_ATTEMPTS):
        draw_factored(rng, band, linear, proposal)
        if _keep_if_within(proposal, lower, upper, states):
            return True
    return False


@kernel
def _draw_one_by_one(rng: Generator, band: Array, linear: Array, lower: float, upper: float, states: Array) -> None:
    """Where the bounds bind: each state given its neighbours."""
    for i in range(len(states)):
        total = linear[i]
        for k in range(1, 3):
            if i >= k:
                total -= band[i, k] * states[i - k]
            if i + k < len(states):
                total -= band[i + k, k] * states[i + k]
        low, high = (lower, upper) if i % 2 else (-np.inf, np.inf)
        states[i] = draw_truncated_normal(rng, total / band[i, 0], 1.0 / math.sqrt(band[i, 0]), low, high)


@kernel
def _draw_trend_parameters(rng: Generator, setup: Setup, states: Array, parameters: Array) -> None:
    """phi with mu integrated out, then mu, then both variances."""
    steps, weight = len(states) // 2 - 1, 1.0 / parameters[DRIFT_VARIANCE]
    if setup.has_phi:
        phi_phi = 1.0 / setup.drift_persistence_deviation**2
        phi_linear = setup.drift_persistence_mean * phi_phi
        mu_mu, mu_phi, mu_linear = 1.0 / setup.drift_intercept_deviation**2 + steps * weight, 0.0, 0.0
        for i in range(2, len(states), 2):
            phi_phi += weight * states[i - 2] ** 2
            phi_linear += weight * states[i - 2] * states[i]
            mu_phi += weight * states[i - 2]
            mu_linear += weight * states[i]
        if setup.has_mu:
            phi_phi -= mu_phi**2 / mu_mu
            phi_linear -= mu_phi * mu_linear / mu_mu
        parameters[PHI] = draw_truncated_normal(rng, phi_linear / phi_phi, 1.0 / math.sqrt(phi_phi), -1.0, 1.0)
        if setup.has_mu:
            parameters[MU] = (mu_linear - mu_phi * parameters[PHI]) / mu_mu + rng.standard_normal() / math.sqrt(mu_mu)
    trend_sum, drift_sum = 0.0, 0.0
    for i in range(2, len(states), 2):
        trend_sum += (states[i + 1] - states[i] - states[i - 1]) ** 2
        drift_sum += (states[i] - parameters[MU] - parameters[PHI] * states[i - 2]) ** 2
    half = steps / 2
    parameters[TREND_VARIANCE] = draw_inverse_gamma(rng, setup.trend_shape + half, setup.trend_scale + trend_sum / 2)
    parameters[DRIFT_VARIANCE] = draw_inverse_gamma(rng, setup.drift_shape + half, setup.drift_scale + drift_sum / 2)


@kernel
def _jump(
    rng: Generator,
    y: Array,
    setup: Setup,
    parameters: Array,
    precisions: Array,
    rho: Array,
    band: Array,
    linear: Array,
    proposal: Array,
    states: Array,
) -> None:
    """A Metropolis step for phi and the states together, judged with the states integrated out.

    A persistent cycle can stand in for a persistent drift, and phi given the states is then slow to move.
    """
    old = parameters[PHI]
    new, log_odds = math.tanh(math.atanh(old) + _PHI_STEP * rng.standard_normal()), 0.0
    for sign, phi in ((-1.0, old), (1.0, new)):
        parameters[PHI] = phi
        build_precision(y, setup, parameters, precisions, rho, band, linear)
        factor_banded(band, linear)
        log_prior = -0.5 * ((phi - setup.drift_persistence_mean) / setup.drift_persistence_deviation) ** 2
        log_odds += sign * (log_evidence(band, linear) + log_prior + math.log(1.0 - phi**2))
    parameters[PHI] = old
    if -rng.standard_exponential() < log_odds:
        draw_factored(rng, band, linear, proposal)
        if _keep_if_within(proposal, setup.lower, setup.upper, states):
            parameters[PHI] = new


@kernel
def _chance_inside(rho: float, variance: float) -> float:
    """That an uncut step from rho ends in [0, 1)."""
    scale = 1.0 / math.sqrt(2.0 * variance)
    return 0.5 * (math.erf((1.0 - rho) * scale) + math.erf(rho * scale))


@kernel
def _draw_cycle_persistence(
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
def _draw_volatility(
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


@kernel
def run_chain(
    rng: Generator, y: Array, setup: Setup, state: Array, burn_in: int, thinning: int, kept: Array, means: Array
) -> None:
    """Advance `state`, which is `states`, the parameters, psi and rho end to end.

    Each row of `kept` receives `states` and the parameters; `means` (2, years) receives the mean of psi and of rho.
    """
    years, width = len(y), kept.shape[1]
    states, parameters = state[: 2 * years], state[2 * years : width]
    psi, rho = state[width : width + years], state[width + years :]
    band, linear, proposal = np.empty((2 * years, 3)), np.empty(2 * years), np.empty(2 * years)
    c, precisions, observed, weights = np.empty(years), np.empty(years), np.empty(years), np.empty(years)
    for sweep in range(1 - burn_in, len(kept) * thinning + 1):
        for t in range(years):
            precisions[t] = math.exp(-psi[t]) if setup.has_cycle else _EXACT
        build_precision(y, setup, parameters, precisions, rho, band, linear)
        # Whether the joint draw fails does not depend on the current states, so the fallback keeps the posterior.
        if not _draw_within_bounds(rng, band, linear, setup.lower, setup.upper, proposal, states):
            build_precision(y, setup, parameters, precisions, rho, band, linear)
            _draw_one_by_one(rng, band, linear, setup.lower, setup.upper, states)
        if setup.has_rho and setup.has_phi and sweep % _SWEEPS_PER_JUMP == 0:
            _jump(rng, y, setup, parameters, precisions, rho, band, linear, proposal, states)
        _draw_trend_parameters(rng, setup, states, parameters)
        if setup.has_cycle:
            for t in range(years):
                c[t] = y[t] - states[2 * t + 1]
            if setup.has_rho:
                _draw_cycle_persistence(rng, setup, c, precisions, rho, parameters)
            _draw_volatility(rng, setup, c, rho, psi, parameters, observed, weights)
        if sweep > 0 and sweep % thinning == 0:
            for i in range(width):
                kept[sweep // thinning - 1, i] = state[i]
            for t in range(years):
                means[0, t] += psi[t] / len(kept)
                means[1, t] += rho[t] / len(kept)
