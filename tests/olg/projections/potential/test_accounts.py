import numpy as np
import pytest

from olg.errors import InputError
from olg.projections.potential import Accounts


@pytest.mark.parametrize(
    ("column", "years", "value", "message"),
    [
        ("gdp", 1999, np.nan, "gdp has a gap: no value for 1999"),
        ("investment_other", 2003, -1.0, "investment_other is -1 in 2003"),
        ("employment", 1980, np.inf, "employment is infinite in 1980"),
        ("schooling", slice(1980, None), np.nan, "schooling is too short: it covers 1970-1979"),
        ("unemployment_rate", 2000, 7.5, "unemployment_rate is 7.5 in 2000. It must be a fraction"),
        ("hours_part_time", 2001, np.nan, "hours_part_time has a gap: no value for 2001"),
        ("hours_per_worker", 2005, 2500.0, "hours_per_worker is 2500 in 2005"),
        ("employmnet", 2005, 1.0, "Did you mean 'employment'"),
    ],
)
def test_faults_name_series_and_year(frame, column, years, value, message):
    frame.loc[years, column] = value
    with pytest.raises(InputError, match=message):
        Accounts(frame)


@pytest.mark.parametrize("column", ["gdp", "deflator_other", "part_time_rate", "participation_70_74", "nominal_gdp"])
def test_an_incomplete_block_is_refused(frame, column):
    with pytest.raises(InputError, match=column):
        Accounts(frame.drop(columns=column))


def test_a_missing_row_is_a_gap(frame):
    with pytest.raises(InputError, match="no value for 1985"):
        Accounts(frame.drop(index=1985))


def test_a_change_of_territory_is_a_warning_and_a_recession_is_not(frame):
    frame.loc[2009, "gdp"] *= 0.88
    assert Accounts(frame).warnings == ()
    frame.loc[1991:, "employment"] *= 1.24
    (warning,) = Accounts(frame).warnings
    assert "employment" in warning and "1991" in warning and "territory" in warning


def test_the_sample_is_the_shared_years_and_says_what_limits_it(frame):
    frame.loc[:1974, "deflator_other"] = frame.loc[2024, "employment"] = frame.loc[2015:, "schooling"] = np.nan
    accounts = Accounts(frame.iloc[::-1])
    assert (accounts.first_year, accounts.last_year) == (1975, 2023)
    assert "deflator_other begins in 1975 and employment ends in 2023" in accounts.notes[0]
