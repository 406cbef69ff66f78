"""Compare stored mismatch runs."""

from collections.abc import Mapping

import pandas as pd

from experiments.comparing import stacked
from experiments.model import Comparison
from experiments.models.mismatch.figures import GAIN, MEASURES, MOVED, time_line, time_panel
from experiments.panels.example import marked_runs
from experiments.reporting.figures import Figure
from experiments.result import Result


def compare(runs: Mapping[str, Result]) -> Comparison:
    runs = marked_runs(runs)
    (base_name, base), *others = runs.items()
    warnings = [
        f"{name} has other sectors than {base_name}. Levels of mismatch depend on how sectors are drawn, so compare "
        "only their movements over time."
        for name, run in others
        if set(run.tables["sectors"]["sector"]) != set(base.tables["sectors"]["sector"])
    ]
    paths = {name: run.tables["mismatch"] for name, run in runs.items()}
    tables = {"paths": stacked(runs, "mismatch"), "decomposition": stacked(runs, "decomposition")}
    shared = set.intersection(*(set(path["time"]) for path in paths.values()))
    if any(len(path) != len(shared) for path in paths.values()):
        warnings.append(f"The key figures are means over different periods; the runs have {len(shared)} in common.")
        if shared:
            columns = [*MEASURES, "share_moved"]
            means = {name: path.loc[path["time"].isin(shared), columns].mean() for name, path in paths.items()}
            tables["common_periods"] = pd.DataFrame(means).T.rename_axis("run").reset_index()

    series = {column: (title, GAIN) for column, title in MEASURES.items()} | {"share_moved": ("Searchers moved", MOVED)}
    panels = [
        time_panel(title, unit, [time_line(name, path, column) for name, path in paths.items()])
        for column, (title, unit) in series.items()
    ]
    figure = Figure("mismatch", "Mismatch over time", panels)
    return Comparison(tables=tables, figures=(figure,), warnings=tuple(warnings))
