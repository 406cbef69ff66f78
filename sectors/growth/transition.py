"""The perfect-foresight transition on an actual population (Heiler 2026, definition 10).

The paths that the solver moves are, in this order: the rental rate, the pension factor, each sector's wage and
each sector's new patents, all in logs. They cover all years but the last, which has the final steady state's.
"""

import numpy as np
from numpy.typing import ArrayLike

from olg.compiled import kernel
from olg.demography import Demography
from olg.equilibrium import solve_transition
from olg.equilibrium.checks import require_small
from olg.equilibrium.lags import inverse_by_lags
from olg.equilibrium.problem import Values
from olg.errors import InputError, SolutionError
from olg.types import Array, Progress, labelled, silent
from sectors.growth.balanced_growth import BalancedGrowth, adults_in, lowest_interest_rate, solve_balanced_growth
from sectors.growth.economy import SectorEconomy
from sectors.growth.markets import Allocation, Markets, Prices
from sectors.growth.outcomes import (
    SectorPath,
    check_goods_market,
    describe,
    goods_market_gap,
    require_affordable_research,
)
from sectors.growth.sequence import factors_by_year, fit_growth_rate

MOST_SECTORS_IN_TRANSITION = 30
HORIZON_LIMIT = 1e-4
TOLERANCE = 1e-10
RARE_SWITCHING = 0.01


def solve_sector_transition(
    economy: SectorEconomy, demography: Demography, *, licence_cost_factor: ArrayLike = 1.0, progress: Progress = silent
) -> SectorPath:
    """The path over all years of the demography but its last, by which the economy must have settled.

    The first year inherits human capital, savings and technology from the steady state that has its dependency ratio.
    Pensions are funded whatever the economy's closure, as (I1) would forbid all net investment. Migrants bring the
    sector, human capital and savings of residents of their age.

    Args:
        licence_cost_factor: Multiplies licence costs; a number, or one for each year of the demography.
    """
    names = economy.production.sectors
    if len(names) > MOST_SECTORS_IN_TRANSITION:
        raise InputError(f"A transition can have at most {MOST_SECTORS_IN_TRANSITION} sectors, not {len(names)}.")
    if len(demography.years) < 3:
        raise InputError("A transition needs a demography of three or more years.")
    if economy.last_age == demography.last_age and demography.survival[:, -1].any():
        raise InputError(f"Age {economy.last_age} includes all older people; a transition needs a lower last_age.")
    economy = economy.replace(pension=economy.pension.replace(closure="funded"))
    factors = factors_by_year(licence_cost_factor, len(demography.years))
    adults, years = adults_in(economy, demography), demography.years[:-1]

    def steady_state(year: int, factor: float) -> BalancedGrowth:
        growth_rate = fit_growth_rate(economy, demography, year)
        return solve_balanced_growth(economy, demography, year, growth_rate, licence_cost_factor=factor)

    progress("Steady states")
    initial, final = steady_state(demography.first_year, factors[0]), steady_state(demography.last_year, factors[-1])
    markets = Markets(economy, adults, factors[:, None] * economy.licence_cost, start=initial._allocation)
    path = _Path(markets, initial, final)
    progress("Jacobian")
    reach = min(3 * len(adults.ages), len(years)) // 2
    jacobian = inverse_by_lags(path.residuals, path.steady, len(years) - 1 - reach, reach)
    try:
        solution = solve_transition(
            path.residuals,
            path.steady,
            jacobian=jacobian,
            tolerance=TOLERANCE,
            years=years,
            progress=labelled(progress, "Path"),
        )
    except SolutionError as error:
        raise SolutionError(f"{error}{_cycle_advice(final)}") from None

    allocation = path.allocate(solution.values)
    series, by_sector = _describe(markets, allocation)
    gap = goods_market_gap(markets, series, by_sector) - series["migrants_wealth"]
    series, by_sector = ({name: value[:-1] for name, value in table.items()} for table in (series, by_sector))
    require_affordable_research(by_sector, names, years)
    distance = max(
        abs(series["interest_rate"][-1] - final.values["interest_rate"]),
        *(np.abs(by_sector[name][-1] / final.by_sector[name] - 1).max() for name in ("wage", "technology", "labour")),
        abs(series["capital_per_capita"][-1] / final.values["capital_per_capita"] - 1),
    )
    advice = "The economy has not settled; use a longer horizon, with a population that is stable well before its end."
    advice += _cycle_advice(final)
    checks = {
        "residual": solution.residual,
        "goods_market": check_goods_market(gap[:-1], years),
        "horizon": require_small("The path misses the final steady state", distance, HORIZON_LIMIT, advice, years[-1:]),
    }
    return SectorPath(years=years, series=series, by_sector=by_sector, checks=checks, evaluations=solution.evaluations)


class _Path:
    """The equilibrium conditions between two steady states."""

    def __init__(self, markets: Markets, initial: BalancedGrowth, final: BalancedGrowth) -> None:
        self._markets, self._technology = markets, initial.by_sector["technology"]
        self._floor = lowest_interest_rate(markets.economy)
        prices = final._allocation.prices
        levels = np.concatenate(
            [prices.interest_rate - self._floor, prices.pension_factor, *prices.wages, *prices.patents]
        )
        self._last = np.log(levels)
        self.steady = {f"path {row}": np.full(len(markets.people) - 1, level) for row, level in enumerate(self._last)}

    def allocate(self, paths: Values) -> Allocation:
        levels = np.exp(np.column_stack([np.array(list(paths.values())), self._last]))
        wages, patents = (np.ascontiguousarray(block.T) for block in np.split(levels[2:], 2))
        technology = _accumulate(self._technology, patents, 1 - self._markets.economy.technology.patent_depreciation)
        return self._markets.allocate(Prices(levels[0] + self._floor, levels[1], wages, technology, patents))

    def residuals(self, paths: Values) -> dict[str, Array]:
        allocation, economy = self.allocate(paths), self._markets.economy
        prices, gaps = allocation.prices, {name: gap[:-1] for name, gap in allocation.gaps().items()}
        labour = gaps.pop("labour market")
        euler = economy.technology.euler_gap(
            prices.technology, prices.patents, allocation.marginal_profit, prices.interest_rate
        )
        for label, block in (("labour market", labour), ("return on patents", euler)):
            gaps |= {f"{label} ({name})": gap for name, gap in zip(economy.production.sectors, block.T, strict=True)}
        return gaps


def _cycle_advice(final: BalancedGrowth) -> str:
    switching = (final.by_age["switching_rate"] * final.by_age["employment_share"]).sum(axis=1).mean()
    if switching > RARE_SWITCHING or len(final.by_sector["wage"]) == 1:
        return ""
    return (
        f" Only {switching:.2%} of workers switch in a year, so cohorts crowd into one sector after another, in cycles "
        "that may never die out. Try a higher workers.switching_transfer or a lower workers.frechet_shape."
    )


def _describe(markets: Markets, allocation: Allocation) -> tuple[dict[str, Array], dict[str, Array]]:
    """The series, with investment by (2.41). The last year has no next, and its entries are dropped later."""
    demography, balances = markets.demography, allocation.accounts.balances
    assert balances is not None
    people = demography.total()
    growth = _next(people) / people - 1
    series, by_sector = describe(markets, allocation, growth)
    # No market clears in the last year, so what is carried into it is what the fund holds.
    held = allocation.accounts.capital[-1] / (by_sector["machines"] + by_sector["structures"])[-1].sum()
    for stock, flow in (("machines", "machine_investment"), ("structures", "structure_investment")):
        by_sector[stock][-1] *= held
        by_sector[flow] = by_sector[flow] + (1 + growth[:, None]) * (_next(by_sector[stock]) - by_sector[stock])
    inflow = _next((demography.migration * balances).sum(axis=1)) / (people * allocation.output)
    return {"population_growth": growth, **series, "migrants_wealth": inflow}, by_sector


def _next(values: Array) -> Array:
    return np.concatenate([values[1:], values[-1:]])


@kernel
def _accumulate(first: Array, patents: Array, kept: float) -> Array:
    """technology[t + 1] = kept technology[t] + patents[t], by year and sector."""
    technology = np.empty_like(patents)
    for j in range(patents.shape[1]):
        level = first[j]
        for t in range(len(patents)):
            technology[t, j] = level
            level = kept * level + patents[t, j]
    return technology
