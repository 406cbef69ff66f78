import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from experiments.studies.heiler_ui.exercises import printed_policies
from lifecycle.job_search import Grid, JobSearchEconomy, Policy, Programmes, Workers, WorkerTypes
from lifecycle.job_search.grids import rate_by_age
from lifecycle.job_search.welfare import Welfare
from olg.errors import InputError, SolutionError

SMALL = JobSearchEconomy(workers=Workers(working_quarters=60, retired_quarters=30), grid=Grid(human_capital_points=6))
ONE_TYPE = {"initial_human_capital": 1, "learning_ability": 0.04, "search_slope": 1, "search_intercept": 0.1}


def test_the_baseline_has_the_papers_budgets():
    solved = JobSearchEconomy().solve()
    assert solved.ui_tax_rate == pytest.approx(0.014, abs=0.001)
    assert solved.pension == pytest.approx(0.673, rel=0.02)
    assert solved.transfer == pytest.approx(0.203, rel=0.02)


def test_doubling_both_grids_moves_no_equivalent_by_more_than_a_hundredth_of_a_point():
    def equivalents(grid):
        economy = JobSearchEconomy(grid=grid)
        base = economy.solve()
        gains = [each.welfare.gain_over(base.welfare) for each in printed_policies(economy, base).values()]
        return [[*gain.by_type, gain.mean, gain.expected] for gain in gains]

    usual = Grid()
    doubled = Grid(asset_points=2 * usual.asset_points, human_capital_points=2 * usual.human_capital_points)
    np.testing.assert_allclose(equivalents(usual), equivalents(doubled), rtol=0, atol=1e-4)


@pytest.mark.parametrize("sigma", [1, 2, 4])
def test_a_life_without_risk_has_its_closed_form(sigma):
    """Work is certain, the wage constant and beta R = 1, so consumption is constant and exhausts the wages."""
    workers = SMALL.workers.replace(risk_aversion=sigma, discount_factor=1 / 1.0085)
    certain = {**ONE_TYPE, "search_intercept": 1, "learning_ability": 0, "depreciation": 0, "separation_rate": 0}
    grid = Grid(asset_points=200, human_capital_points=4)
    solved = JobSearchEconomy(workers=workers, types=WorkerTypes(shares=[1], **certain), grid=grid).solve()
    gross, net = 1.01 ** -np.arange(90.0), 1.0085 ** -np.arange(90.0)
    assert solved.ui_tax_rate == pytest.approx(0, abs=1e-9)
    assert solved.pension == pytest.approx(0.05 * gross[:60].sum() / gross[60:].sum())
    consumption = gross[:60].sum() / gross.sum()
    np.testing.assert_allclose(solved.profiles["consumption"], consumption, rtol=1e-7)
    utility = np.log(consumption) if sigma == 1 else (consumption ** (1 - sigma) - 1) / (1 - sigma)
    assert solved.welfare.value == pytest.approx(utility * net.sum(), abs=1e-4)


def test_log_utility_is_the_limit_of_its_neighbours():
    values = [
        SMALL.replace(workers=SMALL.workers.replace(risk_aversion=sigma, leisure_curvature=sigma)).solve().welfare.value
        for sigma in (1 - 1e-4, 1, 1 + 1e-4)
    ]
    np.testing.assert_allclose(values[1], (values[0] + values[2]) / 2, atol=1e-5)


def test_splitting_a_type_changes_nothing():
    one, five = (
        SMALL.replace(types=WorkerTypes(shares=shares, separation_rate=0.04, **ONE_TYPE)).solve()
        for shares in ([1], [0.1, 0.1, 0.2, 0.25, 0.35])
    )
    np.testing.assert_allclose(five.welfare.value, one.welfare.value[0], atol=1e-7)
    np.testing.assert_allclose(five.net_contributions, 0, atol=1e-6)


def test_budgets_by_type_meet_their_targets():
    pooled = SMALL.solve()
    assert pooled.net_contributions[0].max() < 0 < pooled.net_contributions[2].min()
    own = SMALL.replace(government=Programmes(budgets="by-type")).solve()
    np.testing.assert_allclose(own.net_contributions, 0, atol=1e-6)
    held = SMALL.holding_redistribution(pooled)
    np.testing.assert_allclose(held.solve().ui_tax_rate, pooled.ui_tax_rate, atol=1e-8)
    np.testing.assert_allclose(held.solve(Policy(floor=0.6)).net_contributions, pooled.net_contributions, atol=1e-6)


@given(
    rate=st.lists(st.floats(-0.3, 0.9), min_size=1, max_size=4),
    floor=st.floats(0, 0.5),
    gap=st.floats(0, 1),
    quarters=st.integers(0, 6),
    sigma=st.sampled_from([0.8, 1, 2, 3]),
    limit=st.floats(-3, 0),
)
def test_any_policy_balances_and_respects_its_limits(rate, floor, gap, quarters, sigma, limit):
    economy = SMALL.replace(workers=SMALL.workers.replace(risk_aversion=sigma, borrowing_limit=limit))
    solved = economy.solve(Policy(replacement_rate=rate, floor=floor, cap=floor + gap, benefit_quarters=quarters))
    profiles, shares = solved.profiles, solved.welfare.shares
    prices = 1.01 ** -np.arange(60.0)
    spending = shares @ np.nan_to_num(profiles["benefit"] * profiles["recipient_share"]) @ prices
    wages = shares @ (profiles["wage"] * (1 - profiles["unemployment_rate"])) @ prices
    assert solved.ui_tax_rate == pytest.approx(spending / wages, abs=1e-7)
    assert not (np.abs(profiles["benefit"] - floor - gap / 2) > gap / 2 + 1e-12).any()
    assert profiles["assets"].min() >= limit - 1e-12


@pytest.mark.parametrize("start", [[0.2, 0.1, 0.5], [0.01, 0.3, -1.0], [1.0] * 9])
def test_a_warm_start_does_not_change_the_answer(start):
    assert SMALL.solve(warm_start=np.array(start)).pension == pytest.approx(SMALL.solve().pension, abs=1e-8)


@pytest.mark.parametrize("sigma", [0.5, 1, 2, 5])
def test_equivalents_recover_a_proportional_rise_in_consumption(sigma):
    consumption, shares = np.random.default_rng(0).uniform(0.5, 2, (2, 30)), np.array([0.3, 0.7])

    def welfare(amounts):
        utility = np.log(amounts) if sigma == 1 else amounts ** (1 - sigma) / (1 - sigma)
        return Welfare(shares, sigma, utility.sum(axis=1) - 3.0, (amounts ** (1 - sigma)).sum(axis=1))

    base, reform = welfare(consumption), welfare(consumption * [[1.1], [0.98]])
    gain = reform.gain_over(base)
    np.testing.assert_allclose([*gain.by_type, gain.mean], [0.1, -0.02, 0.016])
    assert shares @ welfare(consumption * (1 + gain.expected)).value == pytest.approx(shares @ reform.value)


def test_splines_pass_through_their_knots_and_are_clipped():
    rates = rate_by_age([20, 30, 40], [1.2, 0.5, -0.2], np.array([15, 20, 25, 30, 40.0]))
    np.testing.assert_allclose(rates, [1, 1, 0.85, 0.5, 0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"workers": {"discount_factor": 1.0}}, r"asset grid binds.*at age \d+.*asset_ceiling"),
        (
            {"workers": {"risk_aversion": 8}, "grid": {"asset_points": 15, "asset_ceiling": 1e5}},
            "Raise grid.asset_points",
        ),
        ({"types": {"search_intercept": -0.5, "search_slope": 0.4}}, "Nobody ever takes a job"),
        (
            {"workers": {"working_quarters": 4, "borrowing_limit": 0}, "types": {"search_slope": 0.05}},
            "cannot be balanced",
        ),
    ],
)
def test_no_valid_solution_is_an_error(changes, message):
    with pytest.raises(SolutionError, match=message):
        JobSearchEconomy(**{"grid": {"human_capital_points": 5}, **changes}).solve()


def test_welfare_is_not_compared_across_preferences():
    other = SMALL.replace(workers=SMALL.workers.replace(risk_aversion=1))
    with pytest.raises(InputError, match="same preferences"):
        other.solve().welfare.gain_over(SMALL.solve().welfare)
