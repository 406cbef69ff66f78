"""Backward induction for one type of worker, by the endogenous grid method.

A row is a pair of status and human capital, `status * H + point`. Status 0 is employed, 1 to M the quarter of a spell
with benefits, and M + 1 unemployed without. Searchers of row r who fail spend the quarter in row r + H.
Shapes: N quarters, H points of human capital, A of assets, S = (M + 2) H rows.
"""

import numpy as np

from olg.compiled import kernel
from olg.types import Array, IntArray

FAST = {"contract", "arcp", "nsz", "reassoc"}
LOGARITHMIC = 1e-8
"""A curvature this close to one is log utility."""


@kernel(fastmath=FAST)
def solve_backwards(
    assets: Array,
    income: Array,
    lower: IntArray,
    weight: Array,
    separation: Array,
    retired_value: Array,
    retired_marginal: Array,
    preferences: tuple[float, float, float],
    search: tuple[float, float, float, float],
    position: Array,
    finding: Array,
) -> tuple[Array, Array]:
    """Fill in the decisions, and return the value of an entrant and its slope, both [A].

        V(row, a) = max u(R a + income - a') + beta W(row, a'),  a' >= assets[0]
        W = (1 - delta) V(employed) + delta S(first quarter) in work, and S(next quarter of the spell) out of it
        S = max alpha psi(1 - s) + zeta(s) V(employed) + (1 - zeta(s)) V(unemployed)

    Args:
        income: [N, S], without interest.
        lower, weight: [N, 2, H]. Next quarter's human capital, in and out of work, is point `lower + 1` with
            probability `weight`, and else point `lower`.
        preferences: beta, sigma and the gross return after tax R.
        search: alpha, the curvature of psi, and the slope and intercept of zeta.
        position: [N, S, A], output: savings as a fractional index into `assets`.
        finding: [N, S - H, A], output: zeta.
    """
    beta, sigma, gross = preferences
    quarters, rows, size = position.shape
    points = lower.shape[2]
    value, marginal = np.empty((rows, size)), np.empty((rows, size))
    ahead, ahead_marginal = np.empty((rows, size)), np.empty((rows, size))
    searching, searching_marginal = np.empty((rows - points, size)), np.empty((rows - points, size))
    endogenous, consumption = np.empty((rows, size)), np.empty((rows, size))

    for n in range(quarters - 1, -1, -1):
        for row in range(rows):
            status, point = divmod(row, points)
            out = min(status, 1)
            low, up = lower[n, out, point], weight[n, out, point]
            if n == quarters - 1:
                for i in range(size):
                    ahead[row, i], ahead_marginal[row, i] = beta * retired_value[i], beta * retired_marginal[i]
                continue
            seeker = min(status * points, rows - 2 * points) + low
            seeks = 1.0 if out else separation[n]
            _expect(ahead, row, searching, seeker, value, low, up, seeks, beta)
            _expect(ahead_marginal, row, searching_marginal, seeker, marginal, low, up, seeks, beta)
        _power(ahead_marginal, -1 / sigma, endogenous)
        _save(assets, income[n], gross, sigma, endogenous, ahead, ahead_marginal, position[n], consumption, value)
        _add_utility(consumption, sigma, gross, value, marginal)
        _search(value, marginal, search, finding[n], searching, searching_marginal)
    return searching[0].copy(), searching_marginal[0].copy()


@kernel(inline="always")
def _expect(
    out: Array, row: int, searching: Array, seeker: int, employed: Array, low: int, up: float, seeks: float, beta: float
) -> None:
    """The discounted mean over two points of human capital, and over searching and keeping the job."""
    below, above = beta * (1 - up), beta * up
    for i in range(out.shape[1]):
        out[row, i] = seeks * (below * searching[seeker, i] + above * searching[seeker + 1, i])
    if seeks < 1:
        for i in range(out.shape[1]):
            out[row, i] += (1 - seeks) * (below * employed[low, i] + above * employed[low + 1, i])


@kernel(fastmath=FAST)
def _power(base: Array, exponent: float, result: Array) -> None:
    """Curvatures of 1 and 2 avoid the general power, which costs more than the rest of a step."""
    x, out = base.reshape(-1), result.reshape(-1)
    if exponent == -2:
        for i in range(x.size):
            out[i] = 1 / (x[i] * x[i])
    elif exponent == -1:
        for i in range(x.size):
            out[i] = 1 / x[i]
    elif exponent == -0.5:
        for i in range(x.size):
            out[i] = 1 / np.sqrt(x[i])
    else:
        for i in range(x.size):
            out[i] = x[i] ** exponent


@kernel(fastmath=FAST)
def utility(amount: float, curvature: float) -> float:
    """(x^(1 - curvature) - 1) / (1 - curvature), which is continuous at log utility."""
    if curvature == 2:
        return 1 - 1 / amount
    if abs(curvature - 1) < LOGARITHMIC:
        return np.log(amount)
    return (amount ** (1 - curvature) - 1) / (1 - curvature)


@kernel(fastmath=FAST)
def hermite(left: float, right: float, left_slope: float, right_slope: float, t: float) -> float:
    """The cubic on [0, 1] with these ends and slopes; the slopes are limited so that it stays monotone."""
    rise = right - left
    first, second = min(left_slope, 3 * rise) - rise, min(right_slope, 3 * rise) - rise
    return left + t * (rise + (1 - t) * ((1 - t) * first - t * second))


@kernel(fastmath=FAST)
def _save(
    assets: Array,
    income: Array,
    gross: float,
    sigma: float,
    endogenous: Array,
    ahead: Array,
    slope: Array,
    position: Array,
    consumption: Array,
    value: Array,
) -> None:
    """Savings, consumption and the value of what follows, from the Euler equation's consumption in `endogenous`.

    Search can make the value of savings non-concave. Several segments then satisfy the Euler equation at one level of
    cash, and the best is taken.
    """
    rows, size = position.shape
    for row in range(rows):
        folds = 0
        for i in range(size):
            endogenous[row, i] += assets[i]  # Now the cash at which saving assets[i] is optimal.
        for i in range(size - 1):
            folds += endogenous[row, i + 1] <= endogenous[row, i]
        first = np.uint64(0)
        one, last = np.uint64(1), np.uint64(size - 2)  # Unsigned indices spare the test for negative ones.
        for j in range(size):
            cash = gross * assets[j] + income[row]
            while first < last and endogenous[row, first + one] < cash:
                first += one
            if folds:
                k, t = _best_segment(assets, cash, sigma, endogenous[row], ahead[row], slope[row])
            else:
                k = first
                t = min(max((cash - endogenous[row, k]) / (endogenous[row, k + one] - endogenous[row, k]), 0.0), 1.0)
            step = assets[k + one] - assets[k]
            position[row, j] = k + t
            consumption[row, j] = cash - assets[k] - t * step
            value[row, j] = hermite(
                ahead[row, k], ahead[row, k + one], step * slope[row, k], step * slope[row, k + one], t
            )


@kernel
def _best_segment(
    assets: Array, cash: float, sigma: float, endogenous: Array, ahead: Array, slope: Array
) -> tuple[np.uint64, float]:
    """The highest local maximum, as a segment and a share of it. The two ends of the grid are corners."""
    best, share, highest, last = 0, 0.0, -np.inf, assets.size - 1
    if cash <= endogenous[0]:
        highest = utility(cash - assets[0], sigma) + ahead[0]
    if cash >= endogenous[last]:
        total = utility(cash - assets[last], sigma) + ahead[last]
        if total > highest:
            best, share, highest = last - 1, 1.0, total
    for k in range(last):
        if endogenous[k] <= cash < endogenous[k + 1]:
            t = (cash - endogenous[k]) / (endogenous[k + 1] - endogenous[k])
            step = assets[k + 1] - assets[k]
            total = utility(cash - assets[k] - t * step, sigma)
            total += hermite(ahead[k], ahead[k + 1], step * slope[k], step * slope[k + 1], t)
            if total > highest:
                best, share, highest = k, t, total
    return np.uint64(best), share


@kernel(fastmath=FAST)
def _add_utility(consumption: Array, sigma: float, gross: float, value: Array, marginal: Array) -> None:
    _power(consumption, -sigma, marginal)
    c, v, m = consumption.reshape(-1), value.reshape(-1), marginal.reshape(-1)
    if abs(sigma - 1) < LOGARITHMIC:
        for i in range(c.size):
            v[i] += np.log(c[i])
    else:
        for i in range(c.size):
            v[i] += (c[i] * m[i] - 1) / (1 - sigma)
    for i in range(c.size):
        m[i] *= gross


@kernel(fastmath=FAST)
def _search(
    value: Array,
    marginal: Array,
    search: tuple[float, float, float, float],
    finding: Array,
    searching: Array,
    searching_marginal: Array,
) -> None:
    """Leisure l solves alpha l^-curvature = slope (V(employed) - V(unemployed)), between no search and a sure job."""
    alpha, curvature, slope, intercept = search
    rows, size = finding.shape
    points = value.shape[0] - rows
    least_leisure = max(1 - (1 - intercept) / slope, 1e-12)
    steepest = least_leisure**-curvature
    worth, leisure = searching_marginal, finding  # Scratch space until they are filled in below.
    for row in range(rows):
        job = row % points
        for i in range(size):
            worth[row, i] = min(max(slope / alpha * (value[job, i] - value[row + points, i]), 1.0), steepest)
    _power(worth, -1 / curvature, leisure)
    for row in range(rows):
        job = row % points
        if abs(curvature - 1) < LOGARITHMIC:
            for i in range(size):
                searching[row, i] = alpha * np.log(leisure[row, i])
        else:
            for i in range(size):
                searching[row, i] = alpha * (leisure[row, i] * worth[row, i] - 1) / (1 - curvature)
        for i in range(size):
            chance = min(intercept + slope * (1 - leisure[row, i]), 1.0)
            gain = searching[row, i] + chance * (value[job, i] - value[row + points, i])
            gives_up = (intercept < 0) & ((gain <= 0) | (chance <= 0))  # The first effort yields nothing.
            finding[row, i] = 0.0 if gives_up else chance
            searching[row, i] = value[row + points, i] + (0.0 if gives_up else gain)
        for i in range(size):
            chance = finding[row, i]
            searching_marginal[row, i] = chance * marginal[job, i] + (1 - chance) * marginal[row + points, i]
