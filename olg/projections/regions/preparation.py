"""From published series to the model's: timing of capital, linking, and what regional statistics lack."""

import numpy as np
import pandas as pd

from olg.errors import InputError
from olg.projections.regions.federation import LEVELS, scaled
from olg.types import Array


def national_accounts(published: pd.DataFrame) -> pd.DataFrame:
    """The columns of `Federation.nation` from levels with `investment`, and `capital` at the end of the year."""
    published = published.reindex(range(published.index.min(), published.index.max() + 1))
    nation = published.reindex(columns=LEVELS).assign(capital=published["capital"].shift())
    nation["investment_share"] = published["investment"] / published["output"]
    nation["depreciation_rate"] = 1 - (published["capital"] - published["investment"]) / nation["capital"]
    return nation


def linked(preferred: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """Each column of `preferred`, continued before and after its years with the growth rates of `other`."""
    result = preferred.reindex(preferred.index.union(other.index))
    other = other.reindex(index=result.index, columns=result.columns)
    for name, series in preferred.items():
        if (first := series.first_valid_index()) is None:
            result[name] = other[name]
            continue
        last = series.last_valid_index()
        for edge, outside in ((first, result.index < first), (last, result.index > last)):
            result.loc[outside, name] = other.loc[outside, name] * series[edge] / other.loc[edge, name]
    return result


def without_step(levels: pd.DataFrame, year: int) -> pd.DataFrame:
    """With the years before a revision rescaled, so that growth in `year` is the mean of that in its neighbours."""
    growth = levels / levels.shift()
    step = growth.loc[year] / np.sqrt(growth.loc[year - 1] * growth.loc[year + 1])
    return pd.concat([levels.loc[: year - 1] * step, levels.loc[year:]])


def perpetual_inventory(investment: pd.DataFrame, output: pd.DataFrame, nation: pd.DataFrame) -> pd.DataFrame:
    """Regional capital at the start of each year, from the regions' shares in investment.

    All regions start with the nation's ratio of capital to output, and depreciate at the nation's rate.
    """
    real = scaled(investment, nation["investment_share"] * nation["output"])
    first_stocks = scaled(output, nation["capital"])
    years = real.dropna().index.intersection(first_stocks.dropna().index)
    if years.empty:
        raise InputError("Regional capital needs a year with regional investment and output, and national capital.")
    stocks = {years[0]: first_stocks.loc[years[0]]}
    for year in range(years[0], years[-1]):
        stocks[year + 1] = (1 - nation.loc[year, "depreciation_rate"]) * stocks[year] + real.loc[year]
    return pd.DataFrame(stocks).T


def continue_cohorts(population: Array, years: int, window: int = 10) -> Array:
    """Append `years` to a population [year, region, single age], whose top age is an open group.

    Each cohort changes as those of its age and region did, in the median of the last `window` years, which a census
    or one wave of migration does not move. Infants keep their ratio to people aged 20 to 39.
    """

    def sources(people: Array) -> Array:
        source = np.roll(people, 1, axis=-1)
        source[..., 0] = people[..., 20:40].sum(axis=-1)
        source[..., -1] += people[..., -1]
        return source

    recent = population[-window - 1 :]
    ratios = np.median(recent[1:] / sources(recent[:-1]), axis=0)
    path = list(population)
    for _ in range(years):
        path.append(ratios * sources(path[-1]))
    return np.array(path)
