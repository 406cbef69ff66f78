import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from olg.errors import SolutionError
from sectors.mismatch import MismatchSettings, measure_mismatch, planner, synthetic_panel

MEASURES = list(planner.MEASURES)


def random_year(seed, sectors=5):
    random = np.random.default_rng(seed)
    columns = {name: random.uniform(10, 100, sectors) for name in ("searchers", "vacancies", "hires")}
    columns |= {"productivity": random.uniform(0.7, 1.5, sectors), "loss_rate": random.uniform(0.1, 0.3, sectors)}
    return pd.DataFrame({"sector": range(sectors), "period": 2020, **columns})


@pytest.mark.parametrize(("seed", "alpha"), [(0, 0.5), (1, 0.3), (2, 0.8)])
def test_planner_and_measures_agree_with_a_numerical_optimiser(seed, alpha):
    data = random_year(seed)
    s, v, h, z, loss = (data[name].to_numpy() for name in data.columns[2:])
    survival = (1 - loss[:, None]) ** np.arange(2000)
    duration, value = survival.sum(axis=1), z * (survival * 0.9 ** np.arange(2000)).sum(axis=1)

    def hires(searchers):  # With one period, the estimated efficiencies fit hires exactly.
        return h * (searchers / s) ** (1 - alpha)

    best = (
        minimize(
            lambda shares: -(value @ hires(shares * s.sum())) / (value @ h),
            s / s.sum(),
            method="SLSQP",
            bounds=[(1e-9, 1)] * len(v),
            constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
            options={"ftol": 1e-14, "maxiter": 500},
        ).x
        * s.sum()
    )
    result = measure_mismatch(data, MismatchSettings(vacancy_elasticity=alpha, discount_factor=0.9))
    assert result.allocation["planned_searchers"].to_numpy() == pytest.approx(best, abs=1e-3)
    expected = [weight @ hires(best) / (weight @ h) - 1 for weight in (np.ones(5), duration, z, value)]
    assert result.measures.loc[0, MEASURES].to_list() == pytest.approx(expected, abs=1e-5)
    assert result.measures.loc[0, "share_moved"] == pytest.approx(np.maximum(s - best, 0).sum() / s.sum(), abs=1e-5)


def test_equal_sectors_have_a_closed_form_and_say_so():
    data = pd.DataFrame({"sector": ["a", "b"], "period": 2020, "searchers": [90, 10], "vacancies": [1, 9]})
    result = measure_mismatch(data)
    assert result.measures.loc[0, MEASURES].to_list() == pytest.approx([1 / (2 * np.sqrt(0.1 * 0.9)) - 1] * 4)
    assert result.measures.loc[0, ["share_moved", "searchers_moved"]].to_list() == pytest.approx([0.8, 80])
    assert result.sectors["relative_tightness"].to_list() == pytest.approx([1 / 9, 9])
    assert result.sectors["change"].to_list() == pytest.approx([-8 / 9, 8])
    assert "equal matching efficiency, productivity and loss rates" in result.warnings[0]
    assert result.efficiency is None


def test_zero_vacancies_and_zero_searchers_work():
    data = pd.DataFrame({"sector": list("abcd"), "period": 1, "searchers": [4, 5, 0, 0], "vacancies": [4, 0, 12, 0]})
    result = measure_mismatch(data)
    assert result.allocation["planned_searchers"].to_list() == pytest.approx([2.25, 0, 6.75, 0])
    assert result.measures.loc[0, "employment_short"] == pytest.approx(np.sqrt(9 * 16) / 4 - 1)


@given(st.integers(0, 10_000), st.floats(0.01, 0.99), st.floats(1e-3, 1e6))
def test_gain_is_positive_free_of_units_and_exhausted_by_the_plan(seed, alpha, unit):
    data, settings = random_year(seed).drop(columns="hires"), MismatchSettings(vacancy_elasticity=alpha)
    result = measure_mismatch(data, settings)
    assert result.measures.loc[0, "output_long"] > 0
    scaled = data.assign(vacancies=unit * data["vacancies"], productivity=data["productivity"] / unit)[::-1]
    assert np.allclose(measure_mismatch(scaled, settings).measures[MEASURES], result.measures[MEASURES], atol=1e-9)
    planned = measure_mismatch(data.assign(searchers=result.allocation["planned_searchers"]), settings)
    assert np.abs(planned.measures[[*MEASURES, "share_moved"]]).max(axis=None) < 1e-9


def test_discounting_follows_the_length_of_a_period():
    year = random_year(3)
    quarters = pd.concat([year.assign(period="2020Q1"), year.assign(period="2020Q2")])
    by_quarter = measure_mismatch(quarters, MismatchSettings(discount_factor=0.9**4))
    by_year = measure_mismatch(year, MismatchSettings(discount_factor=0.9))
    assert np.allclose(by_quarter.measures[MEASURES], by_year.measures[MEASURES])
    assert "taken to be months" in measure_mismatch(year.assign(period=1)).warnings[0]
    counted = measure_mismatch(year.assign(period=1), MismatchSettings(discount_factor=0.9, periods_per_year=1))
    assert np.allclose(counted.measures[MEASURES], by_year.measures[MEASURES])


def test_decomposition_agrees_with_separate_runs_in_every_order():
    data, sources = synthetic_panel(5, 12), {"hires": "efficiency", "productivity": "productivity"}
    sources["loss_rate"] = "loss_rate"
    means = {
        frozenset(kept): measure_mismatch(data.drop(columns=set(sources) - set(kept))).measures[MEASURES].mean().values
        for size in range(4)
        for kept in itertools.combinations(sources, size)
    }
    result = measure_mismatch(data)
    shapley, paper = (result.decomposition.query(f"method == '{name}'") for name in ("shapley", "equal-weights"))
    for column, source in sources.items():
        before = [frozenset(order[: order.index(column)]) for order in itertools.permutations(sources)]
        for table, sets in ((shapley, before), (paper, set(before))):
            assert np.allclose(table[source], np.mean([means[on | {column}] - means[on] for on in sets], axis=0))
    assert np.allclose(shapley["tightness"], means[frozenset()])
    assert np.allclose(shapley["total"], means[frozenset(sources)])
    assert np.abs(shapley["remainder"]).max() < 1e-14 < 1e-6 < np.abs(paper["remainder"]).max()
    assert len(result.configurations) == 8


def test_a_wrong_allocation_fails_the_checks(monkeypatch):
    monkeypatch.setattr(planner, "allocate", lambda markets: markets.searchers)
    with pytest.raises(SolutionError, match=r"differs between sectors .* in 2020"):
        measure_mismatch(random_year(0))
