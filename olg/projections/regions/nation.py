"""The national projection, equations (5) to (15) of the paper."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from olg.errors import InputError, SolutionError
from olg.parameters import Parameters
from olg.projections.regions import trends
from olg.projections.regions.accounting import factor_productivity
from olg.projections.regions.federation import POPULATIONS

PAPER_LIMIT = 0.9
LIMIT_STEP = 0.05


class NationalModel(Parameters):
    """The assumptions of the national projection."""

    capital_share: float = Field(0.3, ge=0.05, le=0.7, description="Elasticity of output with respect to capital.")
    employment_limit: Annotated[float, Field(ge=0.3, le=1.6)] | Literal["automatic"] = Field(
        "automatic",
        description="Limit of all employed persons per person of working age. Automatic: 0.9, raised in steps of 0.05 "
        "until it lies 0.05 above every observed rate.",
    )
    tfp: Literal["random-walk", "linear"] = Field(
        "random-walk", description="A random walk with drift in logs, or a linear trend in levels, whose growth slows."
    )
    depreciation: Literal["trend", "constant"] = Field(
        "trend", description="The paper's exponential trend of the depreciation rate, or its last value."
    )
    trend_errors: Literal["ar1", "ma1"] = Field(
        "ar1", description="Deviations of the employment rate, hours per worker and linear TFP from their trends."
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class NationalPath:
    """History and projection in the columns of `Federation.nation`, with the fitted equations by variable."""

    table: pd.DataFrame
    equations: Mapping[str, trends.Trend]
    employment_limit: float
    tfp_drift: float


def project_nation(
    nation: pd.DataFrame,
    model: NationalModel,
    end: int,
    last_year: int,
    fitted: Mapping[str, trends.Trend] | None = None,
) -> NationalPath:
    """Continue checked data, which end in `end`, to `last_year`. Equations already `fitted` are not fitted again."""
    history, years = nation.loc[:end], pd.RangeIndex(end + 1, last_year + 1)
    rate = (history["employment"] / history["working_age_population"]).dropna().rename("the employment rate")
    hours_per_worker = (history["hours"] / history["employment"]).dropna().rename("hours per worker")
    tfp = factor_productivity(history, model.capital_share).dropna().rename("TFP")
    limit = _employment_limit(rate, model.employment_limit)
    fits = {
        "employment_rate": lambda: trends.employment_trend(rate, limit, model.trend_errors),
        "hours_per_worker": lambda: trends.hours_trend(hours_per_worker, model.trend_errors),
        "investment_share": lambda: trends.investment_trend(history["investment_share"].dropna()),
    }
    if model.depreciation == "trend":
        fits["depreciation_rate"] = lambda: trends.depreciation_trend(history["depreciation_rate"].dropna())
    if model.tfp == "linear":
        fits["tfp"] = lambda: trends.linear_trend(tfp, model.trend_errors)
    equations = {name: (fitted or {}).get(name) or fit() for name, fit in fits.items()}
    drift = float(np.log(tfp).diff().mean())
    future = pd.DataFrame({name: equation.forecast(years) for name, equation in equations.items()}, years)
    if model.depreciation == "constant":
        future["depreciation_rate"] = history.loc[end, "depreciation_rate"]
    if model.tfp == "random-walk":
        future["tfp"] = tfp[end] * np.exp(drift * (years - end))
    for name, series in future.items():
        if (series < 0).any():
            raise SolutionError(
                f"The projected {name} falls below zero in {(series < 0).idxmax()}. End the projection earlier, "
                "or try another first year of the data" + (' or tfp = "random-walk".' if name == "tfp" else ".")
            )

    future[POPULATIONS] = nation.loc[years, POPULATIONS]
    future["employment"] = future["employment_rate"] * future["working_age_population"]
    future["hours"] = future["hours_per_worker"] * future["employment"]
    future[["capital", "output"]] = _accumulate(history.loc[end], future, model.capital_share)
    table = pd.concat([history, future[history.columns]]).rename_axis("year")
    return NationalPath(table=table, equations=equations, employment_limit=limit, tfp_drift=drift)


def _accumulate(last: pd.Series, future: pd.DataFrame, capital_share: float) -> list[tuple[float, float]]:
    """Capital (10) and output (15), year by year."""
    capital, output, investment, depreciation = last[["capital", "output", "investment_share", "depreciation_rate"]]
    path = []
    for year in future.itertuples():
        capital = (1 - depreciation) * capital + investment * output
        output = year.tfp * year.hours ** (1 - capital_share) * capital**capital_share
        investment, depreciation = year.investment_share, year.depreciation_rate
        path.append((capital, output))
    return path


def _employment_limit(rate: pd.Series, given: float | str) -> float:
    if len(odd := rate[~rate.between(0.1, 1.5)]):
        raise InputError(
            f"Employment is {odd.iloc[0]:.3g} times the working-age population in {odd.index[0]}. "
            "Give both in the same unit."
        )
    if isinstance(given, str):
        return max(PAPER_LIMIT, round(LIMIT_STEP * (math.ceil(rate.max() / LIMIT_STEP) + 1), 2))
    if given <= rate.max():
        raise InputError(
            f"employment_limit = {given:g} is not above the employment rate of {rate.idxmax()}, {rate.max():.3f}. "
            'Raise it, or set it to "automatic".'
        )
    return given
