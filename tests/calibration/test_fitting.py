import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.fitting import fit_moments
from olg import SolutionError


def fit(moments, observed, start):
    size = len(start)
    return fit_moments(
        moments, np.array(observed), np.ones(len(observed)), np.array(start), np.zeros(size), np.full(size, 5.0)
    )


@given(st.integers(0, 1000))
def test_linear_moments_give_least_squares_and_their_own_derivatives(seed):
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(8, 3))
    observed = matrix @ random.uniform(1, 4, 3) + 0.05 * random.normal(size=8)
    found = fit(lambda values: matrix @ values, observed, [0.1, 4.9, 2])
    assert found.values == pytest.approx(np.linalg.lstsq(matrix, observed)[0], abs=1e-5)
    assert found.derivatives == pytest.approx(matrix, abs=1e-7)
    assert not found.unidentified.any()


def test_idle_and_interchangeable_parameters_are_unidentified():
    found = fit(lambda v: np.array([v[0] * v[1], (v[0] * v[1]) ** 2, v[2], v[2] ** 3]), [2, 4, 2, 8], [1, 1, 1, 1.0])
    assert found.unidentified.tolist() == [True, True, False, True]


def test_the_search_steps_back_from_points_without_a_solution():
    def moments(values):
        if values[0] > 3.01:
            raise SolutionError("Too high.")
        return np.exp(values)

    assert fit(moments, [np.exp(3)], [0.5]).values == pytest.approx(3)
    assert fit(moments, [np.exp(3)], [4.5]).values == pytest.approx(3)


def test_an_unreachable_target_ends_on_a_bound():
    found = fit(lambda values: values, [9.0], [1.0])
    assert found.at_bound.all()
    assert found.moments == pytest.approx(5, abs=1e-4)
