import numpy as np
import pandas as pd
import pytest

from olg.data.bundled import TABLES
from olg.data.penn_world_table import country_series, penn_world_table
from olg.errors import InputError


def test_coverage_and_size():
    table = penn_world_table()
    assert table["country"].nunique() == 182
    assert (table["year"].min(), table["year"].max()) == (1950, 2019)
    assert (table["year"] == 2019).sum() == 22
    assert not np.isinf(table.drop(columns="country")).any().any()
    assert (TABLES / "penn_world_table.npz").stat().st_size < 2e6


def test_the_extension_leaves_no_step():
    table = penn_world_table().set_index(["year", "country"])[["real_gdp", "capital_stock", "employment", "population"]]
    assert (np.log(table.loc[2018] / table.loc[2017]).abs().max() < 0.09).all()


def test_countries_by_code_or_name():
    assert set(penn_world_table(["Germany", "fr", "BMU"])["country"]) == {"DEU", "FRA", "BMU"}
    with pytest.raises(InputError, match="does not cover Cuba"):
        country_series("CUB")
    with pytest.raises(InputError, match="Unknown country"):
        country_series("Atlantis")


def test_callers_cannot_change_the_cached_table():
    first = penn_world_table()
    first["real_gdp"] = 0.0
    assert (penn_world_table()["real_gdp"] > 0).all()


def test_growth_agrees_with_version_10(test_data):
    later = pd.read_csv(test_data / "macro/pwt/pwt1001_oecd.csv").query("isocode == 'DEU'").set_index("year")
    ours = country_series("DEU")
    for name, published in {"real_gdp": "rgdpna", "employment": "emp"}.items():  # Capital was re-estimated.
        difference = np.log(ours[name] / later[published]).diff().loc[1992:]
        assert difference.abs().mean() < 0.002
        assert difference.loc[2018:].abs().max() < 0.001


def test_government_share_is_that_of_the_national_accounts(test_data):
    (file,) = (test_data / "macro/worldbank").glob("API_NE.CON.GOVT*")
    published = pd.read_csv(file, skiprows=4, index_col="Country Code")["2015"] / 100
    for country in ("DEU", "USA", "FRA", "JPN"):
        assert country_series(country).loc[2015, "government_share"] == pytest.approx(published[country], abs=0.01)
