"""Kernels of the sector choice (Heiler 2026, propositions 2 and 6).

Age s = 0 is the entrant's, who chooses but does not work; s = S is the last working age, with no choice left.
The last year's prices last for ever, so a single year is a steady state.
"""

import numpy as np

from olg.compiled import kernel
from olg.types import Array


@kernel
def solve_values(
    flow: Array, pension: Array, discount: Array, appeal: Array, gamma: float, kappa: float, moment: float
) -> tuple[Array, Array]:
    """Expected values, backwards over age. With u = (1 - gamma) v > 0, one formula serves both sides of gamma = 1:

        best[t, s, j] = log sum_l exp(kappa (appeal[s, j, l] + worth[t + 1, s + 1, l])) / kappa
        u[t, s, j] = flow[t, j] + discount[t, s] moment exp((1 - gamma) best[t, s, j])
        worth = log u / (1 - gamma)

    Args:
        flow: [year, sector], (1 - gamma) times the expected utility of a year's net earnings.
        pension: [year, sector], the same for a whole retirement that follows this year's work.
        discount: [year, S], the discount factor times survival.
        appeal: [S, from, to], the log of transfer times Frechet scale times what the switching cost leaves.
        moment: Gamma(1 - (1 - gamma) / kappa).

    Returns `worth` [year, S + 1, sector] and `best` [year, S, sector].
    """
    years, sectors = flow.shape
    last = appeal.shape[0]
    worth = np.empty((years, last + 1, sectors))
    best = np.empty((years, last, sectors))
    for t in range(years - 1, -1, -1):
        ahead = min(t + 1, years - 1)
        for j in range(sectors):
            worth[t, last, j] = np.log(flow[t, j] + pension[t, j]) / (1 - gamma)
        for s in range(last - 1, -1, -1):
            for j in range(sectors):
                top = -np.inf
                for to in range(sectors):
                    top = max(top, appeal[s, j, to] + worth[ahead, s + 1, to])
                total = 0.0
                for to in range(sectors):
                    total += np.exp(kappa * (appeal[s, j, to] + worth[ahead, s + 1, to] - top))
                best[t, s, j] = top + np.log(total) / kappa
                future = discount[t, s] * moment * np.exp((1 - gamma) * best[t, s, j])
                worth[t, s, j] = np.log(future + (flow[t, j] if s else 0.0)) / (1 - gamma)
    return worth, best


@kernel
def distribute(
    worth: Array, best: Array, appeal: Array, gain: Array, kappa: float, first_year: int, shares: Array, capital: Array
) -> None:
    """Fill in workers and human capital per member of a cohort, [year, S + 1, sector], from `first_year` on:

        mu[j, l] = exp(kappa (appeal[s, j, l] + worth[t + 1, s + 1, l] - best[t, s, j]))
        shares[t + 1, s + 1, l] = sum_j shares[t, s, j] mu[j, l]
        capital[t + 1, s + 1, l] = sum_j capital[t, s, j] gain[s, j, l] mu[j, l]^(1 - 1 / kappa)

    `gain` is the transfer times the mean opportunity. Both arrays arrive as zeros, but for age 0 and earlier years.
    """
    years, last, sectors = best.shape
    for t in range(first_year, years):
        before = max(t - 1, 0)
        for s in range(last):
            for j in range(sectors):
                for to in range(sectors):
                    gap = appeal[s, j, to] + worth[t, s + 1, to] - best[before, s, j]
                    shares[t, s + 1, to] += shares[before, s, j] * np.exp(kappa * gap)
                    capital[t, s + 1, to] += capital[before, s, j] * gain[s, j, to] * np.exp((kappa - 1) * gap)
