"""Attribute average mismatch to differences in efficiency, productivity and loss rates (appendix 3.C)."""

import itertools
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from olg.types import Array
from sectors.mismatch.planner import MEASURES, Markets, allocate, measure

SOURCES = ("efficiency", "productivity", "loss_rate")
SWITCHES = list(itertools.product((0, 1), repeat=len(SOURCES)))

# The weight of a source's effect, by which of the other two are switched on.
WEIGHTS = {"shapley": np.array([[2, 1], [1, 2]]) / 6, "equal-weights": np.full((2, 2), 1 / 4)}


def average_by_configuration(markets: Markets, varying: Collection[str]) -> Array:
    """The mean of each measure with each source off or on, as (2, 2, 2, measures). Only `varying` sources matter."""
    ones = np.ones_like(markets.searchers)  # Where all sectors share a value, its level cancels.
    solved: dict[tuple[str, ...], Array] = {}
    averages = np.empty((2, 2, 2, len(MEASURES)))
    for switches in SWITCHES:
        off = tuple(name for name, on in zip(SOURCES, switches, strict=True) if name in varying and not on)
        if off not in solved:
            equal: dict[str, Any] = dict.fromkeys(off, ones)
            simpler = replace(markets, **equal)
            solved[off] = measure(simpler, allocate(simpler)).mean(axis=1)
        averages[switches] = solved[off]
    return averages


def configuration_table(averages: Array) -> pd.DataFrame:
    return pd.DataFrame([(*switches, *averages[switches]) for switches in SWITCHES], columns=[*SOURCES, *MEASURES])


def decompose(averages: Array) -> pd.DataFrame:
    """A row for each method and measure. Shapley values add up; the paper's equal weights leave a remainder."""
    tightness, total = averages[0, 0, 0], averages[1, 1, 1]
    tables = []
    for method, weights in WEIGHTS.items():
        effects = {
            name: np.tensordot(weights, averages.take(1, axis) - averages.take(0, axis))
            for axis, name in enumerate(SOURCES)
        }
        parts = {"tightness": tightness, **effects, "remainder": total - tightness - sum(effects.values())}
        tables.append(pd.DataFrame({"method": method, "measure": MEASURES, **parts, "total": total}))
    return pd.concat(tables, ignore_index=True)
