"""Expected utility over the rest of life, and the equivalent variation between two economies."""

from dataclasses import dataclass

import numpy as np

from olg.economy.general.cohorts import along_lives, entry_years
from olg.economy.household import Household
from olg.errors import InputError, SolutionError
from olg.types import Array, IntArray


@dataclass(frozen=True, eq=False, kw_only=True)
class Utility:
    """From one year on, for those alive then and for later entrants. Productivity is one in each cohort's first year.

    Attributes:
        cohorts: Year of entry into working life.
        scaling: The sum of x**k / k (or log x), which changes when consumption is scaled, [cohort, type].
        other: The rest: disutility of work and utility of bequests, [cohort, type].
        years: The discounted expected years of life, [cohort].
        exponent: k.
    """

    cohorts: IntArray
    scaling: Array
    other: Array
    years: Array
    exponent: float
    shares: tuple[float, ...]

    @property
    def total(self) -> Array:
        return self.scaling + self.other

    def gain_over(self, base: "Utility") -> tuple[Array, Array]:
        """The fraction by which consumption in `base` must rise, in every year and state left, to be as good.

        Returns it by type [cohort, type], and for the mean utility of all types [cohort].
        """
        same_tastes = (self.exponent, self.shares) == (base.exponent, base.shares)
        if not (same_tastes and np.array_equal(self.cohorts, base.cohorts) and np.allclose(self.years, base.years)):
            raise InputError("Welfare can be compared only with the same cohorts, types, preferences and survival.")
        change, shares = self.total - base.total, np.array(self.shares)
        if self.exponent == 0:
            return np.expm1(change / self.years[:, None]), np.expm1(change @ shares / self.years)
        if (beyond := change / base.scaling <= -1).any():
            raise SolutionError(
                f"No change of consumption alone is worth as much as the reform to the cohort of "
                f"{self.cohorts[np.argmax(beyond.any(axis=1))]}. Try a smaller reform."
            )
        by_type, expected = change / base.scaling, change @ shares / (base.scaling @ shares)
        return np.expm1(np.log1p(by_type) / self.exponent), np.expm1(np.log1p(expected) / self.exponent)


def remaining_utility(household: Household, flows: Array, survival: Array, growth: Array, first_year: int) -> Utility:
    """From `flows` [scaling | other, type, cohort, age], `survival` [cohort, age] and `growth` [year]."""
    ages, exponent = survival.shape[1], household.utility_exponent
    entry = entry_years(len(growth), ages)
    lived = np.arange(ages) + np.minimum(entry, 0)[:, None]  # Years since the cohort's plan began.
    step = np.ones_like(survival)
    step[:, 1:] = household.discount_factor * survival[:, :-1]
    weights = np.where(lived > 0, step, 1.0).cumprod(axis=1) * (lived >= 0)
    log_level = np.where(lived > 0, along_lives(np.log1p(growth), ages), 0.0).cumsum(axis=1)
    scaling, other = np.einsum("pkca,ca->pck", np.where(lived >= 0, flows, 0), weights * np.exp(exponent * log_level))
    if exponent == 0:
        scaling += (weights * log_level).sum(axis=1)[:, None]
    return Utility(
        cohorts=first_year + entry,
        scaling=scaling,
        other=other,
        years=weights.sum(axis=1),
        exponent=exponent,
        shares=household.type_shares,
    )
