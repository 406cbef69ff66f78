"""What everyone does at given prices, and how far that is from clearing the markets."""

from dataclasses import dataclass

import numpy as np

from olg.demography import Demography
from olg.errors import InputError
from olg.types import Array
from sectors.growth.choice import Careers, SectorChoice
from sectors.growth.economy import SectorEconomy
from sectors.growth.finance import Accounts, funded_accounts, pooled_accounts
from sectors.growth.production import Demands, Producers


@dataclass(frozen=True, eq=False)
class Prices:
    """What a solver proposes: paths by year, or by year and sector."""

    interest_rate: Array
    pension_factor: Array
    wages: Array
    technology: Array
    patents: Array


@dataclass(frozen=True, eq=False)
class Allocation:
    """Amounts per head. `output` is the level at which firms' wage bill equals workers' earnings."""

    prices: Prices
    careers: Careers
    accounts: Accounts
    demands: Demands
    labour: Array
    output: Array
    marginal_profit: Array

    def gaps(self) -> dict[str, Array]:
        """Log gaps of the markets for labour and capital, and of the pension factor.

        By the choice of `output`, the labour gaps cannot all have one sign. Adding the log unit cost to each therefore
        also makes the final good the numeraire.
        """
        demands, output = self.demands, self.output
        capital = output * (demands.machines + demands.structures).sum(axis=1)
        return {
            "capital market": np.log(self.accounts.capital / capital),
            "pension budget": np.log(self.prices.pension_factor / self.accounts.pension_factor),
            "labour market": np.log(self.labour / demands.labour * (demands.cost / output)[:, None]),
        }


class Markets:
    """An economy on a demography, with licence costs by year and sector.

    With a `growth_rate`, the demography is one year of a stable population. Otherwise it is a path, on which pensions
    are funded and `start` is the state that the first year inherits.
    """

    def __init__(
        self,
        economy: SectorEconomy,
        demography: Demography,
        licence_cost: Array,
        growth_rate: float | None = None,
        start: Allocation | None = None,
    ) -> None:
        if (dead := np.argwhere(demography.survival[:, :-1] <= 0)).size:
            year, age = demography.first_year + dead[0, 0], demography.first_age + dead[0, 1]
            when = f" in {year}" if growth_rate is None else ""
            raise InputError(f"Nobody survives age {age}{when}. Set the last age of life to {age} or lower.")
        self.economy, self.demography, self.growth_rate, self._start = economy, demography, growth_rate, start
        self.pooled = growth_rate is not None and economy.pension.closure == "I1"
        self.licence_cost = licence_cost
        self.licence_price = licence_cost / (1 - economy.production.input_share)
        self.producers = Producers(economy.production)
        self.choice = SectorChoice(economy.workers, len(economy.production.sectors), demography, economy.retirement_age)
        self.people = demography.population / demography.total()[:, None]
        self.workers = self.people[:, : self.choice.working_years + 1].copy()
        self.workers[:, 0] = 0.0
        self._survival = demography.survival.copy()  # Writable, so that kernels need one signature.

    def households(self, wages: Array, interest_rate: Array, pension_factor: Array) -> tuple[Careers, Array, Accounts]:
        """Careers, effective labour by year and sector, and the fund."""
        rate, start = self.economy.pension.contribution_rate, self._start
        careers = self.choice.solve(wages, rate, pension_factor, start.careers if start else None)
        mean = self.choice.mean_opportunity
        labour = (self.workers[:, None, :] @ careers.human_capital)[:, 0] * mean
        earnings = (careers.human_capital @ (mean * wages)[:, :, None])[:, :, 0]
        earnings[:, 0] = 0.0
        if self.pooled:
            return careers, labour, pooled_accounts(earnings, rate, interest_rate, self.people, self.growth_rate or 0.0)
        balances = None if start is None or start.accounts.balances is None else start.accounts.balances[-1]
        return careers, labour, funded_accounts(earnings, rate, interest_rate, self.people, self._survival, balances)

    def allocate(self, prices: Prices) -> Allocation:
        production, wages = self.economy.production, prices.wages
        careers, labour, accounts = self.households(wages, prices.interest_rate, prices.pension_factor)
        demands = self.producers.demands(wages, prices.interest_rate, prices.technology, self.licence_price)
        output = (wages * labour).sum(axis=1) / (wages * demands.labour).sum(axis=1)
        # Profit is (1 - alpha) times the value of the input, and technology raises that as machines do: (2.B.35).
        rent = (1 - production.input_share) * (prices.interest_rate + production.machine_depreciation)
        marginal_profit = (rent * output)[:, None] * demands.machines / prices.technology
        return Allocation(prices, careers, accounts, demands, labour, output, marginal_profit)
