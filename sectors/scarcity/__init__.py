"""The labour scarcity index, its aggregation to industries, and its regressions (Heiler 2026, chapter 2)."""

from sectors.scarcity.fixed_effects import Regression
from sectors.scarcity.index import ScarcityScale, scarcity_index
from sectors.scarcity.industries import industry_scarcity
from sectors.scarcity.regressions import ageing_regression, response_regression
from sectors.scarcity.synthetic import synthetic_tables

__all__ = [
    "Regression",
    "ScarcityScale",
    "ageing_regression",
    "industry_scarcity",
    "response_regression",
    "scarcity_index",
    "synthetic_tables",
]
