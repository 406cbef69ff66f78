"""Who draws which pension, who pays, and what an hour of work adds to it.

Entitlements are tracked as the mean of each cohort and type. A point is a year at average earnings. A notional account
holds contributions, earns the growth of average earnings, and is divided by the cohort's expected years of retirement.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from olg.demography import Demography
from olg.economy.general.cohorts import along_lives, by_year, entry_years
from olg.economy.general.policy import PensionScheme
from olg.economy.general.schedules import values_in
from olg.economy.general.setting import Opening
from olg.economy.pension_markets import total
from olg.errors import InputError
from olg.types import Array


def retirement_ages(scheme: PensionScheme, demography: Demography, opening: Opening | None) -> Array:
    """By cohort. A new rule sends nobody back to work, and lets nobody retire in the past."""
    years, ages = demography.population.shape
    entry = entry_years(years, ages)
    chosen = values_in(scheme.retirement_age, demography.first_year + entry - demography.first_age)
    if opening is not None:
        before, age = opening.retirement_ages[-2::-1], demography.first_age - entry[: ages - 1]
        chosen[: ages - 1] = np.where(before < age, before, np.maximum(chosen[: ages - 1], age))
    if chosen.min() <= demography.first_age:
        raise InputError(f"retirement_age = {chosen.min():g} must be above the first age, {demography.first_age}.")
    return chosen


@dataclass(frozen=True, eq=False)
class Pensions:
    """A scheme over a run of years. `survival` is [cohort, age], with its true past."""

    scheme: PensionScheme
    demography: Demography
    survival: Array
    opening: Opening | None

    @cached_property
    def retirement_ages(self) -> Array:
        return retirement_ages(self.scheme, self.demography, self.opening)

    @cached_property
    def working(self) -> Array:
        return np.clip(self.retirement_ages - self.demography.ages[:, None], 0.0, 1.0).T

    @cached_property
    def retired(self) -> Array:
        return 1 - self.working

    @cached_property
    def workers(self) -> Array:
        return total(self.demography.population, by_year(self.working))

    @cached_property
    def retirees(self) -> Array:
        return total(self.demography.population, by_year(self.retired))

    @cached_property
    def _paths(self) -> tuple[Array, Array, Array]:
        scheme, years = self.scheme, self.demography.years
        replacement_rate = 1.0 if scheme.kind == "notional" else scheme.replacement_rate
        given = (replacement_rate, scheme.amount, scheme.contribution_rate or 0.0)
        return tuple(values_in(path, years) for path in given)  # type: ignore[return-value]

    @cached_property
    def _divisor(self) -> Array:
        """The record that earns the standard pension, [cohort]."""
        if self.scheme.kind == "points":
            return np.full(len(self.working), self.scheme.full_career)
        alive = np.ones_like(self.survival)
        alive[:, 1:] = np.cumprod(np.where(self.retired > 0, self.survival, 1.0)[:, :-1], axis=1)
        return np.maximum((alive * self.retired).sum(axis=1), 1.0)

    def claimed(self, claims: Array, shares: Array) -> Array:
        """Standard pensions due each year on `claims` [type, cohort or one]."""
        if claims.shape[1] == 1:
            return self.retirees * (shares @ claims)
        return total(self.demography.population, by_year(self.retired * (shares @ claims)[:, None]))

    def terms(self, earnings: Array, growth: Array, tax: Array, claimed: Array) -> tuple[Array, Array]:
        """The contribution rate and the standard pension, from average gross `earnings` and the `tax` on them."""
        scheme, (replacement_rate, amount, rate) = self.scheme, self._paths
        if scheme.balanced_by == "benefits":
            return rate, rate * earnings * self.workers / claimed
        indexation, base = "gross" if scheme.kind == "notional" else scheme.indexation, replacement_rate * earnings
        if indexation == "lagged":
            before = self.opening.earnings if self.opening else earnings[0]
            base = replacement_rate * np.append(before, earnings[:-1]) / growth
        elif indexation == "net":
            if scheme.balanced_by == "contribution_rate":
                rate = (amount + (1 - tax) * base) * claimed / (earnings * self.workers + base * claimed)
            return rate, amount + (1 - tax - rate) * base
        if scheme.balanced_by == "contribution_rate":
            rate = (amount + base) * claimed / (earnings * self.workers)
        return rate, amount + base

    def accrual(self, net_pension: Array, discount: Array, average_labour: Array, rate: Array) -> Array:
        """The value of the claim that a unit of labour earns, [cohort, age]; `discount` is (1 + g) / (1 + r)."""
        ages = self.working.shape[1]
        price = np.cumprod(along_lives(discount, ages), axis=1)
        claim_value = (price * self.retired * along_lives(net_pension, ages)).sum(axis=1) / self._divisor
        credited = (rate if self.scheme.kind == "notional" else 1.0) / average_labour
        return np.maximum(claim_value[:, None] / price * along_lives(credited, ages), 0.0)

    def records(self, labour: Array, average_labour: Array, rate: Array) -> Array:
        """Points and accounts at the end of each age, [2, type, cohort, age], from labour [type, cohort, age]."""
        ages = labour.shape[2]
        earned = np.array([labour * along_lives(credit / average_labour, ages) for credit in (1.0, rate)])
        if self.opening is not None:
            earned[:, :, : ages - 1] *= np.add.outer(np.arange(ages - 1), np.arange(ages)) >= ages - 1
            earned[:, :, : ages - 1, 0] = self.opening.records[:, :, -2::-1]
        return earned.cumsum(axis=3)

    def claims(self, records: Array) -> Array:
        """[type, cohort]."""
        return records[int(self.scheme.kind == "notional"), :, :, -1] / self._divisor
