"""Publishers' files as they are, against the closed form of the planner's gain computed from the raw text."""

import numpy as np
import pandas as pd
import pytest

from experiments import run


def gain(searchers, vacancies, value=1.0):
    """By Cauchy-Schwarz, for a vacancy elasticity of a half. Rows are sectors."""
    best = np.sqrt((value**2 * vacancies).sum(axis=0) * searchers.sum(axis=0))
    return np.asarray(best / (value * np.sqrt(searchers * vacancies)).sum(axis=0) - 1)


def genesis_rows(file, wanted):
    lines = [line.split(";") for line in file.read_text("utf-8-sig").splitlines() if wanted(line)]
    return np.array([[float(cell.replace(",", ".")) for cell in cells[-32::2]] for cells in lines])


def test_us_industries(test_data):
    file = test_data / "macro/bls/jolts_cps_by_industry_monthly.csv"
    columns = {"sector": "Industry", "period": "Date", "searchers": "Unemployment", "vacancies": "Vacancy"}
    result = run("mismatch", {"data.file": file, "data.columns": columns})
    wide = pd.read_csv(file).pivot(index="Industry", columns="Date")
    searchers, vacancies, hires = (wide[name].to_numpy() for name in ("Unemployment", "Vacancy", "Hires"))
    efficiency = np.exp(np.log(hires / np.sqrt(searchers * vacancies)).mean(axis=1, keepdims=True))
    assert result.tables["mismatch"]["period"].to_list() == list(wide["Hires"].columns)
    assert np.allclose(result.tables["mismatch"]["employment_short"], gain(searchers, vacancies, efficiency))
    assert result.tables["gaps"].empty


def test_german_states(test_data):
    file = test_data / "macro/destatis/states_unemployed_vacancies_1991_2015.csv"
    result = run("mismatch", {"data.file": file, "data.columns": {"sector": "state", "searchers": "unemployed"}})
    wide = pd.read_csv(file).pivot(index="state", columns="year")
    assert np.allclose(result.tables["mismatch"]["output_long"], gain(wide["unemployed"], wide["vacancies"]))


@pytest.mark.parametrize("with_productivity", [False, True])
def test_original_genesis_tables(test_data, with_productivity):
    jobs, gdp, employed = (
        test_data / f"macro/destatis/{code}_de.csv" for code in ("13211-0007", "82111-0010", "13311-0002")
    )
    settings = {
        "data.file": jobs,
        "data.columns": {"searchers": "Arbeitslose", "vacancies": "Gemeldete Arbeitsstellen"},
    }
    productivity = 1.0
    if with_productivity:
        settings["more_data"] = [
            {"file": gdp, "columns": {"output": "value"}},
            {"file": employed, "columns": {"employment": "value"}, "where": {"category": "Insgesamt"}},
        ]
        productivity = genesis_rows(gdp, lambda line: ";e;" in line) / genesis_rows(
            employed, lambda line: "Insgesamt;" in line
        )
    searchers = genesis_rows(jobs, lambda line: line.startswith("Arbeitslose;"))
    vacancies = genesis_rows(jobs, lambda line: line.startswith("Gemeldete Arbeitsstellen;"))
    table = run("mismatch", settings).tables["mismatch"]
    assert table["period"].to_list() == list(range(2010, 2026))
    assert (table["sectors"] == 16).all()
    assert np.allclose(table["output_long"], gain(searchers, vacancies, productivity))
