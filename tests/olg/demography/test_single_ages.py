"""The errors that the manual states for splitting age groups."""

import numpy as np
import pytest

from olg.data import read_table
from olg.demography.single_ages import split_counts


@pytest.mark.parametrize(
    ("path", "mean", "largest", "working_age"),
    [
        ("un_wpp2019_annual/population_single_age_sex_USA.csv", 0.007, 0.09, 0.001),
        ("un_wpp2019_annual/population_single_age_sex_DEU.csv", 0.016, 0.31, 0.005),
        ("destatis/12411-0005.csv", 0.045, 0.69, 0.008),
    ],
)
def test_five_year_groups_are_split_within_the_stated_error(test_data, path, mean, largest, working_age):
    frame = read_table(test_data / "demography" / path).frame
    frame = frame[frame["age"].str.isdigit()].astype({"age": int})
    truth = frame.pivot_table("value", "year", "age", aggfunc="sum").to_numpy()
    edges = np.arange(0, truth.shape[1] + 1, 5)
    split = split_counts(np.add.reduceat(truth, edges[:-1], axis=1), edges)
    errors = np.abs(split / truth - 1)[:, :85]
    assert errors.mean() < mean
    assert errors.max() < largest
    assert np.abs(split[:, 20:67].sum(axis=1) / truth[:, 20:67].sum(axis=1) - 1).max() < working_age
