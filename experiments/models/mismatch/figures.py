"""Figures of mismatch runs."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from experiments.panels.example import marked_figures
from experiments.reporting.figures import Bars, Figure, Line, Panel
from experiments.result import Result

MOST_SECTORS = 30
MEASURES = {
    "employment_short": "New jobs",
    "employment_long": "New jobs, weighted by duration",
    "output_short": "Output of new jobs",
    "output_long": "Discounted output of new jobs",
}
SOURCES = {
    "tightness": "Tightness",
    "efficiency": "Matching efficiency",
    "productivity": "Productivity",
    "loss_rate": "Loss rates",
}
GAIN = "% gain over the observed allocation"
MOVED = "% of all searchers"


def figures(result: Result) -> list[Figure]:
    tables = result.tables
    drawn = [_over_time(tables["mismatch"]), _by_sector(tables["sectors"]), _sources(tables["decomposition"])]
    if "efficiency" in tables:
        table = tables["efficiency"]
        lines = [time_line("Observed", table, "observed"), time_line("Trend", table, "trend")]
        panel = time_panel("", "Hires per period at one searcher and one vacancy", lines, percent=False)
        drawn.append(Figure("efficiency", "Aggregate matching efficiency", [panel]))
    return marked_figures(drawn, result)


def time_line(label: str, table: pd.DataFrame, column: str) -> Line:
    """A column over time, broken where periods are missing."""
    time, values = table["time"].to_numpy(float), table[column].to_numpy(float)
    steps = np.diff(time)
    gaps = np.flatnonzero(steps > 1.9 * steps.min(initial=np.inf)) + 1
    time = time.astype(int) if (time % 1 == 0).all() else time
    if (np.diff([0, *gaps, len(time)]) == 1).any():  # A line would not show a period that stands alone.
        return Line(label, time, values, "points")
    return Line(label, np.insert(time, gaps, time[gaps]), np.insert(values, gaps, np.nan))


def time_panel(title: str, unit: str, lines: Sequence[Line], *, percent: bool = True) -> Panel:
    dated = all(line.x[0] >= 1000 for line in lines)
    return Panel(title, "Year" if dated else "Period", unit, lines, percent=percent, zero_line=percent)


def _over_time(table: pd.DataFrame) -> Figure:
    shown = MEASURES
    if np.allclose(table[list(MEASURES)], table[["output_long"]]):
        shown = {"output_long": "All four measures"}
    lines = [time_line(label, table, column) for column, label in shown.items()]
    moved = [time_line("Searchers moved", table, "share_moved")]
    panels = [
        time_panel("Gain from the planner's allocation", GAIN, lines),
        time_panel("Searchers moved", MOVED, moved),
    ]
    caption = "The planner maximises the discounted output of new jobs, so the other measures can be negative."
    return Figure("mismatch", "Mismatch over time", panels, caption, columns=1)


def _by_sector(table: pd.DataFrame) -> Figure:
    change = (table["planned_searchers"] - table["searchers"]) / table["searchers"].sum()
    change = change[change.abs().nlargest(MOST_SECTORS).index].sort_values(ascending=False)
    bars = [Bars("", table["sector"][change.index], change)]
    title = f"The {MOST_SECTORS} largest changes among {len(table)} sectors" if len(table) > MOST_SECTORS else ""
    unit = f"Planned less observed searchers, mean, {MOVED}"
    panel = Panel(title, "Sector", unit, bars, percent=True, zero_line=True, horizontal=True)
    return Figure("allocation", "Where the planner would move searchers", [panel])


def _sources(decomposition: pd.DataFrame) -> Figure:
    table = decomposition[decomposition["method"] == "shapley"]
    names = [MEASURES[measure] for measure in table["measure"]]
    bars = [Bars(label, names, table[source]) for source, label in SOURCES.items() if table[source].any()]
    marks: list[Bars | Line] = [*bars, Line("Total", names, table["total"], "points")]
    panel = Panel("", "Measure", f"Mean {GAIN}", marks, percent=True, zero_line=True, horizontal=True)
    caption = "Mismatch from tightness alone, and the Shapley value of each difference between sectors."
    return Figure("decomposition", "Sources of mismatch", [panel], caption)
