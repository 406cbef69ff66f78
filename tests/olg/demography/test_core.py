import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from olg import InputError
from olg.demography import Demography, find_country, stable_population


@given(st.floats(0.5, 0.99), st.floats(0, 0.05))
def test_constant_mortality_has_closed_forms(survival, growth):
    stable = stable_population(np.full(80, survival), growth, years=3)
    ratio = survival / (1 + growth)
    assert stable.total() == pytest.approx((1 + growth) ** np.arange(3))
    assert stable.migration == pytest.approx(0, abs=1e-14)
    assert stable.life_expectancy() == pytest.approx(0.5 + survival / (1 - survival))
    assert stable.old_age_dependency() == pytest.approx(ratio**65 / (ratio**20 - ratio**65))
    assert stable.total_dependency() == pytest.approx(1 / (ratio**20 - ratio**65) - 1)


def test_migration_is_what_survival_leaves_unexplained():
    people = Demography(population=[[10, 8, 4], [11, 12, 5]], survival=[[0.9, 0.5, 0.25]] * 2, first_year=2000)
    assert people.migration.tolist() == [[0, 0, 0], [0, 3, 0]]


def test_selecting_ages_ends_life():
    adults = stable_population(np.full(100, 0.99), first_year=2000, years=5).select_ages(20, 94).select_years(2002)
    assert (adults.first_age, adults.last_age, adults.first_year, adults.last_year) == (20, 94, 2002, 2004)
    assert not adults.survival[:, -1].any()
    with pytest.raises(InputError, match="covers years 2002 to 2004"):
        adults.select_years(1990)


def test_invalid_cells_are_named():
    with pytest.raises(InputError, match=r"survival is 1\.2 at age 21 in 2001"):
        Demography(population=np.ones((2, 2)), survival=[[1, 0], [1, 1.2]], first_year=2000, first_age=20)


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        ("DEU", ["deu", "De", "GERMANY", " germany ", 276]),
        ("KOR", ["Republic of Korea", "south korea"]),
        ("TUR", ["Türkiye", "turkiye", "Turkey"]),
        ("NAM", ["NA"]),
        ("AUS", ["036"]),
    ],
)
def test_countries_by_code_or_name(code, spellings):
    assert {find_country(spelling).code for spelling in spellings} == {code}


@pytest.mark.parametrize(("given", "hint"), [("Germny", "'Germany'"), ("Korea", "'South Korea'"), ("", "ISO code")])
def test_unknown_country_suggests_a_spelling(given, hint):
    with pytest.raises(InputError, match=hint):
        find_country(given)
