"""Figures 2.6 to 2.13, and the transition that the paper leaves out."""

from collections.abc import Callable

import pandas as pd

from experiments.models.sectors.figures import path_figures
from experiments.reporting.figures import Figure, Line, Panel
from experiments.studies.heiler_sectors.economies import (
    FIRST_YEAR,
    LAST_OBSERVED,
    LAST_YEAR,
    Economies,
    index,
    investment_index,
)

SECTORS = {1: "Production (A)", 2: "Services (B)"}
ASSETS = {"machine": "Machines", "structure": "Structures", "patent": "Patents"}
INDEX = f"Index, {FIRST_YEAR} = 1"


def figures(e: Economies) -> list[Figure]:
    paths = {"Transition": e.transition, "Steady states, I1": e.baseline, "Steady states, funded": e.funded}
    tables = {label: table.reset_index() for label, table in paths.items()}
    caption = "The transition has funded pensions, so it compares with the funded steady states."
    beyond = [
        Figure(f"transition-{figure.name}", f"Beyond the paper. {figure.title}", figure.panels, caption)
        for figure in path_figures(tables, list(SECTORS.values()), FIRST_YEAR, LAST_YEAR)
    ]
    return [*_mechanism(e.by_growth), *_simulation(e.baseline.loc[:LAST_OBSERVED]), *_cost_decay(e), *beyond]


def _figure(number: int, title: str, panels: list[Panel], caption: str = "") -> Figure:
    columns = 3 if len(panels) % 3 == 0 else 2
    return Figure(f"figure-2-{number:02}", f"Figure 2.{number}. {title}", panels, caption, columns)


def _panel(title: str, unit: str, series: dict[str, pd.Series]) -> Panel:
    by_year = next(iter(series.values())).index.name == "year"
    lines = [
        Line(label, values.index if by_year else 100 * values.index, values, "auto" if label else "solid")
        for label, values in series.items()
    ]
    return Panel(title, "Year" if by_year else "Population growth, % a year", unit, lines, percent="%" in unit)


def _by_sector(series: Callable[[int], pd.Series]) -> dict[str, pd.Series]:
    return {name: series(sector) for sector, name in SECTORS.items()}


def _relative(table: pd.DataFrame, name: str) -> dict[str, pd.Series]:
    return {"": table[f"{name}_1"] / table[f"{name}_2"]}


def _mechanism(table: pd.DataFrame) -> list[Figure]:
    inputs = {"labour": "Human capital", "machines": "Machines", "structures": "Structures"}
    shares = {label: table[f"{name}_1"] / (table[f"{name}_1"] + table[f"{name}_2"]) for name, label in inputs.items()}
    prices = [
        _panel("Retirees", "% of workers", {"": table["dependency_ratio"]}),
        _panel("Real interest rate", "% a year", {"": table["interest_rate"]}),
        _panel("Real wages", "Goods per efficiency unit", _by_sector(lambda j: table[f"wage_{j}"])),
    ]
    factors = [
        _panel("Inputs used in production (A)", "% of both sectors' use", shares),
        _panel("Workers", "Ratio of A to B", _relative(table, "workers")),
    ]
    technology = [
        _panel("Technology", "Efficiency units per machine", _by_sector(lambda j: table[f"technology_{j}"])),
        _panel("Relative technology", "Ratio of A to B", _relative(table, "technology")),
    ]
    return [
        _figure(6, "Dependency ratio and factor prices across population growth rates", prices),
        _figure(7, "Factor shares across population growth rates", factors),
        _figure(8, "Technology across population growth rates", technology),
    ]


def _simulation(table: pd.DataFrame) -> list[Figure]:
    rate = table["interest_rate"]
    prices = [
        _panel("Fitted population growth", "% a year", {"": table["population_growth"]}),
        _panel("Real interest rate", f"% points since {FIRST_YEAR}", {"": rate - rate[FIRST_YEAR]}),
        _panel("Real wages", INDEX, _by_sector(lambda j: index(table, f"wage_{j}"))),
    ]
    technology = [
        _panel("Technology", INDEX, _by_sector(lambda j: index(table, f"technology_{j}"))),
        _panel("Relative technology", "Ratio of A to B", _relative(table, "technology")),
    ]
    investment = [
        _panel(title, INDEX, {name: investment_index(table, kind, sector) for sector, name in SECTORS.items()})
        for kind, title in ASSETS.items()
    ]
    return [
        _figure(9, "Simulated population growth and factor prices", prices),
        _figure(10, "Simulated technology by sector", technology),
        _figure(11, "Simulated investment per worker", investment),
    ]


def _cost_decay(e: Economies) -> list[Figure]:
    tables = {
        f"Licence costs fall by {rate:.1%} a year" if rate else "Constant licence costs": table
        for rate, table in e.by_decline.items()
    }
    investment = [
        _panel(
            f"{title}, {name}",
            INDEX,
            {label: investment_index(table.loc[:LAST_OBSERVED], kind, sector) for label, table in tables.items()},
        )
        for sector, name in SECTORS.items()
        for kind, title in ASSETS.items()
    ]
    technology = [
        _panel(name, INDEX, {label: index(table, f"technology_{sector}") for label, table in tables.items()})
        for sector, name in SECTORS.items()
    ]
    caption = "The model's side only; the paper adds investment from the national accounts."
    return [
        _figure(12, "Investment per worker with falling licence costs", investment, caption),
        _figure(13, "Technology by sector with falling licence costs", technology),
    ]
