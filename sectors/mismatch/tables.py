"""The tables by sector."""

import numpy as np
import pandas as pd

from olg.types import Array, BoolArray
from sectors.mismatch.planner import Markets


def allocation_table(
    markets: Markets, planned: Array, usable: BoolArray, periods: np.ndarray, sectors: np.ndarray
) -> pd.DataFrame:
    period, sector = np.nonzero(usable)
    counts = {"vacancies": markets.vacancies, "searchers": markets.searchers, "planned_searchers": planned}
    labels = {"period": pd.Index(periods).take(period), "sector": pd.Index(sectors).take(sector)}
    return pd.DataFrame(labels | {name: grid[usable] for name, grid in counts.items()})


def sector_table(markets: Markets, planned: Array, usable: BoolArray, sectors: np.ndarray) -> pd.DataFrame:
    """Means over the periods in which a sector is measured."""

    def mean(grid: Array, cells: BoolArray = usable) -> Array:
        return _ratio(grid.sum(axis=0, where=cells), cells.sum(axis=0))

    def relative(grid: Array) -> Array:
        return mean(grid / grid.mean(axis=1, where=usable, keepdims=True))

    searchers, vacancies = markets.searchers, markets.vacancies
    overall = vacancies.sum(axis=1, keepdims=True) / searchers.sum(axis=1, keepdims=True)
    table = {
        "sector": sectors,
        "periods": usable.sum(axis=0),
        "vacancies": mean(vacancies),
        "searchers": mean(searchers),
        "planned_searchers": mean(planned),
        "change": _ratio(mean(planned), mean(searchers)) - 1,
        "relative_tightness": mean(_ratio(vacancies, searchers) / overall, searchers > 0),
        "relative_efficiency": mean(markets.efficiency),
        "relative_productivity": relative(markets.productivity),
        "relative_loss_rate": relative(markets.loss_rate),
    }
    return pd.DataFrame(table)[usable.any(axis=0)].reset_index(drop=True)


def _ratio(above: np.ndarray, below: np.ndarray) -> Array:
    return np.divide(above, below, out=np.full(above.shape, np.nan), where=below > 0)
