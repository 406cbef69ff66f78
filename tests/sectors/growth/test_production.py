import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from olg.errors import InputError
from sectors.growth import Production
from sectors.growth.production import Producers

WAGES, TECHNOLOGY, LICENCE, INTEREST = np.array([0.4, 0.6]), np.array([3.0, 1.5]), np.array([0.7, 0.4]), np.array(0.04)
ETA, WEIGHTS, SCALE = np.array([0.65, 0.5]), np.array([0.3, 0.7]), np.array([1.0, 1.4])
PRICES = np.array([WAGES, [0.09] * 2, [0.06] * 2, LICENCE])


def producers(sigma, psi):
    keys = {"labour_weight": list(ETA), "sector_weights": list(WEIGHTS), "productivity": list(SCALE)}
    return Producers(Production(machine_elasticity=sigma, sector_elasticity=psi, **keys))


def inputs_of(firms):
    demands = firms.demands(WAGES, INTEREST, TECHNOLOGY, LICENCE)
    return np.array([demands.labour, demands.machines, demands.structures, demands.licences]), demands.cost


def ces(amounts, weights, elasticity):
    if elasticity == 1:
        return np.prod(np.power(amounts, weights))
    power = (elasticity - 1) / elasticity
    return np.dot(weights, np.power(amounts, power)) ** (1 / power)


def final_good(inputs, sigma, psi):
    labour, machines, structures, licences = inputs
    bundle = np.array([ces([labour[j], TECHNOLOGY[j] * machines[j]], [ETA[j], 1 - ETA[j]], sigma[j]) for j in (0, 1)])
    return ces(SCALE * (bundle**0.75 * structures**0.25) ** 0.93 * licences**0.07, WEIGHTS, psi)


@pytest.mark.parametrize(("sigma", "psi"), [((0.8, 0.2), 0.2), ((1, 0.5), 1), ((1, 1), 0.5), ((1.6, 1), 2.5)])
def test_demands_agree_with_numerical_cost_minimisation(sigma, psi):
    def log_unit_cost(logs):
        inputs = np.exp(logs).reshape(4, 2)
        return np.log((PRICES * inputs).sum() / final_good(inputs, sigma, psi))

    best = minimize(log_unit_cost, np.zeros(8), jac="3-point", options={"gtol": 1e-10})
    cheapest = np.exp(best.x).reshape(4, 2)
    inputs, cost = inputs_of(producers(sigma, psi))
    assert cost == pytest.approx(np.exp(best.fun), rel=1e-10)
    np.testing.assert_allclose(inputs, cheapest / final_good(cheapest, sigma, psi), rtol=1e-4)


@given(st.floats(0.05, 5), st.floats(0.05, 5))
def test_unit_demands_make_one_unit_at_the_unit_cost(sigma, psi):
    firms = producers(sigma, psi)
    inputs, cost = inputs_of(firms)
    assert firms.output(*inputs, TECHNOLOGY) == pytest.approx(1, rel=1e-9)
    assert (PRICES * inputs).sum() == pytest.approx(cost, rel=1e-9)


def test_elasticities_next_to_one_lose_no_digits():
    np.testing.assert_allclose(inputs_of(producers(1 + 1e-13, 1 - 1e-13))[0], inputs_of(producers(1, 1))[0], rtol=1e-11)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sectors": ["a", "b", "c"]}, "machine_elasticity needs 3 entries"),
        ({"sectors": ["a", "a"]}, "different names"),
        ({"sector_weights": [0.5, 0.6]}, "sum to one"),
    ],
)
def test_bad_production_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        Production(**keys)
