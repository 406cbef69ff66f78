"""Exact lifetime plans for utility (c^g (1 - l)^(1 - g))^(1 - theta) / (1 - theta).

The Euler equation (24) of Heer and Irmen (2008) gives the marginal utility of wealth at every age from its value at
the last, m. With kappa = 1 - g (1 - theta), it and (23) give consumption in closed form:

    with positive hours   c = working * m^(-1 / theta)   and   1 - l = (1 - g) / g * c / pay
    at zero hours         c = resting * m^(-1 / kappa)

So each life is one equation in m: spending on goods and leisure equals full wealth. Assets then follow backwards
from zero at death. Nothing is discretised.

Tables are [age, cohort] and paths are [cohort + age], so that inner loops run over cohorts and vectorise. The first
`elders` cohorts are already alive at the start, which is position `elders` of the paths.
"""

import numpy as np

from olg.compiled import kernel
from olg.types import Array

REPAYABLE = 1 - 1e-6  # Of all future income; something must be left to live on.


@kernel
def life_tables(
    beta: float,
    g: float,
    theta: float,
    elders: int,
    efficiency: Array,
    gross_return: Array,
    wage: Array,
    growth_factor: Array,
    survival_working: Array,
    survival_resting: Array,
) -> tuple[Array, Array, Array]:
    """The value of goods relative to the last age (zero before the start), `working` and `resting`, at ability one.

    The survival tables hold the chance of reaching the last age, to the powers -1 / theta and -1 / kappa.
    """
    ages, cohorts = survival_working.shape
    kappa, leisure_power = 1 - g * (1 - theta), (1 - g) * (1 - theta) / theta
    compounding, working_step, resting_step, wage_term = np.empty((4, len(wage)))
    for date in range(len(wage)):
        log_euler = np.log(beta * gross_return[date]) - kappa * np.log(growth_factor[date])
        compounding[date] = gross_return[date] / growth_factor[date]
        working_step[date], resting_step[date] = np.exp(-log_euler / theta), np.exp(-log_euler / kappa)
        wage_term[date] = ((1 - g) / (g * wage[date])) ** leisure_power

    price, working, resting = np.empty((ages, cohorts)), np.empty((ages, cohorts)), np.empty((ages, cohorts))
    value, working_ratio, resting_ratio = np.ones(cohorts), np.ones(cohorts), np.ones(cohorts)
    for age in range(ages - 1, -1, -1):
        age_term = efficiency[age] ** -leisure_power
        for cohort in range(cohorts):
            year = np.uintp(cohort + age)  # Unsigned indices need no wrap-around, which would stop vectorisation.
            price[age, cohort] = value[cohort] if cohort + age >= elders else 0.0
            working[age, cohort] = working_ratio[cohort] * survival_working[age, cohort] * wage_term[year] * age_term
            resting[age, cohort] = resting_ratio[cohort] * survival_resting[age, cohort]
        for cohort in range(cohorts):
            year = np.uintp(cohort + age)
            value[cohort] *= compounding[year]
            working_ratio[cohort] *= working_step[year]
            resting_ratio[cohort] *= resting_step[year]
    return price, working, resting


@kernel
def plan_lives(
    g: float,
    theta: float,
    skill: float,
    elders: int,
    efficiency: Array,
    gross_return: Array,
    wage: Array,
    growth_factor: Array,
    transfer: Array,
    pension: Array,
    tables: tuple[Array, Array, Array],
    active: Array,
    retired: Array,
    carried: Array,
    write_down: bool,
    choices: Array,
) -> int:
    """Fill `choices` [consumption | hours | assets, age, cohort + age] for one type.

    `active` and `retired` are the shares that can work and that draw a pension, [age, cohort + age]. `carried` holds
    the elders' savings by last year's age; with `write_down`, debts in it are cut to what can be repaid.
    Returns a cohort without a feasible plan, or -1.
    """
    price, working, resting = tables
    ages, cohorts = price.shape
    wealth = np.zeros(cohorts)
    for age in range(ages):
        for cohort in range(cohorts):
            year = np.uintp(cohort + age)
            earned = active[age, year] * wage[year] * efficiency[age] + retired[age, year] * pension[year]
            wealth[cohort] += price[age, cohort] * (skill * earned + transfer[year])
    for age in range(1, elders + 1):
        value = price[age, elders - age] * gross_return[elders] / growth_factor[elders]
        if write_down:
            carried[age - 1] = max(carried[age - 1], -REPAYABLE * max(wealth[elders - age], 0.0) / value)
        wealth[elders - age] += value * carried[age - 1]

    at_work, at_rest, failed = _spend_wealth(g, theta, skill, wealth, efficiency, wage, tables, active)
    if failed >= 0:
        return failed

    saved = np.zeros(cohorts)
    for age in range(ages - 1, -1, -1):
        spent, worked, held = choices[0, age, age:], choices[1, age, age:], choices[2, age, age:]
        for cohort in range(cohorts):
            year = np.uintp(cohort + age)
            pay = skill * efficiency[age] * wage[year]
            busy, idle = working[age, cohort] * at_work[cohort], resting[age, cohort] * at_rest[cohort]
            hours = 1 - (1 - g) * busy / (g * pay)
            share = active[age, year] if hours > 0 else 0.0
            spent[cohort], worked[cohort] = idle + share * (busy - idle), share * max(hours, 0.0)
        for cohort in range(cohorts):
            year = np.uintp(cohort + age)
            earned = efficiency[age] * wage[year] * worked[cohort] + retired[age, year] * pension[year]
            held[cohort] = (spent[cohort] + saved[cohort] - skill * earned - transfer[year]) / gross_return[year]
            saved[cohort] = held[cohort] * growth_factor[year]
    # Starting wealth is a given; recording it, not its recomputed value, exposes any budget error.
    for cohort in range(cohorts):
        choices[2, 0, cohort] = 0.0
    for age in range(1, elders + 1):
        choices[2, age, elders] = carried[age - 1] / growth_factor[elders]
    return -1


@kernel
def _spend_wealth(
    g: float,
    theta: float,
    skill: float,
    wealth: Array,
    efficiency: Array,
    wage: Array,
    tables: tuple[Array, Array, Array],
    active: Array,
) -> tuple[Array, Array, int]:
    """The factors on `working` and `resting` at which each cohort spends its wealth, and a cohort that cannot, or -1.

    Newton's method on log spending in log m, kept inside a bracket.
    """
    price, working, resting = tables
    ages, cohorts = price.shape
    kappa = 1 - g * (1 - theta)
    type_term = skill ** (-(1 - g) * (1 - theta) / theta)
    at_work, at_rest = np.full(cohorts, type_term), np.ones(cohorts)
    log_m, low, high = np.zeros(cohorts), np.full(cohorts, -np.inf), np.full(cohorts, np.inf)
    unsettled = -1
    for _ in range(200):
        busy, idle, unused_time = np.zeros(cohorts), np.zeros(cohorts), np.zeros(cohorts)
        for age in range(ages):
            for cohort in range(cohorts):
                year = np.uintp(cohort + age)
                pay, value = skill * efficiency[age] * wage[year], price[age, cohort]
                consumption, can_work = working[age, cohort] * at_work[cohort], active[age, year]
                share = can_work if (1 - g) * consumption < g * pay else 0.0
                busy[cohort] += value * share * consumption
                idle[cohort] += value * (1 - share) * resting[age, cohort]
                unused_time[cohort] += value * (can_work - share) * pay
        unsettled = -1
        for cohort in range(cohorts):
            if low[cohort] == high[cohort]:
                continue
            with_work, without = busy[cohort] / g, idle[cohort] * at_rest[cohort]
            spending = with_work + without + unused_time[cohort]
            gap = np.log(spending / wealth[cohort])
            if not abs(gap) < np.inf:
                return at_work, at_rest, cohort
            step = gap * spending / (with_work / theta + without / kappa)
            trial = log_m[cohort] + max(-10.0, min(10.0, step))
            if abs(step) < 1e-8:  # Convergence is quadratic: the step after this one is below rounding.
                low[cohort] = high[cohort] = trial
            else:
                unsettled = cohort
                (low if gap > 0 else high)[cohort] = log_m[cohort]
                if not low[cohort] < trial < high[cohort]:
                    trial = (low[cohort] + high[cohort]) / 2
            log_m[cohort] = trial
            at_work[cohort], at_rest[cohort] = type_term * np.exp(-trial / theta), np.exp(-trial / kappa)
        if unsettled < 0:
            break
    return at_work, at_rest, unsettled
