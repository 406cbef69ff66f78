"""A population with the rates that move it, at ages 0 to 100+."""

from dataclasses import dataclass

import numpy as np

from olg.demography.core import Demography
from olg.demography.single_ages import survival_from_death_rates
from olg.types import Array, IntArray

TOP_AGE = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class Components:
    """Mid-year persons, central death rates and births per woman, each [year, age].

    Attributes:
        women: Mid-year women, nan in years for which no file gives them.
        data_years: First and last year of a user's population file.
    """

    population: Array
    death_rates: Array
    fertility: Array
    first_year: int
    name: str
    credits: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    women: Array | None = None
    data_years: tuple[int, int] | None = None

    @property
    def years(self) -> IntArray:
        return np.arange(self.first_year, self.first_year + len(self.population))

    def rows(self, years: IntArray) -> IntArray:
        """The rows of these years, or of the nearest that there are."""
        return np.clip(years - self.first_year, 0, len(self.population) - 1)

    def demography(self) -> Demography:
        return Demography(
            population=self.population,
            survival=survival_from_death_rates(self.death_rates),
            fertility=self.fertility,
            first_year=self.first_year,
            name=self.name,
            credits=self.credits,
            notes=self.notes,
        )


def years_lived(death_rates: Array) -> Array:
    """Years that a newborn can expect to live at each age [..., age], with constant hazards within an age."""
    rates = np.maximum(death_rates, 1e-12)
    alive = np.exp(rates - np.cumsum(rates, axis=-1))
    dying = -np.expm1(-rates)
    dying[..., -1] = 1.0
    return alive * dying / rates


def life_expectancy_at_birth(death_rates: Array) -> Array:
    return years_lived(death_rates).sum(axis=-1)


def with_life_expectancy(death_rates: Array, targets: Array) -> Array:
    """Death rates [year, age] times the factor for each year that gives its life expectancy at birth."""
    low, high = np.full(len(targets), -8.0), np.full(len(targets), 8.0)
    for _ in range(45):  # Bisection on the factor's logarithm, for all years at once.
        middle = (low + high) / 2
        too_long = life_expectancy_at_birth(death_rates * np.exp(middle)[:, None]) > targets
        low, high = np.where(too_long, middle, low), np.where(too_long, high, middle)
    return death_rates * np.exp((low + high) / 2)[:, None]
