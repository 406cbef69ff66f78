"""One worker's problem against methods that share none of its code."""

from functools import cache

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from lifecycle.job_search import Grid, JobSearchEconomy, Policy, Programmes, Workers, WorkerTypes
from lifecycle.job_search.backward import _best_segment
from lifecycle.job_search.career import Terms, Worker
from lifecycle.job_search.economy import budgets_of


def crra(amount, curvature):
    return np.log(amount) if curvature == 1 else (amount ** (1 - curvature) - 1) / (1 - curvature)


def brute_force(common, types, terms, assets):
    """Equations (1.6) to (1.11) over the exact tree of human capital, trying every saving and every effort.

    Returns an entrant's value and chance of finding a job, by assets.
    """
    beta, sigma, gross = common.discount_factor, common.risk_aversion, 1 + 0.85 * common.interest_rate
    effort = np.linspace(0, 0.999, 2000)[:, None]
    chance = np.clip(types.search_slope * effort + types.search_intercept, 0, 1)
    leisure = common.leisure_weight * crra(1 - effort, common.leisure_curvature)
    retired = common.retired_quarters
    annuity = (gross - 1) * gross**retired / (gross**retired - 1)
    pensioner = (1 - beta**retired) / (1 - beta) * crra(terms.pension + terms.transfer + annuity * assets, sigma)

    def best(income, ahead):
        left = gross * assets[:, None] + income + terms.transfer - assets
        return np.where(left > 0, crra(np.maximum(left, 1e-9), sigma) + beta * ahead, -np.inf).max(axis=1)

    @cache
    def employed(n, h):
        if n == common.working_quarters:
            return pensioner
        grown = (1 - types.depreciation) * h + types.learning_ability * h**types.learning_curvature
        loss = types.separation_rate
        ahead = (1 - loss) * employed(n + 1, grown) + loss * searching(n + 1, 0, grown)[0]
        return best((0.8 - terms.ui_tax_rate) * h, ahead)

    def searching(n, spell, h):
        if n == common.working_quarters:
            return pensioner, None
        benefit = max(terms.floor, min(terms.knots[0] * h / (1 - types.depreciation) ** (spell + 1), terms.cap))
        ahead = searching(n + 1, spell + 1, (1 - types.depreciation) * h)[0]
        unemployed = best(benefit if spell < terms.benefit_quarters else 0, ahead)
        options = leisure + chance * employed(n, h) + (1 - chance) * unemployed
        return options.max(axis=0), chance[options.argmax(axis=0), 0]

    return searching(0, 0, types.initial_human_capital)


@pytest.mark.parametrize(
    ("sigma", "curvature", "weight", "slope", "intercept", "quarters", "reaches"),
    [
        (2, 2, 0.5, 1.0, 0.14, 2, None),
        (1, 1, 0.3, 0.8, 0.1, 1, None),
        (3.5, 0.5, 0.05, 2.0, 0.1, 2, 1.0),  # A sure job.
        (0.7, 3, 5.0, 1.0, 0.3, 0, 0.3),  # No search.
        (2, 2, 1.0, 1.2, -0.3, 2, 0.0),  # The rich give up, which makes the value of savings non-concave.
    ],
)
def test_a_short_life_agrees_with_brute_force(sigma, curvature, weight, slope, intercept, quarters, reaches):
    common = Workers(
        working_quarters=4,
        retired_quarters=3,
        risk_aversion=sigma,
        leisure_curvature=curvature,
        leisure_weight=weight,
        borrowing_limit=-0.2,
    )
    types = WorkerTypes(
        shares=[1],
        initial_human_capital=1,
        learning_ability=0.2,
        learning_curvature=0.4,
        depreciation=0.1,
        search_slope=slope,
        search_intercept=intercept,
        separation_rate=0.3,
    )
    terms = Terms((0.4,), 0.4, 0.47, quarters, 0.03, 0.3, 0.2)
    assets = np.linspace(-0.2, 4.8, 801)
    value, finding = brute_force(common, types, terms, assets)
    chances = []
    for point in (0, 32, 200, 480):
        rich = types.replace(initial_assets=assets[point])
        worker = Worker(common, rich, 0, Programmes(), Grid(asset_points=400, human_capital_points=80, asset_ceiling=4))
        career = worker.live(terms)
        chances.append(career.totals["hires"][0])
        assert career.value == pytest.approx(value[point], abs=5e-4)
        assert chances[-1] == pytest.approx(finding[point], abs=3e-3)
    assert reaches is None or np.isclose(chances, reaches).any()


def test_the_best_of_several_local_maxima_is_chosen():
    assets = np.linspace(0, 2, 401)
    ahead, slope = assets + 0.06 * np.sin(12 * assets), 1 + 0.72 * np.cos(12 * assets)
    endogenous = assets + slope**-0.5
    assert (np.diff(endogenous) < 0).any()
    for cash in np.linspace(0.3, 4.5, 40):
        segment, share = _best_segment(assets, cash, 2.0, endogenous, ahead, slope)
        feasible = assets < cash
        best = assets[np.argmax(crra(cash - assets[feasible], 2) + ahead[feasible])]
        assert (segment + share) * 0.005 == pytest.approx(best, abs=0.005)


POLICY = Policy(replacement_rate=(0.7, 0.5, 0.3), floor=0.45, cap=0.8, benefit_quarters=3)
FISCAL = np.array([0.015, 0.67, 0.2])


@pytest.mark.parametrize("kind", range(3))
def test_budgets_by_backward_recursion_equal_those_from_the_distribution(kind):
    """Equations (1.B.12) to (1.B.16), with retirement summed quarter by quarter."""
    budgets = budgets_of(JobSearchEconomy(grid=Grid(asset_points=30, human_capital_points=6)))
    worker, terms = budgets.workers[kind], Terms.of(POLICY, kind, FISCAL)
    benefits, assets = worker.benefits(terms), worker.assets
    decisions = worker.decide(terms, benefits)
    position, finding = decisions.position.reshape(180, 5, 6, 30), decisions.finding.reshape(180, 4, 6, 30)

    retired, wealth = np.zeros((3, 1, 1, 30)), assets
    for quarter in range(80):
        retired[1] -= 0.67 / 1.01**quarter
        retired[2] += (0.15 * 0.01 * wealth - 0.2) / 1.01**quarter
        wealth = 1.0085 * wealth + 0.87 - worker.retired_consumption(terms)
    np.testing.assert_allclose(wealth, 0, atol=1e-9)

    ahead = np.broadcast_to(retired, (3, 5, 6, 30))  # Programme, status, human capital, assets.
    for n in range(179, -1, -1):
        paid = np.zeros((3, 5, 6, 30))
        paid[:, 0] = np.multiply.outer([0.015, 0.05, 0.15], worker.wages[n])[..., None]
        paid[0, 1:4] = -benefits[n, ..., None]
        paid[2] += 0.15 * 0.01 * assets - 0.2
        for status in range(5):
            low, up = worker.lower[n, min(status, 1)], worker.weight[n, min(status, 1), :, None]
            mixed = (1 - up) * ahead[:, status, low] + up * ahead[:, status, low + 1]
            below = np.minimum(position[n, status].astype(int), 28)
            share, point = position[n, status] - below, np.arange(6)[:, None]
            paid[:, status] += ((1 - share) * mixed[:, point, below] + share * mixed[:, point, below + 1]) / 1.01
        searching = finding[n] * paid[:, :1] + (1 - finding[n]) * paid[:, 1:]
        ahead = searching[:, [0, 1, 2, 3, 3]]
        ahead[:, 0] += (1 - worker.separation[n - 1]) * (paid[:, 0] - searching[:, 0])

    forward = budgets.net_contributions([worker.live(terms)])[0]
    np.testing.assert_allclose(searching[:, 0, 0] @ worker.entrants, forward, atol=1e-10)


def test_a_simulated_panel_agrees_with_the_histogram():
    """People keep their exact assets and human capital, and remember the wage that their benefits refer to."""
    worker = budgets_of(JobSearchEconomy(grid=Grid(asset_points=100, human_capital_points=40))).workers[0]
    terms = Terms.of(POLICY, 0, FISCAL)
    career, decisions = worker.live(terms), worker.decide(terms, worker.benefits(terms))
    savings = np.interp(decisions.position, np.arange(100), worker.assets)
    people, random = 20_000, np.random.default_rng(4)
    h, assets, spell = np.full(people, 0.7), np.zeros(people), np.zeros(people, int)
    has_job, earlier, rates = np.zeros(people, bool), h / 0.975, worker.replacement_rates(terms.knots)

    def look_up(table, n, status):
        axes = (np.arange(len(table[n]) // 40), worker.wages[n] + 1e-12 * np.arange(40), worker.assets)
        rule = RegularGridInterpolator(axes, table[n].reshape(-1, 40, 100), bounds_error=False, fill_value=None)
        return rule((status, np.clip(h, axes[1][0], axes[1][-1]), assets))

    unemployment, wealth, earnings, benefits, value = [], [], 0, 0, 0
    for n in range(180):
        chance = look_up(decisions.finding, n, np.minimum(spell, 3))
        value += 0.99**n * np.where(has_job, 0, crra(1 - (chance - 0.14), 2))
        has_job |= random.random(people) < chance
        spell = np.where(has_job, 0, spell + 1)
        benefit = np.where((spell > 0) & (spell <= 3), np.clip(rates[n] * earlier, 0.45, 0.8), 0)
        saved = look_up(savings, n, np.minimum(spell, 4))
        value += 0.99**n * crra(1.0085 * assets + 0.785 * h * has_job + benefit + 0.2 - saved, 2)
        earnings, benefits = earnings + h * has_job / 1.01**n, benefits + benefit / 1.01**n
        unemployment.append(1 - has_job.mean())
        assets, h = saved, 0.975 * h + has_job * 0.03 * h**0.1
        wealth.append(assets.mean())
        earlier = np.where(has_job, h / 0.975, earlier)
        has_job &= random.random(people) >= worker.separation[n]
    value += 0.99**180 * (1 - 0.99**80) / 0.01 * crra(0.87 + worker.annuity * assets, 2)

    expected = career.by_status[:, 1:].sum(axis=(1, 2))
    assert (np.abs(unemployment - expected) < 4.5 * np.sqrt(expected / people)).all()
    np.testing.assert_allclose(wealth, career.by_assets[1:] @ worker.assets, atol=0.04)
    for sample, mean in ((earnings, career.earnings), (benefits, career.benefits_paid), (value, career.value)):
        assert sample.mean() == pytest.approx(mean, abs=4 * sample.std() / people**0.5)
