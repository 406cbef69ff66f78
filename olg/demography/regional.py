"""Regional projection by cohort change ratios (the Hamilton-Perry method)."""

import numpy as np
from numpy.typing import ArrayLike

from olg.demography.core import survivors
from olg.errors import InputError
from olg.types import Array

PARENTS = slice(20, 45)


def project_regions(history: ArrayLike, years: int, control: ArrayLike | None = None) -> Array:
    """Persons [region, year, age] in the `years` after a `history` [region, year, age] that starts at age 0.

    Each cohort keeps changing by the ratio that its age had in the history, which takes deaths and migration together,
    and infants keep their ratio to people aged 20 to 44. The top age is open.

    Args:
        control: Totals [year, age] to which the regions are scaled after each step.
    """
    past = np.asarray(history, dtype=float)
    if past.ndim != 3 or past.shape[1] < 2 or past.shape[2] <= PARENTS.stop or not (past >= 0).all() or years < 0:
        raise InputError("Cohort change ratios need counts by region, two or more years, and ages from 0 to past 45.")
    totals = None if control is None else np.asarray(control, dtype=float)
    if totals is not None and totals.shape != (years, past.shape[2]):
        raise InputError(f"control must have the shape {(years, past.shape[2])}, not {totals.shape}.")

    ratios = _pooled(past[:, 1:].sum(axis=1), survivors(past[:, :-1], np.ones(1)).sum(axis=1))
    infants = _pooled(past[:, 1:, 0].sum(axis=1), past[:, 1:, PARENTS].sum(axis=(1, 2)))
    future = np.empty((len(past), years, past.shape[2]))
    people = past[:, -1]
    for year in range(years):
        people = survivors(people, np.ones(1)) * ratios
        if totals is not None:
            people[:, 1:] = totals[year, 1:] * _shares(people[:, 1:], people.sum(axis=1, keepdims=True))
        people[:, 0] = infants * people[:, PARENTS].sum(axis=1)
        if totals is not None:
            people[:, 0] = totals[year, 0] * _shares(people[:, 0], people.sum(axis=1))
        future[:, year] = people
    return future


def _pooled(after: Array, before: Array) -> Array:
    """Ratios by region; where a region had nobody, that of all regions."""
    overall = after.sum(axis=0) / np.where(before.sum(axis=0) > 0, before.sum(axis=0), np.inf)
    return np.divide(after, before, out=np.broadcast_to(overall, after.shape).copy(), where=before > 0)


def _shares(people: Array, sizes: Array) -> Array:
    """Each region's share; where there is nobody of an age, its share of all ages."""
    weights = np.where(people.sum(axis=0) > 0, people, sizes + 1e-300)
    return weights / weights.sum(axis=0)
