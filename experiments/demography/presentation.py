"""Tables and figures of the demography that a run used."""

from collections.abc import Mapping

import pandas as pd

from experiments.reporting.figures import Figure, column_panel
from olg.demography import Demography


def demography_tables(demography: Demography) -> dict[str, pd.DataFrame]:
    columns = {
        "year": demography.years,
        "population": demography.total(),
        "old_age_dependency": demography.old_age_dependency(),
    }
    return {"demography": pd.DataFrame(columns)}


def demography_figures(tables: Mapping[str, pd.DataFrame]) -> list[Figure]:
    if "demography" not in tables:
        return []
    table = {"": tables["demography"].assign(millions=lambda table: table["population"] / 1e6)}
    panels = [
        column_panel(table, "millions", "Population", "Million persons"),
        column_panel(table, "old_age_dependency", "People aged 65 and over", "% of those aged 20-64"),
    ]
    return [Figure("demography", "Population and ageing", panels)]
