import numpy as np
import pandas as pd
import pytest
from scipy.stats import combine_pvalues

from olg.projections.volatility import dickey_fuller_tests, growth_panel, maddala_wu_tests


@pytest.fixture(scope="module")
def panel(synthetic):
    table = synthetic(countries=8, years=80)
    steps = pd.Series(np.random.default_rng(0).standard_normal(len(table)))
    table = table.assign(walk=steps.groupby(table["country"]).cumsum(), time=table["year"] / 100)
    return growth_panel(table, ["spending", "walk", "time"])


def test_statistic_is_the_t_ratio_of_the_lagged_level(panel):
    series = panel.growth[panel.rows()["Synthetic 0"]]
    regressors = np.column_stack([series[:-1], np.ones(79), np.arange(79)])
    coefficients, squares, *_ = np.linalg.lstsq(regressors, np.diff(series), rcond=None)
    error = np.sqrt(squares[0] / 76 * np.linalg.inv(regressors.T @ regressors)[0, 0])
    row = dickey_fuller_tests(panel, most_lags=0).query("terms == 'trend'").iloc[0]
    assert row["statistic"] == pytest.approx(coefficients[0] / error)


def test_panel_test_is_fishers_and_tells_noise_from_a_walk(panel):
    tests = dickey_fuller_tests(panel)
    combined = maddala_wu_tests(tests).set_index(["variable", "terms"])
    walk = combined.loc["walk", "constant"]
    expected = combine_pvalues(tests.query("variable == 'walk' and terms == 'constant'")["p_value"])
    assert (walk["statistic"], walk["p_value"]) == pytest.approx(tuple(expected))
    assert walk["p_value"] > 0.05 and walk["rejections"] <= 1
    assert combined.loc[("spending", "trend"), "rejections"] == 8
    assert tests.query("variable == 'time'")["p_value"].isna().all()
