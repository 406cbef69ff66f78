"""Solved steady states and transitions of the general economy, and their checks."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from olg.demography import Demography
from olg.economy.general.authority import utility_flows
from olg.economy.general.cohorts import by_cohort, by_year
from olg.economy.general.markets import TAXES, Allocation, Markets
from olg.economy.general.segments import Segment
from olg.economy.general.steady import SteadyState
from olg.economy.general.welfare import Utility, remaining_utility
from olg.economy.pension_markets import total
from olg.errors import InputError
from olg.types import Array, IntArray

PROFILES = ("consumption", "hours", "labour", "earnings", "assets", "savings")
PER_CAPITA = ("output", "capital", "labour", "consumption", "wealth", "spending", "transfers", "pensions", "bequests")


def describe(markets: Markets, allocation: Allocation) -> dict[str, Array]:
    """The series that docs/general-model.md defines."""
    rates, totals, people, pensions = allocation.rates, allocation.totals, markets.people, markets.pensions
    output = totals["output"]
    return {
        **{name: rates[name] for name in ("interest_rate", "wage", "contribution_rate", "pension", *TAXES)},
        "replacement_rate": rates["pension"] / (rates["wage"] * allocation.prices.average_labour),
        "average_hours": total(markets.demography.population, allocation.plan.hours) / pensions.workers,
        "capital_output_ratio": totals["capital"] / output,
        "debt_ratio": totals["debt"] / output,
        "primary_surplus_share": totals["primary_surplus"] / output,
        "spending_share": totals["spending"] / output,
        "transfer_share": totals["transfers"] / output,
        "pension_share": totals["pensions"] / output,
        "foreign_assets_ratio": totals["foreign_assets"] / output,
        "authority_debt_ratio": totals.get("authority_debt", 0.0) / output,
        **{f"{name}_per_capita": totals[name] / people for name in PER_CAPITA},
        "productivity_growth": rates["growth"] - 1,
        "dependency_ratio": pensions.retirees / pensions.workers,
        "population": people,
    }


@dataclass(frozen=True, eq=False)
class BalancedGrowth:
    """A steady state.

    Attributes:
        values: The quantities of `GeneralPath.series`.
        profiles: Mean consumption, hours, labour, earnings, assets and savings by age.
        checks: The largest error of each accuracy check.
    """

    values: dict[str, float]
    profiles: dict[str, Array]
    checks: dict[str, float]
    _state: SteadyState = field(repr=False)

    def utility(self) -> Utility:
        """The lifetime utility of an entrant."""
        markets, allocation = self._state.markets, self._state.allocation
        flows, growth, year = utility_flows(allocation), allocation.prices.growth, markets.demography.first_year
        return remaining_utility(markets.setting.household, flows, markets.survival, growth, year)


@dataclass(frozen=True, eq=False)
class History:
    """The initial steady state, and a segment for each piece of news. Each holds until the next begins."""

    demography: Demography
    initial: SteadyState
    segments: tuple[Segment, ...] = ()

    def joined(self, tables: list[Array]) -> Array:
        """One table [year, ...] of each segment, as it came about."""
        ends = [len(table) for table in tables[1:]] + [0]
        return np.concatenate([table[: len(table) - end] for table, end in zip(tables, ends, strict=True)])

    @cached_property
    def _flows(self) -> Array:
        flows = utility_flows(self.segments[0].allocation)
        for segment in self.segments[1:]:
            later = utility_flows(segment.allocation)
            cohorts, ages = later.shape[2:]
            np.copyto(
                flows[:, :, -cohorts:], later, where=np.add.outer(np.arange(cohorts), np.arange(ages)) >= ages - 1
            )
        return flows

    def utility(self, year: int) -> Utility:
        past, household = year - self.demography.first_year, self.initial.markets.setting.household
        growth = self.joined([segment.allocation.prices.growth for segment in self.segments])
        survival = by_cohort(self.demography.survival)
        return remaining_utility(household, self._flows[:, :, past:], survival[past:], growth[past:], year)


@dataclass(frozen=True, eq=False, kw_only=True)
class GeneralPath:
    """A checked transition.

    Attributes:
        series: Paths by name; docs/general-model.md defines them.
        initial, final: The same quantities in the two steady states.
        checks: The largest error of each accuracy check.
        reform_years: The years of the surprises along this path.
        efficiency_gain: After compensation, what every later cohort gains as a fraction of consumption.
        evaluations: Of the residuals on the full grid by Broyden's method, since the last surprise.
    """

    years: IntArray
    series: dict[str, Array]
    initial: dict[str, float]
    final: dict[str, float]
    checks: dict[str, float]
    reform_years: tuple[int, ...]
    efficiency_gain: float | None
    evaluations: int
    _history: History = field(repr=False)
    _rough: History | None = field(repr=False)
    _economy: Any = field(repr=False)

    def at(self, name: str, year: int) -> float:
        """A series in one year."""
        return float(self.series[name][self._index(year)])

    def by_age(self, name: str) -> Array:
        """Mean consumption, hours, labour, earnings (net), assets or savings, [year, type, age]."""
        if name not in PROFILES:
            raise InputError(f"There is no profile {name!r}. Allowed: {', '.join(PROFILES)}.")
        tables = [getattr(segment.allocation.plan, f"{name}_by_type") for segment in self._history.segments]
        return self._history.joined([by_year(table).swapaxes(0, 1) for table in tables])

    def utility(self, year: int | None = None) -> Utility:
        """Utility from the start of `year` on; by default that of the first reform, or else the first year."""
        year = (*self.reform_years, int(self.years[0]))[0] if year is None else year
        if self._index(year) == len(self.years) - 1:
            raise InputError(f"Utility can be counted from a year before {year}, the last.")
        return self._history.utility(year)

    def gain_over(self, base: "GeneralPath") -> tuple[IntArray, Array, Array]:
        """Cohorts, and their equivalent variations by type and on average; see `Utility.gain_over`.

        It covers those alive at the first reform that `base` lacks, and all who enter later.
        """
        if not np.array_equal(self.series["productivity_growth"], base.series["productivity_growth"]):
            raise InputError("Welfare can be compared only between paths with the same years and productivity growth.")
        shared = {id(segment) for segment in base._history.segments}
        news = [each.markets.demography.first_year for each in self._history.segments if id(each) not in shared]
        year = next((year for year in self.reform_years if year in news), int(self.years[0]))
        utility = self.utility(year)
        return utility.cohorts, *utility.gain_over(base.utility(year))

    def _index(self, year: int) -> int:
        if year not in self.years:
            raise InputError(f"The path covers {self.years[0]} to {self.years[-1]}, not {year}.")
        return int(year - self.years[0])
