"""Pooled error correction of the regions' log distances from the nation (appendix B of the paper)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from olg.types import Array

LARGEST_MA = 0.95


@dataclass(frozen=True, eq=False)
class Convergence:
    """gap_t - gap_{t-1} = -speed gap_{t-1} + e_t + ma e_{t-1}, with the same coefficients in every region.

    The standard error treats the shocks as independent and alike; it is NaN for a speed that was set.
    """

    speed: float
    ma: float
    standard_error: float
    last_gaps: Array
    last_shocks: Array

    def forecast(self, years: int) -> Array:
        """Gaps [year, region]."""
        first = (1 - self.speed) * self.last_gaps + self.ma * self.last_shocks
        return np.outer((1 - self.speed) ** np.arange(years), first)


def fit_convergence(gaps: Array, *, moving_average: bool, speed: float | None = None) -> Convergence:
    """Conditional least squares on gaps [year, region]. A given `speed` replaces the estimated one."""
    change, lagged = np.diff(gaps, axis=0), gaps[:-1]
    if np.abs(lagged).max() < 1e-10:  # A single region, or identical ones.
        return Convergence(speed or 0.0, 0.0, np.nan, gaps[-1], np.zeros(gaps.shape[1]))

    def regress(ma: float) -> tuple[float, Array, Array]:
        y, x = _inverted(np.stack([change, lagged], axis=1), ma).transpose(1, 0, 2)
        slope = -float(np.vdot(x, y) / np.vdot(x, x))
        return slope, y + slope * x, x

    def squares(ma: float) -> float:
        return float(np.sum(regress(ma)[1] ** 2))

    ma = 0.0
    if moving_average:
        nearest = min(np.linspace(-0.9, 0.9, 19), key=squares)  # The sum of squares can have several minima.
        bounds = (max(nearest - 0.1, -LARGEST_MA), min(nearest + 0.1, LARGEST_MA))
        ma = float(minimize_scalar(squares, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x)
    estimate, shocks, regressor = regress(ma)
    if speed is not None:
        return Convergence(speed, ma, np.nan, gaps[-1], shocks[-1])

    slopes = [regressor]
    if moving_average:
        slopes.append(_inverted(np.vstack([np.zeros_like(shocks[0]), shocks[:-1]]), ma))
    jacobian = np.column_stack([slope.ravel() for slope in slopes])
    variance = np.sum(shocks**2) / (shocks.size - len(slopes)) * np.linalg.pinv(jacobian.T @ jacobian)[0, 0]
    return Convergence(estimate, ma, float(np.sqrt(variance)), gaps[-1], shocks[-1])


def _inverted(values: Array, ma: float) -> Array:
    """Solve e_t + ma e_{t-1} = values_t along the first axis, from e = 0."""
    shocks = values.copy()
    for year in range(1, len(shocks)):
        shocks[year] -= ma * shocks[year - 1]
    return shocks
