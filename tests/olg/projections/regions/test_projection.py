from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from olg.errors import InputError, SolutionError
from olg.projections.regions import Federation, NationalModel, RegionalModel, average_growth, project_federation
from olg.projections.regions.federation import LEVELS
from olg.projections.regions.sensitivity import sensitivity_runs

YEARS = np.arange(1990, 2101)
GROWTH = 1.01 ** (1 / 0.7)  # of output and capital, when TFP grows by 1 % and hours are constant


def balanced(shares=(0.5, 0.3, 0.2), seed=None):
    """A synthetic nation on its balanced path, known to 2100. With a seed, the regions' shares wander."""
    output = 100 * GROWTH ** (YEARS - 1990.0)
    nation = pd.DataFrame({"output": output, "capital": 3 * output}, YEARS).assign(
        employment=8.0, hours=12000.0, working_age_population=10.0, population=16.0,
        investment_share=3 * (GROWTH - 0.95), depreciation_rate=0.05,
    )  # fmt: skip
    rng, regions = np.random.default_rng(seed), {}
    for name in LEVELS:
        wander = 0 if seed is None else rng.normal(0, 0.002, (len(YEARS), len(shares))).cumsum(axis=0)
        level = 1 if seed is None else rng.uniform(0.85, 1.15, len(shares))
        regions[name] = pd.DataFrame(np.outer(nation[name], shares) * level * np.exp(wander), YEARS, list("ABC"))
    return Federation(name="Nation", nation=nation, regions=pd.concat(regions, axis=1))


def test_a_balanced_path_continues():
    truth = balanced()
    projection = project_federation(truth.between(None, 2020), 2100)
    assert projection.nation.table.to_numpy() == pytest.approx(truth.nation.to_numpy(), rel=1e-4)
    assert projection.regions.to_numpy() == pytest.approx(truth.regions.to_numpy(), rel=1e-4)
    growth = average_growth(projection.areas({"AB": ["A", "B"]}), 2020, 2100)
    assert list(growth.index) == ["Nation", "AB", "A", "B", "C"]
    assert growth["tfp"].to_numpy() == pytest.approx(0.01)
    assert growth["relative_output_per_head"].to_numpy() == pytest.approx(1)


def test_capital_returns_to_the_solow_ratio():
    federation = balanced().between(None, 2020)
    federation.nation.loc[:2020, "investment_share"] = 0.25
    last = project_federation(federation, 2100).nation.table.loc[2100]
    assert last["capital"] / last["output"] == pytest.approx(0.25 / (GROWTH - 0.95), rel=0.01)


@settings(max_examples=6)
@given(st.integers(0, 1000), st.floats(0.01, 0.5), st.sampled_from(["last", "mean"]))
def test_regions_add_up_and_close_their_gaps_at_the_given_speed(seed, speed, difference):
    regional = RegionalModel(
        tfp_convergence=speed, capital_convergence=0, hours_convergence=0, employment_difference=difference
    )
    projection = project_federation(balanced(seed=seed).between(None, 2020), 2040, regional=regional)
    areas = projection.areas({"All": list("ABC")})
    for name in LEVELS:
        assert areas[name]["All"].to_numpy() == pytest.approx(areas[name]["Nation"].to_numpy(), rel=1e-12)
    gap = np.log(areas["tfp"]["A"] / areas["tfp"]["B"])  # Scaling cancels between regions.
    assert gap[2030] == pytest.approx((1 - speed) ** 9 * gap[2021])


def test_the_employment_difference_is_the_last_or_the_mean():
    federation = balanced(seed=1).between(None, 2020)
    for difference, years in (("last", [2020]), ("mean", range(1990, 2021))):
        rate = project_federation(federation, 2021, regional=RegionalModel(employment_difference=difference)).areas()[
            "employment_rate"
        ]
        gap = rate["A"] - rate["B"]
        assert gap[2021] == pytest.approx(gap[list(years)].mean(), rel=5e-3)


def test_sensitivity_runs_are_full_runs_with_one_change():
    federation = balanced(seed=2).between(None, 2020)
    federation.nation.loc[:2020, "employment"] = np.linspace(7, 8, 31)
    table, notes = sensitivity_runs(project_federation(federation, 2060), NationalModel())
    output = table[table["year"] == 2060].set_index("variant")["output"]
    assert len(output) == 6 and notes == []
    assert output["Employment limit 0.85"] < output["Baseline"] < output["Employment limit 0.95"]
    assert output["TFP linear"] < output["Baseline"]
    alone = project_federation(federation, 2060, NationalModel(capital_share=0.35))
    assert output["Capital share 0.35"] == pytest.approx(alone.nation.table.loc[2060, "output"])


def test_another_population_is_linked_by_growth():
    index = pd.DataFrame(
        {
            (key, region): 7 * rate ** np.arange(11.0)
            for key in LEVELS[4:]
            for region, rate in zip("ABC", (1, 1, 0.9), strict=True)
        },
        range(2020, 2031),
    )
    federation = balanced().between(None, 2020)
    assert federation.with_population(index, 2020).nation.loc[2030, "population"] == pytest.approx(
        16 * (0.8 + 0.2 * 0.9**10)
    )
    with pytest.raises(InputError, match="population of A starts in 2021; it must include 2020"):
        federation.with_population(index.loc[2021:], 2020)
    with pytest.raises(InputError, match="of A ends in 2030, but the projection runs to 2040"):
        project_federation(federation.with_population(index, 2020), 2040)


@pytest.mark.parametrize(
    ("years", "value", "message"),
    [
        ([2005], np.nan, "Hours of B has a gap: no value for 2005"),
        ([2005], 0.0, "Hours of B is 0 in 2005, but must be positive"),
        (range(1990, 2018), np.nan, "Hours of B is too short: it covers 2018-2020"),
    ],
)
def test_faults_name_series_and_year(years, value, message):
    federation = balanced().between(None, 2020)
    federation.regions.loc[list(years), ("hours", "B")] = value
    with pytest.raises(InputError, match=message):
        project_federation(federation, 2030)


def test_a_change_of_territory_is_a_warning():
    federation = balanced().between(None, 2020)
    federation.regions.loc[2003:, ("output", "C")] *= 1.3
    assert any(
        "Output of C changes by +31.9 % in 2003" in text for text in project_federation(federation, 2030).warnings
    )


def test_the_employment_limit_must_lie_above_the_data():
    federation = balanced().between(None, 2020)
    with pytest.raises(InputError, match=r"employment_limit = 0\.75 is not above"):
        project_federation(federation, 2030, NationalModel(employment_limit=0.75))
    higher = replace(federation, nation=federation.nation.assign(employment=9.3))
    assert project_federation(higher, 2030).nation.employment_limit == 1.0


def test_divergence_is_a_warning_and_then_an_error():
    federation = balanced().between(None, 2020)
    federation.regions["output", "C"] *= np.exp(-0.005 * 1.15 ** (YEARS - 1990.0))
    assert any("drifted apart in tfp" in text for text in project_federation(federation, 2022).warnings)
    with pytest.raises(SolutionError, match="gap in tfp explodes in C by 20"):
        project_federation(federation, 2100)
