"""Compare stored multi-sector runs."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from experiments.comparing import comparable, stack, stacked
from experiments.model import Comparison
from experiments.models.sectors.figures import BY_SECTOR, PATHS, path_figures
from experiments.reporting.figures import Figure, Line, Panel
from experiments.result import Result

WELFARE_CAPTION = (
    "By how much consumption at every age would have to rise in the base to be as good. The monopolists' consumption "
    "is not counted."
)


def compare(runs: Mapping[str, Result]) -> Comparison:
    base_name, base = next(iter(runs.items()))
    reforms, warnings = comparable(runs, _what_utility_depends_on, "preferences or survival")
    tables = {"sectors": stacked(runs, "sectors")}
    figures = [_sector_figure(runs)]

    # Each run is drawn by the fullest path it has.
    kinds = {name: next((kind for kind in PATHS if kind in run.tables), None) for name, run in runs.items()}
    paths = {name: runs[name].tables[kind] for name, kind in kinds.items() if kind}
    if paths:
        labelled = {name: table.assign(kind=kinds[name]) for name, table in paths.items()}
        tables["paths"] = stack(labelled)
        settings = [runs[name].scenario.path for name in paths]
        sectors = {runs[name].scenario.production.sectors for name in paths}
        first, last = min(path.first_year for path in settings), max(path.last_year for path in settings)
        shown = {f"{name} ({kinds[name]})": table for name, table in paths.items()}
        prices, by_sector = path_figures(shown, min(sectors, key=len), first, last)
        figures += [prices, by_sector] if len(sectors) == 1 else [prices]

    balanced, by_cohort = {}, {}
    for name, run in reforms.items():
        balanced[name] = round(100 * (run.results["welfare"] / base.results["welfare"] - 1), 3)
        if kinds[name] == kinds[base_name] == "transition":
            reform, before = (paths[key].set_index("year")["welfare"] for key in (name, base_name))
            gain = (reform / before - 1).dropna()
            by_cohort[name] = pd.DataFrame({"cohort": gain.index + 1, "gain": gain.to_numpy()})
    if balanced:
        tables["welfare_summary"] = pd.DataFrame({"run": list(balanced), "gain": list(balanced.values())})
    if by_cohort:
        tables["welfare"] = stack(by_cohort)
        figures.append(_welfare_figure(by_cohort, base.scenario.path.last_year + 50))
    return Comparison(tables=tables, figures=tuple(figures), warnings=tuple(warnings))


def _what_utility_depends_on(run: Result) -> tuple[Any, ...]:
    workers = run.scenario.workers
    survival = run.scenario.demography.model_dump(exclude={"growth_rate", "retirement_age"})
    return workers.discount_factor, workers.risk_aversion, survival


def _sector_figure(runs: Mapping[str, Result]) -> Figure:
    tables = {name: run.tables["sectors"] for name, run in runs.items()}
    panels = [
        Panel(
            title,
            "Sector",
            unit,
            [Line(name, table["sector"], table[column], "points") for name, table in tables.items()],
            percent="%" in unit,
            horizontal=True,
        )
        for column, (title, unit) in BY_SECTOR.items()
    ]
    return Figure("sectors", "Sectors on the balanced path", panels)


def _welfare_figure(gains: Mapping[str, pd.DataFrame], last_cohort: int) -> Figure:
    shown = {name: table[table["cohort"] <= last_cohort] for name, table in gains.items()}
    lines = [Line(name, table["cohort"], table["gain"].round(9)) for name, table in shown.items()]
    panel = Panel("", "First year at work", "% of lifetime consumption", lines, percent=True, zero_line=True)
    return Figure("welfare", "Welfare gain by cohort", [panel], WELFARE_CAPTION)
