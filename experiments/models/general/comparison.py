"""Compare stored general runs."""

from collections.abc import Mapping
from typing import Any

from experiments.comparing import cohort_gain_tables, comparable, stacked
from experiments.model import Comparison
from experiments.models.general.figures import path_figures, welfare_figure
from experiments.models.general.welfare import gain_table, utility_from
from experiments.result import Result

TASTES = ("discount_factor", "risk_aversion", "hours", "bequest_weight", "bequest_shift", "type_shares")
TASTES_FOR_HOURS = {"cobb-douglas": ("consumption_weight",), "separable": ("frisch_elasticity", "work_disutility")}


def compare(runs: Mapping[str, Result]) -> Comparison:
    base_name, base = next(iter(runs.items()))
    reforms, warnings = comparable(runs, _what_utility_depends_on, "preferences, growth or demography")
    gains = {}
    for name, run in reforms.items():
        if run.scenario.household.grid != base.scenario.household.grid:
            warnings.append(f"Part of the gain of {name} is numerical: its asset grid is not that of {base_name}.")
        years = [_counted_from(result) for result in (base, run)]
        cohorts = set(base.tables["utility"]["cohort"]) & set(run.tables["utility"]["cohort"])
        if years[0] != years[1]:
            cohorts = {cohort for cohort in cohorts if cohort >= max(years)}
            warnings.append(
                f"{name} counts utility from {years[1]} and {base_name} from {years[0]}, so welfare is given only for "
                "those who enter after both. Use one reform.year to include the living."
            )
        household = base.scenario.household
        tables = (result.tables["utility"] for result in (run, base))
        utilities = (
            utility_from(table[table["cohort"].isin(cohorts)], household.utility_exponent, household.type_shares)
            for table in tables
        )
        gains[name] = gain_table(*utilities)

    compared = {"paths": stacked(runs, "path")}
    figures = path_figures({name: run.tables["path"] for name, run in runs.items()})
    if gains:
        compared |= cohort_gain_tables(gains)
        figures.append(welfare_figure(gains, max(map(_counted_from, runs.values()))))
    return Comparison(tables=compared, figures=tuple(figures), warnings=tuple(warnings))


def _counted_from(run: Result) -> int:
    return int(run.tables["profiles"]["year"].iloc[0])


def _what_utility_depends_on(run: Result) -> tuple[Any, ...]:
    household, demography = run.scenario.household, run.scenario.demography.model_dump(exclude={"last_year"})
    tastes = [getattr(household, name) for name in (*TASTES, *TASTES_FOR_HOURS.get(household.hours, ()))]
    return tastes, run.scenario.technology.growth_rate, demography
