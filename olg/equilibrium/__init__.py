"""Solvers that take named unknowns and return them where the residuals vanish."""

from olg.equilibrium.problem import Solution
from olg.equilibrium.steady_state import solve_steady_state, steady_state_jacobian
from olg.equilibrium.transition import solve_transition

__all__ = ["Solution", "solve_steady_state", "solve_transition", "steady_state_jacobian"]
