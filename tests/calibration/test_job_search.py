import numpy as np
import pytest

from calibration.job_search import Observation, free_parameters, observations
from experiments import calibrate, run
from lifecycle.job_search import JobSearchEconomy, WorkerTypes
from olg.data import read_table
from olg.errors import InputError

HEADER = "type,age,wage,unemployment_rate\n"
TWO_TYPES = {
    "workers.working_quarters": 80,
    "workers.retired_quarters": 30,
    "grid.asset_points": 40,
    "grid.human_capital_points": 5,
    "types.shares": [0.4, 0.6],
    "types.names": ["manual", "skilled"],
    "types.separation_rate": [[0.06], [0.02]],
}
TRUTH = {
    "types.initial_human_capital": [0.7, 1.1],
    "types.learning_ability": [0.03, 0.06],
    "types.learning_curvature": 0.2,
    "types.depreciation": 0.025,
    "types.search_slope": [0.9, 1.1],
    "types.search_intercept": [0.15, 0.08],
}
DISTANT = {
    "types.initial_human_capital": [1.4, 0.6],
    "types.learning_ability": [0.1, 0.01],
    "types.learning_curvature": 0.5,
    "types.depreciation": 0.06,
    "types.search_slope": [1.4, 0.5],
    "types.search_intercept": [0.02, 0.4],
}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "profiles.csv").write_text(text)
        return observations(read_table(tmp_path / "profiles.csv"), JobSearchEconomy(), **options)

    return read


def test_calibration_recovers_known_parameters_from_a_distant_start(tmp_path):
    profiles = run("unemployment-insurance", TWO_TYPES | TRUTH).tables["profiles"]
    profiles = profiles.assign(age=profiles["age"].astype(int), employed=1 - profiles["unemployment_rate"])
    yearly = profiles.assign(wage=profiles["wage"] * profiles["employed"]).groupby(["type", "age"]).mean()
    yearly["wage"] *= 9000 / yearly["employed"]
    yearly[["wage", "unemployment_rate"]].to_csv(tmp_path / "synthetic.csv")

    data = {"data.file": tmp_path / "synthetic.csv", "data.wage_unit": 9000}
    fit = calibrate("unemployment-insurance", TWO_TYPES | DISTANT | data, out=tmp_path / "fit")
    for key, value in TRUTH.items():
        np.testing.assert_allclose(getattr(fit.scenario.types, key.removeprefix("types.")), value, rtol=1e-4)
    assert not fit.warnings
    assert (tmp_path / "fit/figures/profiles.png").exists()


def test_ages_groups_and_types_are_read(read):
    assert read(HEADER + "Low,15-24,2,\n2,30,,4%\nhigh,60+,5,\nhigh,70+,,\n", wage_unit=2) == [
        Observation("unemployment_rate", 1, 40, 44, 0.04),
        Observation("wage", 0, 0, 20, 1.0),
        Observation("wage", 2, 160, 180, 2.5),
    ]
    assert [(each.first, each.end) for each in read("type,age,wage\n1,22.5,1\n1,30,1\n")] == [(10, 11), (40, 41)]


def test_only_parameters_with_data_are_free(read):
    observed = read(HEADER + "low,30,1,\nhigh,30,,0.02\n")
    assert [parameter.key for parameter in free_parameters(WorkerTypes(search_slope=1), observed)] == [
        "types.initial_human_capital.0",
        "types.learning_ability.0",
        "types.learning_curvature",
        "types.depreciation",
        "types.search_slope",
        "types.search_intercept.2",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "low,30,1,0.1\nhihg,30,1,0.1\n", "row 3: unknown type 'hihg'. Did you mean 'high'"),
        (HEADER + "low,30,1,0.1\nlow,31,1,4.5\n", "row 3: the unemployment rate 4.5 is not a fraction"),
        (HEADER + "low,30,9000,0.1\n", "row 2: the wage 9000 .* Set data.wage_unit"),
        (HEADER + "low,30,1,0.1\nlow,30,2,0.1\n", "row 3 repeats the type and age of .*row 2"),
        (HEADER + "low,70,1,0.1\n", "row 2: age 70 is outside working life"),
        (HEADER + "low,30,1,0.1\nlow,young,1,0.1\n", "row 3: 'young' is no age"),
        (HEADER + "low,30.5,1,0.1\nlow,,1,0.1\n", "row 3: '' is no age"),
        ("type,age,pay\nlow,30,1\n", "needs a column 'wage' or 'unemployment_rate'"),
        ("age,wage\n30,1\n", "no column 'type'"),
    ],
)
def test_bad_files_are_refused_with_their_row(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
