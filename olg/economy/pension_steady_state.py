"""Steady states of the pension economy."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from olg.economy.firms import Firms
from olg.economy.pension_markets import Allocation, PensionMarkets
from olg.economy.pension_path import describe
from olg.equilibrium import Solution, solve_steady_state, steady_state_jacobian
from olg.errors import SolutionError
from olg.types import Array

TOLERANCE = 1e-12
STARTING_INTEREST_RATES = (0.07, 0.15, 0.03, 0.3)


@dataclass(frozen=True, eq=False)
class SteadyState:
    markets: PensionMarkets
    solution: Solution

    @property
    def unknowns(self) -> dict[str, Any]:
        return self.solution.values

    @cached_property
    def allocation(self) -> Allocation:
        return self.markets.allocate(self.unknowns)

    def jacobian(self) -> Array:
        return steady_state_jacobian(self.markets.residuals, self.unknowns)

    def summary(self) -> dict[str, float]:
        return {name: float(path[0]) for name, path in describe(self.markets, self.unknowns, self.allocation).items()}

    def with_firms(self, firms: Firms) -> "SteadyState":
        """The steady state with other firms, found from this one."""
        markets, near = replace(self.markets, firms=firms), self.solution
        return SteadyState(
            markets, solve_steady_state(markets.residuals, near.values, tolerance=TOLERANCE, jacobian=near.jacobian)
        )


def find_steady_state(label: str, markets: PensionMarkets) -> SteadyState:
    """Solve the markets of one year of a stable population."""
    hours, retirees = np.full(1, 0.3), markets.retirees
    rate, pension = markets.rules.balance(hours * (1 - retirees), hours, retirees, markets.government.labour_tax)
    failures = []
    for interest_rate in STARTING_INTEREST_RATES:
        capital = np.log(markets.firms.capital_at(interest_rate))
        guess = {"log_capital": capital, "contribution_rate": rate[0], "pension": pension[0], "transfer": 0.0}
        try:
            return SteadyState(markets, solve_steady_state(markets.residuals, guess, tolerance=TOLERANCE))
        except SolutionError as error:
            failures.append(error)
    raise SolutionError(f"The {label} steady state ({markets.demography.first_year}) has no solution. {failures[0]}")
