"""A perfect-foresight path from one piece of news to the horizon."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from olg.economy.general.authority import Authority
from olg.economy.general.cohorts import by_year
from olg.economy.general.diagnosis import explain_failure
from olg.economy.general.jacobian import sequence_space_inverse
from olg.economy.general.markets import Allocation, Markets, following
from olg.economy.general.setting import Opening
from olg.economy.general.steady import (
    Attempt,
    Exhausted,
    SteadyState,
    solve_given,
)
from olg.equilibrium import solve_transition, steady_state_jacobian
from olg.equilibrium.path_methods import Inverse
from olg.equilibrium.problem import Values, first_defined
from olg.errors import InputError, SolutionError
from olg.types import Array, Progress

Start = Literal["sequence-space", "steady-state"]
MOST_EVALUATIONS = 200


@dataclass(frozen=True, eq=False)
class Segment:
    markets: Markets
    unknowns: dict[str, Any]
    allocation: Allocation
    final: SteadyState
    inverse: Inverse | Array | None
    residual: float
    evaluations: int


def opening_after(markets: Markets, allocation: Allocation, index: int, scale: float = 1.0) -> Opening:
    """What the year after `index` inherits. `scale` turns a steady state's totals into those of a real population."""
    plan, rates, totals, pensions = allocation.plan, allocation.rates, allocation.totals, markets.pensions
    average, rate = allocation.prices.average_labour, rates["contribution_rate"]
    retirement_ages = np.broadcast_to(pensions.retirement_ages[:, None], markets.survival.shape)
    return Opening(
        households=plan.state_after(index),
        savings=plan.savings[index],
        final_bequests=scale * markets.demography.population[index, -1] * plan.savings[index, -1],
        debt=scale * totals["debt"][index],
        output=scale * totals["output"][index],
        expected_interest=following(rates["net_interest_rate"])[index],
        earnings=rates["wage"][index] * average[index],
        contribution_rate=rate[index],
        records=by_year(pensions.records(plan.labour_by_type, average, rate))[:, :, index].copy(),
        retirement_ages=by_year(retirement_ages)[index].copy(),
    )


def towards(final: SteadyState, markets: Markets, before: Values) -> list[dict[str, Array]]:
    """First guesses: the paths or numbers that held `before`, bent to end in the `final` steady state."""
    years, (cohorts, ages) = len(markets.people), markets.survival.shape
    bent, flat, unchanged = {}, {}, {}
    for name, value in final.unknowns.items():
        length = cohorts if name.startswith("claim_") else years
        unchanged[name] = np.broadcast_to(np.atleast_1d(before.get(name, value))[-length:], length)
        bent[name] = unchanged[name] - (value - unchanged[name][-1]) * np.expm1(-2 * np.arange(length) / ages)
        flat[name] = np.full(length, value)
    return [bent, unchanged, flat]


def solve_segment(
    problem: Markets | Authority,
    guesses: Sequence[Values],
    final: SteadyState,
    start: Start | Inverse | Array,
    tolerance: float,
    progress: Progress,
) -> Segment:
    """Raises SolutionError, with the economic cause and its year where they can be established."""
    markets = problem.markets if isinstance(problem, Authority) else problem
    latest: list[Any] = [None, None]

    def residuals(unknowns: Values) -> Values:
        flat = np.concatenate(list(unknowns.values()), axis=None)
        if not np.array_equal(flat, latest[0]):  # Solvers ask again for their start, and we for their answer.
            latest[:] = flat, problem.allocate(unknowns)
        return latest[1].residuals

    guess, years = first_defined(residuals, guesses), markets.treasury.years
    inverse: Any = start
    if isinstance(start, str):
        if start == "sequence-space":
            inverse = sequence_space_inverse(residuals, guess, len(years), markets.survival.shape[1])
        elif all(np.shape(path) == years.shape for path in guess.values()):
            inverse = steady_state_jacobian(final.markets.residuals, final.unknowns)
        else:
            raise InputError('Earnings-related pensions and compensation need jacobian = "sequence-space".')
    attempt = Attempt(residuals, MOST_EVALUATIONS)
    try:
        solution = solve_transition(
            attempt, guess, jacobian=inverse, tolerance=tolerance, years=years, progress=progress
        )
    except (SolutionError, Exhausted) as error:
        if attempt.best is not None and problem is markets:
            with np.errstate(all="ignore"):
                explain_failure(markets, attempt.best, final)
        raise SolutionError(f"The transition from {years[0]} has no solution. {error}") from None
    residuals(solution.values)
    if isinstance(problem, Authority):
        final = _compensated(final, problem.unit, solution.values)
    return Segment(markets, solution.values, latest[1], final, inverse, solution.residual, solution.evaluations)


def _compensated(final: SteadyState, unit: float, paths: Values) -> SteadyState:
    """The steady state in which the authority keeps its last debt, and treats everyone as it does the last cohort."""
    authority = Authority(final.markets, unit)
    last = {name: path[-1] for name, path in paths.items() if name != "efficiency_gain"}
    given = {name: value for name, value in last.items() if name.startswith(("payment_", "authority_"))}
    unknowns = solve_given(authority.residuals, last, given).values | given
    return SteadyState(final.markets, unknowns, authority.allocate(unknowns), None)
