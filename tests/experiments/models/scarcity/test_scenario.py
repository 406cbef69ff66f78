import pytest

from experiments import compare, run
from olg.errors import InputError
from sectors.scarcity import ageing_regression, industry_scarcity, response_regression, scarcity_index, synthetic_tables

CELLS, EMPLOYMENT, OUTCOMES = (table.replace("Synthetic ", "", regex=True) for table in synthetic_tables(4, 5).values())


@pytest.fixture
def files(tmp_path):
    def write(**tables):
        for section, table in tables.items():
            table.to_csv(tmp_path / f"{section}.csv", index=False)
        return {f"{section}.file": tmp_path / f"{section}.csv" for section in tables}

    return write


def test_users_files_give_the_results_of_the_functions_and_rerun(files, tmp_path):
    settings = files(data=CELLS.rename(columns={"occupation": "Beruf"}), employment=EMPLOYMENT, outcomes=OUTCOMES)
    settings |= {"data.columns.occupation": "Beruf", "regression.ageing_lag": 3, "regression.scarcity_lag": 1}
    result = run("scarcity", settings, out=tmp_path / "out")
    index = scarcity_index(CELLS)
    wage = response_regression(industry_scarcity(index, EMPLOYMENT, by_region=True), OUTCOMES, "hourly_wage", lag=1)
    assert result.results["response_hourly_wage_services"] == pytest.approx(wage.coefficients["estimate"][1])
    assert result.results["ageing_coefficient"] == pytest.approx(
        ageing_regression(index, CELLS, lag=3).coefficients["estimate"][0]
    )
    assert result.warnings == ("A regression has only 8 clusters, so its standard errors are likely to be too small.",)
    assert "synthetic" not in (tmp_path / "out/summary.json").read_text().lower() + result.scenario.title
    assert run(tmp_path / "out").results == result.results


def test_national_data_and_long_outcomes_work(files):
    cells, employment, outcomes = (
        table.query("region == 'region 1'").drop(columns="region") for table in (CELLS, EMPLOYMENT, OUTCOMES)
    )
    settings = files(data=cells, employment=employment, outcomes=outcomes.melt(["industry", "year"]))
    result = run("scarcity", settings | {"regression.standard_errors": "robust", "outcomes.variables": ["hourly_wage"]})
    expected = response_regression(
        industry_scarcity(scarcity_index(cells), employment), outcomes, "hourly_wage", standard_errors="robust"
    )
    assert result.tables["coefficients"]["standard_error"][1:].to_list() == pytest.approx(
        expected.coefficients["standard_error"].to_list()
    )


def test_gaps_are_reported(files):
    cells = CELLS.drop(index=3, columns=["ageing", "exit_rate", "vacancy_duration"])
    cells.loc[cells["year"] == 2000, "wage_growth"] = None
    warnings = " ".join(run("scarcity", files(data=cells, employment=EMPLOYMENT)).warnings)
    for part in ("do not give vacancy_duration, exit_rate", "no index for 20 cells", "1 row absent", "only part of"):
        assert part in warnings


def test_incomplete_scenarios_and_bad_rows_are_refused(files):
    for settings, message in [
        (lambda: files(employment=EMPLOYMENT), r"Set data\.file too"),
        (lambda: files(data=CELLS, outcomes=OUTCOMES), r"Set employment\.file"),
        (lambda: files(data=CELLS, employment=EMPLOYMENT.drop(columns="region")), r"employment\.columns\.region"),
        (
            lambda: files(data=CELLS, employment=EMPLOYMENT.assign(employment=-1)),
            r"employment\.csv, row 2: .* negative",
        ),
        (
            lambda: files(data=CELLS, employment=EMPLOYMENT, outcomes=OUTCOMES) | {"outcomes.variables": ["pay"]},
            "no outcome 'pay'",
        ),
    ]:
        with pytest.raises(InputError, match=message):
            run("scarcity", settings())


def test_comparison_stacks_coefficients_and_warns_of_another_scale(tmp_path):
    run("scarcity", out=tmp_path / "base", report=False)
    run("scarcity", {"index.vacancy_duration": [20, 30, 40]}, out=tmp_path / "other", report=False)
    tables = compare(tmp_path / "base", tmp_path / "other", out=tmp_path / "both")
    assert tables["coefficients"].groupby("run").size().to_dict() == {"base (synthetic)": 5, "other (synthetic)": 5}
    assert "on another scale" in (tmp_path / "both/report.html").read_text()
