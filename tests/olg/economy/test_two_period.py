import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg import InputError
from olg.economy import TwoPeriodEconomy

economies = st.builds(
    TwoPeriodEconomy,
    capital_share=st.floats(0.34, 0.6),
    discount_factor=st.floats(0.1, 0.95),
    population_growth=st.floats(-0.3, 1),
    replacement_rate=st.floats(0.05, 0.95),
)


def with_fixed_contributions(economy):
    return economy.replace(replacement_rate=None, contribution_rate=economy.balanced_contribution_rate)


def response(economy):
    """The derivative of steady-state growth with respect to population growth."""
    low, high = (economy.replace(population_growth=economy.population_growth + step) for step in (-1e-4, 1e-4))
    return (high.steady_state().growth - low.steady_state().growth) / 2e-4


@given(economies)
def test_proposition_1_slower_population_growth_raises_growth_at_a_fixed_contribution_rate(economy):
    assert response(with_fixed_contributions(economy)) < 0


@given(economies)
def test_proposition_2_and_at_a_fixed_replacement_rate(economy):
    assert response(economy) < 0


@given(economies)
def test_proposition_3_the_fixed_contribution_rate_responds_more(economy):
    fixed = with_fixed_contributions(economy)
    assert fixed.steady_state().growth == pytest.approx(economy.steady_state().growth)
    assert abs(response(fixed)) > abs(response(economy))


@given(economies)
def test_path_clears_the_goods_market_and_converges(economy):
    steady = economy.steady_state()
    path = economy.path(float(steady.capital) / 3, 60)
    assert path.capital[-1] == pytest.approx(steady.capital, rel=1e-6)

    # Households from (29) to (31), in levels per young person.
    level, births = np.cumprod(1 + path.growth), 1 + economy.population_growth
    rate, beta, wage = economy.balanced_contribution_rate, economy.discount_factor, path.wage * level
    pension = births * rate * wage
    saving = (beta * (1 - rate) * wage[:-1] - pension[1:] / (1 + path.interest_rate[1:])) / (1 + beta)
    young = (1 - rate) * wage[1:-1] - saving[1:]
    old = (saving[:-1] * (1 + path.interest_rate[1:-1]) + pension[1:-1]) / births
    investment = births * (level * (path.capital + path.research))[2:]
    assert young + old + investment == pytest.approx((level * path.output)[1:-1], rel=1e-9)


def test_exactly_one_pension_rule():
    with pytest.raises(InputError, match="either"):
        TwoPeriodEconomy()
