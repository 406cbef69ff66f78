"""The report of a calibration."""

from collections.abc import Mapping, Sequence

import pandas as pd

from experiments.model import Moments
from experiments.reporting.page import Page, Section
from experiments.reporting.run_report import key_figures
from experiments.result import Result

MOST_COLUMNS = 4


def calibration_page(
    fitted: Result, tables: Mapping[str, pd.DataFrame], warnings: Sequence[str], data: Moments | None
) -> Page:
    fit, keys = tables["fit"], list(tables["parameters"]["parameter"])
    elasticities = pd.DataFrame(tables["sensitivity"]["elasticity"].to_numpy().reshape(len(fit), -1), columns=keys)
    elasticities = elasticities.round(4).set_axis(fit["target"])
    blocks = [keys[first : first + MOST_COLUMNS] for first in range(0, len(keys), MOST_COLUMNS)]
    figures = data.figures(fit["model"].to_numpy()[-len(data.names) :]) if data and data.figures else []
    return Page(
        title=f"Calibration: {fitted.scenario.title or fitted.scenario.model}",
        lead="scenario.toml beside this page holds the fitted values and is ready to run.",
        warnings=warnings,
        sections=[
            Section("Parameters", table=tables["parameters"]),
            Section("Fit", text="Rates are fractions.", table=fit, figures=figures),
            Section("Sensitivity", text="The change of each target, in per cent, when a parameter rises by 1%."),
            *(Section("Elasticities", table=elasticities[block].reset_index(), minor=True) for block in blocks),
            Section("Key figures of the fitted scenario", table=key_figures(fitted)),
            Section("Data", items=fitted.credits),
        ],
    )
