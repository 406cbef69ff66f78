"""The bundled UN World Population Prospects by single age and year."""

from functools import cache, lru_cache

import numpy as np

from olg.data.bundled import TABLES
from olg.demography.components import TOP_AGE, Components
from olg.demography.core import Demography
from olg.demography.countries import Country, find_country
from olg.demography.extension import extend_to_stationary
from olg.demography.single_ages import interpolate_logs, split_counts

SMALL_POPULATION = 500_000
CREDITS = (
    "Population and fertility: United Nations, Department of Economic and Social Affairs, Population Division (2022), "
    "World Population Prospects 2022, medium variant (CC BY 3.0 IGO); split into single ages.",
    "Death rates: United Nations, Department of Economic and Social Affairs, Population Division (2024), "
    "World Population Prospects 2024, medium variant (CC BY 3.0 IGO); interpolated between decades without 2020.",
)


def un_demography(country: str | int, last_year: int = 2100) -> Demography:
    """A country's ages 0 to 100+ from 1950 on; years past 2100 follow `extend_to_stationary`."""
    return extend_to_stationary(_published(find_country(country)), last_year)


@cache
def _tables() -> dict[str, np.ndarray]:
    with np.load(TABLES / "un_demography.npz") as archive:
        return dict(archive)


@lru_cache(maxsize=64)
def _published(country: Country) -> Demography:
    return un_components(country).demography()


def un_components(country: Country) -> Components:
    tables = _tables()
    row = list(tables["codes"]).index(country.code)
    years, ages = tables["years"], np.arange(TOP_AGE + 1)

    groups = 1000.0 * tables["thousands"][row]
    population = np.column_stack([split_counts(groups[:, :-1], np.arange(0, TOP_AGE + 1, 5)), groups[:, -1]])

    fertility = np.zeros_like(population)
    fertility[:, 10:55] = split_counts(5e-5 * tables["births_per_100000_women"][row], np.arange(10, 56, 5))

    starts = tables["death_rate_ages"]
    centres = np.append((starts[:-1] + starts[1:] - 1) / 2, TOP_AGE)
    rates = interpolate_logs(tables["death_rates"][row].astype(float), centres, ages, axis=1)
    rates = interpolate_logs(rates, tables["death_rate_years"], years, axis=0)

    rounding = "The UN table rounds each five-year age group to whole thousands, which is coarse for so few people."
    return Components(
        population=population,
        death_rates=rates,
        fertility=fertility,
        first_year=int(years[0]),
        name=country.name,
        credits=CREDITS,
        notes=(rounding,) if population.sum(axis=1).min() < SMALL_POPULATION else (),
    )
