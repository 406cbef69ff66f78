"""The log of a squared standard normal as a mixture of ten normals (Omori, Chib, Shephard and Nakajima 2007).

Given each observation's component, log(residual^2) = log variance + noise is a linear Gaussian equation.
"""

import numpy as np
from numpy.random import Generator

from olg.compiled import kernel
from olg.types import Array

WEIGHTS = np.array([0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115])
MEANS = np.array([1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65])
"""These include the distribution's mean of -1.2704."""
VARIANCES = np.array([0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342])

_PRECISIONS = 1 / VARIANCES
_LOG_HEIGHTS = np.log(WEIGHTS / np.sqrt(VARIANCES))
_LAST = len(WEIGHTS) - 1

_LOWEST, _HIGHEST, _POINTS_PER_UNIT = -16, 3, 32
_TABLE_ERROR = 5e-4  # Above the largest error of interpolating the table.


def _cumulative_probabilities(noise: Array) -> Array:
    cumulative = np.cumsum(np.exp(_LOG_HEIGHTS - 0.5 * (noise[:, None] - MEANS) ** 2 * _PRECISIONS), axis=1)
    return cumulative / cumulative[:, -1:]


_TABLE = _cumulative_probabilities(np.linspace(_LOWEST, _HIGHEST, (_HIGHEST - _LOWEST) * _POINTS_PER_UNIT + 1))


@kernel
def _exact_component(noise: float, uniform: float) -> int:
    # Densities relative to the widest component's, so that none underflows in the tails.
    widest = _LOG_HEIGHTS[_LAST] - 0.5 * (noise - MEANS[_LAST]) ** 2 * _PRECISIONS[_LAST]
    cumulative, total = np.empty(_LAST + 1), 0.0
    for j in range(_LAST + 1):
        total += np.exp(_LOG_HEIGHTS[j] - 0.5 * (noise - MEANS[j]) ** 2 * _PRECISIONS[j] - widest)
        cumulative[j] = total
    component = 0
    while component < _LAST and cumulative[component] < uniform * total:
        component += 1
    return component


@kernel
def component_at(noise: float, uniform: float) -> int:
    """The component at the quantile `uniform` of its distribution given the noise.

    A table settles it without ten exponentials, except where the table's error could change the answer.
    """
    position = (noise - _LOWEST) * _POINTS_PER_UNIT
    if not 0.0 <= position < len(_TABLE) - 1:
        return _exact_component(noise, uniform)
    row = int(position)
    share = position - row
    surely_below, perhaps_below = 0, 0
    for j in range(_LAST):
        cumulative = _TABLE[row, j] + share * (_TABLE[row + 1, j] - _TABLE[row, j])
        surely_below += cumulative < uniform - _TABLE_ERROR
        perhaps_below += cumulative < uniform + _TABLE_ERROR
    return surely_below if surely_below == perhaps_below else _exact_component(noise, uniform)


@kernel
def draw_components(
    rng: Generator, log_squares: Array, log_variances: Array, observed: Array, precisions: Array
) -> None:
    """Draw a component for each log_squares[t] = log_variances[t] + noise, and fill in the Gaussian equation it gives.

    Afterwards observed[t] = log_variances[t] + normal noise of precision precisions[t]. Draw the log variances next,
    before anything that changes the residuals (Del Negro and Primiceri 2015). `observed` may be `log_squares` itself.
    """
    for t in range(len(log_squares)):
        component = component_at(log_squares[t] - log_variances[t], rng.random())
        observed[t] = log_squares[t] - MEANS[component]
        precisions[t] = _PRECISIONS[component]
