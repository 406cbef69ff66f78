"""Different solvers, and different policies, that must give the same economy."""

import numpy as np
import pytest

from lifecycle.income_risk import AssetGrid, EarningsRisk, IncomeRiskHousehold
from lifecycle.savings import SavingsHousehold
from olg.demography import un_demography
from olg.economy import ExogenousGrowthFirms, PensionEconomy
from olg.economy.general import FiscalPolicy, GeneralEconomy, PensionScheme, Reform

NO_RISK = {"risk": EarningsRisk(innovation_variance=0), "borrowing_limit": 1e3}
REAL = ("interest_rate", "output_per_capita", "consumption_per_capita", "average_hours")


def assert_same(path, other, tolerance, names=REAL):
    for name in names:
        np.testing.assert_allclose(path.series[name], other.series[name], rtol=tolerance, err_msg=name)


def test_without_risk_the_risky_household_gives_the_pension_economys_transition():
    demography, firms = un_demography("USA", 2280).select_ages(20, 94), ExogenousGrowthFirms()
    exact = PensionEconomy(demography=demography, household=SavingsHousehold(), firms=firms).solve()
    household = IncomeRiskHousehold(
        hours="cobb-douglas", discount_factor=1.011, abilities=(0.57, 1.43), grid=AssetGrid(points=300), **NO_RISK
    )

    def per_earnings(series):
        """That model's pension replaces the wage for average hours, this one's replaces average earnings."""
        return 0.5 * series["average_hours"] * series["working_age_share"] / series["labour_per_capita"]

    economy = GeneralEconomy(
        demography=demography,
        household=household,
        firms=firms,
        government=FiscalPolicy(labour_tax=0.248, capital_tax=0.429, spending_share=0.195),
        pension=PensionScheme(kind="by-type", indexation="net", replacement_rate=per_earnings(exact.initial)),
        initial_population_growth=0.011,
    )
    rates = dict(zip(exact.years.tolist(), per_earnings(exact.series), strict=True))
    path = economy.solve(Reform(year=1950, pension=economy.pension.replace(replacement_rate=rates)))
    assert_same(path, exact, 2e-4, (*REAL, "contribution_rate"))

    utility = path.utility()
    entrants, exponent = utility.cohorts >= 1950, household.utility_exponent
    constant = (exponent * utility.total / utility.years[:, None])[entrants] ** (1 / exponent)
    np.testing.assert_allclose(constant * exact.series["productivity"][:, None], exact.welfare.by_type, rtol=2e-4)


def test_the_risky_household_also_serves_the_pension_economy(small):
    shared = {"demography": un_demography("USA", 2280).select_ages(20, 94), "firms": ExogenousGrowthFirms()}
    tastes = {"discount_factor": 1.0, "risk_aversion": 1.0, "abilities": (1.0,)}
    exact = PensionEconomy(household=SavingsHousehold(**tastes), **shared).solve()
    path = PensionEconomy(household=IncomeRiskHousehold(hours="cobb-douglas", **tastes, **NO_RISK), **shared).solve()
    assert_same(path, exact, 1e-3)
    np.testing.assert_allclose(path.welfare.expected, exact.welfare.expected, rtol=1e-3)


@pytest.mark.parametrize("risk_aversion", [1, 2])
def test_without_risk_separable_hours_match_the_exact_household_through_a_surprise(small, risk_aversion):
    government = small.government.replace(progressivity=0.1, estate_tax=0.3, debt_ratio=0.1)
    pension = small.pension.replace(kind="points")
    reform = Reform(year=2004, pension=pension.replace(retirement_age=7.5, replacement_rate=0.2))
    grid = small.risky(hours="separable", risk_aversion=risk_aversion, grid=AssetGrid(points=800), **NO_RISK)
    paths = [
        small.economy(household=household, government=government, pension=pension).solve(reform)
        for household in (grid, small.certain(risk_aversion=risk_aversion))
    ]
    assert_same(*paths, 1e-4)
    np.testing.assert_allclose(paths[0].utility().total, paths[1].utility().total, rtol=2e-4, atol=2e-4)


def test_a_surprise_that_changes_nothing_changes_nothing(small):
    economy = small.economy(
        household=small.risky(hours="cobb-douglas", bequest_weight=1.0, bequest_shift=0.1),
        government=small.government.replace(debt_ratio=0.1, debt_at_face_value=True, estate_tax=0.5),
        pension=small.pension.replace(kind="points", indexation="lagged", retirement_age={1995: 7, 2005: 8}),
    )
    base = economy.solve(tolerance=1e-11)
    path = economy.solve(Reform(year=2003), Reform(year=2008), baseline=base, tolerance=1e-11)
    assert_same(path, base, 1e-8)
    assert np.abs(path.gain_over(base)[1]).max() < 1e-8


def test_an_open_economy_at_the_closed_interest_rate_borrows_nothing(small):
    closed = small.economy()
    rate = closed.steady_state().values["interest_rate"]
    assert small.economy(world_interest_rate=rate).steady_state().values == pytest.approx(
        closed.steady_state().values, abs=1e-8
    )
    assert small.economy(world_interest_rate=rate + 0.05).steady_state().values["foreign_assets_ratio"] > 0.05


def test_it_does_not_matter_who_pays_the_tax_on_labour(small):
    plain, none = small.government.replace(labour_tax=0.2), PensionScheme(retirement_age=7)
    paths = [
        small.economy(government=government, pension=none).solve()
        for government in (plain, plain.replace(labour_tax=0.0, payroll_tax=0.25))
    ]
    assert_same(*paths, 1e-6)


def test_notional_accounts_at_the_market_return_are_private_saving(small):
    """Contributions then neither distort hours nor redistribute, so households live as they would without them."""
    shared = {
        "demography": small.demography(mortality=0.0),
        "world_interest_rate": 0.05,
        "government": FiscalPolicy(balanced_by="spending_share", labour_tax=0.2),
    }
    notional = PensionScheme(kind="notional", balanced_by="government", contribution_rate=0.15, retirement_age=7)
    with_accounts, without = (
        small.economy(pension=pension, **shared).steady_state()
        for pension in (notional, PensionScheme(retirement_age=7))
    )
    for name in ("consumption", "hours"):
        np.testing.assert_allclose(with_accounts.profiles[name], without.profiles[name], rtol=1e-8)
    assert with_accounts.values["pension_share"] > 0.05


def test_both_jacobians_find_the_same_path_and_the_sequence_space_one_sooner(small):
    economy = small.economy()
    fast, slow = (economy.solve(jacobian=start, tolerance=1e-10) for start in ("sequence-space", "steady-state"))
    assert_same(fast, slow, 1e-8)
    assert fast.evaluations + 4 < slow.evaluations
