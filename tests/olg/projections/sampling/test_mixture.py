import numpy as np
import pytest
from scipy import special, stats

from olg.projections.sampling import mixture
from olg.projections.sampling.mixture import MEANS, VARIANCES, WEIGHTS


def test_the_mixture_has_the_moments_and_distribution_of_a_log_chi_square():
    assert WEIGHTS.sum() == pytest.approx(1)
    mean = WEIGHTS @ MEANS
    assert mean == pytest.approx(special.digamma(0.5) + np.log(2), abs=1e-3)
    assert WEIGHTS @ (VARIANCES + MEANS**2) - mean**2 == pytest.approx(np.pi**2 / 2, abs=5e-3)
    points = np.linspace(-20, 4, 200)
    distribution = stats.norm.cdf(points[:, None], MEANS, np.sqrt(VARIANCES)) @ WEIGHTS
    np.testing.assert_allclose(distribution, stats.chi2.cdf(np.exp(points), 1), atol=5e-4)


def test_the_table_never_changes_the_component_even_beside_a_threshold():
    noise = np.r_[np.random.default_rng(0).uniform(-17, 4, 3000), -700, -16, 3, 300]
    logs = np.log(WEIGHTS) + stats.norm.logpdf(noise[:, None], MEANS, np.sqrt(VARIANCES))
    for value, cumulative in zip(noise, special.softmax(logs, axis=1).cumsum(axis=1), strict=True):
        uniforms = np.clip(np.r_[cumulative - 1e-9, cumulative + 1e-9, 0.3, 0.7], 1e-9, 1 - 1e-9)
        chosen = [mixture.component_at(value, uniform) for uniform in uniforms]
        assert chosen == np.searchsorted(cumulative, uniforms).tolist()


def test_given_its_component_the_noise_is_normal():
    rng = np.random.default_rng(1)
    log_variances = rng.normal(size=20_000)
    log_squares = log_variances + np.log(rng.normal(size=20_000) ** 2)
    observed, precisions = np.empty((2, 20_000))
    mixture.draw_components(rng, log_squares, log_variances, observed, precisions)
    assert stats.kstest((observed - log_variances) * np.sqrt(precisions), "norm").pvalue > 0.01
