from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg.demography import Demography
from olg.errors import InputError
from olg.projections.volatility import (
    VolatilityPriors,
    VolatilitySampler,
    VolatilitySpecification,
    estimate_volatility,
    growth_panel,
    volatile_age_share,
)
from olg.projections.volatility.panel import rolling_volatility


def changed(table, column, change, rows="country == 'Synthetic 1'"):
    return table.assign(**{column: table[column].mask(table.eval(rows), change(table))})


def test_rows_in_any_order_keep_the_years_that_all_series_share(synthetic):
    table = changed(synthetic(), "age", lambda _: np.nan, "country == 'Synthetic 1' and year < 1990")
    table = changed(table, "growth", lambda _: np.nan, "country == 'Synthetic 1' and year == 1980")
    found = growth_panel(table.sample(frac=1, random_state=0), ["age"]).frame().sort_values("country", kind="stable")
    assert np.array_equal(found, table.dropna()[list(found)])


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (
            lambda t: changed(t, "growth", lambda t: 100 * t["growth"]),
            r"looks like per cent.* in Synthetic 1 \([\d.]+\)\.$",
        ),
        (lambda t: changed(t, "growth", lambda t: t["growth"] / 100), "divided by 100 again.*Synthetic 1"),
        (lambda t: t.drop(index=[50, 51]), "growth of Synthetic 1 has a gap: no value for 1986-1987"),
        (lambda t: t.assign(age=t["age"].mask(t.index == 50)), "age of Synthetic 1 has a gap: no value for 1986"),
        (lambda t: t.assign(age=t["age"].mask(t.index == 50, np.inf)), "age of Synthetic 1 is infinite in 1986"),
        (
            lambda t: t.query("country == 'Synthetic 0' or year > 2004"),
            r"short.*Synthetic 1 \(10\), Synthetic 2 \(10\)",
        ),
        (lambda t: t.iloc[[*range(len(t)), 3]], "more than one value for 1978"),
        (lambda t: changed(t, "age", lambda _: np.nan), "Synthetic 1 has no values of age"),
        (lambda t: t.rename(columns={"age": "ages"}), "no column 'age'. Did you mean 'ages'"),
        (lambda t: t.assign(age="young"), "must hold numbers"),
        (lambda t: t.assign(year=t["year"] + 0.5), "whole year"),
    ],
)
def test_bad_data_are_named(synthetic, edit, message):
    with pytest.raises(InputError, match=message):
        growth_panel(edit(synthetic()), ["age"])


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda t: t.assign(true=(1 - t["age"]).round(4)), "Within the countries, age and true are collinear"),
        (lambda t: t.assign(true=t["age"] + 2 * t["spending"]), "age, spending and true are collinear"),
        (
            lambda t: changed(t, "true", lambda t: 3 * t["spending"]),
            "spending and true are collinear in Synthetic 1\\.",
        ),
        (lambda t: changed(t, "true", lambda _: 0.3), "true is constant.* in Synthetic 1"),
        (lambda t: t.assign(true=1.0 * (t["year"] == 2009)), "true and the dummy of 2009 are collinear"),
        (lambda t: changed(t, "growth", lambda _: 0.02), "Growth does not vary in Synthetic 1"),
    ],
)
def test_what_cannot_be_estimated_is_named(synthetic, edit, message):
    with pytest.raises(InputError, match=message):
        estimate_volatility(growth_panel(edit(synthetic()), ["age", "spending", "true"]))


def test_pooled_slopes_need_no_variation_in_every_country(synthetic):
    panel = growth_panel(changed(synthetic(), "age", lambda _: 0.3), ["age"])
    sampler = VolatilitySampler(sweeps=300, burn_in=50)
    slopes = estimate_volatility(panel, VolatilitySpecification(slopes="pooled"), sampler=sampler).slopes
    assert not np.ptp(slopes, axis=1).any()


def test_shapes_and_priors_are_checked(synthetic):
    panel = growth_panel(synthetic(), ["age"])
    with pytest.raises(InputError, match="shapes"):
        replace(panel, covariates=panel.covariates[1:])
    with pytest.raises(InputError, match="starts must rise"):
        replace(panel, starts=panel.starts + 1)
    with pytest.raises(InputError, match="not stationary"):
        VolatilityPriors(first_lag_mean=1.3)


@given(half=st.integers(1, 8))
def test_rolling_window_is_centred_and_stays_inside_a_country(synthetic, half):
    panel = growth_panel(synthetic())
    expected = np.full(len(panel.growth), np.nan)
    for rows in panel.rows().values():
        for t in range(rows.start + half, rows.stop - half):
            expected[t] = panel.growth[t - half : t + half + 1].std(ddof=1)
    assert np.allclose(rolling_volatility(panel, 2 * half + 1), expected, equal_nan=True)


def test_volatile_age_share_counts_the_right_ages():
    population = np.vstack([np.ones(90), np.arange(90.0)])
    demography = Demography(population=population, survival=np.ones((2, 90)), first_year=2000)
    assert volatile_age_share(demography).to_dict() == pytest.approx({2000: 20 / 50, 2001: (330 + 310) / 1975})
    with pytest.raises(InputError, match="ages 20 to 89"):
        volatile_age_share(demography.select_ages(20))
