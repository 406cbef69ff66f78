"""Exact lifetime plans for utility (c^g (1 - l)^(1 - g))^(1 - theta) / (1 - theta).

The Euler equation (24) of Heer and Irmen (2008) gives the marginal utility of wealth at every age from its value at
the last, m. With kappa = 1 - g (1 - theta), it and (23) give consumption in closed form:

    with positive hours   c = working_scale * m^(-1 / theta)   and   1 - l = (1 - g) / g * c / wage
    at zero hours         c = resting_scale * m^(-1 / kappa)

So each life is one equation in m: spending on goods and leisure equals full wealth. Assets then follow backwards
from zero at death. Nothing is discretised.
"""

import numpy as np

from olg.compiled import kernel
from olg.types import Array, BoolArray


@kernel
def solve_cohorts(
    beta: float,
    g: float,
    theta: float,
    ability: Array,
    efficiency: Array,
    gross_return: Array,
    wage: Array,
    growth_factor: Array,
    transfer: Array,
    pension: Array,
    retired: BoolArray,
    log_survival: Array,
    carried: Array,
    first_cohort: int,
    choices: Array,
) -> tuple[int, int]:
    """Fill `choices` [consumption | hours | assets, type, year + ages - 1, age] for all cohorts from `first_cohort`.

    Prices are [year]; `retired` and `log_survival` are [year, age]; later years repeat the last. A cohort is the
    index of its year of entry, negative for those already alive, who bring the savings `carried` [type, last year's
    age]. Returns the cohort and the type without a feasible plan, or a type of -1.
    """
    years, ages = retired.shape
    kappa = 1 - g * (1 - theta)
    leisure_power = (1 - g) * (1 - theta) / theta
    log_euler = np.log(beta * gross_return) - kappa * np.log(growth_factor)
    wage_term = ((1 - g) / (g * wage)) ** leisure_power
    age_term = efficiency**-leisure_power
    price, working_scale, resting_scale, earnings = np.empty(ages), np.empty(ages), np.empty(ages), np.empty(ages)

    for cohort in range(first_cohort, years):
        first = max(0, -cohort)
        log_ratio, value = 0.0, 1.0  # Marginal utility, and the value of goods, relative to the last age.
        wage_wealth = pension_wealth = transfer_wealth = 0.0
        for age in range(ages - 1, first - 1, -1):
            year = min(cohort + age, years - 1)
            if age < ages - 1:
                following = min(year + 1, years - 1)
                log_ratio += log_euler[following] + log_survival[year, age]
                value *= gross_return[following] / growth_factor[following]
            price[age] = value
            resting_scale[age] = np.exp(-log_ratio / kappa)
            if retired[year, age]:
                earnings[age] = working_scale[age] = 0.0
                pension_wealth += value * pension[year]
            else:
                earnings[age] = wage[year] * efficiency[age]
                working_scale[age] = np.exp(-log_ratio / theta) * wage_term[year] * age_term[age]
                wage_wealth += value * earnings[age]
            transfer_wealth += value * transfer[year]

        for kind in range(len(ability)):
            skill = ability[kind]
            wealth = skill * (wage_wealth + pension_wealth) + transfer_wealth
            if first > 0:
                wealth += value * gross_return[0] / growth_factor[0] * carried[kind, first - 1]
            log_m = _log_marginal_utility(
                g, theta, skill, wealth, price[first:], earnings[first:], working_scale[first:], resting_scale[first:]
            )
            if np.isnan(log_m):
                return cohort, kind

            working, resting = skill**-leisure_power * np.exp(-log_m / theta), np.exp(-log_m / kappa)
            saved = 0.0
            for age in range(ages - 1, first - 1, -1):
                year = min(cohort + age, years - 1)
                full_pay = skill * earnings[age]
                consumption, hours = resting_scale[age] * resting, 0.0
                if (1 - g) * working_scale[age] * working < g * full_pay:
                    consumption = working_scale[age] * working
                    hours = 1 - (1 - g) * consumption / (g * full_pay)
                income = transfer[year] + (skill * pension[year] if retired[year, age] else full_pay * hours)
                assets = (consumption + saved - income) / gross_return[year]
                saved = assets * growth_factor[year]
                choices[0, kind, cohort + age, age] = consumption
                choices[1, kind, cohort + age, age] = hours
                choices[2, kind, cohort + age, age] = assets
            # Wealth at the start is a given; recording it, not its recomputed value, exposes any budget error.
            choices[2, kind, cohort + first, first] = carried[kind, first - 1] / growth_factor[0] if first else 0.0
    return 0, -1


@kernel
def _log_marginal_utility(
    g: float,
    theta: float,
    skill: float,
    wealth: float,
    price: Array,
    earnings: Array,
    working_scale: Array,
    resting_scale: Array,
) -> float:
    """Newton's method on log spending, kept inside a bracket; nan if there is no plan."""
    if not 0 < wealth < np.inf:
        return np.nan
    kappa = 1 - g * (1 - theta)
    type_term = skill ** (-(1 - g) * (1 - theta) / theta)
    log_m, low, high = 0.0, -np.inf, np.inf
    for _ in range(200):
        working, resting = type_term * np.exp(-log_m / theta), np.exp(-log_m / kappa)
        at_work = at_rest = idle_time = 0.0
        for age in range(len(price)):
            if (1 - g) * working_scale[age] * working < g * skill * earnings[age]:
                at_work += price[age] * working_scale[age]
            else:
                at_rest += price[age] * resting_scale[age]
                idle_time += price[age] * earnings[age]
        at_work, at_rest = at_work * working / g, at_rest * resting
        spending = at_work + at_rest + skill * idle_time
        gap = np.log(spending / wealth)
        step = gap * spending / (at_work / theta + at_rest / kappa)
        if abs(step) < 1e-9:  # Convergence is quadratic: the step after this one is below rounding.
            return log_m + step
        if gap > 0:
            low = log_m
        else:
            high = log_m
        log_m += max(-10.0, min(10.0, step))
        if not low < log_m < high:
            log_m = (low + high) / 2
    return np.nan
