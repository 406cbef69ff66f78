"""Whether chains have converged. Draws have the shape (chains, draws), or (chains, draws, quantities)."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from olg.errors import InputError, SolutionError
from olg.types import Array

LARGEST_R_HAT = 1.05
FEWEST_EFFECTIVE_DRAWS = 100
GEWEKE_LEVEL = 0.001
"""The chance that converged chains fail Geweke's test in any of the quantities."""


def r_hat(draws: Array) -> Array:
    """Split R-hat: the spread of all draws over the spread within each half of each chain. Near 1 when they agree."""
    within, overall = _variances(_halves(draws))
    return np.sqrt(np.divide(overall, within, out=np.where(overall > 0, np.inf, 1.0), where=within > 0))


def effective_sample_size(draws: Array) -> Array:
    """The number of independent draws whose mean would be as precise, over all chains."""
    halves = _halves(draws)
    return halves.shape[0] * halves.shape[1] / _autocorrelation_time(halves)


def geweke_score(draws: Array) -> Array:
    """The mean of the chains' first tenth less that of their last half, in standard errors; N(0, 1) if converged.

    The variance and the autocorrelation come from the last half, since a tenth is too short to estimate them.
    """
    draws = _centred(draws)
    chains, length = draws.shape[:2]
    early, late = draws[:, : max(length // 10, 1)], draws[:, length // 2 :]
    difference = early.mean(axis=(0, 1)) - late.mean(axis=(0, 1))
    long_run_variance = _variances(late)[1] * _autocorrelation_time(late)
    error = np.sqrt(long_run_variance * (1 / early.shape[1] + 1 / late.shape[1]) / chains)
    return np.divide(difference, error, out=np.where(difference == 0, 0.0, np.inf), where=error > 0)


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """`table` has a row for each monitored quantity: quantity, r_hat, effective_sample_size, geweke_score."""

    table: pd.DataFrame

    @property
    def largest_r_hat(self) -> float:
        return float(self.table["r_hat"].max())

    @property
    def smallest_effective_sample_size(self) -> float:
        return float(self.table["effective_sample_size"].min())

    @property
    def warning(self) -> str | None:
        """What is wrong and what to try, naming the worst quantity of each test; None if all is well."""
        table = self.table.set_index("quantity")
        spread, size, drift = table["r_hat"], table["effective_sample_size"], table["geweke_score"].abs()
        critical = NormalDist().inv_cdf(1 - GEWEKE_LEVEL / (2 * len(table)))
        faults = []
        if spread.max() > LARGEST_R_HAT:
            faults.append(f"R-hat is {spread.max():.2f} for {spread.idxmax()} (limit {LARGEST_R_HAT})")
        if size.min() < FEWEST_EFFECTIVE_DRAWS:
            faults.append(f"{size.idxmin()} has {size.min():.0f} effective draws (at least {FEWEST_EFFECTIVE_DRAWS})")
        if drift.max() > critical:
            faults.append(f"Geweke's score is {drift.max():.1f} for {drift.idxmax()} (limit {critical:.1f})")
        if not faults:
            return None
        return f"The chains may not have converged: {'; '.join(faults)}. Raise sampler.sweeps and sampler.burn_in."


def diagnose(quantities: Mapping[str, Array]) -> Diagnostics:
    """Test named quantities, each with draws of the shape (chains, draws). Draws that are not finite are an error."""
    rows = []
    for name, draws in quantities.items():
        if not np.isfinite(draws).all():
            raise SolutionError(f"The draws of {name} are not finite. Check the units of the data and the priors.")
        rows.append((name, float(r_hat(draws)), float(effective_sample_size(draws)), float(geweke_score(draws))))
    return Diagnostics(pd.DataFrame(rows, columns=["quantity", "r_hat", "effective_sample_size", "geweke_score"]))


def _centred(draws: Array) -> Array:
    """Less the first draw, which leaves a constant exactly zero."""
    draws = np.asarray(draws, dtype=float)
    if draws.ndim < 2 or draws.shape[0] < 1 or draws.shape[1] < 8:
        raise InputError(f"Draws need the shape (chains, draws) with at least 8 draws, not {draws.shape}.")
    return draws - draws[0, 0]


def _halves(draws: Array) -> Array:
    draws = _centred(draws)
    half = draws.shape[1] // 2
    return np.concatenate([draws[:, :half], draws[:, -half:]])


def _variances(draws: Array) -> tuple[Array, Array]:
    """The variance within chains, and the estimate of the whole variance that adds the spread between them."""
    chains, length = draws.shape[:2]
    within = draws.var(axis=1, ddof=1).mean(axis=0)
    between = draws.mean(axis=1).var(axis=0, ddof=1) if chains > 1 else 0.0
    return within, within * (length - 1) / length + between


def _autocorrelation_time(draws: Array) -> Array:
    """One plus twice the sum of autocorrelations, cut where sums of neighbouring pairs stop being positive."""
    length = draws.shape[1]
    padded = 1 << (2 * length - 1).bit_length()
    spectrum = np.abs(np.fft.rfft(draws - draws.mean(axis=1, keepdims=True), padded, axis=1)) ** 2
    covariances = np.fft.irfft(spectrum.mean(axis=0), padded, axis=0)[: length // 2 * 2] / length
    overall = _variances(draws)[1]
    correlations = 1 - (covariances[0] - covariances) / np.where(overall > 0, overall, 1.0)
    pairs = np.minimum.accumulate(np.maximum(correlations[0::2] + correlations[1::2], 0.0), axis=0)
    return np.where(overall > 0, np.maximum(2 * pairs.sum(axis=0) - 1, 0.25), 1.0)
