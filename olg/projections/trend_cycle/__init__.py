"""The Bayesian trend-cycle filter of Ochsner, Other, Thiel and Zuber (2024)."""

from olg.projections.trend_cycle.filtering import TrendDraws, filter_series
from olg.projections.trend_cycle.priors import FilterPriors, shipped_priors

__all__ = ["FilterPriors", "TrendDraws", "filter_series", "shipped_priors"]
