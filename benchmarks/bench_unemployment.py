"""Life-cycle unemployment insurance."""

import sys
from collections.abc import Iterator

from benchmarks.measuring import Measurement, command, process, seconds
from lifecycle.job_search import Grid, JobSearchEconomy, Workers

OPTIMISE = """
from experiments.studies.heiler_ui.exercises import own_optima
from lifecycle.job_search import JobSearchEconomy
from olg.types import silent
own_optima(JobSearchEconomy(), silent)
"""


def measure() -> Iterator[Measurement]:
    name = "Unemployment insurance"
    yield Measurement(f"{name}: baseline with balanced budgets", seconds(JobSearchEconomy().solve), "s", at_most=0.5)
    general = JobSearchEconomy(workers=Workers(risk_aversion=3, leisure_curvature=3))
    yield Measurement(f"{name}: the same with curvatures of 3", seconds(general.solve, 3), "s")

    time, memory = process(sys.executable, "-c", OPTIMISE)
    yield Measurement(f"{name}: all five optimisations", time, "s", at_most=180)
    yield Measurement(f"{name}: all five optimisations, peak memory", memory, "MB", at_most=1000)

    run = "olg run unemployment-insurance"
    yield Measurement(f"`{run}`", command(*run.split()[1:])[0], "s")
    time, memory = command(*run.split()[1:], "--set", f"grid.asset_points={10 * Grid().asset_points}")
    yield Measurement(f"`{run}`, ten times the asset grid", time, "s")
    yield Measurement(f"`{run}`, ten times the asset grid, peak memory", memory, "MB")
