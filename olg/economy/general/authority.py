"""The lump-sum redistribution authority, which turns a reform's gains and losses into one efficiency gain.

It pays each cohort and type a constant amount, growing with productivity, for every year of life left. Those alive at
the reform end up as well off as without it, and all later cohorts gain alike. It starts without debt, borrows at the
market rate, and its debt settles, so its payments have a present value of zero.
"""

from dataclasses import dataclass

import numpy as np

from olg.economy.general.cohorts import by_year
from olg.economy.general.markets import Allocation, Markets, following
from olg.economy.general.welfare import Utility, remaining_utility
from olg.economy.pension_markets import total
from olg.equilibrium.problem import Values
from olg.types import Array


@dataclass(frozen=True, eq=False)
class Authority:
    """Adds the unknowns `payment_N` (in multiples of `unit`), `authority_debt` and `efficiency_gain` to some markets.

    In a steady state there is no `base` to compare with, and the payments are given.
    """

    markets: Markets
    unit: float
    base: Utility | None = None

    def residuals(self, unknowns: Values) -> dict[str, Array]:
        return self.allocate(unknowns).residuals

    def allocate(self, unknowns: Values) -> Allocation:
        markets = self.markets
        payments = self.unit * np.array([np.atleast_1d(unknowns[f"payment_{kind}"]) for kind in markets.types])
        allocation = markets.allocate(unknowns, payments)
        rates, totals, residuals = allocation.rates, allocation.totals, allocation.residuals
        mean = np.array(markets.setting.household.type_shares) @ payments
        paid = total(markets.demography.population, by_year(mean[:, None] * np.ones(markets.survival.shape[1])))
        debt = unknowns["authority_debt"] * totals["output"]
        closing = following(debt * rates["growth"])
        closing[-1] *= 1 + markets.population_growth
        totals["authority_debt"] = closing
        residuals["authority_debt"] = ((1 + rates["interest_rate"]) * debt + paid - closing) / totals["output"]
        if self.base is not None:
            year = markets.demography.first_year
            utility = remaining_utility(
                markets.setting.household, utility_flows(allocation), markets.survival, rates["growth"] - 1, year
            )
            gaps = utility.gain_over(self.base)[0].T - unknowns["efficiency_gain"] * (utility.cohorts >= year)
            residuals |= {f"payment_{kind}": gap for kind, gap in zip(markets.types, gaps, strict=True)}
            residuals["efficiency_gain"] = unknowns["authority_debt"][0]
        return allocation


def utility_flows(allocation: Allocation) -> Array:
    """[scaling | other, type, cohort, age]."""
    return np.array(np.broadcast_arrays(*allocation.plan.utility()))
