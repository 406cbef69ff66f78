"""What the general economy asks of a household block: the `Household` protocol with richer prices.

Amounts are divided by the productivity level of their own year. Tables by cohort are laid out as in `cohorts`; their
entries for ages before the first year are ignored.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from olg.demography import Demography
from olg.economy.general.cohorts import along_lives, by_cohort, by_year, cohort_count, entry_years
from olg.economy.household import Household, HouseholdPrices
from olg.errors import InputError, SolutionError
from olg.types import Array, IntArray

_PATHS = ("interest_rate", "wage", "growth", "consumption_price", "progressivity", "average_labour")


@dataclass(frozen=True, eq=False, kw_only=True)
class GeneralPrices(HouseholdPrices):
    """Adds taxes and incomes. With `labour` = efficiency x hours in a full year of work, the budget is

        consumption_price * consumption + savings = (1 + interest_rate) * assets + earnings + income
        earnings = working * wage * average_labour * (labour / average_labour) ** (1 - progressivity)

    and next year's assets are savings / (1 + growth).

    Attributes:
        consumption_price: One plus the consumption tax, [year].
        progressivity, average_labour: The curvature of the labour tax and its point of reference, [year].
        working: The share of the year before retirement, [cohort, age].
        survival: [cohort, age].
        income: All but earnings and interest, after tax, [type, cohort, age]. It includes `transfer` and pensions.
        accrual: Present value of the pension that one more unit of labour earns, [cohort, age]. It bears on the
            choice of hours only: the pension itself is in `income`.
    """

    consumption_price: Array
    progressivity: Array
    average_labour: Array
    working: Array
    survival: Array
    income: Array
    accrual: Array

    @classmethod
    def of(cls, prices: HouseholdPrices, demography: Demography, abilities: Array) -> "GeneralPrices":
        """Any household prices as general ones, with their shapes and signs checked."""
        years, ages = demography.population.shape
        if not isinstance(prices, GeneralPrices):
            _require_shapes(prices, dict.fromkeys(("transfer", "pension"), (years,)) | {"retired": (years, ages)})
            retired = by_cohort(prices.retired.astype(float))
            pensions = abilities[:, None, None] * retired * along_lives(prices.pension, ages)
            prices = cls(
                **vars(prices),
                consumption_price=np.ones(years),
                progressivity=np.zeros(years),
                average_labour=np.ones(years),
                working=1 - retired,
                survival=by_cohort(demography.survival),
                income=pensions + along_lives(prices.transfer, ages),
                accrual=np.zeros_like(retired),
            )
        lives = (cohort_count(years, ages), ages)
        tables = {"working": lives, "survival": lives, "accrual": lives, "income": (len(abilities), *lives)}
        _require_shapes(prices, dict.fromkeys(_PATHS, (years,)) | tables)
        valid = np.minimum(np.minimum(prices.wage, prices.consumption_price), 1 + prices.interest_rate) > 0
        if not valid.all():
            index = np.argmin(valid)
            raise SolutionError(
                f"In {demography.years[index]} the net wage is {prices.wage[index]:.3g}, the net interest rate "
                f"{prices.interest_rate[index]:.3g} and the price of consumption "
                f"{prices.consumption_price[index]:.3g}, at which households have no plan. Try lower taxes or pensions."
            )
        return prices

    @property
    def first_ages(self) -> IntArray:
        """The index of the age at which each cohort's plan begins: zero, except for those already alive."""
        return np.maximum(-entry_years(len(self.wage), self.working.shape[1]), 0)

    def along_lives(self, path: Array) -> Array:
        """A path [year] as each cohort meets it, [cohort, age]."""
        return along_lives(path, self.working.shape[1])


def _require_shapes(prices: HouseholdPrices, shapes: dict[str, tuple[int, ...]]) -> None:
    for name, expected in shapes.items():
        if (shape := getattr(getattr(prices, name), "shape", None)) != expected:
            raise InputError(f"{name} has shape {shape}, but must be an array of shape {expected}.")


@dataclass(frozen=True, eq=False, kw_only=True)
class CohortPlan:
    """Means per person of each type, [type, cohort, age]. It is a `HouseholdPlan`, so it serves every economy.

    Attributes:
        hours_by_type, labour_by_type: Averaged over the whole year, so scaled by `working`.
        earnings_by_type: After taxes and contributions.
        utility: Gives expected utility in two parts: x**k / k (or log x), with x proportional to consumption and k
            the household's `utility_exponent`; and the rest, such as the disutility of work.
        euler_errors: Gives the mean and the largest Euler error, as fractions of consumption.
        state: Gives the state at the end of a year; by default that is the savings [type, age].
    """

    household: Household
    consumption_by_type: Array
    hours_by_type: Array
    labour_by_type: Array
    earnings_by_type: Array
    assets_by_type: Array
    savings_by_type: Array
    utility: Callable[[], tuple[Array, Array | float]]
    euler_errors: Callable[[], tuple[float, float]] | None = None
    state: Callable[[int], Any] | None = None

    @cached_property
    def consumption(self) -> Array:
        return self._mean(self.consumption_by_type)

    @cached_property
    def hours(self) -> Array:
        return self._mean(self.hours_by_type)

    @cached_property
    def labour(self) -> Array:
        return self._mean(self.labour_by_type)

    @cached_property
    def earnings(self) -> Array:
        return self._mean(self.earnings_by_type)

    @cached_property
    def assets(self) -> Array:
        return self._mean(self.assets_by_type)

    @cached_property
    def savings(self) -> Array:
        return self._mean(self.savings_by_type)

    def state_after(self, year_index: int) -> Any:
        return self.state(year_index) if self.state else by_year(self.savings_by_type)[:, year_index].copy()

    def equivalent_consumption(self) -> Array:
        """See `HouseholdPlan`; with risk it is a certainty equivalent."""
        (scaling, rest), exponent = self.utility(), self.household.utility_exponent
        if exponent and np.any(rest):
            raise InputError("Separable work or a bequest motive needs log utility here; or use GeneralEconomy.")
        _, cohorts, ages = scaling.shape
        run_on = np.pad(scaling + rest, ((0, 0), (0, ages - 1 if cohorts > 1 else 2 * ages - 2), (0, 0)), mode="edge")
        return (exponent * by_year(run_on)) ** (1 / exponent) if exponent else np.exp(by_year(run_on))

    def _mean(self, by_type: Array) -> Array:
        single = len(by_type) == 1
        return by_year(by_type[0] if single else np.einsum("k,kca->ca", self.household.type_shares, by_type))


class GeneralHousehold(Household, Protocol):
    """A `Household` that reads `GeneralPrices` and returns a `CohortPlan`.

    One that is slow to solve may also have a method `rough()`, which returns a cheaper approximation of itself. The
    economy then uses that for Jacobians and first guesses.
    """

    @property
    def type_abilities(self) -> Array:
        """Permanent efficiency of each type."""

    def solve(self, prices: Any, demography: Demography, start: Any = None) -> CohortPlan: ...


def infeasible(kind: int, cohort: int, prices: GeneralPrices, demography: Demography) -> SolutionError:
    """The error for a type and cohort, both indices, that cannot afford any consumption."""
    entry = int(entry_years(*demography.population.shape)[cohort])
    return SolutionError(
        f"Households of type {kind + 1} aged {demography.first_age + prices.first_ages[cohort]} in "
        f"{demography.first_year + max(0, entry)} have no feasible plan: their debts and lump-sum taxes exceed all "
        "they can earn or borrow. Try higher transfers or a smaller reform."
    )
