"""What the kernels take: the order of the parameters, and the priors."""

from typing import NamedTuple

PARAMETERS = (
    "trend_variance",
    "drift_variance",
    "drift_persistence",
    "drift_intercept",
    "volatility_variance",
    "cycle_persistence_variance",
)
TREND_VARIANCE, DRIFT_VARIANCE, PHI, MU, VOLATILITY_VARIANCE, RHO_VARIANCE = range(len(PARAMETERS))


class Setup(NamedTuple):
    """`FilterPriors` as numba takes them."""

    has_cycle: bool
    has_rho: bool
    has_phi: bool
    has_mu: bool
    lower: float
    upper: float
    trend_shape: float
    trend_scale: float
    drift_shape: float
    drift_scale: float
    volatility_shape: float
    volatility_scale: float
    cycle_persistence_shape: float
    cycle_persistence_scale: float
    initial_trend_mean: float
    initial_trend_deviation: float
    initial_drift_mean: float
    initial_drift_deviation: float
    initial_volatility_deviation: float
    initial_cycle_persistence_deviation: float
    drift_persistence_mean: float
    drift_persistence_deviation: float
    drift_intercept_deviation: float
