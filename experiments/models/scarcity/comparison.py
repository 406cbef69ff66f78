"""Compare stored scarcity runs."""

from collections.abc import Mapping

from experiments.comparing import stacked
from experiments.model import Comparison
from experiments.models.scarcity.figures import POINTS, year_line
from experiments.panels.example import marked_runs
from experiments.reporting.figures import Figure, Panel
from experiments.result import Result


def compare(runs: Mapping[str, Result]) -> Comparison:
    runs = marked_runs(runs)
    (base_name, base), *others = runs.items()
    warnings = [
        f"{name} scores cells with other indicators or thresholds than {base_name}, so its index is on another scale."
        for name, run in others
        if run.scenario.index != base.scenario.index or _indicators(run) != _indicators(base)
    ]
    tables = {"paths": stacked(runs, "years")}
    for table in ("industries", "coefficients", "regressions"):
        if having := {name: run for name, run in runs.items() if table in run.tables}:
            tables[table] = stacked(having, table)
    lines = [year_line(name, run.tables["years"]) for name, run in runs.items()]
    figure = Figure("scarcity", "Labour scarcity", [Panel("", "Year", POINTS, lines)], "Plain means over the cells.")
    return Comparison(tables=tables, figures=(figure,), warnings=tuple(warnings))


def _indicators(run: Result) -> list[str]:
    return list(run.tables["years"].filter(like="_points"))
