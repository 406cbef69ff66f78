import json

import numpy as np
import pytest

from experiments import compare, load_result, run
from olg.demography import un_demography
from olg.errors import InputError, SolutionError

SHORT = {"sampler.sweeps": 800, "sampler.burn_in": 200, "sampler.chains": 2, "sampler.thinning": 2}
SMALL = {**SHORT, "data.countries": ["DEU", "FRA"], "demography.country": "DEU"}


@pytest.fixture(scope="module")
def base():
    return run("volatility-oecd", SMALL)


def test_command_writes_a_result_that_reruns(olg, tmp_path):
    keys = [f"--set={key}={value}" for key, value in SHORT.items()]
    done = olg("run", "volatility-oecd", *keys, "--set=sampler.seed=7", '--set=data.countries=["JPN"]', "--out", "a")
    assert done.status == 0, done.err
    assert "Taxes are absent" in (tmp_path / "a/report.html").read_text()
    results = json.loads((tmp_path / "a/summary.json").read_text())["results"]
    assert results["age_coefficient_low"] < results["age_coefficient"] < results["age_coefficient_high"]
    assert run(tmp_path / "a/scenario.toml").results == results == load_result(tmp_path / "a").results


def test_projection_follows_the_bundled_population(base):
    people = un_demography("FRA").population[2070 - 1950]
    share = (people[15:30].sum() + people[60:65].sum()) / people[15:65].sum()
    future = base.tables["projection"].query("country == 'FRA'").set_index("year")
    slope = base.tables["country_coefficients"].set_index(["country", "variable"]).loc[("FRA", "age"), "median"]
    assert future.loc[2070, "age"] == pytest.approx(share)
    assert np.log1p(future.loc[2070, "change"]) == pytest.approx(slope * (share - future.loc[2014, "age"]), rel=1e-4)


def test_a_users_demography_moves_only_its_countrys_projection(base, tmp_path):
    other = run("volatility-oecd", SMALL | {"demography.projection.fertility_rate": 2.4})
    assert other.results["age_coefficient"] == base.results["age_coefficient"]
    tables = compare(base, other, out=tmp_path / "comparison")
    shares = tables["projection"].pivot(index=["country", "year"], columns="run", values="age")
    difference = shares["reform 1"] - shares["base"]
    assert not difference["FRA"].any() and abs(difference["DEU", 2030]) < 1e-3 < 0.02 < difference["DEU", 2065]


def test_a_model_without_covariates_runs_and_compares(base, tmp_path):
    bare = run("volatility-oecd", SMALL | {"data.covariates": [], "specification.crisis_years": []}, out=tmp_path / "a")
    assert "projection" not in bare.tables and "age_coefficient" not in bare.results
    assert set(compare(tmp_path / "a", base)["coefficients"]["run"]) == {"reform 1"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"demography.country": "ITA"}, "ITA is not in the panel"),
        ({"projection.last_year": 2010}, "after the data's end"),
    ],
)
def test_settings_that_do_not_fit_the_panel_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        run("volatility-oecd", SMALL | keys)


def test_chains_that_disagree_are_an_error():
    hasty = {"sampler.sweeps": 20, "sampler.burn_in": 0, "sampler.thinning": 1}
    with pytest.raises(SolutionError, match=r"R-hat is .* Raise sampler\.sweeps"):
        run("volatility-oecd", hasty)


def test_full_specification_lies_inside_the_papers_intervals(test_data):
    result = run("volatility-oecd", SHORT | {"sampler.sweeps": 2000, "data.folder": str(test_data)})
    assert 1.760 < result.results["age_coefficient"] < 4.030
    assert 1.243 < result.results["government_size_coefficient"] < 6.926
