"""The trend-cycle filter and the projection of potential output."""

import statistics
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import Measurement, command, seconds
from olg.demography import un_demography
from olg.projections.potential.synthetic import synthetic_economy
from olg.projections.sampling import SamplerSettings
from olg.projections.trend_cycle import filter_series, shipped_priors

VARIANTS = {
    "tfp": "random-walk drift",
    "participation_20_59": "bounded, AR(1) drift with intercept",
    "unemployment_rate": "bounded, time-varying AR cycle",
    "schooling": "no cycle",
}
PAPER_DRAWS = ("sampler.sweeps=90000", "sampler.burn_in=2500", "sampler.thinning=7", "sampler.chains=4")


def measure() -> Iterator[Measurement]:
    speeds = {name: _sweeps_per_second(name, 55) for name in VARIANTS}
    for name, words in VARIANTS.items():
        yield Measurement(f"Filter, 55 years, one core: {words}", speeds[name], "sweeps/s", at_least=50_000)
    yield Measurement("Filter: time at ten times the years", speeds["tfp"] / _sweeps_per_second("tfp", 550), "times")
    ratio = speeds["tfp"] * _seconds_per_statsmodels_draw(55)
    yield Measurement("Filter: statsmodels' state draw alone over our whole sweep", ratio, "times", at_least=1)

    time = statistics.median(command("run", "potential-germany")[0] for _ in range(3))
    yield Measurement("`olg run potential-germany`", time, "s", at_most=15)
    with tempfile.TemporaryDirectory() as folder:
        time, _ = command("run", "potential-germany", environment={"NUMBA_CACHE_DIR": folder})
        yield Measurement("`olg run potential-germany`, first compilation included", time, "s")

        table = Path(folder) / "synthetic.csv"
        synthetic_economy(un_demography("DEU", 2070))[0].to_csv(table)
        settings = [word for setting in (f"data.file={table}", *PAPER_DRAWS) for word in ("--set", setting)]
        time, memory = command("run", "potential-germany", *settings, environment={"NUMBA_NUM_THREADS": "2"})
    name = "Potential output: 25 synthetic series, 360,000 sweeps each, two cores"
    yield Measurement(name, time, "s", at_most=120)
    yield Measurement(f"{name}, peak memory", memory, "MB", at_most=2000)

    with tempfile.TemporaryDirectory() as folder:
        bounds = Path(folder) / "bounds.csv"  # Over five centuries, unbounded trends reach zero or overflow.
        bounds.write_text("series,lower_bound,upper_bound\nparticipation_15_64,30,\nschooling,,320\n")
        settings = ["--set", "projection.last_year=2529", "--set", f"priors.file={bounds}"]
        time, memory = command("run", "potential-germany", *settings)
    yield Measurement("`olg run potential-germany`, ten times the horizon", time, "s")
    yield Measurement("`olg run potential-germany`, ten times the horizon, peak memory", memory, "MB")


def _series(years: int) -> np.ndarray:
    rng = np.random.default_rng(0)
    return 50 + np.cumsum(rng.normal(0, 0.2, years)) + rng.normal(size=years)


def _sweeps_per_second(name: str, years: int) -> float:
    sampler = SamplerSettings(chains=1, sweeps=2_000_000 // years, burn_in=0, thinning=7)
    return sampler.sweeps / seconds(partial(filter_series, _series(years), shipped_priors()[name], sampler), 3)


def _seconds_per_statsmodels_draw(years: int) -> float:
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    model = UnobservedComponents(_series(years), "local linear trend")
    model.update([1.0, 0.01, 0.001])
    smoother = model.simulation_smoother()
    return seconds(lambda: [smoother.simulate() for _ in range(200)]) / 200
