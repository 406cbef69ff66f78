"""Demography and output volatility: the panel stochastic-volatility model of Iseringhausen and Vierke (2018)."""

from olg.projections.volatility.ages import volatile_age_share
from olg.projections.volatility.counterfactuals import counterfactual_volatility, projected_volatility
from olg.projections.volatility.estimation import VolatilitySampler, estimate_volatility
from olg.projections.volatility.panel import GrowthPanel, growth_panel
from olg.projections.volatility.posterior import VolatilityPosterior
from olg.projections.volatility.priors import VolatilityPriors, VolatilitySpecification
from olg.projections.volatility.unit_roots import dickey_fuller_tests, maddala_wu_tests

__all__ = [
    "GrowthPanel",
    "VolatilityPosterior",
    "VolatilityPriors",
    "VolatilitySampler",
    "VolatilitySpecification",
    "counterfactual_volatility",
    "dickey_fuller_tests",
    "estimate_volatility",
    "growth_panel",
    "maddala_wu_tests",
    "projected_volatility",
    "volatile_age_share",
]
