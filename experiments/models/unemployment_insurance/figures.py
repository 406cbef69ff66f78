"""Figures of unemployment insurance runs."""

from collections.abc import Mapping

import pandas as pd

from experiments.reporting.figures import Figure, Panel, column_panel
from experiments.result import Result

AMOUNT = "Wage units"
SERIES = {
    "wage": ("Mean wage", f"{AMOUNT} a quarter"),
    "consumption": ("Mean consumption", f"{AMOUNT} a quarter"),
    "assets": ("Mean assets", AMOUNT),
    "assets_to_income": ("Median assets over median income", "Quarters of income"),
    "unemployment_rate": ("Unemployment rate", "% of the age group"),
    "job_finding_rate": ("Job finding rate", "% of searchers a quarter"),
    "effective_replacement_rate": ("Effective replacement rate", "% of the earlier wage"),
}
ENTRY_CAPTION = "Everyone enters without a job, so unemployment is shown from the second year."


def figures(result: Result) -> list[Figure]:
    profiles = result.tables["profiles"]
    columns = ["effective_replacement_rate", "unemployment_rate", "job_finding_rate", "wage", "consumption", "assets"]
    shown = [column for column in columns if profiles[column].notna().any()]
    panels = [age_panel(by_type(profiles), column) for column in shown]
    life = Figure("life-cycle", "Working life by type", panels, ENTRY_CAPTION)
    if "baseline_profiles" not in result.tables:
        return [life]
    return [*policy_figures({"Given policy": result.tables["baseline_profiles"], "Optimal policy": profiles}), life]


def by_type(profiles: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {f"Type {label}": rows for label, rows in profiles.groupby("type", sort=False)}


def age_panel(tables: Mapping[str, pd.DataFrame], column: str, title: str | None = None) -> Panel:
    """A line for each table."""
    skipped = 4 if column == "unemployment_rate" and min(map(len, tables.values())) > 8 else 0
    shown = {label: table.iloc[skipped:].round(10) for label, table in tables.items()}
    return column_panel(shown, column, title or SERIES[column][0], SERIES[column][1], "age", "Age in years")


def policy_figures(runs: Mapping[str, pd.DataFrame]) -> list[Figure]:
    """A panel for each type, with a line for each run."""
    types: dict[str, dict[str, pd.DataFrame]] = {}
    for run, profiles in runs.items():
        for label, rows in by_type(profiles).items():
            types.setdefault(label, {})[run] = rows
    return [
        Figure(name, SERIES[column][0], [age_panel(lines, column, label) for label, lines in types.items()], caption, 3)
        for name, column, caption in (
            ("replacement-rates", "effective_replacement_rate", "Means over recipients, after floor and cap."),
            ("unemployment", "unemployment_rate", ENTRY_CAPTION),
        )
    ]
