"""The distribution of one type of worker over working life. Rows and shapes are those of `backward`."""

import numpy as np

from lifecycle.job_search.backward import FAST, utility
from olg.compiled import kernel
from olg.types import Array, IntArray

NEGLIGIBLE = 1e-17
TOTALS = ("consumption", "consumption_utility", "leisure_utility", "searchers", "effort", "hires")


@kernel(fastmath=FAST)
def move_forwards(
    assets: Array,
    income: Array,
    lower: IntArray,
    weight: Array,
    separation: Array,
    entrants: Array,
    preferences: tuple[float, float, float],
    search: tuple[float, float, float, float],
    position: Array,
    finding: Array,
) -> tuple[Array, Array, Array]:
    """Follow `entrants` [A], splitting the mass between neighbouring points so that means are kept (Young 2010).

    Returns the mass by row after search [N, S], the mass by assets at the start of each quarter and of retirement
    [N + 1, A], and the sums named in TOTALS [6, N].
    """
    _, sigma, gross = preferences
    alpha, curvature, slope, intercept = search
    quarters, rows, size = position.shape
    points = lower.shape[2]
    by_row, by_assets, totals = np.zeros((quarters, rows)), np.zeros((quarters + 1, size)), np.zeros((6, quarters))
    mass, seekers, saved = np.zeros((rows, size)), np.zeros((rows - points, size)), np.zeros(size)
    kept = np.zeros((points, size))
    for i in range(size):
        seekers[0, i] = by_assets[0, i] = entrants[i]
    one, last = np.uint64(1), np.uint64(size - 2)

    for n in range(quarters):
        spent = enjoyed = leisure = searchers = effort = hires = 0.0
        for row in range(points):
            for i in range(size):
                mass[row, i], kept[row, i] = kept[row, i], 0.0
        for row in range(rows - points):
            job = row % points
            for i in range(size):
                here, chance = seekers[row, i], finding[n, row, i]
                mass[job, i] += here * chance
                mass[row + points, i] = here * (1 - chance)
                seekers[row, i] = 0.0
                if here > NEGLIGIBLE:
                    time = min((chance - intercept) / slope, 1 - 1e-12) if chance > 0 else 0.0
                    leisure += here * alpha * utility(1 - time, curvature)
                    searchers, effort, hires = searchers + here, effort + here * time, hires + here * chance

        for row in range(rows):
            total = 0.0
            for i in range(size):
                here = mass[row, i]
                if here > NEGLIGIBLE:
                    k = min(np.uint64(position[n, row, i]), last)
                    t = position[n, row, i] - k
                    saved[k] += here * (1 - t)
                    saved[k + one] += here * t
                    consumption = gross * assets[i] + income[n, row] - assets[k] - t * (assets[k + one] - assets[k])
                    total, spent = total + here, spent + here * consumption
                    enjoyed += here * utility(consumption, sigma)
            by_row[n, row] = total
            if total == 0:
                continue
            status, point = divmod(row, points)
            out = min(status, 1)
            low, up = lower[n, out, point], weight[n, out, point]
            seeker = min(status * points, rows - 2 * points) + low
            seeks = 1.0 if out else separation[n]
            if not out:
                for i in range(size):
                    kept[low, i] += (1 - seeks) * (1 - up) * saved[i]
                    kept[low + 1, i] += (1 - seeks) * up * saved[i]
            for i in range(size):
                seekers[seeker, i] += seeks * (1 - up) * saved[i]
                seekers[seeker + 1, i] += seeks * up * saved[i]
                by_assets[n + 1, i] += saved[i]
                saved[i] = 0.0
        for index, amount in enumerate((spent, enjoyed, leisure, searchers, effort, hires)):
            totals[index, n] = amount
    return by_row, by_assets, totals
