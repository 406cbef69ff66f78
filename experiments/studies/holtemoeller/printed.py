"""The numbers that Holtemöller, Irrek and Schultz (2012) print, in per cent as they do."""

from math import nan

import numpy as np
import pandas as pd

BASE_YEAR, MIDDLE_YEAR, LAST_YEAR = 2010, 2015, 2025
TABLES = {"Germany": "Table 1", "West": "Table 6", "East": "Table 7"}
FIRST_YEARS = {"Germany": 1995, "West": 2000, "East": 2000}
TFP_CONVERGENCE = 2

# For Germany, West and East: first year to 2010, 2010-2015, 2010-2025. Levels are those of the period's last year.
AGGREGATES = {
    "output": ((1.2, 1.8, 1.2), (0.9, 1.9, 1.3), (1.0, 1.2, 0.6)),
    "capital": ((1.5, 1.3, 1.1), (1.2, 1.5, 1.2), (1.8, 0.6, 0.4)),
    "tfp": ((0.8, 1.3, 1.1), (0.4, 1.2, 1.1), (1.0, 1.7, 1.5)),
    "hours": ((0.0, 0.0, -0.3), (0.1, 0.2, -0.1), (-0.8, -1.0, -1.4)),
    "working_age_population": ((-0.2, -0.2, -0.6), (-0.2, -0.1, -0.4), (-0.9, -0.9, -1.5)),
    "employment_rate": ((0.7, 0.5, 0.4), (0.6, 0.5, 0.4), (0.7, 0.3, 0.4)),
    "hours_per_worker": ((-0.5, -0.3, -0.2), (-0.3, -0.2, -0.1), (-0.6, -0.4, -0.3)),
    "output_per_hour": ((1.3, 1.7, 1.6), (0.8, 1.6, 1.5), (1.8, 2.2, 2.0)),
    "output_per_worker": ((0.7, 1.5, 1.4), (0.5, 1.4, 1.4), (1.2, 1.8, 1.8)),
    "population": ((0.0, -0.2, -0.2), (0.1, -0.1, -0.2), (-0.7, -0.7, -0.7)),
    "output_per_head": ((1.2, 2.0, 1.5), (0.8, 2.0, 1.5), (1.7, 1.9, 1.3)),
    "relative_output_per_hour": ((nan, nan, nan), (104.1, 103.5, 102.5), (77.6, 79.4, 82.9)),
    "relative_output_per_head": ((nan, nan, nan), (104.1, 104.3, 104.4), (72.8, 72.6, 70.8)),
}

# Tables 8 to 10: for 2010-2015 and 2010-2025, output and both populations; output per hour in 2010 and 2025.
# nan marks what is illegible in the copy at hand. There, the populations of Saarland and Sachsen-Anhalt for 2010-2025
# are cut short too, but follow from the other rows.
_STATE_COLUMNS = ("output", "working_age_population", "population", "relative_output_per_hour")
_STATES = {
    "Baden-Württemberg": ((2.1, 1.4), (0.0, -0.3), (0.0, -0.1), (105.7, 103.5)),
    "Bayern": ((1.8, 1.3), (0.1, -0.2), (0.1, 0.0), (109.6, 105.2)),
    "Berlin": ((1.1, 1.2), (-0.3, -0.6), (0.0, -0.1), (86.7, 90.2)),
    "Brandenburg": ((1.2, 0.7), (-0.6, -1.2), (-0.3, -0.4), (78.5, 83.0)),
    "Bremen": ((nan, 1.4), (nan, -0.4), (nan, -0.1), (116.6, 114.8)),
    "Hamburg": ((1.5, 1.3), (0.3, 0.1), (0.4, 0.3), (119.0, 113.8)),
    "Hessen": ((1.5, 1.0), (-0.2, -0.5), (-0.1, -0.2), (112.7, 109.3)),
    "Mecklenburg-Vorpommern": ((1.3, 0.5), (-0.9, -1.6), (-0.7, -0.7), (78.0, 82.1)),
    "Niedersachsen": ((1.7, 1.3), (-0.2, -0.5), (-0.3, -0.3), (95.7, 96.1)),
    "Nordrhein-Westfalen": ((2.0, 1.4), (-0.1, -0.5), (-0.3, -0.3), (102.1, 102.1)),
    "Rheinland-Pfalz": ((2.0, 1.5), (-0.1, -0.4), (-0.2, -0.2), (96.4, 96.1)),
    "Saarland": ((1.8, 0.9), (-0.5, -1.0), (-0.7, -0.7), (96.6, nan)),
    "Sachsen": ((1.4, 0.8), (-0.8, -1.3), (-0.6, -0.6), (77.0, 83.2)),
    "Sachsen-Anhalt": ((0.8, 0.2), (-1.2, -1.9), (-1.1, -1.1), (78.9, 83.8)),
    "Schleswig-Holstein": ((1.8, 1.4), (0.0, -0.3), (0.0, -0.1), (99.3, 98.7)),
    "Thüringen": ((1.2, 0.4), (-1.1, -1.8), (-0.9, -0.9), (75.9, 82.1)),
}
STATE_NAMES = list(_STATES)


def printed(area: str, variable: str, last_year: int) -> float:
    """As a fraction, for the period that ends in `last_year`."""
    if area in TABLES:
        position = (BASE_YEAR, MIDDLE_YEAR, LAST_YEAR).index(last_year)
        return round(AGGREGATES[variable][list(TABLES).index(area)][position] / 100, 6)
    return round(_STATES[area][_STATE_COLUMNS.index(variable)][last_year == LAST_YEAR] / 100, 6)


def population_forecast(regions: list[str]) -> pd.DataFrame:
    """The paper's exogenous populations (variable, region) as indices, from their printed growth rates."""
    years = np.arange(BASE_YEAR, LAST_YEAR + 1)

    def index(region: str, variable: str) -> np.ndarray:
        known = {BASE_YEAR: 0.0} | {
            year: (year - BASE_YEAR) * np.log1p(rate)
            for year in (MIDDLE_YEAR, LAST_YEAR)
            if not np.isnan(rate := printed(region, variable, year))
        }
        return np.exp(np.interp(years, list(known), list(known.values())))

    return pd.DataFrame({(key, region): index(region, key) for key in _STATE_COLUMNS[1:3] for region in regions}, years)
