import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

from olg.projections.regions import trends

YEARS = np.arange(1961, 2021)
FUTURE = range(2021, 2041)


def noise(ar=0.0, ma=0.0, size=1.0):
    return size * lfilter([1, ma], [1, -ar], np.random.default_rng(3).normal(size=len(YEARS)))


def test_investment_agrees_with_the_state_space_arma():
    share = 0.2 + noise(0.7, 0.4, 0.01)
    ours = trends.investment_trend(pd.Series(share, YEARS))
    peer = ARIMA(100 * share, order=(1, 0, 1)).fit()
    assert [100 * ours.parameters["mean"], *ours.error_terms.values()] == pytest.approx(peer.params[:3], abs=2e-3)
    assert 100 * ours.forecast(FUTURE) == pytest.approx(peer.forecast(20), abs=2e-3)


@pytest.mark.parametrize(("errors", "order"), [("ar1", (1, 0, 0)), ("ma1", (0, 0, 1))])
def test_linear_trend_agrees_with_regression_with_arma_errors(errors, order):
    level = 10 + 0.5 * (YEARS - 1960) + noise(0.5)
    ours = trends.linear_trend(pd.Series(level, YEARS), errors)
    assert ours.forecast(FUTURE) == pytest.approx(ARIMA(level, order=order, trend="ct").fit().forecast(20), abs=5e-3)


def test_the_curves_are_those_of_the_paper():
    curves = {
        "employment": lambda t: 0.9 / (1 + np.exp(-1 - 0.03 * (t - 1990))),
        "hours": lambda t: 2000 - 650 / (1 + np.exp(1 - 0.08 * (t - 1975))),
        "depreciation": lambda t: 0.05 - np.exp(-4 - 0.04 * (t - 1970)),
    }
    data = {name: pd.Series(curve(YEARS) * (1 + noise(size=1e-5)), YEARS) for name, curve in curves.items()}
    fits = {
        "employment": trends.employment_trend(data["employment"], 0.9, "ar1"),
        "hours": trends.hours_trend(data["hours"], "ma1"),
        "depreciation": trends.depreciation_trend(data["depreciation"].drop(1991)),
    }
    for name, fit in fits.items():
        assert fit.forecast(FUTURE) == pytest.approx(curves[name](np.array(FUTURE)), rel=1e-4)
        assert fit.at_bound == ()


def test_a_constant_series_stays_constant():
    constant = pd.Series(0.25, YEARS)
    for fit in (
        trends.investment_trend(constant),
        trends.depreciation_trend(constant),
        trends.hours_trend(constant, "ar1"),
    ):
        assert fit.forecast(FUTURE) == pytest.approx(0.25, rel=1e-4)
