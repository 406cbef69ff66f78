import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from olg.errors import InputError
from olg.projections.sampling import SamplerSettings, banded
from olg.projections.trend_cycle import filter_series, shipped_priors
from olg.projections.trend_cycle.filtering import kernel_setup
from olg.projections.trend_cycle.trend_steps import build_precision

PRIORS = shipped_priors("paper")
SHORT = SamplerSettings(chains=2, sweeps=400, burn_in=100, thinning=1)
SERIES = 50 + np.cumsum(np.random.default_rng(0).normal(0.3, 0.2, 40)) + np.random.default_rng(1).normal(size=40)


def kalman_smoother(y, setup, parameters, variances, rho):
    """statsmodels' smoothed means and covariances of (drift, trend); the cycle is a third state."""
    from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

    trend_variance, drift_variance, phi, mu = parameters[:4]
    transition, shocks = np.zeros((2, 3, 3, len(y)))
    transition[:2, :2] = np.array([[phi, 0], [phi, 1]])[:, :, None]
    shocks[:2, :2] = np.array([[0, 0], [0, trend_variance]])[:, :, None] + drift_variance
    transition[2, 2, :-1], shocks[2, 2, :-1] = rho[1:], variances[1:]
    model = KalmanSmoother(1, 3)
    model.bind(y[:, None].copy())
    model["design"], model["selection"], model["state_intercept"] = [[0, 1, 1]], np.eye(3), [mu, mu, 0]
    model["transition"], model["state_cov"] = transition, shocks
    first_variances = [setup.initial_drift_deviation**2, setup.initial_trend_deviation**2, variances[0]]
    model.initialize_known([setup.initial_drift_mean, setup.initial_trend_mean, 0], np.diag(first_variances))
    smoothed = model.smooth()
    return smoothed.smoothed_state[:2].T, smoothed.smoothed_state_cov[:2, :2].transpose(2, 0, 1)


@pytest.mark.parametrize(("phi", "mu", "persistent"), [(1.0, 0.0, False), (0.8, 0.0, True), (0.6, 0.2, True)])
def test_the_state_draw_has_the_kalman_smoothers_mean_and_covariance(phi, mu, persistent):
    rng, years = np.random.default_rng(2), len(SERIES)
    variances, rho = np.exp(rng.normal(size=years)), rng.random(years) * persistent
    setup, parameters = kernel_setup(SERIES, PRIORS["tfp"]), np.array([0.05, 0.02, phi, mu, 1, 1])
    band, linear = np.empty((2 * years, 3)), np.empty(2 * years)
    build_precision(SERIES, setup, parameters, 1 / variances, rho, band, linear)
    banded.factor_banded(band, linear)
    draws = np.vstack([np.zeros(2 * years), np.eye(2 * years)])  # A draw is linear in its normal numbers.
    for draw in draws:
        banded.solve_factored(band, linear, draw)
    responses = (draws[1:] - draws[0]).reshape(-1, years, 2)
    mean, covariance = kalman_smoother(SERIES, setup, parameters, variances, rho)
    np.testing.assert_allclose(draws[0].reshape(years, 2), mean, atol=1e-8)
    np.testing.assert_allclose(np.einsum("dti,dtj->tij", responses, responses), covariance, atol=1e-8)


def test_with_variances_pinned_by_the_priors_the_chains_give_the_kalman_smoother():
    pinned = {"trend_shape": 1e6, "trend_scale": 5e4, "drift_shape": 1e6, "drift_scale": 2e4, "volatility_shape": 1e6}
    priors = PRIORS["tfp"].replace(**pinned, volatility_scale=1e-3, initial_volatility_deviation=1e-4)
    draws = filter_series(SERIES, priors, SamplerSettings(sweeps=2100, burn_in=100, thinning=1))
    mean, covariance = kalman_smoother(
        SERIES, kernel_setup(SERIES, priors), [0.05, 0.02, 1, 0], np.ones(40), np.zeros(40)
    )
    for state, ours in enumerate([draws.drift, draws.trend]):
        deviation = np.sqrt(covariance[:, state, state])
        assert np.abs((ours.mean(axis=0) - mean[:, state]) / deviation).max() < 4 / np.sqrt(8000)
        np.testing.assert_allclose(ours.std(axis=0), deviation, rtol=0.04)


def test_projections_have_the_closed_form_mean_and_variance():
    sampler = SamplerSettings(sweeps=2600, burn_in=100, thinning=1)
    draws = filter_series(SERIES, PRIORS["schooling"], sampler, horizon=30)
    surprise = draws.trend[:, -1] - draws.trend[:, 39] - 30 * draws.drift[:, 39]
    variance = 30 * draws.parameters["trend_variance"] + (np.arange(31) ** 2).sum() * draws.parameters["drift_variance"]
    assert (surprise / np.sqrt(variance)).mean() == pytest.approx(0, abs=0.04)
    assert (surprise / np.sqrt(variance)).std() == pytest.approx(1, abs=0.03)
    np.testing.assert_array_equal(draws.trend[0, :40], SERIES)


@pytest.mark.parametrize("name", ["schooling", "participation_20_59"])
def test_two_half_lives_leave_a_quarter_of_the_expected_drift(name):
    sampler = SamplerSettings(sweeps=2600, burn_in=100, thinning=1)
    full, damped = (
        filter_series(SERIES, PRIORS[name].replace(projection_half_life=years), sampler, horizon=10).drift[:, -1].mean()
        for years in (None, 5)
    )
    assert full > 0.1 and damped == pytest.approx(full / 4, abs=0.004)


def test_a_binding_bound_holds_in_history_and_projection():
    draws = filter_series(SERIES, PRIORS["participation_20_59"].replace(upper_bound=60), SHORT, horizon=20)
    assert draws.trend.max() == 60 < SERIES[-2:].min()
    assert draws.trend[:, :40].max() < 60 and draws.trend[:, 39].std() > 0


@settings(max_examples=8)
@given(st.floats(-1000, 1000))
def test_a_change_of_unit_under_the_log_shifts_the_trend_and_nothing_else(shift):
    base, shifted = (filter_series(SERIES + by, PRIORS["tfp"], SHORT, horizon=5) for by in (0, shift))
    np.testing.assert_allclose(np.median(shifted.trend - base.trend, axis=0), shift, atol=0.3)


def test_neither_threads_nor_the_horizon_change_the_draws(monkeypatch):
    def trend(threads, horizon):
        monkeypatch.setattr("olg.projections.sampling.chains.thread_count", lambda: threads)
        return filter_series(SERIES, PRIORS["unemployment_rate"], SHORT, horizon=horizon).trend

    np.testing.assert_array_equal(trend(1, 5), trend(2, 9)[:, :45])


@pytest.mark.parametrize("values", [np.full(20, 5.0), np.arange(20.0)])
def test_a_series_without_noise_is_its_own_trend(values):
    np.testing.assert_allclose(np.median(filter_series(values, PRIORS["tfp"], SHORT).trend, axis=0), values, atol=0.05)


@pytest.mark.parametrize(
    ("values", "message"),
    [(SERIES[:9], "at least 15 years"), (np.r_[SERIES, np.nan], "rate in 2010"), (SERIES + 100, "In 1970, rate is")],
)
def test_bad_series_are_named(values, message):
    with pytest.raises(InputError, match=message):
        filter_series(values, PRIORS["part_time_rate"], SHORT, name="rate", first_year=1970)
