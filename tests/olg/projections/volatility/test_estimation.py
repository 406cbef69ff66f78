import numpy as np
import pandas as pd
import pytest

from olg.errors import InputError
from olg.projections.volatility import (
    VolatilityPriors,
    VolatilitySampler,
    VolatilitySpecification,
    counterfactual_volatility,
    estimate_volatility,
    growth_panel,
    projected_volatility,
)
from olg.threads import single_threaded

SHORT = VolatilitySampler(sweeps=300, burn_in=100, thinning=1)


@pytest.fixture(scope="module")
def posterior(synthetic):
    return estimate_volatility(growth_panel(synthetic(), ["age", "spending"]), sampler=SHORT)


@pytest.mark.parametrize("slopes", ["mean-group", "pooled"])
def test_recovers_what_generated_the_data(synthetic, slopes):
    table = synthetic(countries=20, years=100)
    sampler = VolatilitySampler(chains=1, sweeps=1000, burn_in=300, thinning=1)
    found = estimate_volatility(
        growth_panel(table, ["age", "spending"]), VolatilitySpecification(slopes=slopes), sampler=sampler
    )
    coefficients, paths = found.coefficients(), found.paths()
    assert list(coefficients["variable"]) == ["age", "spending", "crisis_2008", "crisis_2009"]
    assert (np.abs(coefficients["median"] - [3, -1, 0, 1]) < 3 * coefficients["sd"]).all()
    assert coefficients["sd"].max() < 0.35
    assert found.included.mean() < 0.2
    assert 0.8 < table["true"].between(paths["volatility_low"], paths["volatility_high"]).mean() < 0.99
    assert 0.8 < table["true_trend"].between(paths["trend_low"], paths["trend_high"]).mean() < 0.97


def test_posterior_agrees_with_weighting_prior_draws_by_the_exact_likelihood():
    rng, years, count = np.random.default_rng(3), 16, 400_000
    covariate = np.cos(np.arange(years))
    shocks = np.exp(0.4 * covariate + np.linspace(0.7, -0.7, years)) * np.resize([1.2, -0.3, -1.0, 0.7], years)
    slopes, included = rng.normal(0, 0.7, count), rng.random(count) < 0.5
    walks = (rng.standard_normal((count, years)) * np.r_[0.01, np.ones(years - 1)]).cumsum(axis=1)
    logs = (
        rng.normal(0, 1, (count, 1))
        + np.outer(slopes, covariate)
        + (included * rng.normal(0, 0.3, count))[:, None] * walks
    )
    weights = np.exp(-(logs + 0.5 * shocks**2 * np.exp(-2 * logs)).sum(axis=1))
    assert weights.sum() ** 2 / (weights @ weights) > 5000  # Enough effective draws for the tolerances.

    table = pd.DataFrame({"country": "Synthetic", "year": np.arange(years), "growth": shocks / 100, "x": covariate})
    priors, sampler = VolatilityPriors(slope_sd=0.7, integrated_sd=0.3), VolatilitySampler(sweeps=40_000)
    found = estimate_volatility(growth_panel(table, ["x"]), None, priors, sampler, shocks_only=True)
    assert found.included.mean() == pytest.approx(np.average(included, weights=weights), abs=0.02)
    assert found.slopes.mean() == pytest.approx(np.average(slopes, weights=weights), abs=0.02)
    assert found.log_volatility.mean(axis=0) + np.log(100) == pytest.approx(weights @ logs / weights.sum(), abs=0.03)


@pytest.mark.parametrize("probability", [0, 1])
def test_a_certain_prior_fixes_the_indicator_and_the_sign_switches(synthetic, probability):
    priors = VolatilityPriors(inclusion_probability=probability)
    found = estimate_volatility(growth_panel(synthetic()), priors=priors, sampler=SHORT)
    assert (found.included == probability).all()
    assert (found.integrated_size > 0).mean() == pytest.approx(probability / 2, abs=0.06)


def test_draws_depend_on_the_seed_but_not_on_threads_or_stretches(posterior, monkeypatch):
    monkeypatch.setattr("olg.projections.volatility.estimation.WORK_BETWEEN_REPORTS", 5000)
    with single_threaded():
        assert np.array_equal(estimate_volatility(posterior.panel, sampler=SHORT).trend, posterior.trend)
    assert not np.allclose(estimate_volatility(posterior.panel, sampler=SHORT.replace(seed=2)).trend, posterior.trend)


def test_a_dummy_for_one_observation_does_not_collapse_volatility(synthetic):
    table = synthetic(countries=10).assign(dummy=lambda table: 1.0 * (table["year"] == 2000))
    found = estimate_volatility(growth_panel(table, ["dummy"]), sampler=SHORT.replace(sweeps=3000))
    assert found.log_volatility.min() > np.log(1e-6)


def test_counterfactual_swaps_the_covariate_draw_by_draw(posterior):
    rows = posterior.panel.rows()["Synthetic 1"]
    age, slope = posterior.panel.covariates[rows, 0], posterior.slopes[:, 1, 0]
    draws = np.exp(posterior.log_volatility[:, rows][:, 20] - slope * age[20] + slope * age[:5].mean())
    row = counterfactual_volatility(posterior, ["age"]).iloc[rows.start + 20]
    assert list(row[["volatility_low", "volatility", "volatility_high"]]) == pytest.approx(
        np.percentile(draws, [5, 50, 95])
    )
    nothing = counterfactual_volatility(posterior, [])
    assert np.allclose(nothing["volatility"], posterior.paths()["volatility"]) and not nothing["effect"].any()


def test_projection_starts_at_the_last_estimate_and_follows_the_slope(posterior):
    future = projected_volatility(posterior, {"Synthetic 2": pd.Series([0.5, 0.4, 0.4, 0.45], range(2013, 2017))})
    assert list(future["year"]) == [2014, 2015, 2016]
    assert list(future["volatility"][:2]) == pytest.approx([posterior.paths()["volatility"].iloc[-1]] * 2)
    own, mean = (np.median(slopes) for slopes in (posterior.slopes[:, 2, 0], posterior.slopes[:, :, 0].mean(axis=1)))
    assert list(future.loc[2, ["change", "change_at_mean_slope"]]) == pytest.approx(
        np.expm1([own / 20, mean / 20]), 1e-4
    )
    with pytest.raises(InputError, match="must cover the last year of data, 2014"):
        projected_volatility(posterior, {"Synthetic 2": pd.Series([0.4, 0.4], [2020, 2021])})


def test_projection_leaves_out_a_crisis_in_the_last_year(synthetic):
    found = estimate_volatility(growth_panel(synthetic(countries=10).query("year <= 2009"), ["age"]), sampler=SHORT)
    future = projected_volatility(found, {"Synthetic 0": pd.Series([0.4], [2009])})
    past = found.paths().query("country == 'Synthetic 0'").set_index("year")["volatility"]
    assert future["volatility"][0] == pytest.approx(past[2007], rel=0.25)
    assert past[2009] > 1.5 * past[2007]


@pytest.mark.parametrize(
    ("sampler", "advice"), [({"sweeps": 10**7, "chains": 64}, "Lower"), ({"sweeps": 10**6, "thinning": 1}, "thinning")]
)
def test_too_much_work_is_refused(posterior, sampler, advice):
    with pytest.raises(InputError, match=advice):
        estimate_volatility(posterior.panel, sampler=VolatilitySampler(**sampler))
