"""The Gibbs steps for trend and drift; `kernel` has the equations and shapes."""

import math

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import add_equation, draw_factored, factor_banded, log_evidence
from olg.projections.sampling.distributions import draw_inverse_gamma, draw_truncated_normal
from olg.projections.trend_cycle.kernel_inputs import (
    DRIFT_VARIANCE,
    MU,
    PHI,
    TREND_VARIANCE,
    Setup,
)
from olg.types import Array

_ATTEMPTS = 3
_PHI_STEP = 1.5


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
def draw_within_bounds(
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
def draw_one_by_one(rng: Generator, band: Array, linear: Array, lower: float, upper: float, states: Array) -> None:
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
def draw_trend_parameters(rng: Generator, setup: Setup, states: Array, parameters: Array) -> None:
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
def draw_phi_with_states(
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
