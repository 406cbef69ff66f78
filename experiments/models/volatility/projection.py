"""The future volatile-age share of every country in the panel."""

import pandas as pd

from experiments.demography.settings import DemographySettings
from experiments.models.volatility.scenario import VolatilityScenario
from experiments.models.volatility.variables import known_country
from olg.demography import Demography, un_demography
from olg.errors import InputError
from olg.projections.volatility import GrowthPanel, volatile_age_share


def own_demography(scenario: VolatilityScenario, panel: GrowthPanel) -> Demography | None:
    """The `[demography]` section's population; None if it is the untouched default and has no part in the model."""
    settings, last_year = scenario.demography, scenario.projection.last_year
    if "age" in panel.covariate_names and last_year <= panel.years.max():
        raise InputError(f"projection.last_year = {last_year} must come after the data's end, {panel.years.max()}.")
    if settings.country in panel.countries:
        return settings.load(last_year)
    if settings != DemographySettings():
        raise InputError(f"demography.country = {settings.country} is not in the panel. Add it to data.countries.")
    return None


def age_paths(scenario: VolatilityScenario, panel: GrowthPanel, own: Demography | None) -> dict[str, pd.Series]:
    """Each path continues the country's last observed share with the changes of the projected one.

    The bundled demography bridges the years before the scenario's own begins.
    """
    if "age" not in panel.covariate_names:
        return {}
    paths = {}
    for country, rows in panel.rows().items():
        year, observed = panel.years[rows][-1], panel.covariates[rows][-1, panel.position("age")]
        if not known_country(country):
            continue
        bundled = volatile_age_share(un_demography(country, scenario.projection.last_year))
        if year not in bundled.index:
            continue
        changes = bundled.diff()
        if own and country == scenario.demography.country:
            changes.update(volatile_age_share(own).diff())
        changes = changes.loc[year:]
        paths[country] = observed + changes.where(changes.index > year, 0.0).cumsum()
    return paths
