"""Potential labour, equations (2) to (4)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from olg.demography import Demography
from olg.errors import InputError
from olg.projections.potential.accounts import HOURS_BY_STATUS, Accounts, hours_from_status
from olg.projections.potential.trends import Trends, quantiles
from olg.types import Array

Ages = tuple[int, int]


def working_ages(accounts: Accounts) -> Ages:
    """Without rates by age, counting those over 64 would hide the effect of ageing."""
    return (15, 74) if accounts.age_groups else (15, 64)


def trend_participation(
    accounts: Accounts, demography: Demography, trends: Trends
) -> tuple[Array, Mapping[Ages, Array]]:
    """The labour force per person of working age, and the rate of each age group, [draw, year].

    Survey rates times the demography do not give the labour force of the national accounts. The ratio of the two, the
    coverage, is filtered as a series of its own; where the rates have ended, their median trends stand in.
    """
    frame, ages = accounts.frame, working_ages(accounts)
    population = demography.total(*ages)
    overall = frame["employment"] / (1 - frame.get("unemployment_rate", 0.0)) / population[: len(frame)]
    implausible = ~overall.between(0.1, 2)
    if implausible.any():
        year = implausible.idxmax()
        raise InputError(
            f"employment is {frame['employment'][year]:,.0f} in {year}, and {demography.name} has "
            f"{population[year - accounts.first_year]:,.0f} people aged {ages[0]} to {ages[1]}. Give employment in "
            "persons, and set demography.country to its country."
        )
    if not accounts.age_groups:
        trend = trends.level("participation_15_64", overall)
        return trend, {ages: trend}

    by_age, weighted, surveyed = {}, np.zeros(len(population)), np.zeros(len(frame))
    for name, group in accounts.age_groups.items():
        by_age[group], share = trends.level(name, frame[name]), demography.total(*group) / population
        weighted = weighted + share * by_age[group]
        median = pd.Series(quantiles(by_age[group][:, : len(frame)], 0.5)[0], frame.index)
        surveyed = surveyed + share[: len(frame)] * frame[name].fillna(median)
    return trends.level("labour_force_coverage", overall / surveyed) * weighted, by_age


def trend_hours(accounts: Accounts, trends: Trends) -> Array | None:
    """Hours per worker, [draw, year]: by status where those series exist, and from the total before."""
    frame = accounts.frame
    if not accounts.has_hours_by_status:
        return trends.level("hours_per_worker", frame["hours_per_worker"]) if "hours_per_worker" in frame else None
    by_status = frame[list(HOURS_BY_STATUS)].dropna()
    hours = hours_from_status(*(trends.level(name, by_status[name]) for name in HOURS_BY_STATUS))
    early_years = by_status.index[0] - accounts.first_year
    if early_years == 0:
        return hours
    early = trends.level("early_hours_per_worker", frame["hours_per_worker"])
    return np.hstack([early[:, :early_years], hours])
