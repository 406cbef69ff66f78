import numpy as np
import pytest

from experiments import compare, load_scenario, run
from experiments.running import solve
from olg import SolutionError

OECD_CODES = """
AUS AUT BEL CAN CHE CHL COL CRI CZE DEU DNK ESP EST FIN FRA GBR GRC HUN IRL
ISL ISR ITA JPN KOR LTU LUX LVA MEX NLD NOR NZL POL PRT SVK SVN SWE TUR USA
"""
OECD = OECD_CODES.split()
PLAUSIBLE = {
    "household.discount_factor": (0.96, 1.03),
    "household.risk_aversion": (1, 4),
    "household.consumption_weight": (0.25, 0.5),
    "technology.capital_share": (0.28, 0.42),
    "technology.depreciation": (0.04, 0.11),
    "technology.innovation_elasticity": (1.08, 2),
    "technology.growth_rate": (0.008, 0.028),
    "government.labour_tax": (0.1, 0.4),
    "government.capital_tax": (0.1, 0.5),
    "government.spending_share": (0.12, 0.25),
    "pension.replacement_rate": (0.1, 0.85),
}


def assert_accurate(result):
    assert result.checks["residual"] < 1e-9
    assert result.checks["goods_market"] < 1e-8
    growth = result.tables.get("baseline_path", result.tables["path"]).set_index("year")["productivity_growth"]
    assert growth.loc[1990:2000].mean() == pytest.approx(result.scenario.technology.growth_rate, abs=1e-12)


def test_growth_in_2100_is_the_papers():
    result = run("pensions-us")
    assert_accurate(result)
    assert result.results["productivity_growth_2100"] == pytest.approx(0.0228, abs=0.001)


@pytest.mark.parametrize("country", OECD)
def test_every_oecd_country_converges(country):
    assert_accurate(run("pensions-us", {"demography.country": country}))


@pytest.mark.parametrize("batch", range(10))
def test_seeded_draws_converge(batch):
    """Two hundred economies, three quarters of them with a reform. Cuts of the replacement rate are foreseen."""
    random = np.random.default_rng(batch)
    reforms = [
        {},
        {"freeze_contribution_rate": True},
        {"retirement_age": 70},
        {"replacement_rate": 0.45, "surprise": False},
    ]
    for number in range(20):
        overrides = {key: random.uniform(*bounds) for key, bounds in PLAUSIBLE.items()}
        overrides["demography.country"] = str(random.choice(OECD))
        overrides["reform"] = {"surprise": bool(random.integers(2)), "year": 2011} | reforms[number % 4]
        assert_accurate(run("pensions-us", overrides))


def test_a_sudden_cut_that_bankrupts_the_oldest_has_no_solution():
    """They have borrowed against their pension. The same cut, foreseen, is feasible."""
    cut = {
        "demography.country": "POL",
        "household.risk_aversion": 1.1,
        "pension.replacement_rate": 0.8,
        "reform": {"year": 2011, "replacement_rate": 0.3},
    }
    assert_accurate(run("pensions-us", cut))
    with pytest.raises(SolutionError, match=r"aged 9\d in 2011 have no feasible plan"):
        run("pensions-us", cut | {"reform.surprise": True})


@pytest.mark.parametrize("country", ["BGD", "SSD"])
def test_countries_where_few_reached_old_age_converge(country):
    assert_accurate(run("pensions-us", {"demography.country": country}))


def test_comparing_runs_gives_the_reforms_own_welfare():
    base, reform = run("pensions-us"), run("pensions-us-frozen-contribution")
    welfare = compare(base, reform)["welfare"]
    for column in ("gain", "gain_type_1", "gain_type_2"):
        assert welfare[column].to_numpy() == pytest.approx(reform.tables["welfare"][column], abs=1e-9)


def test_comparisons_warn_when_they_would_mislead(olg):
    run("pensions-us", out="base", report=False)
    run("pensions-us", {"pension.replacement_rate": 0.3}, out="recalibrated", report=False)
    run("pensions-us", {"household.risk_aversion": 3}, out="cautious", report=False)
    done = olg("compare", "base", "recalibrated", "cautious")
    assert done.status == 0
    assert "recalibrated was calibrated to its own cost of innovation" in done.err
    assert "cautious has other preferences" in done.err


@pytest.mark.parametrize("discount_factor", [0.97, 1.03])
def test_a_distant_warm_start_gives_the_same_answer(discount_factor):
    warm_start = solve(load_scenario("pensions-us")).warm_start
    scenario = load_scenario("pensions-us", {"household.discount_factor": discount_factor})
    cold, warm = (solve(scenario, warm_start=start).tables["path"].to_numpy() for start in (None, warm_start))
    assert warm == pytest.approx(cold, rel=1e-7, abs=1e-9)
