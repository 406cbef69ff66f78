"""Firms, government, pensions, market clearing and welfare."""

from olg.economy.firms import ExogenousGrowthFirms, InnovatingFirms
from olg.economy.government import Government
from olg.economy.household import Household, HouseholdPlan, HouseholdPrices
from olg.economy.pension_economy import PensionEconomy
from olg.economy.pension_path import PensionPath
from olg.economy.pensions import PayAsYouGo, PensionReform
from olg.economy.two_period import TwoPeriodEconomy

__all__ = [
    "ExogenousGrowthFirms",
    "Government",
    "Household",
    "HouseholdPlan",
    "HouseholdPrices",
    "InnovatingFirms",
    "PayAsYouGo",
    "PensionEconomy",
    "PensionPath",
    "PensionReform",
    "TwoPeriodEconomy",
]
