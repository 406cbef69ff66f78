"""Calibrate the cost of innovation to a period's productivity growth."""

from dataclasses import replace

import numpy as np

from olg.economy import ExogenousGrowthFirms, InnovatingFirms, PensionEconomy, PensionPath
from olg.economy.pension_transition import PensionTransition
from olg.equilibrium.problem import Values
from olg.equilibrium.transition import TransitionMethod
from olg.errors import InputError
from olg.types import Progress, silent


def calibrate_innovation_cost(
    economy: PensionEconomy,
    growth: float = 0.018,
    years: tuple[int, int] = (1990, 2000),
    *,
    method: TransitionMethod = "broyden",
    progress: Progress = silent,
    guess: Values | None = None,
) -> tuple[PensionEconomy, PensionPath]:
    """The economy whose productivity growth without a reform averages `growth` over `years`, and its path.

    Growth depends on capital and the cost alone. So every trial path of capital implies a cost, and one transition
    finds both.
    """
    firms, demography = economy.firms, economy.demography
    if not isinstance(firms, InnovatingFirms):
        raise InputError("Only innovating firms have an innovation cost to calibrate.")
    if not demography.first_year <= years[0] <= years[1] <= demography.last_year:
        raise InputError(
            f"technology.calibration_years = {list(years)} must be in order and lie between {demography.first_year} "
            f"and {demography.last_year}."
        )
    window = slice(years[0] - demography.first_year, years[1] - demography.first_year + 1)

    # The same growth, free of cost, gives steady states to start from.
    costless = ExogenousGrowthFirms(
        capital_share=firms.capital_share, depreciation=firms.depreciation, growth_rate=growth
    )
    rough = PensionTransition(replace(economy, firms=costless))
    capital = np.exp([(rough.initial.unknowns["log_capital"] + rough.final.unknowns["log_capital"]) / 2])
    transition = PensionTransition(replace(economy, firms=firms.growing_at(growth, capital)))
    initial = transition.initial

    def fitted(unknowns: Values) -> InnovatingFirms:
        return firms.growing_at(growth, np.exp(unknowns["log_capital"][window]))

    def residuals(unknowns: Values) -> Values:
        nonlocal initial
        initial = initial.with_firms(fitted(unknowns))
        markets = replace(transition.markets, firms=initial.markets.firms, start=initial.allocation.plan.state_after(0))
        return markets.residuals(unknowns)

    unknowns = transition.search(residuals, method, progress, guess).values
    calibrated = replace(economy, firms=fitted(unknowns))
    return calibrated, PensionTransition(calibrated).solve(method, progress, unknowns)
