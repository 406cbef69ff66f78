"""The paper's table 3: the national projection under other assumptions."""

import pandas as pd

from olg.errors import SolutionError
from olg.projections.regions.accounting import factor_productivity
from olg.projections.regions.nation import NationalModel, project_nation
from olg.projections.regions.projection import FederalProjection

STEP = 0.05
_UNAFFECTED = ("hours_per_worker", "investment_share", "depreciation_rate")


def sensitivity_runs(baseline: FederalProjection, model: NationalModel) -> tuple[pd.DataFrame, list[str]]:
    """Output, hours and TFP by `variant` and `year`, and a note on each variant that cannot be run."""
    path, end = baseline.nation, baseline.last_data_year
    fitted = {name: equation for name, equation in path.equations.items() if name in _UNAFFECTED}
    highest = path.equations["employment_rate"].observed.max()
    limits, shares = (
        [round(x + step, 10) for step in (-STEP, STEP)] for x in (path.employment_limit, model.capital_share)
    )
    other = "linear" if model.tfp == "random-walk" else "random-walk"
    changes: dict[str, dict[str, object]] = {
        **{f"Employment limit {limit:g}": {"employment_limit": limit} for limit in limits if limit > highest},
        **{f"Capital share {share:g}": {"capital_share": share} for share in shares if share > 0},
        f"TFP {other}": {"tfp": other},
    }
    notes = (
        [f"The employment limit {limits[0]:g} is not run, as the rate has passed it."] if limits[0] <= highest else []
    )
    runs = {"Baseline": (path.table, model.capital_share)}
    for name, change in changes.items():
        variant = model.model_copy(update=change)  # One step may leave the range that scenarios allow.
        try:
            runs[name] = (
                project_nation(path.table, variant, end, path.table.index[-1], fitted).table,
                variant.capital_share,
            )
        except SolutionError as error:
            notes.append(f'The sensitivity run "{name}" is left out. {error}')
    parts = {
        name: table[["output", "hours"]].assign(tfp=factor_productivity(table, share)).dropna()
        for name, (table, share) in runs.items()
    }
    return pd.concat(parts, names=["variant", "year"]).reset_index(), notes
