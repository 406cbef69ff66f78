"""The tables of a regional projection. Those named `summary` are for reading, and in per cent."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from olg.projections.regions import FederalProjection, average_growth

Groups = Mapping[str, Sequence[str]]
HEADINGS = {
    "output": "Output",
    "capital": "Capital",
    "hours": "Hours",
    "tfp": "TFP",
    "working_age_population": "Working-age population",
    "output_per_hour": "Output per hour",
    "output_per_head": "Output per head",
}


def by_area_and_year(areas: pd.DataFrame, groups: Groups, last_data_year: int) -> pd.DataFrame:
    """Columns (variable, area) as one long table, without the years before an area's accounts start."""
    names, variables = areas["output"].columns, areas.columns.unique("variable")
    index = pd.MultiIndex.from_product([names, areas.index], names=["area", "year"])
    table = pd.DataFrame({name: areas[name][names].to_numpy().T.ravel() for name in variables}, index).reset_index()
    table.insert(1, "kind", _kinds(table["area"], groups))
    table.insert(3, "period", np.where(table["year"] > last_data_year, "projection", "history"))
    return table.dropna(subset="output").reset_index(drop=True)


def national_path(projection: FederalProjection, long: pd.DataFrame) -> pd.DataFrame:
    """The nation's rows, with its rates and the contributions to log growth."""
    path = long[long["kind"] == "nation"].drop(columns=["area", "kind", *long.filter(like="relative_")])
    path = path.join(projection.nation.table[["investment_share", "depreciation_rate"]], on="year")
    growth = np.log(path[["output", "tfp", "capital", "hours"]]).diff()
    return path.assign(
        log_output_growth=growth["output"],
        tfp_contribution=growth["tfp"],
        capital_contribution=projection.capital_share * growth["capital"],
        hours_contribution=(1 - projection.capital_share) * growth["hours"],
    )


def growth_table(areas: pd.DataFrame, groups: Groups, periods: Sequence[tuple[int, int]]) -> pd.DataFrame:
    """Average annual growth in each period, as in the paper's tables."""
    parts = {period: average_growth(areas, *period) for period in dict.fromkeys(periods)}
    table = pd.concat(parts, names=["first_year", "last_year", "area"]).rename_axis(columns=None).reset_index()
    table.insert(3, "kind", _kinds(table["area"], groups))
    return table.dropna(subset="output")


def summary(areas: pd.DataFrame, first_year: int, last_year: int) -> pd.DataFrame:
    table = 100 * average_growth(areas, first_year, last_year)[list(HEADINGS)].rename(columns=HEADINGS)
    for year in (first_year, last_year):
        table[f"Level in {year}"] = (100 * areas["relative_output_per_hour"].loc[year]).round(1)
    return table.round(2).rename_axis(index="Area", columns=None).reset_index()


def outturn_summary(projected: pd.DataFrame, observed: pd.DataFrame, first_year: int, last_year: int) -> pd.DataFrame:
    growth = {"projected": projected, "outturn": observed}
    growth = {kind: average_growth(areas, first_year, last_year) for kind, areas in growth.items()}
    columns = {
        f"{HEADINGS[variable]}, {kind}": table[variable]
        for variable in ("output", "hours", "output_per_hour")
        for kind, table in growth.items()
    }
    return (100 * pd.DataFrame(columns)).round(2).rename_axis("Area").reset_index()


def sensitivity_summary(table: pd.DataFrame, first_year: int, last_year: int) -> pd.DataFrame:
    output = table.pivot(index="year", columns="variant", values="output")[table["variant"].unique()]
    first, last = output.loc[first_year], output.loc[last_year]
    columns = {
        f"Growth {first_year}-{last_year}, % a year": (last / first) ** (1 / (last_year - first_year)) - 1,
        f"Level in {last_year}, % above the baseline": last / last.iloc[0] - 1,
    }
    return (100 * pd.DataFrame(columns)).round(2).rename_axis("Variant").reset_index()


def estimates(projection: FederalProjection, with_regions: bool) -> pd.DataFrame:
    rows = [("employment_rate", "limit", projection.nation.employment_limit, np.nan, "set")]
    for name, trend in projection.nation.equations.items():
        years = f"{trend.observed.index[0]}-{trend.observed.index[-1]}"
        for parameter, value in {**trend.parameters, **trend.error_terms}.items():
            rows.append((name, parameter, value, np.nan, years + (", at its bound" * (parameter in trend.at_bound))))
    if "tfp" not in projection.nation.equations:
        rows.append(("tfp", "drift", projection.nation.tfp_drift, np.nan, ""))
    for name, fit in projection.convergence.items() if with_regions else ():
        origin = "set" if np.isnan(fit.standard_error) else "pooled"
        rows.append((f"{name}_convergence", "speed", fit.speed, fit.standard_error, origin))
        rows += [(f"{name}_convergence", "ma", fit.ma, np.nan, "pooled")] * (name != "hours")
    return pd.DataFrame(rows, columns=["equation", "parameter", "value", "standard_error", "note"])


def _kinds(areas: pd.Series, groups: Groups) -> np.ndarray:
    """The first area is the nation."""
    return np.select([areas == areas.iloc[0], areas.isin(list(groups))], ["nation", "group"], "region")
