"""Move between tables by year and tables by cohort.

A table by cohort is [cohort, age]. Row 0 is the cohort at its last age in the first year, row `ages - 1` enters in the
first year, and the last row enters in the last. A steady state has one year and one cohort. Where it is
free to choose, the economy stores tables with the cohort varying fastest, which makes sums by year contiguous.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from olg.types import Array, IntArray


def cohort_count(years: int, ages: int) -> int:
    return 1 if years == 1 else years + ages - 1


def entry_years(years: int, ages: int) -> IntArray:
    """The year in which each cohort enters, counted from the first year."""
    return np.arange(years - cohort_count(years, ages), years)


def along_lives(path: Array, ages: int) -> Array:
    """A path [year] as each cohort meets it, [cohort, age]; the first and last values hold beyond the ends."""
    padded = np.empty(cohort_count(len(path), ages) + ages - 1)
    before = 0 if len(path) == 1 else ages - 1
    padded[:before], padded[before : before + len(path)], padded[before + len(path) :] = path[0], path, path[-1]
    return np.ndarray((len(padded) - ages + 1, ages), float, padded, 0, (8, 8))


def by_cohort(table: Array) -> Array:
    """[year, age] as [cohort, age]; the first and last years hold beyond the ends."""
    years, ages = table.shape
    if years == 1:
        return np.array(table, dtype=float)
    padded = np.concatenate([table[[0] * (ages - 1)], table, table[[-1] * (ages - 1)]], dtype=float)
    return np.ndarray((years + ages - 1, ages), float, padded, 0, (8 * ages, 8 * ages + 8)).copy("F")


def by_year(table: Array) -> Array:
    """A view of [..., cohort, age] as [..., year, age]."""
    *outer, cohorts, ages = table.shape
    if cohorts == 1:
        return table
    *strides, row, column = table.strides
    shape = (*outer, cohorts - ages + 1, ages)
    if not outer and table.flags.f_contiguous:  # The same view, made faster.
        return np.ndarray(shape, table.dtype, table.T, (ages - 1) * row, (row, column - row))
    return as_strided(table[..., ages - 1 :, :], shape, (*strides, row, column - row), writeable=False)
