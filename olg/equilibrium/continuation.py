"""Continuation: reach a hard problem through a sequence of easier ones."""

from collections.abc import Callable

from olg.equilibrium.problem import Function
from olg.types import Array

Root = tuple[Array, Array]
"""Unknowns and their residuals."""

Method = Callable[[Function, Array, float], Root | None]
"""Solves a function from a start to a tolerance, or stalls and returns None."""

SMALLEST_STEP = 1 / 256
MOST_ATTEMPTS = 40
WAYPOINT_TOLERANCE = 1e-5


def solve_with_continuation(
    method: Method, function: Function, start: Array, tolerance: float
) -> tuple[Root, int] | None:
    """Try `method` directly. If it stalls, follow the roots of f(x) - (1 - s) f(start) from s = 0 to 1.

    Returns the root and the number of intermediate problems solved.
    """
    root = method(function, start, tolerance)
    if root is not None:
        return root, 0
    offset = function(start)
    if offset is None:
        return None

    reached, step, solved, point = 0.0, 0.25, 0, start
    for _ in range(MOST_ATTEMPTS):
        target = min(1.0, reached + step)
        shifted = _shifted(function, (1 - target) * offset)
        root = method(shifted, point, tolerance if target == 1 else max(tolerance, WAYPOINT_TOLERANCE))
        if root is None:
            step = (target - reached) / 4
            if step < SMALLEST_STEP:
                break
        elif target == 1:
            return root, solved
        else:
            reached, step, solved, point = target, 2 * step, solved + 1, root[0]
    return None


def _shifted(function: Function, offset: Array) -> Function:
    def shifted(point: Array) -> Array | None:
        residuals = function(point)
        return None if residuals is None else residuals - offset

    return shifted
