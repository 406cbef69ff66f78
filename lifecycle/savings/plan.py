"""Solve every cohort of a savings household, and average their choices."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from lifecycle.efficiency import efficiency_by_age
from lifecycle.savings.kernel import life_tables, plan_lives
from olg.demography import Demography
from olg.economy.household import HouseholdPrices
from olg.errors import InputError, SolutionError
from olg.types import Array

if TYPE_CHECKING:
    from lifecycle.savings.household import SavingsHousehold


@dataclass(frozen=True, eq=False)
class AssumedSavings:
    """A steady state's savings [type, age], standing in for an unknown past.

    Where few reach old age, the oldest owe nearly all of their remaining pension. Should it turn out lower than in
    the steady state, these debts are written down, since nobody really incurred them.
    """

    savings: Array


@dataclass(frozen=True, eq=False)
class SavingsPlan:
    """Choices by type, [type, year, age], running on until the last cohort has died; and their means per person."""

    household: "SavingsHousehold"
    ability: Array
    efficiency: Array
    growth: Array
    stationary: bool
    active: Array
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

    def state_after(self, year_index: int) -> Array | AssumedSavings:
        savings = self._savings_by_type[:, year_index]
        return AssumedSavings(savings) if self.stationary else savings

    def equivalent_consumption(self) -> Array:
        weight, exponent = self.household.consumption_weight, self.household.utility_exponent
        log_leisure = (
            np.log1p(-self.hours_by_type / np.where(self.active > 0, self.active, 1.0)) * (1 - weight) / weight
        )
        if exponent == 0:
            return self.consumption_by_type * np.exp(self.active * log_leisure)
        # Those at work consume exp(k / (1 - k) log_leisure) times as much as those who are not, at equal marginal
        # utility; their utility is larger by the same factor.
        log_mean = np.log1p(self.active * np.expm1(exponent / (1 - exponent) * log_leisure))
        return self.consumption_by_type * np.exp(log_mean * (1 - exponent) / exponent)

    @cached_property
    def _savings_by_type(self) -> Array:
        next_growth = np.append(self.growth[1:], self.growth[-1])
        savings = np.zeros_like(self.assets_by_type[:, : len(self.growth)])
        savings[..., :-1] = self.assets_by_type[:, 1 : len(self.growth) + 1, 1:] * (1 + next_growth[:, None])
        return savings

    def _mean(self, by_type: Array, weight: Array | float = 1.0) -> Array:
        return np.einsum("k,kya->ya", np.array(self.household.type_shares) * weight, by_type[:, : len(self.growth)])


def plan_cohorts(
    household: "SavingsHousehold",
    prices: HouseholdPrices,
    demography: Demography,
    start: Array | AssumedSavings | None,
    participation: Array | None = None,
) -> SavingsPlan:
    """See `SavingsHousehold.solve`. `participation` [year, age] is the share of the non-retired who can work."""
    ages, assumed = len(demography.ages), isinstance(start, AssumedSavings)
    start = start.savings if isinstance(start, AssumedSavings) else start
    _require_valid(prices, demography, start, len(household.abilities))
    elders = 0 if start is None else ages - 1
    ability, efficiency, held, survival_powers = _constants(household, demography, elders)
    gross_return, growth_factor = 1.0 + prices.interest_rate[held], 1.0 + prices.growth[held]
    wage, transfer, pension = (path[held].astype(float) for path in (prices.wage, prices.transfer, prices.pension))
    retired = np.ascontiguousarray(prices.retired[held].T).astype(float)
    active = 1 - retired
    if participation is not None:
        active *= participation[held].T

    g, theta = household.consumption_weight, household.risk_aversion
    economy = (elders, efficiency, gross_return, wage, growth_factor)
    tables = life_tables(household.discount_factor, g, theta, *economy, *survival_powers)
    choices = np.zeros((len(ability), 3, ages, len(held)))
    for kind, skill in enumerate(ability):
        carried = np.zeros(ages) if start is None else np.array(start[kind], dtype=float)
        cohort = plan_lives(
            g, theta, skill, *economy, transfer, pension, tables, active, retired, carried, assumed, choices[kind]
        )
        if cohort >= 0:
            raise SolutionError(
                f"Households of type {kind + 1} aged {demography.first_age + max(0, elders - cohort)} in "
                f"{demography.first_year + max(0, cohort - elders)} have no feasible plan: their debts and lump-sum "
                "taxes exceed all they can earn. Try less public spending, or a smaller or foreseen reform."
            )
    by_year = choices.transpose(1, 0, 3, 2)[:, :, elders:]
    if start is None:  # One cohort was solved, and every other lives as it does.
        by_year = np.broadcast_to(np.diagonal(by_year, axis1=2, axis2=3)[:, :, None], by_year.shape)
    return SavingsPlan(household, ability, efficiency, prices.growth, start is None, active.T[elders:], *by_year)


@lru_cache(maxsize=6)
def _constants(
    household: "SavingsHousehold", demography: Demography, elders: int
) -> tuple[Array, Array, np.ndarray, tuple[Array, Array]]:
    """What prices do not change: abilities, efficiency, the year at each position of a path, powers of survival."""
    years, ages = demography.population.shape
    ability = np.array(household.abilities) / np.dot(household.abilities, household.type_shares)
    efficiency = efficiency_by_age(demography.ages, household.efficiency_ages, household.efficiency)
    held = np.clip(np.arange(-elders, years + ages - 1), 0, years - 1)
    age = np.arange(ages - 1)[:, None]
    log_chance = np.zeros((ages, elders + years))
    with np.errstate(divide="ignore"):
        log_survival = np.log(demography.survival[held[age + np.arange(elders + years)], age])
    log_chance[:-1] = np.cumsum(log_survival[::-1], axis=0)[::-1]
    working, resting = (np.exp(-log_chance / k) for k in (household.risk_aversion, 1 - household.utility_exponent))
    return ability, efficiency, held, (working, resting)


def _require_valid(prices: HouseholdPrices, demography: Demography, start: Array | None, types: int) -> None:
    """The kernel does not check bounds, so every shape is checked here."""
    years, ages = demography.population.shape
    for name in ("interest_rate", "wage", "growth", "transfer", "pension", "retired"):
        path = getattr(prices, name)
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
