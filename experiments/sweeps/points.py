"""The points of a sweep: a grid, seeded draws, or the draws at each grid point."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from olg.errors import InputError

MOST_POINTS = 100_000


def sweep_points(
    vary: Mapping[str, Iterable[Any]], draw: Mapping[str, tuple[float, float]], draws: int, seed: int
) -> list[dict[str, Any]]:
    """The overrides of each point; the last key of `vary` changes fastest, and the draws faster still."""
    grids = {key: [_plain(value) for value in values] for key, values in vary.items()}
    if not grids and not draw:
        raise InputError("Name something to vary: --vary KEY=V1,V2,... or --draw KEY=LOW:HIGH.")
    for key, values in grids.items():
        if not values or isinstance(vary[key], str):
            raise InputError(f"{key} needs a list of values.")
        if key in draw:
            raise InputError(f"{key} cannot be both varied and drawn.")
    for key, (low, high) in draw.items():
        if not (low < high and math.isfinite(high - low)):
            raise InputError(f"The range of {key} must run from low to high, not from {low:g} to {high:g}.")
    if draws < 1 or seed < 0:
        raise InputError("--draws must be at least 1, and --seed at least 0.")
    count = math.prod(map(len, grids.values())) * (draws if draw else 1)
    if count > MOST_POINTS:
        raise InputError(f"This sweep has {count:,} points; the limit is {MOST_POINTS:,}.")

    drawn: list[dict[str, Any]] = [{}]
    if draw:  # Row by row, so that more draws keep the earlier ones.
        lows, highs = np.array(list(draw.values()), dtype=float).T
        rows = np.random.default_rng(seed).uniform(lows, highs, (draws, len(draw)))
        drawn = [dict(zip(draw, row, strict=True)) for row in rows.tolist()]
    nodes = itertools.product(*grids.values())
    return [dict(zip(grids, node, strict=True)) | values for node in nodes for values in drawn]


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value
