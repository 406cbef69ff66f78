"""Continue a demography past its data until the population is stationary."""

from dataclasses import replace

import numpy as np

from olg.demography.core import Demography, survivors
from olg.errors import InputError

FADE_YEARS = 30
TREND_YEARS = 10
MOST_YEARS = 10_000


def extend_to_stationary(demography: Demography, last_year: int) -> Demography:
    """Cut or extend a demography so that it ends in `last_year`.

    Past the data, survival stays at its last values. The growth of the youngest age and the net migration rates by
    age start from their means over the last ten years and fade linearly to zero in thirty. One lifetime later the
    population is stationary. Fertility keeps its age pattern, scaled to give the assumed births.
    """
    added = last_year - demography.last_year
    if added <= 0:
        return demography.select_years(last=last_year)
    if added > MOST_YEARS:
        raise InputError(f"A demography can be extended by at most {MOST_YEARS} years, not to {last_year}.")

    recent = demography.select_years(max(demography.first_year, demography.last_year - TREND_YEARS))
    first, last = recent.population[[0, -1], 0]
    youngest_growth = np.log(last / first) / max(len(recent.years) - 1, 1) if first > 0 and last > 0 else 0.0
    expected = survivors(recent.population[:-1], recent.survival[:-1]).sum(axis=0)
    migration_rate = np.divide(recent.migration.sum(axis=0), expected, out=np.zeros_like(expected), where=expected > 0)

    population = np.pad(demography.population, ((0, added), (0, 0)))
    survival = np.pad(demography.survival, ((0, added), (0, 0)), mode="edge")
    known = len(demography.years)
    for year in range(known, known + added):
        weight = max(0.0, 1 - (year - known + 1) / FADE_YEARS)
        population[year] = survivors(population[year - 1], survival[year - 1]) * (1 + weight * migration_rate)
        population[year, 0] = population[year - 1, 0] * np.exp(weight * youngest_growth)

    fertility = demography.fertility
    if fertility is not None:
        fertility = np.pad(fertility, ((0, added), (0, 0)), mode="edge")
        mothers = population[known - 1 :] @ fertility[-1]
        if demography.first_age == 0 and last > 0 and (mothers > 0).all():
            births_per_mother = population[known - 1 :, 0] / mothers
            fertility[known - 1 :] *= (births_per_mother / births_per_mother[0])[:, None]
            np.minimum(fertility, 1.0, out=fertility)

    note = (
        f"After {demography.last_year}, mortality is constant, and net migration and the growth of births fade to zero "
        f"by {demography.last_year + FADE_YEARS}; the population then becomes stationary."
    )
    return replace(
        demography, population=population, survival=survival, fertility=fertility, notes=(*demography.notes, note)
    )
