import numpy as np
import pytest
from scipy import stats

from olg.projections.sampling.distributions import draw_inverse_gamma, draw_truncated_normal


@pytest.mark.parametrize(
    ("low", "high"),
    [(-np.inf, np.inf), (-0.5, 1), (0.1, 4), (0.5, 2.6), (3, 3.2), (40, np.inf), (-np.inf, -5), (-2, -1)],
)
def test_truncated_normal_draws_follow_scipy(low, high):
    rng = np.random.default_rng(0)
    draws = [draw_truncated_normal(rng, 1.0, 2.0, 1.0 + 2 * low, 1.0 + 2 * high) for _ in range(1500)]
    assert stats.kstest(draws, stats.truncnorm(low, high, 1, 2).cdf).pvalue > 0.001


def test_an_empty_interval_or_nan_gives_nan_and_no_endless_loop():
    rng = np.random.default_rng(0)
    assert np.isnan(draw_truncated_normal(rng, 0.0, 1.0, 1.0, 0.0))
    assert np.isnan(draw_truncated_normal(rng, np.nan, 1.0, 0.0, 1.0))


def test_inverse_gamma_draws_follow_scipy():
    rng = np.random.default_rng(0)
    draws = [draw_inverse_gamma(rng, 5.0, 4.0) for _ in range(1500)]
    assert stats.kstest(draws, stats.invgamma(5, scale=4).cdf).pvalue > 0.001
