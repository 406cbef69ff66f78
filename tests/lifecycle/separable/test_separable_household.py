import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecycle.separable import SeparableHousehold
from olg import InputError, SolutionError
from olg.demography import stable_population
from olg.economy import HouseholdPrices

DEMOGRAPHY = stable_population([0.99, 0.98, 0.95, 0.9, 0.0], first_age=20, first_year=2000, years=8)


def prices(seed, transfer=0.0):
    interest_rate, wage, growth, pension = np.random.default_rng(seed).uniform(0, 0.2, (4, 8))
    retired = np.tile(np.arange(5) >= 3, (8, 1))
    return HouseholdPrices(
        interest_rate=interest_rate,
        wage=1 + wage,
        growth=growth,
        transfer=np.full(8, transfer),
        pension=pension,
        retired=retired,
    )


@given(st.integers(0, 99), st.floats(0.2, 8), st.floats(0.05, 3), st.floats(-0.5, 2))
def test_plans_meet_the_budget_and_both_first_order_conditions(seed, risk_aversion, frisch_elasticity, transfer):
    flat = {"efficiency_ages": (20,), "efficiency": (1,)}
    household = SeparableHousehold(risk_aversion=risk_aversion, frisch_elasticity=frisch_elasticity, **flat)
    faced = prices(seed, transfer)
    plan = household.solve(faced, DEMOGRAPHY, np.array([[0.1, -0.1, 0.3, 3.0, 0.0]]) + 1)
    gross, wage, growth = 1 + faced.interest_rate[:, None], faced.wage[:, None], 1 + faced.growth[1:, None]
    income = wage * plan.hours + transfer + faced.retired * faced.pension[:, None]
    np.testing.assert_allclose(plan.consumption + plan.savings, gross * plan.assets + income, atol=1e-9)
    np.testing.assert_allclose(plan.savings[:-1, :-1], growth * plan.assets[1:, 1:], atol=1e-12)
    marginal = plan.consumption**-risk_aversion
    later = 0.98 * DEMOGRAPHY.survival[1:, :-1] * gross[1:] * growth**-risk_aversion * marginal[1:, 1:]
    np.testing.assert_allclose(marginal[:-1, :-1], later, rtol=1e-10)
    np.testing.assert_allclose(20 * plan.hours[:, :3] ** (1 / frisch_elasticity), wage * marginal[:, :3], rtol=1e-10)
    assert plan.euler_errors()[1] < 1e-12


def test_a_retiree_with_too_much_debt_is_named():
    with pytest.raises(SolutionError, match="aged 24 in 2000 have no feasible plan"):
        SeparableHousehold().solve(prices(0), DEMOGRAPHY, np.array([[0, 0, 0, -5.0, 0]]))


def test_a_start_of_the_wrong_shape_is_refused():
    with pytest.raises(InputError, match="shape"):
        SeparableHousehold().solve(prices(0), DEMOGRAPHY, np.zeros((1, 4)))
