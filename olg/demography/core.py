"""The Demography object that every model takes."""

from dataclasses import dataclass, replace

import numpy as np

from olg.errors import InputError
from olg.types import Array, IntArray


@dataclass(frozen=True, eq=False, kw_only=True)
class Demography:
    """Consecutive years by consecutive single ages. The arrays are read-only.

    Attributes:
        population: Persons at mid-year, [year, age].
        survival: Probability of being alive one year later, [year, age]. Survivors of the top age stay in it, so it
            is an open group where its survival is positive and the end of life where it is zero.
        fertility: Births per woman and year, [year, age], where known.
        credits: The data's publishers, for reports.
        notes: Assumptions a reader of the results should know.
    """

    population: Array
    survival: Array
    first_year: int
    first_age: int = 0
    fertility: Array | None = None
    name: str = ""
    credits: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        shape = np.shape(self.population)
        if len(shape) != 2 or 0 in shape:
            raise InputError(f"population must be a table of years by ages, not of shape {shape}.")
        for label, highest in (("population", np.inf), ("survival", 1.0), ("fertility", 1.0)):
            if getattr(self, label) is None:
                continue
            values = np.array(getattr(self, label), dtype=float, order="C")
            if values.shape != shape:
                raise InputError(f"{label} has shape {values.shape}, but population has {shape}.")
            invalid = ~(np.isfinite(values) & (values >= 0) & (values <= highest))
            if invalid.any():
                year, age = np.argwhere(invalid)[0]
                raise InputError(
                    f"{label} is {values[year, age]:g} at age {self.first_age + age} in {self.first_year + year}; "
                    f"it must lie between 0 and {highest:g}."
                )
            values.flags.writeable = False
            object.__setattr__(self, label, values)

    @property
    def last_year(self) -> int:
        return self.first_year + self.population.shape[0] - 1

    @property
    def last_age(self) -> int:
        return self.first_age + self.population.shape[1] - 1

    @property
    def years(self) -> IntArray:
        return np.arange(self.first_year, self.last_year + 1)

    @property
    def ages(self) -> IntArray:
        return np.arange(self.first_age, self.last_age + 1)

    @property
    def migration(self) -> Array:
        """People that survival from the year before does not explain: net migration and revisions, [year, age].

        Zero in the first year and at the first age.
        """
        residual = np.zeros_like(self.population)
        residual[1:, 1:] = (self.population[1:] - survivors(self.population[:-1], self.survival[:-1]))[:, 1:]
        return residual

    def total(self, first_age: int | None = None, last_age: int | None = None) -> Array:
        """Persons between two ages, both included, by year."""
        ages = self.ages
        inside = (ages >= (first_age or 0)) & (ages <= (self.last_age if last_age is None else last_age))
        return self.population[:, inside].sum(axis=1)

    def old_age_dependency(self, first_working_age: int = 20, retirement_age: int = 65) -> Array:
        """People of retirement age or older per person of working age, by year."""
        return self.total(retirement_age) / self.total(first_working_age, retirement_age - 1)

    def total_dependency(self, first_working_age: int = 20, retirement_age: int = 65) -> Array:
        """Young and old people per person of working age, by year."""
        return self.total() / self.total(first_working_age, retirement_age - 1) - 1

    def life_expectancy(self, age: int | None = None) -> Array:
        """Years left at `age` (default: the first) under each year's survival, with deaths at mid-period."""
        survival = self.survival[:, _span("ages", age, None, self.first_age, self.last_age)]
        alive = np.cumprod(survival, axis=1)
        return 0.5 + alive[:, :-1].sum(axis=1) + alive[:, -1] / (1 - survival[:, -1])

    def select_years(self, first: int | None = None, last: int | None = None) -> "Demography":
        """The years from `first` to `last`, both included."""
        rows = _span("years", first, last, self.first_year, self.last_year)
        return replace(
            self,
            population=self.population[rows],
            survival=self.survival[rows],
            fertility=None if self.fertility is None else self.fertility[rows],
            first_year=self.first_year + rows.start,
        )

    def select_ages(self, first: int | None = None, last: int | None = None) -> "Demography":
        """The ages from `first` to `last`, both included. Life ends at `last`; older people are left out."""
        columns = _span("ages", first, last, self.first_age, self.last_age)
        survival = self.survival[:, columns].copy()
        survival[:, -1] = 0.0
        return replace(
            self,
            population=self.population[:, columns],
            survival=survival,
            fertility=None if self.fertility is None else self.fertility[:, columns],
            first_age=self.first_age + columns.start,
        )


def survivors(population: Array, survival: Array) -> Array:
    """Next year's population by age without births or migration; age is the last axis."""
    alive = population * survival
    following = np.zeros_like(alive)
    following[..., 1:] = alive[..., :-1]
    following[..., -1] += alive[..., -1]
    return following


def _span(label: str, first: int | None, last: int | None, lowest: int, highest: int) -> slice:
    first, last = lowest if first is None else first, highest if last is None else last
    if not lowest <= first <= last <= highest:
        raise InputError(f"The demography covers {label} {lowest} to {highest}, not {first} to {last}.")
    return slice(first - lowest, last - lowest + 1)
