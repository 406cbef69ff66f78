import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS

from olg.errors import InputError, SolutionError
from sectors.mismatch import MismatchSettings, measure_mismatch, synthetic_panel


def test_two_steps_agree_with_dummy_regressions_on_an_unbalanced_panel():
    data = synthetic_panel(5, 60).query("sector != 'Synthetic sector 2' or period >= '2002-01'")
    result = measure_mismatch(data, MismatchSettings(vacancy_elasticity=0.4, trend_degree=2, breaks=[2002, "2003-07"]))

    def log_efficiency(table):
        return np.log(table["hires"] / table["searchers"]) - 0.4 * np.log(table["vacancies"] / table["searchers"])

    totals, t = data.groupby("period").sum(numeric_only=True), np.arange(60)
    design = np.column_stack([t < 24, (t >= 24) & (t < 42), t >= 42, t, t**2])
    trend = OLS(log_efficiency(totals), design).fit().fittedvalues
    second = OLS(log_efficiency(data) - data["period"].map(trend), pd.get_dummies(data["sector"], dtype=float)).fit()
    assert np.allclose(result.efficiency["trend"], np.exp(trend))
    assert np.allclose(result.sectors["relative_efficiency"], np.exp(second.params))


def test_known_efficiencies_are_recovered_despite_zeros_and_gaps():
    data = synthetic_panel(3, 24)
    data["hires"] = np.repeat([1, 2, 0.5], 24) * np.sqrt(data["searchers"] * data["vacancies"])
    ratios = measure_mismatch(data).sectors["relative_efficiency"]
    assert (ratios / ratios[0]).to_list() == pytest.approx([1, 2, 0.5])
    data.loc[data["period"] == "2000-03", "hires"] = 0
    data.loc[data["period"] == "2000-05", "hires"] = np.nan
    result = measure_mismatch(data)
    assert (
        result.sectors["relative_efficiency"] / result.sectors["relative_efficiency"][0]
    ).to_list() == pytest.approx([1, 2, 0.5])
    assert len(result.measures) == 24
    assert ["without 3 cells" in warning for warning in result.warnings] == [True, True]


def test_a_sector_that_never_hires_is_reported():
    data = synthetic_panel(3, 12)
    result = measure_mismatch(data.assign(hires=data["hires"].where(data.index >= 12, 0)))
    assert result.sectors.loc[0, "relative_efficiency"] == 1
    assert "cannot be estimated for 'Synthetic sector 1'" in result.warnings[-1]


def test_elasticity_is_estimated_across_a_break():
    data, settings = synthetic_panel(4, 120), MismatchSettings(vacancy_elasticity="estimated", breaks=[2005])
    totals = data.groupby("period")[["searchers", "vacancies"]].transform("sum")
    level = np.where(data["period"] >= "2005", 1.5, 1) * data["searchers"]
    tightness = totals["vacancies"] / totals["searchers"]
    assert measure_mismatch(data.assign(hires=level * tightness**0.3), settings).vacancy_elasticity == pytest.approx(
        0.3
    )
    noisy = measure_mismatch(data, settings)
    assert abs(noisy.vacancy_elasticity - 0.5) < 3 * noisy.standard_error < 0.2
    with pytest.raises(SolutionError, match=r"estimated at 1\.200"):
        measure_mismatch(data.assign(hires=level * tightness**1.2), settings)


@pytest.mark.parametrize(
    ("months", "dropped", "settings", "message"),
    [
        (24, ["hires"], {"vacancy_elasticity": "estimated"}, "needs hires"),
        (5, [], {"vacancy_elasticity": "estimated"}, "from 5 periods"),
        (24, [], {"breaks": [1994]}, "'1994' leaves a regime without data"),
        (24, [], {"breaks": [2001, "2001-01"]}, "leaves a regime without data"),
        (24, [], {"breaks": ["soon"]}, "breaks: 'soon' is not a year or date"),
    ],
)
def test_impossible_regressions_are_refused(months, dropped, settings, message):
    with pytest.raises(InputError, match=message):
        measure_mismatch(synthetic_panel(3, months).drop(columns=dropped), MismatchSettings(**settings))
