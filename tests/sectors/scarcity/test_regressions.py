import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols

from olg.errors import InputError
from sectors.scarcity import ageing_regression, industry_scarcity, response_regression, scarcity_index, synthetic_tables
from sectors.scarcity.fixed_effects import fit_fixed_effects
from sectors.scarcity.synthetic import SLOPES

TABLES = synthetic_tables(6, 5)
INDEX = scarcity_index(TABLES["cells"])
INDUSTRIES = industry_scarcity(INDEX, TABLES["employment"], by_region=True)


def assert_same(ours, formula, data, unit, errors, term):
    options = {"classical": {}, "robust": {"cov_type": "HC1"}}
    options["clustered"] = {"cov_type": "cluster", "cov_kwds": {"groups": data.groupby(unit).ngroup()}}
    fit = ols(formula, data).fit(use_t=True, **options[errors])
    theirs = pd.concat([fit.params, fit.bse, fit.pvalues, fit.conf_int()], axis=1).filter(like=term, axis=0)
    assert np.allclose(ours.coefficients.set_index("term").sort_index(), theirs, rtol=1e-7, atol=0)
    assert (ours.observations, ours.r_squared, ours.adjusted_r_squared) == pytest.approx(
        (fit.nobs, fit.rsquared, fit.rsquared_adj)
    )


@pytest.mark.parametrize("errors", ["classical", "robust", "clustered"])
def test_ageing_regression_agrees_with_dummies_on_an_unbalanced_panel(errors):
    cells = TABLES["cells"].sample(frac=0.8, random_state=1)
    national = {year: np.average(part["ageing"], weights=part["employment"]) for year, part in cells.groupby("year")}
    earlier = {
        (row.region, row.occupation, row.year + 5): row.ageing - national[row.year] for row in cells.itertuples()
    }
    data = INDEX.assign(
        ageing=[earlier.get((row.region, row.occupation, row.year)) for row in INDEX.itertuples()]
    ).dropna()
    ours = ageing_regression(INDEX, cells, standard_errors=errors)
    assert_same(ours, "scarcity ~ ageing + C(region) + C(occupation)", data, ["region", "occupation"], errors, "ageing")
    given = cells.assign(national_ageing=cells["year"].map(national)).drop(columns="employment")
    pd.testing.assert_frame_equal(
        ageing_regression(INDEX, given, standard_errors=errors).coefficients, ours.coefficients
    )


@pytest.mark.parametrize(("errors", "lag"), [("classical", 0), ("robust", 0), ("clustered", 0), ("clustered", 1)])
def test_response_regression_agrees_with_dummies(errors, lag):
    outcomes = TABLES["outcomes"].sample(frac=0.8, random_state=2)
    data = outcomes.merge(INDUSTRIES.assign(scarcity=INDUSTRIES.groupby(["industry", "region"])["scarcity"].shift(lag)))
    ours = response_regression(INDUSTRIES, outcomes, "hourly_wage", lag=lag, standard_errors=errors)
    formula = "np.log(hourly_wage) ~ scarcity:C(industry) + C(industry) + C(region) + C(year)"
    assert_same(ours, formula, data.dropna(), ["industry", "region"], errors, "scarcity")


def test_industries_of_one_domain_share_a_slope():
    outcomes = TABLES["outcomes"].assign(domain="all")
    ours = response_regression(INDUSTRIES, outcomes, "hourly_wage", logarithm=False)
    formula = "hourly_wage ~ scarcity + C(industry) + C(region) + C(year)"
    assert_same(ours, formula, outcomes.merge(INDUSTRIES), ["industry", "region"], "clustered", "scarcity")


@pytest.mark.parametrize("outcome", SLOPES)
def test_the_synthetic_slopes_are_recovered(outcome):
    table = response_regression(INDUSTRIES, TABLES["outcomes"], outcome, standard_errors="classical").coefficients
    assert (np.abs(table["estimate"].to_numpy() - SLOPES[outcome]) < 3 * table["standard_error"]).all()
    assert table["standard_error"].max() < 0.02


def test_disconnected_effects_cost_no_degrees_of_freedom():
    random = np.random.default_rng(0)
    block = np.repeat([0, 10], 40)
    effects = pd.DataFrame({"a": block + random.integers(4, size=80), "b": block + random.integers(3, size=80)})
    x, y = pd.DataFrame({"x": random.normal(size=80)}), random.normal(size=80)
    design = np.column_stack([x, pd.get_dummies(effects.astype(str), dtype=float)])
    solution, _, rank, _ = np.linalg.lstsq(design, y, rcond=None)
    variance = np.sum((y - design @ solution) ** 2) / (80 - rank) * np.linalg.pinv(design.T @ design, 1e-10)[0, 0]
    ours = fit_fixed_effects(y, x, effects, ["a"], "classical").coefficients.iloc[0]
    assert (ours["estimate"], ours["standard_error"]) == pytest.approx((solution[0], np.sqrt(variance)))


def test_regressions_without_information_are_refused():
    cells, outcomes = TABLES["cells"], TABLES["outcomes"]
    for ageing in (cells["year"] / 7e3, cells["region"].str[-1].astype(float) / 7):
        with pytest.raises(InputError, match="'ageing' is not identified"):
            ageing_regression(INDEX, cells.assign(ageing=ageing))
    with pytest.raises(InputError, match="Shorten the lag"):
        ageing_regression(INDEX, cells, lag=20)
    with pytest.raises(InputError, match="dependent variable does not vary"):
        response_regression(INDUSTRIES, outcomes.assign(hourly_wage=3), "hourly_wage")
    with pytest.raises(InputError, match=r"row 0: hourly_wage .* no logarithm"):
        response_regression(INDUSTRIES, outcomes.assign(hourly_wage=0), "hourly_wage")
    with pytest.raises(InputError, match="one cluster only"):
        response_regression(INDUSTRIES, outcomes.query("region == 'Synthetic region 1'"), "hourly_wage")
    with pytest.raises(InputError, match="cannot identify"):
        response_regression(INDUSTRIES, outcomes[:3], "hourly_wage")


def test_outcomes_that_match_no_scarcity_are_reported():
    outcomes = TABLES["outcomes"].replace("Synthetic region 2", "Synthetic regoin 2")
    fit = response_regression(INDUSTRIES, outcomes, "hourly_wage")
    assert fit.observations == 200
    assert "leaves out the region 'Synthetic regoin 2'" in fit.warnings[0]
