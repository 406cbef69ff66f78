"""Mismatch and scarcity on large synthetic panels."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, command, seconds
from experiments import run
from sectors.mismatch import measure_mismatch, synthetic_panel
from sectors.scarcity import ageing_regression, scarcity_index, synthetic_tables


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _mismatch(Path(folder, "synthetic.csv"))
        yield from _scarcity(Path(folder))


def _mismatch(file: Path) -> Iterator[Measurement]:
    for sectors, target in ((400, 1), (4000, None)):
        name, panel = f"Mismatch: {sectors} sectors by 480 months", synthetic_panel(sectors, 480)
        yield Measurement(name, seconds(partial(measure_mismatch, panel), 3), "s", at_most=target)
        panel.to_csv(file, index=False, float_format="%.6g")
        if target:
            time = seconds(partial(run, "mismatch", {"data.file": file}), 3)
            yield Measurement(f"{name}, reading the file included", time, "s", at_most=target)
        time, memory = command("run", "mismatch", "--set", f"data.file={file}")
        yield Measurement(f"{name}, `olg run` with the report", time, "s")
        yield Measurement(f"{name}, `olg run`, peak memory", memory, "MB")


def _scarcity(folder: Path) -> Iterator[Measurement]:
    from statsmodels.formula.api import ols

    cells = synthetic_tables(40, 120)["cells"]
    index = scarcity_index(cells)
    ours = seconds(lambda: ageing_regression(index, cells, lag=0, standard_errors="classical"), 3)
    data = cells.assign(scarcity=index["scarcity"])
    dummies = seconds(lambda: ols("scarcity ~ ageing + C(region) + C(occupation)", data).fit(), 1, warm_up=False)
    yield Measurement(
        "Scarcity: statsmodels with dummies over regression (2.2), 96,000 cells", dummies / ours, "times", at_least=1
    )

    for regions in (40, 400):
        settings = []
        for section, table in zip(
            ("data", "employment", "outcomes"), synthetic_tables(regions, 120).values(), strict=True
        ):
            table.to_csv(folder / f"{section}.csv", index=False, float_format="%.6g")
            settings += ["--set", f"{section}.file={folder / section}.csv"]
        name = f"Scarcity: {regions} regions by 120 occupations by 20 years, `olg run`"
        time, memory = command("run", "scarcity", *settings)
        yield Measurement(f"{name} with the report", time, "s")
        yield Measurement(f"{name}, peak memory", memory, "MB")
