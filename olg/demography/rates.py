"""A user's death and birth rates for every year and single age."""

import re

import numpy as np
import pandas as pd

from olg.data import age_bounds
from olg.data.periods import middle_of
from olg.demography.components import TOP_AGE, Components, years_lived
from olg.demography.selection import Selection
from olg.demography.single_ages import split_counts
from olg.demography.sources import FertilityFile, MortalityFile, RateFile
from olg.errors import InputError
from olg.types import Array, IntArray

MEASURES = {
    "death-rate": r"\bm ?\(?x\b|death ?rate|mortality rate|sterbe(rate|ziffer)",
    "death-probability": r"\bq ?\(?x\b|prob\w*( of)? (death|dying)|probdeath|(death|mortality) prob|sterbewahrsch",
    "survival-probability": r"\bp ?\(?x\b|prob\w*( of)? surviv|probsurv|survival|berlebenswahrsch",
}
FERTILITY_VARIABLES = (r"asfr$", r"fertil|geburtenziffer")
BOYS_PER_GIRL = 1.05
MOST_RATIO = 8.0
_PER = {100_000: r"(per|je) ?100[ ,.]?000", 1000: r"(per|je) ?(1[ ,.]?000|thousand)|‰", 100: r"%|per ?cent|prozent"}
_NOT_RATES = r"\bdeaths\b|gestorbene|population|bev.{1,3}lkerung|exposure|expectancy|lebenserwartung|cohort"


def death_rates(chosen: Selection, source: MortalityFile, guide: Components, notes: list[str]) -> Array:
    """Central death rates of both sexes in the guide's years.

    The file's ratio to the guide is interpolated over age and time, so the guide supplies only what the file lacks.
    """
    measure = source.measure or _measure(chosen)
    rows = _usable(chosen, source)
    sexes = set(rows["sex"])
    if "total" not in sexes and len(sexes) < 2:
        raise InputError(f"{chosen.name} is for the {sexes.pop()} sex only. List both files in {chosen.key}.file.")
    if measure != "death-rate" and (above := rows["value"] > 1).any():
        row = rows[above].iloc[0]
        raise InputError(
            f"{chosen.where(row)}: {row['value']:g} is no probability. Set {chosen.key}.per (100 for per cent), or "
            f"{chosen.key}.measure."
        )
    by_sex = [
        _death_rates_of(rows[rows["sex"] == sex], measure, chosen, source, guide)
        for sex in (["total"] if "total" in sexes else ["female", "male"])
    ]
    notes.append(f"Mortality: {measure.replace('-', ' ')} by age{_coverage(rows, source, guide)}")
    if len(by_sex) == 1:
        return by_sex[0]
    notes.append("The death rates of women and men are weighted by their life-table numbers.")
    women, men = years_lived(by_sex[0]), BOYS_PER_GIRL * years_lived(by_sex[1])
    return (women * by_sex[0] + men * by_sex[1]) / (women + men)


def _measure(chosen: Selection) -> str:
    for text in (chosen.wording, chosen.titles):
        found = [name for name, words in MEASURES.items() if re.search(words, text)]
        if "cohort" in text or (not found and text == chosen.wording and re.search(_NOT_RATES, text)):
            raise InputError(
                f"{chosen.key}.file must hold death rates or probabilities by period, but {chosen.name} holds "
                f"{chosen.wording.strip()}."
            )
        if len(found) == 1:
            return found[0]
    raise InputError(
        f"{chosen.name} does not say whether it holds death rates m(x) or probabilities q(x) or p(x). Set "
        f'{chosen.key}.measure to "death-rate", "death-probability" or "survival-probability".'
    )


def _usable(chosen: Selection, source: RateFile) -> pd.DataFrame:
    """Rows with a value, as a fraction, and with their `first` and `last` age and their `time`."""
    rows = chosen.rows[chosen.rows["age"].str[0].str.isdigit()]
    if rows["region"].nunique() > 1:
        raise InputError(f"Rates cannot be added over regions. Name one in {chosen.key}.region.")
    if (negative := rows["value"] < 0).any():
        row = rows[negative].iloc[0]
        raise InputError(f"{chosen.where(row)}: a rate of {row['value']:g} is negative.")
    bounds = {label: age_bounds(label) or (0, 0) for label in rows["age"].unique()}
    starts = sorted({first for first, _ in bounds.values()})
    steps = list(np.diff(starts))
    abridged = steps[:3] == [1, 4, 5] or (isinstance(source, FertilityFile) and set(steps) == {5})
    if abridged and all(last in (first, None) for first, last in bounds.values()):  # Named by their first age.
        ends = dict(zip(starts, [*(start - 1 for start in starts[1:]), starts[-1] + 4], strict=True))
        top = starts[-1] if steps[0] == 1 else None
        bounds = {label: (first, None if first == top else ends[first]) for label, (first, _) in bounds.items()}
    elif chosen.layout.startswith("plain") and steps and min(steps) > 1 and all(label.isdigit() for label in bounds):
        raise InputError(
            f"{chosen.name} gives the ages {starts[0]}, {starts[1]}, ..., which may be single ages or groups. Label "
            f"groups like {starts[0]}-{starts[1] - 1}, or give every age."
        )
    said = f"{chosen.wording} {chosen.titles}"
    stated = [number for number, words in _PER.items() if re.search(words, said)]
    per = source.per or (stated[0] if stated else 1)
    times = {period: middle_of(period) if period else 0.0 for period in rows["period"].unique()}
    rows = rows.assign(
        first=rows["age"].map({label: first for label, (first, _) in bounds.items()}),
        last=rows["age"].map({label: np.inf if last is None else last for label, (_, last) in bounds.items()}),
        time=rows["period"].map(times),
        value=rows["value"] / per,
    )
    rows = rows[rows["value"].notna() & (rows["first"] <= TOP_AGE)].sort_values(["time", "first", "last"])
    if rows.empty:
        raise InputError(f"{chosen.name} has no rates by age in the rows that were selected.")
    return rows


def _death_rates_of(
    rows: pd.DataFrame, measure: str, chosen: Selection, source: MortalityFile, guide: Components
) -> Array:
    if measure != "death-rate":
        surviving = rows["value"] if measure == "survival-probability" else 1 - rows["value"]
        usable = (surviving > 0) & np.isfinite(rows["last"])  # A life table's last row says only that all die.
        rows = rows[usable].assign(value=-np.log(surviving[usable]) / (rows["last"] - rows["first"] + 1)[usable])
    ratios = {}
    for time, table in rows.groupby("time"):
        first, last = table["first"].to_numpy(int), np.minimum(table["last"], TOP_AGE).to_numpy(int)
        if len(table) < 8 or first.min() > 60 or last.max() < 60:
            ages = ", ".join(table["age"][:12])
            raise InputError(
                f"{chosen.where(table.iloc[0])}: this year has only the ages {ages}, too few for a life table. Give "
                "eight or more ages or groups, both below and above 60."
            )
        rates = guide.death_rates[_row(guide, time)]
        lived = years_lived(rates)
        deaths, exposure = (np.append(np.cumsum(part[::-1])[::-1], 0) for part in (lived * rates, lived))
        ratio = table["value"].to_numpy() * (exposure[first] - exposure[last + 1]) / (deaths[first] - deaths[last + 1])
        typical = np.median(ratio[last >= 60])
        if not 1 / MOST_RATIO < typical < MOST_RATIO:
            raise InputError(
                f"{chosen.where(table.iloc[0])}: mortality after 60 would be {typical:.3g} times the UN's for "
                f"{guide.name}. Set {chosen.key}.per (100 for per cent, 1000 for per thousand), or check "
                f"{chosen.key}.measure."
            )
        ratios[time] = np.interp(np.arange(TOP_AGE + 1), (first + last) / 2, ratio)
    if not ratios:
        raise InputError(f"{chosen.name} has no probability between 0 and 1. Check {chosen.key}.measure.")
    return _over_time(ratios, guide.death_rates[_guide_rows(guide, list(ratios), source)], guide)


def birth_rates(chosen: Selection, source: FertilityFile, guide: Components, notes: list[str]) -> Array:
    """Births per woman in the guide's years."""
    if re.search(r"share|percent|pasfr|population|lebendgeborene\b(?! je)|^births *(thousands)?$", chosen.wording):
        raise InputError(f"{chosen.key}.file must hold births per woman, but {chosen.name} holds {chosen.wording}.")
    rows = _usable(chosen, source)
    levels, shapes = {}, {}
    for time, table in rows.groupby("time"):
        first = np.array(table["first"], dtype=int)
        last = np.where(np.isfinite(table["last"]), table["last"], first).astype(int)
        first[0] = max(first[0], min(last[0], 15)) if first[0] == 0 else first[0]  # "Under 20" starts at 15.
        if (first[1:] != last[:-1] + 1).any() or first[0] > 20 or not 39 <= last[-1] <= TOP_AGE:
            raise InputError(f"{chosen.where(table.iloc[0])}: the ages must cover 20 to 39, without gap or overlap.")
        rates = np.zeros(TOP_AGE + 1)
        births = table["value"].to_numpy() * (last - first + 1)
        rates[first[0] : last[-1] + 1] = split_counts(births, np.append(first, last[-1] + 1))
        if not 0.3 <= rates.sum() <= 12:
            raise InputError(
                f"{chosen.where(table.iloc[0])}: these rates add up to {rates.sum():.4g} children per woman. Set "
                f"{chosen.key}.per (1000 for births per thousand women)."
            )
        levels[time] = np.array([rates.sum() / guide.fertility[_row(guide, time)].sum()])
        shapes[time] = rates / rates.sum()
    notes.append(f"Fertility: births per woman by age{_coverage(rows, source, guide)}")
    total = guide.fertility.sum(axis=1, keepdims=True)[_guide_rows(guide, list(levels), source)]
    return _over_time(shapes, _over_time(levels, total, guide), guide)


def _row(guide: Components, time: float) -> int:
    return int(guide.rows(np.array(int(time) or 2020)))  # A table without a year is compared with a recent one.


def _guide_rows(guide: Components, times: list[float], source: RateFile) -> IntArray:
    rows = np.arange(len(guide.years))
    if source.trend == "constant" or not times[0]:
        return np.clip(rows, _row(guide, times[0]), _row(guide, times[-1]))
    return rows


def _over_time(factors: dict[float, Array], base: Array, guide: Components) -> Array:
    """`base` [year, age] times factors that are interpolated between their times and constant outside."""
    by_age = np.array(list(factors.values())).T
    return base * np.array([np.interp(guide.years + 0.5, list(factors), known) for known in by_age]).T


def _coverage(rows: pd.DataFrame, source: RateFile, guide: Components) -> str:
    ages = f"ages {rows['first'].min()} to {min(rows['last'].max(), TOP_AGE):.0f}"
    first, last = rows["period"].iloc[[0, -1]]
    if not first:
        return f" from the file ({ages}), the same in every year."
    outside = "stay constant" if source.trend == "constant" else f"change as the UN's for {guide.name} do"
    return f" from the file ({ages}; {first} to {last}). Before and after, the rates {outside}."
