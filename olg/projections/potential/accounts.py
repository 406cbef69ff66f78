"""The annual series that potential output is estimated from, and the checks on them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from olg.errors import InputError, did_you_mean
from olg.projections.series_checks import checked_series, level_breaks
from olg.projections.trend_cycle.filtering import FEWEST_YEARS

ASSETS = ("equipment", "residential", "nonresidential", "other")
HOURS_BY_STATUS = (
    "hours_full_time",
    "hours_part_time",
    "hours_self_employed",
    "part_time_rate",
    "self_employment_rate",
)
FIVE_AGE_GROUPS = {f"participation_{a}_{b}": (a, b) for a, b in [(15, 19), (20, 59), (60, 64), (65, 69), (70, 74)]}
FOUR_AGE_GROUPS = {f"participation_{a}_{b}": (a, b) for a, b in [(15, 19), (20, 59), (60, 64), (65, 74)]}
ONE_ASSET = ("investment", "capital")
FOUR_ASSETS = tuple(f"{kind}_{asset}" for kind in ("investment", "capital", "deflator") for asset in ASSETS)
DEPRECIATION_RATES = tuple(f"depreciation_rate_{asset}" for asset in ASSETS)
COLUMNS = (
    *("gdp", "nominal_gdp", "employment", "unemployment_rate", "hours_per_worker", "schooling"),
    *(FIVE_AGE_GROUPS | FOUR_AGE_GROUPS),
    *HOURS_BY_STATUS,
    *ONE_ASSET,
    *FOUR_ASSETS,
    *DEPRECIATION_RATES,
)
MOST_YEARS = 1000
_STEADY = ("gdp", "employment", "hours", "schooling", "capital")  # Prices and investment jump without a break.


class Accounts:
    """Checked annual series, from a frame with a row a year and some of `COLUMNS`.

    The sample is the years that the series share. Participation and schooling may end earlier, and hours by status
    may begin later if `hours_per_worker` covers the years before.

    Attributes:
        frame: The series over the sample, with `hours_per_worker` filled in from hours by status.
        age_groups: First and last age by participation column; empty without such columns.
        notes: Which series shorten the sample.
        warnings: Jumps that look like a change of territory or of definition.
    """

    def __init__(self, frame: pd.DataFrame) -> None:
        frame = _by_consecutive_years(frame)
        self.has_four_assets = any(name in frame for name in (*FOUR_ASSETS, *DEPRECIATION_RATES))
        self.has_hours_by_status = any(name in frame for name in HOURS_BY_STATUS)
        self.age_groups = _age_groups(frame)
        _require(frame, ("gdp", "employment"), "Potential output")
        if self.has_four_assets:
            _require(frame, (*FOUR_ASSETS, "nominal_gdp"), "Capital by asset")
        else:
            _require(frame, ONE_ASSET, "Capital")
        frame = frame.drop(columns=list(ONE_ASSET) if self.has_four_assets else ["nominal_gdp"], errors="ignore")
        for name in frame.columns[frame.count() < FEWEST_YEARS]:
            _checked(frame[name])
        if self.has_hours_by_status:
            _require(frame, HOURS_BY_STATUS, "Hours by status")
            frame["hours_per_worker"] = _total_hours(frame)
        self.frame, self.notes = self._shared_years(frame)
        checked = {name: _checked(self.frame[name]) for name in self.frame}
        levels = {name: series for name, series in checked.items() if name.startswith(_STEADY) and not is_rate(name)}
        self.warnings = tuple(
            warning for name, series in levels.items() for warning in level_breaks(series, name, deepest_slump=0.2)
        )

    @property
    def first_year(self) -> int:
        return int(self.frame.index[0])

    @property
    def last_year(self) -> int:
        return int(self.frame.index[-1])

    def _shared_years(self, frame: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
        starts = frame.drop(columns=list(HOURS_BY_STATUS), errors="ignore").apply(pd.Series.first_valid_index)
        ends = frame.drop(columns=[*self.age_groups, "schooling"], errors="ignore").apply(pd.Series.last_valid_index)
        start = f"{starts.idxmax()} begins in {starts.max()}"
        end = f"{ends.idxmin()} ends in {ends.min()}"
        if ends.min() - starts.max() + 1 < FEWEST_YEARS:
            raise InputError(f"The series share fewer than {FEWEST_YEARS} years: {start}, and {end}.")
        limits = [start] * int(starts.max() > starts["gdp"]) + [end] * int(ends.min() < ends["gdp"])
        notes = (f"The sample is shorter than GDP's because {' and '.join(limits)}.",) if limits else ()
        return frame.loc[starts.max() : ends.min()], notes


def hours_from_status(full: Any, part: Any, self_employed: Any, part_time_rate: Any, self_employment_rate: Any) -> Any:
    """Hours per worker, equation (4), from series or from draws. The part-time rate is that of employees."""
    employees = part * part_time_rate + full * (1 - part_time_rate)
    return self_employed * self_employment_rate + employees * (1 - self_employment_rate)


def is_rate(name: str) -> bool:
    return name.startswith("participation") or "_rate" in name


def _by_consecutive_years(frame: pd.DataFrame) -> pd.DataFrame:
    for name in frame:
        if name not in COLUMNS:
            hint = did_you_mean(str(name), COLUMNS) or f" Known: {', '.join(COLUMNS)}."
            raise InputError(f"Unknown series {str(name)[:80]!r}.{hint}")
    if frame.index.has_duplicates:
        raise InputError(f"The year {frame.index[frame.index.duplicated()][0]} appears more than once.")
    if frame.empty or not pd.api.types.is_integer_dtype(frame.index):
        raise InputError("The series need a row for each year, with whole years as the index.")
    first, last = frame.index.min(), frame.index.max()
    if last - first >= MOST_YEARS:
        raise InputError(f"The series run from {first} to {last}, and the limit is {MOST_YEARS} years.")
    ordered = [name for name in COLUMNS if name in frame]
    return frame[ordered].astype(float).reindex(pd.RangeIndex(first, last + 1, name="year"))


def _require(frame: pd.DataFrame, names: Sequence[str], purpose: str) -> None:
    if missing := [name for name in names if name not in frame]:
        raise InputError(f"{purpose} also needs the series {', '.join(missing)}.")


def _age_groups(frame: pd.DataFrame) -> dict[str, tuple[int, int]]:
    given = [name for name in frame if name.startswith("participation")]
    for groups in ({}, FIVE_AGE_GROUPS, FOUR_AGE_GROUPS):
        if set(given) == set(groups):
            return groups
    raise InputError(
        f"Participation by age needs {', '.join(FIVE_AGE_GROUPS)}, or participation_65_74 in place of the last two. "
        f"Given: {', '.join(given)}."
    )


def _checked(series: pd.Series) -> pd.Series:
    name = str(series.name)
    series = checked_series(series, name, shortest=FEWEST_YEARS, positive=not is_rate(name))
    if is_rate(name) and len(wrong := series[~series.between(0, 1, inclusive="left")]):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} in {wrong.index[0]}. It must be a fraction from 0 to below 1, such as 0.05 "
            "for 5 %."
        )
    return series


def _total_hours(frame: pd.DataFrame) -> pd.Series:
    implied = hours_from_status(*(_checked(frame[name]) for name in HOURS_BY_STATUS)).reindex(frame.index)
    _checked(implied.rename("The overlap of the five series of hours by status"))
    if "hours_per_worker" not in frame:
        return implied
    apart = (frame["hours_per_worker"] / implied - 1).abs() > 0.01
    if apart.any():
        year = apart.idxmax()
        raise InputError(
            f"hours_per_worker is {frame['hours_per_worker'][year]:.5g} in {year}, but hours by status average "
            f"{implied[year]:.5g}. They must agree within 1 %."
        )
    return implied.fillna(frame["hours_per_worker"].loc[: implied.first_valid_index()])
