"""The compiled blocks against dense linear algebra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal

from olg.projections.sampling.banded import factor_banded
from olg.projections.volatility.growth_blocks import draw_lags, draw_trend
from olg.projections.volatility.jump import log_marginal_likelihood
from olg.projections.volatility.volatility_blocks import fill_normal_equations, log_bayes_factor

regressions = given(seed=st.integers(0, 10**6), years=st.integers(3, 30), own=st.integers(1, 4))


def regression(seed, years, size):
    rng = np.random.default_rng(seed)
    data = rng.normal(size=(size, years)), rng.normal(size=years), rng.uniform(0.2, 5, years)
    return *data, rng.normal(size=size), rng.uniform(0.1, 3, size)


def log_density(columns, observed, precisions, mean, precision, extra=0.0):
    covariance = columns.T / precision @ columns + np.diag(1 / precisions) + extra
    return multivariate_normal.logpdf(observed, mean @ columns, covariance)


@regressions
def test_bayes_factor_is_the_ratio_of_two_normal_densities(seed, years, own):
    columns, observed, precisions, mean, precision = regression(seed, years, own + 3)
    mean[own] = 0.0
    band, linear, coefficients = np.zeros((own + 3, own + 3)), np.zeros(own + 3), np.linspace(-1, 1, own + 3)
    fill_normal_equations(columns, observed, precisions, mean, precision, band, linear)
    factor_banded(band, linear)
    rest = observed - coefficients[own + 1 :] @ columns[own + 1 :]
    without, with_walk = (log_density(columns[:n], rest, precisions, mean[:n], precision[:n]) for n in (own, own + 1))
    assert log_bayes_factor(band, linear, coefficients, own, precision[own]) == pytest.approx(with_walk - without)


@regressions
def test_filter_integrates_the_walk_out(seed, years, own):
    data = regression(seed, years, own)
    walk = 1e-4 + np.minimum.outer(np.arange(years), np.arange(years))
    filtered = [
        log_marginal_likelihood(*data[:3], size, *data[3:], np.zeros((own, own)), np.zeros(own)) for size in (0.0, -0.4)
    ]
    assert filtered[1] - filtered[0] == pytest.approx(log_density(*data, 0.16 * walk) - log_density(*data))


def test_trend_has_the_conditional_normal_law():
    rng, years = np.random.default_rng(1), 8
    growth, precisions, lags = rng.normal(2, 2, years), rng.uniform(0.3, 2, years), np.array([0.7, -0.3])
    response = np.linalg.inv(np.eye(years) - 0.7 * np.eye(years, k=-1) + 0.3 * np.eye(years, k=-2))
    trend = 10 + 0.4 * np.minimum.outer(np.arange(years), np.arange(years))
    gain = trend @ np.linalg.inv(trend + response / precisions @ response.T)
    draws = np.empty((10_000, years))
    for draw in draws:
        draw_trend(rng, growth, precisions, lags, 0.4, 10.0, draw)
    assert draws.mean(axis=0) == pytest.approx(gain @ growth, abs=0.04)
    assert np.cov(draws.T) == pytest.approx(trend - gain @ trend, abs=0.05)


def test_lags_stay_stationary_on_an_explosive_series():
    rng, lags, growth = np.random.default_rng(2), np.array([0.5, 0.0]), 1.2 ** np.arange(30.0)
    for _ in range(50):
        draw_lags(rng, growth, np.zeros(30), np.ones(30), 0.6, -0.2, 1.0, lags)
        assert np.abs(np.roots([1, *-lags])).max() < 1
