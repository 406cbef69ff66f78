"""A general overlapping-generations economy: fiscal rules, pensions, surprise reforms, welfare and efficiency."""

from olg.economy.general.economy import GeneralEconomy
from olg.economy.general.household import CohortPlan, GeneralHousehold, GeneralPrices
from olg.economy.general.path import BalancedGrowth, GeneralPath
from olg.economy.general.policy import Budget, FiscalPolicy, PensionScheme, Reform
from olg.economy.general.welfare import Utility

__all__ = [
    "BalancedGrowth",
    "Budget",
    "CohortPlan",
    "FiscalPolicy",
    "GeneralEconomy",
    "GeneralHousehold",
    "GeneralPath",
    "GeneralPrices",
    "PensionScheme",
    "Reform",
    "Utility",
]
