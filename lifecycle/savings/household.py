"""The savings and labour household of Heer and Irmen (2008, section 2.2)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from lifecycle.efficiency import HANSEN_AGES, HANSEN_WEIGHTS, check_profile, efficiency_by_age
from lifecycle.savings.kernel import solve_cohorts
from olg.demography import Demography
from olg.economy.household import HouseholdPrices
from olg.errors import InputError, SolutionError
from olg.parameters import Parameters
from olg.types import Array

Weight = Annotated[float, Field(ge=0.001, le=1000)]


class SavingsHousehold(Parameters):
    """Chooses consumption and hours for life, borrows freely, and leaves only accidental bequests."""

    discount_factor: float = Field(1.011, ge=0.8, le=1.1, description="Annual discount factor, before survival risk.")
    risk_aversion: float = Field(
        2.0, ge=0.2, le=10, description="Curvature of utility in the bundle of consumption and leisure; 1 is log."
    )
    consumption_weight: float = Field(0.32, ge=0.05, le=0.99, description="Weight of consumption in that bundle.")
    abilities: tuple[Weight, ...] = Field(
        (0.57, 1.43), min_length=1, max_length=20, description="Permanent efficiency of each type, scaled to mean one."
    )
    shares: tuple[Annotated[float, Field(gt=0, le=1)], ...] | None = Field(
        None, description="Population share of each type; equal if not given."
    )
    efficiency_ages: tuple[Annotated[float, Field(ge=0, le=120)], ...] = Field(
        HANSEN_AGES, min_length=1, max_length=120, description="Ages at which the efficiency profile is given."
    )
    efficiency: tuple[Weight, ...] = Field(
        HANSEN_WEIGHTS,
        min_length=1,
        max_length=120,
        description="Efficiency at those ages (Hansen 1993); interpolated, and scaled to mean one over ages 20-64.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_profile(self.efficiency_ages, self.efficiency)
        if len(self.type_shares) != len(self.abilities):
            raise InputError(f"shares has {len(self.type_shares)} entries but abilities has {len(self.abilities)}.")
        if self.shares is not None and abs(sum(self.shares) - 1) > 1e-6:
            raise InputError(f"shares must sum to one, not {sum(self.shares):g}.")
        return self

    @property
    def type_shares(self) -> tuple[float, ...]:
        shares = (1.0,) * len(self.abilities) if self.shares is None else self.shares
        return tuple(share / sum(shares) for share in shares)

    @property
    def utility_exponent(self) -> float:
        return self.consumption_weight * (1 - self.risk_aversion)

    def solve(self, prices: HouseholdPrices, demography: Demography, start: Array | None = None) -> "SavingsPlan":
        """Every cohort's plan. `start` is last year's savings [type, age]; without it, the prices have always held."""
        years, ages = demography.population.shape
        ability = np.array(self.abilities) / np.dot(self.abilities, self.type_shares)
        _require_valid(prices, demography, start, len(ability))
        efficiency = efficiency_by_age(demography.ages, self.efficiency_ages, self.efficiency)
        with np.errstate(divide="ignore"):
            log_survival = np.log(demography.survival)
        choices = np.zeros((3, len(ability), years + ages - 1, ages))
        cohort, kind = solve_cohorts(
            self.discount_factor,
            self.consumption_weight,
            self.risk_aversion,
            ability,
            efficiency,
            1.0 + prices.interest_rate,
            np.array(prices.wage, dtype=float),
            1.0 + prices.growth,
            np.array(prices.transfer, dtype=float),
            np.array(prices.pension, dtype=float),
            np.array(prices.retired, dtype=bool, order="C"),
            log_survival,
            np.zeros((len(ability), ages)) if start is None else np.array(start, dtype=float, order="C"),
            0 if start is None else 1 - ages,
            choices,
        )
        if kind >= 0:
            raise SolutionError(
                f"Households of type {kind + 1} aged {demography.first_age + max(0, -cohort)} in "
                f"{demography.first_year + max(0, cohort)} have no feasible plan: their debts and lump-sum taxes "
                "exceed all they can earn. Try less public spending or a smaller reform."
            )
        if start is None:  # One cohort was solved, and every other lives as it does.
            choices[:] = np.diagonal(choices, axis1=2, axis2=3).copy()[:, :, None, :]
        return SavingsPlan(self, ability, efficiency, prices.growth, *choices)


@dataclass(frozen=True, eq=False)
class SavingsPlan:
    """Choices by type, [type, year, age], running on until the last cohort has died; and their means per person."""

    household: SavingsHousehold
    ability: Array
    efficiency: Array
    growth: Array
    consumption_by_type: Array
    hours_by_type: Array
    assets_by_type: Array

    @cached_property
    def consumption(self) -> Array:
        return self._mean(self.consumption_by_type)

    @cached_property
    def hours(self) -> Array:
        return self._mean(self.hours_by_type)

    @cached_property
    def labour(self) -> Array:
        return self._mean(self.hours_by_type, self.ability) * self.efficiency

    @cached_property
    def assets(self) -> Array:
        return self._mean(self.assets_by_type)

    @cached_property
    def savings(self) -> Array:
        return self._mean(self._savings_by_type)

    def state_after(self, year_index: int) -> Array:
        return self._savings_by_type[:, year_index]

    def equivalent_consumption(self) -> Array:
        weight = self.household.consumption_weight
        return self.consumption_by_type * (1 - self.hours_by_type) ** ((1 - weight) / weight)

    @cached_property
    def _savings_by_type(self) -> Array:
        next_growth = np.append(self.growth[1:], self.growth[-1])
        next_assets = self.assets_by_type[:, 1 : len(self.growth) + 1, 1:]
        return np.pad(next_assets * (1 + next_growth[:, None]), ((0, 0), (0, 0), (0, 1)))

    def _mean(self, by_type: Array, weight: Array | float = 1.0) -> Array:
        return np.einsum("k,kya->ya", np.array(self.household.type_shares) * weight, by_type[:, : len(self.growth)])


def _require_valid(prices: HouseholdPrices, demography: Demography, start: Array | None, types: int) -> None:
    """The kernel does not check bounds, so every shape is checked here."""
    years, ages = demography.population.shape
    for name, path in vars(prices).items():
        expected = (years, ages) if name == "retired" else (years,)
        if np.shape(path) != expected:
            raise InputError(f"{name} has shape {np.shape(path)}, but the demography needs {expected}.")
    if ages < 2 or (years != 1 if start is None else np.shape(start) != (types, ages)):
        raise InputError(f"Give savings of shape {(types, ages)} as the start, or a single year; and two ages or more.")
    valid = (prices.wage > 0) & (prices.interest_rate > -1) & (prices.growth > -1)
    if not valid.all():
        index = np.argmin(valid)
        raise SolutionError(
            f"In {demography.years[index]} the net wage is {prices.wage[index]:.3g} and the net interest rate "
            f"{prices.interest_rate[index]:.3g}, at which nobody works or saves. Try lower taxes or pensions."
        )
