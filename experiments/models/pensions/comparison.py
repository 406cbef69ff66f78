"""Compare stored pension runs."""

import math
from collections.abc import Mapping
from typing import Any

from experiments.comparing import cohort_gain_tables, comparable, stacked
from experiments.model import Comparison
from experiments.models.pensions.figures import path_figures, welfare_figure
from experiments.result import Result


def compare(runs: Mapping[str, Result]) -> Comparison:
    base = next(iter(runs.values()))
    reforms, warnings = comparable(runs, _what_utility_depends_on, "preferences or another demography")
    gains = {}
    for name, run in runs.items():
        costs = [result.results.get("innovation_cost", 0.0) for result in (base, run)]
        if all(costs) and run.scenario.technology.is_calibrated and not math.isclose(*costs, rel_tol=1e-7):
            warnings.append(
                f"{name} was calibrated to its own cost of innovation ({costs[1]:.4f}, against {costs[0]:.4f}), so "
                "the differences are not those of policy alone. Change policy under [reform], or set "
                f"technology.innovation_cost = {costs[0]!r}."
            )
    for name, run in reforms.items():
        ratio = run.tables["welfare"].set_index("cohort") / base.tables["welfare"].set_index("cohort")
        gain = ratio.filter(regex="^welfare").dropna() - 1
        gains[name] = gain.rename(columns=lambda column: column.replace("welfare", "gain")).reset_index()

    tables = {"paths": stacked(runs, "path")}
    figures = path_figures({name: run.tables["path"] for name, run in runs.items()})
    if gains:
        tables |= cohort_gain_tables(gains)
        figures.append(welfare_figure(gains, max(run.scenario.reform.year for run in runs.values()) + 60))
    return Comparison(tables=tables, figures=tuple(figures), warnings=tuple(warnings))


def _what_utility_depends_on(run: Result) -> tuple[Any, ...]:
    household = run.scenario.household
    preferences = (household.discount_factor, household.risk_aversion, household.consumption_weight)
    return preferences, household.type_shares, run.scenario.demography.model_dump(exclude={"last_year"})
