"""The iterations behind `solve_transition`. Each returns None when it stalls."""

from collections.abc import Callable

import numpy as np

from olg.equilibrium.continuation import Root
from olg.equilibrium.problem import Function, largest
from olg.types import Array

Inverse = Callable[[Array], Array]
"""Applies an inverse Jacobian to a vector."""

MOST_UPDATES = 120
MOST_RESTARTS = 4
MOST_HALVINGS = 12
PATIENCE = 20
MOST_SWEEPS = 5000
SMALLEST_DAMPING = 1 / 200


def broyden(first_inverse: Inverse, function: Function, point: Array, tolerance: float) -> Root | None:
    """Broyden's method, restarted from the best point for as long as each round at least halves the residuals."""
    errors = function(point)
    if errors is None:
        return None
    for _ in range(MOST_RESTARTS):
        before = np.linalg.norm(errors)
        point, errors = _broyden_round(first_inverse, function, point, errors, tolerance)
        if largest(errors) <= tolerance:
            return point, errors
        if np.linalg.norm(errors) > before / 2:
            break
    return None


def _broyden_round(first_inverse: Inverse, function: Function, point: Array, errors: Array, tolerance: float) -> Root:
    """The inverse Jacobian is (I + corrections' steps) first_inverse, so memory is linear in the horizon."""
    steps, corrections = np.empty((2, MOST_UPDATES, point.size))
    best, best_size, improved = (point, errors), np.linalg.norm(errors), 0
    direction = -first_inverse(errors)
    for count in range(MOST_UPDATES):
        if largest(errors) <= tolerance:
            return point, errors
        if count - improved > PATIENCE:
            break
        # Step control. The method does not descend at every step, so it may lose some ground.
        step = direction
        for _ in range(MOST_HALVINGS):
            trial = function(point + step)
            if trial is not None and np.linalg.norm(trial) <= min(2 * np.linalg.norm(errors), 10 * best_size):
                break
            step = step / 2
        else:
            break
        point, errors = point + step, trial
        if (size := np.linalg.norm(errors)) < best_size:
            improved = count if size < 0.95 * best_size else improved
            best, best_size = (point, errors), size

        mapped = first_inverse(errors)
        mapped = mapped + (steps[:count] @ mapped) @ corrections[:count]
        change = mapped + direction  # The inverse Jacobian times the change in residuals.
        curvature = step @ change
        if not abs(curvature) > 1e-10 * np.linalg.norm(step) * np.linalg.norm(change):
            break
        corrections[count] = (step - change) / curvature
        steps[count] = step + (corrections[:count] @ step) @ steps[:count]
        direction = -(mapped + corrections[count] * (step @ mapped))
    return (point, errors) if largest(errors) <= tolerance else best


def gauss_seidel(function: Function, point: Array, tolerance: float) -> Root | None:
    """Move each unknown a fraction of the way to its implied value; halve the fraction when that overshoots."""
    errors = function(point)
    if errors is None:
        return None
    best, damping, improved = (point, errors), 0.5, 0
    for sweep in range(MOST_SWEEPS):
        if largest(errors) <= tolerance:
            return point, errors
        point = point - damping * errors
        trial = function(point)
        oscillating = trial is not None and trial @ errors < -0.9 * (errors @ errors)
        if trial is None or oscillating or largest(trial) > 10 * largest(best[1]) or sweep - improved > PATIENCE:
            (point, errors), damping, improved = best, damping / 2, sweep
            if damping < SMALLEST_DAMPING:
                break
        else:
            errors = trial
            if np.linalg.norm(errors) < np.linalg.norm(best[1]):
                best, improved = (point, errors), sweep
    return None
