import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from olg.projections.sampling import banded


def random_model(states, width, seed):
    """The band and linear term of random equations, and the same model as a dense precision matrix."""
    rng = np.random.default_rng(seed)
    band, linear = np.zeros((states, width + 1)), np.zeros(states)
    dense, dense_linear = np.zeros((states, states)), np.zeros(states)
    for last in range(states):
        for weights in [(1.0,), tuple(rng.normal(size=width + 1).tolist())]:
            value, precision = rng.normal(), rng.uniform(0.5, 3)
            banded.add_equation.py_func(band, linear, last, weights, value, precision)
            row = np.zeros(states)
            row[last::-1][: len(weights)] = weights[: last + 1]
            dense += precision * np.outer(row, row)
            dense_linear += precision * value * row
    return band, linear, dense, dense_linear


@given(st.integers(1, 12), st.integers(0, 4), st.integers(0, 1000))
def test_mean_covariance_and_evidence_equal_dense_algebra(states, width, seed):
    band, linear, dense, dense_linear = random_model(states, width, seed)
    banded.factor_banded(band, linear)
    draws = np.vstack([np.zeros(states), np.eye(states)])
    for draw in draws:
        banded.solve_factored(band, linear, draw)
    mean, responses = draws[0], draws[1:] - draws[0]
    np.testing.assert_allclose(mean, np.linalg.solve(dense, dense_linear), atol=1e-10)
    np.testing.assert_allclose(responses.T @ responses, np.linalg.inv(dense), atol=1e-10)
    evidence = 0.5 * (dense_linear @ mean - np.linalg.slogdet(dense)[1])
    np.testing.assert_allclose(banded.log_evidence(band, linear), evidence, atol=1e-10)


def test_a_matrix_that_is_not_positive_definite_gives_nan():
    states = np.empty(2)
    banded.draw_banded(np.random.default_rng(0), np.array([[1.0, 0.0], [1.0, 2.0]]), np.zeros(2), states)
    assert np.isnan(states).all()


@given(st.integers(1, 12), st.integers(0, 1000))
def test_the_random_walk_equals_dense_algebra_with_missing_years(length, seed):
    rng = np.random.default_rng(seed)
    observed, precisions = rng.normal(size=length), rng.uniform(0.1, 3, length) * (rng.random(length) < 0.7)
    steps = np.diff(np.eye(length), axis=0)
    dense, linear = steps.T @ steps / 0.3 + np.diag(precisions), precisions * observed
    dense[0, 0] += 1 / 2.0
    linear[0] += 1.5 / 2.0
    shocks = np.random.default_rng(7).standard_normal(length)[::-1]
    expected = np.linalg.solve(dense, linear) + np.linalg.solve(np.linalg.cholesky(dense).T, shocks)
    states = np.empty(length)
    banded.draw_random_walk(np.random.default_rng(7), observed, precisions, 0.3, 1.5, 2.0, states)
    np.testing.assert_allclose(states, expected, atol=1e-10)
