"""An approximate inverse Jacobian of a transition, from impulse responses around a steady state.

Far from both ends of a stationary path, the effect of an unknown on a residual depends only on the lag between them.
The Jacobian is then a convolution, which a Fourier transform turns into one small matrix for each frequency. Time and
memory grow about linearly with the horizon.
"""

from collections.abc import Callable

import numpy as np

from olg.types import Array

STEP = 1e-6


def inverse_jacobian(residuals: Callable[[Array], Array], steady: Array, years: int) -> Callable[[Array], Array]:
    """A function that maps flat residuals [path, year] over `years` years to the change in unknowns that causes them.

    Args:
        residuals: Maps unknowns [path, year] to residuals of that shape, in a stationary economy.
        steady: Its solution, long enough for a shock in the middle to fade towards both ends.
    """
    paths, span = steady.shape
    middle, size = span // 2, years + span
    base = residuals(steady)
    responses = np.zeros((size, paths, paths))
    for path in range(paths):
        moved = steady.copy()
        moved[path, middle] += STEP
        responses[np.arange(span) - middle, :, path] = (residuals(moved) - base).T / STEP
    inverses = np.linalg.inv(np.fft.rfft(responses, axis=0))

    def apply(errors: Array) -> Array:
        spectrum = np.fft.rfft(errors.reshape(paths, years), size)
        return np.fft.irfft(np.einsum("fij,jf->if", inverses, spectrum), size)[:, :years].ravel()

    return apply
