"""Calibrate the cost of innovation to a period's productivity growth."""

from dataclasses import replace

import numpy as np

from olg.economy import ExogenousGrowthFirms, InnovatingFirms, PensionEconomy, PensionPath
from olg.equilibrium import solve_steady_state
from olg.equilibrium.problem import Values
from olg.equilibrium.transition import TransitionMethod
from olg.errors import InputError, SolutionError
from olg.types import Progress, silent


def calibrate_innovation_cost(
    economy: PensionEconomy,
    growth: float = 0.018,
    years: tuple[int, int] = (1990, 2000),
    *,
    method: TransitionMethod = "broyden",
    progress: Progress = silent,
) -> tuple[PensionEconomy, PensionPath]:
    """The economy whose productivity growth without a reform averages `growth` over `years`, and its path."""
    firms, demography = economy.firms, economy.demography
    if not isinstance(firms, InnovatingFirms):
        raise InputError("Only innovating firms have an innovation cost to calibrate.")
    if not demography.first_year <= years[0] <= years[1] <= demography.last_year:
        raise InputError(
            f"technology.calibration_years = {list(years)} must be in order and lie between {demography.first_year} "
            f"and {demography.last_year}."
        )

    # The same growth, free of cost, gives nearly the same capital, and so a first cost.
    costless = ExogenousGrowthFirms(
        capital_share=firms.capital_share, depreciation=firms.depreciation, growth_rate=growth
    )
    first_path = replace(economy, firms=costless).solve(method=method, progress=progress)
    first_cost = firms.growing_at(growth, first_path.at("capital_intensity", *years)).innovation_cost
    latest: list[tuple[PensionEconomy, PensionPath]] = []

    def miss(unknowns: Values) -> Values:
        if abs(unknowns["log_cost"]) > 10:
            raise SolutionError(f"No innovation cost near {first_cost:.3g} gives growth of {growth:g}.")
        trial = replace(economy, firms=firms.replace(innovation_cost=first_cost * np.exp(unknowns["log_cost"])))
        path = trial.solve(baseline=latest[0][1] if latest else None, method=method, progress=progress)
        latest[:] = [(trial, path)]
        return {"log growth over its target": np.log(path.at("productivity_growth", *years) / growth)}

    miss({"log_cost": 0.0})  # If the economy itself has no solution, say that rather than that the search failed.
    slope = np.array([[-1 / firms.innovation_elasticity]])
    solve_steady_state(miss, {"log_cost": 0.0}, tolerance=1e-9, jacobian=slope)
    return latest[0]  # The solver stops at the point it evaluated last.
