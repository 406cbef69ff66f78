"""Cohort-component projection of both sexes together, from mid-year to mid-year."""

import numpy as np
from numpy.typing import ArrayLike

from olg.demography.core import survivors
from olg.errors import InputError, SolutionError
from olg.types import Array

OLD_AGE = 70
"""From this age on, what survival does not explain is taken for error in mortality, not for migration."""


def model_profile(ages: int) -> Array:
    """Shares of net migrants by age: children and young adults.

    The model schedule of Rogers and Castro (1981) with their fundamental parameters, less its constant, which
    describes gross flows. Infants who migrate are counted at age 1.
    """
    age = np.arange(ages)
    weights = 0.02 * np.exp(-0.1 * age) + 0.06 * np.exp(-0.1 * (age - 20) - np.exp(-0.4 * (age - 20)))
    weights[:2], weights[OLD_AGE:] = (0.0, weights[:2].sum()), 0.0
    return weights / weights.sum()


def observed_profile(migration: Array) -> Array:
    """The ages of a population's own net immigration [year, age], or the model's if it has no clear immigration."""
    net = np.convolve(migration[:, 1:OLD_AGE].sum(axis=0), np.ones(3) / 3, mode="same")
    gains = np.maximum(net, 0.0)
    if not net.sum() > 0.7 * gains.sum():
        return model_profile(migration.shape[1])
    return np.pad(gains / gains.sum(), (1, migration.shape[1] - OLD_AGE))


def project_population(
    start: ArrayLike,
    survival: ArrayLike,
    fertility: ArrayLike,
    net_migration: ArrayLike = 0.0,
    *,
    infants_per_birth: ArrayLike = 0.488,
    migrant_ages: ArrayLike | None = None,
    first_year: int = 0,
) -> Array:
    """Persons [year, age] from `start` [age] on, for as many years as `survival` has rows.

    Args:
        survival: As in `Demography`, [year, age].
        fertility: Births per woman, [year, age].
        net_migration: Persons who arrive before each mid-year: one number, one a year, or [year, age]. Totals are
            spread by `migrant_ages`, for emigration weighted by the people there are.
        infants_per_birth: The share of women among parents times the survival of infants to mid-year, by year.
        migrant_ages: Weights by age; by default a model schedule.
        first_year: For messages.
    """
    first, survival, fertility = (np.asarray(part, dtype=float) for part in (start, survival, fertility))
    migration = np.asarray(net_migration, dtype=float)
    years = len(survival) if survival.ndim == 2 else 0
    shape = (years, first.size)
    if first.ndim != 1 or first.size < 2 or not years or not survival.shape == fertility.shape == shape:
        raise InputError("survival and fertility must be tables of years by the ages of the starting population.")
    if migration.shape not in ((), (years,), shape) or np.shape(infants_per_birth) not in ((), (years,)):
        raise InputError("net_migration and infants_per_birth must be one number or have a row for each year.")
    migration = migration if migration.ndim else np.full(years, migration)
    infants = np.broadcast_to(infants_per_birth, years)
    profile = model_profile(first.size) if migrant_ages is None else np.asarray(migrant_ages, dtype=float)
    if profile.shape != first.shape or profile.min() < 0 or not profile.sum() > 0:
        raise InputError("migrant_ages must give a weight of zero or more for each age, and not all zero.")

    population = np.empty(shape)
    population[0] = first
    for year in range(1, years):
        people = survivors(population[year - 1], survival[year - 1])
        people += migration[year] if migration.ndim == 2 else _by_age(migration[year], people, profile)
        _require_people(people, first_year + year)
        people[0] += infants[year] * (population[year - 1] @ fertility[year - 1] + people @ fertility[year]) / 2
        population[year] = people
    return population


def _by_age(total: float, people: Array, profile: Array) -> Array:
    weights = profile * people if total < 0 and (profile * people).any() else profile
    return total * weights / weights.sum()


def _require_people(people: Array, year: int) -> None:
    if people.min() < 0:
        raise SolutionError(
            f"In {year}, emigration takes {-people.min():,.0f} more people aged {people.argmin()} than there are. "
            "Raise demography.projection.net_migration."
        )
