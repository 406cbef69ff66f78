"""Two-age lives with a progressive tax and pension rights, against a general-purpose optimiser."""

import numpy as np
import pytest
from scipy.optimize import minimize

from lifecycle.income_risk import AssetGrid, EarningsRisk, IncomeRiskHousehold
from olg.demography import stable_population
from olg.economy.general import GeneralPrices

SHOCKS, CHANCES = np.array([0.5, 1.6]), np.array([0.4, 0.6])


@pytest.mark.parametrize("later_efficiency", [0.5, 6.0], ids=["saver", "constrained"])
@pytest.mark.parametrize("progressivity", [0.0, 0.2])
@pytest.mark.parametrize("hours", ["cobb-douglas", "separable"])
def test_choices_and_utility_are_the_optimum(hours, progressivity, later_efficiency):
    household = IncomeRiskHousehold(
        hours=hours,
        efficiency_ages=(0, 1),
        efficiency=(1, later_efficiency),
        normalise=False,
        risk=EarningsRisk(values=tuple(SHOCKS), transition=(tuple(CHANCES),), initial=(0, 1)),
        grid=AssetGrid(points=2000),
    )
    one, lives = np.ones(1), np.ones((1, 2))
    prices = GeneralPrices(
        interest_rate=0.3 * one,
        wage=0.8 * one,
        growth=0.1 * one,
        transfer=0 * one,
        pension=0 * one,
        retired=lives == 0,
        consumption_price=1.2 * one,
        progressivity=progressivity * one,
        average_labour=0.4 * one,
        working=lives,
        survival=np.array([[0.9, 0.0]]),
        income=0.02 * lives[None],
        accrual=0 * lives,
    )
    plan = household.solve(prices, stable_population([0.9, 0.0]))

    def loss(choice):
        """In levels: productivity is 1 at the first age and 1.1 at the second."""
        saved, worked, level = choice[0], choice[1:], np.array([1, 1.1, 1.1])
        labour = np.append(SHOCKS[1], later_efficiency * SHOCKS) * worked
        income = level * (0.8 * 0.4 * (labour / 0.4) ** (1 - progressivity) + 0.02)
        consumption = np.maximum(income + saved * np.array([-1, 1.3, 1.3]), 1e-6) / 1.2
        if hours == "separable":
            utility = -1 / consumption - 20 * worked**3 / 3 / level
        else:
            utility = -1 / (consumption**0.32 * (1 - worked) ** 0.68) / 0.32
        return -np.append(1, 0.98 * 0.9 * CHANCES) @ utility

    bounds = [(0, 1)] + [(1e-6, 0.99)] * 3
    best = minimize(loss, [0.01, 0.4, 0.4, 0.4], bounds=bounds, method="SLSQP", options={"ftol": 1e-14})
    assert (best.x[0] < 1e-9) == (later_efficiency > 1)
    ours = [plan.savings[0, 0], plan.hours[0, 0], plan.hours[0, 1]]
    np.testing.assert_allclose(ours, [*best.x[:2], CHANCES @ best.x[2:]], atol=1e-5)
    weights = np.array([1, 0.98 * 0.9 * 1.1**household.utility_exponent])
    assert sum(plan.utility())[0, 0] @ weights == pytest.approx(-best.fun, rel=1e-5)
