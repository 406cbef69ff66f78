"""Sweeps on local processes."""

from collections.abc import Iterator

from benchmarks.measuring import Measurement, command


def measure() -> Iterator[Measurement]:
    draws = ("--draw", "pension.replacement_rate=0.3:0.7", "--draw", "household.discount_factor=0.99:1.02")
    sweep = ("sweep", "pensions-us", *draws, "--draws", "1000", "--workers", "2")
    time, _ = command(*sweep, "--set", "technology.innovation_cost=1.456")
    yield Measurement("Sweep: 1,000 pension transitions on two workers, with the report", time, "s", at_most=120)
    yield Measurement("Sweep: the same, recalibrating growth at every point", command(*sweep)[0], "s", at_most=120)
