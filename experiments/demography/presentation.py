"""Tables and figures of the demography that a run used."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from experiments.reporting.figures import Bars, Figure, Line, Panel
from olg.demography import Demography
from olg.types import Array, IntArray

PYRAMID_YEARS = (2025, 2070)
GROUP_WIDTH = 5


def demography_tables(demography: Demography) -> dict[str, pd.DataFrame]:
    columns = {
        "year": demography.years,
        "population": demography.total(),
        "old_age_dependency": demography.old_age_dependency(),
        "total_dependency": demography.total_dependency(),
    }
    years = np.unique(np.clip(PYRAMID_YEARS, demography.first_year, demography.last_year))
    by_age = age_table(years, demography.ages, population=demography.population[years - demography.first_year])
    return {"demography": pd.DataFrame(columns), "age_structure": by_age}


def age_table(years: IntArray, ages: IntArray, **columns: Array) -> pd.DataFrame:
    """Arrays [year, age] in long form."""
    keys = {"year": np.repeat(years, len(ages)), "age": np.tile(ages, len(years))}
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})


def demography_figures(tables: Mapping[str, pd.DataFrame]) -> list[Figure]:
    if "demography" not in tables:
        return []
    table = tables["demography"]
    ratios = [Line("Aged 65 and over", table["year"], table["old_age_dependency"])]
    if "total_dependency" in table:
        young = table["total_dependency"] - table["old_age_dependency"]
        ratios.append(Line("Under 20", table["year"], young))
    scale, unit = persons_unit(table["population"].max())
    panels = [
        Panel("Population", "Year", unit, [Line("", table["year"], table["population"] / scale)]),
        Panel("Dependency ratios", "Year", "% of those aged 20-64", ratios, percent=True),
    ]
    if "age_structure" in tables:
        years = {
            str(year): rows.set_index("age")["population"] for year, rows in tables["age_structure"].groupby("year")
        }
        panels.append(pyramid("Age structure", years, GROUP_WIDTH))
    return [Figure("demography", "Population and ageing", panels, columns=3)]


def pyramid(title: str, sides: Mapping[str, pd.Series], width: int = 1) -> Panel:
    """Persons by age in groups of `width` years: the first series to the left, the second to the right."""
    groups = {label: side.groupby(side.index // width * width).sum() for label, side in sides.items()}
    scale, unit = persons_unit(max(side.max() for side in groups.values()))
    bars = [
        Bars(label, side.index + (width / 2 if width > 1 else 0), sign * side / scale)
        for sign, (label, side) in zip((-1, 1)[-len(groups) :], groups.items(), strict=True)
    ]
    return Panel(title, "Age" if width == 1 else f"Age, in groups of {width} years", unit, bars, pyramid=True)


def persons_unit(largest: float) -> tuple[float, str]:
    if largest >= 2e6:
        return 1e6, "Million persons"
    return (1e3, "Thousand persons") if largest >= 2e3 else (1.0, "Persons")
