"""Utility and welfare gains as tables."""

import pandas as pd

from olg.economy.general import Utility


def utility_table(utility: Utility) -> pd.DataFrame:
    columns = {"cohort": utility.cohorts, "discounted_years": utility.years}
    for name, table in (("scaling", utility.scaling), ("other", utility.other)):
        columns |= {f"{name}_type_{kind}": column for kind, column in enumerate(table.T, 1)}
    return pd.DataFrame(columns)


def utility_from(table: pd.DataFrame, exponent: float, shares: tuple[float, ...]) -> Utility:
    scaling, other = (
        table[[f"{name}_type_{kind + 1}" for kind in range(len(shares))]].to_numpy(float)
        for name in ("scaling", "other")
    )
    cohorts, years = table["cohort"].to_numpy(), table["discounted_years"].to_numpy(float)
    return Utility(cohorts=cohorts, scaling=scaling, other=other, years=years, exponent=exponent, shares=shares)


def gain_table(utility: Utility, base: Utility) -> pd.DataFrame:
    by_type, expected = utility.gain_over(base)
    types = {f"gain_type_{kind}": column for kind, column in enumerate(by_type.T, 1)}
    return pd.DataFrame({"cohort": utility.cohorts, "gain": expected, **types})
