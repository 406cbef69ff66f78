"""If (unknowns, data) come from the model, they still do after any number of sweeps.

Every replication starts at its own true values, so the replications are independent and the tests are exact.
"""

import numpy as np
import pytest
from scipy import stats

from olg.projections.trend_cycle import FilterPriors
from olg.projections.trend_cycle.filtering import kernel_setup
from olg.projections.trend_cycle.kernel import run_chain
from olg.projections.trend_cycle.kernel_inputs import PARAMETERS

YEARS, REPLICATIONS, SWEEPS = 7, 5000, 15
LARGEST_SCORE = 4.2  # About 400 scores in all, so the chance of a false alarm is 1 %.
BASE = FilterPriors(
    **{"trend_shape": 4, "trend_scale": 1, "drift_shape": 4, "drift_scale": 0.6, "volatility_scale": 2},
    **{"cycle_persistence_shape": 4, "cycle_persistence_scale": 0.4, "initial_cycle_persistence_deviation": 0.7},
    **{"initial_trend_mean": 0.5, "initial_trend_deviation": 1, "initial_drift_mean": 0.3},
    **{"initial_volatility_deviation": 1, "drift_persistence_mean": 0.4, "drift_persistence_deviation": 0.5},
    drift_intercept_deviation=0.4,
)


def cut_normal(rng, mean, deviation, lower, upper):
    low, high = stats.norm.cdf(lower, mean, deviation), stats.norm.cdf(upper, mean, deviation)
    return stats.norm.ppf(rng.uniform(low, high), mean, deviation)


def simulate(priors, rng, count):
    """States of the chain and data, a row a replication; those whose trend leaves the bounds are dropped."""
    variance = {
        name: getattr(priors, f"{name}_scale") / rng.gamma(getattr(priors, f"{name}_shape"), size=count)
        for name in ("trend", "drift", "volatility", "cycle_persistence")
    }
    phi, mu = np.ones(count), np.zeros(count)
    if priors.drift != "random-walk":
        phi = cut_normal(rng, mu + priors.drift_persistence_mean, priors.drift_persistence_deviation, -1, 1)
    if priors.drift == "autoregressive-intercept":
        mu = rng.normal(0, priors.drift_intercept_deviation, count)
    g, tau, psi, rho, c = np.zeros((5, YEARS, count))
    g[0] = rng.normal(priors.initial_drift_mean, priors.initial_drift_deviation, count)
    tau[0] = rng.normal(priors.initial_trend_mean, priors.initial_trend_deviation, count)
    psi[0] = rng.normal(0, priors.initial_volatility_deviation, count)
    rho[0] = cut_normal(rng, rho[0], priors.initial_cycle_persistence_deviation, 0, 1)
    for t in range(1, YEARS):
        g[t] = rng.normal(mu + phi * g[t - 1], np.sqrt(variance["drift"]))
        tau[t] = rng.normal(tau[t - 1] + g[t], np.sqrt(variance["trend"]))
        psi[t] = rng.normal(psi[t - 1], np.sqrt(variance["volatility"]))
        rho[t] = cut_normal(rng, rho[t - 1], np.sqrt(variance["cycle_persistence"]), 0, 1)
    rho *= priors.cycle == "autoregressive"
    for t in range(YEARS):
        c[t] = rng.normal(rho[t] * c[t - 1], np.exp(psi[t] / 2)) * (priors.cycle != "none")
    parameters = [variance["trend"], variance["drift"], phi, mu, variance["volatility"], variance["cycle_persistence"]]
    state = np.vstack([np.stack([g, tau], axis=1).reshape(-1, count), parameters, psi, rho]).T
    inside = ((tau > priors.bounds[0]) & (tau < priors.bounds[1])).all(axis=0)
    return state[inside][:REPLICATIONS].copy(), (tau + c).T[inside][:REPLICATIONS].copy()


def statistics(state, y, priors):
    """Functions of the unknowns, of how they fit each other, and of how they fit the data."""
    states, parameters, psi, rho = np.split(state.T, np.cumsum([2 * YEARS, len(PARAMETERS), YEARS]))
    g, tau, (trend_variance, drift_variance, phi, mu, volatility, rho_variance) = states[0::2], states[1::2], parameters
    found = {
        **{"trend variance": np.log(trend_variance), "drift variance": np.log(drift_variance)},
        **{"first drift": g[0], "last drift": g[-1]},
        "trend shocks": ((np.diff(tau, axis=0) - g[1:]) ** 2 / trend_variance).mean(axis=0),
        "drift shocks": ((g[1:] - mu - phi * g[:-1]) ** 2 / drift_variance).mean(axis=0),
    }
    if priors.drift != "random-walk":
        found["phi"] = phi
    if priors.drift == "autoregressive-intercept":
        found["mu"] = mu
    if priors.cycle != "none":
        c = y.T - tau
        shocks = np.vstack([c[:1], c[1:] - rho[1:] * c[:-1]])
        found |= {"first trend": tau[0], "last trend": tau[-1], "first psi": psi[0], "last psi": psi[-1]}
        found |= {"volatility": np.log(volatility), "cycle shocks": (shocks**2 * np.exp(-psi)).mean(axis=0)}
        found["psi shocks"] = (np.diff(psi, axis=0) ** 2 / volatility).mean(axis=0)
    if priors.cycle == "autoregressive":
        found |= {"first rho": rho[0], "middle rho": rho[3], "last rho": rho[-1], "rho variance": np.log(rho_variance)}
        found["rho shocks"] = (np.diff(rho, axis=0) ** 2 / rho_variance).mean(axis=0)
    return found


def scores(truth, assumed):
    rng = np.random.default_rng(0)
    state, y = simulate(truth, rng, REPLICATIONS * (1 if truth.lower_bound is None else 25))
    assert len(state) == REPLICATIONS
    before, setup = statistics(state.copy(), y, truth), kernel_setup(y[0], assumed)
    kept, means = np.empty((1, 2 * YEARS + len(PARAMETERS))), np.zeros((2, YEARS))
    for row, data in zip(state, y, strict=True):
        run_chain(rng, data, setup, row, 0, SWEEPS, kept, means)
    found = {}
    for name, after in statistics(state, y, truth).items():
        assert np.mean(after != before[name]) > 0.98, f"{name} does not move"
        ranks = stats.rankdata([before[name], after], axis=None).reshape(2, -1) / (2 * REPLICATIONS) - 0.5
        for moment in (1, 2):
            found[name, moment] = stats.ttest_rel(*ranks**moment).statistic
    return found


@pytest.mark.parametrize("bounds", [{}, {"lower_bound": 0, "upper_bound": 3}], ids=["free", "bounded"])
@pytest.mark.parametrize("cycle", ["none", "white-noise", "autoregressive"])
@pytest.mark.parametrize("drift", ["random-walk", "autoregressive", "autoregressive-intercept"])
def test_sweeps_keep_the_joint_distribution(drift, cycle, bounds):
    priors = BASE.replace(drift=drift, cycle=cycle, **bounds)
    assert {key: score for key, score in scores(priors, priors).items() if not abs(score) < LARGEST_SCORE} == {}


@pytest.mark.parametrize(
    "mistake",
    [{"drift_scale": 0.7}, {"cycle_persistence_shape": 5}, {"drift_persistence_mean": 0.3}, {"upper_bound": 3.3}],
)
def test_the_test_notices_a_slightly_wrong_model(mistake):
    priors = BASE.replace(drift="autoregressive", cycle="autoregressive", lower_bound=0, upper_bound=3)
    assert max(map(abs, scores(priors, priors.replace(**mistake)).values())) > LARGEST_SCORE
