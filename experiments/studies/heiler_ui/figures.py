"""Figures 1.5 to 1.7."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import pandas as pd

from experiments.models.unemployment_insurance.figures import ENTRY_CAPTION, age_panel, by_type
from experiments.reporting.figures import Figure, Line, Panel
from experiments.studies.heiler_ui.exercises import EXERCISES

RATE = "effective_replacement_rate"
POLICY_CAPTION = "Solid lines are our optima, and dotted lines the paper's printed policies under our solver."


def figures(
    base: pd.DataFrame, entry_wage: float, printed: Mapping[str, pd.DataFrame], optimal: Mapping[str, pd.DataFrame]
) -> list[Figure]:
    types = by_type(
        base.assign(wage=base["wage"] / entry_wage, assets_to_income=base["median_assets"] / base["median_income"])
    )
    fit = [
        replace(age_panel(types, "wage", "(a) Wages"), y_label="Mean wage at entry = 1"),
        age_panel(types, "unemployment_rate", "(b) Unemployment"),
        age_panel(types, "assets_to_income", "(c) Median assets over median income"),
    ]
    panels = {name: _policy_panel(name, printed[name], optimal[name]) for name in EXERCISES}
    return [
        Figure("figure-1-5", "Figure 1.5. The model's moments", fit, f"The data are not at hand. {ENTRY_CAPTION}"),
        Figure(
            "figure-1-6",
            "Figure 1.6. Effective replacement rates under optimal policies",
            [panels[name] for name in "ABCD"],
            POLICY_CAPTION,
        ),
        Figure("figure-1-7", "Figure 1.7. Optimal rates under fixed budgets", [panels["C'"]], POLICY_CAPTION, 1),
    ]


def _policy_panel(name: str, printed: pd.DataFrame, optimal: pd.DataFrame) -> Panel:
    lines = [Line(label, [], []) for label in by_type(optimal)]  # So that types keep their colours in every figure.
    for table in (printed, optimal):
        style: Literal["dotted", "solid"] = "dotted" if table is printed else "solid"
        types = by_type(table)
        shown = {"All types": next(iter(types.values()))} if name in ("A", "B") else types
        lines += [Line(label, rows["age"], rows[RATE].round(10), style) for label, rows in shown.items()]
    title = f"({name}) {EXERCISES[name].title}"
    return Panel(title, "Age in years", "% of the earlier wage", lines, percent=True, zero_line=True)
