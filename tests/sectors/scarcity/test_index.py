import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg.errors import InputError
from sectors.scarcity import ScarcityScale, industry_scarcity, scarcity_index, synthetic_tables

ANY = ScarcityScale(fewest_indicators=1)
TABLES = synthetic_tables(3, 4)
INDEX = scarcity_index(TABLES["cells"]).query("year < 2003")


def cells(**columns):
    table = pd.DataFrame(columns)
    return table.assign(occupation=table.index, year=2020)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("vacancy_duration", [39, 40, 59, 60, 80, 81]),
        ("searchers_per_vacancy", [4.5, 4.4, 3.5, 3.4, 2.4, 2.3]),
        ("foreign_share_change", [-0.001, 0, 0.019, 0.12 - 0.10, 0.04, 0.041]),
        ("exit_rate", [0.049, 0.05, 0.099, 0.1, 0.141, 0.142]),
        ("wage_growth", [0.032, 0.033, 0.067, 0.068, 0.102, 0.103]),
        ("unemployment_rate", [0.051, 0.05, 0.041, 0.04, 0.03, 0.029]),
    ],
)
def test_points_follow_the_printed_thresholds(name, values):
    scale = ANY.replace(use_unemployment_rate=name == "unemployment_rate")
    assert scarcity_index(cells(**{name: values}), scale)["scarcity"].to_list() == [0, 1, 1, 2, 2, 3]


def test_index_is_the_mean_of_at_least_three_of_five_indicators():
    data = cells(
        vacancy_duration=[90, 90, 90],
        exit_rate=[0.06, 0.06, np.nan],
        wage_growth=[0.0, 0.0, 0.0],
        foreign_share_change=[0.03, np.nan, np.nan],
        unemployment_rate=[0.01] * 3,
    )
    assert scarcity_index(data)["scarcity"].to_list() == pytest.approx([6 / 4, 4 / 3, np.nan], nan_ok=True)
    six = scarcity_index(data, ScarcityScale(use_unemployment_rate=True))
    assert six["scarcity"].to_list() == pytest.approx([9 / 5, 7 / 4, 2])


def test_indicators_are_derived_by_calendar_year_and_with_zero_counts():
    data = pd.DataFrame(
        {
            "occupation": "a",
            "year": [2014, 2010, 2013, 2016],
            "searchers": [30, 0, 0, 10],
            "vacancies": [10, 0, 5, 0],
            "exits": [6, 0, 0, 0],
            "foreign_share": [0.3, 0.1, 0.15, 0.14],
            "median_wage": [120, 100, 110, 110],
        }
    )
    index, nan = scarcity_index(data, ANY), np.nan
    assert index["wage_growth"].to_list() == pytest.approx([nan, nan, 0.1, 0], nan_ok=True)
    assert index["foreign_share_change"].to_list() == pytest.approx([nan, nan, 0.05, -0.01], nan_ok=True)
    assert index["exit_rate"].to_list() == pytest.approx([0.2, nan, nan, 0], nan_ok=True)
    assert index["searchers_per_vacancy_points"].to_list() == pytest.approx([2, nan, 3, 0], nan_ok=True)
    pd.testing.assert_frame_equal(scarcity_index(index, ANY), index)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (cells(exit_rate=[0.1, 14.1]), "row 1: exit_rate is 14.1.* Rates are fractions"),
        (cells(searchers=[1, -1], vacancies=[1, 1]), "row 1: searchers .* negative"),
        (cells(exit_rate=[0.1, 0.2]).assign(occupation="a"), "row 1: .* duplicate of row 0"),
        (cells(exit_rate=[0.1]).assign(year=2020.5), "row 0: year .* calendar year"),
        (cells(exit_rate=[0.1]), "no row with 3 indicators. Found: exit_rate"),
        (cells(other=[0.1]), "Found: none"),
    ],
)
def test_bad_cells_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        scarcity_index(data)


def test_thresholds_must_be_in_order():
    with pytest.raises(InputError, match="must fall"):
        ScarcityScale(searchers_per_vacancy=[2, 3, 4])


def test_aggregation_averages_yearly_shares_and_reports_coverage():
    index = pd.DataFrame({"occupation": list("ababab"), "year": [2000, 2000, 2001, 2001, 2002, 2002]})
    index["scarcity"] = [1, 3, 2, np.nan, np.nan, 3]
    # The share of b is a half and then, without a row, nil.
    employment = pd.DataFrame({"occupation": list("aba"), "year": [2000, 2000, 2001], "employment": [5, 5, 900]})
    table = industry_scarcity(index, employment.assign(industry="x"))
    assert table["scarcity"].to_list() == pytest.approx([1.5, 2, np.nan], nan_ok=True)
    assert table["coverage"].to_list() == pytest.approx([1, 0.75, 0.25])
    with pytest.raises(InputError, match="no cell in common"):
        industry_scarcity(index.assign(occupation=list("cdcdcd")), employment.assign(industry="x"))


@given(st.integers(0, 1000), st.booleans(), st.booleans())
def test_aggregation_agrees_with_plain_weighted_means(seed, by_region, national_index):
    index, employment = (
        INDEX.sample(frac=0.8, random_state=seed),
        TABLES["employment"].sample(frac=1, random_state=seed),
    )
    if national_index:
        index = index.query("region == 'Synthetic region 1'").drop(columns="region")
    keys = ["industry", "region", "year"] if by_region else ["industry", "year"]
    joined = employment.merge(index)
    sums = (
        joined.assign(product=joined["scarcity"] * joined["employment"]).groupby(keys)[["product", "employment"]].sum()
    )
    ours = industry_scarcity(index, employment, by_region=by_region, least_coverage=0).dropna().set_index(keys)
    assert np.allclose(ours["scarcity"].sort_index(), sums["product"] / sums["employment"])
