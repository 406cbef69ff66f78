"""Labour efficiency by age."""

from collections.abc import Sequence

import numpy as np

from olg.errors import InputError
from olg.types import Array, IntArray

# Hansen (1993), men, at the mid-points of the groups 16-19, 20-24, 25-34, 35-44, 45-54, 55-64 and 65+ (read as 65-74).
HANSEN_AGES = (17.5, 22.0, 29.5, 39.5, 49.5, 59.5, 69.5)
HANSEN_WEIGHTS = (0.56, 0.78, 1.14, 1.37, 1.39, 1.33, 0.89)
HANSEN_CREDIT = "Efficiency by age: G. D. Hansen (1993), Journal of Applied Econometrics, table II, men; interpolated."


def check_profile(ages: Sequence[float], weights: Sequence[float]) -> None:
    """Refuse points that do not describe a profile."""
    if len(ages) != len(weights):
        raise InputError(f"efficiency_ages has {len(ages)} entries but efficiency has {len(weights)}.")
    if (np.diff(ages) <= 0).any():
        raise InputError("efficiency_ages must increase.")


def efficiency_by_age(
    ages: IntArray, known_ages: Sequence[float] = HANSEN_AGES, weights: Sequence[float] = HANSEN_WEIGHTS
) -> Array:
    """Interpolate weights linearly, hold them beyond their ends, and scale them to mean one over ages 20 to 64."""
    return np.interp(ages, known_ages, weights) / np.interp(np.arange(20, 65), known_ages, weights).mean()
