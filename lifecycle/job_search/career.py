"""One type of worker under given benefits and taxes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifecycle.job_search.backward import LOGARITHMIC, hermite, solve_backwards
from lifecycle.job_search.forward import TOTALS, move_forwards
from lifecycle.job_search.grids import ASSET_SCALE, human_capital_grid, locate, rate_by_age, spread
from lifecycle.job_search.parameters import Grid, Policy, Programmes, Workers, WorkerTypes
from olg.errors import InputError, SolutionError
from olg.types import Array, IntArray

HIGHEST_WAGE = 1e4


class Terms(NamedTuple):
    """All that a type's decisions depend on, apart from its own parameters."""

    knots: tuple[float, ...]
    floor: float
    cap: float | None
    benefit_quarters: int
    ui_tax_rate: float
    pension: float
    transfer: float

    @classmethod
    def of(cls, policy: Policy, kind: int, fiscal: Array) -> "Terms":
        return cls(policy.knots(kind), policy.floor, policy.cap, policy.benefit_quarters, *fiscal.tolist())


class Decisions(NamedTuple):
    """Arrays [quarter, row, assets] as in `backward`, the income [quarter, row] behind them, and an entrant's value."""

    position: Array
    finding: Array
    income: Array
    value: float


@dataclass(frozen=True, eq=False)
class Career:
    """What a worker of one type can expect.

    Attributes:
        value: Lifetime utility at entry, from the backward induction.
        by_status: Mass [quarter, status, human capital].
        by_assets: Mass [quarter, assets] at the start of each working quarter and of retirement.
        benefits: [quarter, quarter of the spell, human capital].
        totals: Sums by working quarter, named in `forward.TOTALS`.
        earnings, benefits_paid, interest: Present values at entry, before tax.
    """

    terms: Terms
    value: float
    by_status: Array
    by_assets: Array
    benefits: Array
    totals: dict[str, Array]
    earnings: float
    benefits_paid: float
    interest: float


class Worker:
    """The grids and constants of one type."""

    def __init__(self, common: Workers, types: WorkerTypes, kind: int, programmes: Programmes, grid: Grid) -> None:
        self.common, self.programmes, self.name = common, programmes, types.labels[kind]
        working, retired = common.working_quarters, common.retired_quarters
        self.ages = common.first_age + np.arange(working) / 4
        self.separation = rate_by_age(types.separation_ages, types.separation_knots(kind), self.ages)
        entry_wage, ability, curvature, self.depreciation, self.initial_assets = (
            types.value(name, kind)
            for name in (
                "initial_human_capital", "learning_ability", "learning_curvature", "depreciation", "initial_assets"
            )
        )  # fmt: skip
        self.wages, self.lower, self.weight = human_capital_grid(
            entry_wage, ability, curvature, self.depreciation, working, grid.human_capital_points
        )
        if self.wages.max() > HIGHEST_WAGE:
            raise InputError(
                f"The wage of type {self.name} would grow to {self.wages.max():.3g} (limit {HIGHEST_WAGE:g}). Lower "
                "types.learning_ability or types.learning_curvature, or raise types.depreciation."
            )
        width = self.initial_assets - common.borrowing_limit + grid.asset_ceiling * self.wages.max()
        self.assets = common.borrowing_limit + spread(width, ASSET_SCALE * entry_wage, grid.asset_points)
        self._entry = tuple(part[0] for part in locate(self.assets, np.array([self.initial_assets])))
        self.entrants = np.zeros(grid.asset_points)
        self.entrants[self._entry[0] : self._entry[0] + 2] = 1 - self._entry[1], self._entry[1]

        self.gross = 1 + (1 - programmes.income_tax_rate) * common.interest_rate
        self.prices = (1 + common.interest_rate) ** -np.arange(working + retired, dtype=float)
        self.patience = common.discount_factor ** np.arange(working + retired)
        # Retirees consume a constant amount: the share `annuity` of their savings, plus their income.
        annuities = np.cumsum(self.gross ** -np.arange(1.0, retired + 1))[::-1]
        self.annuity = 1 / annuities[0]
        self._retired_assets = self.prices[working:] @ annuities * self.annuity
        self._retired_patience = self.patience[working:].sum() / self.patience[working]
        self._preferences = (common.discount_factor, common.risk_aversion, self.gross)
        slope, intercept = types.value("search_slope", kind), types.value("search_intercept", kind)
        self._search = (common.leisure_weight, common.leisure_curvature, slope, intercept)

    def replacement_rates(self, knots: tuple[float, ...]) -> Array:
        return rate_by_age(np.linspace(self.ages[0], self.ages[-1] + 0.25, len(knots)), knots, self.ages)

    def earlier_wages(self, benefit_quarters: int) -> Array:
        """The wage that benefits refer to [quarter, quarter of the spell, human capital]."""
        return self.wages[:, None] * (1 - self.depreciation) ** -np.arange(1.0, benefit_quarters + 1)[:, None]

    def benefits(self, terms: Terms) -> Array:
        uncapped = self.replacement_rates(terms.knots)[:, None, None] * self.earlier_wages(terms.benefit_quarters)
        return np.clip(uncapped, terms.floor, terms.cap)

    def least_consumption(self, pension: float, transfer: float) -> float:
        """What is left at the borrowing limit: without job and benefits, or in retirement."""
        return transfer + min((self.gross - 1) * self.assets[0], pension + self.annuity * self.assets[0])

    def retired_consumption(self, terms: Terms) -> Array:
        return terms.pension + terms.transfer + self.annuity * self.assets

    def retired_value(self, terms: Terms) -> Array:
        logs, exponent = np.log(self.retired_consumption(terms)), 1 - self.common.risk_aversion
        return self._retired_patience * (logs if abs(exponent) < LOGARITHMIC else np.expm1(exponent * logs) / exponent)

    def decide(self, terms: Terms, benefits: Array) -> Decisions:
        kept = 1 - terms.ui_tax_rate - self.programmes.pension_tax_rate - self.programmes.income_tax_rate
        if not kept > 0:
            raise SolutionError(f"A UI tax of {terms.ui_tax_rate:.1%} and the other taxes take the whole wage.")
        if not self.least_consumption(terms.pension, terms.transfer) > 0:
            raise SolutionError(
                f"With a transfer of {terms.transfer:.3g}, the borrowing limit allows negative consumption."
            )
        wages = self.wages[:, None]
        income = np.concatenate([kept * wages, benefits, 0 * wages], axis=1).reshape(len(wages), -1) + terms.transfer
        marginal = self._retired_patience * self.annuity * self.retired_consumption(terms) ** -self.common.risk_aversion
        position = np.empty((*income.shape, self.assets.size))
        finding = np.empty((len(wages), income.shape[1] - wages.shape[2], self.assets.size))
        value, slope = solve_backwards(
            *self._states(income),
            self.retired_value(terms),
            marginal,
            self._preferences,
            self._search,
            position,
            finding,
        )
        if not np.isfinite(position.sum() + value.sum()):
            raise SolutionError(f"The decisions of type {self.name} are not finite. Try a lower risk aversion.")
        point, share = self._entry
        step = self.assets[point + 1] - self.assets[point]
        entry_value = hermite(value[point], value[point + 1], step * slope[point], step * slope[point + 1], share)
        return Decisions(position, finding, income, entry_value)

    def live(self, terms: Terms) -> Career:
        benefits = self.benefits(terms)
        position, finding, income, value = self.decide(terms, benefits)
        by_row, by_assets, totals = move_forwards(
            *self._states(income), self.entrants, self._preferences, self._search, position, finding
        )
        by_status = by_row.reshape(len(self.ages), terms.benefit_quarters + 2, -1)
        prices, wealth = self.prices[: len(self.ages)], by_assets @ self.assets
        return Career(
            terms=terms,
            value=value,
            by_status=by_status,
            by_assets=by_assets,
            benefits=benefits,
            totals=dict(zip(TOTALS, totals, strict=True)),
            earnings=prices @ (by_status[:, 0] * self.wages).sum(axis=1),
            benefits_paid=prices @ (by_status[:, 1:-1] * benefits).sum(axis=(1, 2)),
            interest=self.common.interest_rate * (prices @ wealth[:-1] + self._retired_assets * wealth[-1]),
        )

    def _states(self, income: Array) -> tuple[Array, Array, IntArray, Array, Array]:
        return self.assets, income, self.lower, self.weight, self.separation
