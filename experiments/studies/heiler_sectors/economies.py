"""The economies of the paper's section 2.5, as tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from experiments.models.sectors.solving import load_demography, path_table, solve_paths
from experiments.scenario_files import load_scenario
from olg.demography import Demography
from olg.types import Progress, labelled
from sectors.growth import SectorEconomy, solve_balanced_growth

GROWTH_RATES = np.linspace(-0.02, 0.02, 41).round(3)
DECLINES = (0.0, 0.015, 0.03)
FIRST_YEAR, LAST_OBSERVED, LAST_YEAR = 2002, 2022, 2050


@dataclass(frozen=True, eq=False, kw_only=True)
class Economies:
    """Tables indexed by population growth or by year. Sector 1 is production (A) and sector 2 services (B)."""

    economy: SectorEconomy
    demography: Demography
    by_growth: pd.DataFrame
    by_decline: dict[float, pd.DataFrame]
    held_survival: pd.DataFrame
    funded: pd.DataFrame
    transition: pd.DataFrame

    @property
    def baseline(self) -> pd.DataFrame:
        return self.by_decline[0.0]


def solve_all(progress: Progress) -> Economies:
    scenario = load_scenario("sectors-germany-transition")
    demography, economy = load_demography(scenario), load_scenario("sectors-germany").economy()

    def paths(label: str, name: str, overrides: dict[str, object]) -> dict[str, pd.DataFrame]:
        solved = solve_paths(load_scenario(name, overrides), demography, labelled(progress, label))
        return {kind: path_table(path).set_index("year") for kind, path in solved.items()}

    def sequence(label: str, overrides: dict[str, object]) -> pd.DataFrame:
        return paths(label, "sectors-germany-sequence", overrides)["sequence"]

    progress("population growth")
    rows = []
    for rate in GROWTH_RATES:
        state = solve_balanced_growth(economy, demography, scenario.demography.survival_year, rate)
        by_sector = {f"{name}_{j}": x for name, values in state.by_sector.items() for j, x in enumerate(values, 1)}
        rows.append(state.values | by_sector)
    funded = paths("funded pensions", "sectors-germany-transition", {})
    return Economies(
        economy=economy,
        demography=demography,
        by_growth=pd.DataFrame(rows).set_index("population_growth"),
        by_decline={rate: sequence("licence costs", {"path.licence_cost_decline": rate}) for rate in DECLINES},
        held_survival=sequence("constant survival", {"path.hold_survival": True}),
        funded=funded["sequence"],
        transition=funded["transition"],
    )


def index(table: pd.DataFrame, column: str) -> pd.Series:
    """A column over its value in the first year."""
    return table[column] / table.at[FIRST_YEAR, column]


def investment_index(table: pd.DataFrame, kind: str, sector: int) -> pd.Series:
    """Gross investment per worker of the sector, (2.48), over its value in the first year."""
    return index(table, f"{kind}_investment_{sector}") / index(table, f"workers_{sector}")
