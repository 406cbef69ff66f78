"""Checks of annual series before a model is fitted to them. Every message names the series and the year."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from olg.errors import InputError

SMALLEST_BREAK = 0.09  # in logs, both in itself and beyond the growth of the neighbouring years
BREAK_IN_DEVIATIONS = 5.0
NEIGHBOURS = 5  # years on each side


def checked_series(series: pd.Series, name: str, *, shortest: int = 10, positive: bool = True) -> pd.Series:
    """The series, indexed by year, in order and without the empty years at its ends.

    Raises InputError for a repeated year, a gap, an infinite value, fewer than `shortest` years and, if the series
    must be `positive` because its logarithm is taken, for a value that is not.
    """
    series = series.dropna().astype(float).sort_index()
    series.index = series.index.astype(int)
    years = series.index
    if series.empty:
        raise InputError(f"{name} has no values; at least {shortest} consecutive years are needed.")
    if years.has_duplicates:
        raise InputError(f"{name} has more than one value for {year_spans(years[years.duplicated()])}.")
    if len(gaps := np.flatnonzero(np.diff(years) > 1)):
        missing = _listed([(years[gap] + 1, years[gap + 1] - 1) for gap in gaps])
        raise InputError(f"{name} has a gap: no value for {missing}. Fill it, or start in {years[gaps[-1] + 1]}.")
    if np.isinf(series).any():
        raise InputError(f"{name} is infinite in {year_spans(years[np.isinf(series)])}.")
    if len(series) < shortest:
        raise InputError(
            f"{name} is too short: it covers {year_spans(years)}, and at least {shortest} years are needed."
        )
    if positive and len(wrong := series[series <= 0]):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} in {wrong.index[0]}, but must be positive because its logarithm is taken."
            + (f" It is not positive in {year_spans(wrong.index[1:])} either." if len(wrong) > 1 else "")
        )
    return series


def level_breaks(series: pd.Series, name: str, *, deepest_slump: float = 0.0) -> list[str]:
    """A warning for each lasting jump in a checked, positive series that looks like a change of territory or unit.

    A jump counts if it is large both in itself and by the series' own standard, and if the two years on either side
    do not undo much of it, as they do around a slump or an outlier. Falls by less than the fraction
    `deepest_slump` never count: output can lose that much for good in a crisis.
    """
    growth = np.diff(np.log(series.to_numpy()))
    if len(growth) < 4:
        return []
    windows = np.lib.stride_tricks.sliding_window_view(
        np.pad(growth, NEIGHBOURS, constant_values=np.nan), 2 * NEIGHBOURS + 1
    )
    excess = growth - np.nanmedian(np.delete(windows, NEIGHBOURS, axis=1), axis=1)
    deviation = 1.4826 * np.median(np.abs(excess))  # the standard deviation, were there no outliers
    warnings = []
    large = np.minimum(np.abs(growth), np.abs(excess)) > SMALLEST_BREAK
    large &= (growth > 0) | (np.expm1(growth) < -deepest_slump)
    for step in np.flatnonzero(large & (np.abs(excess) > BREAK_IN_DEVIATIONS * deviation)):
        if excess[max(step - 2, 0) : step + 3].sum() / excess[step] > 0.6:
            warnings.append(
                f"{name} changes by {100 * np.expm1(growth[step]):+.1f} % in {series.index[step + 1]} and does not "
                "return. If this is a change of territory, unit or definition, link the two parts by growth rates "
                f"or start in {series.index[step + 1]}."
            )
    return warnings


def year_spans(years: Iterable[int]) -> str:
    """Years in words, such as "1990-1993, 1999"."""
    ordered = np.unique(list(years))
    return _listed([(run[0], run[-1]) for run in np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)])


def _listed(spans: list[tuple[int, int]], most: int = 6) -> str:
    words = [f"{first}" if first == last else f"{first}-{last}" for first, last in spans]
    return ", ".join(words[:most]) + (" and later years" if len(words) > most else "")
