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

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.projections.trend_cycle.cycle_steps import draw_cycle_persistence, draw_volatility
from olg.projections.trend_cycle.kernel_inputs import (
    Setup,
)
from olg.projections.trend_cycle.trend_steps import (
    build_precision,
    draw_one_by_one,
    draw_phi_with_states,
    draw_trend_parameters,
    draw_within_bounds,
)
from olg.types import Array

_EXACT = 1e14  # The precision of an observation without a cycle.
_SWEEPS_PER_JUMP = 3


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
        if not draw_within_bounds(rng, band, linear, setup.lower, setup.upper, proposal, states):
            build_precision(y, setup, parameters, precisions, rho, band, linear)
            draw_one_by_one(rng, band, linear, setup.lower, setup.upper, states)
        if setup.has_rho and setup.has_phi and sweep % _SWEEPS_PER_JUMP == 0:
            draw_phi_with_states(rng, y, setup, parameters, precisions, rho, band, linear, proposal, states)
        draw_trend_parameters(rng, setup, states, parameters)
        if setup.has_cycle:
            for t in range(years):
                c[t] = y[t] - states[2 * t + 1]
            if setup.has_rho:
                draw_cycle_persistence(rng, setup, c, precisions, rho, parameters)
            draw_volatility(rng, setup, c, rho, psi, parameters, observed, weights)
        if sweep > 0 and sweep % thinning == 0:
            for i in range(width):
                kept[sweep // thinning - 1, i] = state[i]
            for t in range(years):
                means[0, t] += psi[t] / len(kept)
                means[1, t] += rho[t] / len(kept)
