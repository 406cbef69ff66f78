"""The panel stochastic-volatility sampler, on synthetic panels with six covariates and one chain."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Measurement, command, process, seconds
from olg.projections.volatility import VolatilitySampler, VolatilitySpecification, estimate_volatility, growth_panel

COUNTRIES, YEARS = 22, 54
_LARGE = f"from benchmarks.bench_volatility import _estimation; _estimation({10 * COUNTRIES}, {YEARS})()"


def _estimation(countries: int, years: int, slopes: str = "mean-group") -> Callable[[], object]:
    rng = np.random.default_rng(0)
    covariates = 0.3 + 0.01 * rng.standard_normal((6, countries, years)).cumsum(axis=2)
    table = pd.DataFrame({f"covariate_{k}": values.ravel() for k, values in enumerate(covariates)})
    names = list(table)
    table["country"] = np.repeat(np.arange(countries), years)
    table["year"] = np.tile(np.arange(2015 - years, 2015), countries)
    table["growth"] = rng.normal(0.025, 0.01 * np.exp(2 * table[names[0]]))
    panel, sampler = growth_panel(table, names), VolatilitySampler(chains=1, sweeps=10_000)
    return lambda: estimate_volatility(panel, VolatilitySpecification(slopes=slopes), sampler=sampler)


def measure() -> Iterator[Measurement]:
    name = "Volatility: 10,000 sweeps of 22 countries by 54 years"
    usual = seconds(_estimation(COUNTRIES, YEARS), 3)
    yield Measurement(name, usual, "s", at_most=5)
    yield Measurement(f"{name}, pooled", seconds(_estimation(COUNTRIES, YEARS, "pooled"), 1), "s", at_most=5)
    for label, size in (("countries", (10 * COUNTRIES, YEARS)), ("years", (COUNTRIES, 10 * YEARS))):
        ratio = seconds(_estimation(*size), 1, warm_up=False) / usual
        yield Measurement(f"Volatility: ten times the {label} over the usual panel", ratio, "times", at_most=12)
    _, memory = process(sys.executable, "-c", _LARGE, environment={"PYTHONPATH": str(Path(__file__).parents[1])})
    yield Measurement("Volatility: ten times the countries, peak memory", memory, "MB")

    time, memory = command("run", "volatility-oecd")
    yield Measurement("`olg run volatility-oecd`", time, "s")
    yield Measurement("`olg run volatility-oecd`, peak memory", memory, "MB")
