"""A solved economy as series by year, and the checks that no solver imposes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from olg.equilibrium.checks import require_small
from olg.errors import SolutionError
from olg.types import Array, IntArray
from sectors.growth.markets import Allocation, Markets

ACCOUNTING_LIMIT = 1e-8
ACCOUNTING_ADVICE = "Rounding errors are too large at these parameters; move them closer to the defaults."


@dataclass(frozen=True, eq=False, kw_only=True)
class SectorPath:
    """Checked equilibria by year. Amounts are per head; docs/sectors.md defines the series.

    Attributes:
        series: [year] by name.
        by_sector: [year, sector] by name.
        checks: The largest error of each accuracy check.
        evaluations: How often the workers' problem was solved for the solver.
    """

    years: IntArray
    series: dict[str, Array]
    by_sector: dict[str, Array]
    checks: dict[str, float]
    evaluations: int


def describe(markets: Markets, allocation: Allocation, growth: Array) -> tuple[dict[str, Array], dict[str, Array]]:
    """Aggregate and sector series. Investment is what keeps stocks per head constant while people grow by `growth`."""
    economy, prices, demands = markets.economy, allocation.prices, allocation.demands
    production, output = economy.production, allocation.output[:, None]
    machines, structures, licences = output * demands.machines, output * demands.structures, output * demands.licences
    workers = (markets.workers[:, :, None] * allocation.careers.shares).sum(axis=1)
    earnings, sales = prices.wages * allocation.labour, output * demands.prices * demands.goods
    research = economy.technology.research(prices.technology, prices.patents)
    profit = (markets.licence_price - markets.licence_cost) * licences
    by_sector = {
        "wage": prices.wages,
        "technology": prices.technology,
        "price": demands.prices,
        "sales": sales,
        "workers": workers,
        "employment_share": workers / workers.sum(axis=1, keepdims=True),
        "labour": allocation.labour,
        "machines": machines,
        "structures": structures,
        "licences": licences,
        "labour_share": earnings / sales,
        "profit": profit,
        "machine_investment": (production.machine_depreciation + growth[:, None]) * machines,
        "structure_investment": (production.structure_depreciation + growth[:, None]) * structures,
        "patent_investment": research,
    }
    net_earnings = (1 - economy.pension.contribution_rate) * earnings
    series = {
        "interest_rate": prices.interest_rate,
        "labour_share": earnings.sum(axis=1) / allocation.output,
        "wage": earnings.sum(axis=1) / allocation.labour.sum(axis=1),
        "pension_factor": prices.pension_factor,
        "output_per_capita": allocation.output,
        "capital_per_capita": allocation.accounts.capital,
        "capital_output_ratio": allocation.accounts.capital / allocation.output,
        "consumption_per_capita": (net_earnings + profit - research).sum(axis=1) + allocation.accounts.payouts,
        "research_share": research.sum(axis=1) / allocation.output,
        "dependency_ratio": markets.people[:, markets.workers.shape[1] :].sum(axis=1) / workers.sum(axis=1),
        "welfare": allocation.careers.welfare,
    }
    return series, by_sector


def goods_market_gap(markets: Markets, series: dict[str, Array], by_sector: dict[str, Array]) -> Array:
    """Spending over output less one, by year. Output comes from the production function, which no solver uses."""
    inputs = (by_sector[name] for name in ("labour", "machines", "structures", "licences", "technology"))
    investment = by_sector["machine_investment"] + by_sector["structure_investment"] + by_sector["patent_investment"]
    firms = (investment + markets.licence_cost * by_sector["licences"]).sum(axis=1)
    return (series["consumption_per_capita"] + firms) / markets.producers.output(*inputs) - 1


def check_goods_market(gap: Array, years: IntArray | None = None) -> float:
    return require_small("The goods market fails to clear", gap, ACCOUNTING_LIMIT, ACCOUNTING_ADVICE, years)


def require_affordable_research(
    by_sector: dict[str, Array], names: Sequence[str], years: IntArray | None = None
) -> None:
    """Monopolists cannot borrow, and their first-order conditions hold only while that does not bind."""
    ratio = by_sector["patent_investment"] / by_sector["profit"]
    if ratio.max() > 1:
        year, sector = np.unravel_index(np.argmax(ratio), ratio.shape)
        when = "" if years is None else f" in {years[year]}"
        raise SolutionError(
            f"The monopolist of {names[int(sector)]} would spend {ratio.max():.3g} times its profit on research{when}, "
            "but cannot borrow. Try a higher technology.patent_convexity, or a lower pension.contribution_rate."
        )
