"""The accuracy checks of the general economy. The solver imposes none of them."""

import numpy as np

from olg.economy.general.diagnosis import require_stable_debt
from olg.economy.general.markets import Allocation, Markets
from olg.economy.general.path import History
from olg.economy.general.segments import Segment
from olg.economy.pension_markets import total
from olg.equilibrium.checks import require_small
from olg.errors import SolutionError
from olg.types import Array

HORIZON_LIMIT = 2e-3
EULER_LIMIT = 1e-2
GOODS_ADVICE = "Check that the household block keeps to its budget."


def check_steady_state(markets: Markets, allocation: Allocation) -> dict[str, float]:
    totals = allocation.totals
    carried = (totals["capital"] + totals["foreign_assets"]) * allocation.rates["growth"]
    gap = (carried * (1 + markets.population_growth) - _left_to_invest(markets, allocation)) / totals["output"]
    _require_spending(markets, allocation)
    return {
        "residual": max(float(abs(residual[0])) for residual in allocation.residuals.values()),
        "goods_market": require_small(
            "The goods market fails to clear, as a share of output,", gap, 1e-8, GOODS_ADVICE
        ),
        **_euler(allocation),
    }


def check_transition(history: History, tolerance: float) -> dict[str, float]:
    """Of the last segment, and of the goods market along the whole path as it came about."""
    last = history.segments[-1]
    _require_spending(last.markets, last.allocation)
    return {
        "residual": last.residual,
        "goods_market": require_small(
            "The goods market fails to clear, as a share of output,",
            _goods_market_gap(history),
            max(1e-8, 100 * tolerance),
            GOODS_ADVICE,
            history.demography.years,
        ),
        "horizon": _horizon(last),
        **_euler(last.allocation),
    }


def _left_to_invest(markets: Markets, allocation: Allocation) -> Array:
    """Output, old capital and foreign assets with their interest, less all consumption."""
    totals = allocation.totals
    old = (1 - markets.setting.firms.depreciation) * totals["capital"]
    abroad = (1 + allocation.rates["interest_rate"]) * totals["foreign_assets"]
    return totals["output"] + old + abroad - totals["consumption"] - totals["spending"]


def _goods_market_gap(history: History) -> Array:
    """Next year's capital and foreign assets, less migrants' wealth, against what this year leaves for them."""
    columns, migration = [], history.demography.migration
    for segment in history.segments:
        allocation, totals = segment.allocation, segment.allocation.totals
        brought = total(migration[-len(totals["output"]) :], allocation.plan.assets)
        needed = (totals["capital"] + totals["foreign_assets"] - brought) * allocation.rates["growth"]
        columns.append(np.column_stack([needed, _left_to_invest(segment.markets, allocation), totals["output"]]))
    needed, left, output = history.joined(columns).T
    # The last year has no next, so there it is what households save beyond the public debts.
    saved = history.demography.population[-1] @ allocation.plan.savings[-1] - totals["debt"][-1]
    saved -= totals["authority_debt"][-1] if "authority_debt" in totals else 0.0
    saved -= totals["bequests"][-1] if segment.markets.setting.bequests_paid == "same year" else 0.0
    return (np.append(needed[1:], saved) - left) / output


def _horizon(segment: Segment) -> float:
    markets, final, totals = segment.markets, segment.final, segment.allocation.totals
    year, ratios = markets.demography.last_year, totals["debt"] / totals["output"]
    settled = (final.allocation.totals["debt"] / final.allocation.totals["output"])[0]
    miss = np.abs(ratios - settled)
    if markets.regime.rule and miss[-1] > HORIZON_LIMIT:
        require_stable_debt(final, markets.demography.first_year)
    # Debts are multiples of output, and are measured against three years of it, like capital.
    misses = [
        (segment.unknowns[name][-1] - value) / (3 if name.endswith("debt") else 1)
        for name, value in final.unknowns.items()
    ]
    return require_small(
        f"The horizon is too short: in {year} the economy misses its final steady state",
        [*misses, miss[-1] / 3],
        HORIZON_LIMIT,
        "Try a later last year, or more grid points if there are few.",
    )


def _euler(allocation: Allocation) -> dict[str, float]:
    if allocation.plan.euler_errors is None:
        return {}
    mean, largest = allocation.plan.euler_errors()
    require_small("The Euler equation is missed on average", mean, EULER_LIMIT, "Try more grid points.")
    return {"euler_mean": mean, "euler_largest": largest}


def _require_spending(markets: Markets, allocation: Allocation) -> None:
    shares = allocation.totals["spending"] / allocation.totals["output"]
    if shares.min() < -1e-9:
        raise SolutionError(
            f"The budget needs negative public consumption, {shares.min():.1%} of output in "
            f"{markets.demography.years[shares.argmin()]}. Raise taxes, lower the debt, or choose another balanced_by."
        )
