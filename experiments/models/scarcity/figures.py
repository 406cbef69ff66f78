"""Figures of scarcity runs."""

import pandas as pd

from experiments.panels.example import marked_figures
from experiments.reporting.figures import Bars, Figure, Line, Panel
from experiments.result import Result

MOST_LINES = 9
MOST_BARS = 30
POINTS = "Points, 0 to 3 (scarcest)"
INDICATORS = {
    "vacancy_duration_points": "Vacancy duration",
    "searchers_per_vacancy_points": "Searchers per vacancy",
    "foreign_share_change_points": "Change in the foreign share",
    "exit_rate_points": "Exit rate",
    "wage_growth_points": "Wage growth",
    "unemployment_rate_points": "Unemployment rate",
}


def figures(result: Result) -> list[Figure]:
    tables, years = result.tables, result.tables["years"]
    parts = [year_line(label, years, column) for column, label in INDICATORS.items() if column in years]
    panels = [
        Panel("The index", "Year", POINTS, [year_line("Index", years)]),
        Panel("Its indicators", "Year", POINTS, parts),
    ]
    drawn = [
        Figure("scarcity", "Labour scarcity", panels, "Plain means over the cells."),
        _occupations(tables["index"]),
    ]
    if "industries" in tables:
        drawn.append(_industries(tables["industries"]))
    return marked_figures(drawn, result)


def year_line(label: str, table: pd.DataFrame, column: str = "scarcity") -> Line:
    """A column by year, broken where years are missing."""
    values = table.set_index("year")[column].reindex(range(table["year"].min(), table["year"].max() + 1))
    alone = values.notna() & values.shift(1).isna() & values.shift(-1).isna()
    return Line(label, values.index, values, "points" if alone.any() else "auto")


def _occupations(index: pd.DataFrame) -> Figure:
    scored = index.dropna(subset="scarcity")
    year = scored["year"].max()
    means = scored[scored["year"] == year].groupby("occupation")["scarcity"].mean()
    title = f"The {MOST_BARS} scarcest of {len(means)} occupations" if len(means) > MOST_BARS else ""
    means = means.nlargest(MOST_BARS)
    panel = Panel(title, "Occupation", POINTS, [Bars("", means.index, means)], horizontal=True)
    return Figure("occupations", f"Scarcity by occupation in {year}", [panel], "Plain means over any regions.")


def _industries(table: pd.DataFrame) -> Figure:
    means = table.groupby("industry", sort=False)["scarcity"].mean()
    title = f"The {MOST_LINES} scarcest of {len(means)} industries" if len(means) > MOST_LINES else ""
    lines = [year_line(name, table[table["industry"] == name]) for name in means.nlargest(MOST_LINES).index]
    caption = "The index, weighted by each industry's mean employment shares."
    return Figure("industries", "Scarcity by industry", [Panel(title, "Year", POINTS, lines)], caption)
