"""The priors and the specification of the volatility model."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from olg.errors import InputError
from olg.parameters import Parameters


class VolatilityPriors(Parameters):
    """Table 1 of Iseringhausen and Vierke (2018). Log volatility is that of growth in per cent."""

    slope_mean: float = Field(0.0, ge=-100, le=100, description="Mean of every covariate's slope.")
    slope_sd: float = Field(10.0, ge=1e-3, le=1000, description="Standard deviation of slopes and crisis effects.")
    intercept_sd: float = Field(
        1.0, ge=1e-3, le=100, description="Standard deviation of a country's intercept, around a volatility of 1 %."
    )
    integrated_sd: float = Field(
        1.0, ge=1e-3, le=10, description="Standard deviation of the signed size of the integrated component's steps."
    )
    inclusion_probability: float = Field(
        0.5, ge=0, le=1, description="Probability that a country has an integrated component; 0 and 1 fix it."
    )
    first_lag_mean: float = Field(0.6, gt=-2, lt=2, description="Mean of the first autoregressive coefficient.")
    second_lag_mean: float = Field(-0.2, gt=-1, lt=1, description="Mean of the second.")
    lag_sd: float = Field(
        0.05, ge=1e-4, le=1, description="Standard deviation of both, before stationarity is imposed."
    )
    trend_step: float = Field(
        0.1**0.5 / 100, ge=1e-5, le=0.05, description="Believed standard deviation of a year's change in trend growth."
    )
    trend_step_strength: float = Field(
        0.1, ge=0.001, le=100, description="Shape of the inverse-gamma prior on its square, per year of data."
    )
    first_trend_sd: float = Field(
        10**0.5 / 100, ge=1e-4, le=1, description="Standard deviation of trend growth in the first year, around zero."
    )

    @model_validator(mode="after")
    def _stationary_means(self) -> Self:
        if self.second_lag_mean + abs(self.first_lag_mean) >= 1:
            raise InputError(
                f"first_lag_mean = {self.first_lag_mean:g} and second_lag_mean = {self.second_lag_mean:g} are not "
                "stationary: the second plus the size of the first must stay below 1."
            )
        return self


class VolatilitySpecification(Parameters):
    """What is estimated."""

    slopes: Literal["mean-group", "pooled"] = Field(
        "mean-group", description="Each country has slopes of its own, whose mean is reported, or all share them."
    )
    crisis_years: tuple[Annotated[int, Field(ge=1800, le=2300)], ...] = Field(
        (2008, 2009), max_length=100, description="Years with an effect on log volatility that all countries share."
    )
