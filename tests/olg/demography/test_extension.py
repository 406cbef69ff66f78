import numpy as np
import pytest

from olg.demography import extend_to_stationary, stable_population, un_demography


@pytest.mark.parametrize("country", ["USA", "KOR", "NER"])
def test_population_becomes_the_stationary_one_of_its_last_life_table(country):
    people = un_demography(country, 2400)
    stationary = stable_population(people.survival[-1])
    assert people.population[-1] / people.total()[-1] == pytest.approx(stationary.population[0], rel=1e-9)
    assert people.select_years(2130).migration == pytest.approx(0, abs=1e-6)
    assert np.array_equal(people.select_years(last=2100).population, un_demography(country).population)
    assert abs(np.diff(np.log(people.select_years(2095, 2105).total()), 2)).max() < 1e-3
    assert "stationary" in " ".join(people.notes)


def test_a_stationary_population_stays_as_it_is():
    stationary = stable_population(np.full(50, 0.95), years=3)
    assert extend_to_stationary(stationary, 100).population[-1] == pytest.approx(stationary.population[0])
