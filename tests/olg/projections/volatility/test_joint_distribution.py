"""Geweke's (2004) test: a sweep followed by fresh data must leave the prior as the law of all the unknowns."""

import numpy as np
import pytest

from olg.projections.sampling.diagnostics import effective_sample_size
from olg.projections.volatility import GrowthPanel, VolatilityPriors
from olg.projections.volatility.chain import Chain

LENGTHS = (7, 5)
STARTS = np.cumsum([0, *LENGTHS])
COUNTRY = np.repeat([0, 1], LENGTHS)
COVARIATE = np.array([0.1, 0.5, 1.2, 0.8, -0.3, 0.4, 1.5, 1.0, 0.2, -0.6, 0.9, 1.4])
DUMMY = np.isin(np.arange(12), [4, 9]).astype(float)
PRIORS = VolatilityPriors(
    slope_mean=0.2,
    slope_sd=0.4,
    intercept_sd=0.5,
    integrated_sd=0.3,
    inclusion_probability=0.4,
    lag_sd=0.35,
    trend_step=0.005,
    trend_step_strength=1.0,
    first_trend_sd=0.008,
)
LIMIT = 4.2  # standard errors, for some 60 statistics


def from_prior(rng, count, pooled):
    """The model written out afresh, in per cent."""
    slopes = np.broadcast_to(rng.normal(0.2, 0.4, (count, 1 if pooled else 2)), (count, 2))
    intercepts, crisis = rng.normal(0, 0.5, (count, 2)), rng.normal(0, 0.4, (count, 1))
    sizes = rng.normal(0, 0.3, (count, 2)) * (rng.random((count, 2)) < 0.4)
    lags = rng.normal([0.6, -0.2], 0.35, (4 * count, 2))
    lags = lags[(lags[:, 1] > -1) & (lags[:, 1] < 1 - np.abs(lags[:, 0]))][: 2 * count].reshape(count, 2, 2)
    variances = 0.25 * np.array(LENGTHS) / rng.gamma(LENGTHS, size=(count, 2))

    def walks(first_sd, step_sd):
        steps = rng.standard_normal((count, 12)) * np.where(np.isin(np.arange(12), STARTS), first_sd, step_sd)
        return np.hstack([part.cumsum(axis=1) for part in np.split(steps, STARTS[1:-1], axis=1)])

    trend = walks(0.8, np.sqrt(variances[:, COUNTRY]))
    explained = intercepts[:, COUNTRY] + slopes[:, COUNTRY] * COVARIATE + crisis * DUMMY
    return intercepts, slopes, crisis, sizes, lags, variances, trend, explained + sizes[:, COUNTRY] * walks(0.01, 1.0)


def from_sampler(rng, count, pooled, assumed):
    panel = GrowthPanel(
        countries=("A", "B"),
        covariate_names=("x",),
        starts=STARTS,
        years=np.arange(12),
        growth=rng.normal(0, 0.01, 12),
        covariates=COVARIATE[:, None],
    )
    chain = Chain(rng, panel, assumed, {"crisis": DUMMY}, pooled=pooled, shocks_only=False)
    chain.problem = chain.problem._replace(offset=1e-20)
    state, kept = chain.state, []
    for _ in range(count + 100):
        chain.advance(1, assumed.inclusion_probability)
        kept.append([part.copy() for part in state])
        shocks, cycle = (np.exp(state.log_volatility) * rng.standard_normal(12)).tolist(), []
        for (first, second), start, end in zip(state.lags.tolist(), STARTS, STARTS[1:], strict=False):
            path = [0.0, 0.0]
            for shock in shocks[start:end]:
                path.append(first * path[-1] + second * path[-2] + shock)
            cycle += path[2:]
        chain.problem.growth[:] = state.trend + cycle
    coefficients, included, *others = (np.array(part[100:]) for part in zip(*kept, strict=True))
    sizes = coefficients[:, :, chain.problem.walk]
    assert np.array_equal(included, sizes != 0)
    return coefficients[:, :, 0], coefficients[:, :, chain.slope_positions[0]], coefficients[:, :1, -1], sizes, *others


def statistics(intercepts, slopes, crisis, sizes, lags, variances, trend, log_volatility):
    ends = [0, 4, 6, 7, 11]
    levels = [intercepts, slopes, crisis, sizes, lags.reshape(-1, 4), np.log(variances), log_volatility[:, ends]]
    levels = np.hstack([*levels, trend[:, ends]])
    products = [intercepts * slopes, slopes[:, :1] * slopes[:, 1:], crisis * intercepts, lags[:, :, 0] * lags[:, :, 1]]
    steps = [np.diff(trend)[:, [2, 9]] ** 2 / variances, np.abs(np.diff(log_volatility)[:, [1, 10]])]
    return np.hstack([levels, levels**2, sizes != 0, *products, *steps])


def scores(count, pooled, assumed=PRIORS):
    rng = np.random.Generator(np.random.SFC64(11))
    exact, sampled = (
        statistics(*from_prior(rng, 100_000, pooled)),
        statistics(*from_sampler(rng, count, pooled, assumed)),
    )
    variance = exact.var(axis=0) * (1 / len(exact) + 1 / effective_sample_size(sampled[None]))
    return (sampled.mean(axis=0) - exact.mean(axis=0)) / np.sqrt(variance)


@pytest.mark.parametrize("pooled", [False, True])
def test_sampler_leaves_the_joint_distribution_invariant(pooled):
    assert np.abs(scores(30_000, pooled)).max() < LIMIT


def test_a_sampler_with_slightly_wrong_odds_fails():
    assert np.abs(scores(15_000, False, PRIORS.replace(inclusion_probability=0.47))).max() > LIMIT
