import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def synthetic():
    """Make a synthetic table whose log volatility has the slope 3 on age, -1 on spending, and 1 in 2009."""

    def make(countries=3, years=40, seed=0):
        rng = np.random.default_rng(seed)
        tables = []
        for i in range(countries):
            year = np.arange(2015 - years + i, 2015)
            age, spending = 0.4 + 0.1 * np.sin(year / 5 + i), 0.2 + rng.normal(0, 0.2, len(year))
            volatility = 0.005 * np.exp(3 * age - spending + (year == 2009))
            cycle = [0.0, 0.0]
            for shock in rng.normal(0, volatility):
                cycle.append(0.6 * cycle[-1] - 0.2 * cycle[-2] + shock)
            trend = 0.03 + rng.normal(0, 0.003, len(year)).cumsum()
            columns = {"growth": trend + cycle[2:], "age": age, "spending": spending, "true": volatility}
            tables.append(pd.DataFrame({"country": f"Synthetic {i}", "year": year, **columns, "true_trend": trend}))
        return pd.concat(tables, ignore_index=True)

    return make
