"""Trends with ARMA errors, fitted by exact maximum likelihood.

One estimator serves all national equations, since the logistic and exponential trends are not linear in their
parameters. With a few dozen years, the Cholesky factor of the errors' covariance gives likelihood and forecast.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular
from scipy.optimize import least_squares
from scipy.special import expit, logit

from olg.errors import SolutionError
from olg.types import Array

Errors = Literal["none", "ar1", "ma1", "arma11"]
Curve = Callable[..., Array]
"""Takes the years since the last observation, then the parameters."""

_ERROR_TERMS = {"none": (), "ar1": ("ar",), "ma1": ("ma",), "arma11": ("ar", "ma")}
LARGEST_ROOT = 0.99
HOURS_RANGE = 0.25  # The two limits of hours lie at most this fraction beyond the observed values.


@dataclass(frozen=True, eq=False)
class Trend:
    """A fitted equation. `at_bound` names the parameters that the data would take beyond their allowed range."""

    observed: pd.Series
    curve: Curve
    parameters: Mapping[str, float]
    error_terms: Mapping[str, float]
    at_bound: tuple[str, ...]

    def fitted(self, years: Sequence[int] | pd.Index) -> Array:
        return self.curve(np.asarray(years) - self.observed.index[-1], *self.parameters.values())

    def forecast(self, years: Sequence[int] | pd.Index) -> Array:
        """The trend plus the expected error, given all past errors."""
        past = self.observed.index.to_numpy()
        errors = self.observed.to_numpy() - self.fitted(past)
        weights = np.linalg.solve(_covariance(past[:, None] - past, **self.error_terms), errors)
        return self.fitted(years) + _covariance(np.asarray(years)[:, None] - past, **self.error_terms) @ weights


def employment_trend(rate: pd.Series, limit: float, errors: Errors) -> Trend:
    """Equation (7): limit / (1 + exp(-(position + speed t))), for rates below the limit."""
    speed, position = np.polyfit(rate.index - rate.index[-1], logit(rate / limit), 1)
    bounds = {"position": (-20, 20), "speed": (-1, 1)}
    return _fit(
        rate, lambda t, position, speed: limit * expit(position + speed * t), bounds, [(position, speed)], errors
    )


def hours_trend(hours: pd.Series, errors: Errors) -> Trend:
    """Equation (8): a logistic step from `early_level` to `limit`, half done `midpoint` years after the data end."""
    span = len(hours)
    levels = ((1 - HOURS_RANGE) * hours.min(), (1 + HOURS_RANGE) * hours.max())
    bounds = {"early_level": levels, "limit": levels, "speed": (0.01, 1), "midpoint": (-3 * span, span)}
    first, last = hours.iloc[0], hours.iloc[-1]
    starts = [
        (first + beyond * (first - last), last + beyond * (last - first), speed / span, midpoint * span)
        for beyond, speed, midpoint in ((0.1, 6, -0.5), (0.5, 2, -1.0), (0.5, 3, -0.2))
    ]

    def curve(t: Array, early_level: float, limit: float, speed: float, midpoint: float) -> Array:
        return early_level + (limit - early_level) * expit(speed * (t - midpoint))

    return _fit(hours, curve, bounds, starts, errors)


def investment_trend(share: pd.Series) -> Trend:
    """Equation (11): ARMA(1, 1) around a mean."""
    return _fit(share, lambda t, mean: np.full(len(t), mean), {"mean": (0, 1)}, [(share.mean(),)], "arma11")


def depreciation_trend(rate: pd.Series) -> Trend:
    """Equation (12): limit - (limit - level) exp(-speed t). A missing year acts as the paper's impulse dummy."""
    bounds = {"level": (0, 0.5), "limit": (0, 0.5), "speed": (0.005, 0.5)}
    starts = [(rate.iloc[-1], rate.iloc[-1] * 1.1, speed) for speed in (0.01, 0.1)]
    return _fit(
        rate, lambda t, level, limit, speed: limit - (limit - level) * np.exp(-speed * t), bounds, starts, "none"
    )


def linear_trend(level: pd.Series, errors: Errors) -> Trend:
    """A straight line in levels."""
    start = np.polyfit(level.index - level.index[-1], level, 1)
    bounds = {"slope": (-np.inf, np.inf), "level": (-np.inf, np.inf)}
    return _fit(level, lambda t, slope, level: level + slope * t, bounds, [start], errors)


def _covariance(lags: Array, ar: float = 0.0, ma: float = 0.0) -> Array:
    """Of u_t = ar u_{t-1} + e_t + ma e_{t-1}, with shocks of unit variance."""
    variance = (1 + 2 * ar * ma + ma**2) / (1 - ar**2)
    return np.where(lags == 0, variance, (ar * variance + ma) * ar ** np.maximum(np.abs(lags) - 1, 0))


def _fit(
    series: pd.Series,
    curve: Curve,
    bounds: Mapping[str, tuple[float, float]],
    starts: Sequence[Sequence[float] | Array],
    errors: Errors,
) -> Trend:
    t, values = series.index.to_numpy() - series.index[-1], series.to_numpy()
    terms, count, lags = _ERROR_TERMS[errors], len(bounds), t[:, None] - t
    low, high = np.array([*bounds.values(), *[(-LARGEST_ROOT, LARGEST_ROOT)] * len(terms)], dtype=float).T
    unit = max(np.std(values), 1e-6 * np.abs(values).mean())

    def residuals(x: Array) -> Array:
        """Their sum of squares falls as the likelihood, with the variance concentrated out, rises."""
        factor = np.linalg.cholesky(_covariance(lags, **dict(zip(terms, x[count:], strict=True))))
        shocks = solve_triangular(factor, values - curve(t, *x[:count]), lower=True, check_finite=False)
        return shocks * np.exp(np.log(factor.diagonal()).mean()) / unit

    error_starts = [(0.5, 0.0), (0.9, -0.5), (-0.5, 0.5)] if len(terms) == 2 else [(0.5,) * len(terms)]
    attempts = [
        least_squares(
            residuals,
            np.clip([*start, *error], low, high),
            bounds=(low, high),
            x_scale="jac",
            ftol=1e-11,
            max_nfev=2000,
        )
        for start in starts
        for error in error_starts
    ]
    converged = [attempt for attempt in attempts if attempt.success]
    if not converged:
        raise SolutionError(
            f"The trend of {series.name} over {series.index[0]}-{series.index[-1]} did not converge. "
            "Try another first year of the data."
        )
    best = min(converged, key=lambda attempt: attempt.cost).x
    margin = 1e-4 * np.where(np.isfinite(high), high - low, 0)
    stuck = (best <= low + margin) | (best >= high - margin)
    return Trend(
        observed=series,
        curve=curve,
        parameters=dict(zip(bounds, best[:count].tolist(), strict=True)),
        error_terms=dict(zip(terms, best[count:].tolist(), strict=True)),
        at_bound=tuple(name for name, flag in zip([*bounds, *terms], stuck, strict=True) if flag),
    )
