"""Exact lifetime plans for utility c^(1 - sigma) / (1 - sigma) - working chi h^(1 + 1 / phi) / (1 + 1 / phi).

The Euler equation gives the marginal utility of wealth at every age from its value m at the first. Consumption is
proportional to m^(-1 / sigma), and under a flat tax hours are proportional to m^phi. So each life is one equation in m:
spending equals wealth plus earnings. Assets then follow backwards from zero at death. Nothing is discretised.
"""

import numpy as np

from lifecycle.vector_math import FAST, exp, log
from olg.compiled import kernel
from olg.types import Array

TINY = 1e-300


@kernel(fastmath=FAST)
def solve_cohorts(
    beta: float,
    sigma: float,
    phi: float,
    ability: Array,
    efficiency: Array,
    chi: Array,
    paths: Array,
    working: Array,
    survival: Array,
    accrual: Array,
    income: Array,
    carried: Array,
    choices: Array,
) -> tuple[int, int]:
    """Fill `choices` [consumption | hours | labour | earnings | assets | savings, type, cohort, age].

    `paths` is [interest | wage | growth | price | progressivity | average labour, year], and the tables are those of
    `GeneralPrices`. `carried` [type, age] is last year's savings. Returns the type and the cohort without a feasible
    plan, or a type of -1.
    """
    cohorts, ages = working.shape
    years = paths.shape[1]
    # Position cohort + age on these padded paths is the cohort's year at that age.
    gross, wage, growth, price, bend, average, euler, log_price, shrink = np.empty((9, cohorts + ages - 1))
    for position in range(cohorts + ages - 1):
        year = min(max(position + years - cohorts, 0), years - 1)
        gross[position], wage[position], growth[position] = 1 + paths[0, year], paths[1, year], 1 + paths[2, year]
        price[position], bend[position], average[position] = paths[3, year], paths[4, year], paths[5, year]
        euler[position] = beta * gross[position] * exp(-sigma * log(growth[position]))
        log_price[position], shrink[position] = log(price[position]), growth[position] / gross[position]
    flat = not paths[4].any()
    ratio, value, c, h, pay = np.empty((5, ages))

    for cohort in range(cohorts):
        first = max(0, cohorts - years - cohort)
        count, now = ages - first, cohort + first
        work, lives, gain = working[cohort, first:], survival[cohort, first:], accrual[cohort, first:]
        skill, weight = efficiency[first:], chi[first:]
        ratio[0] = value[0] = running = discount = 1.0
        for j in range(1, count):
            running *= euler[now + j] * lives[j - 1]
            discount *= shrink[now + j]
            ratio[j], value[j] = running, discount
        log_prices, wages = log_price[now:], wage[now:]
        for j in range(count):
            ratio[j] = -log(max(ratio[j], TINY))  # Log marginal utility relative to the first age.
            c[j] = exp(-(ratio[j] + log_prices[j]) / sigma)

        for kind in range(len(ability)):
            other = income[kind, cohort, first:]
            opening = carried[kind, first - 1] / growth[now] if first else 0.0
            for j in range(count):
                reward = ability[kind] * skill[j] * (wages[j] + gain[j]) / weight[j]
                h[j] = exp(phi * (ratio[j] + log(max(reward, TINY))))
                pay[j] = work[j] * ability[kind] * skill[j] * wages[j] * h[j]
            wealth, spending, earned = gross[now] * opening, 0.0, 0.0
            for j in range(count):
                wealth += value[j] * other[j]
                spending += value[j] * price[now + j] * c[j]
                earned += value[j] * pay[j]

            log_m, low, high, slope = 0.0, -np.inf, np.inf, phi
            for iteration in range(201):
                resources = earned * exp(phi * log_m)
                if not flat:
                    resources = slope = 0.0
                    for j in range(count):
                        e, p = ability[kind] * skill[j], bend[now + j]
                        scale = wages[j] * average[now + j] ** p * e ** (1 - p)
                        h[j], elasticity = _hours(ratio[j] + log_m, phi, weight[j], scale, p, e * gain[j])
                        pay[j] = work[j] * scale * h[j] ** (1 - p)
                        resources += value[j] * pay[j]
                        slope += value[j] * pay[j] * (1 - p) * elasticity
                    slope /= max(resources, TINY)
                outlay = spending * exp(-log_m / sigma)
                needs, means = outlay + max(-wealth, 0.0), resources + max(wealth, 0.0)
                if iteration == 200 or not (means > 0 and needs < np.inf):
                    return kind, cohort
                gap = log(needs / means)
                if abs(gap) < 1e-14:
                    break
                low, high = (log_m, high) if gap > 0 else (low, log_m)
                log_m += max(-10.0, min(10.0, gap / (outlay / needs / sigma + slope * resources / means)))
                if not low <= log_m <= high:
                    log_m = (low + high) / 2

            spend, effort, saved = exp(-log_m / sigma), exp(phi * log_m) if flat else 1.0, 0.0
            consumption, hours = choices[0, kind, cohort], choices[1, kind, cohort]
            labour, earnings = choices[2, kind, cohort], choices[3, kind, cohort]
            assets, savings = choices[4, kind, cohort], choices[5, kind, cohort]
            for j in range(count):
                consumption[first + j], earnings[first + j] = spend * c[j], effort * pay[j]
                hours[first + j] = work[j] * effort * h[j]
                labour[first + j] = ability[kind] * skill[j] * work[j] * effort * h[j]
            for j in range(count - 1, -1, -1):
                savings[first + j] = saved
                saved = (saved + (price[now + j] * spend * c[j] - effort * pay[j] - other[j])) * shrink[now + j]
                assets[first + j] = saved / growth[now + j]
            assets[first] = opening  # Recording the given, not its recomputed value, exposes any budget error.
            for j in range(first):
                consumption[j], hours[j], labour[j], earnings[j], assets[j], savings[j] = 1, 0, 0, 0, 0, 0
    return -1, 0


@kernel
def _hours(log_m: float, phi: float, chi: float, scale: float, p: float, accrual: float) -> tuple[float, float]:
    """Solve chi h^(1 / phi) = m ((1 - p) scale h^-p + accrual), concave in log h; gives h and its elasticity in m."""
    if phi == 0 or scale == 0:
        return 1.0 if phi == 0 else 0.0, 0.0
    log_h, slope = 0.0, 1.0
    for _ in range(50):
        net = (1 - p) * scale * np.exp(-p * log_h)
        slope = 1 / phi + p * net / (net + accrual)
        step = (log_m + np.log((net + accrual) / chi) - log_h / phi) / slope
        log_h += step
        if abs(step) < 1e-9:
            break
    return np.exp(log_h), 1 / slope
