"""Tables A-2 and A-3 beside ours, with tolerances from the simulation error of both."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from experiments.studies.iseringhausen_vierke.monte_carlo import CELL, LONGEST_USUAL, USUAL_COUNTRIES
from experiments.studies.iseringhausen_vierke.printed import monte_carlo_tables
from experiments.study import Claim

PAPER_PANELS, FEWEST_PANELS = 2000, 10
STANDARD_ERRORS, ROUNDING = 3, 0.005
STATISTICS = ("bias", "sd", "rmse", "error_rate", "inclusion")
SIMULATION_RULE = (
    "Monte Carlo tolerances are three standard errors of the difference plus the paper's rounding; cells with fewer "
    f"than {FEWEST_PANELS} panels get no verdict. The standard errors take the estimates to be normal, which is too "
    "strict for a single country."
)
READINGS_NOTE = (
    "The Monte Carlo runs twice, on synthetic panels. As printed, exp(h) is the standard deviation and the slope's "
    "prior has a standard deviation of 10; the estimates are then much more precise than the paper's tables say. The "
    "inferred reading takes both as variances. It was found by comparing with those tables, not from the authors' code."
)
CAUSES = {
    "printed": "The paper's table fits exp(h) and the prior's 10 being variances: see the same row as inferred.",
    "inferred": "The cause is not established; about one row in 300 lies this far out by chance.",
}


def beside_paper(ours: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell and statistic: paper, ours and the tolerance."""
    cells = ours.merge(monte_carlo_tables(), on=CELL[1:], suffixes=("", "_paper"))
    scale = np.sqrt(1 / cells["panels"] + 1 / PAPER_PANELS)
    errors = {
        "bias": cells["rmse_paper"] * scale,
        "sd": cells["sd_paper"] * scale / np.sqrt(2),
        "rmse": cells["rmse_paper"] * scale / np.sqrt(2),
        "error_rate": np.sqrt(cells["error_rate_paper"] * (1 - cells["error_rate_paper"])) * scale,
        "inclusion": cells["inclusion_error"] * np.sqrt(cells["panels"]) * scale,
    }
    parts = [
        cells[[*CELL, "panels"]].assign(
            statistic=name,
            paper=cells[f"{name}_paper"],
            ours=cells[name],
            tolerance=(STANDARD_ERRORS * errors[name] + ROUNDING).where(cells["panels"] >= FEWEST_PANELS),
        )
        for name in STATISTICS
    ]
    return pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)


def agreement_summary(table: pd.DataFrame) -> pd.DataFrame:
    """Over the cells with 5 or 10 countries and at most 250 years. Means are far more precise than single cells."""
    usual = _usual(table).assign(within=lambda rows: (rows["ours"] - rows["paper"]).abs() <= rows["tolerance"])
    summary = usual.groupby(["reading", "table", "statistic"], sort=False).agg(
        paper_mean=("paper", "mean"),
        our_mean=("ours", "mean"),
        cells_judged=("tolerance", "count"),
        within_tolerance=("within", "sum"),
    )
    return summary.reset_index()


def simulation_claims(table: pd.DataFrame) -> Iterator[Claim]:
    """Table A-2's root mean squared errors, and its inclusion rates, which do not depend on the panel's size."""
    usual = _usual(table).query("table == 'A-2'")
    chosen = (usual["statistic"] == "rmse") | (usual["statistic"] == "inclusion") & (usual["countries"] == 10)
    for row in usual[chosen].itertuples():
        name = (
            f"Table A-2 as {row.reading}, {row.scenario}, {row.slopes}, N = {row.countries}, T = {row.years}: "
            f"{row.statistic}"
        )
        if np.isnan(row.tolerance):
            yield Claim(name, row.paper, None, 0.0, f"Only {row.panels} panels were simulated; raise --replications.")
        else:
            yield Claim(name, row.paper, row.ours, round(row.tolerance, 4), CAUSES[row.reading])


def _usual(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["countries"].between(5, USUAL_COUNTRIES) & (table["years"] <= LONGEST_USUAL)]
