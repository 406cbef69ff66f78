"""Place users' period labels on a calendar, so that they can be ordered, discounted and checked for gaps."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from olg.errors import InputError
from olg.types import Array, IntArray
from sectors.mismatch.rows import Rows

Unit = Literal["year", "quarter", "month", "week", "count"]
PERIODS_PER_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
SPELLINGS = "Write periods as 2020, 2020-Q1, 2020-01 or 2020-01-31, or number them 1, 2, 3."

_ENGLISH = "january february march april may june july august september october november december"
_GERMAN = "januar februar märz april mai juni juli august september oktober november dezember"
_MONTHS = {
    name[:letters]: month
    for language in (_ENGLISH, _GERMAN)
    for month, name in enumerate(language.split(), 1)
    for letters in (3, 4, None)
} | {"mrz": 3}
_YEAR, _NAME = r"(?P<year>[12]\d{3})", r"(?P<name>[a-zä]{3,9})\.?"
_MONTH, _DAY, _QUARTER = r"(?P<month>\d\d?)", r"(?P<day>\d\d?)", r"(?P<quarter>[1-4])"
_PATTERNS = [
    re.compile(pattern + r"(?:[ t]\d\d?:\d\d\S*(?: [ap]m)?)?")
    for pattern in (
        rf"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)?",
        rf"{_YEAR}(?:[-/:]|[- ]?m){_MONTH}",
        rf"{_YEAR}[-/: ]?q{_QUARTER}",
        rf"q{_QUARTER}[-/ ]{_YEAR}",
        rf"{_QUARTER}\. quartal {_YEAR}",
        rf"{_DAY}\.{_MONTH}\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}",
        rf"{_MONTH}[-/]{_YEAR}",
        rf"(?:{_DAY}\.?[- ])?{_NAME}[- ]{_YEAR}",
        rf"{_NAME} {_DAY},? {_YEAR}",
        rf"{_YEAR}[- ]{_NAME}",
    )
]


@dataclass(frozen=True, eq=False)
class Calendar:
    """The distinct periods of a panel, in order.

    Attributes:
        labels: As the user wrote them; whole numbers stay numbers.
        steps: Periods since the first; a jump of more than one is a gap.
        time: The start of each period in calendar years, or its number if the periods are merely counted.
    """

    unit: Unit
    labels: np.ndarray
    steps: IntArray
    time: Array

    def time_of(self, label: str, key: str) -> float:
        """Where a period named in a setting lies on `time`. A year stands for its start."""
        label = label.strip()
        if label in (known := list(self.labels.astype(str))):
            return float(self.time[known.index(label)])
        if _is_count(label):
            return float(label)
        if self.unit == "count" or (day := _date(label, None)) is None:
            raise InputError(f"{key}: {label!r} is not a period like {known[0]!r}.")
        return float(_times([day], self.unit)[0])


def read_calendar(rows: Rows) -> tuple[IntArray, Calendar]:
    """Each row's position in the calendar of the column `period`."""
    codes, labels = rows.labels("period")
    unit: Unit
    counts = np.array([_is_count(label) for label in labels])
    if counts.all():
        ordinals = np.array([int(label) for label in labels])
        years = (ordinals >= 1700) & (ordinals <= 2500)
        unit, times = "year" if years.all() else "count", ordinals.astype(float)
    else:
        day_first = _day_first(labels)
        parsed = [_date(label, day_first) for label in labels]
        unread = np.array([day is None for day in parsed])
        rows.refuse((unread & ~counts)[codes], "period", f", which is no period or an ambiguous one. {SPELLINGS}")
        rows.refuse(unread[codes], "period", ", but other rows have dates, months or quarters.")
        days = [day for day in parsed if day]
        unit, ordinals = _frequency(days)
        times = _times(days, unit)
    steps, first, positions = np.unique(ordinals, return_index=True, return_inverse=True)
    shown = steps if counts.all() else np.array(labels, dtype=object)[first]
    return positions[codes], Calendar(unit, shown, steps - steps[0], times[first])


def _is_count(label: str) -> bool:
    return re.fullmatch(r"-?[0-9]{1,5}", label) is not None


def _date(label: str, day_first: bool | None) -> datetime.date | None:
    match = next(filter(None, (pattern.fullmatch(label.lower()) for pattern in _PATTERNS)), None)
    if match is None:
        return None
    parts = match.groupdict()
    month, day = parts.get("month"), parts.get("day") or 1
    if "first" in parts:
        if day_first is None:
            return None
        day, month = (parts["first"], parts["second"])[:: 1 if day_first else -1]
    elif "quarter" in parts:
        month = 3 * int(parts["quarter"]) - 2
    elif "name" in parts:
        month = _MONTHS.get(parts["name"])
    try:
        return datetime.date(int(parts["year"]), int(month or 0), int(day))
    except ValueError:
        return None


def _day_first(labels: Sequence[str]) -> bool | None:
    """Whether 01/02/2020 starts with the day; None if the column does not settle it."""
    found = [match for label in labels if (match := re.match(r"(\d\d?)[-/](\d\d?)[-/]", label))]
    first, second = ({int(match[place]) for match in found} for place in (1, 2))
    if not found or max(first) > 12 or first == second == {1}:
        return True
    if max(second) > 12:
        return False
    if {1} in (first, second) and first != second and len(first | second) > 2:  # The first day of several months.
        return first == {1}
    return None


def _frequency(days: Sequence[datetime.date]) -> tuple[Unit, IntArray]:
    """The longest period that fits the spacing of the dates, and their numbers in that unit."""
    ordinals = np.array([day.toordinal() for day in days])
    months = np.array([12 * day.year + day.month - 1 for day in days])
    if np.gcd.reduce(ordinals - ordinals[0]) == 7 and len(set(months)) < len(set(ordinals)):
        return "week", ordinals // 7
    spacing = np.gcd.reduce(months - months[0])
    if spacing and spacing % 12 == 0:
        return "year", months // 12
    return ("quarter", months // 3) if spacing and spacing % 3 == 0 else ("month", months)


def _times(days: Sequence[datetime.date], unit: Unit) -> Array:
    if unit == "week":
        return np.array([day.year + (day.timetuple().tm_yday - 1) / 366 for day in days])
    per_year = PERIODS_PER_YEAR[unit]
    return np.array([day.year + (day.month - 1) * per_year // 12 / per_year for day in days])
