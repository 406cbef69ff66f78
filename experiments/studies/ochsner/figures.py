"""The appendix's figure of each series: its trend, the volatility of its cycle, and its drift."""

from collections.abc import Iterator

import pandas as pd

from experiments.models.potential_output.figures import SERIES, level_unit, trend_marks
from experiments.reporting.figures import Figure, Line, Panel
from olg.projections.potential.accounts import is_rate

NUMBERS = {
    "tfp": 1,
    "required_return": 2,
    "capital_price": 3,
    "investment_equipment": 4,
    "investment_residential": 5,
    "investment_nonresidential": 6,
    "investment_other": 7,
    "deflator_equipment": 8,
    "deflator_residential": 9,
    "deflator_nonresidential": 10,
    "deflator_other": 11,
    "unemployment_rate": 18,
    "participation_15_19": 19,
    "participation_20_59": 20,
    "participation_60_64": 21,
    "participation_65_69": 22,
    "participation_70_74": 23,
    "schooling": 24,
}
STAND_INS = {
    "investment": (4, "figures 4 to 7"),
    "hours_per_worker": (12, "figures 12 to 17"),
    "participation_15_64": (19, "figures 19 to 23"),
    "participation_65_74": (22, "figures 22 and 23"),
}


def series_figures(series: pd.DataFrame) -> Iterator[Figure]:
    titles = {name: title for group in SERIES.values() for name, title in group.items()}
    places = {name: (number, f"figure {number}") for name, number in NUMBERS.items()} | STAND_INS
    for name in sorted(places.keys() & set(series["series"]), key=places.__getitem__):
        path, unit = series[series["series"] == name], level_unit(name)
        if unit is None:
            levels = ["observed", "trend_low", "trend_median", "trend_high"]
            path, unit = path.assign(**(100 * path[levels] / path["observed"].iloc[0])), "First year = 100"
        change = "Percentage points" if is_rate(name) else "%"
        level = [*trend_marks(path, "trend"), Line("Data", path["year"], path["observed"], "points")]
        panels = [
            Panel("Trend", "Year", unit, level, percent="%" in unit),
            Panel("Drift", "Year", f"{change} a year", trend_marks(path, "drift"), percent=True, zero_line=True),
        ]
        if path["cycle_deviation"].any():
            line = Line("", path["year"], path["cycle_deviation"], "solid")
            panels.append(Panel("Volatility of the cycle", "Year", change, [line], percent=True))
        title = f"{titles[name]} ({'in place of ' * (name in STAND_INS)}{places[name][1]})"
        yield Figure(name.replace("_", "-"), title, panels, "Medians, with 90 % of the draws.", columns=3)
