import pytest

from olg.demography import un_demography
from olg.projections.potential.synthetic import synthetic_economy


@pytest.fixture(scope="package")
def demography():
    return un_demography("DEU", 2070)


@pytest.fixture(scope="package")
def economy(demography):
    return synthetic_economy(demography)


@pytest.fixture
def frame(economy):
    return economy[0].copy()
