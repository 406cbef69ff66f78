import csv

import numpy as np
import pandas as pd
import pytest

from olg.demography import countries, un_demography


def test_every_country_loads_with_plausible_rates():
    assert len(countries()) > 180
    for country in countries():
        people = un_demography(country.code)
        assert people.population.shape == (151, 101)
        assert 60 < people.life_expectancy()[-1] < 100, country
        assert 1 < people.fertility[-1].sum() < 3, country


def test_single_ages_add_up_to_the_published_groups(test_data):
    file = test_data / "demography/from_packages/WPP2022_POP_F02_1_POPULATION_BY_AGE_BOTH_SEXES_ESTIMATES.csv"
    rows = [row for row in csv.reader(file.read_text("latin-1").splitlines()) if row[5:6] == ["DEU"]]
    published = np.array([[float(cell.replace(" ", "")) for cell in row[11:32]] for row in rows])
    groups = np.add.reduceat(un_demography("DEU").population[: len(rows)], np.arange(0, 101, 5), axis=1)
    assert groups == pytest.approx(1000 * published)


@pytest.mark.parametrize(("code", "number"), [("DEU", 276), ("USA", 840), ("JPN", 392)])
def test_life_expectancy_agrees_with_the_published_one(test_data, code, number):
    published = pd.read_csv(test_data / "demography/un_wpp2024/e0B.txt", sep="\t").set_index("country_code")
    years = np.array([1980, 1995, 2010])
    ours = un_demography(code).life_expectancy()[years - 1950]
    assert ours == pytest.approx(published.loc[number, years.astype(str)].to_numpy(float), abs=0.7)
