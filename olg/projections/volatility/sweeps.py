"""The Gibbs sampler's loop, on growth in per cent and the log of its shocks' standard deviation."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.sampling.banded import factor_banded
from olg.projections.sampling.mixture import draw_components
from olg.projections.volatility.growth_blocks import draw_lags, draw_step_variance, draw_trend, fill_log_squares
from olg.projections.volatility.jump import jump
from olg.projections.volatility.volatility_blocks import (
    draw_own,
    draw_shared,
    draw_walk,
    fill_normal_equations,
    log_bayes_factor,
)
from olg.types import Array, BoolArray, IntArray

JUMP_CHANCE = 0.5


class Problem(NamedTuple):
    """The data and the priors. Coefficients are ordered: own ones, the walk's size at `walk`, shared ones."""

    growth: Array  # [observation]
    starts: IntArray
    walk: int
    prior_mean: Array  # [coefficient]
    prior_precision: Array  # [coefficient]; each country bears an equal part of a shared coefficient's
    shocks_only: bool
    offset: float
    first_lag_mean: float
    second_lag_mean: float
    lag_sd: float
    step_belief: float
    step_strength: float
    first_trend_variance: float


class State(NamedTuple):
    """One draw of everything, or with a further first axis, many."""

    coefficients: Array  # [country, coefficient]
    included: BoolArray  # [country]
    lags: Array  # [country, 2]
    step_variance: Array  # [country]
    trend: Array  # [observation]
    log_volatility: Array  # [observation]


@kernel
def advance(rng: Generator, problem: Problem, columns: Array, state: State, prior_log_odds: float, sweeps: int) -> None:
    """Run sweeps in place. `columns` [country, coefficient, year] holds the regressors, among them the current walk.

    The mixture's components are drawn after the shocks have changed and before anything that conditions on them.
    """
    y, starts, w = problem.growth, problem.starts, problem.walk
    b, included, rho, step_variance, mu, h = state
    countries, size = b.shape
    bands, linears = np.zeros((countries, size, size)), np.zeros((countries, size))
    observed, precisions, doubled = np.empty(len(y)), np.empty(len(y)), np.empty(len(y))
    for _ in range(sweeps):
        for i in range(countries):
            rows = slice(starts[i], starts[i + 1])
            z, p, log_variances, band, linear = observed[rows], precisions[rows], doubled[rows], bands[i], linears[i]
            fill_log_squares(y[rows], mu[rows], rho[i], problem.offset, z)
            for t in range(len(z)):
                log_variances[t] = 2.0 * h[starts[i] + t]
            draw_components(rng, z, log_variances, z, p)
            for t in range(len(z)):
                z[t], p[t] = 0.5 * z[t], 4.0 * p[t]
            fill_normal_equations(columns[i], z, p, problem.prior_mean, problem.prior_precision, band, linear)
            factor_banded(band, linear)
            log_odds = prior_log_odds + log_bayes_factor(band, linear, b[i], w, problem.prior_precision[w])
            included[i] = rng.random() < 1.0 / (1.0 + np.exp(-log_odds))
        if size > w + 1:
            draw_shared(rng, bands, linears, included, w, b)
        for i in range(countries):
            rows = slice(starts[i], starts[i + 1])
            p, fit, growth, trend = precisions[rows], h[rows], y[rows], mu[rows]
            draw_own(rng, bands[i], linears[i], included[i], w, b[i])
            if rng.random() < JUMP_CHANCE:
                mean, precision = problem.prior_mean, problem.prior_precision
                jump(rng, columns[i], observed[rows], p, mean, precision, prior_log_odds, w, b[i])
                included[i] = b[i, w] != 0.0
            draw_walk(rng, columns[i], observed[rows], p, w, b[i], fit)
            if problem.shocks_only:
                continue
            for t in range(len(p)):
                p[t] = np.exp(-2.0 * fit[t])
            draw_lags(rng, growth, trend, p, problem.first_lag_mean, problem.second_lag_mean, problem.lag_sd, rho[i])
            step_variance[i] = draw_step_variance(rng, trend, problem.step_belief, problem.step_strength)
            draw_trend(rng, growth, p, rho[i], step_variance[i], problem.first_trend_variance, trend)


@kernel
def record(
    rng: Generator, problem: Problem, columns: Array, state: State, prior_log_odds: float, thinning: int, draws: State
) -> None:
    """Fill `draws` with the last of every `thinning` sweeps. Plain loops compile much faster than array copies."""
    for draw in range(len(draws.included)):
        advance(rng, problem, columns, state, prior_log_odds, thinning)
        for i in range(len(state.included)):
            draws.included[draw, i], draws.step_variance[draw, i] = state.included[i], state.step_variance[i]
            draws.lags[draw, i, 0], draws.lags[draw, i, 1] = state.lags[i, 0], state.lags[i, 1]
            for j in range(state.coefficients.shape[1]):
                draws.coefficients[draw, i, j] = state.coefficients[i, j]
        for t in range(len(state.trend)):
            draws.trend[draw, t], draws.log_volatility[draw, t] = state.trend[t], state.log_volatility[t]
