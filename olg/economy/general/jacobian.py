"""The sequence-space Jacobian that starts Broyden's method.

Lives are finite, so news of a change in one year moves the residuals for only a lifetime before and after it, and near
a steady state by amounts that depend on the distance alone. One evaluation for each unknown gives those responses,
whatever the household and the budget rule. Unknowns by cohort join in, dated by the cohort's year of entry.
"""

import numpy as np

from olg.equilibrium.lags import inverse_by_lags
from olg.equilibrium.path_methods import Inverse
from olg.equilibrium.problem import Residuals, Values
from olg.types import Array


def sequence_space_inverse(residuals: Residuals, guess: Values, years: int, ages: int) -> Inverse | None:
    """Applies the inverse Jacobian to residuals stacked like `guess`; None if the model is undefined at `guess`."""
    paths = {name: path for name, path in guess.items() if name != "efficiency_gain"}
    length = max(len(path) for path in paths.values())
    real = np.array([np.arange(length) >= length - len(path) for path in paths.values()]).ravel()

    def padded(values: Values) -> dict[str, Array]:
        return {name: np.concatenate((np.zeros(length - len(values[name])), values[name])) for name in paths}

    def padded_residuals(values: Values) -> dict[str, Array]:
        return padded(residuals({**guess, **{name: values[name][-len(path) :] for name, path in paths.items()}}))

    inverse = inverse_by_lags(padded_residuals, padded(paths), length - 1 - min(ages, years // 2), ages)
    if inverse is None or real.all():
        return inverse

    def on_paths(errors: Array) -> Array:
        spread = np.zeros(len(real))
        spread[real] = errors
        return inverse(spread)[real]

    return on_paths if len(paths) == len(guess) else _with_efficiency_gain(on_paths, paths, years)


def _with_efficiency_gain(inverse: Inverse, paths: Values, years: int) -> Inverse:
    """Border the matrix: the gain lowers later cohorts' residuals one for one, and the first debt must be zero."""
    columns: list[Array] = []
    first_debt = 0
    for name, path in paths.items():
        first_debt = sum(map(len, columns)) if name == "authority_debt" else first_debt
        columns.append(-1.0 * (np.arange(len(path)) >= len(path) - years) * name.startswith("payment_"))
    response = inverse(np.concatenate(columns))

    def bordered(errors: Array) -> Array:
        step = inverse(errors[:-1])
        gain = (step[first_debt] - errors[-1]) / response[first_debt]
        return np.append(step - gain * response, gain)

    return bordered
