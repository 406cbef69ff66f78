import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.regression.linear_model import OLS

from olg.projections.regions.convergence import fit_convergence


def simulated(speed, ma, regions, seed=0):
    """Gaps and shocks [year, region]."""
    rng = np.random.default_rng(seed)
    shocks = rng.normal(0, 0.01, (25, regions))
    shocks[0] = 0
    start = np.outer((1 - speed) ** np.arange(25), rng.normal(0, 0.2, regions))
    return start + lfilter([1, ma], [1, speed - 1], shocks, axis=0), shocks


def test_without_moving_average_it_is_pooled_least_squares():
    gaps, _ = simulated(0.05, 0.0, 16)
    ours, peer = (
        fit_convergence(gaps, moving_average=False),
        OLS(np.diff(gaps, axis=0).ravel(), gaps[:-1].ravel()).fit(),
    )
    assert (ours.speed, ours.standard_error) == pytest.approx((-peer.params[0], peer.bse[0]))


@pytest.mark.parametrize("ma", [-0.5, 0.4])
def test_simulated_coefficients_and_the_best_forecast_are_recovered(ma):
    gaps, shocks = simulated(0.03, ma, 400)
    fit = fit_convergence(gaps, moving_average=True)
    assert fit.speed == pytest.approx(0.03, abs=3 * fit.standard_error)
    assert fit.ma == pytest.approx(ma, abs=0.03)
    assert fit.forecast(3)[2] == pytest.approx(0.97**2 * (0.97 * gaps[-1] + ma * shocks[-1]), abs=2e-3)


def test_the_standard_error_is_the_spread_of_the_estimates():
    fits = [fit_convergence(simulated(0.03, 0.4, 16, seed)[0], moving_average=True) for seed in range(150)]
    assert np.std([(fit.speed - 0.03) / fit.standard_error for fit in fits]) == pytest.approx(1, abs=0.2)
