from dataclasses import replace

import numpy as np
import pytest

from lifecycle.income_risk import AssetGrid, EarningsRisk, IncomeRiskHousehold
from lifecycle.separable import SeparableHousehold
from olg.demography import Demography
from olg.economy import ExogenousGrowthFirms
from olg.economy.general import FiscalPolicy, GeneralEconomy, PensionScheme


class Small:
    """Ten ages of about six years each, with falling births, rising survival and migrants."""

    tastes = (
        ("discount_factor", 0.92),
        ("abilities", (0.6, 1.4)),
        ("efficiency_ages", (0, 4, 9)),
        ("efficiency", (0.7, 1.2, 0.9)),
        ("normalise", False),
    )
    government = FiscalPolicy(labour_tax=0.15, capital_tax=0.2, consumption_tax=0.1, spending_share=0.18)
    pension = PensionScheme(kind="by-type", replacement_rate=0.3, retirement_age=7, full_career=7)

    def demography(self, years=70, mortality=0.2):
        survival = 1 - mortality * np.outer(np.maximum(1 - np.arange(years) / 20, 0.7), np.linspace(0.1, 1, 10) ** 2)
        survival[:, -1] = 0
        population = np.empty((years, 10))
        population[0] = np.append(1, survival[0, :-1].cumprod())
        for year in range(1, years):
            migrants = 1.01 if year < 6 else 1.0
            population[year] = [max(0.85, 1 - year / 50), *(migrants * population[year - 1] * survival[year - 1])[:-1]]
        return Demography(population=population, survival=survival, first_year=2000)

    def certain(self, **changes):
        return SeparableHousehold(**dict(self.tastes) | changes)

    def risky(self, **changes):
        risk = EarningsRisk(values=(0.6, 1.4), transition=((0.8, 0.2), (0.2, 0.8)))
        return IncomeRiskHousehold(**dict(self.tastes) | {"risk": risk, "grid": AssetGrid(points=40)} | changes)

    def economy(self, **changes):
        economy = GeneralEconomy(
            demography=self.demography(),
            household=self.certain(),
            firms=ExogenousGrowthFirms(depreciation=0.3, growth_rate=0.05),
            government=self.government,
            pension=self.pension,
        )
        return replace(economy, **changes)


@pytest.fixture(scope="session")
def small():
    return Small()
