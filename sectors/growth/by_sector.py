"""Parameters given once for all sectors, or as a list with an entry for each."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from olg.errors import InputError
from olg.types import Array

MOST_SECTORS = 100

Factor = Annotated[float, Field(ge=0.01, le=100)]


def by_sector(key: str, value: Any, sectors: int, axes: int = 1) -> Array:
    """A number repeated for every sector, or a list of the right length; with two axes, a list of such lists."""
    if np.isscalar(value):
        return np.full((sectors,) * axes, value, dtype=float)
    if len(value) != sectors or (axes == 2 and any(len(row) != sectors for row in value)):
        wanted = f"{sectors} entries" if axes == 1 else f"{sectors} rows of {sectors} entries"
        raise InputError(f"{key} needs {wanted}, one for each name in production.sectors, or a single number.")
    return np.array(value, dtype=float)
