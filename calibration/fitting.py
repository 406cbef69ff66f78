"""Bounded least squares on a model's moments, with sensitivities and a test of identification."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from olg.errors import OlgError, SolutionError
from olg.types import Array, BoolArray, Progress, silent

# Steps and thresholds are fractions of a parameter's range.
STEP = 1e-5
SENSITIVITY_STEP = 1e-4
AT_BOUND = 1e-4
NO_EFFECT = 1e-5
COLLINEAR = 1e-4
MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Fit:
    """The best parameters found.

    Attributes:
        derivatives: Of the moments, [moment, parameter].
        unidentified: Parameters that do not move the moments, or whose effect others can undo.
    """

    values: Array
    moments: Array
    derivatives: Array
    at_bound: BoolArray
    unidentified: BoolArray
    evaluations: int


def fit_moments(
    moments: Callable[[Array], Array],
    observed: Array,
    scales: Array,
    start: Array,
    low: Array,
    high: Array,
    progress: Progress = silent,
) -> Fit:
    """Minimise the squares of (moments - observed) / scales between the bounds.

    `moments` may raise OlgError where the model has no solution; the search steps back from there. If it ends
    on a bound without a close fit, it is repeated from the middle of the ranges.
    """
    objective = _Objective(moments, observed, scales, low, high, progress)
    best = None
    for first in (np.clip((start - low) / (high - low), 0.001, 0.999), np.full(len(start), 0.5)):
        if not np.isfinite(objective(first)).all():
            continue
        # Shifted by one, because the first trust radius is the length of the starting vector.
        found = least_squares(
            lambda point: objective(point - 1),
            first + 1,
            jac=lambda point: objective.jacobian(point - 1),
            bounds=(1, 2),
            xtol=1e-8,
            ftol=1e-8,
            gtol=1e-14,
            max_nfev=MOST_STEPS,
        )
        best = found if best is None or found.cost < best.cost else best
        if best.status > 0 and (best.cost < 1e-12 or not _at_bound(best.x - 1).any()):
            break
    if best is None:
        raise SolutionError(
            f"The model has no solution at the starting values, nor in the middle of the bounds. {objective.obstacle}"
        )
    if best.status == 0 and best.cost > 1e-12:
        raise SolutionError(
            f"The calibration was still improving after {MOST_STEPS} steps, at a distance of "
            f"{np.sqrt(2 * best.cost):.1e} from the targets. Try narrower bounds or fewer free parameters."
        )
    point = best.x - 1
    slopes = objective.jacobian(point, central=True)
    return Fit(
        values=low + point * (high - low),
        moments=observed + best.fun * scales,
        derivatives=slopes * scales[:, None] / (high - low),
        at_bound=_at_bound(point),
        unidentified=_unidentified(slopes),
        evaluations=objective.evaluations,
    )


class _Objective:
    """Scaled misses on the unit cube; nan where the model has no solution."""

    def __init__(
        self,
        moments: Callable[[Array], Array],
        observed: Array,
        scales: Array,
        low: Array,
        high: Array,
        report: Progress,
    ) -> None:
        self._misses = lambda point: (moments(low + point * (high - low)) - observed) / scales
        self._size, self._report, self._closest = len(observed), report, np.inf
        self._latest: tuple[Array, Array] | None = None
        self.evaluations, self.obstacle = 0, ""

    def __call__(self, point: Array) -> Array:
        if self._latest is not None and np.allclose(point, self._latest[0], rtol=0, atol=1e-15):
            return self._latest[1]
        self.evaluations += 1
        try:
            misses = self._misses(point)
        except OlgError as error:
            self.obstacle, misses = str(error), np.full(self._size, np.nan)
        self._latest = point.copy(), misses
        self._closest = float(np.fmin(self._closest, np.linalg.norm(misses)))
        self._report(f"Calibrating: {self.evaluations} solutions, distance {self._closest:.1e}")
        return misses

    def jacobian(self, point: Array, *, central: bool = False) -> Array:
        centre, columns = self(point), []
        for index in range(len(point)):
            slopes = []
            for step in (SENSITIVITY_STEP, -SENSITIVITY_STEP) if central else (STEP, -STEP):
                moved = point.copy()
                moved[index] += step
                if 0 <= moved[index] <= 1 and np.isfinite(misses := self(moved)).all():
                    slopes.append((misses - centre) / step)
                    if not central:
                        break
            if not slopes:
                raise SolutionError(f"The model has no solution on either side of a trial value. {self.obstacle}")
            columns.append(np.mean(slopes, axis=0))
        return np.column_stack(columns)


def _at_bound(point: Array) -> BoolArray:
    return np.minimum(point, 1 - point) < AT_BOUND


def _unidentified(slopes: Array) -> BoolArray:
    """Parameters that take part in a direction along which no moment moves."""
    lengths = np.linalg.norm(slopes, axis=0)
    directions = np.where(lengths > NO_EFFECT, slopes / np.maximum(lengths, NO_EFFECT), 0.0)
    _, strengths, axes = np.linalg.svd(directions, full_matrices=len(slopes) < slopes.shape[1])
    flat = axes[np.count_nonzero(strengths > COLLINEAR) :]
    return np.linalg.norm(flat, axis=0) > 0.01
