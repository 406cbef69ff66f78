import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg import InputError, SolutionError
from olg.equilibrium import solve_steady_state, solve_transition, steady_state_jacobian
from olg.equilibrium.continuation import solve_with_continuation
from olg.equilibrium.lags import inverse_by_lags

ALPHA, BETA, YEARS = 0.33, 0.95, 60
STEADY = (ALPHA * BETA) ** (1 / (1 - ALPHA))


def growth_model(first):
    """Brock and Mirman's model without risk, whose policy is k' = alpha beta k^alpha."""

    def residuals(paths):
        later, consumption = paths["capital"], paths["consumption"]
        capital = np.append(first, later[:-1])
        following = np.append(consumption[1:], STEADY**ALPHA - STEADY)
        return {
            "capital": later - (capital**ALPHA - consumption),
            "consumption": consumption - following / (ALPHA * BETA * later ** (ALPHA - 1)),
        }

    return residuals


GUESS = {"capital": np.full(YEARS, STEADY), "consumption": np.full(YEARS, STEADY**ALPHA - STEADY)}


@given(st.floats(0.2, 3))
def test_transition_matches_the_closed_form(ratio):
    exact = [ratio * STEADY]
    for _ in range(YEARS):
        exact.append(ALPHA * BETA * exact[-1] ** ALPHA)
    residuals = growth_model(exact[0])
    for jacobian in (inverse_by_lags(residuals, GUESS, 40, 5), steady_state_jacobian(residuals, GUESS)):
        assert solve_transition(residuals, GUESS, jacobian=jacobian).values["capital"] == pytest.approx(exact[1:])


@pytest.mark.parametrize("method", ["broyden", "gauss-seidel"])
def test_both_methods_solve_a_system_that_undamped_iteration_cannot(method):
    shock = np.sin(np.arange(30.0))
    matrix = 6 * np.eye(30) + np.eye(30, k=1) + np.eye(30, k=-1)
    found = solve_transition(
        lambda paths: {"x": matrix @ paths["x"] - shock}, {"x": np.zeros(30)}, jacobian=np.array([[8.0]]), method=method
    )
    assert found.values["x"] == pytest.approx(np.linalg.solve(matrix, shock), abs=1e-10)


@given(st.floats(-30, 30))
def test_steady_state_converges_where_plain_newton_diverges(start):
    found = solve_steady_state(
        lambda u: {"a": np.arctan(u["x"] - 1), "b": np.log(u["y"]) + u["x"]}, {"x": start, "y": np.array([5.0, 9.0])}
    )
    assert found.values["x"] == pytest.approx(1)
    assert found.values["y"] == pytest.approx(np.exp(-1))


def test_continuation_carries_a_method_that_only_works_nearby():
    def short_sighted(function, point, tolerance):
        errors = function(point)
        return None if abs(errors[0]) > 1 else (point - errors, function(point - errors))

    (root, _), steps = solve_with_continuation(short_sighted, lambda x: x - 7, np.zeros(1), 1e-12)
    assert root == pytest.approx(7)
    assert steps >= 6


def test_failure_names_the_residual_its_year_and_the_obstacle():
    def residuals(paths):
        if paths["debt"].max() > 2:
            raise SolutionError("Debt is unsustainable.")
        return {"debt": paths["debt"] - np.array([1, 5, 1])}

    with pytest.raises(SolutionError, match=r"debt in 2031 is still .*Debt is unsustainable.*Try"):
        solve_transition(residuals, {"debt": np.zeros(3)}, years=[2030, 2031, 2032])
    with pytest.raises(SolutionError, match="residual of gap is still 1"):
        solve_steady_state(lambda u: {"gap": u["x"] ** 2 + 1}, {"x": 3.0})


def test_unknowns_and_residuals_must_be_equally_many():
    with pytest.raises(InputError, match="1 unknowns but 2 residuals"):
        solve_steady_state(lambda u: {"a": u["x"], "b": u["x"]}, {"x": 1.0})
