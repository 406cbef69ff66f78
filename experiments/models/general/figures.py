"""Figures of general runs."""

from collections.abc import Mapping

import pandas as pd

from experiments.reporting.figures import Figure, Line, Panel, column_panel
from experiments.result import Result

LAST_YEAR_SHOWN = 2200
ECONOMY = {
    "interest_rate": ("Real interest rate before tax", "% a year"),
    "capital_output_ratio": ("Capital-output ratio", "Years of output"),
    "average_hours": ("Hours of people of working age", "Share of available time"),
    "consumption_per_capita": ("Consumption", "Goods per adult, detrended"),
}
BUDGET = {
    "contribution_rate": ("Contribution rate", "% of the gross wage"),
    "replacement_rate": ("Standard pension", "% of average gross earnings"),
    "pension_share": ("Pension spending", "% of output"),
}
WHERE_THEY_MOVE = {
    "transfer_share": ("Transfers", "% of output"),
    "spending_share": ("Public consumption", "% of output"),
    "labour_tax": ("Labour tax", "% of the gross wage"),
    "progressivity": ("Progressivity of the labour tax", "Elasticity"),
    "capital_tax": ("Capital tax", "% of interest"),
    "income_tax": ("Income tax", "% of wages and interest"),
    "consumption_tax": ("Consumption tax", "% of consumption"),
    "payroll_tax": ("Payroll tax", "% of the gross wage"),
    "estate_tax": ("Estate tax", "% of bequests"),
    "debt_ratio": ("Public debt", "% of output"),
    "foreign_assets_ratio": ("Net foreign assets", "% of output"),
}
PROFILES = {
    "consumption": ("Consumption", "Goods, detrended"),
    "assets": ("Wealth", "Goods, detrended"),
    "hours": ("Hours", "Share of available time"),
    "earnings": ("Earnings after tax", "Goods, detrended"),
}


def figures(result: Result) -> list[Figure]:
    tables, profiles = result.tables, result.tables["profiles"]
    by_type = {f"Type {kind}": table for kind, table in profiles.groupby("type")}
    panels = [column_panel(by_type, column, *words, x="age", x_label="Age") for column, words in PROFILES.items()]
    by_age = Figure("profiles", f"Means by age in {profiles['year'].iloc[0]}", panels)
    if "welfare" not in tables:
        return [*path_figures({"": tables["path"]}), by_age]
    paths = {"Without the reform": tables["baseline_path"], "With the reform": tables["path"]}
    return [*path_figures(paths), welfare_figure({"": tables["welfare"]}, profiles["year"].iloc[0]), by_age]


def path_figures(paths: Mapping[str, pd.DataFrame]) -> list[Figure]:
    shown = {label: table[table["year"] <= LAST_YEAR_SHOWN].round(6) for label, table in paths.items()}
    together = pd.concat(shown.values())
    budget = BUDGET | {name: words for name, words in WHERE_THEY_MOVE.items() if together[name].nunique() > 1}
    return [
        Figure(name, title, [column_panel(shown, column, *words) for column, words in columns.items()])
        for name, title, columns in (
            ("economy", "Prices and quantities", ECONOMY),
            ("budget", "Public budgets", budget),
        )
    ]


def welfare_figure(gains: Mapping[str, pd.DataFrame], year: int) -> Figure:
    """A panel for each reform, with a line for each type."""
    panels = []
    for name, table in gains.items():
        shown = table[table["cohort"] <= year + 80]
        lines = [Line("All types", shown["cohort"], shown["gain"])]
        types = [column for column in table.columns if column.startswith("gain_type_")]
        lines += [Line(f"Type {kind}", shown["cohort"], shown[column]) for kind, column in enumerate(types, 1)]
        labels = "Year of entry into working life", "% of remaining consumption"
        panels.append(Panel(name, *labels, lines, percent=True, zero_line=True, markers={"Reform": year}))
    caption = (
        "By how much consumption in the base would have to rise, in every year and state left, to be as good. Cohorts "
        "to the left of the line are alive at the reform."
    )
    return Figure("welfare", "Welfare gain by cohort", panels, caption)
