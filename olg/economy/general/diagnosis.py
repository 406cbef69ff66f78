"""The economic cause of a transition that was not found."""

from dataclasses import replace

import numpy as np

from olg.economy.general.markets import Markets
from olg.economy.general.steady import SteadyState, find_steady_state, stationary_markets
from olg.equilibrium import steady_state_jacobian
from olg.equilibrium.problem import Values
from olg.errors import SolutionError


def explain_failure(markets: Markets, unknowns: Values, final: SteadyState) -> None:
    """Raise the error of a year whose policy could not last: where debt peaks, or the budget misses or needs most.

    `unknowns` are the solver's closest. Returns if no cause is established.
    """
    if markets.regime.rule:
        require_stable_debt(final, markets.demography.first_year)
        return
    government, years, waiting = markets.regime.government, markets.treasury.years, markets.treasury.waiting
    instrument = np.append(markets.policy[government.balanced_by][:waiting], unknowns[government.balanced_by][waiting:])
    closest = markets.allocate({**unknowns, government.balanced_by: instrument})
    totals = closest.totals
    closing = totals["debt"] / totals["output"]
    if waiting and "log_capital" in unknowns and (beyond := (totals["debt"] > totals["wealth"])[:waiting]).any():
        raise SolutionError(
            f"Public debt is unsustainable: with the budget unbalanced until {years[waiting]}, it would exceed all of "
            f"households' wealth in {years[beyond.argmax()]}, at {closing[beyond.argmax()]:.0%} of output. Balance the "
            "budget sooner, or run smaller deficits."
        )
    opening = markets.treasury.opening_debt(totals["debt"], closest.rates["growth"]) / totals["output"]
    need = (totals["spending"] + totals["net_pensions"] + markets.policy["transfer"] * markets.people) / totals[
        "output"
    ]
    waited = [waiting] if waiting else []
    suspects = [
        *waited,
        int((need + opening - closing).argmax()),
        int(closest.residuals[government.balanced_by].argmin()),
    ]

    def try_for_ever(index: int, repayment: float) -> None:
        year, spending = int(years[index]), min(1.0, markets.policy["spending_share"][index] + repayment)
        debt = {"debt_ratio": np.clip(opening[index], -20, 20), "debt": 0.0, "debt_at_face_value": False}
        regime = replace(markets.regime, government=government.replace(spending_share=spending, **debt))
        demography = markets.demography.select_years(year, year)
        find_steady_state(
            stationary_markets(markets.setting, regime, demography, markets.population_growth), f"in {year}", final
        )

    for index in dict.fromkeys(suspects):
        try_for_ever(index, 0.0)
        if (repayment := opening[index] - closing[index]) > 0.01:
            try:
                try_for_ever(index, repayment)
            except SolutionError:
                raise SolutionError(
                    f"Public debt is unsustainable: it stands near {opening[index]:.0%} of output in {years[index]}, "
                    f"and no value of {government.balanced_by} was found that repays {repayment:.0%} of output in a "
                    "year. Balance the budget sooner, or lower debt_adjustment."
                ) from None


def require_stable_debt(final: SteadyState, year: int) -> None:
    """Under a rule, a little more debt must leave more of the budget over once all markets have responded."""
    names = list(final.unknowns)
    jacobian = steady_state_jacobian(final.markets.residuals, final.unknowns)
    budget, debt = names.index(final.markets.regime.government.balanced_by), names.index("debt")
    others = np.delete(jacobian, budget, axis=0)
    response = np.delete(others, debt, axis=1)
    if np.linalg.cond(response) > 1e6:  # The rule fixes the debt itself.
        return
    if jacobian[budget, debt] < np.delete(jacobian[budget], debt) @ np.linalg.solve(response, others[:, debt]):
        raise SolutionError(
            f"Public debt is unsustainable under the budget rule in force from {year}: more debt widens the deficit, "
            f"so it never settles at {final.unknowns['debt']:.0%} of output. Let the rule respond more to debt."
        )
