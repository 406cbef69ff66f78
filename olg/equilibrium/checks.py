"""Accuracy checks that fail loudly."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from olg.errors import SolutionError
from olg.types import IntArray


def require_small(
    what: str, errors: ArrayLike, limit: float, advice: str, years: Sequence[int] | IntArray | None = None
) -> float:
    """The largest absolute error; beyond `limit`, a SolutionError with its size, its year and the advice."""
    sizes = np.nan_to_num(np.abs(np.ravel(errors)), nan=np.inf, posinf=np.inf)
    worst = int(np.argmax(sizes))
    if sizes[worst] > limit:
        when = "" if years is None else f" in {years[worst]}"
        raise SolutionError(f"{what} by {sizes[worst]:.1e}{when} (limit {limit:.0e}). {advice}")
    return float(sizes[worst])
