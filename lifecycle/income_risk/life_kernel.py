"""Whole lives: policies backwards by the endogenous grid method, then the histogram forwards.

Savings at each age lie on floor[age] + offsets. The floor is the borrowing limit, or the debt that the unluckiest can
just repay if that is less. The endogenous points are the images of that grid, so the weights that interpolate a choice
also split its mass between two neighbouring points. After the last year of work one income state stands for all.
"""

from typing import NamedTuple

import numpy as np

from lifecycle.income_risk.histogram_kernel import add, at, dot, mean_utility, powers, scatter
from lifecycle.income_risk.year_kernel import FIXED, SEPARABLE, Tastes, Year, choose, endogenous_points
from lifecycle.vector_math import FAST, exp, log
from olg.compiled import kernel
from olg.types import Array, IntArray

# Rows of `terms` [term, age]. RETURN applies to last year's savings, and DISCOUNT to next year's utility.
RETURN, DISCOUNT, BEQUEST, PRICE, INCOME, WAGE, BEND, ACCRUAL, CHI, WORKING, EFFICIENCY, FLOOR = range(12)
# Rows of `means` [mean, age]. LOST is the mass without a feasible choice, and TOP the mass at the top of the grid.
# LOWEST and HIGHEST are the positions of the least and the most that any history of shocks saves.
CONSUMPTION, HOURS, LABOUR, EARNINGS, CARRIED, SAVINGS, UTILITY, OTHER_UTILITY, LOST, LOWEST, HIGHEST, TOP = range(12)


class Chain(NamedTuple):
    values: Array
    transition: Array
    initial: Array


@kernel
def year_of(terms: Array, age: int, shock: float) -> Year:
    p = terms[BEND, age]
    wage = terms[WAGE, age] * (shock ** (1 - p) if p > 0 else shock)
    return Year(terms[PRICE, age], wage, p, terms[ACCRUAL, age] * shock, terms[CHI, age])


@kernel
def states_by_age(terms: Array, states: int) -> IntArray:
    counts = np.empty(terms.shape[1], np.int64)
    count = 1
    for age in range(len(counts) - 1, -1, -1):
        if terms[WAGE, age] > 0:
            count = states
        counts[age] = count
    return counts


@kernel
def distinct_knots(tastes: Tastes, chain: Chain) -> int:
    """With fixed hours and independent draws, all states share their endogenous points."""
    for state in range(len(chain.values)):
        for later in range(len(chain.values)):
            if tastes.kind != FIXED or chain.transition[state, later] != chain.transition[0, later]:
                return len(chain.values)
    return 1


@kernel(fastmath=FAST)
def solve_policies(
    tastes: Tastes, chain: Chain, terms: Array, offsets: Array, first: int, base: float, choices: Array, knots: Array
) -> None:
    """Fill `choices` [age, state, 4, point] at last year's savings, which at age `first` are base + offsets.

    `knots` [age, state, cash | hours, point] receives the endogenous points. With one age, either is mere workspace.
    """
    ages, points = terms.shape[1], len(offsets)
    counts, distinct = states_by_age(terms, len(chain.values)), distinct_knots(tastes, chain)
    savings, cash, glow = np.empty(points), np.empty(points), np.zeros(points)
    m, expected = np.empty((len(chain.values), points)), np.empty((len(chain.values), points))
    for age in range(ages - 1, first - 1, -1):
        floor, below = terms[FLOOR, age], base if age == first else terms[FLOOR, age - 1]
        gross, income, bequest = terms[RETURN, age], terms[INCOME, age], terms[BEQUEST, age]
        for i in range(points):
            savings[i], cash[i] = floor + offsets[i], gross * (below + offsets[i]) + income
        for i in range(points if bequest > 0 else 0):
            glow[i] = exp((tastes.k - 1) * log(savings[i] + tastes.bequest_shift))
        for state in range(min(counts[age], distinct)):
            row = expected[state]
            for i in range(points):
                row[i] = bequest * glow[i] + 1e-300
            for later in range(counts[age + 1] if age + 1 < ages else 0):
                chance = chain.transition[state, later] if counts[age + 1] > 1 else 1.0
                add(row, chance * terms[DISCOUNT, age] * terms[RETURN, age + 1], m[later])
        for state in range(counts[age]):
            year = year_of(terms, age, chain.values[state])
            kept, choice = (
                knots[min(age, len(knots) - 1), min(state, distinct - 1)],
                choices[min(age, len(choices) - 1), state],
            )
            if state < distinct:
                endogenous_points(tastes, year, expected[state], savings, kept[0], kept[1])
            choose(tastes, year, savings, kept[0], kept[1], cash, choice, m[state])


@kernel
def stays_on_grid(tastes: Tastes, chain: Chain, terms: Array, offsets: Array, knots: Array) -> bool:
    """Whether even an entrant who always draws the state that saves most, rounding up, keeps below the top."""
    counts, saved = states_by_age(terms, len(chain.values)), 0.0
    for age in range(terms.shape[1]):
        highest = 0
        for state in range(counts[age]):
            earned = year_of(terms, age, chain.values[state]).W if tastes.kind == FIXED else 0.0
            cash = terms[RETURN, age] * saved + terms[INCOME, age] + earned
            while highest < len(offsets) and knots[age, min(state, knots.shape[1] - 1), 0, highest] < cash:
                highest += 1
        if highest >= len(offsets) - 1:
            return False
        saved = terms[FLOOR, age] + offsets[highest]
    return True


@kernel(fastmath=FAST)
def follow_cohort(
    tastes: Tastes,
    chain: Chain,
    terms: Array,
    offsets: Array,
    first: int,
    base: float,
    carried: Array,
    reach: Array,
    choices: Array,
    means: Array,
    masses: Array,
) -> None:
    """Fill `means`, and `masses` [age, state, point] over end-of-year savings; with one age it is mere workspace.

    Entrants have no wealth. Older cohorts bring last year's mass `carried` [state, point] on base + offsets,
    and its `reach` [lowest | highest].
    """
    ages, points, states = terms.shape[1], len(offsets), len(chain.values)
    counts = states_by_age(terms, states)
    mass, scratch = np.empty((states, points)), np.empty(points)
    previous, held = carried, states
    lowest, highest = (reach[0], reach[1]) if first else (0.0, 0.0)
    for age in range(first, ages):
        mass[: counts[age]] = 0.0
        for state in range(counts[age]):
            for earlier in range(held):
                chance = chain.transition[earlier, state] if counts[age] > 1 else 1.0
                if age > 0:
                    add(mass[state], chance, previous[earlier])
                else:
                    mass[state, 0] = chain.initial[state] if counts[age] > 1 else 1.0
        saved = masses[min(age, len(masses) - 1)]
        saved[: counts[age]] = 0.0
        means[:, age] = 0.0
        means[CARRIED, age] = base if age == first else means[SAVINGS, age - 1]
        means[SAVINGS, age], means[LOWEST, age] = terms[FLOOR, age], points - 1
        for state in range(counts[age]):
            people, choice, year = mass[state], choices[age, state], year_of(terms, age, chain.values[state])
            means[LOST, age] += scatter(people, choice[0], saved[state])
            means[TOP, age] += saved[state, points - 1]
            means[SAVINGS, age] += dot(saved[state], offsets)
            means[CONSUMPTION, age] += dot(people, choice[1])
            means[UTILITY, age] += mean_utility(people, choice[3], offsets, lowest, highest)
            means[LOWEST, age] = min(means[LOWEST, age], max(at(choice[0], lowest), 0.0))
            means[HIGHEST, age] = max(means[HIGHEST, age], min(at(choice[0], highest), points - 1.0))
            if age == first:
                means[CARRIED, age] += dot(people, offsets)
            if year.W > 0:
                hours = dot(people, choice[2])
                means[HOURS, age] += terms[WORKING, age] * hours
                means[LABOUR, age] += terms[EFFICIENCY, age] * chain.values[state] * hours
                taxed = dot(people, powers(choice[2], 0.0, 1 - year.p, scratch)) if year.p > 0 else hours
                means[EARNINGS, age] += year.W * taxed
                if tastes.kind == SEPARABLE:
                    power = 1 + 1 / tastes.phi
                    effort = mean_utility(people, powers(choice[2], 0.0, power, scratch), offsets, lowest, highest)
                    means[OTHER_UTILITY, age] -= year.chi * effort / power
        previous, held, lowest, highest = saved, counts[age], means[LOWEST, age], means[HIGHEST, age]
        for state in range(held if terms[BEQUEST, age] > 0 else 0):
            powers(offsets, terms[FLOOR, age] + tastes.bequest_shift, tastes.k, scratch)
            glow = mean_utility(saved[state], scratch, offsets, lowest, highest)
            means[OTHER_UTILITY, age] += terms[BEQUEST, age] * (glow / tastes.k if tastes.k != 0 else glow)


@kernel
def solve_lives(
    tastes: Tastes,
    chain: Chain,
    terms: Array,
    offsets: Array,
    first_ages: IntArray,
    bases: Array,
    carried: Array,
    reach: Array,
    cohorts: IntArray,
    means: Array,
) -> None:
    """Fill `means` [cohort, mean, age] for some `cohorts` of one type, from `terms` [cohort, term, age].

    `bases` [age], `carried` [age, state, point] and `reach` [age, 2] describe the end of last year.
    """
    ages, (_, states, points) = terms.shape[2], carried.shape
    choices = np.empty((ages, states, 4, points))
    knots, masses = np.empty((1, states, 2, points)), np.empty((1, states, points))
    for cohort in cohorts:
        first = first_ages[cohort]
        base, brought = bases[first - 1] if first else 0.0, carried[first - 1]
        solve_policies(tastes, chain, terms[cohort], offsets, first, base, choices, knots)
        follow_cohort(
            tastes,
            chain,
            terms[cohort],
            offsets,
            first,
            base,
            brought,
            reach[first - 1],
            choices,
            means[cohort],
            masses,
        )


@kernel
def set_floors(terms: Array, limit: float, shift: float, worst: float, most_hours: float, margin: float) -> None:
    """Fill the FLOOR of `terms` [cohort, term, age], so that even the `worst` shock leaves `margin` to consume."""
    for life in terms:
        needed = 0.0
        for age in range(life.shape[1] - 1, -1, -1):
            life[FLOOR, age] = max(needed, -limit, margin - shift if life[BEQUEST, age] > 0 else -np.inf)
            earnings = year_of(life, age, worst * most_hours).W
            needed = (life[FLOOR, age] + margin - life[INCOME, age] - earnings) / life[RETURN, age]
