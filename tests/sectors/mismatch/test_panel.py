import numpy as np
import pandas as pd
import pytest

from olg.errors import InputError
from sectors.mismatch import MismatchSettings, measure_mismatch, synthetic_panel


def with_periods(periods):
    rows = [(sector, period, 5, count) for period in periods for sector, count in (("a", 1), ("b", 3))]
    return pd.DataFrame(rows, columns=["sector", "period", "searchers", "vacancies"])


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("searchers", -1, "searchers is '?-1'?, but cannot be negative"),
        ("vacancies", -0.5, "vacancies is -0.5, but cannot be negative"),
        ("hires", -3, "hires is '?-3'?, but cannot be negative"),
        ("vacancies", "many", "vacancies is 'many', which is not a number"),
        ("searchers", np.inf, "searchers is inf, which is too large"),
        ("productivity", 0, "productivity .* must be positive"),
        ("loss_rate", 2.5, "loss_rate .* Rates are fractions"),
        ("loss_rate", 0, "loss_rate .* for ever"),
        ("sector", None, "sector is empty"),
        ("sector", " ", "sector .* every row needs one"),
        ("period", "2000-2005", "period is '2000-2005', which is no single period"),
        ("period", "soon", "'soon' is not a year or date"),
        ("period", "2000", "period is '2000', but other rows have dates"),
        ("period", "2000-01", "sector 'Synthetic sector 2' and period '2000-01' is a duplicate of row 6"),
        ("period", "2000M01", ".* is a duplicate of row 6"),
    ],
)
def test_bad_values_are_refused_with_their_row(column, value, message):
    data = synthetic_panel(3, 6).astype(object)
    data.loc[7, column] = value
    with pytest.raises(InputError, match=f"The panel, row 7: {message}"):
        measure_mismatch(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_periods([1]).drop(columns="vacancies"), "no column 'vacancies'"),
        (with_periods([]), "no rows"),
        (with_periods([1])[:1], "at least two sectors"),
        (with_periods([1]).assign(vacancies=0), "No period .* can be measured"),
        (with_periods(["03/04/2020", "05/06/2020"]), "ambiguous"),
        (pd.DataFrame(dict.fromkeys(["sector", "period", "searchers", "vacancies"], range(3000))), "the limit is"),
    ],
)
def test_unusable_panels_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        measure_mismatch(data)


@pytest.mark.parametrize(
    ("periods", "times"),
    [
        ([9, 10, 11], [9, 10, 11]),
        ([2019.0, 2020.0], [2019, 2020]),
        (["31.12.2019", "31.12.2020"], [2019, 2020]),
        (["2019-Q4", "Q1 2020"], [2019.75, 2020]),
        (pd.period_range("2019-10", periods=2, freq="Q"), [2019.75, 2020]),
        (pd.to_datetime(["2019-12-31", "2020-03-31"]), [2019.75, 2020]),
        ([201912, 202001], [2020 - 1 / 12, 2020]),
        (["Dez 2019", "January 2020"], [2020 - 1 / 12, 2020]),
        (["12/31/2019", "1/31/2020"], [2020 - 1 / 12, 2020]),
        (["2020-01-01", "2020-01-08"], [2020, 2020 + 7 / 366]),
    ],
)
def test_periods_are_ordered_by_the_calendar(periods, times):
    result = measure_mismatch(with_periods(periods[::-1]))
    assert result.measures["time"].to_list() == pytest.approx(times)
    assert result.gaps.empty


def test_a_missing_cell_is_reported_and_never_filled():
    data = synthetic_panel(3, 6).drop(columns="hires")
    holed = data.drop(index=[7, 8]).assign(productivity=data["productivity"].drop(index=17))
    result = measure_mismatch(holed)
    assert result.gaps.to_numpy().tolist() == [
        ["Synthetic sector 2", "row", "2000-02", "2000-03", 2],
        ["Synthetic sector 3", "productivity", "2000-06", "2000-06", 1],
    ]
    assert "Gaps in 3 cells of 3 periods" in result.warnings[0]
    assert result.measures["sectors"].to_list() == [3, 2, 2, 3, 3, 2]
    others = measure_mismatch(data, MismatchSettings(exclude_sectors=["Synthetic sector 2"]))
    assert result.measures["output_long"][1] == pytest.approx(others.measures["output_long"][1])

    complete = measure_mismatch(holed, MismatchSettings(gaps="drop-periods"))
    assert complete.measures["period"].to_list() == ["2000-01", "2000-04", "2000-05"]
    with pytest.raises(InputError, match="'Synthetic sector 2' has no row from 2000-02 to 2000-03"):
        measure_mismatch(holed, MismatchSettings(gaps="refuse"))


def test_missing_and_undefined_periods_are_reported():
    data = with_periods([2000, 2001, 2004])
    data.loc[data["period"] == 2001, "vacancies"] = 0
    result = measure_mismatch(data)
    assert result.measures["period"].to_list() == [2000, 2004]
    assert "no row after 2001 and before 2004" in result.warnings[0]
    assert "undefined in '2001'" in result.warnings[1]
    assert result.gaps["periods"].to_list() == [2, 1]


def test_the_sample_can_be_narrowed():
    data = synthetic_panel(3, 48)
    periods = measure_mismatch(data, MismatchSettings(first_period="2000-07", last_period=2001)).measures["period"]
    assert (periods.iloc[0], periods.iloc[-1]) == ("2000-07", "2001-12")
    with pytest.raises(InputError, match="run from 2000-01 to 2003-12"):
        measure_mismatch(data, MismatchSettings(first_period=2010))
    with pytest.raises(InputError, match="Did you mean 'Synthetic sector 1'"):
        measure_mismatch(data, MismatchSettings(exclude_sectors=["synthetic sector 1"]))


def test_a_total_among_the_sectors_is_noticed():
    data = synthetic_panel(4, 6)
    total = data.groupby("period", as_index=False)[["searchers", "vacancies"]].sum().assign(sector="Total")
    assert "'Total' has as many" in measure_mismatch(pd.concat([data[total.columns], total])).warnings[0]
