"""The paper's projection and ours beside what happened."""

import pandas as pd

from experiments.studies.holtemoeller import printed as paper
from experiments.studies.holtemoeller.printed import BASE_YEAR, LAST_YEAR, MIDDLE_YEAR, printed
from experiments.studies.holtemoeller.projections import Projections
from olg.projections.regions import average_growth

SOURCES = ["paper", "ours", "ours_with_observed_population", "outturn"]


def outturn_table(runs: Projections) -> pd.DataFrame:
    """Growth from 2010 to 2015 and to the last year observed, for which the paper's rate to 2025 stands in."""
    seen = int(runs.outturn.index[-1])
    cells = [(area, variable) for area in paper.TABLES for variable in paper.AGGREGATES]
    cells += [(state, "output") for state in paper.STATE_NAMES]
    rows = []
    for last, printed_last in {MIDDLE_YEAR: MIDDLE_YEAR, seen: LAST_YEAR}.items():
        growth = [average_growth(areas, BASE_YEAR, last) for areas in (runs.ours, runs.hindsight, runs.outturn)]
        rows += [
            [area, key, BASE_YEAR, last, printed(area, key, printed_last), *(table.loc[area, key] for table in growth)]
            for area, key in cells
            if area in growth[0].index and not key.startswith("relative_")
        ]
    return pd.DataFrame(rows, columns=["area", "variable", "first_year", "last_year", *SOURCES])


def outturn_summary(table: pd.DataFrame) -> pd.DataFrame:
    latest = table[table["last_year"] == table["last_year"].max()]
    shown = latest[(latest["area"] == "Germany") | (latest["variable"] == "output")].set_index(["area", "variable"])
    return (100 * shown[SOURCES]).round(2).reset_index()


def outturn_notes(table: pd.DataFrame) -> list[str]:
    last = table["last_year"].max()
    output = table[(table["variable"] == "output") & (table["last_year"] == last)].set_index("area")
    nation = output.loc["Germany"]
    notes = [
        f"German output grew by {nation['outturn']:.2%} a year from 2010 to {last}. The paper has "
        f"{nation['paper']:.1%} (to 2025) and we have {nation['ours']:.2%}, or "
        f"{nation['ours_with_observed_population']:.2%} with the population that came about."
    ]
    if len(states := output[output.index.isin(paper.STATE_NAMES)]):
        errors = 100 * states[SOURCES[:3]].sub(states["outturn"], axis="index").abs().mean()
        notes.append(
            "The states' growth is missed on average by {:.2f} points in the paper, {:.2f} by us, and {:.2f} with "
            "the populations that came about.".format(*errors)
        )
    return notes
