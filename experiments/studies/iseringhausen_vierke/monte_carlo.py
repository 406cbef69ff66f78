"""The Monte Carlo experiment of appendix B, on synthetic panels.

Without shared coefficients the countries' posteriors are independent. Each simulated country is therefore estimated
once, and a replication's countries are cut into disjoint panels of every size.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from olg.projections.sampling.chains import in_parallel, random_stream
from olg.projections.volatility import (
    GrowthPanel,
    VolatilityPriors,
    VolatilitySampler,
    VolatilitySpecification,
    estimate_volatility,
)
from olg.types import Array, Progress, silent

SEED = 2018
SLOPES = {"spurious": (0.0, 1.0), "cointegration": (1.0, 0.0), "omitted": (1.0, 1.0)}
"""Of the observed and the omitted random walk."""
READINGS = {"printed": (1.0, 10.0), "inferred": (0.5, 10**0.5)}
"""Log standard deviation over h, and the standard deviation of the slope's prior.

The paper prints exp(h) as the standard deviation and 10 as the prior's. Its tables fit both being variances.
"""
STEP_SD, SLOPE_SD = 0.1, 0.25
PANEL_SIZES = (1, 5, 10, 25)
USUAL_COUNTRIES, LONGEST_USUAL = 10, 250
LARGE_EVERY = 10
"""One replication in this many also covers the costly cells, with 25 countries or 500 years."""
PAPER_SAMPLER = VolatilitySampler(chains=1, sweeps=3000, burn_in=1000, thinning=2)
CELL = ["reading", "table", "slopes", "scenario", "countries", "years"]


@dataclass(frozen=True)
class Design:
    """In table A-3 all countries share the omitted walk. Cointegration has none, and is run for table A-2 only."""

    reading: str
    table: str
    slopes: str
    scenario: str
    years: int


DESIGNS = tuple(
    Design(*fields)
    for fields in itertools.product(
        READINGS, ("A-2", "A-3"), ("homogeneous", "heterogeneous"), SLOPES, (50, 100, 250, 500)
    )
    if (fields[1], fields[3]) != ("A-3", "cointegration")
)


def simulate(design: Design, countries: int, rng: Generator) -> tuple[Array, Array, Array]:
    """Equations (A-25) to (A-28): the series and the observed covariate, [country, year], and its true slopes."""
    observed, omitted = (
        READINGS[design.reading][0] * STEP_SD * rng.standard_normal((2, countries, design.years)).cumsum(axis=2)
    )
    if design.table == "A-3":
        omitted = omitted[:1]
    spread = SLOPE_SD if design.slopes == "heterogeneous" else 0.0
    slopes = np.array(SLOPES[design.scenario]) * rng.normal(1.0, spread, (countries, 2))
    volatility = np.exp(slopes[:, :1] * observed + slopes[:, 1:] * omitted)
    return volatility * rng.standard_normal(observed.shape), observed, slopes[:, 0]


def run_monte_carlo(
    replications: int,
    sampler: VolatilitySampler = PAPER_SAMPLER,
    designs: Sequence[Design] = DESIGNS,
    progress: Progress = silent,
) -> pd.DataFrame:
    """A row for each cell of the tables that has at least two panels."""
    rows = []
    for position, design in enumerate(designs, 1):
        progress(f"Monte Carlo: design {position} of {len(designs)}")
        large = range(LARGE_EVERY, replications + 1, LARGE_EVERY)
        numbers = range(1, replications + 1) if design.years <= LONGEST_USUAL else large
        jobs = [(design, number, sampler) for number in numbers]
        panels = pd.DataFrame(
            [panel for found in in_parallel(lambda job: list(_replicate(*job)), jobs) for panel in found],
            columns=["replication", "countries", "estimate", "truth", "missed", "inclusion"],
        )
        for countries, cell in panels.groupby("countries"):
            if len(cell) > 1:
                rows.append({**vars(design), "countries": countries, **_statistics(cell)})
    table = pd.DataFrame(rows)
    return table[[*CELL, *table.columns.drop(CELL)]]


def _replicate(design: Design, number: int, sampler: VolatilitySampler) -> Iterator[tuple[Any, ...]]:
    rng = random_stream(SEED, *vars(design).values(), number)
    count = USUAL_COUNTRIES if number % LARGE_EVERY else PANEL_SIZES[-1]
    scale, slope_sd = READINGS[design.reading]
    series, covariates, truth = simulate(design, count, rng)
    draws, inclusion = np.empty((count, sampler.chains * sampler.kept)), np.empty(count)
    for i in range(count):
        panel = GrowthPanel(
            countries=("synthetic",),
            covariate_names=("observed",),
            starts=np.array([0, design.years]),
            years=np.arange(design.years),
            growth=series[i] / 100,  # The priors are those of growth in per cent.
            covariates=covariates[i, :, None],
        )
        posterior = estimate_volatility(
            panel,
            VolatilitySpecification(crisis_years=()),
            VolatilityPriors(slope_mean=truth[i], slope_sd=slope_sd, intercept_sd=scale, integrated_sd=scale),
            sampler.replace(seed=int(rng.integers(2**62))),
            shocks_only=True,
        )
        draws[i], inclusion[i] = posterior.slopes[:, 0, 0], posterior.included.mean()
    for size in PANEL_SIZES:
        for first in range(0, count - size + 1, size):
            chosen = slice(first, first + size)
            mean_group, true = draws[chosen].mean(axis=0), truth[chosen].mean()
            low, high = np.quantile(mean_group, [0.025, 0.975])
            yield number, size, mean_group.mean(), true, not low <= true <= high, inclusion[chosen].mean()


def _statistics(cell: pd.DataFrame) -> dict[str, float]:
    """As in the paper's tables, errors are measured from the mean of a panel's own true slopes."""
    errors = cell["estimate"] - cell["truth"]
    return {
        "panels": len(cell),
        "bias": errors.mean(),
        "sd": cell["estimate"].std(),
        "rmse": np.sqrt((errors**2).mean()),
        "error_rate": cell["missed"].mean(),
        "inclusion": cell["inclusion"].mean(),
        "inclusion_error": cell.groupby("replication")["inclusion"].mean().sem(),
    }
