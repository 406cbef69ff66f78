"""Public debt under a target, or under a user's rule."""

from dataclasses import dataclass

import numpy as np

from olg.economy.general.policy import Budget, BudgetRule, FiscalPolicy
from olg.economy.general.setting import Opening
from olg.errors import InputError
from olg.types import Array, IntArray

TAX_BASES = {"transfer_share": -1.0, "spending_share": -1.0, "capital_tax": 0.15}
"""Rough budget effects of the instruments as shares of output, otherwise 0.6. They only scale residuals."""


@dataclass(frozen=True, eq=False)
class Treasury:
    """Totals by year. In a steady state there is no `opening`, and last year had `population_growth` fewer people."""

    policy: FiscalPolicy
    years: IntArray
    opening: Opening | None
    population_growth: float

    def opening_debt(self, closing: Array, growth: Array) -> Array:
        if self.opening is None:
            return closing / (growth * (1 + self.population_growth))
        return np.concatenate(((self.opening.debt,), closing[:-1])) / growth

    @property
    def waiting(self) -> int:
        """The number of first years in which debt takes up the deficit."""
        if self.opening is None or self.policy.balance_from is None:
            return 0
        if self.policy.balance_from >= self.years[-1]:
            raise InputError(f"balance_from = {self.policy.balance_from} must lie before {self.years[-1]}.")
        return max(0, self.policy.balance_from - int(self.years[0]))

    def closing_debt(self, target: Array, output: Array, deficit: Array, rollover: Array) -> Array:
        """`deficit` is before interest, and `rollover` is (1 + r) / (1 + g)."""
        waiting, speed = self.waiting, self.policy.debt_adjustment
        if self.opening is None or (speed == 1 and not waiting):
            return target
        closing, debt, ratio = target.copy(), self.opening.debt, self.opening.debt / self.opening.output
        for year in range(len(target)):
            if year < waiting:
                debt = rollover[year] * debt + deficit[year]
            else:
                debt = speed * target[year] + (1 - speed) * ratio * output[year]
            closing[year], ratio = debt, debt / output[year]
        return closing

    def residual(self, surplus: Array, instrument: Array, given: Array) -> Array:
        """What is left over as a share of output; in the years of waiting, the instrument's distance from its path."""
        if waiting := self.waiting:
            surplus[:waiting] = TAX_BASES.get(self.policy.balanced_by, 0.6) * (instrument - given)[:waiting]
        return surplus


def rule_residual(rule: BudgetRule, budget: Budget) -> Array:
    residual = np.asarray(rule(budget), dtype=float)
    if residual.shape != budget.years.shape:
        raise InputError(f"The budget rule returned shape {residual.shape}, but must return one number for each year.")
    return residual
