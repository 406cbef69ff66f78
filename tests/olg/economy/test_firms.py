import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from olg.economy import InnovatingFirms


@given(st.floats(1, 10), st.floats(0.8, 5), st.floats(1.1, 3))
def test_growth_maximises_profit_and_leaves_none(capital, cost, elasticity):
    firms = InnovatingFirms(innovation_cost=cost, innovation_elasticity=elasticity)
    chosen = firms.production(np.array(capital))
    price, wage = 0.65 * capital**0.35, chosen.wage * (1 + chosen.growth)  # Last year's productivity is one.

    def loss(growth):
        return wage / (1 + growth) + (1 + chosen.interest_rate) * cost * growth**elasticity - price

    best = minimize_scalar(loss, bounds=(0, 2), method="bounded", options={"xatol": 1e-12})
    assert chosen.growth == pytest.approx(best.x, abs=1e-6)
    assert best.fun == pytest.approx(0, abs=1e-9)


@given(st.floats(0.001, 0.08), st.floats(1.02, 5))
def test_cost_for_a_mean_growth_rate(growth, elasticity):
    capital = np.array([3.0, 4.0, 4.5])
    firms = InnovatingFirms(innovation_elasticity=elasticity).growing_at(growth, capital)
    assert firms.production(capital).growth.mean() == pytest.approx(growth, rel=1e-11)
