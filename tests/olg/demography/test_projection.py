import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from olg.demography import Demography, project_population, project_regions, stable_population
from olg.demography.components import life_expectancy_at_birth, with_life_expectancy
from olg.errors import InputError, SolutionError

AGES = np.arange(101)
SURVIVAL = np.append(np.exp(-1e-4 * np.exp(0.085 * AGES[:-1])), 0.0)


def project(start, years, children=2.0, **options):
    fertility = np.where((AGES >= 20) & (AGES < 40), children / 20, 0.0)
    return project_population(start, np.tile(SURVIVAL, (years, 1)), np.tile(fertility, (years, 1)), **options)


@given(st.floats(1.0, 5.0))
def test_growth_converges_to_the_root_of_lotkas_equation(children):
    alive = np.cumprod(np.append(1.0, SURVIVAL[:-1]))[20:40]
    factor = brentq(lambda g: 0.488 * children / 20 * (1 + 1 / g) / 2 * (alive / g ** AGES[20:40]).sum() - 1, 0.9, 1.1)
    total = project(np.ones(101), 1200, children).sum(axis=1)
    assert total[-1] / total[-2] == pytest.approx(factor, abs=1e-7)


@given(st.floats(-2000, 50_000))
def test_migrants_are_what_survival_does_not_explain(migrants):
    population = project(np.full(101, 10_000.0), 20, net_migration=migrants)
    demography = Demography(population=population, survival=np.tile(SURVIVAL, (20, 1)), first_year=0)
    np.testing.assert_allclose(demography.migration[1:].sum(axis=1), migrants, atol=1e-6)


def test_impossible_projections():
    with pytest.raises(SolutionError, match="In 2031, emigration"):
        project(np.ones(101), 5, net_migration=-500, first_year=2030)
    with pytest.raises(InputError, match="years by the ages"):
        project(np.ones(90), 5)


def test_a_constant_hazard_gives_its_inverse_as_life_expectancy():
    assert life_expectancy_at_birth(np.full(101, 0.02)) == pytest.approx(50)
    np.testing.assert_allclose(with_life_expectancy(np.full((1, 101), 0.02), np.array([80.0])), 1 / 80)


def test_cohort_change_ratios_continue_stable_populations():
    truth = np.array([stable_population(SURVIVAL, growth, years=30).population for growth in (-0.01, 0.02)])
    np.testing.assert_allclose(project_regions(truth[:, :5], 25), truth[:, 5:])


@given(st.integers(0, 1000))
def test_regions_add_up_even_with_empty_ages(seed):
    random = np.random.default_rng(seed)
    history, control = random.poisson(0.7, (3, 3, 101)), random.uniform(1, 5, (10, 101))
    future = project_regions(history, 10, control)
    np.testing.assert_allclose(future.sum(axis=0), control)
    assert future.min() >= 0
