from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg.demography import stable_population, un_demography
from olg.errors import InputError, SolutionError
from sectors.growth import SectorEconomy, fit_growth_rate, solve_balanced_growth, solve_steady_state_sequence

GERMANY = un_demography("DEU")


def solve(growth_rate=0.0, **sections):
    return solve_balanced_growth(SectorEconomy(**sections), GERMANY, 2000, growth_rate)


def payments(state, growth_rate):
    """Population shares, and contributions less pensions per head by age, from 19 to 99."""
    people = stable_population(GERMANY.select_ages(19, 99).survival[50], growth_rate).population[0]
    earnings = (state.by_age["earnings"] * state.by_age["employment_share"]).sum(axis=1)
    pensions = np.full(35, state.values["pension_factor"] * earnings[-1])
    return people, people * np.concatenate([[0], 0.1 * earnings, -pensions])


def test_the_baseline_agrees_with_an_independent_implementation():
    """A separate program of the printed equations gives 4.85% and 0.60, on its own interpolation of UN survival."""
    values = solve().values
    assert values["interest_rate"] == pytest.approx(0.0485, abs=5e-4)
    assert values["labour_share"] == pytest.approx(0.60, abs=5e-3)


@pytest.mark.parametrize("closure", ["I1", "funded"])
def test_every_growth_rate_is_solved_without_a_start(closure):
    rates = [solve(n, pension={"closure": closure}).values["interest_rate"] for n in np.linspace(-0.05, 0.05, 101)]
    assert (np.diff(rates) > 0).all()


@pytest.mark.parametrize("growth_rate", [-0.02, 0.013])
def test_closure_i1_is_the_printed_sums(growth_rate):
    state = solve(growth_rate)
    rho, (_, flows) = state.values["interest_rate"], payments(state, growth_rate)
    balance = sum(flows[m] * ((1 + rho) / (1 + growth_rate)) ** (s - m) for s in range(81) for m in range(s + 1))
    assert state.by_sector["machines"].sum() + state.by_sector["structures"].sum() == pytest.approx(balance)  # (2.44)
    assert rho * balance == pytest.approx(-flows.sum())  # (2.46)
    assert state.values["unfinanced_investment"] == pytest.approx(
        growth_rate * balance / state.values["output_per_capita"]
    )


@pytest.mark.parametrize("growth_rate", [-0.02, 0.013])
def test_funded_pensions_are_fair_and_clear_the_goods_market(growth_rate):
    state = solve(growth_rate, pension={"closure": "funded"})
    values, sectors, (_, flows) = state.values, state.by_sector, payments(state, growth_rate)
    rho = values["interest_rate"]
    assert flows @ ((1 + growth_rate) / (1 + rho)) ** np.arange(81) == pytest.approx(0, abs=1e-11)
    assert (rho - growth_rate) * values["capital_per_capita"] == pytest.approx(-flows.sum())
    investment = (0.05 + growth_rate) * sectors["machines"] + (0.02 + growth_rate) * sectors["structures"]
    firms = (investment + sectors["patent_investment"] + 0.05 * sectors["licences"]).sum()
    assert values["consumption_per_capita"] + firms == pytest.approx(values["output_per_capita"], rel=1e-9)


def test_the_closures_agree_when_the_population_is_constant():
    assert solve(pension={"closure": "funded"}).values == pytest.approx(solve().values, rel=1e-9)


@pytest.mark.parametrize(("sector", "sigma"), [(0, 0.8), (1, 0.2)])
def test_stationary_technology_agrees_with_value_iteration(sector, sigma):
    """Problem (2.39) on a grid, at the equilibrium's stocks and prices."""
    state = solve()
    own = {name: values[sector] for name, values in state.by_sector.items()}

    def input_good(technology):
        power = (sigma - 1) / sigma
        bundle = (0.35 * (technology * own["machines"]) ** power + 0.65 * own["labour"] ** power) ** (1 / power)
        return bundle**0.75 * own["structures"] ** 0.25

    grid = own["technology"] * np.exp(np.linspace(-0.23, 0.37, 500))
    profit = 0.07 * 0.93 * own["sales"] / input_good(own["technology"]) * input_good(grid)
    patents = grid - 0.95 * grid[:, None]
    research = 0.005 * np.abs(patents) ** 1.2 / (1 + grid[:, None]) ** 0.125
    reward = np.where((patents >= 0) & (research <= profit[:, None]), profit[:, None] - research, -np.inf)
    value = np.zeros_like(grid)
    for _ in range(300):
        worth = reward + value / (1 + state.values["interest_rate"])
        value = worth.max(axis=1)
    policy = worth.argmax(axis=1)
    for position in (0, len(grid) - 1):
        for _ in range(200):
            position = policy[position]
        assert grid[position] == pytest.approx(own["technology"], rel=0.003)


@pytest.mark.parametrize(("count", "sigma", "psi"), [(2, 0.5, 0.2), (5, 1, 1), (20, 0.7, 2)])
def test_equal_sectors_give_a_symmetric_equilibrium(count, sigma, psi):
    names = [str(position) for position in range(count)]
    state = solve(0.005, production={"sectors": names, "machine_elasticity": sigma, "sector_elasticity": psi})
    for values in state.by_sector.values():
        np.testing.assert_allclose(values, values[0], rtol=1e-8)
    np.testing.assert_allclose(state.by_age["employment_share"], 1 / count, rtol=1e-8)
    if sigma == 1:
        assert state.values["labour_share"] == pytest.approx(0.93 * 0.75 * 0.65)


@given(
    st.lists(st.tuples(st.floats(0.15, 1), st.floats(0.6, 0.85), st.floats(0.98, 1.02)), min_size=2, max_size=4),
    st.floats(0.1, 3),
    st.sampled_from([0.4, 2.0, 6.0]),
    st.floats(-0.02, 0.02),
    st.sampled_from(["I1", "funded"]),
)
def test_other_economies_solve_and_the_order_of_sectors_is_irrelevant(sectors, psi, risk_aversion, growth, closure):
    def wages(rows):
        sigma, eta, mean = zip(*rows, strict=True)
        names = list("abcd")[: len(rows)]
        return solve(
            growth,
            production={"sectors": names, "machine_elasticity": sigma, "labour_weight": eta, "sector_elasticity": psi},
            workers={"risk_aversion": risk_aversion, "mean_opportunity": mean},
            pension={"closure": closure},
        ).by_sector["wage"]

    np.testing.assert_allclose(wages(sectors[::-1])[::-1], wages(sectors), rtol=1e-7)


def test_a_start_changes_nothing_even_if_it_does_not_fit():
    cold = solve(0.02)
    for start in (solve(-0.02), solve(production={"sectors": ["one"], "machine_elasticity": 0.5})):
        warm = solve_balanced_growth(SectorEconomy(), GERMANY, 2000, 0.02, start=start)
        assert warm.values == pytest.approx(cold.values, rel=1e-9)


def test_the_sequence_has_each_years_dependency_ratio():
    observed = GERMANY.select_years(2002, 2012).select_ages(20, 99).old_age_dependency()
    for survival_year in (None, 2000):
        path = solve_steady_state_sequence(SectorEconomy(), GERMANY, 2002, 2012, survival_year=survival_year)
        np.testing.assert_allclose(path.series["dependency_ratio"], observed, rtol=1e-9)
    assert path.series["interest_rate"][-1] == pytest.approx(
        solve(path.series["population_growth"][-1]).values["interest_rate"]
    )


def test_fitting_recovers_the_growth_of_a_stable_population():
    people = stable_population(GERMANY.survival[50], -0.013)
    assert fit_growth_rate(SectorEconomy(), people, 0) == pytest.approx(-0.013)


def test_runaway_technology_is_an_error_with_advice():
    with pytest.raises(SolutionError, match="feed on itself"):
        solve(production={"machine_elasticity": 1.5, "productivity": 3})


def test_increasing_returns_are_recognised():
    """With Cobb-Douglas bundles they set in below a labour weight of 1 / (1 + 1.2 - 0.125) = 0.482."""
    assert SectorEconomy(production={"machine_elasticity": 1, "labour_weight": 0.47}).can_run_away
    assert not SectorEconomy(production={"machine_elasticity": 1, "labour_weight": 0.49}).can_run_away


def test_a_poverty_trap_is_an_error_with_advice():
    with pytest.raises(SolutionError, match="machines are too poor"):
        solve(technology={"patent_cost": 1})


def test_life_tables_that_end_early_are_refused():
    survival = GERMANY.survival * (GERMANY.ages < 90)
    with pytest.raises(InputError, match="Nobody survives age 90"):
        solve_balanced_growth(SectorEconomy(), replace(GERMANY, survival=survival), 2000)
