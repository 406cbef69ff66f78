"""The paper's figures, and the projections against the outturn."""

from dataclasses import replace

import pandas as pd

from experiments.models.regions.figures import convergence_figure, ranking_figure, sensitivity_figure
from experiments.models.regions.tables import by_area_and_year
from experiments.reporting.figures import Bars, Figure, Line, Panel, column_panel
from experiments.studies.holtemoeller import printed as paper
from experiments.studies.holtemoeller.printed import BASE_YEAR, LAST_YEAR, MIDDLE_YEAR, printed
from experiments.studies.holtemoeller.projections import Projections

_TITLES = {"output": "Real output", "tfp": "Total factor productivity", "hours": "Hours worked"}


def figures(runs: Projections, outturn: pd.DataFrame) -> list[Figure]:
    shown = [
        _against_outturn(runs),
        replace(sensitivity_figure(runs.sensitivity, BASE_YEAR), caption="The paper's figures 6 to 10."),
    ]
    if runs.lacking:
        return shown
    regions = by_area_and_year(runs.ours, runs.inputs.groups, BASE_YEAR)
    return [
        *shown,
        replace(convergence_figure(regions, BASE_YEAR), caption="The paper's figures 1 and 2."),
        replace(ranking_figure(regions, BASE_YEAR), caption="The paper's figure 3."),
        _states(outturn),
    ]


def _against_outturn(runs: Projections) -> Figure:
    panels = []
    for variable, title in (_TITLES | {"working_age_population": "Population aged 20-64"}).items():
        paths = {
            label: (100 * areas[variable]["Germany"] / areas.loc[BASE_YEAR, (variable, "Germany")])
            .loc[2000:]
            .reset_index()
            for label, areas in (("Ours", runs.ours), ("Outturn", runs.outturn))
        }
        panel = column_panel(paths, "Germany", title, "2010 = 100")
        years = [MIDDLE_YEAR, LAST_YEAR]
        levels = [100 * (1 + printed("Germany", variable, year)) ** (year - BASE_YEAR) for year in years]
        panels.append(replace(panel, marks=[*panel.marks, Line("Paper", years, levels, "points")]))
    return Figure("outturn", "Germany: the projections from 2010 and what happened", panels)


def _states(outturn: pd.DataFrame) -> Figure:
    last = outturn["last_year"].max()
    rows = outturn[outturn["area"].isin(paper.STATE_NAMES) & (outturn["last_year"] == last)]
    rows = rows.sort_values("outturn", ascending=False)
    marks: list[Bars | Line] = [
        Bars(f"Outturn, 2010-{last}", rows["area"], rows["outturn"]),
        Line(f"Ours, 2010-{last}", rows["area"], rows["ours"], "points"),
        Line("Paper, 2010-2025", rows["area"], rows["paper"], "points"),
    ]
    panel = Panel("", "State", "% a year", marks, percent=True, horizontal=True, zero_line=True)
    return Figure("states", "Growth of real output in the states", [panel])
