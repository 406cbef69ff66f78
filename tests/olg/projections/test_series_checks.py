import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg.data.penn_world_table import country_series
from olg.errors import InputError
from olg.projections.series_checks import checked_series, level_breaks, year_spans


def growing(seed=0):
    growth = np.random.default_rng(seed).normal(0.02, 0.01, 40)
    return pd.Series(100 * np.exp(growth.cumsum()), range(1971, 2011))


def test_empty_ends_are_dropped_and_years_ordered():
    given = growing().reindex(range(2015, 1960, -1))
    pd.testing.assert_series_equal(checked_series(given, "GDP"), growing(), check_index_type=False)


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (growing().drop([1980, 1981, 1990]), "GDP has a gap: no value for 1980-1981, 1990. Fill it, or start in 1991"),
        (growing().mask(lambda series: series.index == 1999), "GDP has a gap: no value for 1999"),
        (growing().loc[2005:], "GDP is too short: it covers 2005-2010, and at least 10"),
        (growing().mask(lambda series: series.index == 1999, 0), "GDP is 0 in 1999, but must be positive"),
        (growing().mask(lambda series: series.index == 1999, np.inf), "GDP is infinite in 1999"),
        (pd.concat([growing(), growing().loc[[1985]]]), "GDP has more than one value for 1985"),
        (growing() * np.nan, "GDP has no values"),
    ],
)
def test_messages_name_series_and_year(series, message):
    with pytest.raises(InputError, match=message):
        checked_series(series, "GDP")


def test_negative_values_pass_where_no_logarithm_is_taken():
    assert (checked_series(-growing(), "Balance", positive=False) < 0).all()


@given(st.integers(0, 1000), st.integers(1972, 2010), st.sampled_from([0.001, 0.8, 1.25, 1000]))
def test_a_lasting_jump_is_found_in_its_year(seed, year, factor):
    series = growing(seed)
    assert level_breaks(series, "GDP") == []
    series.loc[year:] *= factor
    (warning,) = level_breaks(series, "GDP")
    assert warning.startswith("GDP changes by") and f"in {year} " in warning


def test_a_slump_with_recovery_is_no_break():
    series = growing()
    series.loc[2000] *= 0.88
    series.loc[2001] *= 0.95
    assert level_breaks(series, "GDP") == []


def test_real_recessions_pass_and_the_irish_revision_does_not():
    for country in ("DEU", "USA", "FIN", "ESP", "GBR"):
        assert level_breaks(country_series(country)["real_gdp"], country) == []
    assert "in 2015" in level_breaks(country_series("IRL")["real_gdp"], "IRL")[0]


def test_year_spans():
    assert year_spans([1999, 1990, 1991, 1992]) == "1990-1992, 1999"
